"""How a section bends in its vertical plane, up to failure. Units are kN and m."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from trussrel_gui.model.record import Meta, Positive, Record

_ROUNDING = 1.001


class CurvePoint(Record):
    curvature: Annotated[Positive, Field(le=100), Meta("Curvature", "curvature")]
    moment: Annotated[Positive, Field(le=1e12), Meta("Moment", "moment")]


def _softens_steadily(points: tuple[CurvePoint, ...]) -> tuple[CurvePoint, ...]:
    if len(points) == 1:
        raise ValueError("give at least two points: where the section yields and where it fails")
    for number, (before, after) in enumerate(pairwise(points), 2):
        if after.curvature <= before.curvature:
            raise ValueError(f"the curvature of point {number} must be greater than that of the point before")
        if after.moment < before.moment:
            raise ValueError(f"the moment falls at point {number}; end the curve where the section fails")
        slope = (after.moment - before.moment) / (after.curvature - before.curvature)
        if slope > _ROUNDING * points[0].moment / points[0].curvature:
            raise ValueError(f"the curve is steeper before point {number} than at its start")
    return points


Points = Annotated[tuple[CurvePoint, ...], Field(max_length=12), AfterValidator(_softens_steadily)]


class Bending(Record):
    """Straight lines from the origin through the points. The section yields at the first and fails at the last."""

    sagging: Annotated[Points, Meta("Sagging", help="From first yield to failure, without the origin.")]
    hogging: Annotated[Points, Meta("Hogging", help="As positive numbers. If empty, the same as sagging.")] = ()
    depth: Annotated[
        Positive, Meta("Depth", "dimension", "A hinge is as long as this, but at most half of its member.")
    ]

    @model_validator(mode="after")
    def _has_points(self) -> Self:
        if not self.sagging:
            raise ValueError("give the points of the sagging curve")
        return self

    @property
    def sides(self) -> tuple[tuple[CurvePoint, ...], tuple[CurvePoint, ...]]:
        return self.sagging, self.hogging or self.sagging

    @property
    def rigidity(self) -> float:
        """EI, from the first slope in sagging."""
        return self.sagging[0].moment / self.sagging[0].curvature

    def hinge_length(self, member_length: float) -> float:
        return min(self.depth, member_length / 2)

    def scaled(self, factor: float) -> Self:
        """With its moments times this, as for a wider strip."""

        def side(points: tuple[CurvePoint, ...]) -> tuple[CurvePoint, ...]:
            return tuple(one.replace(moment=float(f"{one.moment * factor:.7g}")) for one in points)

        return self.replace(sagging=side(self.sagging), hogging=side(self.hogging))


class Remnant(Bending):
    """What a fracture leaves of a section. Its bending stiffness is its curve's first slope."""

    torsion_share: Annotated[
        Positive, Field(le=1), Meta("Torsional stiffness left", "percent", "Of the whole section's.")
    ]
    material: Annotated[
        str, Field(min_length=1), Meta("Material", help="Its strength scatters with the members of this material.")
    ]


class MomentCurvature(Bending):
    fractured: Annotated[
        Remnant | None,
        Meta("After a fracture", help="A member of this section that is lost keeps this much, such as the slab."),
    ] = None
