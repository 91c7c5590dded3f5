import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.concrete import Layered, girder_section
from trussrel_gui.errors import AnalysisError
from trussrel_gui.mechanics.concrete.bending import axial_force, moment_curvature, ultimate, ultimate_moment
from trussrel_gui.mechanics.concrete.crack_width import bar_diameters, crack_curve
from trussrel_gui.mechanics.concrete.laws import TendonLaw
from trussrel_gui.mechanics.concrete.roots import first_root
from trussrel_gui.mechanics.concrete.section import bent
from trussrel_gui.model.concrete import FLANGE_KEYS
from trussrel_gui.model.concrete_presets import concretes, tendon_steels

NO_FLANGES = dict.fromkeys(FLANGE_KEYS["box"])


@st.composite
def sections(draw):
    height, web = draw(st.floats(0.8, 2.5)), draw(st.floats(0.3, 0.6))
    shape = draw(st.sampled_from(list(FLANGE_KEYS)))
    sizes = (draw(st.floats(1.2, 5)), 0.15 * height, draw(st.floats(1.2, 2)), 0.2 * height)
    flanges = NO_FLANGES | dict(zip(FLANGE_KEYS[shape], sizes, strict=False))
    depths, areas = st.floats(0.05 * height, 0.95 * height), st.floats(2e-4 * height, 6e-4 * height)
    bars = draw(st.lists(st.fixed_dictionaries({"A": areas, "depth": depths}), max_size=4))
    layers = draw(st.lists(st.tuples(areas, depths, st.floats(0, 1.3e6)), min_size=1, max_size=3))
    return girder_section().replace(
        shape=shape,
        height=height,
        web_width=web,
        concrete=draw(st.sampled_from(list(concretes().values()))),
        bars=bars,
        tendons=[{"A": area, "depth": depth, "force": area * stress} for area, depth, stress in layers],
        **flanges,
    )


@given(
    sections(),
    st.sampled_from(["sagging", "hogging"]),
    st.sampled_from(["crushing", "strain_limited", "tendon_increment"]),
    st.floats(0.2, 1),
)
def test_any_section_agrees_with_thin_layers(section, bending, failure, remaining):
    state, layered = bent(section, bending).with_remaining(remaining), Layered(section, bending, remaining)
    curve = moment_curvature(state, failure, 12)
    assert curve.moment[-1] == pytest.approx(layered.ultimate(failure), rel=1e-3, abs=0.5)
    wanted = [layered.moment(curvature) for curvature in curve.curvature[:-1]]
    assert curve.moment[:-1] == pytest.approx(wanted, rel=1e-3, abs=0.5)
    assert axial_force(state, curve.face_strain, curve.curvature) == pytest.approx(0, abs=1e-2)


def test_a_batch_equals_its_sections_one_by_one():
    intact, shares = bent(girder_section(), "hogging"), np.array([0.0, 0.3, 1.0])
    singly = [ultimate_moment(intact.with_remaining(share), "strain_limited") for share in shares]
    assert ultimate(intact.with_remaining(shares), "strain_limited").moment == pytest.approx(singly, rel=1e-7)


def test_steel_that_is_not_there_sets_no_limit():
    section = girder_section("B20", "sagging").replace(bars=())
    empty_layer = section.replace(bars=[{"A": 0.0, "depth": 1.15}])
    assert ultimate_moment(bent(empty_layer, "sagging"), "strain_limited") == pytest.approx(
        Layered(section, "sagging").ultimate("strain_limited"), rel=1e-4
    )
    assert ultimate_moment(bent(section, "sagging").with_remaining(0.0), "crushing") == 0


def test_no_equilibrium_is_an_error():
    section = girder_section().replace(tendons=[{"A": 0.3, "depth": 0.5, "force": 400_000.0}])
    with pytest.raises(AnalysisError, match="no equilibrium"):
        ultimate(bent(section, "sagging"), "crushing")


def test_a_jump_across_zero_is_no_root():
    assert np.isnan(first_root(lambda x: np.where(x > 0.3, 1.0, -1.0), np.array([0.0, 1.0]), 1e-9))


@pytest.mark.parametrize("steel", tendon_steels().values())
@pytest.mark.parametrize("given_constants", [{}, {"c": 7.0}])
def test_fitted_tendon_curve_passes_through_its_two_points(steel, given_constants):
    law = TendonLaw.of(steel.replace(**given_constants))
    strains = np.array([steel.fp01 / steel.E + 0.001, 0.9999 * steel.eps_pu])
    assert law.stress(strains) == pytest.approx([steel.fp01, steel.fpu], rel=1e-4)


@pytest.mark.parametrize("missing", ["abc", "a", "b", "c"])
def test_fit_recovers_the_reference_curve(missing):
    """Its constants are rounded to three or four figures, so the curves are compared."""
    law = TendonLaw.of(girder_section().tendon_steel.replace(**dict.fromkeys(missing)))
    strains, reference = np.linspace(0, 0.035, 50), Layered(girder_section(), "hogging")
    assert law.stress(strains) == pytest.approx([reference.tendon(one) for one in strains], rel=5e-4)


def test_crack_width_of_a_reinforced_beam_by_hand():
    """300 x 600 with four 20 mm bars at 550 under 150 kN m, with linear concrete at the curve's first slope."""
    concrete = concretes()["C50/60"]
    section = girder_section().replace(
        shape="rectangle", height=0.6, web_width=0.3, concrete=concrete, tendons=(),
        bars=[{"A": 1.2566e-3, "depth": 0.55, "diameter": 0.02}], **NO_FLANGES,
    )  # fmt: skip
    share = 200e6 / (1.05 * concrete.E) * 1.2566e-3 / (0.3 * 0.55)
    axis = 0.55 * (np.sqrt(share**2 + 2 * share) - share)
    stress = 150 / (1.2566e-3 * (0.55 - axis / 3))
    ratio = 1.2566e-3 / (0.3 * min(2.5 * 0.05, (0.6 - axis) / 3))
    strain = (stress - 0.4 * concrete.fct / ratio * (1 + 200e6 / concrete.E * ratio)) / 200e6
    width = (3.4 * 0.04 + 0.8 * 0.5 * 0.425 * 0.02 / ratio) * strain
    curve = crack_curve(bent(section, "sagging"), bar_diameters(section), "strain_limited")
    assert curve.width_at(150) == pytest.approx(width, rel=0.01)
    assert curve.moment_at_width(width) == pytest.approx(150, rel=0.01)
    assert curve.moment_at_stress(stress) == pytest.approx(150, rel=0.01)
    assert curve.moment_at_width(0.005) is None
