"""The editor that opens in a table's cell."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QRect, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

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
        offered, key = sheet.offered(*cell), sheet.specs[cell[1]].key
        # "L1" must never be taken for the start of "L10", and a group may be new.
        self._completed = [] if key in ("group", "start", "end", "node", "member") else offered
        if offered:
            self.setCompleter(id_completer(offered, self))
        if 0 < len(self._completed) <= _SHORT_LIST:
            QTimer.singleShot(0, self, self._offer)

    def enter(self) -> bool:
        """Store the text, unless it is untouched. False if it was refused."""
        # Typing a cell's own value again is how it is given to the other selected rows.
        if self.text() == self._entered and not (self.isModified() and len(self._cells) > 1):
            return True
        typed = self.text().casefold()
        starting = [name for name in self._completed if typed and name.casefold().startswith(typed)]
        if len(starting) == 1:
            self.setText(starting[0])
        # Noted first: storing may close the editor, which enters the text again.
        before, self._entered = self._entered, self.text()
        self.setModified(False)
        if self._sheet.put_texts(dict.fromkeys(self._cells, self.text())):
            return True
        self._entered = before
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The list passes on the keys that it gets. With nothing picked from it, they end the edit as usual."""
        popup = self.completer().popup() if self.completer() else None
        if popup and popup.isVisible() and event.key() in _ENTER and not popup.currentIndex().isValid():
            popup.hide()
            QApplication.sendEvent(self, event)
            event.accept()
        else:
            super().keyPressEvent(event)

    def _offer(self) -> None:
        if not self.isModified() and self.isVisible():
            widest = max(map(self.fontMetrics().horizontalAdvance, self._completed)) + 32
            self.completer().complete(QRect(0, 0, max(self.width(), min(widest, 480)), self.height()))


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
        if pressed == Qt.Key.Key_Escape:
            self._view.sheet.refused.emit("")
        return super().eventFilter(editor, event)

    def editorEvent(self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index) -> bool:
        if not (isinstance(event, QMouseEvent) and is_tick(self._view.sheet.specs[index.column()])):
            return False
        if event.button() != Qt.MouseButton.LeftButton or event.position().x() > option.rect.left() + _TICK_WIDTH:
            return False
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._view.toggle(index)
        return True

    def _chosen(self, editor: CellEditor) -> None:
        editor.setModified(True)
        if editor.enter():
            self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
