"""The preview of a DXF drawing: its unit, its layers and how its lines are joined."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem

from trussrel_gui.importers.dxf_import import import_drawing, usual_layers
from trussrel_gui.importers.dxf_lines import DrawnLines
from trussrel_gui.importers.options import LENGTH_UNITS, Options, counted
from trussrel_gui.ui.forms import QuantityEdit
from trussrel_gui.ui.imports.preview_dialog import PreviewDialog, Work
from trussrel_gui.ui.widgets import column, holding, label, row
from trussrel_gui.ui.workbench import Workbench

_NAME = Qt.ItemDataRole.UserRole


class DrawingDialog(PreviewDialog):
    def __init__(self, bench: Workbench, drawn: DrawnLines) -> None:
        super().__init__(bench, f"Import {drawn.name}")
        self._drawn = drawn
        own = f"{drawn.unit[0]}, as the drawing says" if drawn.unit else "not given; m if that fits"
        self.unit = self.add_choice("&Lengths in", [(own, None), *((unit, unit) for unit in LENGTH_UNITS)])
        self.up = self.add_up_choice()
        self.tolerance = QuantityEdit("dimension", bench.document.project.units, Options().tolerance)
        self.tolerance.setToolTip("Ends this close become one node, and a line is split at a node this close to it.")
        self.tolerance.edited.connect(self.refresh)
        self.form.addRow("&Join within", self.tolerance)
        self.largest_part, self.flatten = (
            QCheckBox("Only the largest connected &part"),
            QCheckBox("&Flatten to a plane"),
        )
        for box in (self.largest_part, self.flatten):
            box.toggled.connect(self.refresh)
            self.form.addRow(box)
        self.layers, usual = QListWidget(), usual_layers(drawn)
        for name, lines in drawn.by_layer.items():
            item = QListWidgetItem(f"{name}  ({counted(len(lines), 'line')})", self.layers)
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Checked if name in usual else Qt.CheckState.Unchecked)
        self.layers.itemChanged.connect(self.refresh)
        choices = holding(column(self.form, label("Layers, which become groups", "strong"), self.layers))
        choices.setFixedWidth(max(choices.sizeHint().width(), 290))
        shown = column(self.picture, self.outcome)
        shown.setStretch(0, 1)
        self.notes.setFixedHeight(9 * self.fontMetrics().height())
        self.setLayout(column(row(choices, shown, spacing=12), self.buttons, margin=12))
        self.resize(1040, 620)
        self.refresh()

    def work(self) -> Work:
        items = (self.layers.item(index) for index in range(self.layers.count()))
        drawn = self._drawn
        options = Options(
            length_unit=self.unit.currentData(),
            up=self.up.currentData(),
            layers=frozenset(item.data(_NAME) for item in items if item.checkState() == Qt.CheckState.Checked),
            tolerance=self.tolerance.value() or 0.0,
            largest_part=self.largest_part.isChecked(),
            flatten=self.flatten.isChecked(),
        )
        return lambda progress: import_drawing(drawn, options, progress)
