"""Moments in a prismatic beam that is continuous over rigid supports, by the three-moment equation.

Sagging is positive. Each method gives the moment at every station.
"""

from collections.abc import Sequence

import numpy as np

from trussrel_gui.arrays import Floats


class ContinuousBeam:
    def __init__(self, spans: Sequence[float], also_at: Sequence[float] = (), steps: int = 40) -> None:
        """Stations divide each span into `steps`, with more at `also_at`."""
        self.spans = np.array(spans, dtype=float)
        self.supports = np.append(0.0, np.cumsum(self.spans))
        even = np.linspace(self.supports[:-1], self.supports[1:], steps + 1)
        self.stations: Floats = np.unique(np.append(even, also_at).round(6))
        self._span = np.clip(np.searchsorted(self.supports, self.stations) - 1, 0, len(spans) - 1)
        self._along = np.clip((self.stations - self.supports[self._span]) / self.spans[self._span], 0, 1)

    def uniform_load(self, load: float) -> Floats:
        midspan = load * self.spans**2 / 8
        simple = midspan[self._span] * 4 * self._along * (1 - self._along)
        return simple + self.restraint(np.zeros(len(self.supports)), midspan)

    def restraint(self, at_supports: Floats, at_midspans: Floats) -> Floats:
        """What the supports add to a free moment (or EI times a free curvature) that is parabolic in each span."""
        left = self.spans * (at_supports[:-1] + 2 * at_midspans) / 6
        right = self.spans * (at_supports[1:] + 2 * at_midspans) / 6
        return self._closing(left, right)

    def influence_lines(self) -> Floats:
        """A row for each station's moment, and in it the effect of a unit weight at each station."""
        lengths, near, far = self.spans[self._span], 1 - self._along, self._along
        in_span = np.arange(len(self.spans))[:, None] == self._span
        left, right = (in_span * lengths**2 * share * (1 - share**2) / 6 for share in (near, far))
        simple = in_span[self._span] * lengths * np.minimum(np.outer(far, near), np.outer(near, far))
        return simple + self._closing(left, right)

    def _closing(self, left: Floats, right: Floats) -> Floats:
        """The moments that close the kinks between simple spans whose ends rotate by `left` and `right` over EI."""
        inner = len(self.spans) - 1
        if not inner:
            return np.zeros((len(self.stations), *left.shape[1:]))
        between = np.diag(self.spans[1:-1] / 6, 1)
        flexibility = np.diag((self.spans[:-1] + self.spans[1:]) / 3) + between + between.T
        hats = np.array([np.interp(self.stations, self.supports, unit) for unit in np.eye(inner + 2)[1:-1]])
        return hats.T @ np.linalg.solve(flexibility, -(right[:-1] + left[1:]))
