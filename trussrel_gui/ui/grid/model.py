"""Shows a `Table` of the open project, sorted and filtered, and turns edits of its cells into undo steps."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from trussrel_gui.errors import InputError
from trussrel_gui.ui.document import Document
from trussrel_gui.ui.forms.cells import Context
from trussrel_gui.ui.forms.sheet_model import Cell, SheetModel
from trussrel_gui.ui.forms.tick_lists import TOP, Index
from trussrel_gui.ui.grid.editing import edit_or_raise
from trussrel_gui.ui.grid.filtering import filtered, in_order
from trussrel_gui.ui.grid.tables.table import Table, Values
from trussrel_gui.ui.theme import colour

_BACKGROUND, _FOREGROUND = int(Qt.ItemDataRole.BackgroundRole), int(Qt.ItemDataRole.ForegroundRole)


class GridModel(SheetModel):
    cautioned = Signal(str)

    def __init__(self, kind: type[Table], document: Document, parent: QObject | None = None) -> None:
        self._kind, self._document = kind, document
        self.table = kind(document.project)
        super().__init__(self.table.specs, Context(document.project), parent)
        self.order = list(range(len(self.table.rows)))  # the place in the table of each row on show
        self._wanted = ""
        self._only: frozenset[str] | None = None
        self._sorted_by: tuple[str, bool] | None = None
        self.is_editing = False

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.order)

    def row(self, row: int) -> Any:
        return self.table.rows[self.order[row]]

    def value(self, row: int, column: int) -> Any:
        return self.table.value(self.row(row), self.specs[column].key)

    def row_name(self, row: int) -> str:
        return self.table.name(self.row(row))

    def is_editable(self, column: int) -> bool:
        return self.specs[column].key not in self.table.derived

    def offered(self, row: int, column: int) -> list[str]:
        return self.table.offered(self.row(row), self.specs[column].key) or super().offered(row, column)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == _BACKGROUND:
            return colour("caution_wash") if self.table.is_doubtful(self.row(index.row())) else None
        if role == _FOREGROUND:
            return None if self.is_editable(index.column()) or not index.column() else colour("muted")
        return super().data(index, role)

    def store(self, values: Mapping[Cell, Any]) -> None:
        rows: dict[int, Values] = {}
        for (row, column), value in values.items():
            rows.setdefault(row, {})[self.specs[column].key] = value
        changes = {self.order[row]: one for row, one in rows.items() if row < len(self.order)}
        self.change(changes, [one for row, one in sorted(rows.items()) if row >= len(self.order)])

    def change(self, changes: Mapping[int, Values], added: Sequence[Values]) -> None:
        table, count = self.table, len(changes) + len(added)
        if table.project is not self._document.project:
            raise InputError("The project has changed meanwhile; please enter this again.")
        label = f"{'Edit' if changes else 'Add'} {table.noun if count == 1 else f'{count} {table.noun}s'}"
        table.caution, self.is_editing = "", True
        try:
            if count:
                edit_or_raise(self._document, label, lambda _: table.changed(changes, added))
                self.refresh()
        finally:
            self.is_editing = False
        self.cautioned.emit(table.caution)

    def refresh(self) -> None:
        """Catch up with the project. As in a spreadsheet, a row that is edited here stays where it is."""
        project, old = self._document.project, self.table
        if project is not old.project:
            table = self._kind(project)
            stays = self.is_editing and len(table.rows) == len(old.rows)
            self._show(table, self.order if stays else self._arranged(table))

    def set_filter(self, wanted: str, only: frozenset[str] | None) -> None:
        """`only` keeps the rows of these nodes, members or tendons."""
        self._wanted, self._only = wanted, only
        self._show(self.table, self._arranged(self.table))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        is_column = 0 <= column < len(self.specs)
        self._sorted_by = (self.specs[column].key, order == Qt.SortOrder.DescendingOrder) if is_column else None
        self._show(self.table, self._arranged(self.table))

    def _arranged(self, table: Table) -> list[int]:
        places = filtered(table, range(len(table.rows)), self._wanted)
        if self._only is not None:
            places = [place for place in places if table.subject_id(table.rows[place]) in self._only]
        for spec in table.specs:
            if self._sorted_by and spec.key == self._sorted_by[0]:
                return in_order(table, places, spec, self._sorted_by[1])
        return places

    def _show(self, table: Table, order: list[int]) -> None:
        same_columns = [spec.key for spec in table.specs] == [spec.key for spec in self.specs]
        resets = not same_columns or order != self.order or table.project.units != self.context.system
        if resets:
            self.beginResetModel()
        self.table, self.specs, self.context, self.order = table, table.specs, Context(table.project), order
        if resets:
            self.endResetModel()
        elif order:
            self.dataChanged.emit(self.index(0, 0), self.index(len(order) - 1, len(self.specs) - 1))
