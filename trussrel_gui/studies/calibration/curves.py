"""The progressive index against the load factor for one bridge and damage, and the factors read off it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trussrel_gui.studies.calibration.designs import Design
from trussrel_gui.studies.calibration.points import Point

STRONGER, WEAKER = "add stronger designs", "add weaker designs"


@dataclass(frozen=True)
class Reading:
    """The least load factor for a target. Nothing is extrapolated: beyond the designs a value is None."""

    factor: float | None
    low: float | None
    high: float | None
    advice: str = ""


def rounded_up(factor: float) -> float:
    """To two decimals, as a least factor is quoted."""
    return math.ceil(100 * factor) / 100


def least_factor(factors: Sequence[float], indices: Sequence[float], target: float) -> float | None:
    """Where straight lines between the points last rise through the target. `factors` must not fall."""
    short = [at for at, index in enumerate(indices) if index < target]
    if not short or short[-1] == len(indices) - 1:
        return None
    at = short[-1]
    if not (math.isfinite(indices[at]) and math.isfinite(indices[at + 1])):
        return factors[at + 1]
    return float(np.interp(target, indices[at : at + 2], factors[at : at + 2]))


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    bridge: str
    remove: tuple[str, ...]
    designs: Sequence[Design]
    points: Sequence[Point]

    @cached_property
    def usable(self) -> list[Point]:
        """By rising load factor."""
        return sorted((one for one in self.points if one.is_usable), key=lambda one: (one.capacity.factor, one.low))

    @property
    def factors(self) -> list[float]:
        return [one.capacity.factor or 0.0 for one in self.usable]

    @property
    def indices(self) -> list[float]:
        """Where no sample failed, the bound stands in for the index."""
        return [one.low if math.isnan(one.beta) else one.beta for one in self.usable]

    def reading(self, target: float) -> Reading:
        if (factor := least_factor(self.factors, self.indices, target)) is None:
            return Reading(None, None, None, self._advice(target))
        low = least_factor(self.factors, [one.high for one in self.usable], target)
        return Reading(factor, low, least_factor(self.factors, [one.low for one in self.usable], target))

    def index_at(self, factor: float) -> float | None:
        if not self.usable or not self.factors[0] <= factor <= self.factors[-1]:
            return None
        index = float(np.interp(factor, self.factors, self.indices))
        return index if math.isfinite(index) else None

    def gap_at(self, target: float) -> float:
        """Between the indices of the two designs that a reading lies between."""
        at = max(at for at, index in enumerate(self.indices) if index < target)
        return self.indices[at + 1] - self.indices[at]

    @property
    def falls(self) -> bool:
        """Whether a higher load factor goes with a lower index, beyond what sampling explains."""
        best = np.maximum.accumulate([one.low for one in self.usable] or [0.0])
        return any(one.high < before for one, before in zip(self.usable[1:], best, strict=False))

    def _advice(self, target: float) -> str:
        if not self.usable:
            return "no point converged"
        if all(one.evaluations == 0 for one in self.usable):
            return "the damage leaves a mechanism, which no strength mends"
        return STRONGER if self.indices[-1] < target else WEAKER
