"""The strip under the drawing, which comes out when a member or a node of a bridge with a deck is first clicked."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from trussrel_gui.ui.canvas.drawing import Drawing
from trussrel_gui.ui.widgets import action
from trussrel_gui.ui.workbench import Workbench

if TYPE_CHECKING:
    from trussrel_gui.ui.traffic.influence_panel import InfluencePanel

_SETTING = "view/influence_line"
_REFRESH_MS = 60
_ROOMY = 420  # pixels


class InfluenceStrip(QWidget):
    """Once out it stays, since the drawing moves whenever the strip comes or goes."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.widget)
        self.hide()
        self.setProperty("manual", "moving-loads.md#influence-lines")
        self._bench, self._document = bench, bench.document
        self.panel: InfluencePanel | None = None
        tip = "Show the influence line of the selected member or node under the drawing"
        self.switch = action(self, "&Influence line", self._switched, tip=tip)
        self.switch.setCheckable(True)
        self.switch.setChecked(bool(QSettings().value(_SETTING, True, bool)))
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._refresh)
        self._document.selection_changed.connect(self._refresh_soon)
        self._document.changed.connect(self._refresh_soon)
        self._document.opened.connect(self.hide)

    def _switched(self) -> None:
        QSettings().setValue(_SETTING, self.switch.isChecked())
        self._refresh(is_asked_for=True)

    def _refresh_soon(self) -> None:
        if self.panel:
            self.panel.forget()
        # Coming out must not move the member from under a double click.
        self._timer.start(QApplication.doubleClickInterval() if self.isHidden() else _REFRESH_MS)

    def _refresh(self, *, is_asked_for: bool = False) -> None:
        project, selection = self._document.project, self._document.selection
        is_single = len(selection.members) + len(selection.tendons) + len(selection.nodes) == 1
        if not (self.switch.isChecked() and len(project.deck) > 1 and project.members):
            self.hide()
            if self.panel:
                self.panel.forget()
        elif QApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._timer.start()
        elif not self.isHidden() or (is_single and (is_asked_for or not self._would_squeeze_a_result())):
            self._made_panel().refresh()
            self.show()

    def _would_squeeze_a_result(self) -> bool:
        return self._document.shown_run is not None and Drawing.of(self._bench).canvas.height() < _ROOMY

    def _made_panel(self) -> "InfluencePanel":
        if self.panel is None:
            from trussrel_gui.ui.traffic.influence_panel import InfluencePanel

            self.panel = InfluencePanel(self._bench, self.switch.trigger)
            self._layout.addWidget(self.panel)
        return self.panel
