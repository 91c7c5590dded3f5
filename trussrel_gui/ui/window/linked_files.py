"""Keeps an analysis's `file` setting leading to the same file when its project moves."""

import os
from pathlib import Path

from trussrel_gui.model.project import Analysis, Project
from trussrel_gui.studies.links import with_links


def relinked(analysis: Analysis, old_folder: Path | None, new_folder: Path | None) -> Analysis:
    """A link is relative if it was before, or if the file is inside the new folder. With no folder it is absolute."""
    return analysis.replace(**with_links(analysis.settings, lambda link: _moved_link(link, old_folder, new_folder)))


def _moved_link(link: str, old_folder: Path | None, new_folder: Path | None) -> str:
    was_relative = not Path(link).is_absolute()
    if was_relative and old_folder == new_folder:
        return link
    target = Path(os.path.realpath((old_folder or Path()) / link))
    if new_folder:
        folder = new_folder.resolve()
        if target.is_relative_to(folder) or (was_relative and target.anchor == folder.anchor):
            return Path(os.path.relpath(target, folder)).as_posix()
    return str(target) if was_relative else link


def moved(project: Project, old_folder: Path | None, new_folder: Path | None) -> Project:
    if old_folder == new_folder:
        return project
    return project.replace(analyses=tuple(relinked(one, old_folder, new_folder) for one in project.analyses))
