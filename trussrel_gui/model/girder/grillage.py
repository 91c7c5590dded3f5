"""Tells a grillage from a truss."""

from trussrel_gui.model.girder.moment_curvature import MomentCurvature
from trussrel_gui.model.project import Project

NOT_FLAT = (
    "Sections with a moment-curvature law are checked in bending alone. For that, every member must be rigid-ended "
    "and have such a law, the nodes must be level, and there can be no tendon or horizontal load."
)
_LEVEL = 1e-9  # m


def laws_by_member(project: Project) -> dict[int, MomentCurvature]:
    """By the member's number. A pinned member does not bend, so its section's law is idle."""
    laws = {section.id: section.moment_curvature for section in project.sections if section.moment_curvature}
    members = enumerate(project.members if laws else ())
    return {at: laws[one.section] for at, one in members if one.section in laws and one.ends == "rigid"}


def is_grillage(project: Project) -> bool:
    """Whether every member works in bending, by a moment-curvature law."""
    return len(laws_by_member(project)) == len(project.members) > 0 and not project.tendons


def is_level(project: Project) -> bool:
    heights = [node.y for node in project.nodes]
    return bool(heights) and max(heights) - min(heights) <= _LEVEL


def is_flat(project: Project) -> bool:
    """Whether it is a level grillage that carries only weights, so that no member has an axial force."""
    sideways = any(load.fx or load.fz for case in project.load_cases for load in case.loads)
    return is_grillage(project) and is_level(project) and not sideways


def fracture_sites(project: Project) -> list[tuple[str, ...]]:
    """The members that may fracture, gathered by their group: those of one box at one place go together."""
    sites: dict[tuple[str, str], list[str]] = {}
    for at, law in laws_by_member(project).items():
        if law.fractured:
            member = project.members[at]
            sites.setdefault((member.group, "" if member.group else member.id), []).append(member.id)
    return [tuple(names) for names in sites.values()]
