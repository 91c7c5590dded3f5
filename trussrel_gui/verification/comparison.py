"""One of our values beside its reference, and the lines that sum many of them up."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from trussrel_gui.results.result import Value


@dataclass(frozen=True)
class Comparison:
    problem: str
    study: str
    quantity: str  # with its unit
    item: str  # the row of a table; empty for a headline value
    source: str
    reference: Value
    ours: Value
    tolerance: float = 0.0  # absolute

    @property
    def difference(self) -> float | None:
        """Ours less the reference; None unless both are finite numbers."""
        ours, reference = _number(self.ours), _number(self.reference)
        return None if ours is None or reference is None else ours - reference

    @property
    def agrees(self) -> bool:
        if self.difference is None:
            return isinstance(self.ours, bool) == isinstance(self.reference, bool) and self.ours == self.reference
        return abs(self.difference) <= self.tolerance

    @property
    def share_of_tolerance(self) -> float:
        if self.difference is None or not self.tolerance:
            return 0.0 if self.agrees else math.inf
        return abs(self.difference) / self.tolerance


def _number(value: Value) -> float | None:
    return (
        float(value)
        if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
        else None
    )


def worst(comparisons: Sequence[Comparison]) -> Comparison:
    return max(comparisons, key=lambda one: one.share_of_tolerance)


def by_quantity(comparisons: Iterable[Comparison]) -> list[list[Comparison]]:
    """Those that differ only in their item stay together."""
    groups: dict[tuple[str, str, str], list[Comparison]] = {}
    for one in comparisons:
        groups.setdefault((one.problem, one.study, one.quantity), []).append(one)
    return list(groups.values())
