"""Load cases. Units are kN, m and kPa."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trussrel_gui.model.record import Flag, Id, Meta, NonNegative, Number, Positive, Record
from trussrel_gui.model.scatter import Scatter


class NodalLoad(Record):
    node: Annotated[Id, Meta("Node")]
    fx: Annotated[Number, Meta("Fx", "force")] = 0.0
    fy: Annotated[Number, Meta("Fy", "force", "Upwards is positive, so a weight is negative.")] = 0.0
    fz: Annotated[Number, Meta("Fz", "force")] = 0.0


class DeckLoad(Record):
    """A weight spread along the deck, such as the slab, the surfacing or a footway's crowd. Downwards is positive."""

    name: Annotated[str, Meta("Name")] = ""
    per_length: Annotated[NonNegative | None, Meta("Per length", "line_load", "Acts downwards.")] = None
    per_area: Annotated[NonNegative | None, Meta("Per area", "pressure", "Acts downwards, over the width.")] = None
    width: Annotated[Positive | None, Meta("Width", "length", "The loaded width that this model carries.")] = None
    from_x: Annotated[Number | None, Meta("From x", "length", "The deck's start if empty.")] = None
    to_x: Annotated[Number | None, Meta("To x", "length", "The deck's end if empty.")] = None
    z: Annotated[Number | None, Meta("Centre z", "length", "In 3D; the deck's middle if empty.", advanced=True)] = None

    @model_validator(mode="after")
    def _has_one_intensity(self) -> Self:
        if (self.per_length is None) == (self.per_area is None):
            raise ValueError("give either per_length or per_area")
        if self.per_area is not None and self.width is None:
            raise ValueError("a load per area needs its width")
        if self.from_x is not None and self.to_x is not None and self.from_x >= self.to_x:
            raise ValueError("from_x must be less than to_x")
        return self

    @property
    def line_load(self) -> float:
        return (self.per_area or 0.0) * (self.width or 0.0) if self.per_length is None else self.per_length


class MemberForce(Record):
    """An axial force that another program worked out. Tension is positive."""

    member: Annotated[Id, Meta("Member")]
    force: Annotated[Number, Meta("Force", "force")]


class Vehicle(Record):
    axles: Annotated[tuple[NonNegative, ...], Field(min_length=1), Meta("Axles", "force", "Front to rear.")]
    spacings: Annotated[tuple[NonNegative, ...], Meta("Spacings", "length")] = ()

    @model_validator(mode="after")
    def _spacings_fit_axles(self) -> Self:
        if len(self.spacings) != len(self.axles) - 1:
            raise ValueError(f"{len(self.axles)} axles need {len(self.axles) - 1} spacings, not {len(self.spacings)}")
        return self


class LoadCase(Record):
    id: Annotated[Id, Meta("Load case")]
    kind: Annotated[Literal["dead", "live"], Meta("Kind")]
    self_weight: Annotated[Flag, Meta("Self-weight", help="Adds the weight of the members and tendons.")] = False
    surfacing: Annotated[Flag, Meta("Surfacing", help="A dead load of surfacing or utilities, for rating.")] = False
    random: Annotated[Scatter | None, Meta("Scatter")] = None
    period: Annotated[
        Positive | None, Meta("Reference period", "years", "A live load's statistics are of its maximum in this time.")
    ] = None
    loads: Annotated[tuple[NodalLoad, ...], Meta("Loads at nodes")] = ()
    deck_loads: Annotated[tuple[DeckLoad, ...], Meta("Loads on the deck")] = ()
    member_forces: Annotated[tuple[MemberForce, ...], Meta("Member forces from another program")] = ()
    vehicle: Annotated[Vehicle | None, Meta("Vehicle")] = None
    share: Annotated[Positive, Meta("Share", "factor", "The part of the vehicle that this truss carries.")] = 1.0
    impact: Annotated[NonNegative, Meta("Impact", "percent", "Dynamic allowance on the vehicle's axles.")] = 0.0

    @model_validator(mode="after")
    def _is_of_one_sort(self) -> Self:
        has_loads = self.loads or self.deck_loads or self.self_weight
        if self.vehicle and has_loads:
            raise ValueError("it has both a vehicle and fixed loads; put them in separate cases")
        if self.vehicle and self.kind != "live":
            raise ValueError("a vehicle's case must be live")
        if self.member_forces and (has_loads or self.vehicle):
            raise ValueError("it has both loads and member forces from another program; put them in separate cases")
        return self
