"""The flat buttons of forms and tables."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton


def flat_button(text: str, *, checkable: bool = False) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setCheckable(checkable)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button
