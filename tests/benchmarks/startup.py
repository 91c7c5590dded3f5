"""Time from starting Python to a painted window, beside an empty PySide6 window that holds a pyqtgraph plot."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from trussrel_gui.bundled import bundled

ROUNDS = 9
# Each program reports its CPU time once its window has been painted, and leaves at once.
PROBE = """
import os, sys, time
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
application = QApplication([])
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])

def report():
    windows = [one for one in application.topLevelWidgets() if one.isVisible() and one.windowHandle().isExposed()]
    if not windows or (sys.argv[2:] and not windows[0].document.path):
        return QTimer.singleShot(1, report)
    windows[0].repaint()
    print(time.thread_time(), flush=True)
    os._exit(0)

QTimer.singleShot(0, report)
"""
EMPTY = """
import pyqtgraph
from PySide6.QtWidgets import QMainWindow
window = QMainWindow()
window.setCentralWidget(pyqtgraph.PlotWidget())
window.resize(1366, 768)
window.show()
application.exec()
"""
OURS = "from trussrel_gui.cli import main\nmain(sys.argv[2:])"


def start(script, *arguments):
    """CPU seconds of the GUI thread, and seconds by the clock."""
    with tempfile.TemporaryDirectory() as settings:
        command = [sys.executable, "-c", PROBE + script, settings, *map(str, arguments)]
        began = time.perf_counter()
        ended = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
        return float(ended.stdout), time.perf_counter() - began


def main():
    if not os.environ.get("DISPLAY") and sys.platform == "linux":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    example = min(bundled("projects").glob("pratt*.trussrel"))
    programs = {"Empty window": (EMPTY,), "TrussRel": (OURS,), f"TrussRel with {example.name}": (OURS, example)}
    # An installed program has its bytecode, as the libraries do; the first round writes it and is left out.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    rounds = [[start(*program) for program in programs.values()] for _ in range(ROUNDS + 1)][1:]
    medians = [list(map(statistics.median, zip(*times, strict=True))) for times in zip(*rounds, strict=True)]
    for name, (cpu, clock) in zip(programs, medians, strict=True):
        print(
            f"{name}: CPU {cpu:.2f} s, {cpu / medians[0][0]:.2f} x; clock {clock:.2f} s, {clock / medians[0][1]:.2f} x"
        )


if __name__ == "__main__":
    main()
