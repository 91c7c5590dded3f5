"""A drawing described once: the window paints it with Qt, the report with Pillow.

Coordinates are in the drawing's own units with y up, and are scaled alike in both directions to fit. Line widths, dot
radii, label sizes and offsets are in pixels of a picture about 1000 wide. Colours are "#rrggbb", or one of the names
"ink", "faint" and "paper", which follow the theme.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    colour: str = "ink"
    width: float = 1.5
    dashed: bool = False


@dataclass(frozen=True)
class Polygon:
    points: Sequence[Point]
    fill: str | None = "faint"
    outline: str | None = "ink"


@dataclass(frozen=True)
class Dot:
    at: Point
    radius: float = 3.0
    colour: str = "ink"


@dataclass(frozen=True)
class Label:
    at: Point
    text: str
    colour: str = "ink"
    size: float = 13.0
    align: Literal["left", "centre", "right"] = "centre"  # it is always centred vertically
    offset: Point = (0.0, 0.0)  # y up


Shape = Line | Polygon | Dot | Label


@dataclass(frozen=True)
class Picture:
    title: str
    shapes: Sequence[Shape]
    legend: Sequence[tuple[str, str]] = ()  # (colour, meaning)
