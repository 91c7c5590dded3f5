"""Starts the window, or says plainly why it cannot."""

import ctypes
import os
import signal
import sys
from pathlib import Path

from trussrel_gui.errors import InputError
from trussrel_gui.version import __version__

_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 fonts-dejavu-core libxkbcommon0 libxkbcommon-x11-0 "
    "libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-image0 libxcb-randr0 libxcb-render-util0 libxcb-shape0 "
    "libxcb-xkb1"
)
_PRELOAD_AFTER_MS = 400
_WITHOUT_WINDOW = "`trussrel run PROJECT --xlsx FILE` works without a window."


def open_window(path: Path | None = None) -> int:
    """Run the program until its window is closed, and return the exit code."""
    places = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, places)):
        raise InputError(f"The window cannot open: there is no display. {_WITHOUT_WINDOW}")
    try:
        from PySide6.QtCore import QSettings, QTimer
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(_missing_library(error)) from error
    from trussrel_gui.ui.application import Application
    from trussrel_gui.ui.preload import preload
    from trussrel_gui.ui.window.main_window import MainWindow

    _start_qt()
    if not QFontDatabase.families():
        raise InputError(_missing_library("no font is installed"))
    QApplication.setOrganizationName("TrussRel")
    QApplication.setApplicationName("TrussRel")
    QApplication.setApplicationVersion(__version__)
    QApplication.setDesktopFileName("trussrel")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    # Python would only hear Ctrl+C at the next slot, and then take it for a fault.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    window = MainWindow()
    sys.excepthook = lambda _kind, error, _trace: window.faults.report(error)
    window.show()
    QTimer.singleShot(0, lambda: window.files.begin(path))
    if isinstance(application := QApplication.instance(), Application):
        application.hand_files_to(window.files.take_dropped)
    QTimer.singleShot(_PRELOAD_AFTER_MS, lambda: window.run_quietly(lambda _: preload(), lambda _: None))
    code = QApplication.exec()
    sys.excepthook = sys.__excepthook__
    if window.runner.is_busy or window.runner.was_interrupted:
        # Qt would abort on destroying a thread that is still at work, and unloading the solvers takes seconds.
        QSettings().sync()
        os._exit(code)
    return code


def _start_qt() -> None:
    """Qt aborts the process if it cannot reach the screen, so its last words are caught and put plainly."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    from trussrel_gui.ui.application import Application

    def hear(kind: QtMsgType, _context: object, _text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            print(_why_no_screen(), file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(hear)
    if not Application.instance():
        Application()
    qInstallMessageHandler(None)


def _why_no_screen() -> str:
    from PySide6.QtCore import QLibraryInfo

    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    if plugin.exists():
        try:
            ctypes.CDLL(str(plugin))
        except OSError as error:
            return _missing_library(error)
    return f"The window cannot open: the display does not answer. {_WITHOUT_WINDOW}"


def _missing_library(cause: object) -> str:
    text = f"The window cannot open because a part of the system is missing ({cause})."
    if sys.platform == "linux":
        text += f"\nOn Debian or Ubuntu this installs all that it needs:\n  sudo apt-get install {_DEBIAN_PACKAGES}"
    return f"{text}\n{_WITHOUT_WINDOW}"
