"""Edits whose refusal is shown where the user typed."""

from collections.abc import Callable

from trussrel_gui.errors import InputError
from trussrel_gui.model.project import Project
from trussrel_gui.ui.document import Document


def edit_or_raise(document: Document, label: str, change: Callable[[Project], Project]) -> None:
    """As `Document.edit`, but a refusal raises `InputError`."""
    reasons: list[str] = []

    def note(reason: str) -> None:
        reasons.append(reason)

    document.refused.connect(note)
    try:
        if not document.edit(label, change):
            raise InputError(reasons[-1])
    finally:
        document.refused.disconnect(note)
