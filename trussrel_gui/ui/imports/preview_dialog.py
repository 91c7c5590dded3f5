"""What both import dialogs share: a live picture of the outcome, with what was assumed or why it is refused."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QPlainTextEdit
from shiboken6 import isValid

from trussrel_gui.errors import Cancelled, InputError
from trussrel_gui.importers.finishing import described, gaps
from trussrel_gui.importers.options import Imported
from trussrel_gui.progress import Progress
from trussrel_gui.results.picture import Picture
from trussrel_gui.results.truss_picture import truss_picture
from trussrel_gui.results.view import TrussView
from trussrel_gui.ui.forms.notice import Notice
from trussrel_gui.ui.results.picture_view import PictureView
from trussrel_gui.ui.widgets import column, label, with_role
from trussrel_gui.ui.workbench import Workbench

Work = Callable[[Progress], Imported]
_Outcome = tuple[Imported, Picture] | InputError | None


class PreviewDialog(QDialog):
    """A subclass lays out `form`, `outcome` and `buttons`, gives `work`, and calls `refresh` after each choice."""

    def __init__(self, bench: Workbench, title: str) -> None:
        super().__init__(bench.widget)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setProperty("manual", "importing.md")
        self.bench = bench
        self.imported: Imported | None = None
        self._wanted: list[Work] = []  # the latest request alone; the worker gives up on any other
        self.form = QFormLayout()
        self.picture = PictureView(titled=False)
        self.summary, self.notice = label(role="strong", wrap=True), Notice()
        self.notes = QPlainTextEdit()
        self.notes.setReadOnly(True)
        self.notes.setAccessibleName("What was assumed or left out")
        self.outcome = column(self.notice, self.summary, self.notes)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = with_role(
            self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole), "primary"
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self._wanted.clear)

    def work(self) -> Work:
        """The import for the present choices. It runs off the GUI thread, so it must not touch a widget."""
        raise NotImplementedError

    def view_of(self, imported: Imported) -> TrussView | None:
        return None

    def show_outcome(self, outcome: Imported | InputError) -> None:
        refused = isinstance(outcome, InputError)
        self.imported = None if isinstance(outcome, InputError) else outcome
        self.notice.say(self.imported.caution if self.imported else str(outcome), caution=not refused)
        self.summary.setText(described(self.imported.project) if self.imported else "")
        self.summary.setVisible(not refused)
        self.notes.setPlainText("\n".join(f"• {note}" for note in self.imported.notes) if self.imported else "")
        self.import_button.setEnabled(not refused)

    def add_choice(self, name: str | QLabel, choices: Iterable[tuple[str, Any]], tip: str = "") -> QComboBox:
        box = QComboBox()
        box.setToolTip(tip)
        for words, value in choices:
            box.addItem(words, value)
        box.currentIndexChanged.connect(self.refresh)
        self.form.addRow(name, box)
        return box

    def add_up_choice(self) -> QComboBox:
        return self.add_choice("&Up is", (("as detected", None), ("y", "y"), ("z", "z")))

    def refresh(self) -> None:
        self.imported = None
        self.import_button.setEnabled(False)
        self._wanted.clear()
        try:
            work = self.work()
        except InputError as error:
            self._finish(error)
            return
        wanted, view_of = self._wanted, self.view_of
        wanted.append(work)

        def attempt(progress: Progress) -> _Outcome:
            try:
                imported = work(Progress(lambda *_: progress.check(), lambda: work not in wanted))
            except InputError as error:
                return error
            except Cancelled:
                return None
            return imported, truss_picture(imported.project, view_of(imported), imported.project.units)

        def show(outcome: _Outcome) -> None:
            if outcome and work in wanted and isValid(self):
                self._finish(outcome)

        self.summary.setText("Working…")
        self.bench.run_quietly(attempt, show)

    def _finish(self, outcome: tuple[Imported, Picture] | InputError) -> None:
        self.picture.set_picture(None if isinstance(outcome, InputError) else outcome[1])
        self.show_outcome(outcome if isinstance(outcome, InputError) else outcome[0])

    def apply(self, imported: Imported) -> bool:
        return self.bench.start_project(imported.project)

    def accept(self) -> None:
        if (imported := self.imported) and self.apply(imported):
            self.bench.say(f"Imported {described(imported.project)}.")
            if any(gaps(imported.project)):
                self.bench.show_tab("Problems")
            super().accept()
