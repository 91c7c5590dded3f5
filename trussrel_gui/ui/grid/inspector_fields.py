"""Editors for the values of one or several selected items. Each edit goes to all of them, as one undo step."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCheckBox, QPushButton, QSizePolicy, QWidget

from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.model.units import unit_of
from trussrel_gui.ui.forms.cells import Context, cell_text, is_typed, parse_cell
from trussrel_gui.ui.forms.dialogs import FieldDialog
from trussrel_gui.ui.forms.line_editors import Combo, TypedEdit, id_completer
from trussrel_gui.ui.forms.sheet_model import is_tick
from trussrel_gui.ui.widgets import no_mnemonic, plain_tip

VARIES = "varies"
Store = Callable[[Any], None]  # raises InputError
Attempt = Callable[[Callable[[], None]], bool]  # shows a refusal


def _is_alike(values: Sequence[Any]) -> bool:
    return values.count(values[0]) == len(values)


class TickField(QCheckBox):
    def __init__(self, store: Store, attempt: Attempt, text: str = "") -> None:
        super().__init__(text)
        self._store, self._attempt = store, attempt

    def show_values(self, values: Sequence[Any], context: Context) -> None:
        state = Qt.CheckState.Checked if values[0] else Qt.CheckState.Unchecked
        self.setCheckState(state if _is_alike(values) else Qt.CheckState.PartiallyChecked)

    def nextCheckState(self) -> None:
        self._attempt(lambda: self._store(self.checkState() != Qt.CheckState.Checked))


class ListField(Combo):
    def __init__(self, spec: FieldSpec, store: Store, attempt: Attempt) -> None:
        super().__init__()
        self._spec = spec
        self._values: list[Any] = []
        self._shown = -1
        self.setMinimumContentsLength(4)
        self.setPlaceholderText(VARIES)
        self._store, self._attempt = store, attempt
        self.activated.connect(self._choose)

    def _choose(self, place: int) -> None:
        if not self._attempt(lambda: self._store(self._values[place])):
            self.setCurrentIndex(self._shown)

    def show_values(self, values: Sequence[Any], context: Context) -> None:
        ids = {name: name for name in context.ids(self._spec)}
        words: dict[Any, str] = {**({None: ""} if self._spec.optional else {}), **self._spec.choices, **ids}
        if list(words) != self._values:
            self._values = list(words)
            self.clear()
            self.addItems(list(words.values()))
        self._shown = self._values.index(values[0]) if _is_alike(values) else -1
        self.setCurrentIndex(self._shown)


class TextField(TypedEdit):
    def __init__(self, spec: FieldSpec, context: Context, store: Store, attempt: Attempt) -> None:
        self._spec, self._context = spec, context
        super().__init__(
            lambda value: cell_text(spec, value, self._context.system),
            lambda text: parse_cell(spec, text, self._context),
            unit_of(spec.meta.quantity, context.system).symbol if spec.kind == "number" else "",
        )
        self._store, self._attempt = store, attempt
        self._shown, self._is_typed_in = "", False
        self.textEdited.connect(self._note_typing)
        self.editingFinished.connect(self._enter)

    def show_values(self, values: Sequence[Any], context: Context) -> None:
        self._context, self._is_typed_in = context, False
        self.set_value(values[0] if _is_alike(values) else None)
        self._shown = self.text()
        self.setPlaceholderText("" if _is_alike(values) else VARIES)

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Made only now: there may be tens of thousands of ids.
        if (
            self._context.lists(self._spec)
            and not self._spec.depth
            and event.reason() != Qt.FocusReason.PopupFocusReason
        ):
            self.setCompleter(id_completer(list(self._context.ids(self._spec)), self))
        super().focusInEvent(event)

    def _note_typing(self) -> None:
        self._is_typed_in = True

    def _enter(self) -> None:
        if self._is_typed_in and (self.text() or self._shown):
            self._is_typed_in = False
            self._attempt(lambda: self._store(self.value()))


class DialogField(QPushButton):
    def __init__(self, spec: FieldSpec, store: Store) -> None:
        super().__init__()
        self._spec, self._store = spec, store
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self._open)

    def show_values(self, values: Sequence[Any], context: Context) -> None:
        self._value, self._context = values[0], context
        summary = cell_text(self._spec, values[0], context.system) if _is_alike(values) else VARIES
        self.setText(no_mnemonic(summary if 0 < len(summary) <= 16 else "Edit…"))
        self.setToolTip(plain_tip(summary))

    def _open(self) -> None:
        FieldDialog(self._spec.meta.label, self._spec, self._value, self._context, self._store, self.window()).open()


def field_for(spec: FieldSpec, context: Context, store: Store, attempt: Attempt) -> QWidget:
    if is_tick(spec):
        return TickField(store, attempt)
    if not is_typed(spec):
        return DialogField(spec, store)
    if not spec.depth and (spec.kind == "choice" or spec.key in ("section", "material")):
        return ListField(spec, store, attempt)
    return TextField(spec, context, store, attempt)
