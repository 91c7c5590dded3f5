"""Drawing onto what is already there. A node that lies on a member is joined to it; members that only cross are not."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from trussrel_gui.arrays import Bools, Floats
from trussrel_gui.errors import InputError
from trussrel_gui.model.edits.drawing import Point, add_member, add_node, node_at, place_of
from trussrel_gui.model.edits.geometry import split_member_at
from trussrel_gui.model.integrity import SHORTEST
from trussrel_gui.model.project import Project


def lies_between(points: Floats, starts: Floats, ends: Floats, tolerance: float = SHORTEST) -> Bools:
    """Whether each point lies on the line from its start to its end, and at neither end."""
    along, offset = ends - starts, points - starts
    length = np.maximum(np.linalg.norm(along, axis=-1), SHORTEST)
    station = (offset * along).sum(axis=-1) / length
    aside = np.linalg.norm(offset - along * (station / length)[..., None], axis=-1)
    return (aside <= tolerance) & (station > tolerance) & (station < length - tolerance)


def draw_node(project: Project, point: Point) -> Project:
    """A new node splits every member that it lies on. Where there is a node already, nothing changes."""
    if node_at(project, point):
        return project
    place = {node.id: place_of(node) for node in project.nodes}
    spans = np.array([(place[one.start], place[one.end]) for one in project.members]).reshape(-1, 2, 3)
    cut = [project.members[row].id for row in np.flatnonzero(lies_between(np.array(point), spans[:, 0], spans[:, 1]))]
    project = add_node(project, point)
    for name in cut:
        project = split_member_at(project, name, [project.nodes[-1].id])
    return project


def draw_member(project: Project, start: Point, end: Point, **values: Any) -> Project:
    """Members from one point to another, through the nodes on the way, wherever there is none yet."""
    if math.dist(start, end) < SHORTEST:
        raise InputError("A member needs two different points.")
    project = draw_node(draw_node(project, start), end)
    on_way = lies_between(np.array([place_of(node) for node in project.nodes]), np.array(start), np.array(end))
    passed = sorted((project.nodes[row] for row in np.flatnonzero(on_way)), key=lambda n: math.dist(place_of(n), start))
    stops = [node_at(project, start) or "", *(node.id for node in passed), node_at(project, end) or ""]
    joined = {frozenset((member.start, member.end)) for member in project.members}
    for pair in pairwise(stops):
        if frozenset(pair) not in joined:
            project = add_member(project, *pair, **values)
    return project
