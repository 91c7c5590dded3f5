"""Hasofer-Lind indices of thousands of small limit states at once.

Variables are independent, and each is mapped exactly to a standard normal one, which is what Rackwitz and Fiessler's
equivalent normals do at every step. The first step is theirs. Later ones add a quasi-Newton estimate of curvature and a
line search, so that the iteration neither creeps nor cycles. Because it can still end on a saddle, or on the further of
two design points, each answer is challenged by a start on every axis.

Arrays have the problems along their last axis.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Bools, Floats, Ints
from trussrel_gui.probability.distributions import Family
from trussrel_gui.progress import SILENT, Progress

MOST_ITERATIONS = 300
FURTHEST = 1000.0  # a limit state that cannot be reached with every variable this far out has an infinite index
ROUGH_UP_TO = 12.0
_AT_ONCE = 4096
_HALVINGS = 10
_FAIR_TRY = 30
_NO_RISK = 8.0  # beyond this index, any point of the limit state will do where the nearest is not found
_TRUSTING = 20  # iterations

# (values of the variables, which problems they belong to) -> (margin, its derivatives)
Margin = Callable[[Floats, Ints], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Marginals:
    families: Sequence[Family]
    parameters: Floats  # (variables, 2, problems)

    def at(self, u: Floats, problems: Ints) -> tuple[Floats, Floats]:
        """The values and dx/du."""
        x, slope = np.empty_like(u), np.empty_like(u)
        for row, family in enumerate(self.families):
            first, second = self.parameters[row].take(problems, axis=1)
            x[row], slope[row] = family.value_and_slope(u[row], first, second)
        return x, slope


@dataclass(frozen=True)
class DesignPoints:
    beta: Floats  # negative where the medians fail; infinite where the limit state cannot be reached
    u: Floats
    alpha: Floats  # u = beta alpha: positive for a load, negative for a strength
    converged: Bools


def nearest_design_points(
    margin: Margin,
    marginals: Marginals,
    harmful_side: Floats,
    most_iterations: int = MOST_ITERATIONS,
    progress: Progress = SILENT,
) -> DesignPoints:
    """`harmful_side` has, for each variable of each problem, 1 if the margin falls as it rises and -1 if as it falls.

    It is 0 for a variable that plays no part, and NaN for one that can do harm either way.
    """
    variables, _, count = marginals.parameters.shape
    shape = (variables, count)
    found = DesignPoints(np.empty(count), np.zeros(shape), np.zeros(shape), np.ones(count, dtype=bool))
    harmful_side = np.where(marginals.parameters[:, 1] == 0, 0.0, harmful_side)

    def in_standard_space(u: Floats, problems: Ints) -> tuple[Floats, Floats]:
        x, slope = marginals.at(u, problems)
        value, gradient = margin(x, problems)
        return value, gradient * slope

    # A wild trial step may overflow; the line search rejects it like any other bad step.
    with np.errstate(all="ignore"):
        for first in range(0, count, _AT_ONCE):
            progress(first / count)
            problems = np.arange(first, min(first + _AT_ONCE, count))
            _search(in_standard_space, problems, harmful_side[:, problems], found, most_iterations)
    return found


def rough_indices(margin: Margin, marginals: Marginals) -> Floats:
    """A tenth of the work, to tell which problems are far from the lowest. NaN where the estimate has not settled."""
    variables, _, count = marginals.parameters.shape
    estimates = np.empty(count)
    with np.errstate(all="ignore"):
        for first in range(0, count, _AT_ONCE):
            problems = np.arange(first, min(first + _AT_ONCE, count))
            u, betas = np.zeros((variables, problems.size)), []
            for _ in range(4):
                x, slope = marginals.at(u, problems)
                value, gradient = margin(x, problems)
                steepness = _size(gradient := gradient * slope)
                betas.append((value - _dot(gradient, u)) / steepness)
                u = -np.clip(betas[-1], -ROUGH_UP_TO, ROUGH_UP_TO) * gradient / steepness
            settled = (np.abs(betas[-1] - betas[-2]) < 0.5) | (np.minimum(betas[-1], betas[-2]) > ROUGH_UP_TO)
            estimates[problems] = np.where(settled, np.minimum(betas[-1], ROUGH_UP_TO), np.nan)
    return estimates


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("ij,ij->j", first, second)


def _size(vectors: Floats) -> Floats:
    return np.sqrt(_dot(vectors, vectors))


def _search(margin: Margin, problems: Ints, harmful_side: Floats, found: DesignPoints, most_iterations: int) -> None:
    origin = np.zeros(harmful_side.shape)
    value, gradient = margin(origin, problems)
    side = np.where(value > 0, 1.0, -1.0)
    either_way = np.isnan(harmful_side)
    towards = side * np.where(either_way, np.where(gradient > 0, -1.0, 1.0), harmful_side)
    found.beta[problems] = side * np.inf
    keep = np.flatnonzero(_reachable(margin, problems, side, towards, either_way))
    if not keep.size:
        return
    problems, side, towards, either_way = problems[keep], side[keep], towards[:, keep], either_way[:, keep]
    u, normal, converged = _descend(margin, problems, origin[:, keep], value[keep], gradient[:, keep], most_iterations)
    distance = np.where(converged, _size(u), np.inf)

    which, starts = _challengers(margin, problems, side, u, converged, np.vstack([towards, -towards * either_way]))
    # Where a low limit has cut the first search short, a rival that happens to settle proves nothing.
    if which.size and (most_iterations >= _FAIR_TRY or converged.all()):
        rivals, known = problems[which], np.where(converged, u, np.nan)[:, which]
        value, gradient = margin(starts, rivals)
        other_u, other_normal, settled = _descend(margin, rivals, starts, value, gradient, most_iterations, known)
        # A start on the limit state disproves a further answer even if its own search fails, and then stands in.
        stands_in = (np.abs(value) < 0.1 * _size(gradient)) & (_size(starts) < 0.97 * _size(known))
        stands_in &= ~(settled & (_size(other_u) < _size(starts) + 0.1))
        other_u, settled = np.where(stands_in, starts, other_u), settled | stands_in
        other_distance = _size(other_u)
        nearer = np.flatnonzero(settled & (other_distance < distance[which] - 1e-6))
        # Furthest first, so that the nearest of a problem's rivals is the one written last.
        for rival in nearer[np.argsort(-other_distance[nearer])]:
            at = which[rival]
            u[:, at], normal[:, at] = other_u[:, rival], other_normal[:, rival]
            converged[at] = not stands_in[rival] or other_distance[rival] > _NO_RISK
    distance = _size(u)
    # A search that ran off beyond all reach has shown that there is no design point on the way.
    beyond = distance > FURTHEST
    found.beta[problems], found.converged[problems] = side * np.where(beyond, np.inf, distance), converged | beyond
    found.u[:, problems] = np.where(beyond, 0.0, u)
    found.alpha[:, problems] = np.where(beyond, 0.0, np.where(distance > 0.1, u * side / distance, -normal))


def _reachable(margin: Margin, problems: Ints, side: Floats, towards: Floats, either_way: Bools) -> Bools:
    """Whether the margin can change sign with every variable far out on its harmful side."""
    reached = ~(margin(FURTHEST * towards, problems)[0] * side > 0)
    # Relief can be overdone where a variable harms either way, so far corners show nothing about a failed median.
    reached |= either_way.any(axis=0) & (side < 0)
    axis, which = np.nonzero(either_way & ~reached)
    if which.size:
        corners = FURTHEST * towards[:, which]
        corners[axis, np.arange(which.size)] *= -1
        reached[which[~(margin(corners, problems[which])[0] * side[which] > 0)]] = True
    return reached & towards.any(axis=0)


def _challengers(
    margin: Margin, problems: Ints, side: Floats, u: Floats, converged: Bools, towards: Floats
) -> tuple[Ints, Floats]:
    """Starts on the axes, as far out as the design point, from which a step does not lead most of the way back."""
    radius = np.where(converged, _size(u), 20.0)
    axis, which = np.nonzero((towards != 0) & (radius > 0.5))
    direction = np.zeros((len(u), which.size))
    direction[axis % len(u), np.arange(which.size)] = towards[axis, which]
    starts = 0.98 * radius[which] * direction
    value, gradient = margin(starts, problems[which])
    stepped = gradient * (_dot(gradient, starts) - value) / _dot(gradient, gradient)
    known = (u / radius)[:, which]
    leads_back = _size(stepped / _size(stepped) - known) <= 0.35 * _size(direction - known) + 0.01
    crossed = ~(value * side[which] > 0)
    if (over := np.flatnonzero(crossed)).size:
        near, far = np.zeros(over.size), np.ones(over.size)
        for _ in range(_HALVINGS):
            middle = (near + far) / 2
            short = margin(starts[:, over] * middle, problems[which[over]])[0] * side[which[over]] > 0
            near, far = np.where(short, middle, near), np.where(short, far, middle)
        starts[:, over] *= near
    worth_trying = crossed | ~(leads_back & converged[which])
    return which[worth_trying], starts[:, worth_trying]


def _descend(
    margin: Margin,
    problems: Ints,
    u: Floats,
    value: Floats,
    gradient: Floats,
    most_iterations: int,
    known: Floats | None = None,
) -> tuple[Floats, Floats, Bools]:
    """Minimise |u| on the limit state by sequential quadratic programming; give up on nearing a `known` point.

    Returns the points, the unit gradients there and whether each converged.
    """
    variables, count = u.shape
    best, normals, converged = u.copy(), np.zeros_like(u), np.zeros(count, dtype=bool)
    live = np.arange(count)
    inverse_hessian = np.repeat(np.eye(variables)[:, :, None], count, axis=2)
    share = np.ones(count)
    for iteration in range(most_iterations + 1):
        steepness, radius = _size(gradient), _size(u)
        normal, gap = gradient / steepness, value / steepness
        off_line = _size(u - normal * _dot(u, normal))
        # A design point on a crease of the limit state lines up with neither side's gradient; the search stalls there.
        done = (np.abs(gap) < 1e-4) & ((off_line < 2e-3 + 1e-4 * radius) | (share < 1e-4))
        ends = done | ~np.isfinite(gap) | (share < 1e-12) | (radius > 2 * FURTHEST) | (iteration == most_iterations)
        if known is not None:
            ends |= _size(u - known[:, live]) < 0.03 * radius
        if ends.any():
            at = live[ends]
            best[:, at], normals[:, at] = np.where(done, u - gap * normal, u)[:, ends], normal[:, ends]
            converged[at] = done[ends]
            rest = np.flatnonzero(~ends)
            if not rest.size:
                break
            live = live[rest]
            u, value, gradient, share, inverse_hessian, normal, gap, steepness, radius = (
                array.take(rest, axis=-1)
                for array in (u, value, gradient, share, inverse_hessian, normal, gap, steepness, radius)
            )

        pulled, turned = np.einsum("ijk,jk->ik", inverse_hessian, u), np.einsum("ijk,jk->ik", inverse_hessian, normal)
        multiplier = (gap - _dot(normal, pulled)) / _dot(normal, turned)
        full_step = -(pulled + multiplier * turned)
        full_size = _size(full_step)
        taken = share * np.minimum(1, np.maximum(radius, 6) / full_size)
        step = taken * full_step
        new_value, new_gradient = margin(u + step, problems[live])

        penalty = 2 * np.maximum(np.abs(multiplier), radius)
        outwards, new_gap = _dot(u + step / 2, step), new_value / steepness
        rise = outwards + penalty * (np.abs(new_gap) - np.abs(gap))
        accepted = rise < 0
        if iteration < _TRUSTING:
            # On a curved limit state the penalty refuses good steps (the Maratos effect), so at first a step also
            # passes if it is short, or lowers the augmented Lagrangian and cannot leap to another design point.
            smooth_rise = outwards + (new_gap - gap) * (multiplier + new_gap + gap)
            accepted |= (full_size < 0.2) | ((smooth_rise < 0) & (taken * full_size < 0.25 * radius))
        new_steepness = _size(new_gradient)
        accepted &= np.isfinite(rise) & (new_steepness > 0)
        if known is not None:
            # A rival on a steep part of the limit state must not step off onto a plateau, and slide to the known point.
            accepted &= (np.abs(gap) > 1) | (np.abs(new_value) < 3 * new_steepness)
        expected = -taken * (u + multiplier * normal)
        observed = step + multiplier * (new_gradient - gradient) / steepness
        # Far from the limit state the multiplier, and so the curvature, means little.
        _learn_curvature(inverse_hessian, step, expected, observed, accepted & (np.abs(gap) < 1 + 0.1 * radius))
        u, value = np.where(accepted, u + step, u), np.where(accepted, new_value, value)
        gradient, share = np.where(accepted, new_gradient, gradient), np.where(accepted, 1.0, 0.4 * share)
    return best, normals, converged


def _learn_curvature(inverse_hessian: Floats, step: Floats, expected: Floats, observed: Floats, where: Bools) -> None:
    """The BFGS update in place, damped after Powell so that the matrix stays positive definite."""
    planned, seen = _dot(step, expected), _dot(step, observed)
    weight = np.where(seen < 0.2 * planned, 0.8 * planned / (planned - seen), 1.0)
    change = weight * observed + (1 - weight) * expected
    along = _dot(step, change)
    where = where & (along > 1e-20) & np.isfinite(along)
    change, rate = np.where(where, change, 0.0), np.where(where, 1 / along, 0.0)
    step = np.where(where, step, 0.0)
    mapped = np.einsum("ijk,jk->ik", inverse_hessian, change)
    half = rate * (0.5 * (1 + rate * _dot(change, mapped)) * step - mapped)
    outer = step[:, None] * half[None]
    inverse_hessian += outer
    inverse_hessian += outer.transpose(1, 0, 2)
