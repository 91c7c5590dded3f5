"""Paints an influence line to the drawing's own scale along the span, with the governing traffic standing on it."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from trussrel_gui.arrays import Floats
from trussrel_gui.model.units import UnitSystem, amount_text
from trussrel_gui.studies.traffic.probe import DEFLECTION_LOAD, Extreme, Probe
from trussrel_gui.ui.theme import colour

_HEIGHT = 88
_ROAD = 20.0  # the band at the top, where the axles stand
_LABEL = 13.0
_SIDE = 40.0

ToPixels = Callable[[Floats], Floats]


class InfluenceChart(QWidget):
    def __init__(self, screen_x: Callable[[Floats], Floats | None]) -> None:
        """`screen_x` gives the drawing's pixels for stations, or None where it has no such scale."""
        super().__init__()
        self.setFixedHeight(_HEIGHT)
        self._screen_x = screen_x
        self.probe: Probe | None = None
        self.extreme: Extreme | None = None
        self.message = ""
        self.system: UnitSystem = "SI"

    def pixels(self, x: Floats) -> Floats:
        if (aligned := self._screen_x(x)) is not None or self.probe is None:
            return x if aligned is None else aligned
        along = np.concatenate([stations for stations, _ in self.probe.lines])
        return _SIDE + (x - along.min()) / np.ptp(along) * (self.width() - 2 * _SIDE)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), colour("paper"))
            if self.probe is None:
                painter.setPen(colour("muted"))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
                return
            # In 3D the line is the one along the worst lane; the deck's own lines are drawn faintly behind it.
            lanes = [(self.extreme.stations, lane.line) for lane in self.extreme.lanes] if self.extreme else []
            main = max(lanes or self.probe.lines, key=lambda line: np.abs(line[1]).max())
            values = np.concatenate([[0.0], main[1], *(ordinates for _, ordinates in self.probe.lines)])
            top, bottom = _ROAD + _LABEL + 2, _HEIGHT - (_LABEL + 2 if values.min() < 0 else 6)
            scale = (bottom - top) / (np.ptp(values) or 1.0)

            def height(ordinates: Floats) -> Floats:
                return top + (values.max() - ordinates) * scale + (0 if np.ptp(values) else (bottom - top) / 2)

            for x, ordinates in self.probe.lines if len(self.probe.lines) > 1 else ():
                painter.setPen(QPen(colour("faint"), 1))
                painter.drawPolyline(self._polygon(x, height(ordinates)))
            self._paint_line(painter, *main, height)
            if self.extreme:
                self._paint_traffic(painter, self.extreme, height)
            self._paint_peaks(painter, *main, height)

    def _polygon(self, x: Floats, y: Floats) -> QPolygonF:
        across = np.clip(self.pixels(x), -1e6, 1e6)
        return QPolygonF([QPointF(*point) for point in zip(across.tolist(), y.tolist(), strict=True)])

    def _paint_line(self, painter: QPainter, x: Floats, ordinates: Floats, height: ToPixels) -> None:
        closed = self._polygon(np.concatenate([x[:1], x, x[-1:]]), height(np.pad(ordinates, 1)))
        painter.setPen(QPen(colour("muted"), 1))
        painter.setBrush(_washed(colour("accent")))
        painter.drawPolygon(closed)
        painter.setPen(QPen(colour("accent"), 2))
        painter.drawPolyline(self._polygon(x, height(ordinates)))

    def _paint_peaks(self, painter: QPainter, x: Floats, ordinates: Floats, height: ToPixels) -> None:
        assert self.probe is not None
        painter.setPen(colour("ink"))
        for at, sign in ((int(ordinates.argmax()), 1), (int(ordinates.argmin()), -1)):
            if sign * ordinates[at] <= 1e-6 * np.abs(ordinates).max():
                continue
            text = f"{ordinates[at]:+.3f}"
            if self.probe.quantity == "moment":
                text = amount_text(ordinates[at], "length", self.system)
            elif self.probe.quantity == "displacement":
                moved = amount_text(DEFLECTION_LOAD * ordinates[at], "displacement", self.system)
                text = f"{moved} under {amount_text(DEFLECTION_LOAD, 'force', self.system)}"
            width = painter.fontMetrics().horizontalAdvance(text) + 6
            y = height(ordinates)[at] + (-_LABEL - 2 if sign > 0 else 2)
            box = QRectF(self.pixels(x)[at] - width / 2, y, width, _LABEL)
            painter.fillRect(box, colour("paper"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_traffic(self, painter: QPainter, extreme: Extreme, height: ToPixels) -> None:
        heaviest = max((weight for lane in extreme.lanes for _, weight in lane.axles), default=1.0)
        for lane in extreme.lanes:
            for stretch in lane.lane_load:
                left, right = np.clip(self.pixels(np.array(stretch)), -1e6, 1e6).tolist()
                painter.fillRect(QRectF(left, _ROAD - 6, right - left, 6), _washed(colour("ink")))
            x = np.array([x for x, _ in lane.axles])
            below = height(np.interp(x, extreme.stations, lane.line)).tolist()
            for at, down, (_, weight) in zip(self.pixels(x).tolist(), below, lane.axles, strict=True):
                painter.setPen(QPen(colour("faint"), 1, Qt.PenStyle.DotLine))
                painter.drawLine(QPointF(at, _ROAD), QPointF(at, down))
                painter.setPen(QPen(colour("ink"), 1.5))
                painter.setBrush(colour("ink"))
                painter.drawLine(QPointF(at, _ROAD - 8 - 10 * weight / heaviest), QPointF(at, _ROAD - 2))
                painter.drawPolygon([QPointF(at, _ROAD), QPointF(at - 2.5, _ROAD - 5), QPointF(at + 2.5, _ROAD - 5)])
                painter.drawEllipse(QPointF(at, down), 1.8, 1.8)


def _washed(solid: QColor) -> QColor:
    solid = QColor(solid)
    solid.setAlpha(50)
    return solid
