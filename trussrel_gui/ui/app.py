"""Starts the window."""

from pathlib import Path


def open_window(path: Path | None = None) -> int:
    from PySide6.QtWidgets import QApplication

    from trussrel_gui.model.project_file import load_project
    from trussrel_gui.ui.theme import apply_theme
    from trussrel_gui.ui.window.main_window import MainWindow

    application = QApplication(["trussrel"])
    apply_theme("system")
    window = MainWindow()
    window.resize(1366, 768)
    if path:
        window.document.reset(load_project(path), path)
    window.show()
    return application.exec()
