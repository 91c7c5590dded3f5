"""The three girders of Asp and Laaksonen, against concreteproperties 0.7.0, closed forms and the published tables.

Each value's source and tolerance stand beside it in `concrete_girders.json`.
"""

import math

import numpy as np
import pytest

from tests.concrete import GIRDERS, PLACES, girder_section, loaded_section, study
from trussrel_gui.mechanics.concrete.bending import at_curvatures, governing_limit, ultimate, ultimate_moment
from trussrel_gui.mechanics.concrete.section import bent
from trussrel_gui.model.concrete_loads import LoadFactors
from trussrel_gui.progress import SILENT
from trussrel_gui.studies.concrete import indices
from trussrel_gui.studies.concrete.design_cases import Basis, ParameterSettings, design_for
from trussrel_gui.studies.concrete.indices import Normal
from trussrel_gui.studies.concrete.load_model import Loads, largest_lorry, split_frequent
from trussrel_gui.studies.concrete.resistance import resistance_of

every_place = pytest.mark.parametrize(("name", "bending"), PLACES)
SCALARS = GIRDERS["scalars"]


def near(entry):
    return pytest.approx(entry["value"], rel=entry.get("rel_tol", 0), abs=entry.get("abs_tol", 0))


def published_statistics(case):
    table = {key: entry["value"] for key, entry in case["table11_12"].items()}
    return {
        "ultimate_bias": table["lambda_MR"],
        "ultimate_cov": table["V_MR"],
        "cracking_bias": table["lambda_cr"],
        "cracking_cov": table["V_cr"],
    }


@every_place
def test_gross_properties(name, bending):
    wanted, gross = GIRDERS["sections"][name][bending]["gross"], bent(girder_section(name, bending), bending).gross
    assert gross.area == near(wanted["A_m2"])
    assert (gross.centroid if bending == "sagging" else gross.height - gross.centroid) == near(
        wanted["centroid_from_top_m"]
    )
    assert gross.inertia == near(wanted["I_m4"])
    assert gross.tension_modulus == near(wanted["W_tension_face_m3"])


@every_place
@pytest.mark.parametrize("remaining", [1.0, 0.5])
def test_moments_and_curvatures(name, bending, remaining):
    wanted = dict(GIRDERS["sections"][name][bending][f"k={remaining}"])
    state = bent(girder_section(name, bending), bending).with_remaining(remaining)
    crushed, limited = ultimate(state, "crushing"), ultimate(state, "strain_limited")
    found = {
        "M_decomp_gross_MNm": state.decompression_moment() / 1e3,
        "M_cr_gross_MNm": state.cracking_moment() / 1e3,
        "M_decomp_transformed_MNm": state.decompression_moment(state.transformed) / 1e3,
        "M_cr_transformed_MNm": state.cracking_moment(state.transformed) / 1e3,
        "M_u_crushing_MNm": crushed.moment / 1e3,
        "x_u_crushing_mm": crushed.neutral_axis * 1e3,
        "M_u_strain_limited_MNm": limited.moment / 1e3,
        "kappa_u_strain_limited_per_m": limited.curvature,
        "M_u_tendon_increment_5permil_MNm": ultimate_moment(state, "tendon_increment") / 1e3,
    } | {f"M_at_kappa_{one}_per_m_MNm": at_curvatures(state, one).moment / 1e3 for one in (0.001, 0.002, 0.004)}
    limit = wanted.pop("governing_strain_limit")["value"]
    assert governing_limit(state, "strain_limited", limited) == limit.replace("rebar", "bars")
    assert {key: float(found[key]) for key in wanted} == {key: near(entry) for key, entry in wanted.items()}


@every_place
def test_published_capacities(name, bending):
    wanted = GIRDERS["cases"][f"{name}_{bending}"]["table8_MNm"]
    result = study(girder_section(name, bending), "section_capacity", bending, failure="crushing")
    assert result.value("decompression_moment") / 1e3 == near(wanted["M_decomp"])
    assert result.value("ultimate_moment") / 1e3 == near(wanted["M_Rk"])
    assert result.value("design_moment") / 1e3 == near(wanted["M_Rd"])


