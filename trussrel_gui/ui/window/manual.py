"""Help: the manual's page for whatever is on the screen, and the About box."""

from typing import TYPE_CHECKING

from PySide6 import __version__ as qt_version
from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QDialog, QPushButton, QWidget

from trussrel_gui.bundled import bundled
from trussrel_gui.ui.icons import icon
from trussrel_gui.ui.widgets import Sign, action, column, label, row
from trussrel_gui.version import __version__

if TYPE_CHECKING:
    from trussrel_gui.ui.window.main_window import MainWindow


class Manual(QObject):
    """A widget names its page in its "manual" property, which then holds for all that is inside it."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.for_screen = action(self, "&Help on this screen", self.show_for_screen, glyph="help", keys="F1")
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._lend_shortcut)

    def show(self, page: str) -> None:
        from trussrel_gui.ui.window.manual_viewer import ManualViewer

        # A viewer that belonged to the main window would be blocked along with it by a dialog.
        owner = QApplication.activeModalWidget() or self._window
        viewer = owner.findChild(ManualViewer, options=Qt.FindChildOption.FindDirectChildrenOnly) or ManualViewer(owner)
        viewer.show()
        viewer.open_page(page)
        viewer.raise_()
        viewer.activateWindow()

    def show_for_screen(self) -> None:
        self.show(self.page_for_screen())

    def page_for_screen(self) -> str:
        window = self._window
        widget: QWidget | None = QApplication.focusWidget() or QApplication.activeModalWidget()
        named = []
        while widget:
            named.append(widget.property("manual"))
            widget = widget.parentWidget()
        if window.is_welcoming:
            named.append("tutorial.md")
        elif window.tabs.current_title == "Results" and window.document.shown_run:
            named.insert(len(named) if QApplication.activeModalWidget() else 0, window.document.shown_run.study.manual)
        pages = (page if "." in page else f"{page}.md" for page in named if page)
        return next((page for page in pages if bundled(f"docs/{page.partition('#')[0]}").is_file()), "window.md")

    def about(self) -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle("About TrussRel")
        close = QPushButton("Close")
        close.clicked.connect(dialog.accept)
        text = (
            "Reliability of bridge trusses. It works offline and sends nothing anywhere.\n\n"
            "Its results aid an engineer's judgement and do not replace it: check the assumptions that each one lists."
        )
        terms = f"MIT licence, with no warranty. Built on Qt for Python {qt_version}, used under the LGPL version 3."
        heading = label(f"TrussRel {__version__}", "heading")
        words = column(heading, label(text, wrap=True), label(terms, "muted", wrap=True), row(None, close), spacing=12)
        dialog.setLayout(row(column(Sign(64, icon("trussrel")), None), words, margin=20, spacing=18))
        dialog.resize(560, dialog.heightForWidth(560))
        dialog.exec()
        dialog.deleteLater()

    def _lend_shortcut(self) -> None:
        """A dialog blocks the window's shortcuts, so it is given this one."""
        if (dialog := QApplication.activeModalWidget()) and self.for_screen not in dialog.actions():
            dialog.addAction(self.for_screen)
