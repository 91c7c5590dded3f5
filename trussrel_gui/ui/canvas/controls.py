"""The drawing's commands and switches. They exist from the start; the drawing is made when it is first needed."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from trussrel_gui.ui.widgets import Shortcut, action
from trussrel_gui.ui.workbench import Menu, Workbench

if TYPE_CHECKING:
    from trussrel_gui.ui.canvas.drawing import Drawing

PAGE = "Drawing"
TOOLS = {  # text, key, tip
    "select": ("&Select", "S", "Select and move"),
    "node": ("&Node", "N", "Place nodes"),
    "member": ("&Member", "M", "Draw members"),
    "support": ("S&upport", "U", "Place supports"),
    "load": ("&Load", "L", "Place loads"),
    "tendon": ("&Tendon", "T", "Draw a tendon"),
    "deck": ("&Deck", "D", "Choose the nodes that carry the deck"),
}
PROJECTIONS = {"elevation": ("Elevation", "Ctrl+1"), "plan": ("Plan", "Ctrl+2"), "3d": ("3D", "Ctrl+3")}
LAYERS = {
    "grid": "Grid",
    "node_names": "Node names",
    "member_names": "Member names",
    "lengths": "Member lengths",
    "dimensions": "Dimensions",
    "deck": "Deck",
    "values": "Result values",
    "deflection": "Deflected shape",
}
SNAPS = {
    "grid": "Grid",
    "node": "Nodes",
    "midpoint": "Midpoints",
    "intersection": "Intersections",
    "on member": "Points on members",
    "aligned": "In line with nodes",
}
_OFF_AT_FIRST = ("member_names", "lengths")
_Key = QKeySequence.StandardKey


class Controls(QObject):
    switched = Signal()  # a layer or a snap

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.widget)
        self.bench = bench
        self.grid_step: float | None = None  # None follows the zoom
        # Keys that would mean something else in a grid or a field work only while the canvas has the focus.
        self.canvas_actions: list[QAction] = []
        self.commands: dict[str, QAction] = {}
        self._needing: list[tuple[QAction, str]] = []
        self.tools = {
            name: self._action(text, lambda drawing, name=name: drawing.use_tool(name), name, key, tip)
            for name, (text, key, tip) in TOOLS.items()
        }
        self.projections = {
            name: self._action(text, lambda drawing, name=name: drawing.look_from(name), keys=key, tip=f"{text} view")
            for name, (text, key) in PROJECTIONS.items()
        }
        for choices in (self.tools, self.projections):
            self._make_exclusive(choices.values())
        for tool in self.tools.values():
            bench.add_action("Model", tool, submenu="&Draw", toolbar=True)
        for projection in self.projections.values():
            bench.add_action("View", projection)
            projection.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        self._add_commands()
        self.layers, self.snaps = self._switches("show", LAYERS, "S&how"), self._switches("snap", SNAPS, "S&nap to")
        self._command("View", "grid_step", "Grid &spacing…", submenu="S&nap to")
        bench.document.changed.connect(self._enable)
        bench.document.selection_changed.connect(self._enable)
        self._enable()

    @cached_property
    def drawing(self) -> "Drawing":
        from trussrel_gui.ui.canvas.drawing import Drawing

        return Drawing(self)

    @property
    def shown_layers(self) -> frozenset[str]:
        return frozenset(name for name, switch in self.layers.items() if switch.isChecked())

    @property
    def snap_kinds(self) -> frozenset[str]:
        return frozenset(name for name, switch in self.snaps.items() if switch.isChecked())

    def _add_commands(self) -> None:
        edit, view = partial(self._command, "Edit"), partial(self._command, "View")
        edit("cut", "Cu&t", "cut", _Key.Cut, "selection")
        edit("copy", "&Copy", "copy", _Key.Copy, "selection")
        edit("paste", "&Paste", "paste", _Key.Paste)
        edit("delete", "&Delete", "delete", _Key.Delete, "selection")
        self.commands["delete"].setShortcuts([*self.commands["delete"].shortcuts(), QKeySequence("Backspace")])
        edit("select_all", "&All", keys=_Key.SelectAll, needs="nodes", submenu="&Select")
        edit("select_by", "&By group, section or material…", needs="members", submenu="&Select")
        edit("select_group", "Whole &group", needs="selected members", submenu="&Select")
        edit("select_section", "All of this &section", needs="selected members", submenu="&Select")
        edit("invert_selection", "&Invert", needs="nodes", submenu="&Select")
        edit("move", "&Move…", needs="selection")
        edit("mirror", "M&irror…", "mirror", needs="nodes")
        edit("array", "Repeat in an &array…", needs="selection")
        edit("split", "Sp&lit members…", needs="selected members")
        edit("merge", "Mer&ge close nodes…", needs="nodes")
        edit("renumber", "Re&number…", needs="nodes")
        self._command("Model", "deck_load", "Deck l&oad…", needs="nodes", submenu="&Draw")
        view("fit", "&Fit", "fit", "F")
        view("zoom_in", "Zoom &in", keys="PgUp")
        view("zoom_out", "Zoom &out", keys="PgDown")
        view("zoom_selection", "Zoom to s&election", keys="Shift+F", needs="selection")
        for kind in ("png", "svg", "pdf"):
            self._command("File", f"export_{kind}", f"View as {kind.upper()}…", needs="nodes", submenu="&Export")

    def _command(
        self, menu: Menu, name: str, text: str, glyph: str = "", keys: Shortcut = "", needs: str = "", submenu: str = ""
    ) -> None:
        """A menu entry for the method of `Commands` that has this name."""
        self.commands[name] = self._action(text, lambda drawing: getattr(drawing.commands, name)(), glyph, keys)
        self._needing.append((self.commands[name], needs))
        self.bench.add_action(menu, self.commands[name], submenu=submenu)

    def _action(
        self, text: str, do: Callable[..., object], glyph: str = "", keys: Shortcut = "", tip: str = ""
    ) -> QAction:
        def on_drawing() -> None:
            self.bench.show_centre(PAGE)
            do(self.drawing)

        made = action(self, text, on_drawing, glyph=glyph, keys=keys, tip=tip)
        made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.canvas_actions.append(made)
        return made

    def _make_exclusive(self, choices: Iterable[QAction]) -> None:
        group = QActionGroup(self)
        for choice in choices:
            choice.setCheckable(True)
            group.addAction(choice)
        group.actions()[0].setChecked(True)

    def _switches(self, topic: str, texts: Mapping[str, str], submenu: str) -> dict[str, QAction]:
        switches = {name: QAction(text, self, checkable=True) for name, text in texts.items()}
        for name, switch in switches.items():
            key = f"drawing/{topic}/{name}"
            switch.setChecked(bool(QSettings().value(key, name not in _OFF_AT_FIRST, bool)))
            switch.toggled.connect(lambda is_on, key=key: QSettings().setValue(key, is_on))
            switch.toggled.connect(self.switched)
            self.bench.add_action("View", switch, submenu=submenu)
        return switches

    def _enable(self) -> None:
        project, selection = self.bench.document.project, self.bench.document.selection
        has = {"selection": selection, "selected members": selection.members, "nodes": project.nodes}
        has |= {"members": project.members, "": True}  # type: ignore[dict-item]
        for command, needs in self._needing:
            command.setEnabled(bool(has[needs]))
