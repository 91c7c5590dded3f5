"""From the force at the jack to a tendon's one effective force, and back."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.tendons import Tendon, TendonLosses

NO_LOSSES = TendonLosses(friction=0.0, anchor_set=0.0, relaxation=0.0)
# The usual limits on the stress at the jack, as in EN 1992-1-1, 5.10.2.1.
_OF_TENSILE_STRENGTH, _OF_YIELD_STRENGTH = 0.8, 0.9


@dataclass(frozen=True)
class LossAccount:
    """Friction makes the force vary from run to run. The analyses take its mean by length, which stretches the
    tendon as much, and in which the anchor set is the same loss wherever friction confines it.
    """

    length: float
    after_friction: tuple[float, ...]  # by run, as a share of the jacking force
    mean_after_friction: float
    anchor_set: float  # a force
    lasting: float  # the share that relaxation and the other losses leave
    allowed_at_jack: float

    def effective(self, jacking: float) -> float:
        return max(jacking * self.mean_after_friction - self.anchor_set, 0.0) * self.lasting

    def jacking(self, effective: float) -> float:
        return (effective / self.lasting + self.anchor_set) / self.mean_after_friction if effective else 0.0


def loss_account(project: Project, tendon: Tendon) -> LossAccount:
    """The truss's own shortening is no loss: the jack makes it up while it pulls."""
    losses, material = tendon.losses or NO_LOSSES, by_id(project.materials)[tendon.material]
    nodes = by_id(project.nodes)
    places = [(nodes[name].x, nodes[name].y, nodes[name].z) for name in tendon.path]
    lengths = [math.dist(start, end) for start, end in pairwise(places)]
    directions = [
        [(to - at) / length for at, to in zip(start, end, strict=True)]
        for (start, end), length in zip(pairwise(places), lengths, strict=True)
    ]
    turns = (2 * math.asin(min(math.dist(before, after) / 2, 1)) for before, after in pairwise(directions))
    turned = list(accumulate(turns, initial=0.0))
    shares = [
        math.exp(-losses.friction * (min(angle, turned[-1] - angle) if losses.both_ends else angle)) for angle in turned
    ]
    length = sum(lengths)
    return LossAccount(
        length,
        tuple(shares),
        sum(share * run for share, run in zip(shares, lengths, strict=True)) / length,
        (1 + losses.both_ends) * losses.anchor_set * material.E * tendon.A / length,
        1 - losses.relaxation - losses.other,
        tendon.A * min(_OF_YIELD_STRENGTH * material.fy, _OF_TENSILE_STRENGTH * (material.fu or math.inf)),
    )
