"""Random edits, in any order, leave a whole project that can be saved, and can all be undone."""

import json
import random

import pytest

from tests.bridges import reference_case
from trussrel_gui.model import edits
from trussrel_gui.model.integrity import ID_LISTS, check_integrity, check_settings_references
from trussrel_gui.model.project import Analysis
from trussrel_gui.model.project_file import load_project, project_from_data, project_text, save_project
from trussrel_gui.ui.document import Document

NAMES = ["1", "007", "=A1", "#N/A", "Träger ü", "a b", "x_1", "T1", "N1", "M2"]


def random_edit(draw, project):
    def some(key, most=3):
        names = [item.id for item in getattr(project, key)]
        return draw.sample(names, min(len(names), draw.randint(1, most)))

    def point():
        return draw.randint(-4, 12) * 2.0, draw.randint(0, 4) * 2.0, draw.choice([0.0, 6.0][: project.dimensions - 1])

    key, nodes, members = draw.choice(ID_LISTS), some("nodes"), some("members")
    part = edits.copy_part(project, nodes, members, some("tendons"))
    choices = {
        "node": lambda: edits.draw_node(project, point()),
        "member": lambda: edits.draw_member(project, point(), point()),
        "support": lambda: edits.set_supports(project, nodes, draw.choice(["", "y", "xy"])),
        "load": lambda: edits.set_loads(project, nodes, (draw.random(), -10.0, 0.0), draw.choice(["", "new"])),
        "tendon": lambda: edits.add_tendon(project, nodes),
        "deck": lambda: edits.set_deck(project, nodes),
        "move": lambda: edits.move(project, nodes, (draw.uniform(-1, 1), 0.1, 0.0)),
        "paste": lambda: edits.paste(project, part, point()),
        "mirror": lambda: edits.mirror(project, part, draw.choice("xy"), point()[0]),
        "array": lambda: edits.array(project, part, point(), 2),
        "split": lambda: edits.split_member(project, members[0], [draw.uniform(0.1, 0.9)]),
        "merge": lambda: edits.merge_nodes(project, dict.fromkeys(nodes[1:], nodes[0]), True),
        "merge close": lambda: edits.merge_close_nodes(project, 0.8, confirmed=True),
        "renumber": lambda: edits.renumber(project, draw.choice(["nodes", "members"]), draw.choice(["", "K"])),
        "rename": lambda: edits.rename_all(project, key, {name: draw.choice(NAMES) for name in some(key, 1)}),
        "delete": lambda: edits.delete_items(project, True, **{key: some(key, 2)}),
    }
    label = draw.choice(sorted(choices))
    return label, lambda _: choices[label]()


def net_load(project):
    return sum(load.fy for case in project.load_cases for load in case.loads)


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_keep_the_project_whole_and_can_be_undone(seed, tmp_path):
    start = reference_case(["pratt64-two-drape", "crossed36-tendon", "crossed36-3d"][seed % 3])
    named = [{"remove": [member.id], "node": member.start} for member in start.members[::4]]
    start = edits.add_items(start, "analyses", Analysis(id="nested", type="any", scenarios=named, x_note=[1]))
    start = start.replace(x_office={"node": start.nodes[0].id})
    document, draw = Document(start), random.Random(seed)
    for _ in range(40):
        before = document.project
        label, change = random_edit(draw, before)
        document.edit(label, change)
        project = document.project
        check_integrity(project)
        for analysis in project.analyses:
            check_settings_references(project, analysis.id, analysis.settings)
        assert project_from_data(json.loads(project_text(project))) == project
        assert project.x_office == start.x_office
        if label in ("move", "split", "merge", "merge close", "renumber", "rename", "node", "member"):
            assert net_load(project) == pytest.approx(net_load(before))
            assert {d for one in project.supports for d in one.fixed} == {d for s in before.supports for d in s.fixed}
        if label not in ("delete", "merge", "merge close"):
            assert len(project.analyses) == len(before.analyses) and len(project.tendons) >= len(before.tendons)
    end = document.project
    save_project(end, tmp_path / "edited.trussrel")
    assert load_project(tmp_path / "edited.trussrel") == end
    assert document.undo_stack.count() > 20
    document.undo_stack.setIndex(0)
    assert project_text(document.project) == project_text(start)
    document.undo_stack.setIndex(document.undo_stack.count())
    assert document.project == end
