"""Icons from `resources/icons`, drawn in the theme's colours at whatever size and scale they are asked for."""

from functools import cache, lru_cache

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from trussrel_gui.bundled import bundled
from trussrel_gui.ui.theme import colour


@cache
def icon(name: str, tint: str = "ink") -> QIcon:
    """`tint` is the theme colour that stands for the drawing's `currentColor`."""
    return QIcon(_TintedSvg(bundled(f"resources/icons/{name}.svg").read_bytes(), tint))


@lru_cache(maxsize=512)
def _rendered(svg: bytes, tint: str, side: int) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(svg.replace(b"currentColor", tint.encode())).render(painter, QRectF(0, 0, side, side))
    return pixmap


class _TintedSvg(QIconEngine):
    def __init__(self, svg: bytes, tint: str) -> None:
        super().__init__()
        self._svg, self._tint = svg, tint

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        is_lit = state == QIcon.State.On and self._tint == "ink"
        tint = "faint" if mode == QIcon.Mode.Disabled else "accent" if is_lit else self._tint
        return QPixmap(_rendered(self._svg, colour(tint).name(), max(1, min(size.width(), size.height()))))

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(rect.x() + (rect.width() - side) // 2, rect.y() + (rect.height() - side) // 2, side, side)
        painter.drawPixmap(square, self.pixmap(square.size() * painter.device().devicePixelRatio(), mode, state))

    def clone(self) -> QIconEngine:
        return _TintedSvg(self._svg, self._tint)
