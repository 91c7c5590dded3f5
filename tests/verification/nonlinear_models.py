"""The models that no reference case covers, and the script that has OpenSees solve them.

python -m tests.verification.nonlinear_models
"""

import json
import math
from pathlib import Path

from tests.bridges import nodes
from trussrel_gui.model.project_file import project_from_data

ANSWERS = Path(__file__).with_name("nonlinear_opensees.json")
STEEL = {"id": "steel", "E": 205e6, "fy": 275e3, "fu": 430e3, "Esh": 4e6, "unit_weight": 77.0}
STRAND = {"id": "strand", "E": 195e6, "fy": 1600e3, "unit_weight": 77.0}
PANELS, PANEL, DEPTH, WIDTH = 6, 5.0, 4.5, 6.0


def section(name, area, radius):
    inertia = area * radius**2
    moduli = {"Z": 1.2 * area * radius, "Z_out": area * radius}
    return {"id": name, "A": area, "r": radius, "I": 1.6 * inertia, "I_out": inertia, "J": inertia / 2, **moduli}


def truss(ends="pinned", tendon=(), counters=False, spatial=False, self_weight=True, bends_freely=True):
    """Six crossed panels. `bends_freely` leaves the moduli out, so that rigid members stay elastic in bending."""
    places, members, loads, live = {}, [], [], []

    def add(start, end, kind, **more):
        members.append(
            {
                "id": f"{start}-{end}",
                "start": start,
                "end": end,
                "section": kind,
                "material": "steel",
                "ends": ends,
                **more,
            }
        )

    sides = {"": 0.0, "'": WIDTH} if spatial else {"": 0.0}
    for side, z in sides.items():
        low, up = ([f"{letter}{at}{side}" for at in range(PANELS + 1)] for letter in "LU")
        places |= {name: (at * PANEL, 0.0, z) for at, name in enumerate(low)}
        places |= {name: (at * PANEL, DEPTH, z) for at, name in enumerate(up) if 0 < at < PANELS}
        add(low[0], up[1], "top")
        add(up[-2], low[-1], "top")
        for at in range(PANELS):
            add(low[at], low[at + 1], "bottom")
            if at:
                add(low[at], up[at], "web")
                loads.append({"node": low[at], "fy": -150.0})
            if 0 < at < PANELS - 1:
                add(up[at], up[at + 1], "top")
                add(up[at], low[at + 1], "web", tension_only=counters)
                add(low[at], up[at + 1], "web", tension_only=counters)
        live += [{"node": low[at], "fy": -weight / (1 + z / 4)} for at, weight in ((2, 140.0), (3, 90.0))]
    for at in range(PANELS + 1 if spatial else 0):
        for letter in "LU" if 0 < at < PANELS else "L":
            add(f"{letter}{at}", f"{letter}{at}'", "top")
            if at < PANELS - (letter == "U"):
                add(f"{letter}{at}", f"{letter}{at + 1}'", "web")
    held = {"L0": ["x", "y", "z"], "L6": ["y", "z"], "L0'": ["x", "y"], "L6'": ["y"]}
    sections = [section("bottom", 0.008, 0.07), section("top", 0.013, 0.12), section("web", 0.005, 0.09)]
    return project_from_data(
        {
            "format": "trussrel",
            "version": 1,
            "dimensions": 3 if spatial else 2,
            "nodes": nodes(**places),
            "members": members,
            "supports": [{"node": name, "fixed": fixed} for name, fixed in held.items()]
            if spatial
            else [{"node": "L0", "fixed": ["x", "y"]}, {"node": "L6", "fixed": ["y"]}],
            "materials": [{**STEEL, "Esh": None} if counters else STEEL, STRAND],
            "sections": [{**one, "Z": None, "Z_out": None} if bends_freely else one for one in sections],
            "tendons": [{"id": "T", "path": list(tendon), "A": 0.0012, "material": "strand", "force": 700.0}]
            if tendon
            else [],
            "deck": [f"L{at}" for at in range(PANELS + 1)],
            "load_cases": [
                {"id": "dead", "kind": "dead", "self_weight": self_weight, "loads": loads},
                {"id": "live", "kind": "live", "loads": live},
            ],
        }
    )


def stout_counters():
    """The web outlasts the chords, so counters that were slack under dead load come to pull again."""
    project = truss(counters=True)
    return project.replace(sections=[*project.sections[:2], section("web", 0.009, 0.12)])


