import numpy as np
import pytest

from tests.bridges import analyse, column
from tests.studies.traffic.trusses import countered, marched, rigid, warren
from trussrel_gui.errors import InputError
from trussrel_gui.model.templates import Template
from trussrel_gui.progress import SILENT
from trussrel_gui.studies.new_bridge import new_bridge
from trussrel_gui.studies.running import run_analysis
from trussrel_gui.studies.traffic.envelope import STUDY, EnvelopeSettings
from trussrel_gui.studies.traffic.probe import probe

TENDON = [{"id": "T", "path": ["E", "B", "C", "G"], "A": 0.001, "material": "steel", "force": 50}]


def test_both_directions_are_tried_and_the_position_is_given():
    result = analyse(warren(), "envelope", case="truck")
    assert [column(result, "members", "min")[name] for name in ("AE", "GD")] == pytest.approx([-152.8] * 2, abs=0.05)
    assert column(result, "members", "min_x")["AE"] == pytest.approx(10)
    assert "heading right" in column(result, "members", "min_position")["AE"]
    assert column(result, "members", "max_position")["AE"] == "Empty deck"
    assert column(result, "reactions", "max")["D"] == pytest.approx(150 + 50 * 14 / 18)
    together = {row["other"]: row["with_min"] for row in result.table("concurrent").rows if row["id"] == "AE"}
    assert together["AB"] == pytest.approx(-0.6 * together["AE"])


def test_a_parked_vehicle_gives_the_extreme_as_an_ordinary_load():
    result = analyse(warren(), "envelope", case="truck")
    parked = result.proposals[1].project
    forces = column(analyse(parked, "static", cases=[parked.load_cases[-1].id]), "members", "force")
    assert forces[result.value("min_member")] == pytest.approx(result.value("min"))
    view = STUDY.explore(warren(), EnvelopeSettings(case="truck"), result.value("min_member"), SILENT)
    assert dict(view.colouring.members) == pytest.approx(forces)


def test_rigid_joints_and_a_tendon_against_marching_the_truck():
    project = rigid(warren(tendons=TENDON))
    result = analyse(project, "envelope", case="truck")
    assembly, forces = marched(project, 1, 1)
    live = np.array(forces).T - forces[0][:, None]
    assert list(column(result, "members", "max").values()) == pytest.approx(live[:11].max(axis=1), abs=1e-6)
    assert column(result, "tendons", "max")["T"] == pytest.approx(live[11].max())
    moments = assembly.end_moments(live).min(axis=-1).ravel()
    assert [row["min"] for row in result.table("moments").rows] == pytest.approx(moments, abs=1e-6)


def test_influence_lines_by_statics():
    result = analyse(warren(), "influence_lines", load=10)
    rows = {(table.key, row["id"], row.get("direction")): row for table in result.tables for row in table.rows}
    assert [rows["members", "BF", None][f"at_{node}"] for node in "ABCD"] == pytest.approx([0, 5 / 12, -5 / 12, 0])
    assert [rows["reactions", "A", "y"][f"at_{node}"] for node in "ABCD"] == pytest.approx([1, 2 / 3, 1 / 3, 0])
    loaded = warren(load_cases=[{"id": "P", "kind": "live", "loads": [{"node": "B", "fy": -10}]}])
    assert rows["nodes", "G", None]["at_B"] == pytest.approx(
        column(analyse(loaded, "static", cases=["P"]), "nodes", "dy")["G"]
    )


@pytest.mark.parametrize(
    ("item", "table"),
    [
        (("member", "BF"), "members"),
        (("tendon", "T"), "tendons"),
        (("node", "D"), "reactions"),
        (("node", "F"), "nodes"),
    ],
)
def test_one_line_by_reciprocity_equals_the_full_analysis(item, table):
    project = rigid(warren(tendons=TENDON))
    result, found = analyse(project, "envelope", case="truck"), probe(project, item, project.load_cases[1], SILENT)
    assert [one.value for one in found.extremes] == pytest.approx(
        [column(result, table, key)[item[1]] for key in ("max", "min")]
    )


def test_tension_only_members_are_warned_of():
    assert "EC and FB" in analyse(countered(), "envelope", case="truck").warnings[0]


@pytest.mark.parametrize(
    ("project", "case", "message"), [(warren(), "dead", "no vehicle"), (warren(deck=[]), "truck", "needs a deck")]
)
def test_refusals(project, case, message):
    with pytest.raises(InputError, match=message):
        analyse(project, "envelope", case=case)


@pytest.mark.parametrize(("vehicle", "is_borrowed"), [("HL-93", False), ("HS20", True), ("IRC Class A", True)])
def test_an_index_warns_of_statistics_that_belong_to_another_vehicle(vehicle, is_borrowed):
    project = new_bridge(Template(span=24.0, panels=4), vehicle)
    warnings = run_analysis(project, project.analyses[0]).result.warnings
    assert any("multiple of HL-93" in text for text in warnings) == is_borrowed
