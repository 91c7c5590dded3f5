"""The moment-curvature law of a section of steel and concrete layers, with plane sections staying plane.

Steel is elastic and then flat. Concrete follows the parabola and rectangle of EN 1992-1-1 3.1.7 up to its cylinder
strength, and takes no tension.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from trussrel_gui.model.girder.moment_curvature import Bending, CurvePoint

STEEL_MODULUS = 200e6
_PEAK_STRAIN = 0.002
_BREAKING_STRAIN = 0.05
_FIBRES = 200
_POINTS = 4
_LATEST_YIELD = 0.75  # of the last curvature, for a section that fails before it yields


@dataclass(frozen=True)
class Layer:
    """Its area is spread evenly between two heights."""

    bottom: float
    top: float
    area: float
    strength: float
    is_concrete: bool = False
    shortening: float = _BREAKING_STRAIN  # at which it crushes or buckles


def bending_of(layers: Sequence[Layer]) -> Bending:
    upside_down = [replace(one, bottom=-one.top, top=-one.bottom) for one in layers]
    depth = max(one.top for one in layers) - min(one.bottom for one in layers)
    return Bending(sagging=_Fibres(layers).points(), hogging=_Fibres(upside_down).points(), depth=round(depth, 9))


class _Fibres:
    """In sagging, with shortening positive."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self.layers = layers
        shares = (np.arange(_FIBRES) + 0.5) / _FIBRES
        self.heights = np.array([one.bottom + shares * (one.top - one.bottom) for one in layers])
        self.forces = np.array([[one.area * one.strength / _FIBRES] for one in layers])
        self.is_concrete = np.array([[one.is_concrete] for one in layers])
        self.yields = np.array([[_PEAK_STRAIN if one.is_concrete else one.strength / STEEL_MODULUS] for one in layers])

    def points(self) -> tuple[CurvePoint, ...]:
        """First yield, failure, and between them curvatures in a steady ratio, as the curve turns most at first."""
        last = self._curvature_where(failing=True)
        first = min(self._curvature_where(failing=False), _LATEST_YIELD * last)
        curvatures = np.geomspace(first, last, _POINTS if last > 2 * first else 2)
        moments = np.maximum.accumulate([self._moment(one) for one in curvatures])
        pairs = zip(curvatures, moments, strict=True)
        return tuple(CurvePoint(curvature=float(f"{x:.6g}"), moment=float(f"{y:.6g}")) for x, y in pairs)

    def _carried(self, curvature: float, axis: float) -> np.ndarray:
        used = np.clip(curvature * (self.heights - axis) / self.yields, -1, 1)
        return self.forces * np.where(self.is_concrete, np.maximum(used, 0) * (2 - used), used)

    def _axis(self, curvature: float) -> float:
        return brentq(lambda axis: self._carried(curvature, axis).sum(), self.heights.min(), self.heights.max())

    def _moment(self, curvature: float) -> float:
        return float((self._carried(curvature, self._axis(curvature)) * self.heights).sum())

    def _curvature_where(self, failing: bool) -> float:
        def excess(log_curvature: float) -> float:
            curvature, worst = np.exp(log_curvature), 0.0
            axis = self._axis(curvature)
            for one, first in zip(self.layers, self.yields[:, 0], strict=True):
                shortening, stretch = (one.shortening, _BREAKING_STRAIN) if failing else (first, first)
                worst = max(worst, (one.top - axis) / shortening, (not one.is_concrete) * (axis - one.bottom) / stretch)
            return curvature * worst - 1

        return float(np.exp(brentq(excess, -20, 4, xtol=1e-9)))
