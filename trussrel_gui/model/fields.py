"""Describes a record's fields, so that forms, grids and the report can be made from its class."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from trussrel_gui.model.record import Meta, Record

Kind = Literal["flag", "integer", "number", "text", "choice", "record", "other"]
_SIMPLE: dict[Any, Kind] = {bool: "flag", int: "integer", float: "number", str: "text"}


@dataclass(frozen=True)
class FieldSpec:
    """A text field holds ids if `references.lists_named_by(key)` says so, and a path if its key is `file`."""

    key: str
    meta: Meta
    kind: Kind
    depth: int  # 0 for one value, 1 for a list, 2 for a list of lists
    optional: bool  # may be None
    required: bool
    default: Any = None
    choices: Mapping[Any, str] = field(default_factory=dict)
    record: type[Record] | None = None


@cache
def fields_of(record: type[Record]) -> tuple[FieldSpec, ...]:
    specs = []
    for key, info in record.model_fields.items():
        meta = next((m for m in info.metadata if isinstance(m, Meta)), Meta(key.replace("_", " ").capitalize()))
        if meta.hidden:
            continue
        inner, depth, optional = _unwrapped(info.annotation)
        choices: dict[Any, str] = {}
        nested = inner if isinstance(inner, type) and issubclass(inner, Record) else None
        if get_origin(inner) is Literal:
            choices = {value: meta.choices.get(value, str(value).replace("_", " ")) for value in get_args(inner)}
        kind: Kind = "choice" if choices else "record" if nested else _SIMPLE.get(inner, "other")
        default = None if info.is_required() else info.get_default(call_default_factory=True)
        specs.append(FieldSpec(key, meta, kind, depth, optional, info.is_required(), default, choices, nested))
    return tuple(specs)


def _unwrapped(annotation: Any) -> tuple[Any, int, bool]:
    depth, optional = 0, False
    while True:
        origin, arguments = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            annotation = arguments[0]
        elif origin in (Union, UnionType) and len(arguments) == 2 and NoneType in arguments:
            annotation = next(argument for argument in arguments if argument is not NoneType)
            optional = optional or depth == 0
        elif origin is tuple and arguments[-1] is Ellipsis:
            annotation, depth = arguments[0], depth + 1
        else:
            return annotation, depth, optional
