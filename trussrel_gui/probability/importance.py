"""Importance sampling for margins that are cheap enough to explore widely first."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.cross_entropy import capped, sample_density
from trussrel_gui.probability.design_points import DesignPoint, find_design_points
from trussrel_gui.probability.estimate import Estimate, Goal, nothing_found
from trussrel_gui.probability.form import from_design_points
from trussrel_gui.probability.limit_state import Evaluator
from trussrel_gui.probability.mixture import Mixture, effective_count, fit_mixture
from trussrel_gui.probability.rays import lengths, spread_out

_METHOD = "importance_sampling"
_INFLATIONS = (1, 1.4, 2, 3, 4.5, 7, 11, 20)
_WALKERS, _WALK = 300, 20
_MOST_ROUNDS = 6
_BEYOND_SAMPLING = 100
_TOO_FAR = f"Beyond an index of {_BEYOND_SAMPLING} FORM is given: curvature no longer matters there."


@dataclass(frozen=True)
class Survey:
    """Where failure is known to lie."""

    design_points: list[DesignPoint]  # none if the origin itself fails
    failing: Floats
    plain_samples: int  # unweighted samples among which there was no failure, or 0
    design_point_evaluations: int


def survey(evaluate: Evaluator, goal: Goal, known: Floats | None = None) -> Survey:
    """Look for failure with every variable's scatter inflated, which no misleading slope can divert, and with FORM."""
    rng = goal.generator("survey")
    size = evaluate.dimension
    count = int(np.clip(min(400_000 // size, goal.max_evaluations // 40), 20, 2000))
    found: list[Floats] = []
    for inflation in _INFLATIONS:
        u = inflation * rng.standard_normal((count, size))
        found.append(u[evaluate(u) <= 0])
        if sum(map(len, found[:-1])) >= 50:
            break
    failing = np.vstack(found)
    failing = np.vstack([spread_out(failing, 100), failing[np.argsort(lengths(failing))[:150]]])
    if known is not None and len(known):
        failing = np.vstack([failing, known[:200]])
    before, points = evaluate.count, []
    if evaluate(np.zeros((1, size)))[0] > 0:
        points = find_design_points(evaluate, rng, 40, failing, starts=min(8 * size, 250))
    return Survey(points, failing, 0 if len(found[0]) else count, evaluate.count - before)


def importance_sampling(evaluate: Evaluator, goal: Goal, found: Survey, effective_hits: int = 400) -> Estimate:
    """Sample a mixture that covers every design point and is fitted to the failing region's shape."""
    if found.design_points and found.design_points[0].distance > _BEYOND_SAMPLING:
        far = replace(from_design_points(found.design_points, evaluate.count), notes=(_TOO_FAR,))
        return far.mirrored() if evaluate.flipped else far
    rng = goal.generator(_METHOD)
    batch = int(np.clip(min(10 * evaluate.dimension + 2000, (goal.max_evaluations - evaluate.count) // 8), 50, 6000))
    density = _first_density(evaluate, found, rng)
    if density is None:
        bound = nothing_found(_METHOD, found.plain_samples, evaluate.count, goal.seed)
        return bound.mirrored() if evaluate.flipped else bound
    first = density
    for round_number in range(_MOST_ROUNDS):
        evaluate.progress(0, f"Fitting the sampling density, round {round_number + 1}")
        u = density.draw(batch, rng)
        u = u[evaluate(u) <= 0]
        if not len(u):
            continue
        log_weights = density.log_weight(u)
        fitted = fit_mixture(u, capped(log_weights), rng)
        density = Mixture.blend([(0.25, fitted), (0.4, fitted.widened()), (0.35, first)])
        if effective_count(log_weights) > 0.08 * batch:
            break

    def log_chances(u: Floats) -> Floats:
        return np.where(evaluate(u) <= 0, 0.0, -np.inf)

    return sample_density(
        _METHOD,
        evaluate,
        density,
        goal,
        rng,
        log_chances,
        batch=batch,
        plain=found.plain_samples,
        effective_hits=effective_hits,
    )


def _first_density(evaluate: Evaluator, found: Survey, rng: np.random.Generator) -> Mixture | None:
    parts = []
    failing = found.failing
    if found.design_points:
        centres = np.array([point.u for point in found.design_points])
        log_chances = special.log_ndtr(-lengths(centres))
        # A square root, because FORM's probabilities can be far out.
        weights = np.exp((log_chances - log_chances.max()) / 2) + 1e-3 / len(centres)
        parts.append((0.4, Mixture.around(centres, weights)))
        if evaluate.dimension <= 10:
            parts.append((0.1, Mixture.around(centres, weights, std=2.0)))
        inside = centres[rng.choice(len(centres), 100, p=weights / weights.sum())] * 1.0001
        failing = np.vstack([failing, inside[evaluate(inside) <= 0]])
    if len(failing):
        walked = _walked(evaluate, failing[np.resize(rng.permutation(len(failing)), _WALKERS)], rng)
        fitted = fit_mixture(walked, np.zeros(len(walked)), rng).evened()
        parts += [(0.15, fitted), (0.3, fitted.widened())]
        if evaluate.dimension <= 10:
            parts.append((0.1, Mixture.around(spread_out(walked, 40))))
    return Mixture.blend(parts) if parts else None


def _walked(evaluate: Evaluator, u: Floats, rng: np.random.Generator) -> Floats:
    """Failing points after a random walk that stays in failure, and so drifts to where failure is likeliest."""
    strides, visited = np.full((len(u), 1), 0.4), []
    for step in range(_WALK):
        trial = np.sqrt(1 - strides**2) * u + strides * rng.standard_normal(u.shape)
        taken = (evaluate(trial) <= 0)[:, None]
        u, strides = np.where(taken, trial, u), np.minimum(strides * np.where(taken, 1.4, 0.75), 0.95)
        if step in (_WALK - 7, _WALK - 1):
            visited.append(u)
    return np.stack(visited, axis=1).reshape(-1, u.shape[1])
