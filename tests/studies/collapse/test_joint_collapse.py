"""Joints deform and fail in pushdown, sudden loss and the index against collapse."""

import math

import numpy as np
from pytest import approx

from tests.bridges import analyse, bar, column, scatter
from tests.joints import gusset, joined_triangle, small_connection, warren
from trussrel_gui.mechanics.joints.strengths import bearing_curve
from trussrel_gui.model import edits

BOLTS, ALONG = 20 * math.pi, 143.84
SMALL = {"buckling": "aisc", "large_displacements": False, "collapse": "first_loss"}


def loaded(project, node="C", force=15.0, **more):
    live = {"id": "live", "kind": "live", "loads": [{"node": node, "fy": -force}], **more}
    return edits.add_items(project, "load_cases", live)


def test_a_connection_stretches_and_then_fails():
    project = loaded(joined_triangle())
    result = analyse(project, "pushdown", live="live", **SMALL)
    factor = (BOLTS - 40) / 10
    assert result.value("load_factor") == approx(factor, rel=1e-4)
    assert result.value("critical_event") == "fails by joint fastener shear at B"
    elongations, forces = bearing_curve(project.connections[0], project.materials[1], 1)
    slip = 0.005 + np.interp(BOLTS, [0, *forces], [0, *elongations])
    # By virtual work, the apex drops by two thirds of the tie's slip; the bars give 3.150 mm for 60 kN.
    drop = 0.00315 * (60 + 15 * factor) / 60 + 2 / 3 * slip
    assert result.table("events").rows[-1]["displacement"] == approx(drop, rel=2e-3)


def test_a_gusset_ends_the_pushdown_at_its_shear_strength():
    result = analyse(loaded(warren(), "B", 90.0), "pushdown", live="live", **SMALL)
    assert result.value("load_factor") == approx((ALONG - 40) / 40, rel=1e-4)
    assert result.value("critical_event") == "fails by joint gusset shear yield along the chord at B"


def test_a_gusset_is_limited_by_the_damaged_bridges_forces():
    project = loaded(warren(members=[*warren().members, bar("E", "B", id="twin")]), "B", 90.0)
    for remove in ([], ["twin"]):
        result = analyse(project, "pushdown", live="live", remove=remove, **SMALL)
        assert result.value("load_factor") == approx((ALONG - 40) / 40, rel=1e-3)


def test_a_joint_that_holds_a_gradual_loss_fails_in_a_sudden_one():
    members = [*joined_triangle().members, bar("A", "B", id="twin")]
    brittle = {"first_share": 0.98, "second_share": 0.99, "second_slip": 0.00051, "last_slip": 0.00052}
    project = loaded(joined_triangle(small_connection(fastener_curve=brittle), members=members))
    assert analyse(project, "pushdown", live="live", remove=["twin"], **SMALL).value("load_factor") > 2
    result = analyse(project, "sudden_loss", live="live", remove=["twin"], **SMALL)
    assert result.status == "fail"
    assert "AB fails by joint fastener shear at B" in result.verdict


def test_the_index_against_collapse_is_the_joints():
    joint = small_connection(random={"fastener_shear": scatter("normal", 0.08)})
    project = loaded(joined_triangle(joint), random=scatter("normal", 0.2))
    result = analyse(project, "collapse_reliability", live="live", **SMALL)
    assert result.value("beta") == approx((BOLTS - 50) / math.hypot(0.08 * BOLTS, 2), abs=0.1)


def test_a_vehicle_breaks_a_gusset_by_its_shear_and_not_by_one_members_force():
    # EB is most loaded with the axle at B, where the gusset's shear is half of that with the axle at C.
    axle = {"id": "axle", "kind": "live", "vehicle": {"name": "Axle", "axles": [90.0], "spacings": []}}
    result = analyse(edits.add_items(warren(), "load_cases", axle), "pushdown", live="axle", **SMALL)
    assert result.value("load_factor") == approx((ALONG - 40) / 80, rel=1e-4)


def test_a_sheared_gusset_takes_all_its_members_with_it():
    twins = [*warren().members, bar("E", "B", id="EB2"), bar("B", "F", id="BF2")]
    result = analyse(
        loaded(warren(members=twins), "B", 90.0), "pushdown", live="live", **SMALL | {"collapse": "mechanism"}
    )
    assert result.value("load_factor") == approx((ALONG - 40) / 40, rel=1e-4)
    assert [row["lost"] for row in result.table("events").rows] == [True]


def test_the_swing_after_a_sudden_loss_shears_a_gusset_that_holds_at_rest():
    # The truss stays determinate, so the shear at rest is 40 + 8 P / 9 with or without the twin.
    members = [*warren().members, bar("B", "C", id="twin", section="heavy")]
    sections = [{"id": "bar", "A": 0.002, "r": 0.1}, {"id": "heavy", "A": 0.05, "r": 0.1}]

    def after_loss(at_rest):
        project = loaded(warren(members=members, sections=sections), "C", (at_rest * ALONG - 40) * 9 / 8)
        return analyse(project, "sudden_loss", live="live", remove=["twin"], **SMALL)

    survived, sheared = after_loss(0.6), after_loss(0.99)
    assert not survived.value("collapsed")
    assert 0.61 < column(survived, "members", "utilisation")["EB"] < 1
    assert "collapses on the sudden loss" in sheared.verdict
    assert [any("first failure" in text for text in one.warnings) for one in (survived, sheared)] == [False, True]
    assert "gusset shear yield along the chord at B" in sheared.verdict


def test_the_index_against_collapse_is_the_gussets():
    plates = gusset(random={"gusset_shear": scatter("normal", 0.15)})
    project = loaded(warren(plates), "B", 90.0, random=scatter("normal", 0.2))
    result = analyse(project, "collapse_reliability", live="live", **SMALL)
    assert result.value("beta") == approx((ALONG - 80) / math.hypot(0.15 * ALONG, 8), abs=0.1)


def test_the_sections_of_a_gusset_are_of_one_piece_of_steel():
    # Dead load alone shears it by 40 kN along the chord and 15 kN across, so these sections are equally used.
    plates = gusset(length=0.08, height=0.03, hole=0.001, random={"gusset_shear": scatter("normal", 0.15)})
    result = analyse(loaded(warren(plates), "C", 4.5), "collapse_reliability", live="live", **SMALL)
    assert result.value("beta") == approx((1 - 44 / (0.4 * ALONG)) / 0.15, abs=0.08)
