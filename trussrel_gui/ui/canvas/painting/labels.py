"""Names, values and dimensions. What has no room is left out, and comes back on zooming in."""

import math
from itertools import pairwise

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.model.units import amount_text, number_text
from trussrel_gui.ui.canvas.painting.sheet import Sheet, brief, short_amount, text_width
from trussrel_gui.ui.canvas.scene import TENDON, Scene

_MOST_LABELS = 400
_MOST_LABELS_IN_DRAFT = 90
_MOST_MARKS = 40
_SHORTEST_LABELLED = 42  # pixels


def value_text(scene: Scene, name: str, is_tendon: bool = False, with_unit: bool = False) -> str:
    """The result that an item is coloured by; empty if it has none or it is out of date."""
    colouring = scene.colouring
    if not colouring or scene.stale:
        return ""
    value = (colouring.tendons if is_tendon else colouring.members).get(name, math.nan)
    if value is None or math.isnan(value):
        return ""
    if value == -math.inf:
        return colouring.minus_infinite
    return (amount_text if with_unit else number_text)(value, colouring.quantity, scene.units)


def paint_marks(sheet: Sheet, scene: Scene, lines: Floats) -> None:
    for name in scene.marked[:_MOST_MARKS]:
        if (row := scene.geometry.member_row.get(name)) is not None:
            value = value_text(scene, name, with_unit=True)
            x, y = lines[row].mean(axis=0)
            places = [(x, y), (x, y - 20), (x, y + 20)]
            sheet.label(places, f"{brief(name)}: {value}" if value else brief(name), edge="ink")


def paint_labels(sheet: Sheet, scene: Scene, pixels: Floats, lines: Floats) -> None:
    geometry = scene.geometry
    if geometry.usual_length * sheet.camera.scale < _SHORTEST_LABELLED / 2:
        return
    # Inside a 3D view a label would lie over other members, so names wait until there is plenty of room.
    is_crowded = sheet.camera.projection == "3d" and geometry.usual_length * sheet.camera.scale < 150
    if "node_names" in scene.shows and not is_crowded:
        _name_nodes(sheet, scene, pixels)
    if scene.shows & {"member_names", "lengths"} or ("values" in scene.shows and scene.colouring and not is_crowded):
        _label_members(sheet, scene, lines)
    runs = geometry.tendon_lines(pixels)
    for index, name in enumerate(geometry.tendon_ids):
        own = runs[geometry.run_tendon == index]
        start, end = own[np.argmax(np.hypot(*(own[:, 1] - own[:, 0]).T))]
        value = value_text(scene, name, is_tendon=True) if "values" in scene.shows else ""
        places = [start + share * (end - start) + (0, 10) for share in (0.5, 0.42, 0.58, 0.3, 0.7)]
        sheet.label(places, f"{brief(name)}: {value}" if value else brief(name), TENDON)


def _name_nodes(sheet: Sheet, scene: Scene, pixels: Floats) -> None:
    geometry, camera = scene.geometry, sheet.camera
    front_first = np.argsort(-camera.nearness(scene.xyz), kind="stable")
    rows = front_first[sheet.thinned(pixels[front_first], 4)]
    if not sheet.affords(len(rows), _MOST_LABELS_IN_DRAFT, _MOST_LABELS):
        return
    sides = np.where(geometry.open_side[rows] @ camera.axes[:2].T > 0.05, 1, -1)
    for row, (x, y), (right, down) in zip(rows, pixels[rows].tolist(), sides.tolist(), strict=True):
        text = brief(geometry.node_ids[row])
        dx, dy = right * (text_width(text) / 2 + 7), (16 if geometry.tendon_ids else 12) if down > 0 else -12
        places = [(x + dx, y + dy), (x - dx, y + dy), (x + dx + 8 * right, y + dy), (x + dx, y - dy), (x - dx, y - dy)]
        sheet.label(places, text, "muted")


