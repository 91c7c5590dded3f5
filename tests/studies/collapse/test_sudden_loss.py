"""Sudden losses against the closed forms of a mass on a spring."""

import math

import pytest

from tests.bridges import analyse, bar, column, nodes, reference_case
from tests.studies.collapse.small_frames import (
    AXIAL,
    BUILT_IN,
    HARDENING,
    PINNED,
    STOCKY,
    case,
    countered_panel,
    down,
    hangers,
    snap,
    supports,
    warned,
)  # fmt: skip
from trussrel_gui.errors import InputError

STIFFNESS = AXIAL / 3


def period(weight):
    return 2 * math.pi * math.sqrt(weight / 9.80665 / STIFFNESS)


def test_the_defaults_are_a_tenth_of_the_period_and_two_percent():
    result = analyse(hangers(dead=100), "sudden_loss", remove=["2"], buckling="aisc", collapse="first_loss")
    assert result.value("dominant_period") == pytest.approx(period(100))
    assert result.value("rise_time") == pytest.approx(period(100) / 10)
    overshoot = math.sin(0.1 * math.pi) / (0.1 * math.pi) * math.exp(-0.02 * math.pi)
    assert column(result, "members", "max") == pytest.approx({"1": 100 + 50 * overshoot}, rel=1e-3)
    assert column(result, "members", "min") == pytest.approx({"1": 50})
    assert column(result, "members", "amplification_of_change") == pytest.approx({"1": 1 + overshoot}, rel=2e-3)
    assert (result.value("mass"), result.value("damping_form")) == ("dead load", "proportional to mass")


def test_the_rise_time_curve_is_that_of_a_ramp():
    for row in snap(hangers(dead=100)).table("rise_times").rows:
        angle = math.pi * row["share"]
        assert row["amplification"] == pytest.approx(1 + (abs(math.sin(angle)) / angle if angle else 1) / 2, abs=0.005)


@pytest.mark.parametrize(("live_mass", "weight"), [(False, 60), (True, 100)])
def test_traffic_has_mass_only_when_asked(live_mass, weight):
    result = snap(hangers(dead=60, live=40), live="live", live_mass=live_mass)
    assert result.value("dominant_period") == pytest.approx(period(weight))
    assert column(result, "members", "max")["1"] == pytest.approx(150, rel=2e-3)


@pytest.mark.parametrize("duration", [None, 0.05])
def test_yielding_that_comes_to_rest_is_no_collapse(duration):
    result = snap(hangers(dead=230), duration=duration)
    # The work of the load equals the energy that the bar takes up.
    spare = 230 * 135 / STIFFNESS - (250**2 - 115**2) / (2 * STIFFNESS)
    assert result.value("collapsed") is False
    assert result.value("displacement") == pytest.approx(250 / STIFFNESS + spare / 20, rel=0.01)
    assert result.value("energy_error") < 0.01
    assert warned(result, "still yielding") == bool(duration)


@pytest.mark.parametrize("duration", [None, 0.001])
def test_yielding_that_never_rests_is_a_collapse(duration):
    result = snap(hangers(dead=251), duration=duration, damping=0.02)
    assert (result.value("collapsed"), result.status, result.converged) == (True, "fail", True)


def test_a_bar_that_would_hold_a_slow_loss_fractures_in_a_sudden_one():
    project = hangers(dead=340, material=HARDENING)
    assert snap(project).value("critical_member") == "1"
    assert snap(project, rise_time=20.0, damping=0.5).value("collapsed") is False


def test_a_cascade_may_be_survived():
    sections = [STOCKY, {"id": "slender", "A": 0.001, "r": 0.014}]
    members = [bar("A", "B", id="1"), bar("A", "B", id="2"), bar("A", "B", id="3", section="slender")]
    project = hangers(dead=-100, members=members, sections=sections)
    assert snap(project).value("collapsed") is True
    result = snap(project, collapse="mechanism")
    assert (result.value("collapsed"), result.status) == (False, "caution")
    assert column(result, "members", "min")["3"] == pytest.approx(-(math.pi**2) * AXIAL * 0.014**2 / 9)


