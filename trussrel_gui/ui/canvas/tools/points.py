"""The tools that take points, clicked or typed: nodes, members, and putting down what was copied."""

import math
from typing import TYPE_CHECKING

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.model import edits
from trussrel_gui.model.edits import Point
from trussrel_gui.model.project import Project
from trussrel_gui.model.units import amount_text
from trussrel_gui.ui.canvas.geometry import Geometry
from trussrel_gui.ui.canvas.painting.highlights import paint_note, paint_snap
from trussrel_gui.ui.canvas.painting.sheet import Sheet, brief
from trussrel_gui.ui.canvas.picking import Snap, as_point
from trussrel_gui.ui.canvas.tools.tool import Tool, options_row, refill

if TYPE_CHECKING:
    from trussrel_gui.ui.canvas.drawing import Drawing


class PointTool(Tool):
    def __init__(self, drawing: "Drawing") -> None:
        super().__init__(drawing)
        self.aim: Snap | None = None  # under the cursor
        self.typed: Point | None = None  # what the text typed so far means

    @property
    def takes_points(self) -> bool:
        return True

    def hover(self, pixel: Floats) -> None:
        self.pixel, self.aim = pixel, self.snap(pixel)

    def click(self, pixel: Floats) -> None:
        if aim := self.snap(pixel):
            self.take_point(aim.point)
        else:
            self.bench.say("The working plane is seen edge-on from here. Click a node, or change the view.")

    def read_point(self, text: str, towards: Point | None = None) -> Point:
        self.typed = None
        self.typed = super().read_point(text, self.aim.point if self.aim else None)
        return self.typed

    def paint(self, sheet: Sheet) -> None:
        is_typing = self.drawing.entry.isVisible()
        aim = (self.typed and Snap(self.typed)) if is_typing else self.aim if self.pixel is not None else None
        if aim:
            facts = self.paint_preview(sheet, aim.point)
            paint_snap(sheet, aim)
            kind = f"Node {brief(aim.node)}" if aim.node else aim.kind.capitalize() if aim.kind != "grid" else ""
            note = "   ".join(filter(None, [facts or self.position_text(aim.point), kind]))
            paint_note(sheet, np.clip(sheet.camera.pixels(aim.point), 0, 2 * sheet.camera.middle), [note])

    def paint_preview(self, sheet: Sheet, point: Point) -> str:
        """Show what a click would make, and return its measurements."""
        return ""


class NodeTool(PointTool):
    name = "node"

    @property
    def hint(self) -> str:
        return "Click to place a node, or type x, y. A node on a member splits it."

    @property
    def last_point(self) -> Point | None:
        project = self.document.project
        return edits.place_of(project.nodes[-1]) if project.nodes and self.drawing.entry.text()[:1] == "@" else None

    def take_point(self, point: Point) -> None:
        self.edit("Add node", lambda project: edits.draw_node(project, point))


class MemberTool(PointTool):
    name = "member"

    def __init__(self, drawing: "Drawing") -> None:
        super().__init__(drawing)
        self._chain: list[Point] = []
        self._is_single = False
        self.section = self.chooser("Section of new members")
        self.options = options_row(("Section", self.section))

    @property
    def hint(self) -> str:
        if not self._chain:
            return "Click the first point, or type x, y."
        return "Click the next point, or type x, y or @dx, dy or length < angle. Esc ends the chain."

    @property
    def last_point(self) -> Point | None:
        return self._chain[-1] if self._chain else None

    def refresh(self) -> None:
        project = self.document.project
        refill(self.section, [("As the last member", ""), *((one.id, one.id) for one in project.sections)])
        # After an undo the chain goes on from the last point that is still there.
        while len(self._chain) > 1 and not edits.node_at(project, self._chain[-1]):
            self._chain.pop()

    def take_point(self, point: Point) -> None:
        start = self.last_point
        if point == start:
            return
        values = {"section": name} if (name := self.section.currentData()) else {}
        self.canvas.follows_model = False
        if not start or self.document.edit("Add member", lambda old: edits.draw_member(old, start, point, **values)):
            self._chain.append(point)

    def start_drag(self, origin: Floats) -> None:
        self._is_single = not self._chain
        if self._is_single:
            self.click(origin)

    def end_drag(self, pixel: Floats) -> None:
        self.click(pixel)
        if self._is_single and len(self._chain) > 1:
            self.back_out()

    def double_click(self) -> bool:
        if len(self._chain) > 1:
            self.back_out()
        return True

    def back_out(self) -> bool:
        was_drawing, self._chain = bool(self._chain), []
        return was_drawing

    def paint(self, sheet: Sheet) -> None:
        if self.last_point:
            sheet.dots(sheet.camera.pixels([self.last_point]), 7, "accent")
        super().paint(sheet)

    def paint_preview(self, sheet: Sheet, point: Point) -> str:
        if not self.last_point or point == self.last_point:
            return ""
        sheet.lines(sheet.camera.pixels([self.last_point, point]), "accent", 2.0)
        dx, dy, dz = np.subtract(point, self.last_point)
        angle, units = math.atan2(-dz if self.plane.axis == 1 else dy, dx), self.document.project.units
        return f"{amount_text(math.hypot(dx, dy, dz), 'length', units)} < {amount_text(angle, 'angle', units)}"


class PasteTool(PointTool):
    name = "paste"

    def __init__(self, drawing: "Drawing") -> None:
        super().__init__(drawing)
        self._part = Geometry(Project())

    @property
    def hint(self) -> str:
        return "Click where the copy's left end goes, or type x, y or @dx, dy. Enter pastes it in place."

    @property
    def last_point(self) -> Point | None:
        return min(map(as_point, self._part.xyz), default=None)

    def hold(self, part: Project) -> None:
        self._part = Geometry(part)

    def take_point(self, point: Point) -> None:
        offset = as_point(np.subtract(point, self.last_point or point))
        self.canvas.follows_model = False
        self.drawing.use_tool("select")
        self.drawing.commands.add_copies("Paste", lambda project: edits.paste(project, self._part.project, offset))

    def finish(self) -> bool:
        if self.last_point:
            self.take_point(self.last_point)
        return True

    def paint_preview(self, sheet: Sheet, point: Point) -> str:
        pixels = sheet.camera.pixels(self._part.xyz + np.subtract(point, self.last_point or point))
        sheet.lines(pixels[np.concatenate([self._part.ends, self._part.runs])], "accent", 1.6, 0.8)
        sheet.dots(pixels, 5, "accent")
        return ""
