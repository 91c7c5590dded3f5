"""Finds the files that ship with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def bundled(relative: str) -> Path:
    """The README, or a path under `resources/`, `projects/` or `docs/`, in a checkout or an installed wheel alike."""
    checkout = _PACKAGE.parent
    return (checkout if not (_PACKAGE / "_bundled").is_dir() else _PACKAGE / "_bundled") / relative
