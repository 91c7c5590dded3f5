"""The edits that a calibration offers: the check that follows from it, or the designs that it lacks."""

from collections.abc import Iterator, Sequence

from trussrel_gui.errors import InputError
from trussrel_gui.model.edits import fresh_id
from trussrel_gui.model.messages import build
from trussrel_gui.model.project import Analysis, Project
from trussrel_gui.results.result import Proposal, Value
from trussrel_gui.studies.calibration import CALIBRATION, CHECK
from trussrel_gui.studies.calibration.curves import STRONGER, WEAKER, Curve, rounded_up
from trussrel_gui.studies.calibration.settings import CalibrationSettings
from trussrel_gui.studies.collapse.settings import NonlinearSettings

_ADDED = 3
_FACTOR_RATIO, _INDEX_STEP = 1.15, 0.5


def everyday_check(project: Project, settings: CalibrationSettings, bound: Value) -> Iterator[Proposal]:
    if not isinstance(bound, float) or not bound:
        return
    factor = rounded_up(bound)
    name = fresh_id(project, "analyses", f"Check against {factor:.2f}")
    shared = settings.model_dump(mode="json", include={*NonlinearSettings.model_fields, "live", "scenarios"})
    basis = f"Calibrated upper bound for a progressive index of {settings.target_progressive:.2f}"
    check = build(Analysis, {"id": name, "type": CHECK, **shared, "required_factor": factor, "basis": basis})
    yield Proposal(f"Add the everyday check against {factor:.2f}", project.replace(analyses=(*project.analyses, check)))


def more_designs(project: Project, settings: CalibrationSettings, curves: Sequence[Curve]) -> Iterator[Proposal]:
    """Where the designs all lie on one side of the target."""
    advice, levels = {curve.reading(settings.target_progressive).advice for curve in curves}, settings.levels
    added = [
        round(end * _FACTOR_RATIO**step if settings.family == "capacity" else end + _INDEX_STEP * step, 2)
        for words, end, sense in ((WEAKER, levels[0], -1), (STRONGER, levels[-1], 1))
        for step in range(sense, sense * (_ADDED + 1), sense)
        if words in advice
    ]
    saved = next((one for one in project.analyses if _asks_for(one, settings)), None)
    if not (added and saved):
        return
    wider = build(Analysis, {**saved.model_dump(mode="json"), settings.levels_key: sorted({*levels, *added})})
    if _settings_of(wider):
        analyses = tuple(wider if one is saved else one for one in project.analyses)
        label = f"Add designs at {', '.join(f'{one:g}' for one in sorted(added))}; a rerun keeps the finished points"
        yield Proposal(label, project.replace(analyses=analyses))


def _settings_of(analysis: Analysis) -> CalibrationSettings | None:
    try:
        return build(CalibrationSettings, analysis.settings) if analysis.type == CALIBRATION else None
    except InputError:
        return None


def _asks_for(analysis: Analysis, settings: CalibrationSettings) -> bool:
    """The links to further bridges are left out, as a run's have been made absolute."""
    own = _settings_of(analysis)
    return own is not None and own.replace(bridges=()) == settings.replace(bridges=())
