"""The editor that opens in a table's cell."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from trussrel_gui.ui.forms.line_editors import id_completer
from trussrel_gui.ui.forms.sheet_model import is_tick
from trussrel_gui.ui.forms.tick_lists import Index

if TYPE_CHECKING:
    from trussrel_gui.ui.forms.sheet_view import SheetView

_TICK_WIDTH = 28
_SHORT_LIST = 40
_ENTERING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class CellEditor(QLineEdit):
    """Offers a short list whole as soon as it opens, and narrows any list as the user types."""

    def __init__(self, parent: QWidget, offered: list[str]) -> None:
        super().__init__(parent)
        self.setMaxLength(2**24)
        self.setStyleSheet("padding: 0 2px; border-radius: 0; min-height: 0;")
        if offered:
            self.setCompleter(id_completer(offered, self))
        if 0 < len(offered) <= _SHORT_LIST:
            QTimer.singleShot(0, self, self._offer)

    def _offer(self) -> None:
        completer: QCompleter = self.completer()
        if not self.isModified() and self.isVisible():
            completer.complete()


class SheetDelegate(QStyledItemDelegate):
    def __init__(self, view: "SheetView") -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        sheet = self._view.sheet
        spec = sheet.specs[index.column()]
        return CellEditor(parent, [] if spec.depth else [*spec.choices.values(), *sheet.context.ids(spec)])

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(self._view.sheet.text(index.row(), index.column()))
            editor.setProperty("settled", editor.text())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit):
            self._enter(editor)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Keep the editor open on a refused value, so that what was typed can be corrected."""
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key()
        if isinstance(editor, QLineEdit) and pressed in _ENTERING_KEYS:
            if self._enter(editor) and pressed in _ENTERING_KEYS[:2]:
                self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
                self._view.step_down()
                return True
            if editor.text() != editor.property("settled") or editor.isModified():
                return True
        return super().eventFilter(editor, event)

    def editorEvent(self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index) -> bool:
        sheet = self._view.sheet
        if not (isinstance(event, QMouseEvent) and is_tick(sheet.specs[index.column()])):
            return False
        if event.button() != Qt.MouseButton.LeftButton or event.position().x() > option.rect.left() + _TICK_WIDTH:
            return False
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._view.toggle(QModelIndex(index))
        return True

    def _enter(self, editor: QLineEdit) -> bool:
        text = editor.text()
        if text == editor.property("settled") and not editor.isModified():
            return True
        # Settled first: storing may close the editor, which would enter the text again.
        before = editor.property("settled")
        editor.setProperty("settled", text)
        editor.setModified(False)
        if self._view.enter_text(text):
            return True
        editor.setProperty("settled", before)
        editor.setModified(True)
        return False
