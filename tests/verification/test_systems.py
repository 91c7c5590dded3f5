"""System probabilities against Kudsi and Fu's block diagram worked by hand, and one-dimensional integration."""

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from trussrel_gui.probability.system import Subsystem, correlated_index, fully_correlated_index, independent_index
from trussrel_gui.studies.redundancy.diagram import BlockDiagram, block_count

TEN, NONE = np.arange(10), np.arange(0)
EXAMPLE = -ndtri([1e-6, 2e-6, 3e-6, 4e-6, 5e-6, 1e-2, 1e-3, 1e-4, 1e-5, 1e-7])
DIAGRAM = Subsystem(TEN[:5], TEN[5:], 2)


def test_the_two_limiting_cases():
    assert block_count(DIAGRAM) == 10
    assert fully_correlated_index(EXAMPLE, [DIAGRAM]) == pytest.approx(3.719, abs=5e-4)
    assert ndtr(-independent_index(EXAMPLE, [DIAGRAM])) == pytest.approx(1.5001e-5, rel=1e-4)


def test_blocks_shrink_by_the_lost_members():
    diagram = BlockDiagram({"truss": DIAGRAM})
    assert ndtr(-fully_correlated_index(EXAMPLE, diagram.without({7, 8}))) == pytest.approx(1e-2)
    assert ndtr(-fully_correlated_index(EXAMPLE, diagram.without({5, 6}))) == pytest.approx(1e-4)
    assert diagram.without({0}) is None


def test_ten_ties_under_one_load():
    beta = np.full(10, 3.0)
    assert independent_index(beta, [Subsystem(TEN)]) == pytest.approx(2.21, abs=0.005)
    assert correlated_index(beta, np.full((10, 1), 0.8), [Subsystem(TEN)], 1, 0.001).index == pytest.approx(
        2.354, abs=0.004
    )


def test_the_truth_need_not_lie_between_the_limiting_cases():
    beta, system = np.full(10, -ndtri(1e-3)), [Subsystem(NONE, TEN, 1)]
    assert ndtr(-independent_index(beta, system)) == pytest.approx(4.48e-5, rel=2e-3)
    assert ndtr(-fully_correlated_index(beta, system)) == pytest.approx(1e-3)
    true = correlated_index(beta, np.full((10, 1), np.sqrt(0.8)), system, 1, 0.001)
    assert ndtr(-true.index) == pytest.approx(2.02e-3, rel=0.012)


@pytest.mark.parametrize("beta", [-9.0, -1.0, 2.0, 45.0])
def test_members_that_move_as_one_have_the_lowest_index(beta):
    found = correlated_index(beta + TEN, np.ones((10, 1)), [Subsystem(TEN)], 1)
    assert found.converged
    assert found.index == pytest.approx(beta, abs=0.04)


def test_probabilities_that_underflow():
    # Twice a probability moves a far index by ln 2 / index.
    assert independent_index(np.full(2, 50.0), [Subsystem(TEN[:2])]) == pytest.approx(50 - np.log(2) / 50, abs=1e-4)


def test_the_interval_holds_the_truth_about_as_often_as_it_says():
    intervals = [
        correlated_index(np.full(10, 3.0), np.full((10, 1), 0.8), [Subsystem(TEN)], seed).interval
        for seed in range(100)
    ]
    assert sum(low <= 2.3541 <= high for low, high in intervals) >= 88
