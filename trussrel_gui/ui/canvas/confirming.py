"""Edits that may take away something that a saved analysis names."""

from collections.abc import Callable, Collection

from PySide6.QtWidgets import QWidget

from trussrel_gui.model import edits
from trussrel_gui.model.project import Project
from trussrel_gui.ui.dialogs import ask
from trussrel_gui.ui.document import Document

Confirmable = Callable[[Project, bool], Project]


def confirmed_change(parent: QWidget, label: str, change: Confirmable) -> Callable[[Project], Project]:
    """`change(project, confirmed)` as a plain edit, which asks the user first if it would alter saved analyses."""

    def attempt(project: Project) -> Project:
        try:
            return change(project, False)
        except edits.ChangesAnalyses as warning:
            return change(project, True) if ask(parent, f"{label} all the same?", str(warning), "Yes") else project

    return attempt


def edit_asking(document: Document, parent: QWidget, label: str, change: Confirmable) -> bool:
    """Make one undo step, and say whether the project changed."""
    before = document.project
    return document.edit(label, confirmed_change(parent, label, change)) and document.project is not before


def delete_asking(document: Document, parent: QWidget, **names: Collection[str]) -> bool:
    return edit_asking(document, parent, "Delete", lambda project, sure: edits.delete_items(project, sure, **names))