@every_place
def test_turkstras_combinations_and_the_index(name, bending):
    case = GIRDERS["cases"][f"{name}_{bending}"]
    result = study(loaded_section(name, bending), "girder_loads", bending)
    for row in result.table("combinations").rows:
        for key, entry in case["combinations_MNm"][row["id"]].items():
            if key != "parts":
                assert (row["mean"] / 1e3 if key.startswith("mean") else row["cov"]) == near(entry)
        assert row["governs"] == (row["id"] == "LC1")
    assert result.value("frequent_moment") / 1e3 == near(case["recomputed"]["M_freq_MNm"])
    statistics = published_statistics(case)
    mean = 1e3 * case["table8_MNm"]["M_Rk"]["value"] * statistics["ultimate_bias"]
    load = Normal.with_cov(result.value("yearly_mean"), result.value("yearly_cov"))
    index = indices.reliability_index(Normal.with_cov(mean, statistics["ultimate_cov"]), load)
    assert index == near(case["recomputed"]["beta_intact"])


@every_place
def test_rare_traffic(name, bending):
    traffic = GIRDERS["cases"][f"{name}_{bending}"]["traffic_kNm"]
    moments = getattr(loaded_section(name, bending), f"{bending}_moments").replace(traffic_annual=None)
    assert Loads(moments, LoadFactors(), "").annual_traffic.mean == near(traffic["mean_1yr"])
    assert moments.traffic_frequent / moments.traffic == near(traffic["psi_1"])


@every_place
@pytest.mark.parametrize(("fct", "key"), [(2100.0, "k_RED_fct_2p1"), (3066.0, "k_RED_fct_3p066")])
def test_remaining_area_at_cracking(name, bending, fct, key):
    case = GIRDERS["cases"][f"{name}_{bending}"]
    result = study(loaded_section(name, bending, fct), "tendon_loss", bending, **published_statistics(case))
    wanted = case["recomputed"][key]
    assert result.value("remaining_at_cracking") == near(wanted)
    assert (result.value("outcome") == "cracked already") == (wanted["value"] > 1)


@every_place
def test_index_against_failure_before_cracking(name, bending):
    case = GIRDERS["cases"][f"{name}_{bending}"]
    statistics = published_statistics(case)
    strength = Normal.with_cov(case["table11_12"]["mean_ratio"]["value"], statistics["ultimate_cov"])
    index = indices.reliability_index(strength, Normal.with_cov(1.0, statistics["cracking_cov"]))
    assert index == near(case["recomputed"]["beta_crack_before_failure"])
    published = {("B30", "hogging"): "beta_crack_min", ("B20", "sagging"): "beta_crack_max"}
    if key := published.get((name, bending)):
        assert index == near(SCALARS[key])


@every_place
def test_first_design_case(name, bending):
    case, section = GIRDERS["cases"][f"{name}_{bending}"], girder_section(name, bending)
    wanted = case["dc1_example"]
    settings = ParameterSettings(
        section=section.id, bending=bending, failure="crushing", ultimate_route=False, **published_statistics(case)
    )
    basis = Basis(settings, resistance_of(section, bent(section, bending), settings, SILENT), wanted["inputs"]["psi_1"])
    design = design_for(basis, section, None)
    row = design.row(0.4)
    assert row["allowed_moment"] / 1e3 == near(wanted["M_freq_MNm"])
    assert row["remaining"] == near(wanted["k_RED"])
    assert design.strengths[1] / 1e3 == near(wanted["M_u_at_k_RED_MNm"])
    assert row["beta_intact"] == near(wanted["beta_intact"])
    assert row["beta_damaged"] == near(wanted["beta_damaged"])
    assert row["redundancy_index"] == near(wanted["beta_R"])


@pytest.mark.parametrize(
    ("intact", "damaged", "wanted"),
    [(4.47, 2.88, 2.81), (15.40, 4.54, 1.42), (10.34, 8.67, 6.20), (15.11, 10.52, 3.29)],
)
def test_published_redundancy_indices(intact, damaged, wanted):
    assert indices.redundancy_index(intact, damaged) == pytest.approx(wanted, abs=0.015)


def test_redundancy_index_at_its_edges():
    assert indices.redundancy_index(5.0, 5.0) == math.inf
    assert math.isnan(indices.redundancy_index(8.53, 9.88))


def test_lorry_maxima():
    week, year = largest_lorry(7_000, 0.6), largest_lorry(365_000, 0.6)
    assert (week, year) == (near(SCALARS["traffic_week"]), near(SCALARS["traffic_year"]))
    assert (week, year) == (near(SCALARS["traffic_week_printed"]), near(SCALARS["traffic_year_printed"]))
    assert year / week == near(SCALARS["traffic_ratio_printed"])


