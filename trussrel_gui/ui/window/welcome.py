"""What an empty window offers."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QPushButton, QSizePolicy, QWidget

from trussrel_gui.ui.icons import icon
from trussrel_gui.ui.widgets import (
    Sign,
    clear,
    column,
    holding,
    label,
    no_mnemonic,
    plain_tip,
    row,
    scrolling,
    with_role,
)
from trussrel_gui.ui.window.files import ProjectFiles, examples, recent_files

_CARDS_ACROSS = 3
_LINK_WIDTH = 450


class Welcome(QWidget):
    def __init__(self, files: ProjectFiles, starters: Sequence[QAction], tutorial: Callable[[], None]) -> None:
        super().__init__()
        self._files = files
        self.setProperty("manual", "tutorial.md")
        slogan = label("Draw a bridge truss, see how reliable each member is, and hand over the report.", "muted")
        learn = self._link("New here? Follow the tutorial", "", tutorial)
        heading = row(
            Sign(60, icon("trussrel")), column(label("TrussRel", "title"), slogan, spacing=0), None, spacing=16
        )
        heading.addWidget(learn)
        cards = QGridLayout()
        cards.setSpacing(12)
        across = 4 if len(starters) in (4, 7, 8) else _CARDS_ACROSS
        for index, starter in enumerate(starters):
            cards.addWidget(_card(starter), *divmod(index, across))
        self._recent = column(spacing=0)
        shipped = [self._link(title, title, partial(files.open_example, path)) for path, title in examples().items()]
        lists = row(_list("Examples", column(*shipped, spacing=0)), _list("Recent projects", self._recent), spacing=24)
        lists.setStretch(0, 1)
        lists.setStretch(1, 1)
        content = holding(column(heading, cards, lists, None, margin=28, spacing=22))
        content.setMaximumWidth(1040)
        centred = row(None, content, None)
        centred.setStretchFactor(content, 100)
        self.setLayout(column(scrolling(holding(centred, "paper"))))

    def showEvent(self, event: QShowEvent) -> None:
        clear(self._recent)
        for path in recent_files():
            self._recent.addWidget(self._link(_place(path), str(path), partial(self._files.open, path)))
        if not self._recent.count():
            hint = label(
                "None yet. You can also drop a project, a drawing or tables on this window.", "muted", wrap=True
            )
            hint.setContentsMargins(7, 5, 0, 0)
            self._recent.addWidget(hint)

    def _link(self, text: str, tip: str, do: Callable[[], None]) -> QPushButton:
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _LINK_WIDTH)
        button = with_role(QPushButton(no_mnemonic(shown)), "link")
        button.setToolTip(plain_tip(tip))
        button.setCursor(Qt.CursorShape.PointingHandCursor)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(lambda: do())
        return button


def _place(path: Path) -> str:
    return f"{path.stem}  ·  {path.parent.name}"


def _list(title: str, links: QBoxLayout) -> QBoxLayout:
    heading = label(title, "heading")
    heading.setContentsMargins(7, 0, 0, 0)
    return column(heading, links, None)


def _card(starter: QAction) -> QPushButton:
    title = starter.text().replace("&", "").removesuffix("…").removesuffix("...")
    card = with_role(QPushButton(), "card")
    card.setAccessibleName(title)
    words = column(
        None,
        label(title, "strong", wrap=True),
        label(starter.statusTip().removesuffix("."), "muted", wrap=True),
        None,
        spacing=2,
    )
    line = row(Sign(34, starter.icon()), words, margin=12, spacing=12)
    card.setLayout(line)
    card.setMinimumHeight(6 * card.fontMetrics().height())
    card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    card.clicked.connect(starter.trigger)
    return card
