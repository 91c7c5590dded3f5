"""The application object, which is how macOS hands over a file that is opened in the Finder."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

_RETRY_MS = 100


class Application(QApplication):
    def __init__(self) -> None:
        self._waiting: list[Path] = []
        self._take: Callable[[list[Path]], None] | None = None
        super().__init__(["trussrel"])

    def hand_files_to(self, take: Callable[[list[Path]], None]) -> None:
        self._take = take

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return super().event(event)
        self._waiting.append(Path(event.file()))
        if len(self._waiting) == 1:
            QTimer.singleShot(_RETRY_MS, self._hand_over)
        return True

    def _hand_over(self) -> None:
        """Files that are opened together arrive one by one. They wait for the window, and for any open dialog."""
        if self._take is None or self.activeModalWidget():
            QTimer.singleShot(_RETRY_MS, self._hand_over)
        else:
            paths, self._waiting = self._waiting, []
            self._take(paths)
