import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.concrete import TYPED, girder_section, loaded_section, study
from tests.mechanics.concrete.test_bending import sections
from trussrel_gui.bundled import bundled
from trussrel_gui.cli import main
from trussrel_gui.errors import InputError
from trussrel_gui.model.concrete_presets import concretes, new_section
from trussrel_gui.model.project import Analysis, Project
from trussrel_gui.model.project_file import load_project, project_data
from trussrel_gui.report.json_report import results_json
from trussrel_gui.results.picture import Polygon
from trussrel_gui.studies.concrete.pictures import section_picture
from trussrel_gui.studies.running import checked_settings, run_analysis

STEEL = girder_section().bar_steel.model_dump()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"tendons": [{"A": 0.005, "depth": 1.3, "force": 5000}]}, "tendon layer 1 is outside the concrete"),
        ({"tendons": [{"A": 0.005, "depth": -0.1, "force": 5000}]}, "tendon number 1: depth"),
        ({"bars": [{"A": 0.001, "depth": 0.1}, {"A": 0.001, "depth": 1.2}]}, "bar layer 2 is outside"),
        ({"tendons": [{"A": 0.005, "depth": 1.0, "force": 9000}]}, "prestress force of tendon layer 1"),
        ({"tendons": [{"A": 0.09, "depth": 0.43, "force": 90_000}]}, "crushes"),
        ({"tendons": [{"A": 0.04, "depth": 1.05, "force": 40_000}]}, "crushes"),
        ({"bars": [{"A": 4850, "depth": 0.1}]}, "areas"),
        ({"flange_thickness": 1.3}, "flange thickness"),
        ({"flange_width": 1.0}, "narrower"),
        ({"shape": "I"}, "bottom_flange_width"),
        ({"bar_steel": None}, "bar_steel"),
        ({"bar_steel": STEEL | {"fu": 400e3}}, "fu"),
    ],
)
def test_impossible_input_is_refused_by_name(change, words, tmp_path, capsys):
    analysis = Analysis(id="it", type="section_capacity", section="B20-hogging", bending="sagging")
    data = project_data(Project(concrete_sections=(girder_section(),), analyses=(analysis,)))
    data["concrete_sections"][0] |= change
    (tmp_path / "bad.trussrel").write_text(json.dumps(data))
    assert main(["run", str(tmp_path / "bad.trussrel")]) == 2
    message = capsys.readouterr().err
    assert "B20-hogging" in message
    assert words in message


def test_crushing_warns_only_when_steel_has_ruptured():
    assert (
        "bars are past their rupture strain"
        in study(girder_section(), "section_capacity", remaining=0.5, failure="crushing").warnings[0]
    )
    assert not study(girder_section(), "section_capacity", failure="crushing").warnings


def test_loads_stand_beside_the_capacities():
    rows = {row["limit"]: row for row in study(loaded_section(), "section_capacity").table("capacities").rows}
    assert rows["Cracking"]["utilisation"] == pytest.approx(3784 / 4672, abs=1e-3)
    assert rows["Ultimate, design"]["load"] == pytest.approx(1.35 * (3150 + 3703) - 2030 + 0.9 * 1100)
    overloaded = {"permanent": 6000.0, "traffic": 3000.0, "traffic_frequent": 2000.0}
    assert study(girder_section(), "section_capacity", moments=overloaded).status == "fail"


def test_the_ultimate_route_puts_a_floor_under_the_damaged_index():
    section = girder_section().replace(bars=[{"A": 0.0003, "depth": 0.07}], concrete=concretes()["C35/45"])
    free, floored = (study(section, "section_parameters", ultimate_route=route, **TYPED) for route in (False, True))
    assert (free.value("route"), floored.value("route")) == ("serviceability", "ultimate")
    assert floored.value("beta_damaged") > free.value("beta_damaged")


@settings(max_examples=15)
@given(sections(), st.sampled_from(["sagging", "hogging"]), st.sampled_from([0.0, 0.4, 1.0]))
def test_any_section_is_answered_in_strict_json_or_refused(section, bending, share):
    project = Project(concrete_sections=(section,))
    for kind, own in (
        ("section_capacity", {"remaining": share}),
        ("tendon_loss", {"frequent_moment": 1500 * share, "samples": 200}),
        ("section_monte_carlo", {"remaining": share, "samples": 200, "true_distributions": False}),
    ):
        try:
            run = run_analysis(project, Analysis(id="it", type=kind, section=section.id, bending=bending, **own))
        except InputError as error:
            assert "crushes" in str(error)
        else:
            assert json.loads(results_json([run]))["analyses"]["it"]["converged"]


@given(sections())
def test_the_drawing_is_to_scale(section):
    def area(points):
        return abs(sum(x * v - y * u for (x, y), (u, v) in zip(points, points[1:] + points[:1], strict=True))) / 2

    polygons = [one for one in section_picture(section).shapes if isinstance(one, Polygon)]
    drawn = sum(area(one.points) * {"faint": 1, "paper": -1}.get(one.fill, 0) for one in polygons)
    assert drawn == pytest.approx(sum((bottom - top) * width for top, bottom, width in section.strips))


def test_presets_follow_the_eurocode_table_and_take_the_mean_tensile_strength():
    concrete = concretes()["C35/45"]
    assert (concrete.fct, concrete.E, concrete.eps_c1) == pytest.approx((3200, 34e6, 0.00225), rel=0.005)
    concrete = concretes()["C70/85"]
    assert (concrete.fct, concrete.E, concrete.eps_cu) == pytest.approx((4600, 41e6, 0.0028), rel=0.02)
    assert new_section("S1").concrete == concretes()["C35/45"]


@pytest.mark.parametrize("span", [20, 30, 40])
def test_the_examples_hold_the_published_girders(span):
    project = load_project(bundled(f"projects/concrete-girder-{span}m.trussrel"))
    assert all(checked_settings(project, analysis) for analysis in project.analyses)
    for section, bending in zip(project.concrete_sections, ("hogging", "sagging"), strict=True):
        published, key = loaded_section(f"B{span}", bending, fct=3066.0), f"{bending}_moments"
        assert (section.strips, section.tendons, section.concrete) == (
            published.strips,
            published.tendons,
            published.concrete,
        )
        assert dict(getattr(section, key)) == pytest.approx(dict(getattr(published, key)))


def test_a_t_whose_flange_has_no_thickness_is_a_rectangle():
    result = study(girder_section("B20", "sagging").replace(flange_thickness=0.0), "section_capacity", "sagging")
    assert result.value("decompression_moment") == pytest.approx(4941.05 * (1.02 - 1.2 / 2 + 1.2 / 6))
