"""A bridge whose calibration is known exactly: a weight on a strut, and a like hanger above it that is lost.

The strut has half of the weight W before the loss and swings to 1.5 W after it, if the loss is instant and undamped.
"""

import math

from tests.bridges import bar, nodes, scatter, triangle
from trussrel_gui.model.project import Analysis

DEAD, LIVE, COV = 60.0, 50.0, 0.25
STRENGTH = 250 * 0.658 ** (250e3 * (2 / 0.05 / math.pi) ** 2 / 200e6)
CHECK = {"live": "live", "buckling": "aisc", "collapse": "first_loss", "scenarios": [{"remove": ["BC"]}]}
CALIBRATION = {**CHECK, "rise_time": 0, "damping": 0, "sudden_period": 75, "capacity_factors": [0.7, 0.8, 0.9, 1.0]}


def propped_weight(dead=DEAD, **changes):
    def weight(name, size, **more):
        return {"id": name, "kind": name, "loads": [{"node": "B", "fy": -size}], **more}

    project = triangle(
        nodes=nodes(A=(0, 0), B=(0, 2), C=(0, 4)),
        members=[bar("A", "B"), bar("B", "C")],
        supports=[{"node": name, "fixed": ["x"] if name == "B" else ["x", "y"]} for name in "ABC"],
        load_cases=[weight("dead", dead), weight("live", LIVE, random=scatter("normal", COV), period=75)],
    )
    saved = Analysis(id="Calibration", type="load_factor_calibration", **{**CALIBRATION, **changes})
    return project.replace(analyses=(saved,))


def load_factor(capacity):
    return (capacity * STRENGTH - DEAD) / LIVE


def progressive_index(capacity):
    return (capacity * STRENGTH / 1.5 - DEAD - LIVE) / (COV * LIVE)


def least_factor(target, dead=DEAD):
    return (1.5 * (dead + LIVE * (1 + COV * target)) - dead) / LIVE
