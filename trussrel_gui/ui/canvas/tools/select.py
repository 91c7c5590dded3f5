"""Selecting by click or box, dragging what is selected, and turning the 3D view."""

from dataclasses import dataclass, replace
from operator import or_, xor
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.model import edits
from trussrel_gui.model.edits.geometry import NodeFinder
from trussrel_gui.model.integrity import SHORTEST
from trussrel_gui.model.project import Project
from trussrel_gui.model.units import amount_text
from trussrel_gui.ui.canvas.confirming import edit_asking
from trussrel_gui.ui.canvas.painting.highlights import paint_box, paint_hover, paint_note, paint_snap
from trussrel_gui.ui.canvas.painting.labels import value_text
from trussrel_gui.ui.canvas.painting.sheet import Sheet, brief
from trussrel_gui.ui.canvas.picking import Plane, Snap, as_point
from trussrel_gui.ui.canvas.scene import Scene
from trussrel_gui.ui.canvas.tools.tool import Tool
from trussrel_gui.ui.document import Selection

if TYPE_CHECKING:
    from trussrel_gui.ui.canvas.drawing import Drawing


@dataclass
class _Drag:
    items: Selection
    rows: Ints
    base: Floats  # the moving node that snaps
    grip: Floats  # from the cursor to that node, in pixels
    offset: Floats
    snap: Snap | None = None


