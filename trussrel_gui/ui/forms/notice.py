"""A line of text that says why something was refused, and hides itself when there is nothing to say."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

REFUSED, CAUTION = QColor("#d9483b"), QColor("#e0a020")


def tooltip(text: str) -> str:
    """Tooltips take rich text, so a user's words are escaped; it also makes them wrap."""
    return f"<qt>{escape(text)}</qt>" if text else ""


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    return label


class Notice(QLabel):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._colour = REFUSED
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setContentsMargins(10, 5, 8, 5)
        self.hide()

    def say(self, text: str, caution: bool = False) -> None:
        self._colour = CAUTION if caution else REFUSED
        self.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, 0, 3, self.height(), self._colour)
            painter.setOpacity(0.14)
            painter.fillRect(self.rect(), self._colour)
        super().paintEvent(event)
