"""The quick set of problems that ships with the program, run on the user's machine."""

import platform
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from importlib import import_module

from trussrel_gui.bundled import bundled
from trussrel_gui.errors import AnalysisError
from trussrel_gui.progress import SILENT, Progress
from trussrel_gui.results.result import Column, Figure, Row, Table
from trussrel_gui.verification.comparison import Comparison
from trussrel_gui.verification.problem import problems_in
from trussrel_gui.version import __version__

_NOTE = "Values are in kN, m and s. The tolerance is absolute, and the difference is ours less the reference."
_COLUMNS = (
    Column("study", "Study"),
    Column("quantity", "Quantity"),
    Column("item", "At"),
    Column("reference", "Reference", "number"),
    Column("ours", "Ours", "number"),
    Column("difference", "Difference", "number"),
    Column("tolerance", "Tolerance", "number"),
    Column("agrees", "Agrees"),
    Column("problem", "Problem"),
    Column("source", "Source of the reference"),
)


@dataclass(frozen=True)
class Verification:
    comparisons: Sequence[Comparison]
    when: datetime

    @property
    def failures(self) -> list[Comparison]:
        return [one for one in self.comparisons if not one.agrees]

    @property
    def verdict(self) -> str:
        count, failed = len(self.comparisons), len(self.failures)
        if failed:
            return f"Of {count} values, {failed} did not agree with the reference. Do not rely on this installation."
        return f"All {count} values agree with their references."

    @property
    def facts(self) -> tuple[Figure, ...]:
        libraries = ", ".join(f"{name} {import_module(name).__version__}" for name in ("numpy", "scipy", "numba"))
        return (
            Figure("program", "Program", f"TrussRel {__version__}"),
            Figure("when", "Run on", f"{self.when:%Y-%m-%d %H:%M}"),
            Figure("computer", "Computer", platform.node()),
            Figure("system", "System", f"{platform.system()} {platform.release()}, {platform.machine()}"),
            Figure("libraries", "Libraries", f"Python {platform.python_version()}, {libraries}"),
        )

    @property
    def table(self) -> Table:
        """Values that differ come first."""
        ordered = sorted(self.comparisons, key=lambda one: (one.agrees, one.study))
        return Table("values", "Our values beside their references", _COLUMNS, list(map(_row, ordered)), note=_NOTE)


def verify_installation(progress: Progress = SILENT) -> Verification:
    problems = problems_in(bundled("resources/verification"))
    if not problems:
        raise AnalysisError("The verification problems are missing from this installation. Install TrussRel again.")
    sizes = [len(problem.analyses) or 1 for problem in problems]
    found: list[Comparison] = []
    for at, problem in enumerate(problems):
        found += problem.compare_all(progress.part(sum(sizes[:at]) / sum(sizes), sum(sizes[: at + 1]) / sum(sizes)))
    return Verification(found, datetime.now())


def _row(one: Comparison) -> Row:
    row = {**vars(one), "agrees": one.agrees}
    if one.difference is None:
        return row | {"difference": None, "tolerance": None}
    return row | {"difference": round(one.difference, 12) or 0.0}  # hides the arithmetic's own rounding
