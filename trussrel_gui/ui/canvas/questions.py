"""What the editing dialogs ask, as records from which their forms are made."""

from typing import Annotated, Literal

from pydantic import Field

from trussrel_gui.model.record import Count, Flag, Id, Meta, Number, Positive, Record

_Supports = Annotated[Flag, Meta("Copy supports")]
_Loads = Annotated[Flag, Meta("Copy loads")]


class Offset(Record):
    dx: Annotated[Number, Meta("Along x", "length")] = 0.0
    dy: Annotated[Number, Meta("Along y", "length")] = 0.0
    dz: Annotated[Number, Meta("Along z", "length")] = 0.0


class Array(Offset):
    copies: Annotated[Count, Field(ge=1), Meta("Copies", "count", "Besides the original.")] = 1
    supports: _Supports = False
    loads: _Loads = True


class Mirror(Record):
    axis: Annotated[
        Literal["x", "y", "z"],
        Meta("Mirror", choices={"x": "Left to right (x)", "y": "Top to bottom (y)", "z": "Across the bridge (z)"}),
    ] = "x"
    at: Annotated[Number, Meta("About", "length", "The mirror's coordinate in that direction.")] = 0.0
    keep: Annotated[Flag, Meta("Keep the original")] = True
    supports: _Supports = True
    loads: _Loads = True


class Split(Record):
    pieces: Annotated[Count, Field(ge=2, le=100), Meta("Equal pieces", "count")] = 2
    distance: Annotated[Positive | None, Meta("Or cut once at", "length", "Measured from the member's start.")] = None


class Merge(Record):
    tolerance: Annotated[Positive, Meta("Closer than", "dimension")] = 0.005


class Renumber(Record):
    nodes: Annotated[Flag, Meta("Renumber nodes")] = True
    node_prefix: Annotated[str, Meta("Node prefix")] = "N"
    members: Annotated[Flag, Meta("Renumber members")] = True
    member_prefix: Annotated[str, Meta("Member prefix")] = "M"
    first: Annotated[Count, Meta("First number", "count")] = 1


class GridStep(Record):
    step: Annotated[Positive | None, Meta("Spacing", "length", "Leave it empty to have it follow the zoom.")] = None


class IntoCase(Record):
    case: Annotated[Id | None, Meta("Load case", help="With none, a dead load case is made for it.")] = None
