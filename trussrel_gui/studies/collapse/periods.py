"""The live load's statistics in the period of each state of the bridge."""

from typing import Annotated

from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.record import Meta, Positive
from trussrel_gui.studies.collapse.settings import Live, SamplingSettings
from trussrel_gui.traffic.periods import MONTH, case_in_period, period_text

_USUAL_PERIOD = 75.0


class PeriodSettings(SamplingSettings):
    live: Live
    damaged_period: Annotated[
        Positive, Meta("Damaged for", "years", "How long damage may go unnoticed under traffic.", page="target")
    ] = 5.0
    sudden_period: Annotated[
        Positive,
        Meta("Traffic at a sudden loss", "years", "The heaviest in this time is on the bridge.", page="target"),
    ] = MONTH


def in_period(project: Project, live: str, years: float) -> Project:
    case = by_id(project.load_cases)[live]
    converted = case_in_period(case if case.period else case.replace(period=_USUAL_PERIOD), years)
    return project.replace(load_cases=tuple(converted if one is case else one for one in project.load_cases))


def period_warnings(project: Project, live: str) -> tuple[str, ...]:
    case = by_id(project.load_cases)[live]
    if case.period or not case.random:
        return ()
    return (
        f'Load case "{live}" states no reference period. Its statistics were taken as those of the maximum in '
        f"{period_text(_USUAL_PERIOD)}; give it a period if they are not.",
    )


PERIOD_ASSUMPTION = (
    "Each index takes the heaviest live load of its own period. That is found from the case's statistics by treating "
    "separate stretches of time as independent."
)
