"""Running sums of weighted samples, in memory that does not grow with their number."""

import math
from dataclasses import replace

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.estimate import Checkpoint, Estimate, Goal
from trussrel_gui.probability.limit_state import Evaluator

_MOST_CHECKPOINTS = 200
_POINTS_REPORTED = 400


class Tally:
    """Weights come as logarithms, and are summed relative to the largest, so that none underflows."""

    def __init__(self, dimension: int, rng: np.random.Generator, kept: int = 1000) -> None:
        self.samples = self.hits = 0
        self._scale, self._sum, self._squares = -math.inf, 0.0, 0.0
        self._moments = np.zeros((2, dimension))
        self._rng, self._kept = rng, kept
        self._points, self._log_weights, self._priorities = np.zeros((0, dimension)), np.zeros(0), np.zeros(0)
        self._threshold = -math.inf

    def add(self, samples: int, hits: Floats, log_weights: Floats | None = None) -> None:
        """Of `samples` drawn, the points `hits` have a weight above zero."""
        self.samples += samples
        if not len(hits):
            return
        log_weights = np.zeros(len(hits)) if log_weights is None else log_weights
        scale = max(self._scale, float(log_weights.max()))
        fade, weights = math.exp(self._scale - scale), np.exp(log_weights - scale)
        self.hits += len(hits)
        self._scale = scale
        self._sum = fade * self._sum + float(weights.sum())
        self._squares = fade**2 * self._squares + float((weights**2).sum())
        weighted = weights[:, None] * hits
        self._moments = fade * self._moments + [weighted.sum(axis=0), (weighted * hits).sum(axis=0)]
        self._keep(hits, log_weights)

    @property
    def log_mean(self) -> float:
        return self._scale + math.log(self._sum / self.samples) if self.hits else -math.inf

    @property
    def effective_hits(self) -> float:
        """How many equally weighted failures would be as informative."""
        return self._sum**2 / self._squares if self.hits else 0.0

    @property
    def relative_error(self) -> float:
        return math.sqrt(max(1 / self.effective_hits - 1 / self.samples, 0)) if self.hits else math.inf

    def weighted_points(self) -> tuple[Floats, Floats]:
        """A bounded set of points with logarithmic weights that stands for all of them (priority sampling)."""
        return self._points, np.maximum(self._log_weights, self._threshold)

    def described(self, estimate: Estimate) -> Estimate:
        """The estimate with what the failing samples say of each variable."""
        if not self.hits:
            return estimate
        mean, square = self._moments / self._sum
        # Both are proportional to FORM's squared sensitivity for a plane. The second also sees a variable that
        # brings failure at either end of its range; it is the noisier, so it counts only beyond its own error.
        spread = np.abs(square - 1) - 3 * math.sqrt(2 / self.effective_hits)
        influence = np.maximum(mean**2, spread)
        points, log_weights = self.weighted_points()
        chances = np.exp(log_weights - log_weights.max())
        drawn = self._rng.choice(len(points), _POINTS_REPORTED, p=chances / chances.sum())
        return replace(estimate, shares=influence / (influence.sum() or 1), centre=mean, points=points[drawn])

    def _keep(self, hits: Floats, log_weights: Floats) -> None:
        priorities = log_weights + self._rng.standard_exponential(len(hits))
        new = priorities > self._threshold
        points = np.concatenate([self._points, hits[new]])
        log_weights = np.concatenate([self._log_weights, log_weights[new]])
        priorities = np.concatenate([self._priorities, priorities[new]])
        best = np.arange(len(points))
        if len(points) > self._kept:
            order = np.argsort(-priorities)
            self._threshold, best = float(priorities[order[self._kept]]), np.sort(order[: self._kept])
        self._points, self._log_weights, self._priorities = points[best], log_weights[best], priorities[best]


class Monitor:
    """Shows the running estimate, keeps its history, and says when to stop."""

    def __init__(self, evaluate: Evaluator, goal: Goal) -> None:
        self._evaluate, self._goal = evaluate, goal
        self._history: list[Checkpoint] = []
        self._fraction = 0.0

    @property
    def evaluations_left(self) -> int:
        return max(self._goal.max_evaluations - self._evaluate.count, 0)

    def is_done(self, estimate: Estimate, evidence: float = 1.0) -> bool:
        """`evidence` is the share gathered of what is needed before the standard error itself can be believed."""
        shown = estimate.mirrored() if self._evaluate.flipped else estimate
        message = f"No {'survival' if shown.status == 'all_failed' else 'failure'} yet"
        precision = 0.0
        if math.isfinite(estimate.index):
            if len(self._history) >= _MOST_CHECKPOINTS:
                del self._history[1::2]
            self._history.append(Checkpoint(estimate.evaluations, estimate.index, estimate.low, estimate.high))
            precision = min(self._goal.standard_error / max(estimate.standard_error, 1e-12), 1) ** 2
            message = f"Index {shown.index:.2f} ± {(shown.high - shown.low) / 2:.2f}"
        spent = self._evaluate.count / self._goal.max_evaluations
        self._fraction = max(self._fraction, min(precision, evidence), spent)
        self._evaluate.progress(self._fraction, f"{message} after {self._evaluate.count:,} evaluations")
        return min(precision, evidence) >= 1 or not self.evaluations_left

    def finished(self, estimate: Estimate, evidence: float = 1.0) -> Estimate:
        """The final estimate, of failure itself even if the search was for survival."""
        if estimate.status == "converged" and not (
            estimate.standard_error <= self._goal.standard_error and evidence >= 1
        ):
            estimate = replace(estimate, status="imprecise")
        estimate = replace(estimate, history=tuple(self._history))
        return estimate.mirrored() if self._evaluate.flipped else estimate
