"""What comes and goes: the selection, a box, a snap's cue, a note at the cursor."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF

from trussrel_gui.arrays import Floats
from trussrel_gui.ui.canvas.painting.sheet import TEXT_HEIGHT, Sheet, text_width
from trussrel_gui.ui.canvas.picking import Picker, Snap
from trussrel_gui.ui.canvas.scene import Scene
from trussrel_gui.ui.document import Selection

_SQUARE = [(-7, -7), (7, -7), (7, 7), (-7, 7)]
_CUES = {  # outlines, each closed
    "node": [_SQUARE],
    "midpoint": [[(0, -8), (8, 6), (-8, 6)]],
    "intersection": [[(-7, -7), (7, 7)], [(-7, 7), (7, -7)]],
    "on member": [[(0, -7), (7, 0), (0, 7), (-7, 0)]],
}
_CROSS = [[(-6, 0), (6, 0)], [(0, -6), (0, 6)]]


def paint_selection(sheet: Sheet, scene: Scene, picker: Picker, items: Selection) -> None:
    """An outline, painted before the truss, so that it shows whatever a member's colour and leaves that as it is."""
    nodes, members, runs = scene.geometry.chosen(items)
    lines = np.concatenate([picker.members[members], picker.runs[runs]])
    width = 11.0 if scene.geometry.usual_length * sheet.camera.scale > 30 else 5.0
    if sheet.line_width(width, int(sheet.camera.sees(lines).any(axis=1).sum())):
        sheet.lines(lines, "accent", width)
        sheet.lines(lines, "accent_wash", width - 3)
    else:
        sheet.lines(lines + 1, "accent", 0)
    sheet.dots(picker.pixels[nodes], 1.4 * width, "accent", "accent_wash")


def paint_hover(sheet: Sheet, scene: Scene, picker: Picker, item: Selection) -> None:
    nodes, members, runs = scene.geometry.chosen(item)
    sheet.lines(np.concatenate([picker.members[members], picker.runs[runs]]), "accent", 10, 0.16)
    sheet.dots(picker.pixels[nodes], 16, "accent", alpha=0.2)


def paint_box(sheet: Sheet, first: Floats, second: Floats, dashed: bool = False) -> None:
    corners = np.array([first, (first[0], second[1]), second, (second[0], first[1])]).round() + 0.5
    sheet.polygon(corners, "accent", alpha=0.08)
    sheet.lines(_outline(corners), "accent", 1.0, dash=5 if dashed else 0)


def paint_snap(sheet: Sheet, snap: Snap) -> None:
    at = sheet.camera.pixels(snap.point)
    for guide in snap.guides:
        sheet.lines([sheet.camera.pixels(guide), at], "accent", 1.0, 0.7, dash=4)
    for corners in _CUES.get(snap.kind, _CROSS):
        sheet.lines(at + _outline(np.array(corners, float)), "accent", 1.7)


def paint_note(sheet: Sheet, near: Floats, lines: Sequence[str]) -> None:
    """A card beside a pixel, kept on the sheet. Its first line is a heading, if it has several."""
    is_headed = len(lines) > 1
    width = max(text_width(line, is_headed and not row) for row, line in enumerate(lines)) + 14
    height = TEXT_HEIGHT * len(lines) + 6
    x = near[0] + 16 if near[0] + 16 + width < sheet.camera.width else near[0] - 12 - width
    y = near[1] + 16 if near[1] + 16 + height < sheet.camera.height else near[1] - 12 - height
    y = min(y, sheet.camera.height - height - 2)
    x, y = max(2, round(x)) + 0.5, max(2, round(y)) + 0.5
    sheet.panel(QRectF(x, y, width, height), "paper", "faint", 0.96, 4)
    for row, line in enumerate(lines):
        sheet.text(x + 7, y + 3 + TEXT_HEIGHT * (row + 0.5), line, "muted" if row else "ink", is_headed and not row)


def _outline(corners: Floats) -> Floats:
    return np.stack([corners, np.roll(corners, 1, axis=0)], axis=1)
