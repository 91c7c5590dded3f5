import json

import pytest

from tests.bridges import CASES, analyse, column, reference_case
from tests.studies.tendons.tied_triangle import EULER, SETTINGS, SPREAD, apex_load, straight, tied_triangle
from trussrel_gui.bundled import bundled
from trussrel_gui.errors import InputError
from trussrel_gui.model.project_file import load_project
from trussrel_gui.model.tendon_layouts import usual_layout
from trussrel_gui.studies.running import run_saved

GROUPS = ("diagonal", "vertical", "top chord", "bottom chord")


def test_a_straight_tendon_on_the_triangle():
    result = analyse(tied_triangle(), "tendon_comparison", layouts=[straight(80), straight(240, "Strong")], **SETTINGS)
    expected = {"Bare truss": 50 / SPREAD, "Straight": 130 / SPREAD, "Strong": (EULER - 40) / 20}
    assert column(result, "layouts", "beta") == pytest.approx(expected, abs=1e-3)
    assert (result.value("layout"), result.status) == ("Straight", "pass")
    assert column(result, "forces", "ratio:Straight") == pytest.approx({"AB": 0.6, "AC": 1, "BC": 1})
    assert [(row["id"], row["layout"], row["change"]) for row in result.table("sign_changes").rows] == [
        ("AB", "Strong", "to compression")
    ]
    # By virtual work: the tie's force times 2/3 times its flexibility.
    lift = column(result, "deflections", "dy:Straight")["C"] - column(result, "deflections", "dy:Bare truss")["C"]
    assert lift == pytest.approx(80 * 2 / 3 * 8 / 200e3)
    assert column(result, "tendons", "stress")["Straight"] == pytest.approx(320e3)
    assert column(result, "factors", "central_safety_factor:Straight")["AB"] == pytest.approx(250 / 120)
    assert [tendon.force for tendon in result.proposals[0].project.tendons] == [80]


def test_the_state_with_no_traffic_can_govern():
    project = tied_triangle(load_cases=[apex_load("dead", "dead", 60, 0.1), apex_load("live", "live", 150, 0.1)])
    result = analyse(project, "tendon_comparison", layouts=[straight(110)], cases=["dead", "live"], buckling="euler")
    row = result.table("layouts").rows[1]
    assert (row["beta"], row["mode"]) == (pytest.approx((EULER - 70) / 4, abs=1e-3), "buckling with no traffic")
    assert row["beta_service"] > 3.5
    assert result.table("sign_changes").rows[0]["change"] == "to compression with no traffic"
    assert "Straight brings AB below the target" in result.warnings[0]


def test_drawn_tendons_agree_with_the_reference_values():
    result = analyse(reference_case("pratt64-two-drape"), "tendon_comparison", cases=["total"], buckling="euler")
    items = json.loads((CASES / "pratt64-two-drape.expected.json").read_text())["expect"]
    for analysis, key, table in (("static", "force", "forces"), ("members", "beta", "indices")):
        item = next(i for i in items if (i["analysis"], i.get("table"), i.get("column")) == (analysis, "members", key))
        found = column(result, table, f"{key}:As drawn")
        assert {name: found[name] for name in item["values"]} == pytest.approx(item["values"], abs=item["tolerance"])


def test_the_pratt_example_gives_the_published_mean_indices():
    """Table 3 of the source paper. No reading of it agrees more closely than 10%: it contradicts itself."""
    published = {
        "Bare truss": (16.09, 13.25, 13.44, 11.19),
        "Straight": (15.47, 12.95, 13.44, 16.67),
        "One drape": (15.84, 16.81, 11.82, 14.29),
        "Two drapes": (14.48, 14.48, 12.94, 17.79),
    }
    result = run_saved(load_project(bundled("projects/pratt64-layouts-compared.trussrel")), ["As published"])[0].result
    means = column(result, "groups", "mean_beta")
    for layout, values in published.items():
        assert [means[f"{group}, {layout}"] for group in GROUPS] == pytest.approx(values, rel=0.1)
    assert result.verdict.startswith("None of the 3 layouts helps")
    assert (result.value("beta_bare"), result.value("member")) == (pytest.approx(7.28, abs=0.01), "1")
    assert len([view for view in result.views if view.beside == "Reliability index"]) == 4


def test_a_vehicle_acts_through_its_envelope():
    project = reference_case("crossed36-linear")
    layouts = [one.model_dump(mode="json") for one in usual_layout(project, "straight")]
    result = analyse(project, "tendon_comparison", cases=["dead", "truck"], buckling="aisc", layouts=layouts)
    dead = column(analyse(project, "static", cases=["dead"]), "members", "force")["L3-L4"]
    items = json.loads((CASES / "crossed36-linear.expected.json").read_text())["expect"]
    truck = next(item for item in items if item.get("column") == "max")
    found = column(result, "forces", "force:Bare truss")["L3-L4"]
    assert found == pytest.approx(dead + truck["values"]["L3-L4"], abs=truck["tolerance"])


def test_imported_forces_give_indices_but_no_deflection():
    forces = [{"member": "AB", "force": 200}]
    project = tied_triangle(load_cases=[{**apex_load("dead", "dead", 0, 0.1), "loads": [], "member_forces": forces}])
    result = analyse(project, "tendon_comparison", layouts=[straight(80)], **SETTINGS)
    assert (result.value("beta"), result.value("deflection")) == (pytest.approx(130 / SPREAD, abs=1e-3), None)


def test_struts_under_a_space_truss_relieve_its_top_chord():
    project = reference_case("crossed36-3d")
    layouts = [one.model_dump(mode="json") for one in usual_layout(project, "struts")]
    result = analyse(project, "tendon_comparison", cases=["dead", "live"], buckling="aisc", layouts=layouts)
    ratios = column(result, "forces", "ratio:Under struts")
    assert max(ratios["NU3-U4"], ratios["SU3-U4"]) < 0.95
    assert result.status == "caution"  # its rigid members have no section moduli


def test_an_overstressed_tendon_is_not_passed():
    result = analyse(tied_triangle(), "tendon_comparison", layouts=[straight(80, area=5.2e-5)], **SETTINGS)
    assert result.status == "caution"
    assert "at the jack" in result.warnings[0]


@pytest.mark.parametrize(
    ("layouts", "words"),
    [
        ([], "no layout to try"),
        ([straight(1, "Bare truss")], "is taken"),
        ([straight(1, path=["A", "Z"])], 'node "Z"'),
        ([straight(1, path=["A", "A"])], "no length"),
        ([straight(1, strut_depth=1.0)], "needs a node between"),
    ],
)
def test_faulty_layouts_are_refused(layouts, words):
    with pytest.raises(InputError, match=words):
        analyse(tied_triangle(), "tendon_comparison", layouts=layouts, **SETTINGS)
