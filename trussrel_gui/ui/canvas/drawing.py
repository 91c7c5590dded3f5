"""The page that holds the canvas, its tools and its bars."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QWidget

from trussrel_gui.errors import Motion
from trussrel_gui.model.edits import Point
from trussrel_gui.model.girder.grillage import is_level
from trussrel_gui.ui.canvas.bars import Bars
from trussrel_gui.ui.canvas.camera import Projection
from trussrel_gui.ui.canvas.canvas import Canvas
from trussrel_gui.ui.canvas.commands import Commands
from trussrel_gui.ui.canvas.controls import Controls
from trussrel_gui.ui.canvas.entry import PointEntry
from trussrel_gui.ui.canvas.presenter import Presenter
from trussrel_gui.ui.canvas.tools.attachments import DeckTool, LoadTool, SupportTool, TendonTool
from trussrel_gui.ui.canvas.tools.points import MemberTool, NodeTool, PasteTool
from trussrel_gui.ui.canvas.tools.select import SelectTool
from trussrel_gui.ui.document import Selection
from trussrel_gui.ui.widgets import column
from trussrel_gui.ui.workbench import Workbench

_TOOLS = (SelectTool, NodeTool, MemberTool, SupportTool, LoadTool, TendonTool, DeckTool, PasteTool)
_CONTEXT_MENU = (
    ("cut", "copy", "paste", "delete"),
    ("move", "mirror", "array", "split"),
    ("select_group", "select_section"),
    ("zoom_selection", "fit"),
)


class Drawing(QWidget):
    def __init__(self, controls: Controls) -> None:
        super().__init__(controls.bench.widget)
        self.hide()
        self.setProperty("manual", "drawing.md")
        self.controls, self._document = controls, controls.bench.document
        self.presenter = Presenter(controls, self)
        self.canvas = Canvas(controls, self.presenter.scene)
        self.bars = Bars(controls, self.presenter, self.canvas)
        self.commands = Commands(self)
        self.tools = {kind.name: kind(self) for kind in _TOOLS}
        self.canvas.tool = self.tools["select"]
        self.entry = PointEntry(self.canvas)
        self.setLayout(column(self.bars.above, self.canvas, self.bars.below, spacing=0))
        self.setFocusProxy(self.canvas)
        for tool in self.tools.values():
            if tool.options:
                tool.options.hide()
                self.bars.options.addWidget(tool.options)
        self.presenter.changed.connect(self._show_scene)
        self.presenter.restated.connect(self._refresh)
        self.canvas.typed.connect(self.entry.begin)
        self.canvas.escaped.connect(self.back_out)
        self.canvas.menu_wanted.connect(self._show_menu)
        self.canvas.gestured.connect(self.bars.show_hint)
        self._document.runs_changed.connect(self._fit_result)
        self._document.opened.connect(self._start_afresh)
        self._start_afresh()

    @staticmethod
    def of(bench: Workbench) -> "Drawing":
        controls = bench.widget.findChild(Controls)
        assert controls is not None
        return controls.drawing

    def use_tool(self, name: str) -> None:
        old, self.canvas.tool = self.canvas.tool, self.tools[name]
        self.canvas.drop_gesture()
        old.back_out()
        old.leave()
        for tool in self.tools.values():
            if tool.options:
                tool.options.setVisible(tool is self.canvas.tool)
        self.controls.tools.get(name, self.controls.tools["select"]).setChecked(True)
        self.canvas.setCursor(self.canvas.tool.cursor)
        self.canvas.setFocus()
        self.presenter.stop_mechanism()
        self.presenter.choose(tool=name, frame=None)

    def look_from(self, projection: Projection) -> None:
        self.controls.projections[projection].setChecked(True)
        self.canvas.look(replace(self.canvas.camera, projection=projection))
        self.canvas.fit()
        self.bars.refresh()

    def back_out(self) -> None:
        """Each Escape leaves one thing: a gesture, a motion, the tool, and last the selection."""
        self.canvas.drop_gesture()
        if self.canvas.tool.back_out() or self.presenter.stop_mechanism():
            self.bars.show_hint()
        elif self.presenter.frame is not None:
            self.presenter.choose(frame=None)
        elif self.canvas.tool.name != "select":
            self.use_tool("select")
        else:
            self._document.select(Selection())

    def reveal(self, selection: Selection, motion: Motion | None) -> None:
        self.use_tool("select")
        if motion:
            self.presenter.show_mechanism(motion)
        geometry = self.canvas.scene.geometry
        rows = geometry.reached(selection)
        if 0 < len(rows) < len(geometry.xyz) / 2:
            self.canvas.zoom_to(geometry.xyz[rows])
        else:
            self.canvas.fit()

    def bring_into_view(self, point: Point) -> None:
        camera = self.canvas.camera
        if not camera.sees(camera.pixels(point), -12):
            xyz = np.concatenate([self.canvas.scene.geometry.xyz, [point]])
            self.canvas.look(camera.fitted(xyz, (120, 80, 100), camera.width / camera.scale / 2))
        self.bars.show_hint()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape in one of the bars' fields."""
        if event.key() == Qt.Key.Key_Escape:
            self.canvas.setFocus()
        else:
            event.ignore()

    def _show_scene(self) -> None:
        self.canvas.show_scene(self.presenter.scene)

    def _refresh(self) -> None:
        self.canvas.tool.refresh()
        self.bars.refresh()

    def _fit_result(self) -> None:
        """Unless the user has closed in on a part."""
        if self._document.view and self.canvas.shows_all:
            self.canvas.fit()

    def _start_afresh(self) -> None:
        self.controls.grid_step = None
        self.use_tool("select")
        project = self._document.project
        self.look_from("elevation" if project.dimensions == 2 else "plan" if is_level(project) else "3d")

    def _show_menu(self, at: QPoint) -> None:
        if self.canvas.tool.name != "select":
            self.use_tool("select")
            return
        under, chosen = self.canvas.picker.items_at(np.array([at.x(), at.y()], float)), self._document.selection
        is_chosen = (
            one.nodes & chosen.nodes or one.members & chosen.members or one.tendons & chosen.tendons for one in under
        )
        if under and not any(is_chosen):
            self._document.select(under[0].within(self._document.project))
        menu = QMenu(self.canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in _CONTEXT_MENU:
            menu.addActions([command for name in group if (command := self.controls.commands[name]).isEnabled()])
            menu.addSeparator()
        menu.popup(self.canvas.mapToGlobal(at))
