"""What every method hands back, and what every sampling method is asked for."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from scipy import special

from trussrel_gui.arrays import Floats

# "imprecise": the evaluations ran out first. "no_failure" and "all_failed": only a bound is known.
EstimateStatus = Literal["converged", "imprecise", "no_failure", "all_failed", "not_converged"]
Z95 = 1.959963984540054
METHOD_NAMES = {
    "auto": "Automatic, cross-checked",
    "form": "FORM (first order)",
    "sorm": "SORM (second order)",
    "monte_carlo": "Monte Carlo",
    "latin_hypercube": "Latin hypercube",
    "importance_sampling": "Importance sampling",
    "cross_entropy": "Cross-entropy importance sampling",
    "subset": "Subset simulation",
    "exact": "Exact, since nothing is random",
}


@dataclass(frozen=True)
class Goal:
    """Sampling stops at this standard error of the index, or when the evaluations are spent."""

    seed: int = 0
    standard_error: float = 0.025
    max_evaluations: int = 10_000_000

    def generator(self, stream: str) -> np.random.Generator:
        """Each method has a stream of its own, so that two which check each other share no samples."""
        return np.random.default_rng([self.seed, *stream.encode()])


@dataclass(frozen=True)
class Checkpoint:
    evaluations: int
    index: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Estimate:
    method: str  # a key of `METHOD_NAMES`
    status: EstimateStatus
    index: float  # NaN if no failure was found, minus infinity if nothing else was
    evaluations: int
    # The 95% interval of the index and its standard error. FORM and SORM cannot know their error: NaN.
    low: float = math.nan
    high: float = math.nan
    standard_error: float = math.nan
    seed: int | None = None
    history: tuple[Checkpoint, ...] = ()
    # For each dimension of u: its share of the uncertainty, and its value at the design point or mean at failure.
    shares: Floats = field(default_factory=lambda: np.zeros(0))
    centre: Floats = field(default_factory=lambda: np.zeros(0))
    # Some hundreds of failing points in u, in proportion to their likelihood; of survivals, if `flipped`.
    points: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    flipped: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    checks: tuple["Estimate", ...] = ()  # other methods' answers to the same question

    @property
    def converged(self) -> bool:
        """A bound counts: it is a true statement, though not an index."""
        return self.status not in ("imprecise", "not_converged")

    @property
    def probability(self) -> float:
        return probability_of(self.index)

    def mirrored(self) -> "Estimate":
        """The estimate of the opposite event."""
        opposite: dict[str, EstimateStatus] = {"no_failure": "all_failed", "all_failed": "no_failure"}
        status = opposite.get(self.status, self.status)
        return replace(
            self,
            status=status,
            index={"all_failed": -math.inf, "no_failure": math.nan}.get(status, -self.index),
            low=-self.high,
            high=-self.low,
            history=tuple(Checkpoint(one.evaluations, -one.index, -one.high, -one.low) for one in self.history),
            flipped=not self.flipped,
        )


def probability_of(index: float) -> float:
    return float(special.ndtr(-index))


def index_of(log_probability: float) -> float:
    return -float(special.ndtri_exp(min(log_probability, 0.0)))


def from_log_probability(
    method: str, log_probability: float, log_error: float, evaluations: int, seed: int, quantile: float = Z95
) -> Estimate:
    """An estimate whose logarithm has the standard error `log_error`, which is its coefficient of variation."""
    index = index_of(log_probability)
    # Probability over density at the index, by erfcx so that neither underflows.
    error = log_error * math.sqrt(math.pi / 2) * float(special.erfcx(index / math.sqrt(2))) if log_error else 0.0
    low, high = (index - quantile * error, index + quantile * error) if index > -math.inf else (index, math.inf)
    return Estimate(method, "converged", index, evaluations, low, high, error, seed)


def nothing_found(method: str, plain_samples: int, evaluations: int, seed: int) -> Estimate:
    """The one-sided 95% bound that follows from `plain_samples` unweighted samples without a failure."""
    if not plain_samples:
        return Estimate(method, "not_converged", math.nan, evaluations, -math.inf, math.inf, seed=seed)
    low = index_of(math.log(-math.expm1(math.log(0.05) / plain_samples)))
    return Estimate(method, "no_failure", math.nan, evaluations, low, math.inf, seed=seed)


def without_scatter(margin: float) -> Estimate:
    index = math.inf if margin > 0 else -math.inf
    return Estimate("exact", "converged", index, 1, index, index, 0.0)
