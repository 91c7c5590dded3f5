"""Keeps the values of a section that depend on its steel, Q and Z, in step with the members that use it."""

from collections.abc import Iterable

from trussrel_gui.errors import some_of
from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.structure import Material, Member, Section


def with_sections_fitted(project: Project) -> Project:
    """A section that is used in several steels takes the lowest values of any."""
    if not any(section.plates for section in project.sections):
        return project
    materials = by_id(project.materials)
    steels: dict[str, list[Material]] = {}
    for section, material in {(member.section, member.material) for member in project.members}:
        steels.setdefault(section, []).append(materials[material])
    sections = tuple(_fitted(section, steels.get(section.id, [])) for section in project.sections)
    return project if sections == project.sections else project.model_copy(update={"sections": sections})


def unfitted_caution(project: Project, strengthened: Iterable[Member]) -> str:
    """For members that get a stronger steel, about those of their sections that cannot follow it."""
    used = {member.section for member in strengthened}
    fixed = [one.id for one in project.sections if one.id in used and not one.plates and (one.Q < 1 or one.Z)]
    return f"Q and Z of {some_of(fixed, 3)} are given numbers. Check them for the stronger steel." * bool(fixed)


def _fitted(section: Section, steels: list[Material]) -> Section:
    old = section.plates
    if not old or not steels:
        return section
    new = old.replace(fy=max(one.fy for one in steels), yield_strain=max(one.fy / one.E for one in steels))
    if new == old:
        return section
    before, after = old.strengths(), new.strengths()
    # A value that was typed over is the user's own.
    return section.replace(plates=new, **{key: after[key] for key in after if getattr(section, key) == before[key]})
