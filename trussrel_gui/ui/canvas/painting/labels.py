"""Names, values and dimensions. What has no room is left out, and comes back on zooming in."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.model.units import amount_text, number_text, unit_of
from trussrel_gui.ui.canvas.painting.sheet import Sheet, brief, short_amount, text_width
from trussrel_gui.ui.canvas.scene import TENDON, Scene

_MOST_LABELS = 400
_MOST_LABELS_IN_DRAFT = 70
_MOST_MARKS = 40
_SHORTEST_LABELLED = 34  # pixels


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
    if with_unit:
        return amount_text(value, colouring.quantity, scene.units)
    text, shown = (
        number_text(value, colouring.quantity, scene.units),
        value / unit_of(colouring.quantity, scene.units).size,
    )
    return f"{shown:.0f}" if 100 <= abs(shown) < 1e9 else text


def paint_marks(sheet: Sheet, scene: Scene, lines: Floats) -> None:
    """Call-outs stand off their members, on a leader, so that the member's colour can still be seen."""
    for name in scene.marked[:_MOST_MARKS]:
        row = scene.geometry.member_row.get(name)
        if row is None or not sheet.camera.sees(middle := lines[row].mean(axis=0)):
            continue
        if (np.hypot(*(lines.mean(axis=1) - middle).T) < 6).sum() > 1:
            middle = middle + 0.45 * (lines[row, np.argmin(lines[row, :, 1])] - middle)  # clear of the crossing
        value = value_text(scene, name, with_unit=True)
        text = f"{brief(name)}: {value}" if value else brief(name)
        side = _frames(sheet, scene, lines, np.array([row]))[1][0]
        reach = np.abs(side) @ (text_width(text, True) / 2 + 5, 9)
        places = [middle + side * (reach + gap) * sign for sign in (1, -1) for gap in (9, 29, 49)]
        if box := sheet.label(places, text, edge="ink"):
            nearest = np.clip(middle, (box.left(), box.top()), (box.right(), box.bottom()))
            sheet.lines([middle, nearest], "ink", 1.0)
            sheet.dots(middle[None], 4, "ink")


def paint_labels(sheet: Sheet, scene: Scene, pixels: Floats, lines: Floats) -> None:
    room = scene.geometry.usual_length * sheet.camera.scale
    if room < _SHORTEST_LABELLED / 2:
        return
    # Inside a 3D view labels lie over other members, so those not asked for wait until there is plenty of room.
    is_crowded = sheet.camera.projection == "3d" and room < 150
    has_values = bool("values" in scene.shows and scene.colouring and not scene.stale and not is_crowded)
    has_labels = has_values or bool(scene.shows & {"member_names", "lengths"})
    if has_labels:
        _label_members(sheet, scene, lines)
    if "node_names" in scene.shows and not is_crowded:
        _name_nodes(sheet, scene, pixels, 23 if has_labels and room < 90 else 15)
    _label_tendons(sheet, scene, pixels)


def _label_tendons(sheet: Sheet, scene: Scene, pixels: Floats) -> None:
    geometry = scene.geometry
    runs = geometry.tendon_lines(pixels)
    for index, name in enumerate(geometry.tendon_ids):
        own = runs[geometry.run_tendon == index]
        longest = own[np.argsort(-np.hypot(*(own[:, 1] - own[:, 0]).T))[:3]]
        value = value_text(scene, name, is_tendon=True) if "values" in scene.shows else ""
        spots = [start + share * (end - start) for start, end in longest for share in (0.5, 0.42, 0.58, 0.3, 0.7)]
        text = f"Tendon {brief(name)}: {value}" if value else f"Tendon {brief(name)}"
        sheet.label((np.add(spot, (0, drop)) for drop in (10, 28) for spot in spots), text, TENDON)


