"""What every spreadsheet-like table has in common: cells that are fields, and edits made a block at a time."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QObject, Qt, Signal

from trussrel_gui.errors import InputError
from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.ui.forms.cells import Context, cell_text, heading, is_typed, parse_cell, shown_text, with_untouched
from trussrel_gui.ui.forms.tick_lists import TOP, Index
from trussrel_gui.ui.widgets import plain_tip

Cell = tuple[int, int]  # row, column
_EXCEL_DIGITS = 15
_Role = Qt.ItemDataRole


def is_tick(spec: FieldSpec) -> bool:
    return spec.kind == "flag" and not spec.depth and not spec.optional


class SheetModel(QAbstractTableModel):
    """A subclass gives `rowCount`, `value` and `store`. Rows beyond the last are new ones."""

    refused = Signal(str)  # why; empty once an edit has gone through

    def __init__(self, specs: Sequence[FieldSpec], context: Context, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.specs, self.context = specs, context

    def value(self, row: int, column: int) -> Any:
        raise NotImplementedError

    def store(self, values: Mapping[Cell, Any]) -> None:
        """Make all the changes or, raising `InputError`, none."""
        raise NotImplementedError

    def is_editable(self, column: int) -> bool:
        return True

    def row_name(self, row: int) -> str:
        return f"Row {row + 1}"

    def offered(self, row: int, column: int) -> list[str]:
        """What a cell's editor lists."""
        spec = self.specs[column]
        return [] if spec.depth else [*spec.choices.values(), *self.context.ids(spec)]

    def text(self, row: int, column: int) -> str:
        return cell_text(self.specs[column], self.value(row, column), self.context.system)

    def copied_text(self, row: int, column: int) -> str:
        """With all the digits that a spreadsheet keeps, and its decimal mark."""
        spec = self.specs[column]
        text = cell_text(spec, self.value(row, column), self.context.system, _EXCEL_DIGITS)
        return text.replace(".", QLocale().decimalPoint()) if spec.kind == "number" else text

    def columns_named(self, headings: Sequence[str]) -> list[tuple[int, str]]:
        """The column and the unit of each heading, such as "x (ft)"; empty unless all of them are headings."""
        columns = {spec.key.casefold(): column for column, spec in enumerate(self.specs)}
        columns |= {"name": columns["id"]} if "id" in columns else {}
        columns |= {spec.meta.label.casefold(): column for column, spec in enumerate(self.specs)}
        found = []
        for text in headings:
            label, _, unit = text.strip().rstrip(")]").replace("[", "(").partition("(")
            label = label.strip()
            if text.strip().casefold() in columns:
                label, unit = text.strip(), ""
            if label.casefold() not in columns:
                return []
            found.append((columns[label.casefold()], unit))
        # A lone word may as well be a value: a member can be called "A".
        return found if len(set(found)) == len(found) > 1 or (found and found[0][1]) else []

    def put(self, values: Mapping[Cell, Any]) -> bool:
        try:
            self.store({cell: value for cell, value in values.items() if self.is_editable(cell[1])})
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.refused.emit("")
        return True

    def put_texts(self, texts: Mapping[Cell, str]) -> bool:
        try:
            values = dict(self._parsed(texts))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return self.put(values)

    def _parsed(self, texts: Mapping[Cell, str]) -> Iterable[tuple[Cell, Any]]:
        rows = self.rowCount()
        read: dict[tuple[int, str], Any] = {}
        for (row, column), text in texts.items():
            spec = self.specs[column]
            if not self.is_editable(column) or (row >= rows and not (text.strip() and is_typed(spec))):
                continue
            if row < rows and (spec.kind != "number" or spec.depth) and text == self.copied_text(row, column):
                continue
            if (column, text) not in read:
                try:
                    read[column, text] = parse_cell(spec, text, self.context)
                except InputError as error:
                    owner = self.row_name(row) if row < rows else f"New row {row - rows + 1}"
                    raise InputError(f"{owner}, {spec.meta.label}: {error}") from error
            new, old = read[column, text], self.value(row, column) if row < rows else None
            # A number that has been to a spreadsheet and back differs only in its last bits.
            if not (isinstance(new, float) and isinstance(old, float) and math.isclose(new, old, rel_tol=2e-14)):
                yield (row, column), with_untouched(spec, new, old, self.context)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.specs)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self.is_editable(index.column()) else _FIXED

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        spec = self.specs[index.column()]
        if role == _Role.DisplayRole:
            return (
                None
                if is_tick(spec)
                else shown_text(spec, self.value(index.row(), index.column()), self.context.system)
            )
        if role == _Role.CheckStateRole and is_tick(spec):
            return Qt.CheckState.Checked if self.value(index.row(), index.column()) else Qt.CheckState.Unchecked
        if role == _Role.TextAlignmentRole and spec.kind in ("number", "integer") and not spec.depth:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ToolTipRole and len(text := self.text(index.row(), index.column())) > 20:
            return plain_tip(text[:600])
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == _Role.DisplayRole else None
        if role == _Role.DisplayRole and section < len(self.specs):
            return heading(self.specs[section], self.context.system)
        return plain_tip(self.specs[section].meta.help) if role == _Role.ToolTipRole else None


_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
