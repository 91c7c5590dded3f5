"""What frames the drawing: the grid behind it, and its title, legend and axes."""

import math

import numpy as np
from PySide6.QtCore import QRectF

from trussrel_gui.ui.canvas.camera import Camera
from trussrel_gui.ui.canvas.painting.sheet import Sheet, brief, text_width
from trussrel_gui.ui.canvas.painting.symbols import paint_arrows
from trussrel_gui.ui.canvas.scene import Scene

STALE = "Out of date: the project has changed since this was calculated"
_ROW = 17.0
_LEGEND_LEFT = 62.0
_MOST_LEGEND_ROWS = 3
_CLOSEST_GRID = 9  # pixels


def paint_grid(sheet: Sheet, step: float) -> None:
    camera = sheet.camera
    if camera.projection == "3d":
        return
    while step * camera.scale < _CLOSEST_GRID:
        step *= 5
    origin, gap = camera.pixels((0.0, 0.0, 0.0)), step * camera.scale
    paper, rule = (np.array(sheet.ink(name).getRgb()[:3]) for name in ("paper", "rule"))  # type: ignore[index]
    for axis, (extent, other) in enumerate([(camera.width, camera.height), (camera.height, camera.width)]):
        counts = np.arange(math.ceil(-origin[axis] / gap), math.floor((extent - origin[axis]) / gap) + 1, dtype=float)
        lines = np.zeros((len(counts), 2, 2))
        lines[:, :, axis], lines[:, 1, 1 - axis] = (origin[axis] + counts * gap)[:, None], other
        fine = (counts % 10 != 0) & sheet.affords_trimmings()
        # Opaque tints, since blending costs more than the rest of the grid.
        for chosen, strength in ((fine, 0.22), (counts % 10 == 0, 0.55), (counts == 0, 1.0)):
            sheet.crisp_lines(lines[chosen], "#" + bytes((paper + strength * (rule - paper)).astype(np.uint8)).hex())


def legend_height(scene: Scene, camera: Camera) -> float:
    placed = _legend_places(scene, camera)
    return _ROW * (placed[-1][1] + 1) + 8 if placed else 0.0


def reserve_captions(sheet: Sheet, scene: Scene) -> None:
    camera, height = sheet.camera, legend_height(scene, sheet.camera)
    sheet.reserve(QRectF(0, camera.height - height, camera.width, height))
    sheet.reserve(QRectF(0, 0, _heading_width(scene) + 16, 24))


def paint_captions(sheet: Sheet, scene: Scene) -> None:
    camera = sheet.camera
    if width := _heading_width(scene):
        sheet.panel(QRectF(4, 4, width + 12, 20), "caution_wash" if scene.stale else "paper", alpha=0.92)
        x = 10.0
        for text, colour, bold in _heading(scene):
            x = sheet.text(x, 14, text, colour, bold) + 12
    if placed := _legend_places(scene, camera):
        top = camera.height - legend_height(scene, camera)
        sheet.panel(QRectF(0, top, camera.width, camera.height - top), "paper", alpha=0.92, radius=0)
        sheet.text(_LEGEND_LEFT, top + 12, brief(scene.legend_title, 60), bold=True)
        for x, row, colour, meaning in placed:
            y = top + 12 + row * _ROW
            if colour:
                sheet.panel(QRectF(x, y - 3, 16, 6), colour, alpha=0.4 if scene.stale else 1.0, radius=2)
            sheet.text(x + 21, y, meaning, "muted")
    _paint_axes(sheet)


def _heading(scene: Scene) -> list[tuple[str, str, bool]]:
    title = [(brief(scene.title, 90), "ink", True)] if scene.title else []
    warning = [(STALE, "caution", True)] if scene.stale else []
    return [*warning, *title, *((brief(note, 90), "muted", False) for note in scene.notes)]


def _heading_width(scene: Scene) -> float:
    return max(0.0, sum(text_width(text, bold) + 12 for text, _, bold in _heading(scene)) - 12)


def _legend_places(scene: Scene, camera: Camera) -> list[tuple[float, int, str, str]]:
    """Each entry's x, row, colour and meaning, flowing after the title."""
    placed: list[tuple[float, int, str, str]] = []
    x, row = _LEGEND_LEFT + text_width(brief(scene.legend_title, 60), True) + 14, 0
    for index, (colour, meaning) in enumerate(scene.legend):
        width, is_last_row = text_width(brief(meaning)) + 33, row == _MOST_LEGEND_ROWS - 1
        if x + width > camera.width - (100 if is_last_row else 0):
            if is_last_row:
                return [*placed, (x - 21, row, "", f"and {len(scene.legend) - index} more")]
            x, row = _LEGEND_LEFT, row + 1
        placed.append((x, row, colour, brief(meaning)))
        x += width
    return placed


def _paint_axes(sheet: Sheet) -> None:
    camera = sheet.camera
    corner = {"elevation": (14, 12), "plan": (14, 42), "3d": (26, 26)}[camera.projection]
    origin = np.array([corner[0], camera.height - corner[1]])
    headings = camera.axes[:2].T
    tips = origin + 20 * headings[np.hypot(*headings.T) > 0.25]
    paint_arrows(sheet, np.broadcast_to(origin, tips.shape), tips, "faint", 1.2, 5)
    for name, heading in zip("xyz", headings, strict=True):
        if (length := np.hypot(*heading)) > 0.25:
            x, y = origin + heading * (20 + 7 / length)
            sheet.text(x - 3, y - 1, name, "muted")
