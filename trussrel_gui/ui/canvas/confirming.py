"""Edits that may take away something that a saved analysis names."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from trussrel_gui.model import edits
from trussrel_gui.model.project import Project
from trussrel_gui.ui.document import Document


def edit_asking(document: Document, parent: QWidget, label: str, change: Callable[[Project, bool], Project]) -> bool:
    """Make `change(project, confirmed)` one undo step, asking the user first if it would alter saved analyses."""

    def attempt(project: Project) -> Project:
        try:
            return change(project, False)
        except edits.ChangesAnalyses as warning:
            return change(project, True) if _agrees(parent, label, str(warning)) else project

    before = document.project
    return document.edit(label, attempt) and document.project is not before


def delete_asking(document: Document, parent: QWidget, **names: Collection[str]) -> bool:
    return edit_asking(document, parent, "Delete", lambda project, sure: edits.delete_items(project, sure, **names))


def _agrees(parent: QWidget, title: str, warning: str) -> bool:
    buttons = QMessageBox.StandardButton
    box = QMessageBox(QMessageBox.Icon.Warning, title, f"{warning}\n\nGo ahead?", buttons.Yes | buttons.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(buttons.Cancel)
    answer = box.exec()
    box.deleteLater()
    return answer == buttons.Yes
