"""External tendons of a truss."""

from typing import Annotated

from pydantic import Field

from trussrel_gui.model.record import Id, Meta, NonNegative, Positive, Record
from trussrel_gui.model.scatter import Scatter


class TendonScatter(Record):
    A: Annotated[Scatter | None, Meta("Area")] = None
    force: Annotated[Scatter | None, Meta("Prestress")] = None


class Tendon(Record):
    """One cable, anchored at the ends of its path and sliding over the nodes between."""

    id: Annotated[Id, Meta("Tendon")]
    path: Annotated[tuple[Id, ...], Field(min_length=2), Meta("Path", help="Its nodes, from anchor to anchor.")]
    A: Annotated[Positive, Meta("A", "area")]
    material: Annotated[Id, Meta("Material")]
    force: Annotated[NonNegative, Meta("Force", "force", "After losses, with the dead load on.")]
    random: Annotated[TendonScatter, Meta("Scatter")] = Field(default_factory=TendonScatter)
