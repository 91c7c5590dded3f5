"""Moment-curvature laws and hinges, against closed forms."""

import math

import pytest

from trussrel_gui.errors import InputError
from trussrel_gui.mechanics.girder.hinges import plastic_rotations
from trussrel_gui.mechanics.girder.layers import Layer, bending_of
from trussrel_gui.mechanics.girder.sections import BoxSections
from trussrel_gui.model.girder.moment_curvature import Bending
from trussrel_gui.model.girder.twin_box import TwinBox
from trussrel_gui.model.messages import build


def law(*points, depth=1.0):
    return build(Bending, {"sagging": [{"curvature": x, "moment": y} for x, y in points], "depth": depth})


def test_a_steel_rectangle_follows_the_elastic_plastic_solution():
    width, depth, fy = 0.1, 0.4, 300e3
    points, first = bending_of([Layer(0, depth, width * depth, fy)]).sagging, 2 * fy / 200e6 / depth
    assert (points[0].curvature, points[-1].curvature) == pytest.approx((first, 2 * 0.05 / depth), rel=1e-4)
    for one in points:
        assert one.moment == pytest.approx(fy * width * depth**2 / 4 * (1 - (first / one.curvature) ** 2 / 3), rel=1e-3)


def test_a_reinforced_slab_crushes_as_the_parabola_and_rectangle_say():
    area, fy, fc, inset = 1.3e-3, 414e3, 28e3, 0.05
    last = bending_of([Layer(0, 0.2, 0.2, fc, True, 0.0035), Layer(inset, inset, area, fy)]).sagging[-1]
    # The block's mean stress is 17/21 of fc, and acts 99/238 of its depth below the face.
    block = area * fy / (17 / 21 * fc)
    assert last.moment == pytest.approx(area * fy * (0.2 - inset - 99 / 238 * block), rel=1e-3)
    assert last.curvature == pytest.approx(0.0035 / block, rel=1e-3)


def test_half_a_box_reaches_its_plastic_moment_and_buckles_in_hogging():
    box = TwinBox(top_width=1.2, width=12.0, long_bar=0.004, long_pitch=1.0)
    girder = BoxSections(box).girder
    plates = ((0.6 * 0.02, 0.01), (1.45 * 0.013, 0.745), (0.3 * 0.016, 1.478))
    block = sum(area for area, _ in plates) * 345e3 / (17 / 21 * 28e3 * 3.0)
    assert block < box.slab
    plastic = sum(345e3 * area * (1.761 - height - 99 / 238 * block) for area, height in plates)
    assert girder.sagging[-1].moment == pytest.approx(plastic, rel=0.005)
    area = sum(area for area, _ in plates)
    centre = sum(area * height for area, height in plates) / area
    inertia = sum(area * (height - centre) ** 2 for area, height in plates) + 0.013 * 1.45**3 / 12
    buckles = 4 * math.pi**2 * 200e6 / (12 * 0.91) * (0.02 / 1.2) ** 2
    assert girder.hogging[-1].moment == pytest.approx(buckles * inertia / centre, rel=0.005)


def test_the_torsion_constant_is_bredts():
    made = BoxSections(TwinBox(top_width=1.2, haunch=0.0))
    height, as_steel = 0.01 + 1.45 + 0.016 + 0.1, 0.2 * 4700 * math.sqrt(28) / 200e3
    around = 1.2 / as_steel + 1.2 / 0.02 + 2 * 1.45 / 0.013
    assert made.torsion_constant == pytest.approx(4 * (1.2 * height) ** 2 / around, rel=1e-4)


def test_a_hinge_is_as_long_as_the_depth_but_at_most_half_the_member():
    curve = law((0.002, 100), (0.006, 120), (0.02, 130), depth=0.8)
    assert (curve.hinge_length(5.0), curve.hinge_length(0.152)) == (0.8, 0.076)
    assert plastic_rotations(curve.sagging, 0.8) == pytest.approx([0, (0.006 - 0.0024) * 0.8, 0.02 * 0.8])


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ((), "points of the sagging curve"),
        (((0.002, 100),), "at least two points"),
        (((0.002, 100), (0.002, 110)), "curvature of point 2"),
        (((0.002, 100), (0.01, 120), (0.02, 90)), "falls at point 3"),
        (((0.002, 100), (0.003, 300)), "steeper before point 2"),
    ],
)
def test_a_bad_curve_is_refused_by_its_point(points, words):
    with pytest.raises(InputError, match=words):
        law(*points)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"box_spacing": 2.0}, "boxes overlap"),
        ({"width": 5.0}, "beyond the deck"),
        ({"kerb": 2.5}, "no room for a lane"),
        ({"cover": 0.08}, "do not fit"),
        ({"fractures": [40.0]}, "inside the span"),
        ({"fractures": [10.0, 10.1]}, "each other"),
    ],
)
def test_a_girder_that_cannot_be_built_is_refused(values, words):
    with pytest.raises(InputError, match=words):
        build(TwinBox, values)
