"""A twin box girder's grillage against OpenSees. `opensees_grillage` made the answers."""

import json

import numpy as np
import pytest

from tests.bridges import analyse
from tests.verification.grillage_model import ANSWERS, DAMPING, DURATION, FRACTURE, RISE_TIME, WATCHED, girder
from trussrel_gui.studies.collapse.histories import STEP_TOLERANCE

PEER = json.loads(ANSWERS.read_text())
GIRDER = girder()
COMMON = {"live": "Live", "buckling": "aisc", "collapse": "first_loss"}
STATES = pytest.mark.parametrize(("state", "remove"), [("intact", []), ("fractured", list(FRACTURE))])


def column(result, table, key):
    return np.array([row[key] for row in result.table(table).rows])


@STATES
def test_statics(state, remove):
    result = analyse(GIRDER, "static", cases=["Dead", "Live"], remove=remove)
    moments = np.column_stack([column(result, "members", f"moment_{end}") for end in ("start", "end")])
    assert moments == pytest.approx(np.array(PEER[state]["moments"]), abs=0.002)
    assert column(result, "nodes", "dy") == pytest.approx(PEER[state]["sags"], abs=1e-8)


@STATES
def test_pushdown(state, remove):
    result, peer = analyse(GIRDER, "pushdown", remove=remove, **COMMON), PEER[state]
    assert result.value("load_factor") == pytest.approx(peer["load_factor"], rel=0.005)
    assert result.value("critical_member") == peer["critical_member"]
    assert result.value("critical_event").startswith("uses up its plastic rotation")
    steps, watched = result.views[1].animation, [node.id for node in GIRDER.nodes].index(WATCHED)
    sags = -np.array(steps.displacements)[:, watched, 1]
    deflections, factors = np.array(peer["path"]).T
    assert np.interp(deflections, sags - sags[0], steps.steps) == pytest.approx(factors, abs=0.005 * factors.max())


def test_time_history():
    clock = {"rise_time": RISE_TIME, "duration": DURATION, "damping": DAMPING}
    result, peer = analyse(GIRDER, "sudden_loss", remove=list(FRACTURE), **clock, **COMMON), PEER["sudden"]
    assert result.value("collapsed") is False
    assert len(result.table("events").rows) >= 6, "hinges must yield, or the check is only of elastic motion"
    assert column(result, "modes", "period")[:4] == pytest.approx(PEER["periods"], rel=1e-4)
    highest, lowest = np.array(peer["highest"]), np.array(peer["lowest"])
    ours = np.array([column(result, "members", "max"), column(result, "members", "min")])
    assert ours == pytest.approx(np.array([highest, lowest]), abs=STEP_TOLERANCE * highest.max())
    # That is too coarse for the slab's small moments, so what can collapse is also held to its own peak.
    decides = [member.group != "across the boxes" for member in GIRDER.members]
    assert np.abs(ours).max(axis=0)[decides] == pytest.approx(np.maximum(highest, -lowest)[decides], rel=0.02, abs=0.1)
    motion, watched = result.views[0].animation, [node.id for node in GIRDER.nodes].index(WATCHED)
    sags = np.interp(
        np.linspace(0, DURATION, len(peer["sags"])), motion.steps, np.array(motion.displacements)[:, watched, 1]
    )
    assert sags == pytest.approx(peer["sags"], abs=0.01 * np.abs(peer["sags"]).max())
