"""The preview of tables: what each column holds, in which unit, and the truss that comes of it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QPushButton, QTabWidget
from shiboken6 import isValid

from trussrel_gui.errors import InputError, some_of
from trussrel_gui.importers.options import FORCE_UNITS, LENGTH_UNITS, Imported, Options
from trussrel_gui.importers.table_cases import UnknownKind
from trussrel_gui.importers.table_import import Tables, import_tables, read_tables
from trussrel_gui.progress import Progress
from trussrel_gui.results.truss_picture import loads_by_node
from trussrel_gui.results.view import Colouring, TrussView
from trussrel_gui.ui.dialogs import files_to_open
from trussrel_gui.ui.imports.mapping_table import MappingTable
from trussrel_gui.ui.imports.preview_dialog import PreviewDialog, Work
from trussrel_gui.ui.widgets import column, holding, label, no_mnemonic, row, scrolling
from trussrel_gui.ui.workbench import Workbench

_ENCODINGS = {
    "as detected": None,
    "Western European": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Japanese": "cp932",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "big5",
    "Korean": "cp949",
    "Mac": "mac_roman",
    "DOS": "cp850",
}
_MOST_KINDS_ASKED = 40


class TablesDialog(PreviewDialog):
    def __init__(self, bench: Workbench, paths: Sequence[Path], tables: Tables, forces_only: bool = False) -> None:
        super().__init__(bench, f"Import {some_of((path.name for path in paths), 3)}")
        self._paths, self._tables, self._forces_only = list(paths), tables, forces_only
        self._open_project = bench.document.project
        self.tabs, self.mappings = QTabWidget(), list[MappingTable]()
        self.kinds: dict[str, QComboBox] = {}
        self._add_choices()
        self.add_button = QPushButton("&Add files…")
        self.add_button.setAutoDefault(False)
        self.add_button.clicked.connect(self._add_files)
        choices = scrolling(holding(column(self.form, None)))
        choices.setFixedWidth(self.form.sizeHint().width() + 30)
        lower = row(choices, self.picture, self.outcome, spacing=12)
        layout = column(self.tabs, lower, row(self.add_button, None, self.buttons), margin=12, spacing=10)
        for box, index in ((layout, 0), (layout, 1), (lower, 1), (lower, 2)):
            box.setStretch(index, 1)
        self.setLayout(layout)
        self.resize(1200, 660)
        self._show_tables(tables)

    def _add_choices(self) -> None:
        targets = [("a new project", False), ("the open project", True)]
        if self._forces_only or not self._open_project.nodes:
            del targets[not self._forces_only]
        elif not self._tables.has_structure:
            targets.reverse()
        tip = "In the open project, tables of nodes, members and supports replace its own. Undo takes it all back."
        self.target = self.add_choice("&Into", targets, tip)
        tip = "For columns that have no unit of their own."
        self.length_unit = self.add_choice(
            "&Lengths in", [("not given", None), *((one,) * 2 for one in LENGTH_UNITS)], tip
        )
        self.force_unit = self.add_choice(
            "&Forces in", [("not given", None), *((one,) * 2 for one in FORCE_UNITS)], tip
        )
        self.decimal = self.add_choice("&Decimal mark", (("as detected", None), ("point", "point"), ("comma", "comma")))
        self.up = self.add_up_choice()
        self.sign = self.add_choice("&Positive force", (("tension", False), ("compression", True)))
        self.encoding = self.add_choice("&Text encoding", _ENCODINGS.items())
        self.encoding.currentIndexChanged.disconnect(self.refresh)
        self.encoding.currentIndexChanged.connect(lambda: self._read(self._paths))
        for box in (self.length_unit, self.up):
            self.form.setRowVisible(box, not self._forces_only)

    def _add_files(self) -> None:
        added = files_to_open(self, "Add tables", "Tables (*.xlsx *.xlsm *.csv *.tsv *.txt);;All files (*)")
        if added:
            self._read(list(dict.fromkeys([*self._paths, *added])))

    def _read(self, paths: list[Path]) -> None:
        encoding, forces_only = self.encoding.currentData(), self._forces_only
        self.import_button.setEnabled(False)

        def read(progress: Progress) -> Tables | InputError:
            try:
                return read_tables(paths, encoding, forces_only, progress)
            except InputError as error:
                return error

        def show(outcome: Tables | InputError) -> None:
            if not isValid(self) or encoding != self.encoding.currentData():
                return
            if isinstance(outcome, InputError):
                self.show_outcome(outcome)
            else:
                self._paths = paths
                self._show_tables(outcome)

        self.bench.run_quietly(read, show)

    def _show_tables(self, tables: Tables) -> None:
        # What the user has mapped stays, where a table has not changed.
        mapped = [(found, one.block) for found, one in zip(self._tables.blocks, self.mappings, strict=False)]
        for mapping in self.mappings:
            mapping.deleteLater()
        self.tabs.clear()
        self._tables = tables
        self.mappings = [MappingTable(next((b for a, b in mapped if a == block), block)) for block in tables.blocks]
        for mapping in self.mappings:
            mapping.edited.connect(self.refresh)
            block = mapping.block
            shares_sheet = sum(one.sheet is block.sheet for one in tables.blocks) > 1
            title = block.title or (f"from row {block.rows[0] + 1}" if shares_sheet and block.rows else "")
            name = f"{block.sheet.name}: {title}" if title else block.sheet.name
            self.tabs.addTab(mapping, no_mnemonic(name[:40]))
        self.tabs.setCurrentIndex(next((at for at, one in enumerate(self.mappings) if not one.block.kinds), 0))
        self.refresh()

    def work(self) -> Work:
        tables = replace(self._tables, blocks=tuple(mapping.block for mapping in self.mappings))
        into = self._open_project if self.target.currentData() else None
        self.form.setRowVisible(self.sign, any("forces" in block.kinds for block in tables.blocks))
        options = Options(
            length_unit=self.length_unit.currentData(),
            force_unit=self.force_unit.currentData(),
            up=self.up.currentData(),
            decimal=self.decimal.currentData(),
            case_kinds={case: box.currentData() for case, box in self.kinds.items() if box.currentData()},
            compression_positive=self.sign.currentData(),
        )
        return lambda progress: import_tables(tables, options, into, progress)

    def view_of(self, imported: Imported) -> TrussView | None:
        """The first case that the tables change, so that a wrong sign or unit shows."""
        for case in imported.project.load_cases:
            if case in self._open_project.load_cases:
                continue
            if forces := {given.member: given.force for given in case.member_forces}:
                return TrussView(case.id, Colouring("Force", "force", "force", forces, missing="not given"))
            if case.loads:
                return TrussView(case.id, loads=loads_by_node(case))
        return None

    def show_outcome(self, outcome: Imported | InputError) -> None:
        super().show_outcome(outcome)
        if isinstance(outcome, UnknownKind):
            self._ask_kind(outcome.case, ("choose…", None))
        elif isinstance(outcome, Imported) and not self._tables.carried:
            known = {case.id for case in self._open_project.load_cases if self.target.currentData()}
            for case in outcome.project.load_cases[:_MOST_KINDS_ASKED]:
                if case.id not in known:
                    self._ask_kind(case.id, (f"{case.kind} load", case.kind))

    def _ask_kind(self, case: str, first: tuple[str, str | None]) -> None:
        if case not in self.kinds:
            choices = dict.fromkeys((first, ("dead load", "dead"), ("live load", "live")))
            self.kinds[case] = self.add_choice(label(f"{case[:14]} is"), choices)

    def apply(self, imported: Imported) -> bool:
        if not self.target.currentData():
            return super().apply(imported)
        return self.bench.document.edit("Import tables", lambda _: imported.project)