def _label_members(sheet: Sheet, scene: Scene, lines: Floats) -> None:
    geometry, middles = scene.geometry, lines.mean(axis=1)
    long_enough = np.hypot(*(lines[:, 1] - lines[:, 0]).T) > _SHORTEST_LABELLED
    rows = np.flatnonzero(long_enough & sheet.camera.sees(middles))
    if not sheet.affords(len(rows), _MOST_LABELS_IN_DRAFT, _MOST_LABELS):
        return
    # Of members that hide each other, the one whose colour shows is labelled.
    values = scene.colouring.members if scene.colouring else {}
    sign = {"safety": 1, "demand": -1}.get(scene.colouring.scale, 0) if scene.colouring else 0

    def urgency(row: int) -> tuple[int, float]:
        value = values.get(geometry.member_ids[row], 0.0)
        return -scene.member_colour[row], sign * value if sign else -abs(value)

    labelled = set()
    for row in sorted(rows.tolist(), key=urgency):
        name, (start, end) = geometry.member_ids[row], lines[row].tolist()
        spot = frozenset((round(x), round(y)) for x, y in (start, end))
        if spot in labelled:
            continue
        labelled.add(spot)
        parts = (
            brief(name) if "member_names" in scene.shows else "",
            short_amount(float(geometry.lengths[row]), "length", scene.units) if "lengths" in scene.shows else "",
            value_text(scene, name) if "values" in scene.shows else "",
        )
        if name not in scene.marked and (text := "  ".join(filter(None, parts))):
            shares = (0.5, 0.3, 0.7)
            sheet.label(([a + share * (b - a) for a, b in zip(start, end, strict=True)] for share in shares), text)


def paint_dimensions(sheet: Sheet, scene: Scene) -> None:
    """The panels or the spans, the whole length, and the depth or the width."""
    geometry, camera = scene.geometry, sheet.camera
    if camera.projection == "3d":
        return
    xyz = geometry.xyz if scene.outline is geometry.xyz else scene.xyz
    seen = camera.pixels(xyz)
    (left, top), (right, bottom) = seen.min(axis=0), seen.max(axis=0)
    panel_points = geometry.deck if len(geometry.deck) else np.flatnonzero(seen[:, 1] > bottom - 0.5)
    chains: list[Floats] = []
    for rows in (panel_points, geometry.supported):
        stops = np.unique(np.concatenate([seen[rows, 0], [left, right]]).round(6))
        stops = stops[np.diff(stops, prepend=-np.inf) > 0.5]
        if len(stops) > 1 and np.median(np.diff(stops)) > 44 and not (chains and len(stops) >= len(chains[-1])):
            chains.append(stops)
    if not chains and right - left > 1:
        chains.append(np.array([left, right]))
    for level, stops in enumerate(chains):
        _paint_chain(sheet, scene, stops, bottom + 66 + 18 * level, upright=False)
    if bottom - top > 22:
        _paint_chain(sheet, scene, np.array([top, bottom]), left - 48, upright=True)


def _paint_chain(sheet: Sheet, scene: Scene, stops: Floats, at: float, upright: bool) -> None:
    order, edge = (slice(None, None, -1), sheet.camera.height) if upright else (slice(None), sheet.camera.width)
    stops = stops[max(0, np.searchsorted(stops, 0) - 1) : np.searchsorted(stops, edge) + 1]
    marks = np.stack([stops, np.full(len(stops), at)], axis=1)[:, None]
    rule = np.concatenate([marks[[0, -1]].reshape(1, 2, 2), marks + np.array([(0, -5), (0, 5)])])
    sheet.crisp_lines(rule[..., order], "faint")
    sheet.lines((marks + np.array([(-3, 3), (3, -3)]))[..., order], "muted", 1.1)
    for start, end in pairwise(stops.tolist()):
        text = short_amount((end - start) / sheet.camera.scale, "length", scene.units)
        start, end = max(start, 0), min(end, edge)
        if upright or end - start > text_width(text) + 8:
            sheet.label([((start + end) / 2, at)[order]], text, "muted")
