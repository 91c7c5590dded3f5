"""The field that opens when a number is typed over the canvas."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from trussrel_gui.errors import InputError
from trussrel_gui.ui.canvas.canvas import Canvas
from trussrel_gui.ui.widgets import label


class PointEntry(QLineEdit):
    """It says what the text means as it is typed, and keeps a text that it cannot read."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.setAccessibleName("Typed point")
        self._canvas = canvas
        self.meaning = label()
        self.meaning.setParent(canvas)
        self.meaning.setAutoFillBackground(True)
        self.meaning.setMargin(4)
        self.resize(170, self.sizeHint().height())
        self.textChanged.connect(self._explain)
        self._close()

    def begin(self, character: str) -> None:
        if not self._canvas.tool.takes_points:
            self._canvas.tool.take_character(character)
            return
        self.move(10, 28)
        self.meaning.move(self.geometry().right() + 6, self.y())
        self.show()
        self.meaning.show()
        self.setFocus()
        self.insert(character)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._canvas.setFocus()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._accept()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self._close()

    def _accept(self) -> None:
        tool = self._canvas.tool
        try:
            point = tool.read_point(self.text())
        except InputError as error:
            self._say(str(error))
            return
        self._canvas.setFocus()
        self._close()
        tool.take_point(point)
        tool.drawing.bring_into_view(point)

    def _explain(self) -> None:
        if self.isVisible():
            try:
                self._say(f"To {self._canvas.tool.position_text(self._canvas.tool.read_point(self.text()))}")
            except InputError:
                self._say("x, y    or    @dx, dy    or    length < angle")
            self._canvas.update_overlay()

    def _say(self, text: str) -> None:
        self.meaning.setText(text)
        self.meaning.adjustSize()

    def _close(self) -> None:
        self.hide()
        self.meaning.hide()
        self.clear()
        self._canvas.update_overlay()
