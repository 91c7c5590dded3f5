"""Kudsi and Fu's block diagram: its subsystems, its indices and its picture."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.assembly import Assembly
from trussrel_gui.probability.system import Subsystem
from trussrel_gui.results.picture import Label, Line, Picture, Polygon, Shape

_SERIES_SHOWN, _BLOCKS_SHOWN, _TALLEST_BLOCK = 3, 2, 4
_BOX, _GAP, _HIGH = 112.0, 22.0, 38.0
_SERIES_COLOUR, _PARALLEL_COLOUR = "#e8601c", "#3690d0"


@dataclass(frozen=True)
class BlockDiagram:
    subsystems: Mapping[str, Subsystem]

    @property
    def system(self) -> list[Subsystem]:
        return list(self.subsystems.values())

    def without(self, lost: Collection[int]) -> list[Subsystem] | None:
        """The blocks shrink by the lost members (the paper's Eq. 9). None if the diagram has then failed."""
        parts = []
        for part in self.subsystems.values():
            left = np.array([element for element in part.redundant if element not in lost], dtype=np.intp)
            spare = part.spare - (len(part.redundant) - len(left))
            if spare < 0 or any(element in part.series for element in lost):
                return None
            parts.append(replace(part, redundant=left, spare=spare))
        return parts


def block_count(part: Subsystem) -> int:
    return math.comb(len(part.redundant), part.spare + 1)


def block_diagram(
    assembly: Assembly, beta: Floats, redundant: Collection[int], k: int, gussets: int = 0
) -> BlockDiagram:
    """Of the loaded elements, and the gussets, numbered after them. What was not shown to be redundant is in series."""
    names = _subsystem_names(assembly)
    is_redundant = np.isin(np.arange(len(beta)), list(redundant))
    subsystems = {}
    for name in ("truss", "left truss", "right truss", "floor and bracing"):
        if (own := (names == name) & ~np.isnan(beta)).any():
            subsystems[name] = Subsystem(np.flatnonzero(own & ~is_redundant), np.flatnonzero(own & is_redundant), k)
    if gussets:
        subsystems["gussets"] = Subsystem(len(beta) + np.arange(gussets))
    return BlockDiagram(subsystems)


def _subsystem_names(assembly: Assembly) -> np.ndarray:
    """Left and right as seen looking along x; the trusses are the outermost planes with members that climb."""
    places = assembly.coordinates
    paths = [[assembly.node_index[name] for name in (one.path[0], one.path[-1])] for one in assembly.project.tendons]
    ends = np.vstack([assembly.ends, np.array(paths, dtype=np.intp).reshape(-1, 2)])
    across = places[ends, 2]
    climbs = (np.ptp(across, axis=1) < 1e-3) & (np.ptp(places[ends, 1], axis=1) > 0.3 * assembly.lengths)
    if not climbs.any() or np.ptp(across[climbs]) < 1e-3:
        return np.full(len(ends), "truss")
    sides = [(np.abs(across - z) < 1e-3).all(axis=1) for z in (across[climbs].min(), across[climbs].max())]
    return np.select(sides, ["left truss", "right truss"], "floor and bracing")


def diagram_picture(diagram: BlockDiagram, names: tuple[str, ...], beta: Floats) -> Picture:
    """A row for each subsystem, with its weakest boxes and blocks; the rest are counted, however many they are."""
    shapes: list[Shape] = []
    y = below = 0.0
    right = (_SERIES_SHOWN + _BLOCKS_SHOWN + 2) * (_BOX + _GAP) + _GAP
    for row, (title, part) in enumerate(diagram.subsystems.items()):
        stacks = _stacks(part, names, beta)
        half = max((len(boxes) for boxes, _ in stacks), default=1) * (_HIGH + 6) / 2
        if row:
            shapes.append(Line([(right, y), (right, below), (0, below), (0, below - half - 40)], width=1.2))
            y = below - half - 40
        below = y - half - 16
        counts = f"{len(part.series)} in series"
        if blocks := block_count(part):
            counts += f", {blocks:,} parallel blocks of {part.spare + 1}"
        shapes += [
            Line([(0, y), (right, y)], width=1.2),
            Label((_GAP, y + half + 16), f"{title.capitalize()}: {counts}", align="left"),
        ]
        for place, (boxes, colour) in enumerate(stacks):
            shapes += _stack(_GAP + place * (_BOX + _GAP), y, boxes, colour)
    legend = [(_SERIES_COLOUR, "not shown to be redundant, in series"), (_PARALLEL_COLOUR, "redundant, in parallel")]
    return Picture("Block diagram, weakest first", shapes, legend)


def _stacks(part: Subsystem, names: tuple[str, ...], beta: Floats) -> list[tuple[list[tuple[str, str]], str]]:
    def box(element: int) -> tuple[str, str]:
        name = names[element]
        return name if len(name) <= 15 else f"{name[:14]}…", f"β {beta[element]:.2f}" if np.isfinite(
            beta[element]
        ) else ""

    series, redundant = (
        group[np.argsort(np.round(beta[group], 6), kind="stable")].tolist() for group in (part.series, part.redundant)
    )
    stacks = [([box(element)], _SERIES_COLOUR) for element in series[:_SERIES_SHOWN]]
    if more := series[_SERIES_SHOWN:]:
        stacks.append(([(f"{len(more)} more", "in series")], _SERIES_COLOUR))
    for block in islice(combinations(redundant, part.spare + 1), _BLOCKS_SHOWN):
        hidden = len(block) - _TALLEST_BLOCK
        boxes = [box(element) for element in block[:_TALLEST_BLOCK]] + [(f"{hidden} more", "")] * (hidden > 0)
        stacks.append((boxes, _PARALLEL_COLOUR))
    if (blocks := block_count(part) - _BLOCKS_SHOWN) > 0:
        count = f"{blocks:,}" if blocks < 1e9 else f"{blocks:.1e}"
        stacks.append(([(f"{count} more", "block" if blocks == 1 else "blocks")], _PARALLEL_COLOUR))
    return stacks


def _stack(x: float, y: float, boxes: list[tuple[str, str]], colour: str) -> list[Shape]:
    def rectangle(left: float, right: float, middle: float, half: float) -> list[tuple[float, float]]:
        return [(left, middle - half), (right, middle - half), (right, middle + half), (left, middle + half)]

    levels = [y + ((len(boxes) - 1) / 2 - index) * (_HIGH + 6) for index in range(len(boxes))]
    shapes: list[Shape] = [Polygon(rectangle(x - 6, x + _BOX + 6, y, levels[0] - y), "paper", "ink")]
    for level, (upper, lower) in zip(levels, boxes, strict=True):
        corners = rectangle(x, x + _BOX, level, _HIGH / 2)
        shapes += [Line([(x - 6, level), (x + _BOX + 6, level)], width=1.2), Polygon(corners, "paper", None)]
        shapes += [Line([*corners, corners[0]], colour, 2), Label((x + _BOX / 2, level + 8), upper, size=12)]
        shapes.append(Label((x + _BOX / 2, level - 9), lower, size=11))
    return shapes
