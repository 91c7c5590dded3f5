"""The drawing over the tabs, with the verdict above both."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QWidget

from trussrel_gui.ui.document import Document
from trussrel_gui.ui.icons import icon
from trussrel_gui.ui.widgets import action, column, holding, tool_button
from trussrel_gui.ui.window.panes import Centre, Tabs

_ROOM_FOR_A_PLOT = 340  # pixels


class Workspace(QWidget):
    def __init__(self, document: Document, banner: QWidget) -> None:
        super().__init__()
        self.centre, self.tabs = Centre(document), Tabs()
        self.strips = column(spacing=0)
        self._drawing = holding(column(self.centre, self.strips, spacing=0))
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self._drawing)
        self.splitter.addWidget(self.tabs)
        self.splitter.setStretchFactor(0, 2)
        self.splitter.setStretchFactor(1, 1)
        box = column(banner, self.splitter, spacing=0)
        box.setStretchFactor(self.splitter, 1)
        self.setLayout(box)

        tip = "Give the tables and plots the drawing's space, or hand it back"
        self.enlarge: QAction = action(self, "En&large the tabs", self._chosen, glyph="expand", keys="F11", tip=tip)
        self.enlarge.setCheckable(True)
        self.enlarge.toggled.connect(self._set_enlarged)
        self._borrowed = False
        self.tabs.setCornerWidget(tool_button(self.enlarge))
        self.tabs.tabBarDoubleClicked.connect(self.enlarge.trigger)
        self.tabs.currentChanged.connect(lambda: self.lend_room(False))

    def reset(self) -> None:
        self.show_drawing()
        self.splitter.setSizes([4200, 2400])

    def split_state(self) -> QByteArray:
        self.show_drawing()
        return self.splitter.saveState()

    def show_drawing(self) -> None:
        self._borrowed = False
        self.enlarge.setChecked(False)

    def lend_room(self, wanted: bool) -> None:
        """Enlarge the tabs for as long as something needs it. A size that the user chose is left alone."""
        if wanted and not self.enlarge.isChecked() and self.tabs.height() < _ROOM_FOR_A_PLOT:
            self._borrowed = True
            self.enlarge.setChecked(True)
        elif not wanted and self._borrowed:
            self.show_drawing()

    def _chosen(self) -> None:
        self._borrowed = False

    def _set_enlarged(self, enlarged: bool) -> None:
        self._drawing.setVisible(not enlarged)
        self.enlarge.setIcon(icon("shrink" if enlarged else "expand"))
