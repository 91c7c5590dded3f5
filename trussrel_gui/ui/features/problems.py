"""The live Problems tab, and the truss's stability in the status bar."""

from PySide6.QtWidgets import QWidget

from trussrel_gui.ui.problems.watcher import TAB, Watcher
from trussrel_gui.ui.workbench import Workbench

ORDER = 95


def install(bench: Workbench) -> None:
    watcher = Watcher(bench)

    def make() -> QWidget:
        from trussrel_gui.ui.problems.problem_list import ProblemList

        return ProblemList(watcher)

    bench.add_tab(TAB, make)
