"""What all tools share. A tool changes the project only when a gesture ends, so that each is one undo step."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QComboBox, QWidget

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.errors import InputError
from trussrel_gui.model.edits import Point
from trussrel_gui.model.project import Project
from trussrel_gui.model.units import number_text, unit_of
from trussrel_gui.ui.canvas.painting.sheet import Sheet
from trussrel_gui.ui.canvas.picking import Plane, Snap, as_point
from trussrel_gui.ui.canvas.typed_points import typed_point
from trussrel_gui.ui.widgets import holding, label, row

if TYPE_CHECKING:
    from trussrel_gui.ui.canvas.drawing import Drawing

_Modifier = Qt.KeyboardModifier


class Tool:
    name = ""
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, drawing: "Drawing") -> None:
        self.drawing, self.canvas, self.bench = drawing, drawing.canvas, drawing.controls.bench
        self.document = self.bench.document
        self.keys = _Modifier.NoModifier
        self.pixel: Floats | None = None  # the cursor
        self.options: QWidget | None = None

    @property
    def hint(self) -> str:
        raise NotImplementedError

    @property
    def takes_points(self) -> bool:
        """Whether typing a number starts a point."""
        return False

    @property
    def last_point(self) -> Point | None:
        """What typed offsets are measured from."""
        return None

    @property
    def is_shifted(self) -> bool:
        return bool(self.keys & (_Modifier.ShiftModifier | _Modifier.ControlModifier))

    def refresh(self) -> None:
        """The project has changed, or the tool has been taken up."""

    def hover(self, pixel: Floats) -> None:
        self.pixel = pixel
        plane, rows = self.plane, self.canvas.picker.nodes_at(pixel)
        point = self.canvas.scene.geometry.xyz[rows[0]] if len(rows) else None
        if point is not None or (point := self.canvas.camera.on_plane(pixel, plane.axis, plane.level)) is not None:
            self.bench.show_position(self.position_text(as_point(point)))

    def leave(self) -> None:
        self.pixel = None

    def click(self, pixel: Floats) -> None: ...

    def double_click(self) -> bool:
        """False to have it count as one more click."""
        return True

    def start_drag(self, origin: Floats) -> None: ...

    def drag(self, pixel: Floats, step: Floats) -> None:
        self.hover(pixel)

    def end_drag(self, pixel: Floats) -> None:
        self.click(pixel)

    def finish(self) -> bool:
        """Enter or a right click. Whether there was something to finish."""
        return self.back_out()

    def back_out(self) -> bool:
        """Give up the gesture under way. Whether there was one."""
        return False

    def take_point(self, point: Point) -> None: ...

    def take_character(self, character: str) -> None:
        """The start of a number, for a tool that takes no points."""

    def paint(self, sheet: Sheet) -> None: ...

    @property
    def plane(self) -> Plane:
        """New points lie as far from the viewer as the last one did."""
        project = self.document.project
        if project.dimensions == 2:
            return Plane(2, project.nodes[0].z if project.nodes else 0.0)
        axis = 1 if self.canvas.camera.projection == "plan" else 2
        return Plane(axis, self.last_point[axis] if self.last_point else self.drawing.bars.level(axis))

    def snap(self, pixel: Floats, plane: Plane | None = None, moving: Ints | None = None) -> Snap | None:
        kinds = () if self.keys & _Modifier.AltModifier else self.drawing.controls.snap_kinds
        found = self.canvas.picker.snap(pixel, plane or self.plane, self.canvas.grid_step, kinds, moving)
        if found:
            self.bench.show_position(self.position_text(found.point))
        return found

    def read_point(self, text: str, towards: Point | None = None) -> Point:
        project, plane = self.document.project, self.plane
        point = typed_point(text, project.units, plane, self.last_point, towards, QLocale().decimalPoint() == ",")
        if project.dimensions == 2 and point[2] != plane.level:
            raise InputError("A plane truss takes x and y only. With decimal commas, put a semicolon between them.")
        return point

    def position_text(self, point: Point) -> str:
        project = self.document.project
        axes = zip("xyz"[: project.dimensions], point, strict=False)
        parts = [f"{name} {number_text(value, 'length', project.units)}" for name, value in axes]
        return f"{'   '.join(parts)} {unit_of('length', project.units).symbol}"

    def edit(self, label: str, change: Callable[[Project], Project]) -> bool:
        """Whether the project changed. The view stays still under the user's hand."""
        before, self.canvas.follows_model = self.document.project, False
        return self.document.edit(label, change) and self.document.project is not before

    def chooser(self, name: str) -> QComboBox:
        """A choice among a tool's options, which hands the keyboard back to the canvas."""
        box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.setAccessibleName(name)
        box.setMaximumWidth(170)
        box.activated.connect(lambda: self.canvas.setFocus())
        return box


def options_row(*fields: tuple[str, QWidget]) -> QWidget:
    return holding(row(*(part for text, field in fields for part in (label(text, "muted"), field))))


def refill(box: QComboBox, entries: list[tuple[str, object]], current: object = None) -> None:
    """Set a chooser's (text, value) entries, keeping its choice unless another is given."""
    current = box.currentData() if current is None else current
    if entries != [(box.itemText(index), box.itemData(index)) for index in range(box.count())]:
        box.clear()
        for text, value in entries:
            box.addItem(text, value)
    box.setCurrentIndex(max(0, box.findData(current)))
