"""The values of the four source papers that can be reproduced."""

import pytest

from tests.verification import papers


@pytest.mark.parametrize("paper", [papers.pratt, papers.kudsi_and_fu, papers.miao_and_ghosn, papers.asp_and_laaksonen])
def test_agrees_with_the_paper(paper, assert_agreement):
    comparisons = list(paper())
    assert any(one.tolerance != papers.UNBOUNDED for one in comparisons)
    assert_agreement(comparisons)
