"""The calibration and the check that follows from it, on a bridge with an exact answer."""

import math

import pytest

from tests import propped_weight as exact
from tests.bridges import analyse, column
from tests.propped_weight import CHECK, propped_weight
from trussrel_gui.bundled import bundled
from trussrel_gui.errors import Cancelled, InputError
from trussrel_gui.model.project_file import load_project, save_project
from trussrel_gui.progress import SILENT, Progress
from trussrel_gui.studies.calibration.curves import least_factor
from trussrel_gui.studies.calibration.designs import design_at
from trussrel_gui.studies.calibration.published import BOX_POINTS, PUBLISHED
from trussrel_gui.studies.running import checked_settings, run_saved

pytestmark = pytest.mark.usefixtures("kept_points")
GIRDER = load_project(bundled("projects/twin-box-girder-36m.trussrel"))
# Three standard errors of the index, and what they are worth in the load factor.
INDEX_ERROR = 0.15
FACTOR_ERROR = 1.5 * exact.COV * INDEX_ERROR


def calibrate(project, progress=SILENT, folder=None):
    return run_saved(project, ["Calibration"], progress, folder)[0].result


def test_points_and_the_least_factor_are_the_exact_ones():
    result = calibrate(propped_weight(further_targets=[0.8]))
    for row in result.table("points").rows:
        assert row["load_factor"] == pytest.approx(exact.load_factor(row["capacity_factor"]), rel=1e-4)
        assert row["beta"] == pytest.approx(exact.progressive_index(row["capacity_factor"]), abs=INDEX_ERROR)
        assert row["beta_low"] < row["beta"] < row["beta_high"]
    for row, target in zip(result.table("factors").rows, (0.8, 1.5), strict=True):
        assert row["load_factor"] == pytest.approx(exact.least_factor(target), abs=FACTOR_ERROR)
        assert row["load_factor_low"] < row["load_factor"] < row["load_factor_high"]
    [series] = result.plots[0].series
    assert (result.converged, len(series.x), len(series.low)) == (True, 4, 4)
    checked = run_saved(result.proposals[0].project)[1].result
    assert checked.value("required_factor") == math.ceil(100 * result.value("upper_bound")) / 100
    assert checked.value("passes") is True
    assert f"{checked.value('required_factor'):.2f} times" in result.verdict


def test_a_cancelled_run_goes_on_from_its_finished_points(kept_points):
    project, messages = propped_weight(), []
    stop = Progress(lambda _, text: messages.append(text), lambda: any("Point 3 of" in one for one in messages))
    with pytest.raises(Cancelled):
        calibrate(project, stop)
    assert len(list(kept_points.iterdir())) == 2
    resumed, fresh = calibrate(project), calibrate(propped_weight(reuse=False))
    assert (resumed.value("reused"), fresh.value("reused")) == (2, 0)
    assert resumed.table("points").rows == fresh.table("points").rows


def test_a_point_is_reused_only_if_it_is_whole_and_of_the_same_input(kept_points):
    two = {"capacity_factors": [0.8, 0.9]}
    calibrate(propped_weight(**two))
    next(kept_points.iterdir()).write_text('{"capacity": ')
    assert calibrate(propped_weight(**two, target_progressive=1.0)).value("reused") == 1
    for changed in ({"dead": 61.0}, {"seed": 1}, {"damping": 0.01}):
        assert calibrate(propped_weight(**two, **changed)).value("reused") == 0


def test_a_folder_that_cannot_be_written_costs_only_a_warning(kept_points):
    kept_points.write_text("in the way")
    result = calibrate(propped_weight(capacity_factors=[0.8, 0.9]))
    assert result.value("upper_bound") and any("could not be written" in one for one in result.warnings)


def test_nothing_is_extrapolated_and_the_missing_designs_are_offered():
    result = calibrate(propped_weight(capacity_factors=[0.7, 0.75]))
    assert (result.value("upper_bound"), result.status) == (None, "caution")
    assert "add stronger designs" in result.verdict
    wider = calibrate(result.proposals[0].project)
    assert (wider.value("points"), wider.value("reused")) == (5, 2)
    assert wider.value("upper_bound") == pytest.approx(exact.least_factor(1.5), abs=FACTOR_ERROR)


