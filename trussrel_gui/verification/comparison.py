"""One of our values beside its reference."""

import math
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
