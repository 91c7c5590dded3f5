import math
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import special

from tests.probability.hard_problems import Problem, alike, averaged, hard_problems, index, reference_problems, tail
from trussrel_gui.errors import Cancelled
from trussrel_gui.probability.cross_entropy import cross_entropy
from trussrel_gui.probability.estimate import Goal
from trussrel_gui.probability.limit_state import LimitState
from trussrel_gui.probability.methods import estimate
from trussrel_gui.progress import Progress

SAMPLING = ("auto", "monte_carlo", "latin_hypercube", "importance_sampling", "cross_entropy", "subset")
HARD = hard_problems()
# The benchmark runs these as well.
COSTLY = {"plane, 500", "sum of 200 exponentials", "outside a sphere, 100", "chain of 100 links"}
PLANE = Problem("2.5*sqrt(3) - x1 - x2 - x3", alike(3), 2.5)


@pytest.mark.parametrize("name", [name for name in HARD if name not in COSTLY])
def test_automatic_method_solves_the_hard_problems(name):
    found = estimate(HARD[name].state, "auto", Goal(seed=3))
    assert found.status == "converged"
    assert found.index == pytest.approx(HARD[name].index, abs=0.05)
    assert found.standard_error <= 0.025


@pytest.mark.parametrize("method", SAMPLING)
@pytest.mark.parametrize("sign", [1, -1])
def test_every_sampling_method_meets_its_goal_on_either_side_of_zero(method, sign):
    found = estimate(Problem(f"{sign}*({PLANE.formula})", alike(3), 0).state, method, Goal(seed=7))
    assert (found.status, found.seed) == ("converged", 7)
    assert found.low < found.index < found.high
    assert found.index == pytest.approx(2.5 * sign, abs=4 * found.standard_error)
    assert 0 < found.standard_error <= 0.025
    assert found.history[-1].index == found.index
    assert found.shares == pytest.approx([1 / 3] * 3, abs=0.15)


@pytest.mark.parametrize(
    ("name", "distance"),
    [
        ("four quadrants", 5),
        ("misleading slope", 5),
        ("steep hidden mode among 50", 4.2),
        ("pass or fail only", 8.5 / 3**0.5),
        ("staircase", math.hypot(1, 2.5, 3)),
        ("parallel system of 8", 8**0.5),
        ("small island", 13**0.5 - 0.1),
        ("index 60", 60),
        ("index -4, two ways out", -4.2),
        ("tiny margins", 4),
        ("exponential margin", 8**0.5),
        # With a = b = 1 + 0.15 u, the symmetric point lies at 5.428; a + b = 1 and ab = 0.18 is nearer.
        ("two design points and a saddle", math.sqrt(1 - 2 * 0.18) / 0.15),
    ],
)
def test_form_finds_the_nearest_design_point(name, distance):
    assert estimate(HARD[name].state, "form", Goal()).index == pytest.approx(distance, abs=2e-3)


def test_form_warns_of_other_design_points():
    assert "4 design points" in estimate(HARD["four quadrants"].state, "form", Goal()).warnings[0]
    assert not estimate(PLANE.state, "form", Goal()).warnings


def test_sorm_follows_a_paraboloid_and_refuses_a_corner():
    curved = HARD["index 10, curved"]
    assert estimate(curved.state, "sorm", Goal()).index == pytest.approx(curved.index, abs=1e-3)
    corner = estimate(reference_problems()["parallel_4_equicorrelated"].state, "sorm", Goal())
    assert corner.status == "not_converged"
    assert math.isnan(corner.index)


def test_subset_simulation_drawn_to_a_vanishing_margin_claims_nothing_false():
    problem = reference_problems()["nataf_lognormal_pair_strong"]
    for seed in range(3):
        found = estimate(problem.state, "subset", Goal(seed, max_evaluations=200_000))
        assert not found.converged or found.low <= problem.index <= found.high


@pytest.mark.parametrize("method", ["subset", "importance_sampling"])
def test_intervals_hold_the_truth(method):
    """With true coverage of 95%, fewer than 52 of 60 has a chance of 0.3%; with 79%, 52 or more has 9%."""
    found = [estimate(PLANE.state, method, Goal(seed)) for seed in range(60)]
    assert sum(one.low <= 2.5 <= one.high for one in found) >= 52
    assert np.std([one.index for one in found]) == pytest.approx(
        np.mean([one.standard_error for one in found]), rel=0.3
    )


@pytest.mark.parametrize("method", SAMPLING)
def test_running_out_of_evaluations_is_not_convergence(method):
    found = estimate(PLANE.state, method, Goal(standard_error=0.001, max_evaluations=20_000))
    assert found.status == "imprecise"
    assert found.evaluations < 25_000


@pytest.mark.parametrize("method", [*SAMPLING, "form"])
def test_cancelling_stops_every_method(method):
    calls = iter(range(100))
    with pytest.raises(Cancelled):
        estimate(PLANE.state, method, Goal(standard_error=0.001), Progress(is_cancelled=lambda: next(calls) > 5))


def test_the_seed_alone_decides_the_answer():
    script = (
        "from tests.probability.test_methods import *;"
        "print(estimate(HARD['steep hidden mode among 50'].state, 'auto', Goal(5)).index)"
    )
    threads = {**os.environ, "OPENBLAS_NUM_THREADS": "4", "OMP_NUM_THREADS": "4"}
    if os.environ.get("OPENBLAS_NUM_THREADS") != "1":
        threads |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    other = subprocess.run([sys.executable, "-c", script], env=threads, capture_output=True, check=True, timeout=300)
    same, different = (estimate(HARD["steep hidden mode among 50"].state, "auto", Goal(seed)).index for seed in (5, 6))
    assert float(other.stdout) == pytest.approx(same, abs=1e-9)
    assert abs(same - different) > 1e-6


def test_conditional_probabilities_are_averaged():
    """The weakest of 8 parts among 100 variables, against a normal load that is integrated exactly."""
    state = LimitState(lambda u: special.ndtr(-(5.5 + 0.7 * u[:, :8].min(axis=1))), 100)
    truth = index(averaged(lambda z: 8 * tail(z) ** 7 * tail(5.5 + 0.7 * z)))
    messages = []
    found = cross_entropy(state, Goal(1), Progress(lambda _, text: messages.append(text)), conditional=True)
    assert found.index == pytest.approx(truth, abs=0.06)
    assert found.evaluations < 10_000
    assert f"Index {found.index:.2f} ±" in messages[-1]


def test_directions_keep_every_mode_of_a_chain():
    state = LimitState(lambda u: 4 - u[:, :20].max(axis=1), 150)
    found = cross_entropy(state, Goal(1), directions=np.eye(150)[:36])
    assert found.index == pytest.approx(index(20 * tail(4)), abs=0.06)


def test_memory_does_not_grow_with_the_samples():
    def peak(evaluations):
        tracemalloc.start()
        found = cross_entropy(PLANE.state, Goal(0, 1e-6, evaluations), block=2000)
        assert found.evaluations == evaluations
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(600_000) < 1.5 * peak(60_000)
