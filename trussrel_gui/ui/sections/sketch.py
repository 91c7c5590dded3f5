"""A cross-section drawn to scale, with its size and the truss's plane."""

import math

from trussrel_gui.model.sections.profile import Profile
from trussrel_gui.model.typed_values import typed_text
from trussrel_gui.model.units import UnitSystem, unit_of
from trussrel_gui.results.picture import Label, Line, Picture, Point, Polygon, Shape

_SIDES = 72


def sketch(profile: Profile, turned: bool, system: UnitSystem) -> Picture:
    outlines = [[(x0, y0), (x1, y0), (x1, y1), (x0, y1)] for x0, y0, x1, y1 in profile.rectangles]
    if turned:
        outlines = [[(y, x) for x, y in outline] for outline in outlines]
    if profile.ring:
        outlines = [circle(profile.ring[0] / 2)]
    shapes: list[Shape] = [Polygon(outline, "accent", "accent") for outline in outlines]
    if profile.ring:
        shapes.append(Polygon(circle(profile.ring[0] / 2 - profile.ring[1]), "paper", "accent"))
    xs, ys = zip(*(point for outline in outlines for point in outline), strict=True)
    left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
    gap, middle = 0.1 * max(right - left, top - bottom), (left + right) / 2
    under, beside, tick = bottom - 1.5 * gap, right + 1.2 * gap, gap / 4

    def size(length: float) -> str:
        return f"{typed_text(length, 'dimension', system, 4)} {unit_of('dimension', system).symbol}"

    shapes += [
        Line([(middle, bottom - gap / 2), (middle, top + gap)], "muted", 1, dashed=True),
        Label((middle, top + gap), "plane of the truss", "muted", offset=(0, 11)),
        Line([(left, under), (right, under)], "muted", 1),
        Line([(beside, bottom), (beside, top)], "muted", 1),
        *(Line([(x, under - tick), (x, under + tick)], "muted", 1) for x in (left, right)),
        *(Line([(beside - tick, y), (beside + tick, y)], "muted", 1) for y in (bottom, top)),
        Label((middle, under), size(right - left), size=14, offset=(0, -13)),
        Label((beside, (bottom + top) / 2), size(top - bottom), size=14, align="left", offset=(8, 0)),
    ]
    return Picture("", shapes)


def circle(radius: float) -> list[Point]:
    angles = (math.tau * side / _SIDES for side in range(_SIDES))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
