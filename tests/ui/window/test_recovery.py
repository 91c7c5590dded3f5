from PySide6.QtWidgets import QApplication, QPushButton

from tests.bridges import triangle
from tests.ui.stand_in import asked
from trussrel_gui.ui.window.faults import FaultDialog
from trussrel_gui.ui.window.recovery import leftovers, user_folder


def crash(window):
    """A dead process holds no lock."""
    for lock in (user_folder() / "recovery").glob("*.lock"):
        lock.unlink()
    window.files.autosave.timer.stop()


def test_unsaved_work_comes_back_after_a_crash(window, open_window, modals, qtbot, tmp_path):
    window.files.autosave.timer.setInterval(10)
    window.document.reset(triangle(), tmp_path / "bridge.trussrel")
    window.document.edit("Retitle", lambda project: project.replace(title="Not saved"))
    qtbot.waitUntil(lambda: any((user_folder() / "recovery").glob("*.json")))
    assert leftovers() == [], "a window that is still open has not crashed"
    crash(window)
    second = open_window()
    modals.answer("Recover")
    second.files.begin(None)
    assert second.document.project == triangle(title="Not saved")
    assert second.document.path == tmp_path / "bridge.trussrel"
    assert second.isWindowModified()
    assert len(list((user_folder() / "recovery").glob("*.json"))) == 1


def test_recovery_can_be_put_off_or_declined(window, open_window, modals):
    window.start_project(triangle())
    window.files.autosave.save_now()
    crash(window)
    second = open_window()
    for answer, left in (("Not now", 1), ("Discard", 0)):
        modals.answer(answer)
        second.files.begin(None)
        assert len(leftovers()) == left
    assert second.is_welcoming


def test_a_proper_close_leaves_nothing_to_recover(window, modals):
    window.start_project(triangle())
    assert window.files.autosave.save_now()
    modals.answer("Don't save")
    window.close()
    assert list((user_folder() / "recovery").iterdir()) == []


def test_an_unexpected_error_is_shown_calmly_and_the_work_survives(window, qtbot, stand_in):
    window.start_project(asked("bug"))
    window.analyses.run(["bug"])
    qtbot.waitUntil(lambda: window.findChild(FaultDialog) is not None)
    dialog = window.findChild(FaultDialog)
    next(button for button in dialog.findChildren(QPushButton) if "Copy" in button.text()).click()
    assert "ZeroDivisionError: oops" in QApplication.clipboard().text()
    assert "ZeroDivisionError" in (user_folder() / "errors.log").read_text()
    assert window.document.project == asked("bug")
    crash(window)
    assert leftovers()[0].project == asked("bug")
