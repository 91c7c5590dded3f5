"""A window whose settings and files are its own, and whose dialogs are answered by the test."""

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLabel, QMessageBox

from tests.ui.stand_in import install
from trussrel_gui.ui.theme import apply_theme
from trussrel_gui.ui.window.main_window import MainWindow


class Modals:
    """Stands in for the user wherever a dialog would block.

    `answer` queues replies for the next dialogs that call `exec`: a button's text, or a function that is given the
    shown dialog. A dialog with no reply is dismissed. `choose` queues paths for the next file choosers. `texts` holds
    what each dialog said.
    """

    def __init__(self):
        self.texts, self._replies, self._paths = [], [], []

    def answer(self, *replies):
        self._replies.extend(replies)

    def choose(self, *paths):
        self._paths.extend(paths)

    def run(self, dialog):
        dialog.show()
        self.texts.append("\n".join(label.text() for label in dialog.findChildren(QLabel) if label.text()))
        reply = self._replies.pop(0) if self._replies else None
        if isinstance(reply, str):
            [button] = [one for one in dialog.findChildren(QAbstractButton) if one.text().replace("&", "") == reply]
            button.click()
        elif reply:
            reply(dialog)
        if dialog.isVisible():
            dialog.reject()
        return dialog.result()

    def message(self, _parent, _title, text, *_, **__):
        self.texts.append(text)
        return QMessageBox.StandardButton.Cancel

    def one_file(self, *_, **__):
        return (str(self._paths.pop(0)) if self._paths else ""), ""

    def many_files(self, *_, **__):
        paths, self._paths = self._paths, []
        return [str(path) for path in paths], ""


@pytest.fixture(autouse=True)
def modals(qapp, monkeypatch, tmp_path_factory):
    qapp.setOrganizationName("TrussRel")
    qapp.setApplicationName("TrussRel")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path_factory.mktemp("settings")))
    apply_theme("light")
    user = Modals()
    for kind in (QDialog, QMessageBox):
        monkeypatch.setattr(kind, "exec", lambda dialog: user.run(dialog))
    for name in ("information", "warning", "critical", "question"):
        monkeypatch.setattr(QMessageBox, name, user.message)
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, user.one_file)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", user.many_files)
    return user


@pytest.fixture
def open_window(qtbot, modals):
    """Opens a window on its welcome page, as the program does at each start."""
    opened = []

    def make():
        opened.append(MainWindow())
        opened[-1].resize(1366, 768)
        with qtbot.waitActive(opened[-1]):
            opened[-1].show()
            opened[-1].activateWindow()
        return opened[-1]

    yield make
    for one in opened:
        assert one.runner.stop(20), "a task ignored its cancellation"
        one.document.undo_stack.setClean()
        one.close()
        one.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(open_window):
    """A window with every feature, on a blank project."""
    made = open_window()
    made.document.reset(made.document.project)
    return made


@pytest.fixture
def settle(qtbot):
    """`settle(window)` waits until the window's tasks are done."""
    return lambda window: qtbot.waitUntil(lambda: not window.runner.is_busy, timeout=120_000)


@pytest.fixture
def stand_in(monkeypatch):
    """Adds the study of `tests/ui/stand_in.py` to the catalogue."""
    install(monkeypatch)
