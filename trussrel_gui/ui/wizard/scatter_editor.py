"""Edits the statistics of one value, or of several of a kind at once."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from trussrel_gui.errors import InputError
from trussrel_gui.model.presets import Slot
from trussrel_gui.model.scatter import Scatter
from trussrel_gui.ui.forms import Context, file_form
from trussrel_gui.ui.forms.nested import ScatterEdit
from trussrel_gui.ui.forms.validation import validated
from trussrel_gui.ui.widgets import clear, column, label
from trussrel_gui.ui.wizard.draft import Draft


class ScatterEditor(QWidget):
    changed = Signal()

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._slots: list[Slot] = []
        self._title, self._source = label(role="strong", wrap=True), label(role="muted", wrap=True)
        self.fault = label(role="error", wrap=True)  # why what is typed cannot be used
        self._holder = column()
        self.setLayout(column(self._title, self._holder, self.fault, self._source, None))

    def edit(self, slots: list[Slot]) -> None:
        self._slots = slots
        clear(self._holder)
        more = f" and {len(slots) - 1} more" * (len(slots) > 1)
        self._title.setText(f"{slots[0].label}{more}" if slots else "Choose a value in the list.")
        if slots:
            self.fields = ScatterEdit(slots[0].presets, Context(self._draft.project), optional=True)
            self._holder.addWidget(self.fields)
            self.fields.set_value(file_form(slots[0].scatter))
            self.fields.edited.connect(self._store)
        self._show(slots[0].scatter if slots else None, "")

    def _store(self) -> None:
        try:
            typed = self.fields.value()
            scatter = None if typed is None else validated(Scatter, typed, self._draft.project.units)
        except InputError as error:
            self._show(None, str(error))
            return
        period = next((preset.period for preset in self._slots[0].presets if preset.scatter == scatter), None)
        for slot in self._slots:
            self._draft.set_scatter(slot, scatter, period)
        self._show(scatter, "")
        self.changed.emit()

    def _show(self, scatter: Scatter | None, fault: str) -> None:
        self.fault.setText(fault)
        self.fault.setVisible(bool(fault))
        # A published source is too long to read in a field of one line.
        is_published = bool(scatter and any(scatter.source == one.scatter.source for one in self._slots[0].presets))
        self._source.setText(f"Source: {scatter.source}" if scatter and is_published else "")
        if self._slots:
            self.fields.form.set_shown("source", not is_published)
