"""Compiles the collapse solver in the background, so that the first pushdown need not wait for it."""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication

import trussrel_gui
from trussrel_gui.ui.workbench import Workbench

ORDER = 999
_WAIT_MS = 4000
_PROGRAM = (
    "import os; hasattr(os, 'nice') and os.nice(10); from trussrel_gui.mechanics.nonlinear.solver import warm; warm()"
)


def install(bench: Workbench) -> None:
    if QGuiApplication.platformName() != "offscreen":  # nobody waits at a window that has no screen
        QTimer.singleShot(_WAIT_MS, bench.widget, start_warming)


@cache
def start_warming() -> "subprocess.Popen[bytes] | None":
    """In a process of its own, which fills the cache without ever stalling the window. A frozen program has no
    interpreter to start, and uses a thread."""
    if getattr(sys, "frozen", False):
        threading.Thread(target=_warm_here, daemon=True).start()
        return None
    places = [str(Path(trussrel_gui.__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    # If it fails, the first analysis compiles the solver itself.
    with suppress(OSError):
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(places)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) | getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
        atexit.register(process.kill)
        return process
    return None


def _warm_here() -> None:
    from trussrel_gui.ui.preload import preload

    preload()
    from trussrel_gui.mechanics.nonlinear.solver import warm

    warm()
