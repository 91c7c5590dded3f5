import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.bridges import analyse, bar, column, nodes, triangle
from tests.random_trusses import random_truss
from trussrel_gui.errors import InputError, MechanismError
from trussrel_gui.mechanics.assembly import assemble
from trussrel_gui.mechanics.loading import load_vector, nodal_loads
from trussrel_gui.mechanics.stability import check_stability, find_mechanism
from trussrel_gui.mechanics.statics import Structure
from trussrel_gui.model.templates import Template, make_bridge

PIN, ROLLER = ["x", "y"], ["y"]


def forces(project, *cases, **settings):
    return column(analyse(project, "static", cases=list(cases or ["dead"]), **settings), "members", "force")


def test_the_triangle_by_hand():
    result = analyse(triangle(), "static", cases=["dead"])
    assert column(result, "members", "force") == pytest.approx({"AB": 40, "AC": -50, "BC": -50})
    assert column(result, "nodes", "dy")["C"] == pytest.approx(-3.150e-3)
    assert column(result, "reactions", "fy") == pytest.approx({"A": 30, "B": 30})
    assert result.converged


def test_survey_sized_coordinates_change_nothing():
    far = triangle(nodes=nodes(A=(654321.1, 5432109.7), B=(654329.1, 5432109.7), C=(654325.1, 5432112.7)))
    assert forces(far) == pytest.approx({"AB": 40, "AC": -50, "BC": -50}, abs=1e-6)


@pytest.mark.parametrize("ratio", [1e-14, 1e-8, 1e8, 1e14, 1e18])
def test_stiffnesses_many_orders_apart(ratio):
    sections = [{"id": "bar", "A": 1e-3, "r": 0.05}, {"id": "odd", "A": 1e-3 * ratio, "r": 0.05}]
    project = triangle(sections=sections, members=[bar("A", "B"), bar("A", "C"), bar("B", "C", section="odd")])
    assert forces(project) == pytest.approx({"AB": 40, "AC": -50, "BC": -50}, rel=1e-7)


def test_a_very_long_span_is_no_mechanism_and_keeps_its_digits():
    panels = 3000
    project = make_bridge(Template(span=4.0 * panels, panels=panels, depth=4.0))
    case = {"id": "point", "kind": "live", "loads": [{"node": f"L{panels // 2}", "fy": -1.0}]}
    structure = Structure(assemble(project.replace(load_cases=[case], analyses=())))
    loads = load_vector(structure.assembly, structure.assembly.project.load_cases[0])
    assert structure.equilibrium(0 * loads, loads).forces.min() == pytest.approx(-panels / 4, rel=1e-8)


@pytest.mark.parametrize("origin", [0.0, 5e6])
def test_members_in_a_sloping_line_are_a_mechanism(origin):
    places = {name: (origin + 1.1 * step, origin + 0.7 * step) for step, name in enumerate("ACB")}
    supports = [{"node": name, "fixed": PIN} for name in "AB"]
    with pytest.raises(MechanismError, match="node C can move") as raised:
        check_stability(triangle(nodes=nodes(**places), supports=supports))
    dx, dy, _ = raised.value.motion["C"]
    assert 1.1 * dx + 0.7 * dy == pytest.approx(0, abs=1e-6)
    assert "support" not in str(raised.value)


def test_a_truss_that_needs_its_tendon_to_stand_is_told_so():
    tie = {"id": "T", "path": ["A", "B"], "A": 1e-3, "material": "steel", "force": 40}
    with pytest.raises(MechanismError, match="must stand without its tendons"):
        check_stability(triangle(members=[bar("A", "C"), bar("B", "C")], tendons=[tie]))


def test_a_rigid_member_between_pins_in_3d_is_said_to_spin():
    project = triangle(
        dimensions=3,
        nodes=nodes(A=(0, 0, 0), B=(8, 0, 0), C=(4, 3, 0), D=(4, 0, 3)),
        members=[bar("A", "C", ends="rigid"), bar("B", "C"), bar("D", "C")],
        supports=[{"node": name, "fixed": ["x", "y", "z"]} for name in "ABD"],
        sections=[{"id": "bar", "A": 1e-3, "r": 0.05, "I": 1e-5, "I_out": 1e-5, "J": 1e-5}],
    )
    with pytest.raises(MechanismError, match="spin about its own axis"):
        check_stability(project)


def test_reactions_that_meet_in_a_point_are_a_fault_of_the_supports():
    with pytest.raises(MechanismError, match="support"):
        check_stability(triangle(supports=[{"node": "A", "fixed": PIN}, {"node": "B", "fixed": ["x"]}]))


@given(st.integers(0, 10**6), st.sampled_from([2, 3]))
def test_mechanisms_are_those_that_the_rank_shows(seed, dimensions):
    assembly = assemble(random_truss(seed, dimensions=dimensions, rigid=seed % 2 * 0.4))
    lost = np.random.default_rng(seed).choice(assembly.element_ids, 3)
    present = assembly.springs_without(lost)
    matrix = assembly.compatibility.toarray()[present][:, assembly.free_dofs(present)]
    assert (find_mechanism(assembly, present) is None) == (np.linalg.matrix_rank(matrix, 1e-9) == matrix.shape[1])