def test_single_equations():
    assert indices.gumbel_maximum(Normal.with_cov(1.0, 0.07), 251).mean == near(SCALARS["gumbel_shift"])
    assert indices.traffic_factor(7.441, -2.03, 0.55, 1.1 * 3.15, 2.888) == near(SCALARS["gamma_Q"])
    load = Loads(split_frequent(3.7, 0.4, 0.65), LoadFactors(), "").governing
    assert indices.reliability_index(Normal.with_cov(14, 0.055), load) == near(SCALARS["beta_alpha"])


@every_place
def test_sampled_statistics(name, bending):
    """The cracking moment's are a closed form; the ultimate moment's COV is that of Tables 11 and 12."""
    case, section = GIRDERS["cases"][f"{name}_{bending}"], girder_section(name, bending)
    section = section.replace(random={"fct": {"distribution": "lognormal", "bias": 1.46, "cov": 0.4}})
    result = study(
        section, "section_monte_carlo", bending, samples=20_000, failure="crushing", true_distributions=False
    )
    assert result.value("cracking_bias_intact") == near(case["recomputed"]["lambda_cr"])
    assert result.value("cracking_cov_intact") == near(case["recomputed"]["V_cr"])
    assert result.value("ultimate_cov_intact") == pytest.approx(case["table11_12"]["V_MR"]["value"], abs=0.01)


@every_place
def test_crack_widths_of_the_finnish_codes(name, bending):
    """Table 10's widths. Table 8 gives no bar layout, so its moments at 0.07 and 0.15 mm are only a rough check."""
    published = {
        "sagging": {"B20": (4.9, 5.9), "B30": (8.3, 9.5), "B40": (20.7, 22.6)},
        "hogging": {"B20": (4.5, 5.2), "B30": (6.7, 7.4), "B40": (19.9, 22.1)},
    }[bending][name]
    widths = [0.00007, 0.0001, 0.00015, 0.0002, 0.0003]
    result = study(girder_section(name, bending), "section_capacity", bending, crack_widths=widths)
    moments = [row["capacity"] for row in result.table("capacities").rows if row["limit"].startswith("Crack width")]
    assert np.all(np.diff([result.value("decompression_moment"), *moments, result.value("ultimate_moment")]) > 0)
    assert (moments[0] / 1e3, moments[2] / 1e3) == pytest.approx(published, rel=0.1)


# Table 13: the allowed load, the cracking moment, the ultimate moment and the robustness; None is not compared.
TRENDS = {
    "prestress": ("rises", "rises", "level", ("ratio_intact", "falls")),
    "bar_area": ("level", "level", "rises", ("beta_damaged", "rises")),  # under DC1 the allowed load stays
    "tensile_strength": ("level", "rises", "level", ("beta_damaged", "falls")),  # likewise
    "crack_width": ("rises", "level", "level", ("beta_intact", "falls")),
    "flange_width": ("falls", "rises", "level", ("beta_damaged", "falls")),
    "losses": ("falls", "falls", "level", ("ratio_intact", "rises")),
    "tension_in_design": ("rises", None, "level", ("beta_intact", "falls")),
}


@pytest.mark.parametrize(("name", "bending"), [("B20", "hogging"), ("B30", "hogging"), ("B30", "sagging")])
def test_trends_of_table_13(name, bending):
    statistics = published_statistics(GIRDERS["cases"][f"{name}_{bending}"])
    result = study(girder_section(name, bending), "section_parameters", bending, failure="crushing", **statistics)
    rows = {row["id"]: row for row in result.table("trends").rows}
    for variable, (allowed, cracking, strength, (measure, robustness)) in TRENDS.items():
        if variable != "flange_width" or bending == "hogging":
            wanted = {"allowed_moment": allowed, "cracking_moment": cracking, "ultimate_moment": strength}
            wanted = {key: trend for key, trend in wanted.items() if trend} | {measure: robustness}
            assert {key: rows[variable][key] for key in wanted} == wanted, variable
    by_omega = sorted((row["steel_ratio"], row["ratio_intact"]) for row in result.table("bar_area").rows)
    assert np.all(np.diff([ratio for _, ratio in by_omega]) < 0)
