"""Subset simulation (Au and Beck), with the adaptive conditional sampling of Papaioannou and others.

The interval comes from the scatter of independent runs. It therefore counts every level, the correlation within the
chains and that between levels, which the usual formula for one run leaves out.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.estimate import Estimate, Goal, from_log_probability, nothing_found
from trussrel_gui.probability.limit_state import Evaluator
from trussrel_gui.probability.tally import Monitor, Tally

LEAST_RUNS = 20
_CHAIN = 10  # states in a chain, so one sample in ten seeds the next level
_MOST_LEVELS = 320  # an index of about 38
_MOST_FLAT_LEVELS = 12
_BEST_ACCEPTANCE = 0.44


@dataclass(frozen=True)
class _Run:
    log_probability: float
    failing: Floats
    levels: int


def subset(evaluate: Evaluator, goal: Goal, least_runs: int = LEAST_RUNS, stream: str = "subset") -> Estimate:
    rng = goal.generator(stream)
    tally, monitor = Tally(evaluate.dimension, rng), Monitor(evaluate, goal)
    chains = int(np.clip(monitor.evaluations_left // (2 * _CHAIN), 2, 100))
    logs: list[float] = []
    plain = 0
    while True:
        run = _run(evaluate, chains, goal.max_evaluations, rng)
        if not logs and chains == 100 and least_runs >= LEAST_RUNS and len(run.failing) and run.levels >= 10:
            # Over many levels small runs scatter so lopsidedly that their mean cannot be trusted.
            affordable = monitor.evaluations_left // (least_runs * run.levels * _CHAIN)
            if (larger := min(20 * run.levels, 500, affordable)) > chains:
                chains = larger
                continue
        # A run that the budget cut short says nothing.
        if len(run.failing) or monitor.evaluations_left or not logs:
            logs.append(run.log_probability)
            plain += chains * _CHAIN * (run.levels > 0)
            share = run.log_probability - math.log(len(run.failing) or 1)
            tally.add(1, run.failing, np.full(len(run.failing), share))
        if tally.hits:
            estimate = _combined(np.array(logs), evaluate.count, goal.seed)
        else:
            estimate = nothing_found("subset", plain, evaluate.count, goal.seed)
        evidence = len(logs) / least_runs
        if monitor.is_done(estimate, evidence) or (not tally.hits and len(logs) >= (1 if run.levels > 100 else 10)):
            return monitor.finished(tally.described(estimate), evidence)


def _combined(logs: Floats, evaluations: int, seed: int) -> Estimate:
    runs = len(logs)
    log_mean = float(special.logsumexp(logs)) - math.log(runs)
    if runs < 2:
        lone = from_log_probability("subset", log_mean, 0, evaluations, seed)
        return replace(lone, low=-math.inf, high=math.inf, standard_error=math.inf)
    scatter = float(np.exp(logs - log_mean).std(ddof=1))
    if np.isfinite(logs).all():
        # A few runs miss the rare large values of a lopsided scatter, of which the logarithms give warning.
        scatter = max(scatter, min(float(logs.std(ddof=1)), 2 * scatter))
    quantile = float(special.stdtrit(runs - 1, 0.975))
    return from_log_probability("subset", log_mean, scatter / math.sqrt(runs), evaluations, seed, quantile)


def _run(evaluate: Evaluator, chains: int, budget: int, rng: np.random.Generator) -> _Run:
    u = rng.standard_normal((chains * _CHAIN, evaluate.dimension))
    margins = evaluate(u)
    log_probability, stride, flat, previous = 0.0, 0.6, 0, math.inf
    for level in range(_MOST_LEVELS):
        failed = margins <= 0
        if failed.sum() >= chains:
            break
        # On a flat stretch the margin shows no way, so ties go to the point farther from the origin.
        radii = (u * u).sum(axis=1)
        edge = np.lexsort((-radii, margins))[chains]
        limit = (float(margins[edge]), float(radii[edge]))
        inside = np.flatnonzero(_within(limit, margins, radii))
        flat, previous = flat + 1 if limit[0] == previous else 0, limit[0]
        if not len(inside) or flat > _MOST_FLAT_LEVELS or evaluate.count >= budget or level == _MOST_LEVELS - 1:
            break
        log_probability += math.log(len(inside) / len(u))
        seeds = np.resize(rng.permutation(inside), chains)
        u, margins, stride = _grown(evaluate, u[seeds], margins[seeds], limit, stride, rng)
    log_probability += math.log(failed.mean()) if failed.any() else -math.inf
    return _Run(log_probability, u[failed], level)


def _within(limit: tuple[float, float], margins: Floats, radii: Floats) -> np.ndarray:
    return (margins < limit[0]) | ((margins == limit[0]) & (radii > limit[1]))


def _grown(
    evaluate: Evaluator, u: Floats, margins: Floats, limit: tuple[float, float], stride: float, rng: np.random.Generator
) -> tuple[Floats, Floats, float]:
    """A chain from each seed that stays within the limit. The stride adapts so that about 44% of moves are taken."""
    # One stride for all variables: strides that follow the seeds' own spread bias the result measurably.
    states, values = [u], [margins]
    for step in range(1, _CHAIN):
        trial = math.sqrt(1 - stride**2) * u + stride * rng.standard_normal(u.shape)
        at_trial = evaluate(trial)
        taken = _within(limit, at_trial, (trial * trial).sum(axis=1))
        u, margins = np.where(taken[:, None], trial, u), np.where(taken, at_trial, margins)
        stride = min(stride * math.exp((taken.mean() - _BEST_ACCEPTANCE) / math.sqrt(step)), 1)
        states.append(u)
        values.append(margins)
    return np.concatenate(states), np.concatenate(values), stride
