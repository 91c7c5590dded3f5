"""A result's table for Qt's views: in the user's units, sorted by value, with failing cells marked."""

import math
import re
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from trussrel_gui.model.units import UnitSystem, with_unit
from trussrel_gui.results.highlight import fails
from trussrel_gui.results.result import Row, Table, Value
from trussrel_gui.results.text import value_text
from trussrel_gui.ui.theme import colour
from trussrel_gui.ui.widgets import plain_tip

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_LONG_TEXT = 30


class ResultTableModel(QAbstractTableModel):
    def __init__(self, table: Table, system: UnitSystem, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.table, self._system = table, system
        self.rows: list[Row] = list(table.rows)
        self._words, self._only_failing = "", False
        self._order = -1, Qt.SortOrder.AscendingOrder

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns)

    def text(self, row: Row, place: int) -> str:
        column = self.table.columns[place]
        return value_text(row.get(column.key), column.quantity, self._system)

    def heading(self, place: int) -> str:
        column = self.table.columns[place]
        return with_unit(column.label, column.quantity, self._system)

    def is_failing(self, row: Row) -> bool:
        return any(fails(row.get(column.key), column) for column in self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = self.rows[index.row()], self.table.columns[index.column()]
        if role == _Role.DisplayRole:
            return self.text(row, index.column())
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == _Role.ToolTipRole:
            text = self.text(row, index.column())
            return plain_tip(text) if len(text) > _LONG_TEXT else None
        if not fails(row.get(column.key), column):
            return None
        if role == _Role.FontRole:
            # Bold as well as red, since a selected row hides the colours.
            font = QFont()
            font.setBold(True)
            return font
        return {_Role.BackgroundRole: colour("fail_wash"), _Role.ForegroundRole: colour("fail")}.get(_Role(role))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == _Role.DisplayRole:
            return _on_two_lines(self.heading(section))
        if role == _Role.TextAlignmentRole:
            return self._alignment(section)
        return plain_tip(self.table.columns[section].help) or None if role == _Role.ToolTipRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self._arrange()

    def narrow(self, words: str, only_failing: bool) -> None:
        self._words, self._only_failing = words.strip().casefold(), only_failing
        self._arrange()

    def _alignment(self, place: int) -> Qt.AlignmentFlag:
        is_text = self.table.columns[place].quantity == "text"
        return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight)

    def _is_kept(self, row: Row) -> bool:
        if self._only_failing and not self.is_failing(row):
            return False
        texts = (self.text(row, place) for place in range(len(self.table.columns)))
        return not self._words or any(self._words in text.casefold() for text in texts)

    def _arrange(self) -> None:
        rows = list(filter(self._is_kept, self.table.rows))
        place, order = self._order
        if 0 <= place < len(self.table.columns):
            key = self.table.columns[place].key
            rows.sort(key=lambda row: _rank(row.get(key)), reverse=order == Qt.SortOrder.DescendingOrder)
            rows.sort(key=lambda row: _is_blank(row.get(key)))
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()


def _is_blank(value: Value) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _rank(value: Value) -> tuple[int, float, str]:
    """Numbers by size, then text with its numbers by size: M2 comes before M10."""
    if isinstance(value, str):
        return 1, 0.0, re.sub(r"\d+", lambda digits: digits[0].zfill(12), value.casefold())
    return 0, 0.0 if value is None or _is_blank(value) else value, ""


def _on_two_lines(heading: str) -> str:
    spaces = [place for place, letter in enumerate(heading) if letter == " "]
    if len(heading) <= 12 or not spaces:
        return heading
    cut = min(spaces, key=lambda place: abs(place - len(heading) / 2))
    return f"{heading[:cut]}\n{heading[cut + 1 :]}"
