"""External tendons of a truss."""

from typing import Annotated

from pydantic import Field

from trussrel_gui.model.record import Flag, Id, Meta, NonNegative, Positive, Record
from trussrel_gui.model.scatter import Scatter


class TendonScatter(Record):
    A: Annotated[Scatter | None, Meta("Area")] = None
    force: Annotated[Scatter | None, Meta("Prestress")] = None


class TendonLosses(Record):
    """What lies between the force at the jack and the effective force. The defaults are typical, not a supplier's."""

    friction: Annotated[
        NonNegative, Field(le=1), Meta("Friction coefficient", "factor", "Per radian of turn at the deviators.")
    ] = 0.15
    anchor_set: Annotated[
        NonNegative, Field(le=0.1), Meta("Anchor set", "dimension", "The wedges' draw-in at each jacked end.")
    ] = 0.006
    relaxation: Annotated[NonNegative, Field(le=0.5), Meta("Relaxation", "percent", "Over the tendon's life.")] = 0.025
    other: Annotated[
        NonNegative,
        Field(le=0.4),
        Meta("Other losses", "percent", "Such as the truss's shortening when later tendons are stressed."),
    ] = 0.0
    both_ends: Annotated[Flag, Meta("Jacked from both ends", help="Otherwise from the first node of the path.")] = False


class Tendon(Record):
    """One cable, anchored at the ends of its path and sliding over the nodes between."""

    id: Annotated[Id, Meta("Tendon")]
    path: Annotated[tuple[Id, ...], Field(min_length=2), Meta("Path", help="Its nodes, from anchor to anchor.")]
    A: Annotated[Positive, Meta("A", "area")]
    material: Annotated[Id, Meta("Material")]
    force: Annotated[NonNegative, Meta("Force", "force", "After losses, with the dead load on.")]
    random: Annotated[TendonScatter, Meta("Scatter")] = Field(default_factory=TendonScatter)
    # Analyses use `force` alone. The jacking force is worked back from it, so that no edit can leave it stale.
    losses: Annotated[TendonLosses | None, Meta("Losses", help="For working out the jacking force.", advanced=True)] = (
        None
    )
