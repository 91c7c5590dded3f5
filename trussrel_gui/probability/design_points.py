"""The failing points that lie nearest to the origin of standard normal space, searched for from several starts."""

from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.limit_state import Evaluator, Margin
from trussrel_gui.probability.rays import first_failures, lengths, nearest_by_rays, onto_surface, spread_out, unit

MAX_ITERATIONS = 100
_STEPS = 0.5 ** np.arange(24)
_OFF_SURFACE, _OFF_NORMAL = 1e-7, 2e-4  # distances in standard normal space, per unit of index
_WORK = 6e7  # evaluations times dimensions, after which no further start is tried
_MOST_RAY_DIMENSIONS = 40
_PATIENCE = 12  # starts in a row that find nothing new and near


@dataclass(frozen=True, eq=False)
class DesignPoint:
    u: Floats
    converged: bool
    path: tuple[float, ...] = ()  # the distance after each iteration
    smooth: bool = True  # false at a corner or a jump, where the surface has no one tangent plane

    @property
    def distance(self) -> float:
        return float(lengths(self.u))


def find_design_points(
    evaluate: Evaluator,
    rng: np.random.Generator,
    iterations: int = MAX_ITERATIONS,
    hints: Floats | None = None,
    starts: int = _PATIENCE,
) -> list[DesignPoint]:
    """Distinct local design points, nearest first. The origin must be safe; `hints` are points known to fail.

    A point that has not converged is listed only if it certainly fails and is nearer than any that has.
    """
    size = evaluate.dimension
    origin, spent = np.zeros(size), evaluate.count + _WORK / size
    found: list[DesignPoint] = []
    stalled: list[DesignPoint] = []

    def search(start: Floats) -> None:
        if not any(lengths(start - known.u) < 0.01 for known in found):
            point = descend(evaluate, start, iterations)
            if not point.converged:
                stalled.append(point)
            elif not any(lengths(point.u - known.u) < 0.05 * (1 + known.distance) for known in found):
                found.append(point)

    search(origin)
    crossings = first_failures(evaluate, 40 if found else 2000 if size <= 20 else 200, rng)
    known_failures = crossings if hints is None else np.vstack([crossings, hints])
    surface = onto_surface(evaluate, spread_out(known_failures, starts), 16)
    for mode in () if evaluate.flipped else evaluate.state.modes:
        if evaluate.count < spent:
            search(descend(evaluate, origin, min(iterations, 30), mode).u)
    fruitless = 0
    for start in [*(2 * unit(rng.standard_normal((3, size)))), *surface]:
        if evaluate.count > spent or fruitless > _PATIENCE + len(found) / 2:
            break
        before = len(found)
        search(start)
        is_news = len(found) > before and found[-1].distance < min(point.distance for point in found) + 1
        fruitless = 0 if is_news else fruitless + 1
    if found:
        # A symmetric problem leads to a saddle, which a nudge leaves.
        nearest = min(found, key=lambda point: point.distance)
        search(nearest.u + 0.2 * (1 + nearest.distance) * unit(rng.standard_normal(size)))
    found.sort(key=lambda point: point.distance)
    return _with_corner(evaluate, found, surface, stalled, iterations, rng)


def _with_corner(
    evaluate: Evaluator,
    found: list[DesignPoint],
    surface: Floats,
    stalled: list[DesignPoint],
    iterations: int,
    rng: np.random.Generator,
) -> list[DesignPoint]:
    """Add the nearest point if gradients have missed it: the ends of stalled searches show where it may be."""
    beyond = np.array([point.u * stretch for point in stalled for stretch in (1.001, 1.1, 1.5)])
    beyond = beyond.reshape(-1, evaluate.dimension)
    candidates = np.vstack([surface, onto_surface(evaluate, beyond[evaluate(beyond) <= 0])])
    if not len(candidates):
        return found
    start = candidates[lengths(candidates).argmin()]
    if found and lengths(start) > 1.1 * found[0].distance:
        return found
    if found and not stalled and lengths(start) > found[0].distance - 1e-3:
        return found
    u, settled = start, False
    if evaluate.dimension <= _MOST_RAY_DIMENSIONS:
        u, settled = nearest_by_rays(evaluate, start, iterations, rng)
    if found and lengths(u) > found[0].distance - 1e-3:
        return found
    polished = descend(evaluate, u, iterations // 3)
    if polished.converged and polished.distance < lengths(u) + 1e-3:
        return [polished, *found]
    return [DesignPoint(u, settled, smooth=False), *found]


def gradient(evaluate: Evaluator, u: Floats, margin: float, mode: Margin | None = None) -> Floats:
    """By forward differences: central ones see no slope at the kink of an absolute value."""
    step, slopes = 1e-6 * max(1, float(lengths(u)) / 10), np.empty(len(u))
    for first in range(0, len(u), evaluate.block):
        shifts = np.eye(min(evaluate.block, len(u) - first), len(u), first)
        slopes[first : first + evaluate.block] = (evaluate(u + step * shifts, mode) - margin) / step
    return np.clip(slopes, -1e150, 1e150)


def descend(evaluate: Evaluator, start: Floats, iterations: int, mode: Margin | None = None) -> DesignPoint:
    """The Hasofer-Lind and Rackwitz-Fiessler step, with the line search of Zhang and Der Kiureghian.

    Convergence is judged by distances in standard normal space, never by the size of the margin.
    """
    u, margin = start, float(evaluate(start[None], mode)[0])
    path: list[float] = []
    for _ in range(iterations):
        slopes = gradient(evaluate, u, margin, mode)
        steepness = float(lengths(slopes))
        if steepness == 0 or abs(margin) > 1e12 * steepness:
            break
        inward, away, distance = -slopes / steepness, margin / steepness, float(lengths(u))
        along = float(inward @ u)
        path.append(abs(along + away))
        if abs(away) < _OFF_SURFACE * (1 + distance) and lengths(u - along * inward) < _OFF_NORMAL * (1 + distance):
            # Seen from the origin, the far side of a failing region is no design point.
            return DesignPoint(u, along > -1e-6, tuple(path))
        target = (along + away) * inward
        penalty = 2 * max(distance, abs(along + away))
        merit = distance**2 / 2 + penalty * abs(away)
        for steps in (_STEPS[:1], _STEPS[1:6], _STEPS[6:]):
            trials = u + steps[:, None] * (target - u)
            margins = evaluate(trials, mode)
            merits = lengths(trials) ** 2 / 2 + penalty * np.minimum(np.abs(margins) / max(steepness, 1e-150), 1e200)
            gain = merit - merits.min()
            if gain > (0.1 * float(lengths(target - u)) ** 2 if len(steps) == 1 else 0):
                u, margin = trials[merits.argmin()], float(margins[merits.argmin()])
                break
        else:
            break
    return DesignPoint(u, False, tuple(path))
