"""Expected values are closed forms, or were found by OpenTURNS."""

import json

import pytest

from tests.bridges import analyse, column
from trussrel_gui.bundled import bundled
from trussrel_gui.cli import main
from trussrel_gui.errors import InputError
from trussrel_gui.model.project import Project
from trussrel_gui.model.project_file import load_project
from trussrel_gui.studies.running import run_saved

SAMPLING = ("auto", "monte_carlo", "latin_hypercube", "importance_sampling", "cross_entropy", "subset")
LOGNORMAL_AND_GUMBEL = {"R": ("lognormal", 300, 30), "S": ("gumbel", 100, 20)}
SKEWED_PAIR = {"R": ("lognormal", 300, 90), "S": ("lognormal", 100, 50)}
X = {"X": ("normal", 0, 1)}


def listed(variables):
    return [
        dict(zip(("name", "distribution", "mean", "std"), (name, *rest), strict=False))
        for name, rest in variables.items()
    ]


def solve(expression, variables, method="form", **more):
    return analyse(Project(), "limit_state", expression=expression, variables=listed(variables), method=method, **more)


def test_form_that_has_not_converged_gives_no_index(tmp_path, capsys):
    assert solve("R - S", LOGNORMAL_AND_GUMBEL).value("beta") == pytest.approx(4.3348, abs=1e-4)
    cut_short = {
        "expression": "R - S",
        "variables": listed(LOGNORMAL_AND_GUMBEL),
        "method": "form",
        "max_iterations": 2,
    }
    path = tmp_path / "short.trussrel"
    analyses = [{"id": "short", "type": "limit_state", **cut_short}]
    path.write_text(json.dumps({"format": "trussrel", "version": 1, "title": "", "analyses": analyses}))
    assert main(["run", str(path), "--json", "-"]) == 1
    result = json.loads(capsys.readouterr().out)["analyses"]["short"]
    assert result["verdict"].startswith("Not converged")
    assert (result["converged"], result["summary"]["beta"]) == (False, None)


def test_the_index_is_signed():
    result = solve("R - S", {"R": ("normal", 100, 15), "S": ("normal", 150, 20)}, target_beta=3.5)
    assert (result.value("beta"), result.value("pf")) == pytest.approx((-2, 0.97725), abs=1e-5)
    assert result.status == "fail"


def test_a_probability_too_small_for_a_number_is_not_zero():
    result = solve("50 - X", X, "auto")
    assert result.value("beta") == pytest.approx(50, abs=0.01)
    assert result.value("pf") is None
    assert "below 1e-300" in result.verdict


def test_correlated_lognormal_variables():
    assert solve("R - S", SKEWED_PAIR, correlation=[["R", "S", 0.6]]).value("beta") == pytest.approx(3.154, abs=1e-3)
    with pytest.raises(InputError, match=r"R and S .* 0\.9917 is the most possible"):
        solve("R - S", SKEWED_PAIR, correlation=[["R", "S", 0.995]])
    with pytest.raises(InputError, match="R, S and X contradict"):
        solve("R - S", SKEWED_PAIR | X, correlation=[["R", "S", 0.9], ["R", "X", 0.9], ["S", "X", -0.9]])


def test_a_vanishing_margin_is_not_taken_for_convergence():
    """ln R - ln S is normal: its mean over its deviation is 3.8312."""
    variables = {"R": ("lognormal", 8e-9, 4.8e-9), "S": ("lognormal", 1e-9, 1.2e-9)}
    assert solve("R - S", variables, correlation=[["R", "S", 0.7]]).value("beta") == pytest.approx(3.8312, abs=1e-3)


@pytest.mark.parametrize("method", SAMPLING)
def test_nothing_to_find(method):
    result = solve("5 + 0*X", X, method, max_evaluations=10_000, target_beta=8)
    assert (result.value("beta"), result.value("pf"), result.status) == (None, None, "caution")
    assert result.value("pf_high") >= 2.99e-4
    assert ("Pf < 3.0e-4 (95%)" if method == "monte_carlo" else "Pf < ") in result.verdict


