"""A triangle whose tie alone matters, with normal variables, so that every answer has a closed form.

The tie AB has the strength N(250, 25) kN and an Euler load of 77.1 kN, and carries N(200, 20) kN.
"""

import math

from tests.bridges import bar, scatter, triangle

EULER = math.pi**2 * 200e6 * 0.001 * 0.05**2 / 8**2
SPREAD = math.hypot(25, 20)
SETTINGS = {"cases": ["dead"], "buckling": "euler"}


def apex_load(name, kind, weight, cov):
    return {"id": name, "kind": kind, "random": scatter("normal", cov), "loads": [{"node": "C", "fy": -weight}]}


def tied_triangle(**changes):
    rafter = {"section": "rafter", "group": "rafters"}
    data = {
        "members": [bar("A", "B", group="tie"), bar("A", "C", **rafter), bar("B", "C", **rafter)],
        "materials": [
            {"id": "steel", "E": 200e6, "fy": 250e3, "random": {"fy": scatter("normal", 0.1)}},
            {"id": "strand", "E": 200e6, "fy": 1600e3},
        ],
        "sections": [{"id": "bar", "A": 0.001, "r": 0.05}, {"id": "rafter", "A": 0.004, "r": 0.05}],
        "load_cases": [apex_load("dead", "dead", 300, 0.1)],
    }
    return triangle(**(data | changes))


def straight(force, name="Straight", area=2.5e-4, **more):
    return {"layout": name, "path": ["A", "B"], "A": area, "force": force, "material": "strand", **more}
