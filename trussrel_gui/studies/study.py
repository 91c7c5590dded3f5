"""What every study is: typed settings, and a function from a project to a result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from trussrel_gui.model.project import Project
from trussrel_gui.model.record import Record
from trussrel_gui.progress import Progress
from trussrel_gui.results.result import Result
from trussrel_gui.results.view import TrussView

Settings = TypeVar("Settings", bound=Record)


def needs_truss(project: Project) -> str | None:
    return None if project.members else "Draw a truss first."


@dataclass(frozen=True)
class Study(Generic[Settings]):
    title: str  # short: "Member reliability"
    question: str  # in plain words: "How reliable is each member?"
    description: str  # a sentence or two under the question in the wizard
    settings: type[Settings]
    run: Callable[[Project, Settings, Progress], Result]
    # What the wizard starts from, in the file's form. It may differ from the defaults that a file gets.
    suggest: Callable[[Project], dict[str, Any]]
    manual: str  # its page under docs/
    unavailable: Callable[[Project], str | None] = needs_truss  # why it cannot be asked of this project
    # Why the wizard's Loads page cannot be left with these settings, which are in the file's form.
    lacks_loads: Callable[[Project, dict[str, Any]], str | None] | None = None
    uses_scatter: bool = False  # whether the wizard and the report show the project's statistics
    suits_grillages: bool = False  # whether it is right as it is where sections have a moment-curvature law
    # What to show when the user clicks a member while the result is on the canvas.
    explore: Callable[[Project, Settings, str, Progress], TrussView] | None = None
