"""First- and second-order estimates from the nearest design point."""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.design_points import MAX_ITERATIONS, DesignPoint, find_design_points, gradient
from trussrel_gui.probability.estimate import Checkpoint, Estimate, Goal, index_of
from trussrel_gui.probability.limit_state import Evaluator
from trussrel_gui.probability.rays import lengths, unit

_NOT_NEGLIGIBLE = 0.05  # of the nearest design point's probability


def form(evaluate: Evaluator, iterations: int = MAX_ITERATIONS) -> Estimate:
    """The Hasofer-Lind index: the distance to the nearest design point, signed by the margin at the medians."""
    return _nearest(evaluate, iterations)[0]


def sorm(evaluate: Evaluator, iterations: int = MAX_ITERATIONS) -> Estimate:
    """FORM corrected for the surface's curvatures, by the formula of Hohenbichler and Rackwitz."""
    first, point = _nearest(evaluate, iterations)
    if point is None or not first.converged:
        return replace(first, method="sorm")
    hazard = math.sqrt(2 / math.pi) / special.erfcx(point.distance / math.sqrt(2))
    curvatures = _curvatures(evaluate, point.u) if point.smooth else None
    factors = np.zeros(1) if curvatures is None else 1 + hazard * curvatures
    second = replace(first, method="sorm", evaluations=evaluate.count, history=(), checks=(first,))
    if factors.min(initial=1) > 0.01:
        log_probability = float(special.log_ndtr(-point.distance) - np.log(factors).sum() / 2)
        if log_probability < 0:
            return replace(second, index=index_of(log_probability) * (-1 if evaluate.flipped else 1))
    fault = "SORM does not apply: the failure surface has a corner or bends too sharply at the design point."
    return replace(second, status="not_converged", index=math.nan, warnings=(*first.warnings, fault))


def from_design_points(points: list[DesignPoint], evaluations: int) -> Estimate:
    """FORM's answer, for an origin that is safe."""
    if not points:
        fault = "FORM found no point at which the margin changes sign."
        return Estimate("form", "not_converged", math.nan, evaluations, warnings=(fault,))
    nearest, warnings = points[0], []
    if not nearest.converged:
        fault = f"FORM has not converged. The size of its index is at most {nearest.distance:.2f}."
        return Estimate("form", "not_converged", math.nan, evaluations, warnings=(fault,))
    threshold = special.log_ndtr(-nearest.distance) + math.log(_NOT_NEGLIGIBLE)
    if rivals := [point for point in points[1:] if special.log_ndtr(-point.distance) > threshold]:
        warnings.append(
            f"There are at least {len(rivals) + 1} design points of like importance (the next at a distance of "
            f"{rivals[0].distance:.2f}). FORM and SORM count only the nearest."
        )
    if not nearest.smooth:
        warnings.append("The design point lies on a corner or a jump, where FORM's probability can be far out.")
    return Estimate(
        "form",
        "converged",
        nearest.distance,
        evaluations,
        history=tuple(Checkpoint(step + 1, size, math.nan, math.nan) for step, size in enumerate(nearest.path)),
        shares=unit(nearest.u) ** 2,
        centre=nearest.u,
        warnings=tuple(warnings),
    )


def _nearest(evaluate: Evaluator, iterations: int) -> tuple[Estimate, DesignPoint | None]:
    origin = np.zeros(evaluate.dimension)
    at_medians = float(evaluate(origin[None])[0])
    if at_medians == 0:
        shares = unit(gradient(evaluate, origin, 0.0)) ** 2
        estimate = Estimate("form", "converged", 0.0, evaluate.count, shares=shares, centre=origin)
        return estimate, DesignPoint(origin, True)
    evaluate.flipped = at_medians < 0
    # The starts are the same on every run, so FORM needs no seed.
    points = find_design_points(evaluate, Goal().generator("form"), iterations)
    estimate = from_design_points(points, evaluate.count)
    return estimate.mirrored() if evaluate.flipped else estimate, points[0] if points else None


def _curvatures(evaluate: Evaluator, u: Floats, step: float = 1e-2) -> Floats | None:
    """The principal curvatures, positive where the surface bends away from the origin; None at a corner."""
    margin = float(evaluate(u[None])[0])
    slopes = gradient(evaluate, u, margin)
    tangents = step * np.linalg.qr(np.column_stack([slopes, np.eye(len(u))]))[0][:, 1:].T
    bends = evaluate(u + tangents) + evaluate(u - tangents) - 2 * margin
    scale = step**2 * max(float(lengths(slopes)), 1e-100)
    # At a corner the apparent curvature doubles when the step is halved.
    finer = 4 * (evaluate(u + tangents / 2) + evaluate(u - tangents / 2) - 2 * margin)
    if (np.abs(finer - bends) > 0.2 * np.abs(bends) + 0.1 * scale).any():
        return None
    hessian = np.diag(bends)
    for row in range(1, len(tangents)):
        both = tangents[row] + tangents[:row]
        hessian[row, :row] = (evaluate(u + both) + evaluate(u - both) - 2 * margin - bends[row] - bends[:row]) / 2
    return np.linalg.eigvalsh(hessian, UPLO="L") / scale
