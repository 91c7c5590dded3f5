import itertools
from collections import Counter

import numpy as np
import pytest

from trussrel_gui.errors import InputError
from trussrel_gui.model.integrity import check_integrity
from trussrel_gui.model.messages import build
from trussrel_gui.model.project import by_id
from trussrel_gui.model.templates import KINDS, Template, bare_truss, make_bridge


def equilibrium_matrix(project):
    """Made here, so that the templates are not judged by the program's own statics."""
    row = {node.id: 2 * place for place, node in enumerate(project.nodes)}
    at = {node.id: np.array([node.x, node.y]) for node in project.nodes}
    matrix = np.zeros((2 * len(row), len(project.members)))
    for column, member in enumerate(project.members):
        along = (at[member.end] - at[member.start]) / np.linalg.norm(at[member.end] - at[member.start])
        matrix[row[member.start] : row[member.start] + 2, column] = along
        matrix[row[member.end] : row[member.end] + 2, column] = -along
    held = [row[support.node] + "xy".index(way) for support in project.supports for way in support.fixed]
    return matrix, np.delete(np.arange(len(matrix)), held), row


def forces_under_deck_load(project):
    matrix, free, row = equilibrium_matrix(project)
    loads = np.zeros(len(matrix))
    loads[[row[node] + 1 for node in project.deck]] = -1
    return dict(zip(by_id(project.members), np.linalg.solve(matrix[free], -loads[free]), strict=True))


@pytest.mark.parametrize("carriage", ["through", "deck"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_variant_is_stable_and_symmetric(kind, carriage):
    for panels, (spans, side) in itertools.product((2, 3, 4, 5, 6, 9), ((1, None), (2, None), (3, 4))):
        if panels < 4 and kind in ("k", "parker"):
            continue
        sizes = {"span": 5.0 * panels, "panels": panels, "spans": spans, "side_panels": side}
        project = make_bridge(Template(kind=kind, carriage=carriage, **sizes))
        check_integrity(project)
        matrix, free, _ = equilibrium_matrix(project)
        assert np.linalg.matrix_rank(matrix[free], tol=1e-6) == len(free)
        at, length = by_id(project.nodes), max(node.x for node in project.nodes)
        middles = [((at[m.start].x + at[m.end].x) / 2, at[m.start].y + at[m.end].y, m.group) for m in project.members]
        mirrored = Counter((round(length - x, 6), round(y, 6), group) for x, y, group in middles)
        assert Counter((round(x, 6), round(y, 6), group) for x, y, group in middles) == mirrored
        assert len({at[node].y for node in project.deck}) == 1
        assert (at[project.deck[0]].x, at[project.deck[-1]].x) == (0, length)


@pytest.mark.parametrize(("kind", "sign"), [("pratt", 1), ("howe", -1)])
def test_pratt_diagonals_pull_and_howe_diagonals_push(kind, sign):
    project = bare_truss(Template(kind=kind, span=64.0, panels=16, depth=8.0))
    forces = forces_under_deck_load(project)
    assert all(sign * forces[member.id] > 0 for member in project.members if member.group == "diagonals")
    # Fifteen unit loads 4 m apart make 128 kN m at midspan, on a lever arm of 8 m.
    assert forces["U7-U8" if kind == "pratt" else "L7-L8"] == pytest.approx(-sign * 16)


def test_a_parker_rises_from_its_end_depth_to_its_depth():
    nodes = by_id(bare_truss(Template(kind="parker", panels=8, depth=9.0, end_depth=4.5)).nodes)
    assert [nodes[f"U{point}"].y for point in (1, 2, 3, 4)] == [4.5, 7.0, 8.5, 9.0]


def test_a_bridge_comes_with_loads_statistics_and_analyses():
    project = make_bridge(Template(width=8.8, slab=0.25))
    dead = project.load_cases[0]
    assert dead.self_weight
    assert sum(load.line_load for load in dead.deck_loads) == pytest.approx((24 * 0.25 + 1.2) * 5 + 5)
    assert all(case.random for case in project.load_cases)
    assert project.materials[0].random.fy
    assert project.analyses[0].settings["cases"] == ["Dead", "Surfacing", "Traffic"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"kind": "k", "panels": 3}, "at least 4 panels"),
        ({"kind": "parker", "end_depth": 9.0}, "end depth"),
        ({"panels": 20_000, "spans": 2}, "at most 25,000"),
        ({"steel": "cheese"}, "no steel"),
    ],
)
def test_what_cannot_be_built_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        build(Template, values)
