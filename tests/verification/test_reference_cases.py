"""The reference projects, against OpenSees, OpenTURNS, concreteproperties and closed forms.

Each value's source and tolerance stand in the `.expected.json` beside its project.
"""

import pytest

from tests.bridges import CASES
from trussrel_gui.bundled import bundled
from trussrel_gui.verification.problem import problems_in

PROBLEMS = problems_in(CASES) + problems_in(bundled("resources/verification"))
ANALYSES = [pytest.param(one, name, id=f"{one.path.stem}-{name}") for one in PROBLEMS for name in one.analyses]
FAULTY = [pytest.param(one, id=one.path.stem) for one in PROBLEMS if one.is_faulty]


@pytest.mark.parametrize(("problem", "analysis"), ANALYSES)
def test_agrees_with_the_reference(problem, analysis, assert_agreement):
    assert_agreement(problem.compare(analysis))


@pytest.mark.parametrize("problem", FAULTY)
def test_faulty_project_is_refused_by_name(problem, assert_agreement):
    assert_agreement(problem.compare_refusal())
