import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from tests.ui.stand_in import asked
from trussrel_gui.model import edits
from trussrel_gui.model.project_file import save_project
from trussrel_gui.studies.kept_runs import results_path
from trussrel_gui.ui.window.status import time_left_text

pytestmark = pytest.mark.usefixtures("stand_in")
LEFT = Qt.MouseButton.LeftButton


def click(qtbot, tree, name):
    at = tree.visualItemRect(tree.item_of(name)).center()
    qtbot.mouseClick(tree.viewport(), LEFT, pos=at)
    return at


def test_a_double_click_runs_and_an_edit_makes_it_out_of_date(window, qtbot, settle):
    window.document.reset(asked("result"))
    assert "not run" in window.tree.item_of("result").text(0)
    qtbot.mouseDClick(window.tree.viewport(), LEFT, pos=click(qtbot, window.tree, "result"))
    settle(window)
    assert window.tree.item_of("result").text(0) == "result"
    assert window.tabs.current_title == "Results"
    window.document.edit("K", lambda project: edits.change_items(project, "members", ["AB"], K=2.0))
    assert "out of date" in window.tree.item_of("result").text(0)
    window.commands.undo.trigger()
    assert window.analyses.state("result") == "current"


def test_a_run_shows_progress_and_can_be_cancelled(window, modals, qtbot, settle):
    window.document.reset(asked("stall", "result"))
    window.commands.run_all.trigger()
    qtbot.waitUntil(lambda: window.status.bar.value() == 400)
    assert window.status.activity.text() == "stall (1 of 2): Sampling"
    assert window.analyses.state("stall") == "running"
    qtbot.mouseClick(window.status.cancel, LEFT)
    settle(window)
    assert window.document.runs == {}
    assert not window.status.progress.isVisible()
    assert modals.texts == []


def test_one_failure_does_not_lose_the_other_results(window, modals, settle):
    window.document.reset(asked("error", "result"))
    window.commands.run_all.trigger()
    settle(window)
    assert list(window.document.runs) == ["result"]
    assert 'Analysis "error": no equilibrium was found.' in modals.texts[-1]


def test_running_all_ends_on_the_worst_result(window, settle):
    window.document.reset(asked("unconverged", "result"))
    window.commands.run_all.trigger()
    settle(window)
    assert window.document.shown_run.analysis.id == "unconverged"


def test_a_run_that_ends_does_not_take_the_tab_from_someone_typing(window, qtbot, settle):
    window.document.reset(asked("result"))
    window.analyses.run(["result"])
    field = window.tabs.pages["Members"].findChild(QLineEdit)
    field.setFocus()
    qtbot.keyClicks(field, "A")
    settle(window)
    assert window.banner.isVisible()
    assert window.tabs.current_title == "Members"


def test_a_mechanism_is_revealed_with_its_motion(window, modals, settle):
    revealed = []
    window.on_reveal(lambda selection, motion: revealed.append((selection.nodes, motion["C"])))
    window.document.reset(asked("mechanism"))
    window.commands.run_again.trigger()
    settle(window)
    assert revealed == [({"C"}, (1.0, 0.0, 0.0))]
    assert "mechanism" in modals.texts[-1]


def test_a_result_never_lands_in_another_project(window, settle):
    window.document.reset(asked("result"))
    window.analyses.run(["result"])
    window.document.reset(asked("result"))
    settle(window)
    assert window.document.runs == {}


def test_renaming_duplicating_and_deleting_are_undoable_and_keep_the_result(window, modals, qtbot, settle):
    window.document.reset(asked("result"))
    window.analyses.run(["result"])
    settle(window)
    modals.answer(lambda dialog: (dialog.setTextValue("R&D"), dialog.accept()))
    click(qtbot, window.tree, "result")
    qtbot.keyClick(window.tree, Qt.Key.Key_F2)
    assert (window.document.shown_run.analysis.id, window.analyses.state("R&D")) == ("R&D", "current")
    window.tree.commands["duplicate"].trigger()
    assert window.analyses.state("R&D 2") == "not run"
    qtbot.keyClick(window.tree, Qt.Key.Key_Delete)
    assert list(window.analyses.saved) == ["R&D 2"]
    assert not window.banner.isVisible()
    window.document.undo_stack.setIndex(0)
    assert window.document.project == asked("result")
    assert window.analyses.state("result") == "current"


def test_results_are_kept_with_the_project_until_its_file_changes(window, settle, tmp_path):
    path = tmp_path / "bridge.trussrel"
    save_project(asked("result"), path)
    window.files.open(path)
    window.analyses.run(["result"])
    settle(window)
    result = window.document.shown_run.result
    window.files.save()

    def reopened():
        window.files.open(path)
        settle(window)
        return window.analyses.state("result")

    assert reopened() == "current"
    kept = window.document.runs["result"].result
    assert (kept.verdict, kept.views, kept.proposals) == (result.verdict, result.views, result.proposals)
    assert list(kept.tables[0].rows) == result.tables[0].rows
    save_project(edits.change_items(asked("result"), "members", ["AB"], K=2.0), path)
    assert reopened() == "not run"
    save_project(asked("result", target_beta=4.0), path)
    assert reopened() == "not run"
    save_project(asked("result").replace(title="Only the title differs"), path)
    assert reopened() == "current"
    results_path(path).write_bytes(results_path(path).read_bytes()[:-9])
    assert reopened() == "not run"


def test_time_left_is_put_in_a_fitting_unit():
    assert list(map(time_left_text, (None, 12.2, 300, 9000))) == ["", "12 s left", "5 min left", "2.5 h left"]
