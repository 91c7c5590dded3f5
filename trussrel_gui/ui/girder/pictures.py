"""A twin box girder in section and in plan."""

from collections.abc import Iterator
from itertools import pairwise

from trussrel_gui.model.girder.twin_box import TwinBox
from trussrel_gui.model.units import UnitSystem, amount_text
from trussrel_gui.results.colours import WORST
from trussrel_gui.results.picture import Dot, Label, Line, Picture, Polygon, Shape
from trussrel_gui.studies.girder.new_girder import LINES, stations


def cross_section(box: TwinBox, system: UnitSystem) -> Picture:
    edge, soffit, flange = box.width / 2, box.depth - box.slab, box.flange_width / 2
    steel_top = soffit - box.haunch
    shapes: list[Shape] = [_block(-edge, soffit, edge, box.depth)]
    shapes += [_block(side * edge, box.depth, side * (edge - box.kerb), box.depth + box.slab) for side in (-1, 1)]
    for name, z in zip(LINES, box.webs, strict=True):
        shapes.append(_block(z - flange, steel_top, z + flange, soffit))
        shapes.append(Line([(z - flange, steel_top), (z + flange, steel_top)], "accent", 3))
        shapes.append(Label((z, box.depth), name, size=14, offset=(0, 12)))
    for centre in (-box.box_spacing / 2, box.box_spacing / 2):
        top, bottom = box.top_width / 2, box.bottom_width / 2
        outline = [(centre - top, steel_top), (centre - bottom, 0), (centre + bottom, 0), (centre + top, steel_top)]
        shapes.append(Line(outline, "accent", 3))
    shapes += _dimension(-edge, edge, -0.05 * box.width, amount_text(box.width, "length", system))
    return Picture(f"Section, {amount_text(box.depth, 'dimension', system)} deep", shapes)


def plan(box: TwinBox, system: UnitSystem) -> Picture:
    (along, bays), edge = stations(box), box.width / 2
    across = [-z for z in box.webs]
    shapes: list[Shape] = [Polygon([(0, -edge), (box.span, -edge), (box.span, edge), (0, edge)], None, "faint")]
    for x in along:
        shapes += [Line([(x, near), (x, far)], "muted", 1) for near, far in pairwise(across)]
    for name, y in zip(LINES, across, strict=True):
        shapes += [Line([(0, y), (box.span, y)], "accent", 2.5), Label((0, y), name, size=14, offset=(-16, 0))]
        shapes += [Dot((x, y), 4) for x in (0, box.span)]
        shapes += [Dot(((along[bay] + along[bay + 1]) / 2, y), 4, WORST) for bay in bays]
    shapes += _dimension(0, box.span, -edge - 0.04 * box.span, amount_text(box.span, "length", system))
    return Picture("Grillage in plan", shapes, [("accent", "half a box"), ("ink", "bearing"), (WORST, "may fracture")])


def _block(left: float, bottom: float, right: float, top: float) -> Polygon:
    return Polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def _dimension(left: float, right: float, y: float, text: str) -> Iterator[Shape]:
    tick = (right - left) / 120
    yield Line([(left, y), (right, y)], "muted", 1)
    yield from (Line([(x, y - tick), (x, y + tick)], "muted", 1) for x in (left, right))
    yield Label(((left + right) / 2, y), text, size=14, offset=(0, -13))
