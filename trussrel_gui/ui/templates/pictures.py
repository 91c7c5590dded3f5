"""A template's preview, and the thumbnails of the types."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap

from trussrel_gui.model.templates import Kind, Template, bare_truss
from trussrel_gui.model.templates.layout import lay_out
from trussrel_gui.model.units import amount_text
from trussrel_gui.results.picture import Label, Line, Picture, Shape
from trussrel_gui.results.truss_picture import truss_picture
from trussrel_gui.ui.results.picture_view import paint_picture

THUMBNAIL = QSize(116, 46)
_NAMED_PANELS = 16


def preview(template: Template) -> Picture:
    """The truss with its supports, its deck and its main dimensions."""
    project = bare_truss(template)
    drawn = truss_picture(project, None, template.units).shapes
    names = {node.id for node in project.nodes} if sum(template.panels_by_span) <= _NAMED_PANELS else set()
    shapes = [shape for shape in drawn if not isinstance(shape, Label) or shape.text in names]
    # That picture is measured from the first node.
    at = {node.id: (node.x - project.nodes[0].x, node.y - project.nodes[0].y) for node in project.nodes}
    deck = Line([at[project.deck[0]], at[project.deck[-1]]], "accent_wash", 11)
    bottom = min(y for _, y in at.values())
    dimensions = _dimensions(template, [at[support.node][0] for support in project.supports], bottom)
    return Picture(project.title, [deck, *shapes, *dimensions], [("accent_wash", "deck")])


def _dimensions(template: Template, piers: list[float], bottom: float) -> Iterator[Shape]:
    pixel = max(piers[-1] / 900, template.depth / 400)
    under, beside, tick, top = bottom - 66 * pixel, -34 * pixel, 6 * pixel, bottom + template.depth
    yield Line([(0, under), (piers[-1], under)], "muted", 1)
    yield from (Line([(x, under - tick), (x, under + tick)], "muted", 1) for x in piers)
    for left, right, panels in zip(piers, piers[1:], template.panels_by_span, strict=False):
        text = amount_text(right - left, "length", template.units)
        if template.spans == 1:
            text = f"{panels} × {amount_text(template.panel_length, 'length', template.units)} = {text}"
        if template.spans <= 7:
            yield Label(((left + right) / 2, under), text, size=14, offset=(0, -13))
    yield Line([(beside, bottom), (beside, top)], "muted", 1)
    yield from (Line([(beside - tick, y), (beside + tick, y)], "muted", 1) for y in (bottom, top))
    depth = amount_text(template.depth, "length", template.units)
    yield Label((beside, (bottom + top) / 2), depth, size=14, align="right", offset=(-8, 0))


def thumbnail(kind: Kind, ratio: float) -> QIcon:
    layout = lay_out(Template(kind=kind, span=30.0, panels=5 if kind == "warren" else 6, depth=8.0, end_depth=5.0))
    lines = [Line([layout.places[start], layout.places[end]], "ink", 1.5) for start, end, _ in layout.bars]
    image = QPixmap(THUMBNAIL * ratio)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        paint_picture(painter, Picture("", lines), QRectF(-10, -4, THUMBNAIL.width() + 20, THUMBNAIL.height() + 8))
    return QIcon(image)