class SelectTool(Tool):
    name = "select"
    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, drawing: "Drawing") -> None:
        super().__init__(drawing)
        self._under = Selection()
        self._corner: Floats | None = None
        self._drag: _Drag | None = None
        self._is_turning = False

    @property
    def hint(self) -> str:
        if not self.document.project.nodes:
            return "Press M, or choose the member tool, and click to start drawing."
        if self.document.shown_run and self.document.shown_run.study.explore and not self.document.is_stale:
            return "Click a member to see its own result; click beside the truss to go back."
        if self.canvas.camera.projection == "3d":
            return "Click to select. Drag to turn, Shift-drag for a box, middle-drag to pan."
        return "Click or drag a box to select; Shift adds. Drag to move. The wheel zooms, right-drag pans."

    @property
    def takes_points(self) -> bool:
        return bool(self.document.selection)

    @property
    def last_point(self) -> edits.Point | None:
        geometry = self.canvas.scene.geometry
        return min(map(as_point, geometry.xyz[geometry.reached(self.document.selection)]), default=None)

    def take_point(self, point: edits.Point) -> None:
        if self.last_point:
            self._move(as_point(np.subtract(point, self.last_point)))

    def refresh(self) -> None:
        self._under = Selection()
        self.back_out()

    def hover(self, pixel: Floats) -> None:
        super().hover(pixel)
        self._under = next(iter(self.canvas.picker.items_at(pixel)), Selection())

    def click(self, pixel: Floats) -> None:
        """Clicking again takes the next of the items that hide each other."""
        items, selection = self.canvas.picker.items_at(pixel), self.document.selection
        if self.is_shifted:
            self._select(_combined(xor, selection, items[0] if items else Selection()))
            return
        item = items[(items.index(selection) + 1) % len(items) if selection in items else 0] if items else Selection()
        self._select(item)

    def double_click(self) -> bool:
        return False

    def start_drag(self, origin: Floats) -> None:
        scene, picker = self.canvas.scene, self.canvas.picker
        items, selection, self._under = picker.items_at(origin), self.document.selection, Selection()
        if self.canvas.camera.projection == "3d" and not self.is_shifted:
            self._is_turning = True
        elif not items or self.is_shifted or scene.is_displaced or scene.geometry.project is not self.document.project:
            self._corner = origin
        else:
            if all(_combined(or_, selection, item) != selection for item in items):
                # It is selected only on release: panes that answer a selection could shift the canvas mid-drag.
                selection = items[0]
            rows = scene.geometry.reached(selection)
            base = rows[np.argmin(np.hypot(*(picker.pixels[rows] - origin).T))]
            grip = np.zeros(2) if items[0].nodes else picker.pixels[base] - origin
            self._drag = _Drag(selection, rows, scene.geometry.xyz[base], grip, np.zeros(3))

    def drag(self, pixel: Floats, step: Floats) -> None:
        self.pixel = pixel
        if self._is_turning:
            self.canvas.look(self.canvas.camera.turned(step))
        elif drag := self._drag:
            axis, still = self.plane.axis, self.drawing.presenter.scene
            drag.snap = self.snap(pixel + drag.grip, Plane(axis, drag.base[axis]), drag.rows)
            if drag.snap:
                drag.offset = drag.snap.point - drag.base
                drag.offset[axis] = 0
                xyz = still.geometry.xyz.copy()
                xyz[drag.rows] += drag.offset
                self.canvas.show_scene(replace(still, xyz=xyz))

    def end_drag(self, pixel: Floats) -> None:
        corner, drag = self._corner, self._drag
        self.back_out()
        if corner is not None:
            boxed = self.canvas.picker.in_box(corner, pixel, touching=pixel[0] < corner[0])
            self._select(_combined(or_, self.document.selection, boxed) if self.is_shifted else boxed)
        elif drag:
            self._select(drag.items)
            if drag.offset.any():
                self._move(as_point(drag.offset))

    def back_out(self) -> bool:
        was_busy = bool(self._drag or self._is_turning or self._corner is not None)
        if self._drag:
            self.canvas.show_scene(self.drawing.presenter.scene)
        self._corner, self._drag, self._is_turning = None, None, False
        return was_busy

    def paint(self, sheet: Sheet) -> None:
        scene = self.canvas.scene
        if self.pixel is None:
            return
        if self._corner is not None:
            paint_box(sheet, self._corner, self.pixel, dashed=self.pixel[0] < self._corner[0])
        elif self._drag and self._drag.snap:
            paint_snap(sheet, self._drag.snap)
            paint_note(sheet, self.pixel, [f"Move by {self.position_text(as_point(self._drag.offset))}"])
        elif self._under and (facts := self._describe(scene, self._under)):
            paint_hover(sheet, scene, self.canvas.picker, self._under)
            paint_note(sheet, self.pixel, [brief(fact, 70) for fact in facts if fact])

    def _select(self, selection: Selection) -> None:
        self.document.select(selection.within(self.document.project))

    def _move(self, offset: edits.Point) -> None:
        """A node that is put down on another is merged into it."""
        before, selection = self.document.project, self.document.selection
        moved = edits.nodes_of(before, selection.nodes, selection.members, selection.tendons)

        def change(project: Project, confirmed: bool) -> Project:
            project, still = edits.move(project, moved, offset), NodeFinder(SHORTEST)
            for node in project.nodes:
                if node.id not in moved:
                    still.add(node.id, edits.place_of(node))
            met = ((node.id, still.nearest(edits.place_of(node))) for node in project.nodes if node.id in moved)
            into = {name: keeper for name, keeper in met if keeper}
            return edits.merge_nodes(project, into, confirmed) if into else project

        self.canvas.follows_model = False
        if edit_asking(self.document, self.canvas, "Move", change) and (
            gone := edits.side_effects(before, self.document.project)
        ):
            self.bench.say(f"Merged the nodes that met, which leaves {gone} fewer.")

    def _describe(self, scene: Scene, item: Selection) -> list[str]:
        geometry, units = scene.geometry, scene.units
        project, heading = geometry.project, scene.legend_title.partition(" (")[0]
        for name in item.nodes & geometry.node_row.keys():
            fixed = next((", ".join(one.fixed) for one in project.supports if one.node == name), "")
            place = self.position_text(as_point(geometry.xyz[geometry.node_row[name]]))
            return [f"Node {name}", place.replace("   ", ", "), fixed and f"Fixed in {fixed}"]
        for name in item.members & geometry.member_row.keys():
            row, value = geometry.member_row[name], value_text(scene, name, with_unit=True)
            member, length = project.members[row], amount_text(float(geometry.lengths[row]), "length", units)
            return [f"Member {name}", value and f"{heading}: {value}", length, f"Section {member.section}"]
        for tendon in (one for one in project.tendons if one.id in item.tendons):
            value = value_text(scene, tendon.id, is_tendon=True, with_unit=True)
            prestress = amount_text(tendon.force, "force", units)
            return [f"Tendon {tendon.id}", value and f"{heading}: {value}", f"Prestress {prestress}"]
        return []


def _combined(how: Any, first: Selection, second: Selection) -> Selection:
    return Selection(*(how(getattr(first, key), getattr(second, key)) for key in ("nodes", "members", "tendons")))
