"""Editors of one line. Each has `value()`, which may raise `InputError`, `set_value()` and the signal `edited`."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QFileDialog,
    QHBoxLayout,
    QLineEdit,
    QListView,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from trussrel_gui.errors import InputError
from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.model.typed_values import parse_amount, typed_text
from trussrel_gui.model.units import UnitSystem, unit_of
from trussrel_gui.ui.forms.cells import Context, cell_text, local_comma, parse_cell, with_untouched
from trussrel_gui.ui.theme import colour

_SEARCHED_FROM = 25  # ids in a list


class TypedEdit(QLineEdit):
    """Text that stands for a value. While the text is as it was given, so is the value, to the last digit."""

    edited = Signal()

    def __init__(self, write: Callable[[Any], str], read: Callable[[str], Any], unit: str = "") -> None:
        super().__init__()
        self._write, self._read, self._unit = write, read, unit
        self.given: Any = None
        self._text = ""
        self._refused = False
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(unit) + 8 if unit else 0, 0)
        self.setMaxLength(2**24)
        self.textChanged.connect(self._typed)
        self.editingFinished.connect(self._settle)

    def value(self) -> Any:
        untouched = self.text() == self._text and self.given is not None
        return self.given if untouched else self._read(self.text())

    def set_value(self, value: Any) -> None:
        self.given, self._text, self._refused = value, "" if value is None else self._write(value), False
        blocked = self.blockSignals(True)
        self.setText(self._text)
        self.setCursorPosition(0)
        self.blockSignals(blocked)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(self.palette().placeholderText().color())
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -8, 0), right, self._unit)
            if self._refused:
                painter.fillRect(2, self.height() - 2, self.width() - 4, 2, colour("fail"))

    def _typed(self) -> None:
        self._refused = False
        self.edited.emit()

    def _settle(self) -> None:
        """Show `12 ft` as the metres that it is, or mark what cannot be read and leave it to be corrected."""
        if self.text() != self._text and self.text().strip():
            try:
                self.set_value(self.value())
            except InputError:
                self._refused = True
            self.update()


class QuantityEdit(TypedEdit):
    """A number with its unit. `value()` is in stored units, and None if the edit is optional and empty."""

    def __init__(self, quantity: str, system: UnitSystem, value: float | None = None, optional: bool = False) -> None:
        def read(text: str) -> float | None:
            if not text.strip() and not optional:
                raise InputError("It needs a value.")
            return parse_amount(text, quantity, system, local_comma()) if text.strip() else None

        super().__init__(lambda stored: typed_text(stored, quantity, system), read, unit_of(quantity, system).symbol)
        self.set_value(value)


def typed_edit(spec: FieldSpec, context: Context) -> TypedEdit:
    unit = unit_of(spec.meta.quantity, context.system).symbol if spec.kind == "number" else ""

    def read(text: str) -> Any:
        return with_untouched(spec, parse_cell(spec, text, context), edit.given, context)

    edit: TypedEdit = TypedEdit(lambda value: cell_text(spec, value, context.system), read, unit)
    if spec.depth:
        edit.setPlaceholderText("one; another")
    else:
        edit.setPlaceholderText(
            (spec.meta.empty or "optional") if spec.optional else cell_text(spec, spec.default, context.system)
        )
    return edit


class FlagEdit(QCheckBox):
    edited = Signal()

    def __init__(self, text: str = "") -> None:
        super().__init__(text)
        self.toggled.connect(self.edited)

    def value(self) -> bool:
        return self.isChecked()

    def set_value(self, value: Any) -> None:
        self.setChecked(bool(value))


class Combo(QComboBox):
    """Stays narrow whatever it lists, and lets the wheel scroll the page rather than change the value."""

    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaxVisibleItems(16)
        self.currentTextChanged.connect(self.edited)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ChoiceEdit(Combo):
    def __init__(self, choices: dict[Any, str]) -> None:
        super().__init__()
        self._values = list(choices)
        self.addItems([f"{words[:1].upper()}{words[1:]}" if len(words) > 2 else words for words in choices.values()])

    def value(self) -> Any:
        if self.currentIndex() < 0:
            raise InputError("Choose one.")
        return self._values[self.currentIndex()]

    def set_value(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)


def id_completer(names: list[str], parent: QWidget) -> QCompleter:
    completer = QCompleter(names, parent)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setMaxVisibleItems(10)
    return completer


class IdEdit(Combo):
    """One of the project's ids; a long list is searched by typing."""

    def __init__(self, spec: FieldSpec, context: Context) -> None:
        super().__init__()
        self._spec, self._context = spec, context
        self._names = [*([""] if spec.optional else []), *context.ids(spec)]
        if isinstance(view := self.view(), QListView):
            view.setUniformItemSizes(True)
        if len(self._names) >= _SEARCHED_FROM:
            self.setEditable(True)
            self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setModel(QStringListModel(self._names, self))
        if self.isEditable():
            self.setCompleter(id_completer(self._names, self))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.currentText() and not self.isEditable():
            with QPainter(self) as painter:
                painter.setPen(self.palette().placeholderText().color())
                painter.drawText(
                    self.rect().adjusted(8, 0, -20, 0), Qt.AlignmentFlag.AlignVCenter, self._spec.meta.empty
                )

    def value(self) -> str | None:
        return parse_cell(self._spec, self.currentText(), self._context)

    def set_value(self, value: Any) -> None:
        name = value or ""
        self.setCurrentIndex(self._names.index(name) if name in self._names else -1)
        self.setEditText(str(name))


class ParagraphEdit(QPlainTextEdit):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._given = self._shown = ""
        self.setTabChangesFocus(True)
        self.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.textChanged.connect(self.edited)

    def value(self) -> str:
        return self._given if self.toPlainText() == self._shown else self.toPlainText()

    def set_value(self, value: Any) -> None:
        self.setPlainText(str(value or ""))
        self._given, self._shown = str(value or ""), self.toPlainText()


class FileEdit(QWidget):
    """A file's name, kept relative to the project's folder so that the two can move together."""

    edited = Signal()

    def __init__(self, spec: FieldSpec, context: Context) -> None:
        super().__init__()
        self._folder = context.folder
        self.line = typed_edit(spec, context)
        self.line.edited.connect(self.edited)
        self.browse = QPushButton("Browse…", autoDefault=False)
        self.browse.clicked.connect(self._browse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.line, 1)
        layout.addWidget(self.browse)
        self.setFocusProxy(self.line)

    def value(self) -> Any:
        return self.line.value()

    def set_value(self, value: Any) -> None:
        self.line.set_value(value)

    def _browse(self) -> None:
        start = (self._folder or Path.home()) / self.line.text()
        name, _ = QFileDialog.getOpenFileName(self, "Choose a file", str(start))
        if name and self._folder:
            with suppress(ValueError):  # on another drive
                name = os.path.relpath(name, self._folder)
        if name:
            self.line.setText(Path(name).as_posix())
