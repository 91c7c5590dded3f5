"""Keeps an analysis's `file` setting leading to the same file when its project moves."""

import os
from pathlib import Path

from trussrel_gui.model.project import Analysis, Project


def relinked(analysis: Analysis, old_folder: Path | None, new_folder: Path | None) -> Analysis:
    """A link is relative if it was before, or if the file is inside the new folder. With no folder it is absolute."""
    link = analysis.settings.get("file")
    if not link or not isinstance(link, str):
        return analysis
    was_relative = not Path(link).is_absolute()
    if was_relative and old_folder == new_folder:
        return analysis
    target = Path(os.path.realpath((old_folder or Path()) / link))
    if new_folder:
        folder = new_folder.resolve()
        if target.is_relative_to(folder) or (was_relative and target.anchor == folder.anchor):
            return analysis.replace(file=Path(os.path.relpath(target, folder)).as_posix())
    return analysis.replace(file=str(target)) if was_relative else analysis


def moved(project: Project, old_folder: Path | None, new_folder: Path | None) -> Project:
    if old_folder == new_folder:
        return project
    return project.replace(analyses=tuple(relinked(one, old_folder, new_folder) for one in project.analyses))