def test_several_bridges_give_an_average_and_an_upper_bound(tmp_path):
    save_project(propped_weight(dead=30.0, capacity_factors=[0.6, 0.7]), tmp_path / "light.trussrel")
    project = propped_weight(capacity_factors=[0.8, 0.9], bridges=[{"file": "light.trussrel"}])
    result, heavy, light = calibrate(project, folder=tmp_path), exact.least_factor(1.5), exact.least_factor(1.5, 30.0)
    found = result.value("upper_bound"), result.value("average")
    assert found == pytest.approx((heavy, (heavy + light) / 2), abs=FACTOR_ERROR)
    save_project(propped_weight().replace(analyses=()), tmp_path / "light.trussrel")
    with pytest.raises(InputError, match=r"light\.trussrel has no calibration"):
        calibrate(project, folder=tmp_path)


@pytest.mark.parametrize("sized_by", ["together", "member"])
def test_designs_are_sized_to_member_indices(sized_by):
    project = propped_weight(family="member_index", sized_by=sized_by)
    design = design_at(project, checked_settings(project, project.analyses[0]), 4.0, SILENT)
    assert 3.999 < design.member_index < 4.05, "sizes are rounded up"
    if sized_by == "together":
        assert design.factor == pytest.approx((60 + 50 * (1 + 4 * exact.COV)) / 2 / exact.STRENGTH, rel=1e-3)


def test_a_girder_twice_as_strong_throughout_carries_twice_the_loads():
    settings = checked_settings(GIRDER, GIRDER.analyses[-1])
    doubled = design_at(GIRDER, settings, 2.0, SILENT).project
    dead = GIRDER.load_cases[0]
    halved = dead.replace(deck_loads=tuple(one.replace(per_length=one.per_length / 2) for one in dead.deck_loads))
    check = {**CHECK, "live": "Trucks", "scenarios": [{"remove": ["F1A", "F1B"]}], "required_factor": 1.0}
    strong, light = (
        analyse(one, "load_factor_check", **check).value("load_factor")
        for one in (doubled, GIRDER.replace(load_cases=(halved, GIRDER.load_cases[1])))
    )
    assert strong == pytest.approx(2 * light, rel=0.005)
    boxes_only = design_at(GIRDER, settings.replace(deck_changes=False), 2.0, SILENT).project
    changed = {one.id for one in boxes_only.sections if one not in GIRDER.sections}
    assert changed == {"Half box", "Half box at a fracture"}


def test_the_papers_factors_are_read_off_its_own_points():
    factors, indices = zip(*BOX_POINTS, strict=True)
    assert least_factor(factors, indices, 1.5) == pytest.approx(PUBLISHED["box_1.50"].factor)
    assert least_factor(factors, indices, 1.15) == pytest.approx((1.54 + 1.67) / 2)
    assert least_factor(factors, indices, 0.5) is least_factor(factors, indices, 3.0) is None


def test_a_curve_that_dips_is_read_where_it_last_rises():
    assert least_factor([1, 2, 3, 4], [0, 2, 1, 2], 1.5) == 3.5


@pytest.mark.parametrize(("over", "status"), [(-0.002, "pass"), (0.002, "fail")])
def test_the_check_turns_at_the_exact_factor(over, status):
    result = analyse(propped_weight(), "load_factor_check", **CHECK, required_factor=exact.load_factor(1) + over)
    assert (result.status, result.value("passes")) == (status, status == "pass")
    assert result.value("load_factor") == pytest.approx(exact.load_factor(1), rel=1e-4)


def test_the_worst_scenario_governs_and_a_mechanism_fails():
    scenarios = [{"name": "Hanger", "remove": ["BC"]}, {"name": "Both", "remove": ["AB", "BC"]}]
    result = analyse(propped_weight(), "load_factor_check", **{**CHECK, "scenarios": scenarios}, required_factor=1.5)
    assert (result.status, result.value("scenario")) == ("fail", "Both")
    assert column(result, "scenarios", "passes") == {"Hanger": True, "Both": False}


def test_a_published_factor_for_another_load_or_bridge_gives_no_clean_pass():
    result = analyse(propped_weight(), "load_factor_check", **CHECK, published="box_1.50")
    assert (result.status, result.value("required_factor")) == ("caution", 1.67)
    assert "Reference value" in result.value("basis")
    assert sum("The published factor is for" in one for one in result.warnings) == 2


@pytest.mark.parametrize("factors", [{}, {"required_factor": 2.0, "published": "box_1.50"}])
def test_the_check_takes_exactly_one_factor(factors):
    with pytest.raises(InputError, match="either a required load factor or a published value"):
        analyse(propped_weight(), "load_factor_check", **CHECK, **factors)


def test_the_example_has_eight_designs_by_three_scenarios():
    project = load_project(bundled("projects/calibration-36m.trussrel"))
    settings = checked_settings(project, project.analyses[0])
    assert (len(settings.levels), len(settings.scenarios)) == (8, 3)
