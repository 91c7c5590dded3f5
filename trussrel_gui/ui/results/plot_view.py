"""A result's plot, drawn by pyqtgraph in the user's units."""

import math
from html import escape
from itertools import cycle

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import some_of
from trussrel_gui.model.units import QUANTITIES, UnitSystem, number_text, unit_of, with_unit
from trussrel_gui.results.colours import SERIES
from trussrel_gui.results.result import Axis, Level, Plot, Series
from trussrel_gui.results.text import worded
from trussrel_gui.ui.results.plot_axes import CategoryAxis, NumberAxis
from trussrel_gui.ui.theme import colour
from trussrel_gui.ui.widgets import action, column, label, row, tool_button

_BAR_SHARE = 0.76
_SYMBOLS = ("o", "s", "t1", "d")


class PlotView(QWidget):
    def __init__(self, plot: Plot, system: UnitSystem) -> None:
        super().__init__()
        self._plot, self._system = plot, system
        self._bars = [series for series in plot.series if series.style == "bars"]
        self._categories = next(([str(x) for x in one.x] for one in plot.series if _is_categorical(one)), [])
        bottom = CategoryAxis(self._categories) if self._categories else NumberAxis("bottom", plot.x)
        self.chart = pg.PlotWidget(axisItems={"bottom": bottom, "left": NumberAxis("left", plot.y)}, enableMenu=False)
        self.chart.hideButtons()
        self.chart.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.chart.showGrid(x=not self._categories, y=True, alpha=0.12)
        self.chart.getPlotItem().setContentsMargins(6, 4, 16, 4)
        self._readout = label(role="muted")
        self._legend = label(wrap=True)
        self._legend.setTextFormat(Qt.TextFormat.RichText)
        self._legend.setAlignment(Qt.AlignmentFlag.AlignCenter)
        whole = action(self, "Fit", self._fit, glyph="fit", tip="Show the whole plot")
        copy = action(self, "Copy", lambda: QApplication.clipboard().setPixmap(self.grab()), glyph="copy", tip="Copy")
        tools = row(label(plot.title, "strong", wrap=True), self._readout, tool_button(whole), tool_button(copy))
        tools.setStretch(0, 1)
        tools.setContentsMargins(8, 0, 0, 0)
        box = column(tools, self.chart, self._legend, margin=4, spacing=0)
        box.setStretchFactor(self.chart, 1)
        self.setLayout(box)
        self.chart.scene().sigMouseMoved.connect(self._show_cursor)
        self._draw()
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.layout() and self._drawn_on != colour("paper"):
            self._draw()

    def _scaled(self, values: ArrayLike, axis: Axis) -> Floats:
        """As plotted: in the unit shown, and as logarithms on a log axis. What cannot be plotted is NaN."""
        size = unit_of(axis.quantity, self._system).size if axis.quantity in QUANTITIES else 1.0
        shown = np.asarray(values, dtype=float) / size
        if axis.log:
            shown = np.log10(np.where(shown > 0, shown, np.nan))
        return np.where(np.isfinite(shown), shown, np.nan)

    def _places(self, series: Series) -> Floats:
        if _is_categorical(series):
            return np.arange(len(series.y), dtype=float)
        return self._scaled(series.x, self._plot.x)

    def _draw(self) -> None:
        plot, self._drawn_on = self._plot, colour("paper")
        self.chart.clear()
        self.chart.setBackground(colour("paper"))
        for side, axis in (("bottom", plot.x), ("left", plot.y)):
            item = self.chart.getAxis(side)
            item.setPen(colour("muted"))
            item.setTextPen(colour("muted"))
            title = with_unit(worded(axis.label, self._system), axis.quantity, self._system)
            item.setLabel(escape(title), color=colour("ink").name())
        self._xs: list[Floats] = []
        self._ys: list[Floats] = []
        keys = []
        for series, tint, symbol in zip(plot.series, cycle(SERIES), cycle(_SYMBOLS)):
            self._draw_series(series, QColor(tint), symbol)
            mark = {"points": "●", "bars": "■", "dashed": "╍╍"}.get(series.style, "━━")
            words = escape(series.label).replace(" ", "&nbsp;")
            keys += [f'<span style="color:{tint}">{mark}</span>&nbsp;{words}'] * bool(series.label)
        for index, level in enumerate(plot.levels):
            self._draw_level(level, index)
        self._legend.setText(" &emsp;".join([*keys * (len(plot.series) > 1), escape(self._left_out())]))

    def _left_out(self) -> str:
        """A missing bar must not pass for a bar of no height."""
        names = [
            f"{name} ({number_text(value, 'number', self._system)})"
            for series in self._bars
            for name, value in zip(series.x, series.y, strict=False)
            if math.isinf(value)
        ]
        return f"Off the scale: {some_of(names)}" if names else ""

    def _pen(self, tint: QColor, width: float, dash: list[int] | None = None) -> QPen:
        """Its width is in the screen's own pixels, of which a scaled screen has more."""
        return pg.mkPen(tint, width=width * self.devicePixelRatioF(), dash=dash)

    def _draw_series(self, series: Series, tint: QColor, symbol: str) -> None:
        x, y = self._places(series), self._scaled(series.y, self._plot.y)
        drawn = np.isfinite(x) & np.isfinite(y)
        if series.style == "bars":
            x = self._draw_bars(series, x, y, tint)
        elif series.style == "points" or drawn.sum() == 1:
            size = 8 if len(x) < 200 else 4
            self.chart.addItem(pg.ScatterPlotItem(x[drawn], y[drawn], pen=None, brush=tint, size=size, symbol=symbol))
        else:
            pen = self._pen(tint, 2, [3, 2] if series.style == "dashed" else None)
            self.chart.addItem(pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=len(x) < 5000))
        self._xs.append(x[drawn])
        self._ys.append(y[drawn])
        if len(series.low) and len(series.high):
            self._draw_interval(series, x, tint)

    def _draw_bars(self, series: Series, x: Floats, y: Floats, tint: QColor) -> Floats:
        """Returns the bars' centres."""
        gaps = np.diff(np.unique(x[np.isfinite(x)]))
        slot = (gaps.min() if gaps.size else 1.0) * _BAR_SHARE
        width = slot / len(self._bars)
        place = next(index for index, one in enumerate(self._bars) if one is series)
        centres = x - slot / 2 + (place + 0.5) * width
        drawn = np.isfinite(centres) & np.isfinite(y)
        floor = 0.0
        if self._plot.y.log:
            heights = np.concatenate([self._scaled(one.y, self._plot.y) for one in self._bars])
            floor = np.floor(heights[np.isfinite(heights)].min(initial=0.0)) - 1
        if drawn.any():
            bars = pg.BarGraphItem(x=centres[drawn], y0=floor, y1=y[drawn], width=width, brush=tint, pen=pg.mkPen(None))
            self.chart.addItem(bars)
        self._xs.append(np.concatenate([x - 0.65 * slot, x + 0.65 * slot]))
        self._ys.append(np.array([floor]))
        return centres

    def _draw_interval(self, series: Series, x: Floats, tint: QColor) -> None:
        low, high = (self._scaled(edge, self._plot.y) for edge in (series.low, series.high))
        drawn = np.isfinite(x) & np.isfinite(low) & np.isfinite(high)
        x, low, high = x[drawn], low[drawn], high[drawn]
        self._ys += [low, high]
        if series.style in ("line", "dashed") and len(x) > 1:
            wash = QColor(tint)
            wash.setAlpha(50)
            self.chart.addItem(pg.FillBetweenItem(pg.PlotCurveItem(x, low), pg.PlotCurveItem(x, high), brush=wash))
        elif len(x):
            pen = self._pen(colour("ink") if series.style == "bars" else tint, 1.5)
            self.chart.addItem(pg.ErrorBarItem(x=x, y=(low + high) / 2, height=np.abs(high - low), pen=pen))

    def _draw_level(self, level: Level, index: int) -> None:
        is_flat = level.axis == "y"
        at = self._scaled([level.value], self._plot.y if is_flat else self._plot.x)
        if np.isfinite(at[0]):
            pen = self._pen(colour("ink"), 1.2, [5, 4])
            line = pg.InfiniteLine(float(at[0]), 0 if is_flat else 90, pen)
            backing = colour("paper")
            backing.setAlpha(215)
            # Labels take turns at the two ends of flat lines, and step down upright ones, so that neighbours miss.
            end = 1 - index % 2
            position = 0.01 + 0.98 * end if is_flat else 0.93 - 0.09 * (index % 6)
            anchors = [(end, 0), (end, 1)] if is_flat else None
            words = level.label.replace("{", "{{").replace("}", "}}")
            line.label = pg.InfLineLabel(
                line, words, position=position, anchors=anchors, color=colour("ink"), fill=backing
            )
            self.chart.addItem(line, ignoreBounds=True)
            (self._ys if is_flat else self._xs).append(at)

    def _fit(self) -> None:
        for parts, set_range, margin in (
            (self._xs, self.chart.setXRange, 0.02),
            (self._ys, self.chart.setYRange, 0.06),
        ):
            values = np.concatenate([np.empty(0), *parts])
            values = values[np.isfinite(values)]
            if values.size:
                set_range(values.min(), values.max(), padding=margin)

    def _show_cursor(self, at: QPointF) -> None:
        point = self.chart.getViewBox().mapSceneToView(at)
        across, up = self.chart.getAxis("bottom").reading(point.x()), self.chart.getAxis("left").reading(point.y())
        self._readout.setText(f"{across},  {up}" if across else "")


def _is_categorical(series: Series) -> bool:
    return len(series.x) > 0 and isinstance(series.x[0], str)
