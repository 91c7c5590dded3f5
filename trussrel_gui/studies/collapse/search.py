"""What is worked out before sampling: the vehicle positions that matter, and the ways in which members weaken."""

from collections.abc import Callable

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.nonlinear.kernels.layout import ENDLESS
from trussrel_gui.probability.estimate import Goal
from trussrel_gui.studies.collapse.bridge import Bridge
from trussrel_gui.studies.collapse.draws import Draw, Sampler
from trussrel_gui.studies.collapse.positions import Positions

_PILOT_SAMPLES = 32
_PILOT_SPREAD = 1.3  # failures lie further out than ordinary samples
_NEAR = 1.6  # a position whose capacity is more than this times the least never governs
_MOST_CANDIDATES = 32
_MOST_POSITIONS = 12
_SHORTFALL = 0.003  # of the mean capacity
_MOST_DIRECTIONS = 40
_LEAST_USE = 0.6  # of the most used member's share of its strength


def governing_positions(
    candidates: Positions, sampler: Sampler, goal: Goal, capacities: Callable[[Positions, Draw], Floats]
) -> tuple[Positions, Floats, tuple[str, ...]]:
    """The few positions whose least capacity is that of all, in trial samples; those capacities; and any warning.

    `capacities` gives (samples, positions), none of them negative.
    """
    if len(candidates) > 1:
        typical = capacities(candidates, sampler.draw(np.zeros((1, sampler.dimension))))[0]
        order = np.argsort(typical, kind="stable")[:_MOST_CANDIDATES]
        candidates = candidates.take(order[typical[order] <= _NEAR * typical.min() + 0.5])
    u = _PILOT_SPREAD * goal.generator("pilot").standard_normal((_PILOT_SAMPLES, sampler.dimension))
    found = capacities(candidates, sampler.draw(u))
    least = found.min(axis=1)
    chosen, reached = [int(found.mean(axis=0).argmin())], found[:, found.mean(axis=0).argmin()]
    while (shortfall := (reached - least).mean() / (least.mean() or 1.0)) > _SHORTFALL and len(
        chosen
    ) < _MOST_POSITIONS:
        chosen.append(int(np.minimum(found, reached[:, None]).mean(axis=0).argmin()))
        reached = np.minimum(reached, found[:, chosen[-1]])
    warning = (
        f"Each sample tried the vehicle at {len(chosen)} positions. In trial samples that overrated the capacity by "
        f"{shortfall:.1%}, so the index is a little too high."
    )
    return candidates.take(chosen), least, (warning,) * bool(shortfall > 3 * _SHORTFALL)


def weakening_directions(bridge: Bridge, sampler: Sampler, forces: Floats, block: int) -> Floats | None:
    """For each of the most used members and hinges, the direction in standard normal space that weakens it fastest.

    `forces` is (any, rows): what the members go through at nominal values.
    """
    frame, laws = bridge.frame, bridge.nominal_laws
    if not sampler.dimension or not len(forces):
        return None
    in_plane = (frame.springs + 4 * np.arange(frame.beams)[:, None] + [0, 1]).ravel()
    forces = forces[:, np.concatenate([np.arange(frame.springs), in_plane])]
    strengths = laws.forces[0, :, :, 0]
    used = np.column_stack([forces.max(axis=0), -forces.min(axis=0)]) / np.where(strengths > 0, strengths, ENDLESS)
    sheared = np.abs(laws.shears(forces.T)).max(axis=1) / laws.shear_strength[0]
    used = np.minimum(np.concatenate([used.ravel(), sheared]), 1)
    sides = np.argsort(-used, kind="stable")[:_MOST_DIRECTIONS]
    sides = sides[used[sides] > _LEAST_USE * used.max()]

    def log_strengths(u: Floats) -> Floats:
        intact, damaged = bridge.laws(sampler.draw(u))
        drawn = damaged or intact
        ends = drawn.forces[..., [0, -1]].reshape(len(u), -1, 2)
        if drawn.sections:
            ends = np.concatenate([ends, np.tile(drawn.shear_strength[..., None], 2)], axis=1)
        return np.log(ends[:, sides]).mean(axis=2)

    count = sampler.dimension
    lowered = [log_strengths(-np.eye(min(block, count - at), count, at)) for at in range(0, count, block)]
    directions = (np.vstack(lowered) - log_strengths(np.zeros((1, count)))).T
    sizes = np.linalg.norm(directions, axis=1)
    return np.unique((directions[sizes > 1e-9] / sizes[sizes > 1e-9, None]).round(9), axis=0)
