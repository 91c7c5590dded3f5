"""Which rows a filter lets through, and in what order."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from typing import Any

from trussrel_gui.errors import InputError
from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.model.typed_values import parse_amount
from trussrel_gui.ui.forms.cells import cell_text, local_comma
from trussrel_gui.ui.grid.tables.table import Table

_CONDITION = re.compile(r"(.+?)\s*(<=|>=|<>|!=|=|<|>)\s*(.*)")
_COMPARE = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge, "=": operator.eq}
_DIGITS = re.compile(r"[0-9]+")


def filtered(table: Table, places: Iterable[int], wanted: str) -> list[int]:
    """`wanted` is text to find in any column, or a condition such as `x > 12 ft`; semicolons join several."""
    kept = list(places)
    for part in filter(None, (part.strip() for part in wanted.split(";"))):
        passes = _test(table, part)
        kept = [place for place in kept if passes(table.rows[place])]
    return kept


def in_order(table: Table, places: list[int], spec: FieldSpec, descending: bool) -> list[int]:
    """Names sort as people count, L2 before L10; empty cells go last."""

    def rank(place: int) -> Any:
        if spec.kind in ("number", "integer", "flag") and not spec.depth:
            return values[place]
        return _DIGITS.sub(lambda digits: digits[0].zfill(12), _text(table, spec, values[place]))

    values = {place: table.value(table.rows[place], spec.key) for place in places}
    filled = sorted((place for place in places if values[place] not in (None, "")), key=rank, reverse=descending)
    return filled + [place for place in places if values[place] in (None, "")]


def _text(table: Table, spec: FieldSpec, value: Any) -> str:
    return (
        value if spec.kind == "text" and isinstance(value, str) else cell_text(spec, value, table.project.units)
    ).casefold()


def _test(table: Table, part: str) -> Callable[[Any], bool]:
    condition = _CONDITION.fullmatch(part)
    named = [spec for spec in table.specs if condition and spec.meta.label.casefold() == condition[1].casefold()]
    if not condition or not named:
        texts, sought = [spec for spec in table.specs if spec.kind in ("text", "choice")], part.casefold()
        return lambda row: any(sought in _text(table, spec, table.value(row, spec.key)) for spec in texts)
    spec, sign, typed = named[0], condition[2], condition[3]
    compare = _COMPARE.get(sign, operator.ne)
    if spec.kind not in ("number", "integer") or spec.depth or not typed:
        return lambda row: compare(_text(table, spec, table.value(row, spec.key)), typed.casefold())
    try:
        limit = parse_amount(typed, spec.meta.quantity, table.project.units, local_comma())
    except InputError:
        return lambda row: False

    def passes(row: Any) -> bool:
        value = table.value(row, spec.key)
        return value is not None and compare(limit if math.isclose(value, limit, rel_tol=1e-9) else value, limit)

    return passes
