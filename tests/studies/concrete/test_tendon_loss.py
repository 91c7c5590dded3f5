import math

import pytest
from scipy import stats

from tests.bridges import analyse
from tests.concrete import TYPED, Layered, girder_section, loaded_section, study
from trussrel_gui.errors import InputError
from trussrel_gui.studies.concrete.assessment import with_tension_bars

FIXED = {"distribution": "constant", "bias": 1.0, "cov": 0.0}
ONLY_FCT = dict.fromkeys(("fc", "fy", "fp", "eps_pu", "depth", "model"), FIXED)


def thinly_reinforced(area=0.0005):
    return with_tension_bars(loaded_section(fct=3066.0), "hogging", area)


def test_the_check_and_the_indices_by_hand():
    section = loaded_section(fct=3066.0)
    result = study(section, "tendon_loss", **TYPED)
    remaining = (3784 - 3066 * 0.7483) / 3100.9
    capped = Layered(section, "hogging", remaining)
    capped.section = section.replace(
        bar_steel=section.bar_steel.replace(fy=575e3), tendon_steel=section.tendon_steel.replace(fpu=1570e3)
    )
    factor = (capped.ultimate("strain_limited") + 2030 - 550 - 1.1 * 3150) / 2780
    mean = 1.1 * Layered(section, "hogging", remaining).ultimate("strain_limited")
    index = (mean - 4450) / math.hypot(0.06 * mean, 315, 203, 0.06 * 2780, 0.13 * 550)
    assert result.value("traffic_factor") == pytest.approx(factor, abs=0.002)
    assert result.value("beta_damaged") == pytest.approx(index, abs=0.005)
    assert result.value("beta_cracking_damaged") == pytest.approx(
        (mean - 3784) / math.hypot(0.06 * mean, 378.4), abs=0.005
    )
    assert (result.status, result.value("outcome"), result.proposals) == ("pass", "warns by cracking", ())
    assert result.verdict.startswith("It warns by cracking.")
    assert {level.label: level.value for level in result.plots[0].levels}["First crack"] == pytest.approx(
        1 - remaining, abs=1e-3
    )


@pytest.mark.parametrize("statistics", [TYPED, {"samples": 1000}])
@pytest.mark.parametrize("section", [thinly_reinforced(), loaded_section(fct=3066.0).replace(bars=(), bar_steel=None)])
def test_the_least_bars_just_pass(section, statistics):
    result = study(section, "tendon_loss", **statistics)
    assert (result.status, result.value("outcome")) == ("fail", "may fail without warning")
    least = result.value("least_bar_area")
    assert study(with_tension_bars(section, "hogging", 0.98 * least), "tendon_loss", **statistics).status == "fail"
    [proposal] = result.proposals
    mended = analyse(proposal.project, "tendon_loss", section=section.id, bending="hogging", **statistics)
    assert mended.value("outcome") == "warns by cracking"
    assert mended.value("bar_area") == pytest.approx(least, rel=0.04)


def test_a_target_that_no_bars_reach():
    result = study(thinly_reinforced(), "tendon_loss", target_beta=18.0, **TYPED)
    assert result.value("least_bar_area") is None
    assert "No area of tension bars" in result.verdict


def test_a_section_that_never_cracks_is_checked_with_no_tendons():
    safe = study(girder_section(), "tendon_loss", frequent_moment=1000.0, **TYPED)
    assert safe.value("remaining_at_cracking") == pytest.approx((1000 - 2100 * 0.7483) / 3100.9, abs=1e-3)
    assert (safe.value("remaining"), safe.value("outcome")) == (0, "safe without tendons")
    bare = study(girder_section().replace(bars=()), "tendon_loss", frequent_moment=1000.0, samples=300)
    assert (bare.status, bare.value("outcome"), bare.value("check_capacity")) == ("fail", "may fail without warning", 0)


def test_tendons_at_the_wrong_face_never_warn():
    result = study(
        girder_section("B20", "hogging").replace(tendons=[{"A": 0.002, "depth": 0.095, "force": 1000.0}]),
        "tendon_loss",
        "sagging",
        frequent_moment=500.0,
        **TYPED,
    )
    assert result.value("remaining_at_cracking") > 1
    assert result.value("remaining") == 0
    assert any("stretch the face" in warning for warning in result.warnings)


def test_what_makes_the_answer_unsafe_is_warned_of():
    result = study(girder_section(), "tendon_loss", frequent_moment=3784.0, failure="crushing", **TYPED)
    assert result.status == "caution"
    for words in ("Only the frequent moment is known", "below this concrete's mean", "past their rupture strain"):
        assert any(words in warning for warning in result.warnings), words


def test_a_longer_period_raises_the_load_by_gumbels_law():
    rows = study(loaded_section(), "tendon_loss", target_period=50.0, **TYPED).table("combinations").rows
    assert rows[0]["mean"] == pytest.approx(4450 + 0.7797 * 0.06 * 2780 * math.log(50), abs=0.1)


def test_failure_before_cracking_on_a_lognormal_tensile_strength():
    """With all else fixed, the section breaks first when fct exceeds (M_u - M_decomp) / W."""
    section = loaded_section(fct=3066.0).replace(random=ONLY_FCT)
    spread = math.sqrt(math.log(1.16))
    exact = (math.log((11232 - 3100.9) / 0.7483 / 3066) + spread**2 / 2) / spread
    loss = study(section, "tendon_loss", samples=2000)
    assert loss.value("beta_cracking_true_intact") == pytest.approx(exact, abs=0.002)
    assert loss.value("beta_cracking_intact") > exact + 2
    sampled = study(section, "section_monte_carlo", samples=2000, remaining=1.0)
    assert sampled.value("beta_cracking_intact") == pytest.approx(exact, abs=0.08)
    assert any("unsafe side" in warning for warning in sampled.warnings)


def test_true_index_under_a_gumbel_load():
    moments = {"permanent": 0.0, "traffic": 10_000.0, "traffic_frequent": 1000.0, "traffic_annual": 8000.0}
    section = girder_section().replace(random=ONLY_FCT, load_factors={"traffic_typical_cov": 0.5})
    result = study(section, "section_monte_carlo", samples=500, remaining=1.0, moments=moments)
    scale = 480 * math.sqrt(6) / math.pi
    exact = stats.norm.isf(stats.gumbel_r.sf(11232, 8000 - 0.57722 * scale, scale))
    assert result.value("beta_intact") == pytest.approx(exact, abs=0.08)
    assert result.value("beta_normal_intact") == pytest.approx(3232 / 480, abs=0.01)
    assert result.converged


def test_the_sampled_interval_holds_the_scatter_between_seeds():
    section, rows = loaded_section("B30", fct=2100.0), []
    for seed in range(25):
        settings = {"samples": 400, "seed": seed, "true_distributions": False, "remaining": 1.0}
        rows.append(study(section, "section_monte_carlo", **settings).table("indices").rows[0])
    spread = stats.tstd([row["beta_normal"] for row in rows])
    assert stats.tmean([row["beta_normal_margin"] for row in rows]) / 1.96 == pytest.approx(spread, rel=0.35)


def test_missing_loads_and_tendons_are_refused():
    with pytest.raises(InputError, match='"B20-hogging" has no sagging loads'):
        study(loaded_section(), "tendon_loss", "sagging")
    with pytest.raises(InputError, match="no tendons"):
        study(loaded_section().replace(tendons=()), "tendon_loss")
