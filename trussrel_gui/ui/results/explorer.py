"""Shows what a study has to say about the member that the user clicks."""

from functools import partial

from PySide6.QtCore import QObject

from trussrel_gui.errors import AnalysisError, InputError
from trussrel_gui.results.text import worded
from trussrel_gui.results.view import TrussView
from trussrel_gui.ui.runner import Runner, Task
from trussrel_gui.ui.workbench import Workbench


class Explorer(QObject):
    def __init__(self, bench: Workbench, runner: Runner) -> None:
        super().__init__(bench.widget)
        self._bench, self._document, self._runner = bench, bench.document, runner
        self._task: Task | None = None
        self._view_before: TrussView | None = None
        self._is_showing = False
        self._document.selection_changed.connect(self._explore)
        self._document.view_changed.connect(self._stop)

    def _stop(self) -> None:
        """Any other choice of view or result ends the exploring."""
        if self._task:
            self._task.cancel()
        self._task, self._is_showing = None, False

    def _explore(self) -> None:
        document, run = self._document, self._document.shown_run
        # Back first, so that one member's view is never shown while another is selected.
        if self._is_showing:
            document.show_view(self._view_before)
        self._stop()
        if run and run.study.explore and len(document.selection.members) == 1 and not document.is_stale:
            [member] = document.selection.members
            work = partial(run.study.explore, run.project, run.settings, member)
            self._task = self._runner.start(Task(f"Member {member}", work, self._show, self._fail))

    def _show(self, view: TrussView) -> None:
        self._view_before = self._document.view
        self._document.show_view(view)
        self._is_showing = True

    def _fail(self, error: BaseException) -> None:
        if not isinstance(error, InputError | AnalysisError):
            raise error
        self._bench.say(worded(str(error), self._document.project.units))
