"""A painter that takes arrays of pixels, and keeps labels from covering each other."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.model.units import UnitSystem, amount_text
from trussrel_gui.ui.canvas.camera import Camera

TEXT_HEIGHT = 15.0
# Wide lines cost many times what hairlines do: a draft frame draws no more than this many of them.
MOST_WIDE_IN_DRAFT = 250
_MOST_WIDE = 8000
_MOST_ROUND_DOTS = 150
_SMALL_SQUARE = np.array([[[-1.0, dy], [1.0, dy]] for dy in (-1, 0, 1)]).ravel()
_CELL = 3  # pixels, of the map of what labels cover
_LONGEST_LABEL = 40


@lru_cache(maxsize=4)
def _font(bold: bool) -> QFont:
    font = QFont()
    font.setPixelSize(11)
    font.setBold(bold)
    return font


@lru_cache(maxsize=4096)
def text_width(text: str, bold: bool = False) -> float:
    return QFontMetricsF(_font(bold)).horizontalAdvance(text)


def brief(text: str, most: int = _LONGEST_LABEL) -> str:
    text = "".join(filter(str.isprintable, " ".join(text.split())))
    return text if len(text) <= most else f"{text[: most - 1]}…"


@lru_cache(maxsize=256)
def short_amount(stored: float, quantity: str, system: UnitSystem) -> str:
    """A given length or load without its trailing zeros: "4 m", not "4.000 m"."""
    return re.sub(r"\.0+\b|(\.\d*[1-9])0+\b", r"\1", amount_text(stored, quantity, system))


class Sheet:
    def __init__(
        self,
        painter: QPainter,
        camera: Camera,
        ink: Callable[[str], QColor],
        draft: bool = False,
        is_printed: bool = False,
        is_hurried: bool = False,
    ) -> None:
        """A hurried draft is of a model so large that its members leave little of a frame's time for the rest."""
        self.painter, self.camera, self.ink, self.draft = painter, camera, cache(ink), draft
        self._is_hurried = is_hurried
        # On paper a true hairline would vanish.
        self._thinnest = 0.6 if is_printed else 0.0
        self.cut_corners = False  # whether being a draft has made any difference
        self._covered = np.zeros((int(camera.height) // _CELL + 1, int(camera.width) // _CELL + 1), bool)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)

    def affords(self, count: int, in_draft: int, at_most: int) -> bool:
        """Whether there is time to draw so many things finely."""
        in_draft //= 4 if self._is_hurried else 1
        self.cut_corners |= self.draft and in_draft < count <= at_most
        return count <= (in_draft if self.draft else at_most)

    def affords_trimmings(self) -> bool:
        """Dimensions, the fine grid and a spread load's arrows wait until a hurried draft is over."""
        self.cut_corners |= (waits := self.draft and self._is_hurried)
        return not waits

    def line_width(self, width: float, count: int) -> float:
        return width if self.affords(count, MOST_WIDE_IN_DRAFT, _MOST_WIDE) else 0.0

    def lines(self, lines: ArrayLike, colour: str, width: float = 1.0, alpha: float = 1.0, dash: float = 0.0) -> None:
        """Lines as (count, 2 ends, 2). A width of 0 is a hairline."""
        seen = np.asarray(lines, float).reshape(-1, 2, 2)
        if not len(seen) or not len(seen := self._clipped(seen)):
            return
        pen = QPen(self._colour(colour, alpha), self.line_width(width, len(seen)) or self._thinnest)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        if dash:
            pen.setDashPattern([dash / max(pen.widthF(), 1), 0.7 * dash / max(pen.widthF(), 1)])
        batch = PrimitiveArray(QLineF, 4)
        batch.resize(len(seen))
        batch.ndarray()[:] = seen.reshape(-1, 4)
        self.painter.setPen(pen)
        self.painter.drawLines(*batch.drawargs())

    def crisp_lines(self, lines: ArrayLike, colour: str, alpha: float = 1.0) -> None:
        """Level and upright hairlines."""
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.lines(lines, colour, 0.0, alpha)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def dots(self, pixels: Floats, size: float, colour: str, fill: str = "", alpha: float = 1.0) -> None:
        """Rings filled with `fill`, or discs. Very many become small squares."""
        if not len(pixels) or not len(pixels := pixels.compress(self.camera.sees(pixels, size), axis=0)):
            return
        if self.affords(len(pixels), _MOST_ROUND_DOTS, 3000):
            self.painter.setPen(QPen(self._colour(colour, alpha), 1.3) if fill else Qt.PenStyle.NoPen)
            self.painter.setBrush(self._colour(fill or colour, alpha))
            for x, y in pixels.tolist():
                self.painter.drawEllipse(QPointF(x, y), size / 2, size / 2)
        else:
            self.crisp_lines(np.tile(pixels, 6) + _SMALL_SQUARE, colour, alpha)

    def polygon(self, corners: Iterable[ArrayLike], fill: str, edge: str = "", alpha: float = 1.0) -> None:
        self.painter.setPen(QPen(self.ink(edge), 1.3) if edge else Qt.PenStyle.NoPen)
        self.painter.setBrush(self._colour(fill, alpha))
        self.painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in np.asarray(corners).tolist()]))

    def panel(self, box: QRectF, fill: str, edge: str = "", alpha: float = 1.0, radius: float = 3.0) -> None:
        self.painter.setPen(QPen(self.ink(edge), 1.0) if edge else Qt.PenStyle.NoPen)
        self.painter.setBrush(self._colour(fill, alpha))
        self.painter.drawRoundedRect(box, radius, radius)

    def text(self, x: float, y: float, text: str, colour: str = "ink", bold: bool = False) -> float:
        """Write from `x`, centred on the height `y`, and return the x at which the text ends."""
        self.painter.setFont(_font(bold))
        self.painter.setPen(self.ink(colour))
        self.painter.drawText(QPointF(x, y + 4), text)
        return x + text_width(text, bold)

    def label(self, places: Iterable[Iterable[float]], text: str, colour: str = "ink", edge: str = "") -> QRectF | None:
        """Centre a text on the first of these places that is free and on the sheet. With an `edge` it is called out."""
        width, height = text_width(text, bool(edge)) + (10 if edge else 4), TEXT_HEIGHT + (3 if edge else -2)
        for x, y in places:
            box = QRectF(x - width / 2, y - height / 2, width, height)
            cells = self._cells(box)
            inside = 0 <= box.left() <= self.camera.width - width and 0 <= box.top() <= self.camera.height - height
            if inside and not cells.any():
                cells[:] = True
                if edge:
                    self.panel(box, "paper", edge)
                else:
                    self.painter.fillRect(box, self._colour("paper", 0.88))
                self.text(x - text_width(text, bool(edge)) / 2, y, text, colour, bool(edge))
                return box
        return None

    def label_along(self, places: Iterable[Iterable[float]], heading: Iterable[float], text: str) -> None:
        """As `label`, but running in the direction of a unit vector."""
        (cos, sin), half = heading, text_width(text) / 2
        count = int(half) // 2 + 1
        steps = (half - 3) * (2 / count * np.arange(count + 1)[:, None] - 1)
        across = np.array([-3, 0, 3])
        for x, y in places:
            columns = ((x + cos * steps - sin * across) // _CELL).astype(int)
            rows = ((y + sin * steps + cos * across) // _CELL).astype(int)
            height, width = self._covered.shape
            inside = 0 <= columns.min() <= columns.max() < width and 0 <= rows.min() <= rows.max() < height
            if inside and not self._covered[rows, columns].any():
                self._covered[rows, columns] = True
                self.painter.save()
                self.painter.translate(x, y)
                self.painter.rotate(math.degrees(math.atan2(sin, cos)))
                self.painter.fillRect(QRectF(-half - 3, -5, 2 * half + 5, 10), self._colour("paper", 0.92))
                self.text(-half, 0, text)
                self.painter.restore()
                return

    def reserve(self, box: QRectF) -> None:
        self._cells(box)[:] = True

    def thinned(self, pixels: Floats, gap: float) -> Ints:
        """The rows of the visible points, but only one in each square of this size."""
        rows = np.flatnonzero(self.camera.sees(pixels, 40))
        cells = ((pixels[rows] - pixels[:1]) / gap).round()
        return rows[np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True)[1]]

    def _cells(self, box: QRectF) -> np.ndarray:
        left, top, right, bottom = (max(0, round(edge / _CELL)) for edge in box.getCoords())  # type: ignore[attr-defined]
        return self._covered[top:bottom, left:right]

    def _colour(self, name: str, alpha: float) -> QColor:
        colour = QColor(self.ink(name))
        colour.setAlphaF(alpha)
        return colour

    def _clipped(self, lines: Floats) -> Floats:
        """Cut to the sheet (Liang and Barsky): zoomed far in, a dashed line would have millions of dashes."""
        x, y = lines[..., 0].T, lines[..., 1].T
        if lines.min() >= -50 and x.max() <= self.camera.width + 50 and y.max() <= self.camera.height + 50:
            return lines
        reaches = (np.maximum(*x) > -50) & (np.minimum(*x) < self.camera.width + 50)
        lines = lines[reaches & (np.maximum(*y) > -50) & (np.minimum(*y) < self.camera.height + 50)]
        start, along = lines[:, 0], lines[:, 1] - lines[:, 0]
        divisor = np.where(np.abs(along) < 1e-9, 1e-9, along)
        near, far = (-50 - start) / divisor, (2 * self.camera.middle + 50 - start) / divisor
        enter = np.maximum(np.minimum(near, far).max(axis=1), 0)
        leave = np.minimum(np.maximum(near, far).min(axis=1), 1)
        kept = enter < leave
        return start[kept, None] + np.stack([enter, leave], axis=1)[kept, :, None] * along[kept, None]
