"""The rows of mapped tables as values in stored units. A cell that could mean two things is refused."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from trussrel_gui.errors import InputError, some_of
from trussrel_gui.importers.blocks import Block, is_number
from trussrel_gui.importers.headings import meanings, split_heading
from trussrel_gui.importers.options import Options, Unclear, check_count
from trussrel_gui.importers.roles import IGNORE, TITLES, kind_of, role_label, roles
from trussrel_gui.importers.sheets import Cell, KeptText, Unreadable, cell_text
from trussrel_gui.importers.table_units import TableUnits
from trussrel_gui.model.messages import shortened
from trussrel_gui.model.typed_values import parse_amount, parse_number
from trussrel_gui.progress import Progress

COLUMN_OPTION = '--column "HEADING=ROLE"'
# Where a table has no column of its own that names its items, they are those of the row that it stands in.
_HOSTS = {"supports": "nodes", "loads": "nodes", "sections": "members", "materials": "members", "forces": "members"}
_KEY = {"supports": "node", "loads": "node", "forces": "member"}
_NEEDED = {"nodes": ("x",), "members": ("start", "end"), "forces": ("force",)}
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "oui", "si", "sim", "wahr", "vrai", "✓"), True),
    **dict.fromkeys(("no", "n", "false", "0", "-", "nein", "non", "não", "falsch", "faux"), False),
}
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_LAST_MARK = re.compile(r"[-+−]?[\d ']*(?:(?:[.,]\d{3})*)([.,])\d+")
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９．－", "0123456789.-")
_NO_VALUE = ("", "-", "–", "—", "n/a", "na", "none", "null")
_SENSE = re.compile(r"(.*\d)\s*\(?([TC])\)?")


@dataclass
class Entry:
    """One row of one table. An empty cell is None, and a column that the table lacks is absent."""

    block: Block
    row: int
    values: dict[str, Any]
    host: "Entry | None" = None

    def fault(self, what: str) -> InputError:
        return InputError(f"{self.block.sheet.place}, row {self.row + 1}: {what}")


def flag(text: str) -> bool:
    if text.casefold() not in _FLAGS:
        raise InputError(f"{shortened(text)} is neither yes nor no.")
    return _FLAGS[text.casefold()]


def read_entries(
    blocks: Sequence[Block], options: Options, units: TableUnits, notes: list[str], progress: Progress
) -> dict[str, list[Entry]]:
    """By kind of table; a table with headings and no rows gives an empty list."""
    entries: dict[str, list[Entry]] = {}
    for index, block in enumerate(blocks):
        if not block.kinds:
            if not any(one.role == IGNORE for one in block.columns):
                names = some_of(map(block.column_name, range(len(block.columns))))
                notes.append(f"A table in {block.sheet.place} was not recognised, and is left out ({names}).")
            continue
        for kind in {"nodes", "members"}.intersection(block.kinds):
            check_count(len(block.rows), f"rows of {kind} in {block.sheet.place}")
        reader = _BlockReader(block, options, units, notes)
        for kind in block.kinds:
            entries.setdefault(kind, [])
        for done, row in enumerate(block.rows):
            if not done % 500:
                progress.step(index, len(blocks))(done / len(block.rows), f"Reading {block.sheet.name}")
            for kind, entry in reader.entries(row):
                entries[kind].append(entry)
        notes += reader.left_out()
    return entries


class _BlockReader:
    def __init__(self, block: Block, options: Options, units: TableUnits, notes: list[str]) -> None:
        self.block, self.options, self.units = block, options, units
        self.skipped: list[str] = []
        self.columns: dict[str, dict[str, int]] = defaultdict(dict)  # by kind, then field
        self.cases: dict[str, int] = {}  # where each column of forces is a load case
        forces = [index for index, one in enumerate(block.columns) if one.role == "forces.force"]
        for index, one in enumerate(block.columns):
            if "." in one.role:
                kind, _, key = one.role.partition(".")
                first = self.columns[kind].setdefault(key, index)
                if index in forces and (len(forces) > 1 or not _is_generic(one.heading)):
                    first = self.cases.setdefault(split_heading(block.column_name(index))[0], index)
                if first != index and any(block.cell(row, first) != block.cell(row, index) for row in block.rows):
                    both = f"{shortened(block.column_name(first))} and {shortened(block.column_name(index))}"
                    message = f'In {block.sheet.place}, both {both} could be "{role_label(one.role)}". Choose one.'
                    raise Unclear(message, '--column "HEADING=ignore"')
        self._check_needs()
        numeric = [index for index, one in enumerate(block.columns) if "." in one.role and roles()[one.role].quantity]
        self.sizes = {index: units.size(block, index) for index in numeric}
        texts = (cell for row in block.rows for index in numeric if isinstance(cell := block.cell(row, index), str))
        self.marks = {found[1] for text in texts if not _EITHER.match(text) and (found := _LAST_MARK.match(text))}
        # A few rows that start with # are remarks; where most do, it is how the items are named.
        marked = sum(_is_marked(block.cell(row, 0)) for row in block.rows)
        self.has_comments = not block.sheet.tab and marked <= len(block.rows) / 2
        self.headed = max((index for index, one in enumerate(block.columns) if one.heading or one.role), default=0)
        for key in ("start", "end"):
            if (at := self.columns.get("members", {}).get(key)) is not None and not block.columns[at].heading:
                notes.append(f"In {block.sheet.place}, {block.column_name(at)} is taken as each member's {key}.")

    def _check_needs(self) -> None:
        block = self.block
        for kind, fields in self.columns.items():
            needed = list(_NEEDED.get(kind, ()))
            if kind == "nodes" and "z" not in fields:
                needed.append("y")
            if kind in _HOSTS and _HOSTS[kind] not in self.columns:
                needed.append(_KEY.get(kind, "id"))
            for key in needed:
                if key not in fields:
                    message = f'{block.sheet.place} needs a column for "{role_label(f"{kind}.{key}")}".'
                    raise Unclear(message, COLUMN_OPTION)
        if "nodes" in self.columns and "id" not in self.columns["nodes"]:
            rows = [row for row in block.rows if block.cell(row, self.columns["nodes"]["x"]) != ""]
            for index, one in enumerate(block.columns):
                if not one.role and len({block.cell(row, index) for row in rows} - {""}) == len(rows) > 1:
                    column = shortened(block.column_name(index))
                    message = (
                        f"In {block.sheet.place}, say whether {column} holds the nodes' names or is to be ignored."
                    )
                    raise Unclear(message, '--column "HEADING=nodes.id"')

    def left_out(self) -> Iterator[str]:
        block = self.block
        unused = (index for index, one in enumerate(block.columns) if not one.role and block.is_filled(index))
        if names := [block.column_name(index) for index in unused]:
            yield f"Columns of {block.sheet.place} that are not used: {some_of(names, 8)}."
        if self.skipped:
            yield f"Rows of {block.sheet.place} that were taken as remarks: {some_of(self.skipped)}."

    def entries(self, row: int) -> Iterator[tuple[str, Entry]]:
        cells = self.block.sheet.rows[row]
        filled = [cell for cell in cells if cell != ""]
        first = cell_text(filled[0])
        is_comment = self.has_comments and _is_marked(filled[0])
        if self._is_total(row, filled) or is_comment or (len(filled) == 1 and self._is_remark(row, filled[0])):
            self.skipped.append(f"{row + 1} ({shortened(first)})")
            return
        beyond = cells[self.headed + 1 :]
        if not self.block.sheet.tab and any(map(is_number, beyond)) and any(one.heading for one in self.block.columns):
            what = "there are more values than headings. A decimal comma may have split a number in two."
            raise Entry(self.block, row, {}).fault(what)
        found: dict[str, Entry] = {}
        for kind in TITLES:
            fields = self.columns.get(kind, {})
            hosted = kind in _HOSTS and _KEY.get(kind, "id") not in fields
            used = [*fields.values(), *(self.cases.values() if kind == "forces" else ())]
            if all(self.block.cell(row, index) == "" for index in used):
                continue
            entry = found[kind] = Entry(self.block, row, {}, found.get(_HOSTS[kind]) if hosted else None)
            if hosted and entry.host is None:
                raise entry.fault(f"it has values for {TITLES[kind].lower()}, but no {_HOSTS[kind][:-1]}.")
            entry.values.update({key: self._value(entry, index) for key, index in fields.items()})
            if kind == "forces" and self.cases:
                for case, index in self.cases.items():
                    if (force := self._value(entry, index)) is not None:
                        name = " ".join(filter(None, (entry.values.get("case"), case)))
                        yield kind, Entry(self.block, row, entry.values | {"case": name, "force": force}, entry.host)
            else:
                yield kind, entry

    def _is_total(self, row: int, filled: Sequence[Cell]) -> bool:
        if not re.fullmatch(r"(?i)(grand )?(total|sum)s?:?", cell_text(filled[0])) or isinstance(filled[0], KeptText):
            return False
        role = self.block.columns[self.block.sheet.rows[row].index(filled[0])].role
        return not role.endswith(".case") and all(map(is_number, filled[1:]))

    def _is_remark(self, row: int, cell: Cell) -> bool:
        """Whether a row's only cell is a remark, rather than what is left of an item."""
        if not isinstance(cell, str) or is_number(cell):
            return False
        role = self.block.columns[self.block.sheet.rows[row].index(cell)].role
        # "M7" alone is a member that has lost its ends; "Top chord" or "Checked" is a remark.
        return not (kind_of(role) in TITLES and re.fullmatch(r"[A-Z]{1,3}|\S*\d\S*", cell))

    def _value(self, entry: Entry, index: int) -> Any:
        cell, role = self.block.cell(entry.row, index), roles()[self.block.columns[index].role]
        try:
            if isinstance(cell, Unreadable):
                raise InputError(f"the cell {cell.why}.")
            if role.quantity:
                number = self._number(cell, index, role.quantity)
                return round(number) if number is not None and role.spec and role.spec.kind == "integer" else number
            text = cell_text(cell)
            if text and role.spec and role.spec.kind == "flag":
                return flag(text)
            if text and role.spec and role.spec.kind == "choice":
                spelt = {
                    str(name).casefold(): value for value, words in role.spec.choices.items() for name in (value, words)
                }
                if text.casefold() not in spelt:
                    raise InputError(f"{shortened(text)} is not one of {some_of(role.spec.choices.values(), 9)}.")
                return spelt[text.casefold()]
            return text or None
        except InputError as error:
            error.args = (str(entry.fault(f"under {shortened(self.block.column_name(index))}, {error}")),)
            raise

    def _number(self, cell: str | float, index: int, quantity: str) -> float | None:
        if isinstance(cell, float):
            return self.units.stored(cell, self.sizes[index], self.block, index)
        if cell.casefold() in _NO_VALUE:
            return None
        text, sign = cell[:100].translate(_WIDE_DIGITS), 1
        if self.block.columns[index].role == "forces.force" and (sense := _SENSE.fullmatch(text)):
            text, sign = sense[1].lstrip("-+"), 1 if (sense[2] == "T") != self.options.compression_positive else -1
        elif accounting := re.fullmatch(r"\(([\d.,]+)\)", text):
            text = f"-{accounting[1]}"
        if either := _EITHER.match(text):
            decimal = {"point": ".", "comma": ",", None: ""}[self.options.decimal]
            if not decimal and self.marks <= {either[1]} and (self.marks or either[1] == "."):
                decimal = either[1]
            elif not decimal and self.marks == {"."}:
                decimal = "."
            if not decimal:
                readings = (
                    f"{float(either[0].replace(',', '.').replace('−', '-')):g} or {either[0].replace(either[1], '')}"
                )
                raise Unclear(
                    f"{shortened(cell)} could mean {readings}. Choose the decimal mark.", "--decimal point|comma"
                )
            text = text.replace(either[1], "." if decimal == either[1] else "", 1)
        if re.search(r"[^\d\s.,/eE+−–'’-]|'\s*$|^\S+'[ -]", text):
            return sign * parse_amount(text, quantity, "SI")
        return self.units.stored(sign * parse_number(text), self.sizes[index], self.block, index)


def _is_generic(heading: str) -> bool:
    """Whether a column of forces is headed by what it holds, rather than by its load case."""
    return not heading or meanings(heading).get("forces") == "forces.force"


def _is_marked(cell: Cell) -> bool:
    is_error = cell == "#N/A" or str(cell).endswith(("!", "?"))
    return isinstance(cell, str) and not isinstance(cell, KeptText) and cell.startswith(("#", "//")) and not is_error
