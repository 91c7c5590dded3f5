"""One side of a law: force against plastic flow, in straight pieces. Past its last point it is rigid, and broken."""

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.nonlinear.kernels.compiler import kernel
from trussrel_gui.mechanics.nonlinear.kernels.layout import ENDLESS


@kernel
def next_point(flows: Floats, first: int, last: int, flow: float) -> int:
    """The first point with more flow than this, or the last."""
    point = first
    while point < last and flows[point] <= flow:
        point += 1
    return point


@kernel
def strength_at(flows: Floats, forces: Floats, first: int, last: int, flow: float) -> float:
    point = next_point(flows, first, last, flow)
    if flows[point] <= flow:
        return forces[point]
    share = (flow - flows[point - 1]) / (flows[point] - flows[point - 1])
    return forces[point - 1] + share * (forces[point] - forces[point - 1])


@kernel
def plastic_step(
    flows: Floats, forces: Floats, first: int, last: int, flow: float, trial: float, stiffness: float, scale: float
) -> tuple[float, float]:
    """The further flow that relaxes a trial force onto the table times `scale`, and the table's slope there."""
    for point in range(first + 1, last + 1):
        before = flows[point - 1]
        if flows[point] > max(flow, before):
            slope = scale * (forces[point] - forces[point - 1]) / (flows[point] - before)
            step = (trial - scale * forces[point - 1] - slope * (flow - before)) / (stiffness + slope)
            if step <= max(before - flow, 0.0):
                return max(before - flow, 0.0), ENDLESS
            if flow + step <= flows[point]:
                return step, slope
    return max(flows[last] - flow, 0.0), ENDLESS
