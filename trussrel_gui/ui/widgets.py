"""Small pieces that the whole window is made of."""

from collections.abc import Callable
from html import escape
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QLabel,
    QLayout,
    QScrollArea,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from trussrel_gui.ui.icons import icon

_Widget = TypeVar("_Widget", bound=QWidget)
Shortcut = str | QKeySequence.StandardKey


def with_role(widget: _Widget, role: str) -> _Widget:
    """Give a widget one of the looks in `resources/window.qss`."""
    widget.setProperty("role", role)
    return widget


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never takes a user's text for markup."""
    made = with_role(QLabel(), role)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setText(text)
    return made


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and shows its text as it is."""
    return f"<qt>{escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    """For a user's text on a button, tab or menu, where an ampersand would vanish."""
    return text.replace("&", "&&")


def action(
    parent: QObject, text: str, do: Callable[[], object], *, glyph: str = "", keys: Shortcut = "", tip: str = ""
) -> QAction:
    made = QAction(text, parent)
    made.triggered.connect(lambda: do())
    if glyph:
        made.setIcon(icon(glyph))
    if keys:
        made.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
    shown_keys = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(f"{tip or made.toolTip()} ({shown_keys})" if shown_keys else tip)
    made.setStatusTip(tip)
    return made


def tool_button(does: QAction, *, labelled: bool = False) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(does)
    if labelled:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def navigation_tree(*headings: str) -> QTreeWidget:
    """A list to choose from, flat or under group headings that stay open."""
    tree = QTreeWidget()
    as_navigation(tree)
    tree.setHeaderLabels(list(headings))
    tree.setHeaderHidden(not headings)
    return tree


def as_navigation(tree: QTreeWidget) -> None:
    with_role(tree, "navigation")
    tree.setRootIsDecorated(False)
    tree.setItemsExpandable(False)
    tree.setIndentation(10)
    tree.ensurePolished()  # or rows added before it is shown miss their padding


def add_group(tree: QTreeWidget, heading: str) -> QTreeWidgetItem:
    group = QTreeWidgetItem(tree, [heading])
    group.setFlags(Qt.ItemFlag.ItemIsEnabled)
    font = group.font(0)
    font.setBold(True)
    group.setFont(0, font)
    return group


def hide_empty_groups(tree: QTreeWidget) -> None:
    for group in filter(None, map(tree.topLevelItem, range(tree.topLevelItemCount()))):
        group.setHidden(all(item.isHidden() for item in map(group.child, range(group.childCount())) if item))


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """Parts side by side; None is a stretch."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, spacing)


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, spacing)


def holding(layout: QLayout, role: str = "") -> QWidget:
    widget = with_role(QWidget(), role)
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setWidget(content)
    return area


class Callout(QFrame):
    """A tinted strip with a sign, a sentence and room for buttons. Its tone is a result's status."""

    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._sign = Sign(18)
        line = row(self._sign, self.text, *buttons, margin=6, spacing=8)
        line.setStretchFactor(self.text, 1)
        self.setLayout(line)

    def say(self, text: str, tone: str = "info") -> "Callout":
        """With no text it hides."""
        self.text.setText(text)
        self._sign.show_icon(tone_icon(tone))
        set_tone(self, tone)
        # Showing it before it has a parent would flash a window of its own.
        if self.parentWidget() or not text:
            self.setVisible(bool(text))
        return self


class Sign(QWidget):
    """An icon by itself."""

    def __init__(self, side: int, shown: QIcon | None = None) -> None:
        super().__init__()
        self.setFixedSize(side, side)
        self._icon = shown or QIcon()

    def show_icon(self, shown: QIcon) -> None:
        self._icon = shown
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._icon.paint(painter, self.rect(), mode=QIcon.Mode.Normal if self.isEnabled() else QIcon.Mode.Disabled)


def tone_icon(tone: str) -> QIcon:
    return icon(tone, "accent" if tone == "info" else tone)


def set_tone(frame: QFrame, tone: str) -> None:
    if frame.property("tone") != tone:
        frame.setProperty("tone", tone)
        frame.style().unpolish(frame)
        frame.style().polish(frame)


def fit_to_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableSize()
    window.resize(min(width, room.width() - 20), min(height, room.height() - 60))


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            clear(inner)


def _box(
    direction: QBoxLayout.Direction, parts: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)
    return box
