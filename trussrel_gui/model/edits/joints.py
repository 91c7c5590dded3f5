"""Giving members' ends their connections, and nodes their gussets."""

from collections.abc import Collection

from trussrel_gui.model.edits.ids import require
from trussrel_gui.model.edits.items import change_items
from trussrel_gui.model.project import Project


def set_connection(project: Project, name: str | None, members: Collection[str], at: Collection[str] = ()) -> Project:
    """At both ends of these members or, with `at`, at those ends that lie at these nodes. None clears them."""
    require(project, "connections", [name] if name else [])
    require(project, "members", members)
    for end in ("start", "end"):
        chosen = [one.id for one in project.members if one.id in members and (not at or getattr(one, end) in at)]
        project = change_items(project, "members", chosen, **{f"{end}_connection": name})
    return project


def set_gusset(project: Project, name: str | None, nodes: Collection[str]) -> Project:
    require(project, "gussets", [name] if name else [])
    return change_items(project, "nodes", nodes, gusset=name)
