"""What the inspector tells about the selection, as headed lists of (label, text)."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.units import QUANTITIES, UnitSystem, amount_text, number_text
from trussrel_gui.results.result import Column, Result, Row
from trussrel_gui.results.text import value_text, worded

Fact = tuple[str, str, bool]  # label, text, whether it fails its limit
Block = tuple[str, list[Fact]]
_MOST_ROWS = 4


def project_facts(project: Project) -> list[Block]:
    counts = {key: len(getattr(project, key)) for key in ("nodes", "members", "supports", "tendons", "load_cases")}
    facts = [(key.replace("_", " ").capitalize(), f"{count:,}", False) for key, count in counts.items() if count]
    for label, axis in (("Length", "x"), ("Height", "y"), ("Width", "z")):
        along = [getattr(node, axis) for node in project.nodes]
        if along and max(along) > min(along):
            facts.append((label, amount_text(max(along) - min(along), "length", project.units), False))
    return [("", facts)]


def member_facts(project: Project, members: Sequence[Any], lengths: Sequence[float]) -> list[Block]:
    sections, materials, system = by_id(project.sections), by_id(project.materials), project.units
    used = [sections[member.section] for member in members]
    weight = sum(
        section.A * length * (materials[member.material].unit_weight or 0)
        for member, section, length in zip(members, used, lengths, strict=True)
    )
    descriptions = {section.description for section in used}
    slenderness = [one.K * length / section.r for one, section, length in zip(members, used, lengths, strict=True)]
    facts = {
        "Shape": descriptions.pop() if len(descriptions) == 1 else "",
        "Length": _range(lengths, "length", system),
        "Area": _range([section.A for section in used], "area", system),
        "KL / r": _range(slenderness, "count", system),
        "Weight": amount_text(weight, "force", system) if weight else "",
    }
    return [("Properties", [(label, text, False) for label, text in facts.items() if text])]


def load_facts(project: Project, nodes: Collection[str]) -> list[Block]:
    facts = []
    for case in project.load_cases:
        loads = [load for load in case.loads if load.node in nodes]
        sums = {f"F{axis}": sum(getattr(load, f"f{axis}") for load in loads) for axis in "xyz"}
        if parts := [f"{name} {amount_text(total, 'force', project.units)}" for name, total in sums.items() if total]:
            facts.append((case.id, "\n".join(parts), False))
    return [("Loads" if len(nodes) == 1 else "Loads, summed", facts)] if facts else []


def result_facts(result: Result, subject: str, ids: Collection[str], system: UnitSystem) -> Iterator[Block]:
    """One item's rows in full; for several, the range of each column."""
    for table in result.tables:
        rows = [row for row in table.rows if row.get("id") in ids] if table.subject == subject else []
        groups = [[row] for row in rows] if len(ids) == 1 and len(rows) <= _MOST_ROWS else [rows]
        for place, group in enumerate(filter(None, groups)):
            facts = [_fact(column, group, system) for column in table.columns if column.key not in ("id", "group")]
            yield "" if place else worded(table.title, system), [fact for fact in facts if fact[1]]


def _fact(column: Column, rows: Sequence[Row], system: UnitSystem) -> Fact:
    values = [value for row in rows if (value := row.get(column.key)) is not None]
    numbers = [value for value in values if isinstance(value, int | float) and not isinstance(value, bool)]
    label = worded(column.label, system)
    if not numbers:
        texts = {value_text(value, column.quantity, system) for value in values}
        return label, "varies" if len(texts) > 1 else worded("".join(texts), system), False
    too_low = column.at_least is not None and any(number < column.at_least for number in numbers)
    too_high = column.at_most is not None and any(number > column.at_most for number in numbers)
    quantity = column.quantity if column.quantity in QUANTITIES else "number"
    return label, _range(numbers, quantity, system), too_low or too_high


def _range(numbers: Sequence[float], quantity: str, system: UnitSystem) -> str:
    defined = [number for number in numbers if not math.isnan(number)] or [math.nan]
    low, high = number_text(min(defined), quantity, system), number_text(max(defined), quantity, system)
    return f"{f'{low} to ' * (low != high)}{amount_text(max(defined), quantity, system)}"
