"""The editor that opens in a table's cell."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from trussrel_gui.ui.forms.line_editors import id_completer
from trussrel_gui.ui.forms.sheet_model import Cell, SheetModel, is_tick
from trussrel_gui.ui.forms.tick_lists import Index

if TYPE_CHECKING:
    from trussrel_gui.ui.forms.sheet_view import SheetView

_TICK_WIDTH = 28
_SHORT_LIST = 40
_ENTER, _TAB = (Qt.Key.Key_Return, Qt.Key.Key_Enter), (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class CellEditor(QLineEdit):
    """Offers a short list whole as soon as it opens, and narrows any list as the user types."""

    def __init__(self, parent: QWidget, sheet: SheetModel, cell: Cell, cells: list[Cell]) -> None:
        super().__init__(parent)
        self._sheet, self._cells = sheet, cells
        self._entered = sheet.text(*cell)
        self.setMaxLength(2**24)
        self.setText(self._entered)
        if offered := sheet.offered(*cell):
            self.setCompleter(id_completer(offered, self))
        if 0 < len(offered) <= _SHORT_LIST and sheet.specs[cell[1]].key != "group":
            QTimer.singleShot(0, self, self._offer)

    def enter(self) -> bool:
        """Store the text, unless it is untouched. False if it was refused."""
        # Typing a cell's own value again is how it is given to the other selected rows.
        if self.text() == self._entered and not (self.isModified() and len(self._cells) > 1):
            return True
        # Noted first: storing may close the editor, which enters the text again.
        before, self._entered = self._entered, self.text()
        self.setModified(False)
        if self._sheet.put_texts(dict.fromkeys(self._cells, self.text())):
            return True
        self._entered = before
        return False

    def _offer(self) -> None:
        if not self.isModified() and self.isVisible():
            self.completer().complete()


class SheetDelegate(QStyledItemDelegate):
    def __init__(self, view: "SheetView") -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        cell = index.row(), index.column()
        editor = CellEditor(parent, self._view.sheet, cell, self._view.cells_edited_with(index))
        if editor.completer():
            editor.completer().activated.connect(lambda _: self._chosen(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The editor has read its cell already."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEditor):
            editor.enter()

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Keep the editor open on a refused value, so that what was typed can be corrected."""
        pressed = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if isinstance(editor, CellEditor) and pressed in _ENTER + _TAB:
            if not editor.enter():
                return True
            if pressed in _ENTER:
                self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
                self._view.step_down()
                return True
        return super().eventFilter(editor, event)

    def editorEvent(self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index) -> bool:
        if not (isinstance(event, QMouseEvent) and is_tick(self._view.sheet.specs[index.column()])):
            return False
        if event.button() != Qt.MouseButton.LeftButton or event.position().x() > option.rect.left() + _TICK_WIDTH:
            return False
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._view.toggle(QModelIndex(index))
        return True

    def _chosen(self, editor: CellEditor) -> None:
        editor.setModified(True)
        if editor.enter():
            self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
