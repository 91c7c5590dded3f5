"""Checks a record, and says what is wrong in the words and units that are on the screen."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from trussrel_gui.errors import InputError
from trussrel_gui.model.fields import FieldSpec, fields_of
from trussrel_gui.model.record import Record
from trussrel_gui.model.typed_values import typed_text
from trussrel_gui.model.units import UnitSystem, unit_of

_Record = TypeVar("_Record", bound=Record)
_LIMITS = {"gt": "greater than", "ge": "at least", "lt": "less than", "le": "at most"}


def validated(record: type[_Record], data: Mapping[str, Any], system: UnitSystem) -> _Record:
    try:
        return record.model_validate(data)
    except ValidationError as error:
        raise InputError(_sentence(record, error.errors()[0], system)) from error


def check_keys(record: type[Record], data: Mapping[str, Any], keys: Collection[str], system: UnitSystem) -> None:
    """Refuse only what is wrong within these fields; the others may not have been asked for yet."""
    try:
        record.model_validate(data)
    except ValidationError as error:
        for fault in error.errors():
            if fault["loc"] and fault["loc"][0] in keys:
                raise InputError(_sentence(record, fault, system)) from error


def _sentence(record: type[Record], fault: Mapping[str, Any], system: UnitSystem) -> str:
    places: list[str] = []
    spec: FieldSpec | None = None
    specs = {one.key: one for one in fields_of(record)}
    for step in fault["loc"]:
        if isinstance(step, int):
            places.append(f"{'row' if spec and spec.record else 'entry'} {step + 1}")
        elif step in specs:
            spec = specs[step]
            places.append(spec.meta.label)
            specs = {one.key: one for one in fields_of(spec.record)} if spec.record else {}
    place, limits = ", ".join(places), fault.get("ctx", {})
    if fault["type"] == "value_error":
        what = str(limits["error"]).rstrip(".")
        for key in sorted((key for key in specs if "_" in key), key=len, reverse=True):
            what = what.replace(key, f'"{specs[key].meta.label}"')
        return f"{place}: {what}." if place else f"{what[:1].upper()}{what[1:]}."
    if fault["type"] in ("missing", "string_too_short") or fault["input"] is None:
        return f"{place} needs a value."
    if fault["type"] == "too_short":
        return f"{place} needs at least {limits['min_length']} {'entry' if limits['min_length'] == 1 else 'entries'}."
    for key, words in _LIMITS.items():
        if key in limits and spec:
            limit = (
                f"{typed_text(limits[key], spec.meta.quantity, system)} {unit_of(spec.meta.quantity, system).symbol}"
            )
            return f"{place} must be {words} {limit.strip()}."
    return f"{place}: {fault['msg'][:1].lower()}{fault['msg'][1:]}."
