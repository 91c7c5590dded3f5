"""Lists whose entries are ticked: a few choices, or any number of the project's ids."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QListView,
    QVBoxLayout,
    QWidget,
)

from trussrel_gui.errors import some_of
from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.ui.forms.buttons import flat_button
from trussrel_gui.ui.forms.cells import Context
from trussrel_gui.ui.widgets import label

Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
_MOST_ROWS = 7


class ChoiceTicks(QWidget):
    edited = Signal()

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__()
        self._given: list[Any] = []
        self.boxes = {value: QCheckBox(words.replace("&", "&&")) for value, words in spec.choices.items()}
        across = 3 if max(map(len, spec.choices.values())) <= 12 else 1
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for place, box in enumerate(self.boxes.values()):
            layout.addWidget(box, *divmod(place, across))
            box.toggled.connect(self.edited)

    def value(self) -> list[Any]:
        ticked = [value for value, box in self.boxes.items() if box.isChecked()]
        return list(self._given) if set(ticked) == set(self._given) else ticked

    def set_value(self, value: Any) -> None:
        self._given = list(value or ())
        for one, box in self.boxes.items():
            box.setChecked(one in self._given)


class _Ticks(QAbstractListModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.names: list[str] = []
        self.ticked: dict[str, None] = {}  # in the order of ticking

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.names)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.CheckStateRole:
            return Qt.CheckState.Checked if self.names[index.row()] in self.ticked else Qt.CheckState.Unchecked
        return self.names[index.row()] if role == Qt.ItemDataRole.DisplayRole else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if Qt.CheckState(value) == Qt.CheckState.Checked:
            self.ticked[self.names[index.row()]] = None
        else:
            self.ticked.pop(self.names[index.row()], None)
        self.dataChanged.emit(index, index)
        return True


class IdTicks(QWidget):
    edited = Signal()

    def __init__(self, spec: FieldSpec, context: Context) -> None:
        super().__init__()
        self._spec, self._context = spec, context
        self._names = list(context.ids(spec))
        self._empty: list[str] | None = None if spec.optional else []
        self._model = _Ticks(self)
        self._model.dataChanged.connect(self._changed)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.textChanged.connect(self._list)
        self.list = QListView(uniformItemSizes=True)
        self.list.setModel(self._model)
        self._chosen = label(role="muted", wrap=True)
        tools = QWidget()
        row = QHBoxLayout(tools)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.search)
        for text, slot in (("All", self._tick_listed), ("None", self._untick)):
            button = flat_button(text)
            button.clicked.connect(slot)
            row.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for widget in (tools, self.list, self._chosen):
            layout.addWidget(widget)
        tools.setVisible(len(self._names) > _MOST_ROWS)
        self.setFocusProxy(self.list)

    def value(self) -> list[str] | None:
        return [self._context.known(self._spec, name) for name in self._model.ticked] or self._empty

    def set_value(self, value: Any) -> None:
        names = [value] if isinstance(value, str) else list(value or ())
        if value is not None and not names:
            self._empty = []
        self._model.ticked = dict.fromkeys(names)
        # An id that has gone from the project is listed too, so that it can be unticked.
        self._names = list({**self._context.ids(self._spec), **self._model.ticked})
        self._list()
        row_height = max(self.list.sizeHintForRow(0), self.fontMetrics().height())
        self.list.setFixedHeight(min(max(len(self._names), 1), _MOST_ROWS) * row_height + 10)
        self._changed()

    def _list(self) -> None:
        wanted = self.search.text().strip().casefold()
        self._model.beginResetModel()
        self._model.names = [name for name in self._names if wanted in name.casefold()]
        self._model.endResetModel()

    def _tick_listed(self) -> None:
        self.set_value([*self._model.ticked, *self._model.names])

    def _untick(self) -> None:
        self.set_value(None)

    def _changed(self) -> None:
        self._chosen.setText(f"Chosen: {some_of(self._model.ticked) or 'none'}")
        self.edited.emit()
