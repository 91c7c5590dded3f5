import math

import pytest

from tests.bridges import reference_case, triangle
from trussrel_gui.mechanics.stability import check_stability
from trussrel_gui.model.templates import KINDS, Template, make_bridge
from trussrel_gui.model.tendon_layouts import SHAPE_NAMES, usual_layout, with_trial_tendons
from trussrel_gui.model.tendon_losses import loss_account
from trussrel_gui.model.tendons import TendonLosses


@pytest.mark.parametrize(
    ("shape", "path", "length"),
    [("straight", "L0 L16", 64.0), ("one_drape", "U1 L8 U15", 58.24), ("two_drapes", "U1 L5 L11 U15", 59.777)],
)
def test_the_layouts_of_the_published_pratt_truss(shape, path, length):
    project = reference_case("pratt64-plain")
    project = with_trial_tendons(project, usual_layout(project, shape))
    [tendon] = project.tendons
    assert tendon.path == tuple(path.split())
    assert loss_account(project, tendon).length == pytest.approx(length, abs=0.005)


@pytest.mark.parametrize("carriage", ["through", "deck"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_template_takes_every_layout_symmetrically(kind, carriage):
    project = make_bridge(Template(kind=kind, span=48.0, panels=8, depth=7.0, carriage=carriage))
    for shape in SHAPE_NAMES:
        stressed = with_trial_tendons(project, usual_layout(project, shape))
        check_stability(stressed)
        places = {node.id: (node.x, node.y) for node in stressed.nodes}
        x, y = zip(*(places[name] for name in stressed.tendons[0].path), strict=True)
        assert [48 - one for one in x] == pytest.approx(x[::-1])
        assert shape == "straight" or max(y[1:-1]) < y[0]


def test_each_span_gets_a_tendon_and_a_triangle_none():
    project = make_bridge(Template(kind="pratt", span=48.0, panels=8, depth=7.0, spans=3))
    assert len(usual_layout(project, "two_drapes")) == 3
    assert usual_layout(triangle(), "one_drape") == []


@pytest.mark.parametrize("both_ends", [False, True])
def test_losses_by_hand(both_ends):
    """Runs of 17.889, 24 and 17.889 m, with a turn of atan(1/2) at each deviator."""
    project = reference_case("pratt64-two-drape")
    losses = TendonLosses(friction=0.2, anchor_set=0.006, relaxation=0.03, other=0.02, both_ends=both_ends)
    account = loss_account(project, project.tendons[0].replace(losses=losses))
    slope, kept = math.hypot(16, 8), math.exp(-0.2 * math.atan(0.5))
    length = 2 * slope + 24
    mean = (slope + 24 * kept + slope * (1 if both_ends else kept**2)) / length
    draw_in = (2 if both_ends else 1) * 0.006 * 160e6 * 0.0101616 / length
    assert account.effective(8000) == pytest.approx((8000 * mean - draw_in) * 0.95)
    assert account.jacking(account.effective(8000)) == pytest.approx(8000)
