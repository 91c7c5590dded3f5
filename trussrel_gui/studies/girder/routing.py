"""Sends a bridge whose sections have a moment-curvature law to a study's version in bending.

A study with no such version refuses unless it says `suits_grillages`, so a new one cannot check a girder as a truss.
"""

from dataclasses import replace
from importlib import import_module
from typing import Any

from trussrel_gui.errors import InputError
from trussrel_gui.model.girder.grillage import NOT_FLAT, fracture_sites, is_flat, is_grillage, laws_by_member
from trussrel_gui.model.project import Project
from trussrel_gui.progress import Progress
from trussrel_gui.results.result import Result
from trussrel_gui.studies.study import Study

_IN_BENDING = {
    "member_reliability": ("reliability", "run"),
    "static": ("statics", "run_static"),
    "envelope": ("statics", "run_envelope"),
}
_TRUSSES_ONLY = (
    "It works with the axial forces of a truss, and this bridge has sections with a moment-curvature law. Ask for "
    "member reliability, a pushdown or the four indices."
)


def minding_grillages(analysis_type: str, study: Study[Any]) -> Study[Any]:
    def obstacle(project: Project) -> str | None:
        if study.suits_grillages or not laws_by_member(project):
            return None
        return _TRUSSES_ONLY if analysis_type not in _IN_BENDING else None if is_flat(project) else NOT_FLAT

    def run(project: Project, settings: Any, progress: Progress) -> Result:
        if why := obstacle(project):
            raise InputError(why)
        if analysis_type in _IN_BENDING and laws_by_member(project):
            module, name = _IN_BENDING[analysis_type]
            return getattr(import_module(f"{__package__}.{module}"), name)(project, settings, progress)
        return study.run(project, settings, progress)

    def suggest(project: Project) -> dict[str, Any]:
        usual = study.suggest(project)
        if not is_grillage(project) or "large_displacements" not in usual:
            return usual
        sites, keys = fracture_sites(project), study.settings.model_fields
        damage: dict[str, Any] = {}
        if sites and "scenarios" in keys:
            groups = {member.id: member.group.capitalize() for member in project.members}
            damage = {"scenarios": [{"name": groups[sites[0][0]], "remove": list(sites[0])}]}
        elif sites and "remove" in keys:
            damage = {"remove": list(sites[0])}
        return {**usual, **damage, "large_displacements": False}

    return replace(study, run=run, suggest=suggest, unavailable=lambda one: obstacle(one) or study.unavailable(one))
