"""Concrete sections: their editor in the drawing's place, and the ways to start one."""

from PySide6.QtWidgets import QWidget

from trussrel_gui.model.concrete_presets import new_section
from trussrel_gui.model.project import Project
from trussrel_gui.ui.widgets import action
from trussrel_gui.ui.workbench import Workbench

ORDER = 60
PAGE = "Concrete sections"


def install(bench: Workbench) -> None:
    def make() -> QWidget:
        from trussrel_gui.ui.concrete.editor import SectionEditor

        return SectionEditor(bench)

    def start() -> None:
        bench.start_project(Project(title="Concrete girder", concrete_sections=(new_section("S1"),)))

    def add() -> None:
        from trussrel_gui.ui.concrete.editor import add_section

        if add_section(bench.document):
            bench.show_centre(PAGE)

    bench.add_centre(PAGE, make, lambda project: bool(project.concrete_sections))
    tip = "A post-tensioned section: will it crack before it fails?"
    bench.add_starter(action(bench.widget, "Concrete girder", start, glyph="concrete", tip=tip))
    bench.add_action("Model", action(bench.widget, "Add a con&crete section", add, glyph="concrete", tip=tip))
