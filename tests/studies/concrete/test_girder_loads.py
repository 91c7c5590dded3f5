"""Expected moments are the textbook coefficients of continuous beams."""

import numpy as np
import pytest

from tests.concrete import GIRDERS, girder_section, loaded_section, study
from trussrel_gui.errors import InputError
from trussrel_gui.mechanics.concrete.continuous_beam import ContinuousBeam

WEIGHT = 25 * 2.58
PROFILE = {"tendon_depth_span": 1.02, "tendon_depth_support": 0.095}


def loads(bending, section=None, **girder):
    return study(section or girder_section("B20", bending), "girder_loads", bending, girder=girder)


def test_uniform_load_on_equal_and_unequal_spans():
    beam = ContinuousBeam([10, 10, 10])
    assert np.interp([4, 10, 15], beam.stations, beam.uniform_load(1.0)) == pytest.approx([8, -10, 2.5])
    beam = ContinuousBeam([12, 20])
    assert beam.uniform_load(1.0).min() == pytest.approx(-(12**3 + 20**3) / (8 * 32))


def test_influence_lines_add_up_to_the_uniform_load():
    beam = ContinuousBeam([15, 25, 18, 9], also_at=[17.3])
    assert np.trapezoid(beam.influence_lines(), beam.stations) == pytest.approx(beam.uniform_load(1.0), abs=0.05)


def test_simple_span_under_load_model_1():
    result = loads("sagging", spans=[20.0], position=10.0, surfacing=10.0)
    axles, lane = 300 * (5 + 4.4), 27 * 50
    assert result.value("permanent") == pytest.approx((WEIGHT + 10) * 50)
    assert result.value("traffic") == pytest.approx(axles + lane)
    assert result.value("traffic_frequent") == pytest.approx(0.75 * axles + 0.4 * lane)
    assert result.value("secondary") == result.value("thermal") == 0


def test_two_spans_over_the_support():
    result = loads("hogging", spans=[20.0, 20.0], own_vehicle={"axles": [100.0], "lane_load": 9.0}, **PROFILE)
    low, high = 1.02 - 0.43256, 0.43256 - 0.095
    assert result.value("position") == 20
    assert result.value("permanent") == pytest.approx(WEIGHT * 50)
    assert result.value("traffic") == pytest.approx(100 * 20 / (6 * np.sqrt(3)) + 9 * 50, rel=1e-3)
    assert result.value("secondary") == pytest.approx(-4941.05 * (low - high / 2), rel=1e-4)
    assert result.value("thermal") == pytest.approx(1.5 * 33.35e6 * 0.32367 * 1e-5 * 8 / 1.2, rel=1e-4)
    assert any("Load Model 1" in warning for warning in result.warnings)


def test_in_the_span_the_secondary_moment_and_a_warm_top_add():
    support, span = (
        loads(one, spans=[20.0, 20.0], position=at, **PROFILE) for one, at in (("hogging", 20.0), ("sagging", 10.0))
    )
    assert span.value("secondary") == pytest.approx(-support.value("secondary") / 2)
    assert span.value("thermal") == pytest.approx(support.value("thermal") / 2 * 7.5 / 8)


def test_permanent_secondary_and_thermal_moments_are_near_the_published_ones():
    published = {key: 1e3 * one["mean"]["value"] for key, one in GIRDERS["cases"]["B20_hogging"]["loads_MNm"].items()}
    result = loads("hogging", spans=[20.0, 20.0], tendon_depth_span=1.02)
    found = [result.value("permanent"), result.value("secondary"), result.value("thermal") / 2]
    assert found == pytest.approx([published[key] for key in ("self_weight", "secondary", "thermal_apt")], rel=0.03)


def test_a_catalogue_vehicle_takes_its_codes_impact():
    result = loads("sagging", spans=[20.0], position=10.0, vehicle="HL-93, SI edition", share=0.5)
    truck = 145 * 5 + (145 + 35) * (10 - 4.3) / 2
    assert result.value("traffic") == pytest.approx(0.5 * (1.33 * truck + 9.3 * 50))


def test_a_daily_maximum_is_carried_to_a_year():
    moments = {"permanent": 0.0, "traffic": 2000.0, "traffic_frequent": 1000.0, "traffic_daily": 1000.0}
    section = girder_section().replace(load_factors={"traffic_daily_cov": 0.07})
    rows = study(section, "girder_loads", moments=moments).table("traffic_maxima").rows
    assert [rows[0]["mean"], rows[2]["mean"]] == pytest.approx([1000, 1301.6], abs=0.1)


def test_the_analysiss_loads_come_before_the_sections():
    assert loads("hogging", loaded_section(), spans=[20.0, 20.0], **PROFILE).value("permanent") == pytest.approx(3225)


@pytest.mark.parametrize(
    ("girder", "words"),
    [
        ({"spans": [20.0]}, "simple span"),
        ({"spans": [20.0, 20.0]}, "tendon depth at midspan"),
        ({"spans": [20.0, 20.0], "tendon_depth_span": 1.5}, "outside the concrete"),
        ({"spans": [20.0, 20.0], "position": 41.0}, "beyond the girder's end"),
        ({"spans": [20.0, 20.0], "vehicle": "HS99"}, "HS99"),
    ],
)
def test_a_faulty_girder_is_refused(girder, words):
    with pytest.raises(InputError, match=words):
        loads("hogging", **girder)
