"""Values that no bridge has, which usually means that they were typed in another unit."""

import math
from collections.abc import Iterator

import numpy as np

from trussrel_gui.errors import some_of
from trussrel_gui.model.edits import place_of
from trussrel_gui.model.messages import noun, shortened
from trussrel_gui.model.problems.problem import Problem
from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.units import unit_of

# By list and key: what it is called, its quantity, and the range that takes in timber, iron, steel and strand.
_RANGES = {
    "materials": {
        "E": ("an elastic modulus", "modulus", 3e6, 450e6),
        "fy": ("a yield strength", "stress", 5e3, 2500e3),
        "fu": ("a tensile strength", "stress", 5e3, 3000e3),
        "Esh": ("a hardening modulus", "modulus", 1e4, 50e6),
        "unit_weight": ("a unit weight", "unit_weight", 3.0, 130.0),
    },
    "sections": {
        "A": ("an area", "area", 20e-6, 3.0),
        "An": ("a net area", "area", 20e-6, 3.0),
        "r": ("a radius of gyration", "dimension", 1e-3, 2.0),
    },
    "tendons": {"A": ("an area", "area", 10e-6, 0.2)},
}
_MEMBER_LENGTHS = (0.1, 100.0)  # m
_LENGTH_FACTORS = (0.3, 10.0)
_MOST_NODAL_LOAD = 30_000.0  # kN
_MOST_AXLE = 2_000.0
_MOST_LINE_LOAD = 1_500.0  # kN/m
_ADVICE = "Check its unit."


def value_problems(project: Project) -> Iterator[Problem]:
    def amount(stored: float, quantity: str) -> str:
        unit = unit_of(quantity, project.units)
        shown = float(f"{stored / unit.size:.4g}")
        return f"{shown:,.12g} {unit.symbol}"

    for key, ranges in _RANGES.items():
        for item in getattr(project, key):
            for field, (words, quantity, low, high) in ranges.items():
                if (value := getattr(item, field)) and not low <= value <= high:
                    yield _about(project, key, item.id, f"has {words} of {amount(value, quantity)}. {_ADVICE}")
    for material in project.materials:
        if material.fu is not None and material.fu < material.fy:
            yield _about(project, "materials", material.id, "has a tensile strength below its yield strength.")
    for section in project.sections:
        radii = [math.sqrt(inertia / section.A) for inertia in (section.I, section.I_out) if inertia]
        if radii and not section.r / 1.1 <= min(radii) <= 100 * section.r:
            given, implied = amount(section.r, "dimension"), amount(min(radii), "dimension")
            what = f"has a least radius of gyration of {given}, but its inertia and area give {implied}."
            yield _about(project, "sections", section.id, what)
    materials = by_id(project.materials)
    for tendon in project.tendons:
        if (stress := tendon.force / tendon.A) > materials[tendon.material].fy:
            what = f"is prestressed to {amount(stress, 'stress')}, above its yield strength."
            yield _about(project, "tendons", tendon.id, what)
    for case in project.load_cases:
        sizes = (
            ("a load", "force", [math.hypot(one.fx, one.fy, one.fz) for one in case.loads], _MOST_NODAL_LOAD),
            ("an axle", "force", case.vehicle.axles if case.vehicle else (), _MOST_AXLE),
            ("a deck load", "line_load", [one.line_load for one in case.deck_loads], _MOST_LINE_LOAD),
        )
        for words, quantity, values, most in sizes:
            if max(values, default=0) > most:
                yield _about(
                    project, "load_cases", case.id, f"has {words} of {amount(max(values), quantity)}. {_ADVICE}"
                )
    if project.members:
        place = {node.id: place_of(node) for node in project.nodes}
        usual = float(np.median([math.dist(place[one.start], place[one.end]) for one in project.members]))
        if not _MEMBER_LENGTHS[0] <= usual <= _MEMBER_LENGTHS[1]:
            text = f"A usual member is {amount(usual, 'length')} long. Check the unit of the coordinates."
            yield Problem("warning", text, list_key="nodes")
    if odd := tuple(one.id for one in project.members if not _LENGTH_FACTORS[0] <= one.K <= _LENGTH_FACTORS[1]):
        text = "K is the buckling length over the member's length, and is seldom below {:g} or above {:g}: see {}."
        yield Problem("warning", text.format(*_LENGTH_FACTORS, some_of(odd)), members=odd, list_key="members")


def _about(project: Project, key: str, name: str, what: str) -> Problem:
    members = tuple(member.id for member in project.members if getattr(member, noun(key), None) == name)
    text = f"{noun(key).capitalize()} {shortened(name)} {what}"
    return Problem("warning", text, members=members, tendons=(name,) if key == "tendons" else (), list_key=key)
