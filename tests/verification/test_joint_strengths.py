"""Miao and Ghosn (2016), Structural Safety 63, Eqs. 5 to 11, and the customary gusset checks, evaluated apart."""

import math

import pytest
from pytest import approx

from tests.joints import PLATE, connection, gusset
from trussrel_gui.errors import InputError
from trussrel_gui.mechanics.joints.bearing import Hole, fitted_elongation, load_ratio
from trussrel_gui.mechanics.joints.strengths import (
    bearing_curve,
    connection_strengths,
    governing,
    gusset_strengths,
    plate_buckling_stress,
)
from trussrel_gui.model.joints import Connection, Gusset
from trussrel_gui.model.messages import build
from trussrel_gui.model.structure import Material
from trussrel_gui.model.units import KSI

STEEL = Material(**PLATE)
HOLE = Hole(0.0254, 0.0127, 0.0381, STEEL, 400e3)


def strengths(sense=1, by_code=False, **changes):
    found = governing(connection_strengths(Connection(**connection(**changes)), STEEL, by_code))
    return {one.name: one.nominal for one in found if one.sense == sense}


def test_the_worked_bearing_example():
    assert HOLE.stiffnesses == approx((377.95e3, 81_280e3, 6516.1e3), rel=2e-5)
    assert HOLE.stiffness == approx(355.67e3, rel=2e-5)
    assert HOLE.nominal == approx(232.26, abs=0.005)
    last = HOLE.ultimate_elongation
    assert (last, last / 6) == approx((13.498e-3, 2.250e-3), abs=5e-7)
    assert last * HOLE.stiffness / HOLE.nominal == approx(20.670, abs=5e-4)
    assert (HOLE.force(last / 6), HOLE.force(last)) == approx((163.47, 228.33), abs=0.005)
    assert [HOLE.force(mm / 1e3) for mm in (0.5, 1, 2, 4, 10)] == approx([86.4, 120.4, 157.3, 192.2, 224.4], abs=0.05)


def test_the_two_lines_hold_nine_tenths_of_the_curves_energy():
    # With this pitch every hole is 38.1 mm from an edge.
    joint = Connection(**connection(pitch=0.0381 + 0.0142))
    (first, last), forces = bearing_curve(joint, STEEL, 1)
    low, high = (force / 40 for force in forces)
    assert (low, high) == approx((163.47, 228.33), abs=0.005)
    under_the_curve = sum(HOLE.force(last * (step + 0.5) / 2000) for step in range(2000)) * last / 2000
    assert (first * low + (last - first) * (low + high)) / 2 / under_the_curve == approx(0.90, abs=0.005)


def test_the_elongation_fit_and_its_guard():
    distances = (12.7, 25.4, 38.1, 41.3, 50.8, 63.5, 76.2)
    fitted = [fitted_elongation(mm / 1e3, 400e3, 0.0254) * 1e3 for mm in distances]
    assert fitted == approx([2.43, 10.18, 13.50, 13.64, 12.40, 6.88, -3.05], abs=0.005)
    assert Hole(0.0254, 0.0127, 0.0762, STEEL, 400e3).ultimate_elongation == approx(13.64e-3, abs=5e-6)
    assert Hole(0.012, 0.0127, 0.009, STEEL, 400e3).ultimate_elongation > 0


def test_the_bearing_curve_peaks_and_is_capped_from_two_diameters():
    assert load_ratio(22.9) == approx(0.984, abs=5e-4)
    assert load_ratio(22.9) > max(load_ratio(22), load_ratio(24))
    assert load_ratio(166.4) > 0 > load_ratio(166.6)
    assert Hole(0.0254, 0.0127, 0.1, STEEL, 400e3).nominal == approx(2.4 * 400 * 25.4 * 12.7 / 1e3)


def test_a_code_check_bears_on_the_clear_distance():
    # A hole of 27 mm leaves 24.6 mm clear, here at every row.
    assert strengths(by_code=True, hole=0.027, pitch=0.0516)["plate bearing"] / 40 == approx(150, abs=0.05)


@pytest.mark.parametrize(("rows", "per_row", "expected"), [(6, 4, 2935), (5, 4, 2446), (5, 2, 1223)])
def test_the_papers_bolt_groups(rows, per_row, expected):
    group = {"plates": 1, "rows": rows, "per_row": per_row, "shear_strength": 35 * KSI}
    assert strengths(**group)["fastener shear"] == approx(expected, abs=0.5)
    assert strengths(**group, pitch=0.762 / (rows - 1))["fastener shear"] == approx(0.8 * expected, abs=0.5)
    assert strengths(**group, shear_planes=2)["fastener shear"] == approx(2 * expected, abs=1)


def test_plate_buckling_is_capped_at_yield():
    assert [plate_buckling_stress(200e6, k, 80) / 1e3 for k in (4, 0.425)] == approx([113, 12], abs=0.05)
    assert plate_buckling_stress(200e6, 4, 53.9) > 248e3 > plate_buckling_stress(200e6, 4, 54.1)
    area = 0.5 * 2 * 0.0127
    slender, stocky = (strengths(-1, whitmore_limit=0.5, buckling_width=b)["plate buckling"] for b in (1.016, 0.3))
    assert (slender, stocky) == approx((112.98e3 * area, 248e3 * area), rel=1e-4)


def test_the_whitmore_section_and_block_shear():
    # In mm and MPa: two plates, holes of 28.4, and a pattern 320 long and 240 wide.
    width, plates = 240 + 2 * 320 / math.sqrt(3), 25.4
    found = strengths()
    assert found["Whitmore yield"] == approx(248 * width * plates / 1e3)
    assert found["Whitmore rupture"] == approx(400 * (width - 4 * 28.4) * plates / 1e3)
    sides = min(400 * 2 * (358.1 - 4.5 * 28.4), 248 * 2 * 358.1)
    assert found["block shear"] == approx((400 * 3 * (80 - 28.4) + 0.58 * sides) * plates / 1e3)
    elastic = math.pi**2 * 200e3 / (150 / (12.7 / math.sqrt(12))) ** 2
    assert strengths(-1)["Whitmore buckling"] == approx(0.658 ** (248 / elastic) * 248 * width * plates / 1e3)
    assert strengths(section_loss=0.25)["Whitmore yield"] == approx(0.75 * found["Whitmore yield"])


def test_shear_across_a_whole_gusset():
    plates = Gusset(**gusset(plates=2, thickness=0.0127, length=2.54, holes_along=30, hole=0.027, shear_factor=0.88))
    yields, ruptures = (one.nominal for one in gusset_strengths(plates, STEEL, along=True))
    assert yields == approx(0.58 * 0.88 * 248 * 2540 * 25.4 / 1e3)
    assert ruptures == approx(0.58 * 400 * (2540 - 810) * 25.4 / 1e3)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"fastener": "rivet"}, "rivets need a stated shear strength"),
        ({"pitch": 0.02}, "overlap"),
        ({"edge_distance": 0.01}, "edge"),
        ({"thickness": 12.7}, "thickness"),
        ({"whitmore_limit": 0.1}, "Whitmore width"),
        ({"fastener_curve": {"second_slip": 0.0001}}, "must rise"),
    ],
)
def test_a_connection_that_cannot_be_built_is_refused_by_name(changes, reason):
    with pytest.raises(InputError, match=f'Connection "J".*{reason}'):
        build(Connection, connection(**changes))
