"""Multilinear laws as force against plastic flow, for many samples and parts at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.nonlinear.kernels.layout import ENDLESS


@dataclass(frozen=True)
class Curve:
    """Arrays are (samples, parts, points), or broadcast to it. Flows start at zero, and neither they nor forces fall.

    The part is elastic up to the first force and breaks at the last point; a last flow of `ENDLESS` never comes.
    `events` words what happens at each point, such as "yields" or "fractures"; an empty word is not reported.
    """

    flows: Floats
    forces: Floats
    events: np.ndarray

    @property
    def points(self) -> int:
        return self.forces.shape[-1]

    def padded(self, points: int) -> "Curve":
        """With its last point repeated."""
        chosen = np.minimum(np.arange(points), self.points - 1)
        events = self.events[..., chosen]
        events[..., self.points - 1 : -1] = ""
        return Curve(self.flows[..., chosen], self.forces[..., chosen], events)

    def flow_at(self, forces: Floats, past_plateau: bool) -> Floats:
        """For forces (samples, parts, n)."""
        low, rise = self.forces[..., None, :-1], np.diff(self.forces)[..., None, :]
        above = forces[..., None] - low
        on_plateau = above >= 0 if past_plateau else above > 0
        shares = np.where(rise > 0, np.clip(above / np.where(rise > 0, rise, 1), 0, 1), on_plateau)
        return (shares * np.diff(self.flows)[..., None, :]).sum(axis=-1)


def words(*events: str) -> np.ndarray:
    return np.array([[events]], dtype=object)


def brittle(strength: Floats, event: str) -> Curve:
    """Elastic until it breaks; `strength` is (samples, parts)."""
    return Curve(np.zeros((1, 1, 1)), strength[..., None], words(event))


def plastic(strength: Floats, event: str) -> Curve:
    """Elastic, then flat without end."""
    return Curve(np.array([[[0.0, ENDLESS]]]), np.repeat(strength[..., None], 2, axis=-1), words(event, ""))


def multilinear(deformations: Floats, forces: Floats, events: Sequence[str]) -> tuple[Floats, Curve]:
    """The stiffness and curve of a law through the origin and these points, which unloads along its first slope."""
    stiffness = forces[..., 0] / deformations[..., 0]
    flows = np.maximum.accumulate(np.maximum(deformations - forces / stiffness[..., None], 0), axis=-1)
    flows[..., 0] = 0
    return stiffness, Curve(flows, np.maximum.accumulate(forces, axis=-1), words(*events))


def in_series(first: Curve, second: Curve) -> Curve:
    """Both carry one force and their flows add, until either breaks."""
    flows = (first.flows + second.flow_at(first.forces, False), second.flows + first.flow_at(second.forces, True))
    shape = np.broadcast_shapes(*(one.shape[:-1] for one in flows))

    def joined(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return np.concatenate([np.broadcast_to(part, (*shape, part.shape[-1])) for part in (one, other)], axis=-1)

    forces = joined(first.forces, second.forces)
    order = np.argsort(forces, axis=-1, kind="stable")
    last = ((order == first.points - 1) | (order == forces.shape[-1] - 1)).argmax(axis=-1)[..., None]
    # One of the two last points is always cut off.
    places = np.arange(forces.shape[-1] - 1)
    chosen = np.take_along_axis(order, np.minimum(places, last), axis=-1)
    events = np.take_along_axis(joined(first.events[:1], second.events[:1])[:1], chosen[:1], axis=-1)
    events[(places >= last[:1]) & (places < places[-1])] = ""
    total = np.minimum(np.take_along_axis(joined(*flows), chosen, axis=-1), ENDLESS)
    return Curve(total, np.take_along_axis(forces, chosen, axis=-1), events)
