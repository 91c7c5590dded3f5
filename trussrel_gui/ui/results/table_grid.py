"""The grid that shows a result's table, with its first column kept in sight."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from trussrel_gui.ui.results.table_model import ResultTableModel
from trussrel_gui.ui.widgets import with_role

_WIDEST_COLUMN = 340


class _Grid(QTableView):
    def __init__(self, model: ResultTableModel, role: str, parent: QWidget | None = None) -> None:
        super().__init__(parent, wordWrap=False)
        with_role(self, role)
        self.setModel(model)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)


class ResultGrid(_Grid):
    copy_wanted = Signal()

    def __init__(self, model: ResultTableModel) -> None:
        super().__init__(model, "result")
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self._fit_columns(model)

        # A second view of the first column lies over this one once that has scrolled away.
        self.frozen = _Grid(model, "frozen", self)
        self.frozen.setSelectionModel(self.selectionModel())
        self.frozen.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.frozen.setAutoScroll(False)
        self.frozen.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.frozen.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.frozen.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.frozen.hide()
        self.frozen.doubleClicked.connect(self.doubleClicked)
        self.frozen.verticalScrollBar().valueChanged.connect(self._follow_frozen)
        self.verticalScrollBar().valueChanged.connect(self._place_frozen)
        self.horizontalScrollBar().valueChanged.connect(self._place_frozen)
        for bar in (self.verticalScrollBar(), self.horizontalScrollBar()):
            bar.rangeChanged.connect(self._place_frozen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_wanted.emit()
        else:
            super().keyPressEvent(event)

    def _place_frozen(self) -> None:
        width, head = self.columnWidth(0), self.horizontalHeader().height()
        wanted = self.horizontalScrollBar().value() > 0 and width < self.viewport().width() / 2
        scrolled = self.verticalScrollBar().value()
        self.frozen.setVisible(wanted)
        if wanted:
            self.frozen.setColumnWidth(0, width)
            self.frozen.horizontalHeader().setFixedHeight(head)
            self.frozen.setGeometry(self.frameWidth(), self.frameWidth(), width, head + self.viewport().height())
            self.frozen.updateGeometries()
            self.frozen.verticalScrollBar().setValue(scrolled)

    def _follow_frozen(self, scrolled: int) -> None:
        self.verticalScrollBar().setValue(scrolled)

    def _fit_columns(self, model: ResultTableModel) -> None:
        """From a sample of the rows, which may be tens of thousands."""
        sample = model.rows[:: len(model.rows) // 200 + 1]
        for place in range(model.columnCount()):
            heading = model.headerData(place, Qt.Orientation.Horizontal).splitlines()
            texts = {*heading, *(model.text(entry, place) for entry in sample)}
            widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
            self.setColumnWidth(place, min(round(1.1 * widest) + 26, _WIDEST_COLUMN))