def test_a_formula_with_nothing_random_says_so():
    result = solve("5", X, "auto")
    assert "Nothing is random" in result.verdict
    assert result.warnings == ("The formula does not use X.",)


@pytest.mark.parametrize("method", SAMPLING)
def test_certain_failure(method):
    result = solve("X - 5000", X, method, cross_check=False, max_evaluations=500_000)
    assert (result.value("pf"), result.converged) == (1, True)
    assert any("Pf = 1" in warning for warning in result.warnings)


def test_a_variable_with_no_spread():
    result = solve("R - S - D", {"R": ("normal", 300, 30), "S": ("normal", 100, 20), "D": ("normal", 50, 0)})
    assert result.value("beta") == pytest.approx(4.160, abs=1e-3)
    assert column(result, "variables", "share") == pytest.approx({"R": 0.692, "S": 0.308, "D": 0}, abs=1e-3)
    assert [plot.title for plot in result.plots] == ["Convergence", "What drives the failure"]


def test_gumbel_conventions():
    result = solve("200 - X", {"X": ("gumbel", 111.544, 25.651)})
    assert result.value("pf") == pytest.approx(6.715e-3, rel=1e-3)
    assert column(result, "variables", "parameters")["X"] == "location 100, scale 20"


def test_form_that_is_far_out_is_not_passed_in_silence():
    result = solve("9 - X**2 - Y**2 - Z**2", dict.fromkeys("XYZ", X["X"]), target_beta=2.5)
    assert result.value("beta") == pytest.approx(3)
    assert result.status == "caution"
    assert any("misjudges" in warning for warning in result.warnings)


def test_a_target_inside_the_interval_is_neither_passed_nor_failed():
    found = solve("3 - X", X, "monte_carlo").value("beta")
    statuses = [solve("3 - X", X, "monte_carlo", target_beta=found + gap).status for gap in (-0.1, -0.01, 0.1)]
    assert statuses == ["pass", "caution", "fail"]


def test_undefined_values_count_as_failure_with_a_warning():
    result = solve("sqrt(X + 2) + 1", X, "auto")
    assert result.value("beta") == pytest.approx(2, abs=0.04)
    assert "100% of the failures" in result.warnings[0]
    with pytest.raises(InputError, match="no value"):
        solve("log(X - 1)", X)


@pytest.mark.parametrize(
    ("variables", "more", "words"),
    [
        ({"X": ("lognormal", -1, 1)}, {}, 'variable "X".*mean above 0'),
        ({"X": ("normal", 1)}, {}, 'variable "X".*standard deviation'),
        ({"X": ("normal", 1, -1)}, {}, 'variable "X".*at least 0'),
        ({"X": ("constant", 1, 1)}, {}, 'variable "X".*constant'),
        ({"X 1": ("normal", 1, 1)}, {}, 'variable "X 1".*letters'),
        ({"Y": ("normal", 1, 1)}, {}, 'character 5.*"X" is not in the table'),
        (X, {"correlation": [["X", "Y", 0.5]]}, '"Y", which is not'),
        (X, {"correlation": [["X", "X", 0.5]]}, "itself"),
    ],
)
def test_bad_input_is_refused_by_name(variables, more, words):
    with pytest.raises(InputError, match=words):
        solve("3 - X", variables, **more)


def test_the_two_span_example_compares_every_method_on_each_mode_and_the_system():
    result = run_saved(load_project(bundled("projects/two-span-mechanisms.trussrel")), ["Methods compared"])[0].result
    betas, errors = column(result, "comparison", "beta"), column(result, "comparison", "error")
    assert len(betas) == 3 * 8
    assert betas["System, reference"] < min(betas["Mode 1, reference"], betas["Mode 2, reference"]) - 0.1
    assert errors["System, FORM"] > 0.1
    assert all(abs(errors[f"{case}, Subset"]) < 0.08 for case in ("Mode 1", "Mode 2", "System"))
