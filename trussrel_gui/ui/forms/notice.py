"""A line of text that says why something was refused, and hides itself when there is nothing to say."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

from trussrel_gui.ui.theme import colour


class Notice(QLabel):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._tone = "fail"
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setContentsMargins(10, 5, 8, 5)
        self.hide()

    def say(self, text: str, caution: bool = False) -> None:
        self._tone = "caution" if caution else "fail"
        self.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour(f"{self._tone}_wash"))
            painter.fillRect(0, 0, 3, self.height(), colour(self._tone))
        super().paintEvent(event)
