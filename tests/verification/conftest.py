import pytest


@pytest.fixture
def assert_agreement(request):
    """Also leaves the comparisons on the test, where `make_manual` finds them."""

    def check(comparisons):
        request.node.comparisons = comparisons
        assert comparisons
        assert [one for one in comparisons if not one.agrees] == []

    return check
