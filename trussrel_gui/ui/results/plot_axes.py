"""Axes that print their numbers in full, and names only where they fit."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtGui import QFontMetrics

from trussrel_gui.results.result import Axis

_LONGEST_NAME = 28


class NumberAxis(pg.AxisItem):
    """On a log axis the plotted values are logarithms."""

    def __init__(self, side: str, axis: Axis) -> None:
        super().__init__(side)
        # A prefix such as "x0.001" in the title is easily missed.
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1)
        self.logMode = axis.log
        self._is_count = axis.quantity == "count"

    def reading(self, value: float) -> str:
        return f"{10 ** min(value, 300):.3g}" if self.logMode else f"{value:z.5g}"

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float | None) -> list[str]:
        if not self.logMode:
            shown = [round(value, 3 - math.floor(math.log10(spacing or 1))) for value in values]
            return ["" if self._is_count and value % 1 else f"{value:z.8g}" for value in shown]
        decades = abs(self.range[1] - self.range[0])
        kept = range(10) if decades < 1 else (1, 2, 5) if decades < 3 else (1,)
        numbers = [float(self.reading(value)) for value in values]
        return [f"{number:g}" if int(f"{number:e}"[0]) in kept else "" for number in numbers]


class CategoryAxis(pg.AxisItem):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__("bottom")
        self._names = names
        self._is_staggered = False
        self._short = [name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…" for name in names]
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False)
        self.setHeight(3 * QFontMetrics(self.font()).height() + 18)  # two lines of names, and the title

    def reading(self, value: float) -> str:
        return self._names[round(value)] if 0 <= round(value) < len(self._names) else ""

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[int]]]:
        """Every name if they fit on two staggered lines, or else every second, third and so on."""
        shown = range(max(math.ceil(low), 0), min(math.floor(high) + 1, len(self._names)))
        widest = max(map(QFontMetrics(self.font()).horizontalAdvance, self._short[shown.start : shown.stop]), default=0)
        need = (widest + 10) * (high - low) / max(pixels, 1)
        self._is_staggered = need > 1

        return [(1.0, list(shown[:: max(math.ceil(need / 2), 1)]))]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        names = [self._short[round(value)] for value in values]
        if self._is_staggered:
            return [f"\n{name}" if place % 2 else f"{name}\n" for place, name in enumerate(names)]
        return names
