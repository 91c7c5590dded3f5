"""The main window: it lays out the panes and is the `Workbench` that features plug into."""

import pkgutil
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QSplitter, QWidget

from trussrel_gui.errors import AnalysisError, InputError, MechanismError, Motion
from trussrel_gui.model.project import Project
from trussrel_gui.progress import Progress
from trussrel_gui.ui import features
from trussrel_gui.ui.dialogs import show_error
from trussrel_gui.ui.document import Document, Selection
from trussrel_gui.ui.runner import Runner, Task
from trussrel_gui.ui.widgets import action, column, holding
from trussrel_gui.ui.window.menus import FIRST, Menus
from trussrel_gui.ui.window.panes import Centre, Lazy, Tabs, side_dock
from trussrel_gui.ui.window.status import StatusBar
from trussrel_gui.ui.workbench import Menu


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(parent=self)
        self.runner = Runner(self)
        self.menus = Menus(self)
        self.status = StatusBar(self.document, self.runner)
        self.centre, self.tabs = Centre(self.document), Tabs()
        self.inspector_dock = side_dock("Inspector")
        self.starters: list[QAction] = []
        self.file_handlers: dict[str, Callable[[list[Path]], None]] = {}
        self._reveal_listeners: list[Callable[[Selection, Motion | None], None]] = []
        self._strips = column(spacing=0)
        self._order = 0.0
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(holding(column(self.centre, self._strips, spacing=0)))
        splitter.addWidget(self.tabs)
        splitter.setSizes([430, 240])
        self.setCentralWidget(splitter)
        self.setStatusBar(self.status)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.inspector_dock)
        stack = self.document.undo_stack
        undo = action(self, "&Undo", stack.undo, glyph="undo", keys=QKeySequence.StandardKey.Undo)
        redo = action(self, "&Redo", stack.redo, glyph="redo", keys=QKeySequence.StandardKey.Redo)
        self.menus.add("Edit", FIRST, undo, redo, toolbar=True)
        self.document.refused.connect(self.say)
        names = (found.name for found in pkgutil.iter_modules(features.__path__))
        for feature in sorted((import_module(f"{features.__name__}.{n}") for n in names), key=lambda one: one.ORDER):
            self._order = feature.ORDER
            feature.install(self)

    @property
    def widget(self) -> QWidget:
        return self

    def add_action(self, menu: Menu, action: QAction, *, submenu: str = "", toolbar: bool = False) -> None:
        if submenu:
            self.menus.submenu(menu, self._order, submenu).addAction(action)
        else:
            self.menus.add(menu, self._order, action)
        if toolbar:
            self.menus.add_tool(self._order, action)

    def add_tab(self, title: str, make: Callable[[], QWidget]) -> None:
        self.tabs.add(title, make, self._order)

    def show_tab(self, title: str) -> None:
        self.tabs.setCurrentWidget(self.tabs.pages[title])

    def set_tab_badge(self, title: str, badge: str) -> None:
        self.tabs.set_badge(title, badge)

    def set_inspector(self, make: Callable[[], QWidget]) -> None:
        self.inspector_dock.setWidget(Lazy(make))

    def add_status(self, widget: QWidget) -> None:
        self.status.add(widget)

    def add_centre(self, title: str, make: Callable[[], QWidget], applies: Callable[[Project], bool]) -> None:
        self.centre.add(title, make, applies)

    def show_centre(self, title: str) -> None:
        self.centre.show_page(title)

    def add_under_drawing(self, widget: QWidget) -> None:
        self._strips.addWidget(widget)

    def add_starter(self, action: QAction) -> None:
        self.starters.append(action)

    def add_file_handler(self, suffixes: Sequence[str], handle: Callable[[list[Path]], None]) -> None:
        self.file_handlers.update({f".{suffix.lower().lstrip('.')}": handle for suffix in suffixes})

    def start_project(self, project: Project) -> bool:
        self.document.reset(project)
        return True

    def run_task(self, label: str, work: Callable[[Progress], Any], done: Callable[[Any], None]) -> None:
        self.runner.start(Task(label, work, done, lambda error: self.show_failure(label, error)))

    def show_failure(self, label: str, error: BaseException) -> None:
        if not isinstance(error, InputError | AnalysisError):
            raise error
        if isinstance(error, MechanismError):
            self.reveal(Selection(nodes=frozenset(error.motion)), error.motion)
        show_error(self, f"{label} did not finish.", str(error))

    def set_up_analysis(self, analysis_type: str, settings: dict[str, object] | None = None) -> None:
        raise NotImplementedError

    def say(self, text: str) -> None:
        self.status.say(text)

    def show_position(self, text: str) -> None:
        self.status.show_position(text)

    def reveal(self, selection: Selection, motion: Motion | None = None) -> None:
        self.document.select(selection.within(self.document.project))
        for listener in self._reveal_listeners:
            listener(selection, motion)

    def on_reveal(self, listener: Callable[[Selection, Motion | None], None]) -> None:
        self._reveal_listeners.append(listener)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.runner.stop(1.0)
