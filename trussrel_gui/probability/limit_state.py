"""A limit state as every method sees it: a vectorised margin on independent standard normal variables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.progress import SILENT, Progress

Margin = Callable[[Floats], Floats]  # (samples, dimension) to (samples,)
_NUMBERS_AT_ONCE = 400_000
_HUGE = 1e150


@dataclass(frozen=True)
class LimitState:
    """Failure is a margin at or below zero. A margin that is not a number counts as failure."""

    margin: Margin
    dimension: int
    # Margins whose failure is failure too, such as the modes of a series system. They only guide the search.
    modes: Sequence[Margin] = ()


class Evaluator:
    """Evaluates a limit state in blocks of bounded size, counts the evaluations, and lets the work be cancelled."""

    def __init__(self, state: LimitState, progress: Progress = SILENT, block: int | None = None) -> None:
        self.state, self.dimension, self.progress = state, state.dimension, progress
        self.block = block or max(_NUMBERS_AT_ONCE // max(state.dimension, 8), 16)
        self.count = 0
        # When failure is the rule, the methods look for the rare event, survival, and call that failure.
        self.flipped = False

    def __call__(self, u: Floats, mode: Margin | None = None) -> Floats:
        margins = np.empty(len(u))
        for start in range(0, len(u), self.block):
            self.progress.check()
            with np.errstate(all="ignore"):
                margins[start : start + self.block] = (mode or self.state.margin)(u[start : start + self.block])
        self.count += len(u)
        margins = np.clip(np.where(np.isnan(margins), -_HUGE, margins), -_HUGE, _HUGE)
        return np.where(margins == 0, 1e-300, -margins) if self.flipped else margins

    def blocks(self, samples: int) -> Iterator[int]:
        """Sizes that add up to `samples`, so that they need never all be in memory."""
        return (min(self.block, samples - start) for start in range(0, samples, self.block))
