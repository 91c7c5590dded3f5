"""The drawing over the tabs, with the verdict above both."""

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QWidget

from trussrel_gui.ui.document import Document
from trussrel_gui.ui.icons import icon
from trussrel_gui.ui.widgets import action, column, holding, tool_button
from trussrel_gui.ui.window.panes import Centre, Tabs

RESULTS = "Results"
_ROOM_FOR_A_PLOT = 340  # pixels
_NO_LIMIT = 2**24 - 1  # Qt's largest size


class Workspace(QWidget):
    rearranged = Signal()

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
        self.enlarge.toggled.connect(self._arrange)
        self._borrowed, self._offers_drawing = False, True
        self._unfolded: QByteArray | None = None
        self.tabs.setCornerWidget(tool_button(self.enlarge))
        self.tabs.tabBarDoubleClicked.connect(self.enlarge.trigger)
        self.tabs.currentChanged.connect(lambda: self.lend_room(False))
        self.tabs.tabBarClicked.connect(self.unfold)
        self.centre.page_changed.connect(self._arrange)
        document.changed.connect(self._offer_tabs)

    @property
    def shows_drawing(self) -> bool:
        return self.centre.shows_drawing and not self.enlarge.isChecked()

    def unfold(self) -> None:
        if not self.centre.shows_drawing:
            self._borrowed = False
            self.enlarge.setChecked(True)

    def reset(self) -> None:
        self.show_drawing()
        self.splitter.setSizes([4200, 2400])

    def split_state(self) -> QByteArray:
        self.show_drawing()
        return self._unfolded or self.splitter.saveState()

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

    def _offer_tabs(self) -> None:
        if self.centre.offers_drawing != self._offers_drawing:
            self._offers_drawing = self.centre.offers_drawing
            self.tabs.keep_only("" if self._offers_drawing else RESULTS)

    def _arrange(self) -> None:
        """Under a page other than the drawing, the tabs fold down to their bar."""
        enlarged = self.enlarge.isChecked()
        is_folded = not enlarged and not self.centre.shows_drawing
        if is_folded and self._unfolded is None:
            self._unfolded = self.splitter.saveState()
        self.tabs.setMaximumHeight(self.tabs.tabBar().sizeHint().height() if is_folded else _NO_LIMIT)
        self._drawing.setVisible(not enlarged)
        if self.centre.shows_drawing and self._unfolded is not None:
            self.splitter.restoreState(self._unfolded)
            self._unfolded = None
        self.enlarge.setIcon(icon("shrink" if enlarged else "expand"))
        self.rearranged.emit()
