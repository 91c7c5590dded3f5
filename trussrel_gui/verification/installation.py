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
from trussrel_gui.verification.comparison import Comparison, by_quantity, worst
from trussrel_gui.verification.problem import problems_in
from trussrel_gui.version import __version__

_NOTE = "Values are in kN, m and s. The tolerance is absolute, and the difference is ours less the reference."
_VALUES = (
    Column("reference", "Reference", "number"),
    Column("ours", "Ours", "number"),
    Column("difference", "Difference", "probability"),
    Column("tolerance", "Tolerance", "probability"),
    Column("source", "Source of the reference"),
)
_HEADS = (
    Column("study", "Study"),
    Column("problem", "Problem"),
    Column("failed", "Values that differ", "count", at_most=0),
    Column("quantity", "Quantity"),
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
    def overview(self) -> Table:
        """A row for each quantity, with its worst value; those that differ come first."""
        rows = sorted(map(_row, by_quantity(self.comparisons)), key=lambda row: not row["failed"])
        columns = (*_HEADS, Column("count", "Values", "count"), Column("item", "Worst at"), *_VALUES)
        return Table("overview", "The worst value of each quantity", columns, rows, note=_NOTE)

    @property
    def details(self) -> Table:
        rows = [_row([one]) for one in self.comparisons]
        return Table("values", "Every value", (*_HEADS, Column("item", "At"), *_VALUES), rows, note=_NOTE)


def verify_installation(progress: Progress = SILENT) -> Verification:
    problems = problems_in(bundled("resources/verification"))
    if not problems:
        raise AnalysisError("The verification problems are missing from this installation. Install TrussRel again.")
    sizes = [len(problem.analyses) or 1 for problem in problems]
    found: list[Comparison] = []
    for at, problem in enumerate(problems):
        found += problem.compare_all(progress.part(sum(sizes[:at]) / sum(sizes), sum(sizes[: at + 1]) / sum(sizes)))
    return Verification(found, datetime.now())


def _row(group: Sequence[Comparison]) -> Row:
    one = worst(group)
    tolerance = None if one.difference is None else one.tolerance
    failed = sum(not each.agrees for each in group)
    return {**vars(one), "difference": one.difference, "tolerance": tolerance, "count": len(group), "failed": failed}
