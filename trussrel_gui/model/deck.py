"""Where the deck's nodes lie, and how a load between them is shared by the lever rule."""

from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import InputError
from trussrel_gui.model.project import Project, by_id


@dataclass(frozen=True)
class DeckLine:
    nodes: tuple[str, ...]
    x: Floats  # rising or falling steadily
    z: float


def deck_lines(project: Project, needed_by: str) -> tuple[DeckLine, ...]:
    """The lines in the order of `Project.all_deck_lines`, checked."""
    nodes = by_id(project.nodes)
    if not project.all_deck_lines or any(len(line) < 2 for line in project.all_deck_lines):
        raise InputError(f"{needed_by} needs a deck: list at least two nodes that carry it.")
    lines = []
    for line in project.all_deck_lines:
        x = np.array([nodes[name].x for name in line])
        backwards = np.flatnonzero(np.diff(x) * np.sign(x[-1] - x[0]) <= 0)
        if backwards.size:
            raise InputError(f'The deck\'s node "{line[backwards[0] + 1]}" is out of order along the span.')
        lines.append(DeckLine(line, x, float(np.mean([nodes[name].z for name in line]))))
    if len({line.z for line in lines}) < len(lines):
        raise InputError("Two deck lines lie at the same place across the bridge.")
    return tuple(lines)


def lever_shares(stations: Floats, start: float, end: float) -> Floats:
    """Each station's share of a unit load spread evenly from `start` to `end`, or placed there if they are equal.

    Stations may come in any order. Beyond the outer ones the load hangs on a cantilever.
    """
    if len(stations) == 1:
        return np.ones(1)
    order = np.argsort(stations)
    along = stations[order]
    cuts = np.concatenate([[start], along[(along > start) & (along < end)], [end]])
    weight = np.diff(cuts) / (end - start) if end > start else np.ones(1)
    centre = (cuts[:-1] + cuts[1:]) / 2
    bay = np.clip(np.searchsorted(along, centre) - 1, 0, len(along) - 2)
    to_far = (centre - along[bay]) / (along[bay + 1] - along[bay])
    shares = np.zeros(len(stations))
    np.add.at(shares, order[bay], weight * (1 - to_far))
    np.add.at(shares, order[bay + 1], weight * to_far)
    return shares
