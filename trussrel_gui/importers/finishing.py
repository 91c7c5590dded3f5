"""What every import does last: checks its scale, and fills the gaps with placeholders."""

import math
import statistics
from collections.abc import Iterator, Sequence
from typing import Any

from trussrel_gui.errors import some_of
from trussrel_gui.importers.options import LENGTH_UNITS, Unclear, counted
from trussrel_gui.model.problems.gaps import has_only_given_forces
from trussrel_gui.model.project import Project
from trussrel_gui.model.structure import MADE_UP

PLACEHOLDERS: dict[str, dict[str, Any]] = {key: {**values, "placeholder": True} for key, values in MADE_UP.items()}
CHECK_THE_SIZE = "Check the size of the truss, and choose the unit if it is wrong."
UNNAMED = {"sections": "Section", "materials": "Steel"}
_USUAL_MEMBER = 0.2, 50.0  # m


def check_scale(lengths: Sequence[float], size: float, claim: str) -> None:
    """Refuse a unit of `size` metres, which the user did not choose, if it makes the members absurd."""
    typical = statistics.median([length for length in lengths if length] or [1 / size])
    if not _USUAL_MEMBER[0] <= typical * size <= _USUAL_MEMBER[1]:
        likely = [unit for unit, other in LENGTH_UNITS.items() if 1 <= typical * other <= 15]
        hint = f" The sizes would suit {' or '.join(likely)}." if likely else ""
        raise Unclear(
            f"{claim}, but then a typical member is {typical * size:.3g} m long.{hint} Choose the unit of length.",
            f"--units {likely[0] if len(likely) == 1 else 'UNIT'}",
        )


def gaps(project: Project) -> Iterator[str]:
    for key in PLACEHOLDERS:
        if names := [item.id for item in getattr(project, key) if item.placeholder]:
            yield f"Placeholder {key}, to be given real values before any analysis: {some_of(names)}."
    if missing := [name for name in ("supports", "load_cases") if not getattr(project, name)]:
        yield f"There are no {' and no '.join(missing).replace('_', ' ')} yet."


def left_to_do(project: Project) -> Iterator[str]:
    yield from gaps(project)
    if not project.all_deck_lines and not has_only_given_forces(project):
        yield "There is no deck yet. Vehicles and deck loads need one: mark its nodes with the Deck tool."


def described(project: Project) -> str:
    """Such as "3 nodes and 3 members, 8 m long and 3 m high"."""
    counts = f"{counted(len(project.nodes), 'node')} and {counted(len(project.members), 'member')}"
    if not project.nodes:
        return counts
    unit = "m" if project.units == "SI" else "ft"
    along = zip(*((node.x, node.y, node.z) for node in project.nodes), strict=True)
    sizes = [(max(values) - min(values)) / LENGTH_UNITS[unit] for values in along]
    words = [f"{size:.5g} {unit} {word}" for size, word in zip(sizes, ("long", "high", "wide"), strict=True)]
    return f"{counts}, {some_of(words[: project.dimensions])}"


def lies_in_xz(places: Sequence[Sequence[float]], tolerance: float) -> bool:
    """Whether a plane truss was made by a program whose z is up."""
    spread = [max(values) - min(values) for values in zip(*places, strict=True)]
    return bool(spread) and spread[1] <= tolerance < spread[2] and math.isfinite(spread[2])
