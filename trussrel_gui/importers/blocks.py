"""Finds the tables in a sheet, and what their columns mean."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from openpyxl.utils import get_column_letter

from trussrel_gui.importers.headings import is_serial, meanings, split_heading, unit_alone
from trussrel_gui.importers.roles import kind_of
from trussrel_gui.importers.sheets import Cell, Sheet, cell_text
from trussrel_gui.model.typed_values import unit_size

# A table is of the first kind for which it has one field out of each set.
_SIGNS = {
    "members": ("start", "end"),
    "nodes": ("x", "y z"),
    "materials": ("id", "E"),
    "sections": ("id", "A"),
    "loads": ("node", "fx fy fz direction", "fx fy fz value"),
    "supports": ("node", "fixed fix_x fix_y fix_z free_x free_y free_z direction"),
    "forces": ("member", "force"),
}
# Values that are often written beside each node or member, and the fields that would only repeat its name.
_BESIDE = {"nodes": ("supports", "loads"), "members": ("sections", "materials")}
_NOT_BESIDE = ("id", "node", "description", "placeholder", "value", "direction", "J", "Q", "Z")
_KEYS = ("id", "node", "member")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?")
_ABOUT = {"supports": ("support|restraint", "supports.fix_"), "loads": ("load", "loads.f")}


@dataclass(frozen=True)
class Source:
    """A column of a table."""

    heading: str
    role: str = ""  # a key of `roles()`, `IGNORE`, or empty if it was not recognised
    unit: str = ""


@dataclass(frozen=True)
class Block:
    """A row of headings with the rows under it. It may hold several tables side by side."""

    sheet: Sheet
    columns: tuple[Source, ...]
    rows: tuple[int, ...]  # those that are not empty, counted from 0
    title: str = ""

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(kind_of(one.role) for one in self.columns if "." in one.role))

    def cell(self, row: int, column: int) -> Cell:
        cells = self.sheet.rows[row]
        return cells[column] if column < len(cells) else ""

    def is_filled(self, column: int) -> bool:
        return any(self.cell(row, column) != "" for row in self.rows)

    def column_name(self, column: int) -> str:
        return self.columns[column].heading or f"column {get_column_letter(column + 1)}"

    def with_column(self, column: int, **changes: str) -> "Block":
        columns = (replace(one, **changes) if index == column else one for index, one in enumerate(self.columns))
        return replace(self, columns=tuple(columns))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_NUMERIC.fullmatch(cell)))


def find_blocks(sheet: Sheet, forces_only: bool = False) -> list[Block]:
    """Every table of the sheet; one that is not recognised has columns with no role."""
    kinds = ("forces",) if forces_only else tuple(_SIGNS)
    starts: list[tuple[list[Source], list[int], str]] = [([], [], "")]
    for number, cells in enumerate(sheet.rows):
        filled = [cell for cell in cells if cell != ""]
        if not filled:
            continue
        above, rows, _ = starts[-1]
        if len(filled) > 1 and not any(map(is_number, filled)):
            before = [cell_text(cell) for cell in sheet.rows[rows[-1]] if cell != ""] if rows else []
            title = before[0] if len(before) == 1 and not is_number(before[0]) else ""
            columns = _recognised([cell_text(cell) for cell in cells], kinds, title or sheet.name)
            if _starts_a_table(columns, above):
                del rows[len(rows) - bool(title) :]
                starts.append((columns, [], title))
                continue
        rows.append(number)
    blocks = [_completed(sheet, *start) for start in starts[1:]]
    before_any = starts[0][1]
    if unknown := _unrecognised(sheet, before_any, least_rows=4 if blocks else 1):
        blocks.insert(0, unknown)
    return blocks


def _starts_a_table(columns: Sequence[Source], above: Sequence[Source]) -> bool:
    found = [one.role for one in columns if one.role]
    # Under members, a row such as "IJ, I, J" or "M1, N1, N2" is one more member, though it reads like headings.
    could_be_data = any(one.role for one in above) and not any(one.role == "nodes.x" for one in above)
    return bool(found) and (not could_be_data or any(role.partition(".")[2] in _KEYS for role in found))


def _recognised(headings: Sequence[str], kinds: Sequence[str], about: str) -> list[Source]:
    found = [""] * len(headings)
    if any(map(meanings, headings)):
        for group in _groups(headings, kinds):
            for column, role in zip(group, _roles([headings[one] for one in group], kinds, about), strict=True):
                found[column] = role
    if {"nodes.x", "members.start"} <= set(found):
        # The columns of two tables side by side may be mixed.
        for column, heading in enumerate(headings):
            own = (meanings(heading).get(kind) or _role_beside(heading, kind) for kind in _BESIDE)
            if not found[column] and len(free := {role for role in own if role and role not in found}) == 1:
                found[column] = "" if is_serial(heading) else free.pop()
    return [Source(heading, role, split_heading(heading)[1]) for heading, role in zip(headings, found, strict=True)]


def _has(headings: Sequence[str], kind: str) -> bool:
    fields = {meanings(heading).get(kind, "").partition(".")[2] for heading in headings}
    if kind == "members" and "sections" in meanings(headings[0] if headings else "") and _has(headings, "sections"):
        # A table of sections has an I and a J too, after its area.
        names = [split_heading(heading)[0] for heading in headings]
        area = [meanings(heading).get("sections") for heading in headings].index("sections.A")
        if {"I", "J"} <= set(names[area:]):
            return False
    if kind == "forces" and any(_is_case_column(heading) for heading in headings):
        fields.add("force")
    return all(fields.intersection(options.split()) for options in _SIGNS[kind])


def _is_case_column(heading: str) -> bool:
    """Such as "Dead (kN)"; not a shear or a capacity."""
    name, unit = split_heading(heading)
    other = re.fullmatch(r"(?i)[vfqs][yz23]?|.*(shear|capacity|resistance|strength|limit|allow).*", name)
    return bool(unit) and not other and unit_size(unit, "force") is not None


def _groups(headings: Sequence[str], kinds: Sequence[str]) -> Iterator[list[int]]:
    """The columns of each table that stands in this row. A gap ends a table once it has what it needs."""
    groups: list[list[int]] = [[]]
    for is_named, run in groupby(range(len(headings)), lambda column: bool(headings[column])):
        if is_named:
            columns = list(run)
            complete = any(_has([headings[one] for one in groups[-1]], kind) for kind in kinds)
            names_items = any(role.partition(".")[2] in _KEYS for role in meanings(headings[columns[0]]).values())
            if complete and (names_items or any(_has([headings[one] for one in columns], kind) for kind in kinds)):
                groups.append([])
            groups[-1] += columns
    for group in groups:
        texts = [headings[one] for one in group]
        if "nodes" in kinds and _has(texts, "nodes") and _has(texts, "members"):
            firsts = {
                kind: min(index for index, text in enumerate(texts) if meanings(text).get(kind) in signs)
                for kind, signs in (("nodes", ("nodes.x", "nodes.y")), ("members", ("members.start", "members.end")))
            }
            later = max(firsts, key=lambda kind: firsts[kind])
            cut = firsts[later] - (meanings(texts[firsts[later] - 1]).get(later) == f"{later}.id")
            yield from (group[:cut], group[cut:])
        else:
            yield group


def _roles(headings: Sequence[str], kinds: Sequence[str], about: str) -> list[str]:
    kind = next((kind for kind in kinds if _has(headings, kind)), None)
    if kind is None:
        # The name of members over two columns with no heading: `_completed` looks at what they hold.
        lone = len(headings) == 1 and meanings(headings[0]).keys() == {"members", "forces"} and "members" in kinds
        return ["members.id" if lone else ""] * len(headings)

    found = [meanings(heading).get(kind) or _role_beside(heading, kind) for heading in headings]
    found = [
        "" if is_serial(text) and found.count(role) > 1 else role for role, text in zip(found, headings, strict=True)
    ]
    if kind == "forces" and "forces.force" not in found:
        return [role or "forces.force" * _is_case_column(text) for role, text in zip(found, headings, strict=True)]
    for other, (words, prefix) in _ABOUT.items():
        # On a sheet of supports or loads, x and y are directions.
        if kind == "nodes" and re.fullmatch(rf"(?i)(nodal|joint|node)?\W?({words})s?", about):
            turned = {"nodes.id": f"{other}.node", **{f"nodes.{axis}": prefix + axis for axis in "xyz"}}
            return [turned.get(role, role) for role in found]
    return found


def _role_beside(heading: str, kind: str) -> str:
    known, unit = meanings(heading), split_heading(heading)[1]
    if unit and {"loads", "materials"} <= known.keys():  # Fy is a load or a yield strength
        other = "loads" if unit_size(unit, "force") else "materials"
        return known[other] if other in _BESIDE.get(kind, ()) else ""
    beside = (known[other] for other in _BESIDE.get(kind, ()) if other in known)
    return next((role for role in beside if role.partition(".")[2] not in _NOT_BESIDE), "")


def _completed(sheet: Sheet, columns: list[Source], rows: list[int], title: str) -> Block:
    width = max((len(sheet.rows[row]) for row in rows), default=0)
    columns = columns + [Source("")] * (width - len(columns))
    if rows and _is_units_row(sheet.rows[rows[0]]):
        for index, cell in enumerate(sheet.rows[rows.pop(0)]):
            columns[index] = replace(columns[index], unit=unit_alone(str(cell)) or columns[index].unit)
    block = Block(sheet, tuple(columns), tuple(rows), title)
    found = [one.role for one in columns]
    if "members.id" in found and "members.start" not in found:
        at = found.index("members.id")
        unnamed = [
            one < len(columns) and not columns[one].heading and block.is_filled(one) for one in range(at + 1, at + 4)
        ]
        if unnamed == [True, True, False]:
            return block.with_column(at + 1, role="members.start").with_column(at + 2, role="members.end")
        return block.with_column(at, role="")
    return block


def _is_units_row(cells: Sequence[Cell]) -> bool:
    units = [unit_alone(cell_text(cell)) for cell in cells if cell != ""]
    plain_names = all(re.fullmatch("[A-Z]{1,2}", cell_text(cell)) for cell in cells if cell != "")  # "MN, M, N"
    return (
        any(unit is not None for unit in units)
        and not plain_names
        and not any(map(is_number, cells))
        and (sum(unit is None for unit in units) <= len(units) // 4)
    )


def _unrecognised(sheet: Sheet, rows: Sequence[int], least_rows: int) -> Block | None:
    counts = [sum(cell != "" for cell in sheet.rows[row]) for row in rows]
    if sum(count > 1 for count in counts) < least_rows:
        return None
    usual = max(sorted(counts)[len(counts) // 2], 2)
    first = next(index for index, count in enumerate(counts) if count >= usual)
    cells = sheet.rows[rows[first]]
    if any(map(is_number, cells)):
        return _completed(sheet, [], list(rows[first:]), "")
    columns = [Source(cell_text(cell), unit=split_heading(cell_text(cell))[1]) for cell in cells]
    return _completed(sheet, columns, list(rows[first + 1 :]), "")
