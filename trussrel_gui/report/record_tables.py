"""Any record as labelled values and tables, made from its fields, so that new fields are reported by themselves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from trussrel_gui.model.fields import FieldSpec, fields_of
from trussrel_gui.model.record import Record
from trussrel_gui.model.scatter import Scatter
from trussrel_gui.model.units import UnitSystem, unit_of
from trussrel_gui.results.result import Column, Figure, Table, Value


@dataclass(frozen=True)
class _Field:
    """A field of a record or of a record inside it."""

    key: str
    label: str
    spec: FieldSpec
    value: Any

    @property
    def quantity(self) -> str:
        if self.spec.kind == "integer" and self.spec.meta.quantity == "number":
            return "count"
        return self.spec.meta.quantity if self.spec.kind in ("number", "integer") else "text"

    @property
    def is_list_of_records(self) -> bool:
        return self.spec.record is not None and self.spec.depth == 1


def _fields(record: Record, key: str = "", label: str = "", scatter: bool = True) -> Iterator[_Field]:
    for spec in fields_of(type(record)):
        value = getattr(record, spec.key)
        if isinstance(value, Scatter) and not scatter:
            continue
        if isinstance(value, Record):
            yield from _fields(value, f"{key}{spec.key}.", f"{label}{spec.meta.label}: ", scatter)
        else:
            yield _Field(key + spec.key, label + spec.meta.label, spec, value)


def _words(value: Any, field: _Field, system: UnitSystem) -> str:
    if isinstance(value, Record):
        return ", ".join(f"{one.label} {_words(one.value, one, system)}" for one in _fields(value) if one.value)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_words(inner, field, system)}" for key, inner in value.items())
    if isinstance(value, tuple | list):
        nested = any(isinstance(entry, tuple | list | Record) for entry in value)
        return ("; " if nested else ", ").join(_words(entry, field, system) for entry in value)
    if isinstance(value, float):
        return f"{value / (1 if field.quantity == 'text' else unit_of(field.quantity, system).size):.6g}"
    return field.spec.choices.get(value, str(value))


def _shown(field: _Field, system: UnitSystem) -> Value:
    value = field.value
    if value is None or value == () or value == "":
        return None
    if field.spec.kind != "choice" and isinstance(value, bool | int | float | str):
        # A seed may have more digits than a cell's number keeps.
        return str(value) if isinstance(value, int) and abs(value) >= 1e12 else value
    return _words(value, field, system)


def figures_of(record: Record, system: UnitSystem, scatter: bool = True) -> list[Figure]:
    """The single values that are set."""
    fields = (field for field in _fields(record, scatter=scatter) if not field.is_list_of_records)
    figures = (Figure(field.key, field.label, _shown(field, system), field.quantity) for field in fields)
    return [figure for figure in figures if figure.value is not None]


def inner_tables(record: Record, system: UnitSystem) -> Iterator[Table]:
    for field in _fields(record):
        if field.is_list_of_records and field.value:
            yield from tables_of(field.label, field.value, system)


def tables_of(
    title: str,
    records: Sequence[Record],
    system: UnitSystem,
    scatter: bool = True,
    owners: tuple[str, Sequence[str]] | None = None,
) -> Iterator[Table]:
    """One table of the records, then one for each list inside them.

    A column that is empty, or is an advanced default, in every row is left out. `owners` is a first column.
    """
    columns: dict[str, Column] = {"owner.": Column("owner.", owners[0])} if owners else {}
    used, rows = set(columns), []
    inner: dict[str, tuple[list[str], list[Record]]] = {}
    for index, record in enumerate(records):
        row: dict[str, Value] = {"owner.": owners[1][index]} if owners else {}
        for field in _fields(record, scatter=scatter):
            if field.is_list_of_records:
                names, children = inner.setdefault(field.label, ([], []))
                names += [" / ".join(filter(None, (str(row.get("owner.", "")), _name(record, index))))] * len(
                    field.value or ()
                )
                children += field.value or ()
                continue
            row[field.key] = value = _shown(field, system)
            if field.key not in columns:
                columns[field.key] = Column(field.key, field.label, field.quantity)
            unremarkable = field.value == field.spec.default and (field.spec.meta.advanced or value is False)
            if value is not None and not unremarkable:
                used.add(field.key)
        rows.append(row)
    yield Table(title, title, tuple(column for key, column in columns.items() if key in used), rows)
    owner = next((columns[key].label for key in ("id", "name") if key in columns), "Number")
    for label, (names, children) in inner.items():
        if children:
            yield from tables_of(label, children, system, scatter, (owner, names))


def _name(record: Record, index: int) -> str:
    return getattr(record, "id", "") or getattr(record, "name", "") or str(index + 1)


def scatters_in(value: Any, label: str = "") -> Iterator[tuple[str, Scatter]]:
    """Every random factor at any depth, with what it scales."""
    if isinstance(value, Scatter):
        yield label, value
    elif isinstance(value, Record):
        specs = fields_of(type(value))
        own = next((f"{spec.meta.label} {getattr(value, 'id')}" for spec in specs if spec.key == "id"), "")  # noqa: B009
        for spec in specs:
            if spec.record:
                part = "" if spec.key == "random" or (spec.depth and not label + own) else spec.meta.label
                yield from scatters_in(getattr(value, spec.key), ": ".join(filter(None, (label, own, part))))
    elif isinstance(value, tuple):
        for entry in value:
            yield from scatters_in(entry, label)