def test_a_node_with_no_mass_follows_statically():
    members = [bar("A", "M", id="1"), bar("A", "M", id="2"), bar("M", "B", id="3")]
    places, held = nodes(A=(0, 6), M=(0, 3), B=(0, 0)), supports(A=PINNED, M=["x"], B=["x"])
    result = snap(hangers(dead=100, nodes=places, members=members, supports=held))
    # The weight starts at three quarters of its new static deflection.
    assert column(result, "members", "max") == pytest.approx({"1": 125, "3": 125}, rel=5e-3)
    assert result.value("dominant_period") == pytest.approx(period(200))


def test_a_mechanism_or_an_overloaded_bridge_is_a_collapse():
    assert snap(hangers(1, dead=10), remove=["1"]).value("collapsed") is True
    result = snap(hangers(dead=600))
    assert result.value("collapsed") is True
    assert "before any loss" in result.verdict


def test_a_bridge_with_no_mass_is_refused():
    with pytest.raises(InputError, match="no mass"):
        snap(hangers(load_cases=[case("live", down("B", 10))]), live="live")


def test_the_motion_can_be_played_and_the_modes_seen():
    project = reference_case("crossed36-nonlinear")
    result = snap(project, remove=["U2-L3"], live="live", duration=0.3)
    played = result.views[0].animation
    assert (played.steps[0], played.steps[-1]) == (0, pytest.approx(0.3))
    assert (len(played.displacements[0]), len(played.forces[0])) == (len(project.nodes), len(project.members))
    assert sum(view.title.startswith("Mode") for view in result.views) >= 3


def test_every_member_is_ranked_worst_first():
    areas = {"1": 0.002, "2": 0.001, "3": 0.0002}
    sections = [{**STOCKY, "id": name, "A": area} for name, area in areas.items()]
    project = hangers(dead=320, members=[bar("A", "B", id=name, section=name) for name in "321"], sections=sections)
    result = analyse(project, "sudden_loss_ranking", buckling="aisc", collapse="first_loss")
    assert list(column(result, "losses", "collapsed").items()) == [("1", True), ("2", False), ("3", False)]
    assert [row["reserve"] for row in result.table("losses").rows[1:]] == pytest.approx(
        [1 - 320 / 550, 1 - 320 / 750], rel=1e-3
    )


def test_a_panel_that_loses_its_working_diagonal_collapses_even_if_the_wreck_hangs():
    project = countered_panel(case("dead", down("B", 30), *(down(node, 2) for node in "CDEF")))
    assert snap(project, remove=["BF"], large_displacements=True, damping=0.004, duration=8).value("collapsed") is True


def test_a_cantilever_that_loses_its_hanger_turns_on_its_hinge_until_the_work_is_spent():
    weight, strength, stiffness = 8.0, 250e3 * 1.2e-4 / 3, 3 * 200e6 * 1e-5 / 27
    project = hangers(
        dead=weight,
        nodes=nodes(A=(0, 3), B=(0, 0), C=(-3, 0)),
        members=[bar("C", "B", id="1", section="beam", ends="rigid"), bar("A", "B", id="2")],
        supports=supports(A=PINNED, C=BUILT_IN),
        sections=[STOCKY, {**STOCKY, "id": "beam", "I": 1e-5, "Z": 1.2e-4}],
    )
    start = weight / (stiffness + AXIAL / 3)
    drop = (strength**2 / stiffness + stiffness * start**2 - 2 * weight * start) / (2 * (strength - weight))
    result = snap(project)
    assert result.value("collapsed") is False
    assert result.value("displacement") == pytest.approx(drop, rel=0.01)
    assert column(result, "members", "moment")["1"] == pytest.approx(3 * strength, rel=1e-3)
