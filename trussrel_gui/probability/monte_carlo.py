"""Plain Monte Carlo and Latin hypercube sampling."""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.estimate import Estimate, Goal, from_log_probability, nothing_found
from trussrel_gui.probability.limit_state import Evaluator
from trussrel_gui.probability.tally import Monitor, Tally

_FIRST_BATCH = 10_000
_LEAST_DESIGNS = 30


def monte_carlo(evaluate: Evaluator, goal: Goal) -> Estimate:
    rng = goal.generator("monte_carlo")
    tally, monitor = Tally(evaluate.dimension, rng), Monitor(evaluate, goal)
    while True:
        for count in evaluate.blocks(max(min(max(_FIRST_BATCH, tally.samples // 10), monitor.evaluations_left), 1)):
            u = rng.standard_normal((count, evaluate.dimension))
            tally.add(count, _rare(evaluate, u, is_first=not tally.samples))
        estimate = _from_counts("monte_carlo", tally.hits, tally.samples, evaluate.count, goal.seed)
        if monitor.is_done(estimate):
            return monitor.finished(tally.described(estimate))


def latin_hypercube(evaluate: Evaluator, goal: Goal) -> Estimate:
    """Many independent designs. One design gives no measure of its own error; their scatter does."""
    rng = goal.generator("latin_hypercube")
    tally, monitor = Tally(evaluate.dimension, rng), Monitor(evaluate, goal)
    size = max(min(1000, monitor.evaluations_left // _LEAST_DESIGNS), 1)
    strata = np.tile(np.arange(size, dtype=float), (evaluate.dimension, 1))
    designs = squares = 0
    while True:
        for _ in range(max(min(max(_LEAST_DESIGNS, designs // 10), monitor.evaluations_left // size), 1)):
            fractions = (rng.permuted(strata, axis=1) + rng.random(strata.shape)) / size
            u = special.ndtri(np.clip(fractions, 1e-300, 1 - 1e-16)).T
            failing = _rare(evaluate, u, is_first=not tally.samples)
            tally.add(size, failing)
            designs, squares = designs + 1, squares + len(failing) ** 2
        estimate = _from_counts("latin_hypercube", tally.hits, tally.samples, evaluate.count, goal.seed)
        if designs >= _LEAST_DESIGNS and min(tally.hits, tally.samples - tally.hits) >= _LEAST_DESIGNS:
            # The floor stands for the one stratum that the surface cuts, if all designs happen to agree.
            variance = max((squares - tally.hits**2 / designs) / (designs - 1), 1 / designs)
            error, quantile = math.sqrt(variance * designs) / tally.hits, float(special.stdtrit(designs - 1, 0.975))
            estimate = from_log_probability(estimate.method, tally.log_mean, error, evaluate.count, goal.seed, quantile)
        if monitor.is_done(estimate) or monitor.evaluations_left < size:
            return monitor.finished(tally.described(estimate))


def _rare(evaluate: Evaluator, u: Floats, is_first: bool) -> Floats:
    """The failing points; or, if most of the first ones fail, the survivors, which then show what matters."""
    failed = evaluate(u) <= 0
    if is_first and failed.mean() > 0.5:
        evaluate.flipped, failed = not evaluate.flipped, ~failed
    return u[failed]


def _from_counts(method: str, failures: int, samples: int, evaluations: int, seed: int) -> Estimate:
    """With Jeffreys's interval for a proportion, which holds its 95% even for a handful of failures."""
    if failures in (0, samples):
        bound = nothing_found(method, samples, evaluations, seed)
        return replace(bound.mirrored(), flipped=False) if failures else bound
    estimate = from_log_probability(
        method, math.log(failures / samples), math.sqrt(1 / failures - 1 / samples), evaluations, seed
    )
    low, high = -special.ndtri(special.betaincinv(failures + 0.5, samples - failures + 0.5, [0.975, 0.025]))
    return replace(estimate, low=float(low), high=float(high))
