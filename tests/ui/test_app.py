"""The program as a process: how it starts, and how it ends."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.ui.stand_in import asked
from trussrel_gui.model.project_file import save_project

ROOT = Path(__file__).parents[2]
CLOSE_DURING_A_RUN = """
import sys, time
from pathlib import Path
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from tests.ui import stand_in
from trussrel_gui.cli import main
from trussrel_gui.ui.preload import preload

class Patch:
    setattr = staticmethod(setattr)
    setitem = staticmethod(dict.__setitem__)

def run():
    [window] = [one for one in QApplication.topLevelWidgets() if one.inherits("QMainWindow")]
    if not window.document.path:
        return QTimer.singleShot(20, run)
    window.commands.run_all.trigger()
    QTimer.singleShot(200, lambda: (print(len(window.runner.shown_tasks), time.time(), flush=True), window.close()))

stand_in.install(Patch)
preload()
application = QApplication([])
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
QTimer.singleShot(0, run)
sys.exit(main([sys.argv[1]]))
"""
OPEN_FROM_THE_FINDER = """
import sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QDialog
from trussrel_gui.cli import main
from trussrel_gui.ui.application import Application

def look():
    [window] = [one for one in application.topLevelWidgets() if one.inherits("QMainWindow")]
    print(window.document.path and window.document.path.name)
    return window

def close_the_dialog():
    window = look()
    window.document.opened.connect(lambda: QTimer.singleShot(0, lambda: look().close()))
    dialog.accept()

application = Application()
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
dialog = QDialog(modal=True)
dialog.show()
application.sendEvent(application, QFileOpenEvent(sys.argv[1]))
QTimer.singleShot(0, lambda: QTimer.singleShot(250, close_the_dialog))
sys.exit(main([]))
"""


def python(*arguments, **changes):
    environment = {key: value for key, value in {**os.environ, **changes}.items() if value is not None}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("outcome", ["stall", "deaf"])
def test_closing_during_a_run_exits_cleanly_and_soon(outcome, tmp_path, tmp_path_factory):
    save_project(asked(outcome), tmp_path / "bridge.trussrel")
    ended = python("-c", CLOSE_DURING_A_RUN, tmp_path / "bridge.trussrel", tmp_path_factory.mktemp("home"))
    now = time.time()
    assert ended.returncode == 0, ended.stderr
    assert "Traceback" not in ended.stderr
    running, closed_at = ended.stdout.split()
    assert running == "1"
    assert now - float(closed_at) < 2
    assert [path.name for path in tmp_path.iterdir()] == ["bridge.trussrel"]


def test_a_file_from_the_finder_waits_for_the_window_and_for_an_open_dialog(tmp_path):
    save_project(asked("stall"), tmp_path / "bridge.trussrel")
    ended = python("-c", OPEN_FROM_THE_FINDER, tmp_path / "bridge.trussrel", tmp_path)
    assert (ended.stdout.split(), ended.returncode) == (["None", "bridge.trussrel"], 0), ended.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("platform", [None, "xcb"])
def test_no_display_is_a_message_and_not_an_abort(platform):
    ended = python("-m", "trussrel_gui", QT_QPA_PLATFORM=platform, DISPLAY=None, WAYLAND_DISPLAY=None)
    assert ended.returncode == 2
    assert ended.stderr.startswith("The window cannot open")


def test_a_missing_library_is_named(tmp_path):
    (tmp_path / "PySide6.py").write_text("raise ImportError('libEGL.so.1: cannot open shared object file')")
    ended = python("-m", "trussrel_gui", PYTHONPATH=str(tmp_path))
    assert ended.returncode == 2
    assert "libEGL.so.1" in ended.stderr
    assert "Traceback" not in ended.stderr


def test_the_window_starts_without_the_heavy_libraries(tmp_path):
    script = """
import sys
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from trussrel_gui.ui.window.main_window import MainWindow
application = QApplication([])
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
window = MainWindow()
window.show()
application.processEvents()
print(sorted({"scipy", "numba", "pint", "ezdxf", "openpyxl"} & set(sys.modules)))
window.close()
"""
    ended = python("-c", script, tmp_path)
    assert (ended.stdout.strip(), ended.returncode) == ("[]", 0)
