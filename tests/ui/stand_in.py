"""A study whose result has one of everything, and which can be made to stall, fail or not converge."""

import math
import sys
import time
from typing import Annotated, Literal

from tests.bridges import triangle
from trussrel_gui.errors import AnalysisError, MechanismError
from trussrel_gui.model.record import Meta, Record
from trussrel_gui.results.picture import Dot, Label, Line, Picture, Polygon
from trussrel_gui.results.result import Axis, Column, Figure, Level, Plot, Proposal, Result, Series, Table
from trussrel_gui.results.text import amount
from trussrel_gui.results.view import Colouring, TrussView
from trussrel_gui.studies import catalogue
from trussrel_gui.studies.settings import Buckling, Cases, TargetIndex, usual_reliability_settings
from trussrel_gui.studies.study import Study

TITLE, TYPES = "Stand-ins", ("stand_in",)
INDICES = {"AB": 10.5, "AC": 2.9, "BC": math.inf}


class Settings(Record):
    cases: Cases
    buckling: Buckling = "euler"
    target_beta: TargetIndex = 3.5
    outcome: Annotated[
        Literal["result", "unconverged", "stall", "deaf", "mechanism", "error", "bug"], Meta("Outcome")
    ] = "result"
    file: Annotated[str, Meta("File", advanced=True)] = ""


def run(project, settings, progress):
    while settings.outcome in ("stall", "deaf"):
        time.sleep(0.01)
        if settings.outcome == "stall":
            progress(0.4, "Sampling")
    faults = {
        "mechanism": MechanismError("a mechanism moves node C.", {"C": (1.0, 0.0, 0.0), "A": (0.0, 0.0, 0.0)}),
        "error": AnalysisError("no equilibrium was found."),
        "bug": ZeroDivisionError("oops"),
    }
    if settings.outcome in faults:
        raise faults[settings.outcome]
    area = project.sections[0].A
    colouring = Colouring("Index", "index", "safety", INDICES, centre=settings.target_beta)
    columns = (
        Column("id", "Member"),
        Column("beta", "Index", "index", at_least=3.5),
        Column("force", "Force", "force"),
    )
    rows = [{"id": name, "beta": beta, "force": 40.0 if name == "AB" else -50.0} for name, beta in INDICES.items()]
    bars = Series("Index", list(INDICES), list(INDICES.values()), "bars")
    history = Series(
        "<b>Pf</b>", [1, 2, 3, 4], [0.0, 1e-4, 2e-3, 5e-3], low=[0, 5e-5, 1e-3, 4e-3], high=[1e-4, 3e-4, 4e-3, 6e-3]
    )
    drawing = [
        Polygon([(0, 0), (2, 0), (2, 1), (0, 1)]),
        Line([(0, 0), (2, 1)]),
        Dot((1, 0.5)),
        Label((2, 1), "Top", align="left"),
    ]
    return Result(
        f"Lowest index 2.9 at AC, with an area of {amount(area, 'area')}",
        "fail",
        converged=settings.outcome != "unconverged",
        summary=(Figure("beta", "Lowest index", 2.9, "index"), Figure("area", "Area", area, "area")),
        tables=(Table("members", "Members", columns, rows, "members"),),
        plots=(
            Plot("Indices", Axis("Member"), Axis("Index", "index"), (bars,), (Level("Target {3.5}", 3.5),)),
            Plot(
                "History",
                Axis("Force", "force"),
                Axis("Pf", "probability", log=True),
                (history, Series("Runs", [2], [1e-3], "points")),
            ),
        ),
        views=(TrussView("Index", colouring, beside="Both"), TrussView("Without AB", removed=("AB",), beside="Both")),
        pictures=(Picture("Section", drawing, [("#0072b2", "Steel")]),),
        warnings=("Wind is not checked.",),
        assumptions=("Joints are pinned.",),
        proposals=(Proposal("Double the area", project.replace(sections=(project.sections[0].replace(A=2 * area),))),),
    )


STUDY = Study(
    "Stand-in",
    "Does the window show everything?",
    "It computes nothing.",
    Settings,
    run,
    usual_reliability_settings,
    "tutorial.md",
    uses_scatter=True,
    explore=lambda project, settings, member, progress: TrussView(f"About {member}", marked=(member,)),
)


def install(monkeypatch):
    """Put this module in the catalogue, as a topic and as its one study."""
    topic = sys.modules[__name__]
    monkeypatch.setitem(sys.modules, f"{__name__}.stand_in", topic)
    monkeypatch.setattr(catalogue, "_TOPICS", (*catalogue._TOPICS, topic))


def asked(*outcomes, **settings):
    """The triangle with one saved analysis for each outcome, named after it."""
    return triangle(
        analyses=[{"id": one, "type": "stand_in", "cases": ["dead"], "outcome": one, **settings} for one in outcomes]
    )