def _name_nodes(sheet: Sheet, scene: Scene, pixels: Floats, gap: float) -> None:
    """Straight above or below a node where that is clear of its members; otherwise to one side, the right first."""
    geometry, camera = scene.geometry, sheet.camera
    front_first = np.argsort(-camera.nearness(scene.xyz), kind="stable")
    front_first = front_first[~geometry.is_minor[front_first]]
    rows = front_first[sheet.thinned(pixels[front_first], 4)]
    if not sheet.affords(len(rows), _MOST_LABELS_IN_DRAFT, _MOST_LABELS):
        return
    sides = geometry.open_side[rows] @ camera.axes[:2].T
    for row, (x, y), (right, down) in zip(rows, pixels[rows].tolist(), sides.tolist(), strict=True):
        text = brief(geometry.node_ids[row])
        dx, dy = (text_width(text) / 2 + 5) * (-1 if right < -1.2 else 1), gap if down > 0.05 else -gap
        places = [(x, y + dy)] if abs(down) > 0.3 else [(x + dx, y + 0.7 * dy)]
        places += [(x + dx, y + dy), (x + dx + math.copysign(10, dx), y + dy), (x - dx, y + dy), (x + dx, y - dy)]
        sheet.label(places, text, "muted")


def _frames(sheet: Sheet, scene: Scene, lines: Floats, rows: Ints) -> tuple[Floats, Floats]:
    """For these members, the direction in which a text reads, and the side for it: outside a chord, or else above."""
    along = lines[rows, 1] - lines[rows, 0]
    along = np.where(np.hypot(*along.T)[:, None] < 1e-6, (1.0, 0.0), along)
    along = along / np.hypot(*along.T)[:, None]
    along *= np.where(np.abs(along[:, 0]) < 0.15, -np.sign(along[:, 1]), np.sign(along[:, 0]))[:, None]
    above = along[:, ::-1] * (1, -1)
    ends_open = scene.geometry.open_side[scene.geometry.ends[rows]] @ sheet.camera.axes[1]
    is_bottom_chord = (ends_open > 0.05).all(axis=1) & (np.abs(along[:, 0]) > 0.7)
    return along, np.where(is_bottom_chord[:, None], -above, above)


def _label_members(sheet: Sheet, scene: Scene, lines: Floats) -> None:
    geometry, middles = scene.geometry, lines.mean(axis=1)
    lengths = np.hypot(*(lines[:, 1] - lines[:, 0]).T)
    rows = np.flatnonzero((lengths > _SHORTEST_LABELLED) & sheet.camera.sees(middles))
    if not sheet.affords(len(rows), _MOST_LABELS_IN_DRAFT, _MOST_LABELS):
        return
    values = scene.colouring.members if scene.colouring else {}
    sign = {"safety": 1, "demand": -1}.get(scene.colouring.scale, 0) if scene.colouring else 0

    def urgency(row: int) -> tuple[int, float]:
        value = values.get(geometry.member_ids[row], 0.0)
        return -scene.member_colour[row], sign * value if sign else -abs(value)

    # Of members that hide each other, and of twins, the worst is labelled.
    in_front: dict[frozenset[tuple[float, ...]], int] = {}
    ends = sheet.camera.pixels(scene.xyz[geometry.ends[rows]]).round()
    for row, spot in sorted(zip(rows.tolist(), ends.tolist(), strict=True), key=lambda entry: urgency(entry[0])):
        in_front.setdefault(frozenset(map(tuple, spot)), row)
    rows = np.array([*in_front.values()], np.intp)
    crossings = Counter(map(tuple, (middles[rows] / 8).round().tolist()))
    for row, heading, side in zip(rows.tolist(), *_frames(sheet, scene, lines, rows), strict=True):
        name = geometry.member_ids[row]
        parts = (
            brief(name) if "member_names" in scene.shows else "",
            short_amount(float(geometry.lengths[row]), "length", scene.units) if "lengths" in scene.shows else "",
            value_text(scene, name) if "values" in scene.shows else "",
        )
        text = "  ".join(filter(None, parts))
        if text and name not in scene.marked and text_width(text) < lengths[row] - 4:
            is_crossed = crossings[tuple((middles[row] / 8).round().tolist())] > 1
            slides = np.array([0.22, -0.22, 0] if is_crossed else [0, 0.2, -0.2]) * lengths[row]
            sheet.label_along(middles[row] + 8.5 * side + slides[:, None] * heading, heading, text)


def paint_dimensions(sheet: Sheet, scene: Scene) -> None:
    """The panels or the spans, the whole length, and the depth or the width."""
    geometry, camera = scene.geometry, sheet.camera
    if camera.projection == "3d":
        return
    xyz = geometry.xyz if scene.is_displaced else scene.xyz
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
            sheet.label([np.array([(start + end) / 2, at])[order]], text, "muted")