@given(st.integers(0, 10**6), st.floats(0, 2 * math.pi))
def test_turning_the_whole_problem_changes_no_force(seed, angle):
    project = random_truss(seed, rigid=0.5, tendons=1)
    project = project.replace(supports=[{"node": one.node, "fixed": PIN} for one in project.supports])
    cos, sin = math.cos(angle), math.sin(angle)
    turned = project.replace(
        nodes=[one.replace(x=cos * one.x - sin * one.y, y=sin * one.x + cos * one.y) for one in project.nodes],
        load_cases=[
            case.replace(
                loads=[
                    one.replace(fx=cos * one.fx - sin * one.fy, fy=sin * one.fx + cos * one.fy) for one in case.loads
                ]
            )
            for case in project.load_cases
        ],
    )
    assert forces(turned, "dead", "live") == pytest.approx(forces(project, "dead", "live"), abs=1e-6)


@given(st.integers(0, 10**6))
def test_slack_members_are_those_that_trying_every_set_finds(seed):
    assembly = assemble(random_truss(seed, counters=5))
    loads = sum(load_vector(assembly, case) for case in assembly.project.load_cases)
    free, rods = ~assembly.fixed, np.flatnonzero(assembly.one_way)
    stretch, answers = assembly.compatibility.toarray()[:, free], []
    for slack in (list(some) for count in range(rods.size + 1) for some in combinations(rods, count)):
        stiffness = assembly.stiffness.copy()
        stiffness[slack] = 0
        moved = np.linalg.lstsq(stretch.T * stiffness @ stretch, loads[free], rcond=1e-11)[0]
        force = stiffness * (stretch @ moved)
        balanced = np.abs(stretch.T @ force - loads[free]).max() < 1e-6
        if balanced and (force[rods] > -1e-7).all() and ((stretch @ moved)[slack] < 1e-12).all():
            answers.append(force)
    if not answers:
        with pytest.raises(MechanismError):
            Structure(assembly).equilibrium(loads, 0 * loads)
    else:
        assert Structure(assembly).equilibrium(loads, 0 * loads).forces == pytest.approx(answers[0], abs=1e-5)


def test_a_rod_that_would_have_to_push_is_named():
    with pytest.raises(MechanismError, match="needs AC to push"):
        forces(triangle(members=[bar("A", "B"), bar("A", "C", tension_only=True), bar("B", "C")]))


def tied(force, live=0.0):
    cases = [
        {"id": "dead", "kind": "dead", "loads": [{"node": "C", "fy": -60}]},
        {"id": "live", "kind": "live", "loads": [{"node": "B", "fx": live}]},
    ]
    tendon = {"id": "T", "path": ["A", "B"], "A": 1e-3, "material": "steel", "force": force}
    return triangle(tendons=[tendon], load_cases=cases)


def test_a_tendon_takes_over_from_a_lost_tie():
    result = analyse(tied(25), "static", cases=["dead"], remove=["AB"])
    assert column(result, "tendons", "force") == pytest.approx({"T": 40})
    assert "AB" not in column(result, "members", "force")


def test_a_tendon_goes_slack_instead_of_pushing():
    result = analyse(tied(25, live=-100), "static", cases=["dead", "live"])
    assert (column(result, "tendons", "force")["T"], column(result, "members", "force")["AB"]) == pytest.approx(
        (0, -60)
    )
    assert any("slack" in warning for warning in result.warnings)


def test_a_cantilever_bends_and_twists_as_the_closed_forms_say():
    section = {"id": "bar", "A": 0.01, "r": 0.05, "I": 2e-4, "I_out": 5e-5, "J": 1e-4}
    project = triangle(
        dimensions=3,
        nodes=nodes(A=(0, 0, 0), B=(4, 0, 0), C=(4, 0, 2)),
        members=[bar("A", "B", ends="rigid"), bar("B", "C", ends="rigid")],
        sections=[section],
        supports=[{"node": "A", "fixed": ["x", "y", "z", "rx", "ry", "rz"]}],
        load_cases=[{"id": "dead", "kind": "dead", "loads": [{"node": "C", "fy": -10}, {"node": "B", "fz": 3}]}],
    )
    result, modulus = analyse(project, "static", cases=["dead"]), 200e6
    drop = 10 * (4**3 + 2**3) / (3 * modulus * 2e-4) + 10 * 2**2 * 4 / (modulus / 2.6 * 1e-4)
    assert column(result, "nodes", "dy")["C"] == pytest.approx(-drop)
    assert column(result, "nodes", "dz")["B"] == pytest.approx(3 * 4**3 / (3 * modulus * 5e-5))
    assert column(result, "members", "moment_start") == pytest.approx({"AB": -40, "BC": -20})
    assert any("bending" in warning for warning in result.warnings)


def test_self_weight_and_deck_loads_reach_the_nodes():
    case = {"id": "dead", "kind": "dead", "self_weight": True}
    case["deck_loads"] = [{"per_area": 2.0, "width": 3.0}, {"per_length": 10.0, "from_x": 0.0, "to_x": 2.0}]
    steel = [{"id": "steel", "E": 200e6, "fy": 250e3, "unit_weight": 80.0}]
    project = triangle(deck=["A", "B"], load_cases=[case], materials=steel)
    weights = -nodal_loads(assemble(project), project.load_cases[0])[:, 1]
    assert weights == pytest.approx([0.52 + 24 + 17.5, 0.52 + 24 + 2.5, 0.4])


def test_self_weight_without_a_unit_weight_is_refused():
    with pytest.raises(InputError, match=r"steel.*unit_weight"):
        forces(triangle(load_cases=[{"id": "dead", "kind": "dead", "self_weight": True}]))


def test_a_placeholder_is_never_analysed():
    with pytest.raises(InputError, match=r"bar.*placeholder"):
        forces(triangle(sections=[{"id": "bar", "A": 1e-3, "r": 0.05, "placeholder": True}]))