def vierendeel():
    """Four open panels of stout, slender-in-bending members, whose axial forces hardly weaken their hinges."""
    places = {f"{letter}{at}": (4.0 * at, y) for at in range(5) for letter, y in (("L", 0.0), ("U", 3.0))}
    pairs = [(f"L{at}", f"U{at}") for at in range(5)] + [(f"{c}{at}", f"{c}{at + 1}") for c in "LU" for at in range(4)]
    common = {"material": "steel", "ends": "rigid"}
    shape = {"A": 0.5, "r": 0.5, "I": 1e-4}
    return project_from_data(
        {
            "format": "trussrel",
            "version": 1,
            "nodes": nodes(**places),
            "members": [
                {"id": f"{a}-{b}", "start": a, "end": b, "section": "chord" if a[0] == b[0] else "post", **common}
                for a, b in pairs
            ],
            "supports": [{"node": "L0", "fixed": ["x", "y"]}, {"node": "L4", "fixed": ["y"]}],
            "materials": [{"id": "steel", "E": 205e6, "fy": 275e3}],
            "sections": [{"id": "chord", "Z": 8e-4, **shape}, {"id": "post", "Z": 6e-4, **shape}],
            "load_cases": [
                {"id": "dead", "kind": "dead", "loads": [{"node": f"L{at}", "fy": -20.0} for at in (1, 2, 3)]},
                {"id": "live", "kind": "live", "loads": [{"node": "L1", "fy": -60.0}, {"node": "L2", "fy": -30.0}]},
            ],
        }
    )


DRAPED = ("U1", "L2", "L4", "U5")
# The model, the member taken out, and whether displacements are large.
PUSHDOWNS = {
    "rigid joints": (lambda: truss("rigid"), "U1-L2", False),
    "rigid joints, large": (lambda: truss("rigid"), "L2-L3", True),
    "plastic hinges": (vierendeel, None, False),
    "draped tendon": (lambda: truss(tendon=DRAPED), "L2-L3", False),
    "straight tendon, large": (lambda: truss(tendon=("L0", "L6")), "U1-L2", True),
    "counters, large": (lambda: truss(counters=True), None, True),
    "counters pull again, large": (stout_counters, None, True),
    "3D rigid joints": (lambda: truss("rigid", spatial=True), "L2-L3", False),
    "3D rigid joints, large": (lambda: truss("rigid", spatial=True), "L2-L3", True),
}
# The same, then the damping ratio.
LOSSES = {
    "damping": (truss, "U1-L2", False, 0.05),
    "yielding, large": (truss, "L2-L3", True, 0.02),
    "massless top chord": (lambda: truss(self_weight=False), "U1-L2", False, 0.0),
    "draped tendon": (lambda: truss(tendon=DRAPED), "L2-L3", False, 0.02),
    "straight tendon, large": (lambda: truss(tendon=("L0", "L6")), "L2-L3", True, 0.02),
    "rigid joints": (lambda: truss("rigid"), "U1-L2", False, 0.02),
    "rigid joints, large": (lambda: truss("rigid"), "L2-L3", True, 0.02),
    "3D rigid joints": (lambda: truss("rigid", spatial=True), "L2-L3", False, 0.02),
}
RISE_TIME = 0.02
# The solver goes on while a bridge still yields, so the peer's duration must see that one come to rest.
DURATIONS = dict.fromkeys(LOSSES, 1.0) | {"yielding, large": 2.0}


def solve():
    from tests.bridges import analyse
    from tests.verification import opensees_frames as peer

    answers = {"source": "OpenSeesPy 3.7.1; Newmark with 0.2 ms steps", "pushdowns": {}, "losses": {}}
    for name, (make, member, large) in PUSHDOWNS.items():
        hinges = make is vierendeel
        factor, lost = peer.pushdown(make(), "L2", [member], large, hinges, 5e-4, 1000 if hinges else 20_000)
        answers["pushdowns"][name] = {"load_factor": round(factor, 5), "critical_member": lost}
        print(name, factor, lost, flush=True)
    for name, (make, member, large, damping) in LOSSES.items():
        project = make()
        periods = peer.periods(project, [member], 6, peer.tendon_strains(project, False))
        # Which mode is dominant is our choice; its period is the peer's.
        modes = analyse(
            project, "sudden_loss", remove=[member], live="live", buckling="aisc", collapse="first_loss", duration=0.01
        ).table("modes")
        dominant = next(int(row["id"]) for row in modes.rows if row["dominant"]) - 1
        drag = 4 * math.pi * damping / periods[dominant] if damping else 0.0
        peaks = peer.sudden_loss(project, member, RISE_TIME, DURATIONS[name], 2e-4, drag, large)
        highest, lowest = ({key: round(value, 1) for key, value in one.items()} for one in peaks)
        answers["losses"][name] = {"periods": [round(one, 6) for one in periods], "max": highest, "min": lowest}
        print(name, periods[:2], flush=True)
    ANSWERS.write_text(json.dumps(answers) + "\n")


if __name__ == "__main__":
    solve()
