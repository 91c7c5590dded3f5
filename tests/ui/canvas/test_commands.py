import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from tests.bridges import analyse, bar, column, nodes, reference_case, triangle
from trussrel_gui.ui.forms import FormDialog, RecordForm
from trussrel_gui.ui.problems.watcher import Watcher

CONTROL, LEFT = Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton


def open_dialog(hand, name):
    hand.drawing.controls.commands[name].trigger()
    [dialog] = [one for one in hand.window.findChildren(FormDialog) if one.isVisible()]
    return dialog


def problems(hand, qtbot):
    watcher = hand.window.findChild(Watcher)
    qtbot.waitUntil(lambda: watcher.is_current, timeout=60_000)
    hand.window.show_tab("Problems")
    listed = hand.window.tabs.pages["Problems"].content()
    return listed, [listed.topLevelItem(row) for row in range(listed.topLevelItemCount())], watcher.status.text()


def test_a_copy_is_put_down_where_the_user_clicks(hand):
    hand.open(triangle())
    for key in "acv":
        hand.press(key, CONTROL)
    hand.hover((8, 0))
    hand.click((8, 0))
    assert sorted(hand.places.values()) == [(0, 0), (4, 3), (8, 0), (12, 3), (16, 0)]
    assert (len(hand.document.selection.members), hand.document.undo_stack.count()) == (3, 1)


def test_deleting_what_an_analysis_names_asks_first(hand, modals):
    project = triangle(analyses=[{"id": "loss", "type": "static", "cases": ["dead"], "remove": ["AB"]}])
    hand.open(project)
    hand.click((2, 0))
    hand.press(Qt.Key.Key_Delete)
    assert hand.project == project and '"loss" cannot do without it' in modals.texts[0]
    modals.answer("Yes")
    hand.command("delete")
    assert (len(hand.project.members), hand.project.analyses) == (2, ())


def test_each_dialog_makes_one_undo_step(hand):
    hand.open(triangle())
    hand.command("mirror")
    assert (16, 0) in hand.places.values()
    hand.click((2, 0))
    hand.command("split", pieces=4)
    assert {(2, 0), (4, 0), (6, 0)} < set(hand.places.values())
    hand.click((4, 3))
    hand.command("move", dy=1.5)
    hand.command("array", dx=1.0, copies=2)
    assert {(4, 4.5), (5, 4.5), (6, 4.5)} < set(hand.places.values())
    hand.command("renumber", node_prefix="J")
    assert (hand.places["J1"], hand.places["J10"], hand.document.undo_stack.count()) == ((0, 0), (16, 0), 5)


def test_a_refused_edit_leaves_its_dialog_open(hand):
    hand.open(triangle())
    hand.click((0, 0))
    dialog = hand.command("move", dx=8.0)
    assert dialog.isVisible() and "no length" in dialog.notice.text() and hand.project == triangle()


def test_members_are_selected_by_group(hand):
    hand.open(triangle(members=[bar("A", "B", group="tie"), bar("A", "C", group="top"), bar("B", "C", group="top")]))
    hand.click((2, 1.5))
    hand.command("select_group")
    assert hand.document.selection.members == {"AC", "BC"}
    dialog = open_dialog(hand, "select_by")
    QTest.mouseClick(
        dialog.content.viewport(), LEFT, pos=dialog.content.visualItemRect(dialog.content.item(0)).center()
    )
    dialog.accept()
    assert hand.document.selection.members == {"AB"}


def test_a_deck_load_reaches_the_supports(hand):
    hand.open(triangle(deck=["A", "B"], load_cases=[]))
    dialog = open_dialog(hand, "deck_load")
    dialog.findChildren(RecordForm)[-1].editors["per_length"].set_value(5.0)
    dialog.accept()
    assert column(analyse(hand.project, "static", cases=["Dead"]), "reactions", "fy") == pytest.approx(
        {"A": 20, "B": 20}
    )


def test_a_gap_is_flagged_merging_keeps_the_roller_and_one_undo_restores_both_nodes(hand, qtbot):
    gap = triangle(
        nodes=nodes(A=(0, 0), B=(8, 0), C=(4, 3), D=(8.0004, 0)),
        members=[bar("A", "B"), bar("A", "C"), bar("D", "C")],
        supports=[{"node": "A", "fixed": ["x", "y"]}, {"node": "D", "fixed": ["y"]}],
    )
    hand.open(gap)
    listed, items, status = problems(hand, qtbot)
    [item] = [one for one in items if "0.40 mm apart" in one.text(0)]
    assert status == "Mechanism"
    QTest.mouseClick(listed.itemWidget(item, 1).findChild(QPushButton), LEFT)
    _, items, status = problems(hand, qtbot)
    assert ([one.text(0) for one in items], status) == (["No problems found."], "Stable, determinate")
    forces = column(analyse(hand.project, "static", cases=["dead"]), "members", "force")
    assert forces == pytest.approx({"AB": 40, "AC": -50, "DC": -50})
    hand.document.undo_stack.undo()
    assert hand.project == gap
    hand.command("merge")
    assert hand.project.supports == triangle().supports


def test_a_click_on_a_problem_zooms_to_its_item(hand, qtbot):
    project = reference_case("pratt64-plain")
    hand.open(project.replace(members=(*project.members, project.members[3].replace(id="again"))))
    listed, [item], _ = problems(hand, qtbot)
    scale = hand.canvas.camera.scale
    QTest.mouseClick(listed.viewport(), LEFT, pos=listed.visualItemRect(item).center())
    assert hand.document.selection.members == {"again", project.members[3].id}
    assert hand.canvas.camera.scale > 1.5 * scale
    assert hand.canvas.rect().contains(hand.pixel(hand.places[project.members[3].start]))


def test_a_mechanism_is_shown_moving_until_escape(hand, qtbot):
    hand.open(reference_case("refuse-hidden-mechanism"))
    listed, items, _ = problems(hand, qtbot)
    QTest.mouseClick(listed.viewport(), LEFT, pos=listed.visualItemRect(items[0]).center())
    first, rest = hand.canvas.scene.xyz, hand.canvas.scene.geometry.xyz
    qtbot.waitUntil(lambda: bool((hand.canvas.scene.xyz != first).any()))
    hand.canvas.grab()
    hand.escape()
    assert hand.canvas.scene.xyz is rest
