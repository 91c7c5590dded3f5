"""What a redundancy analysis is asked, and how a damaged state is classed."""

from typing import Annotated, Literal

from pydantic import Field

from trussrel_gui.model.record import Count, Id, Meta, NonNegative, Positive, Record
from trussrel_gui.studies.settings import Buckling, Cases, Seed, TargetIndex, TargetPeriod

VERY_REDUNDANT, REDUNDANT, NON_REDUNDANT = "very redundant", "redundant", "non-redundant"


class Scenario(Record):
    name: Annotated[Id, Meta("Name")]
    remove: Annotated[tuple[Id, ...], Field(min_length=1), Meta("Members or tendons")]
    share: Annotated[
        Positive, Field(le=1), Meta("Area lost", "percent", "100% loses them; 50% cuts one of twin parts.")
    ] = 1.0
    radius_left: Annotated[
        Positive, Field(le=1), Meta("r left", "percent", "The radius of gyration of what is left, over the whole's.")
    ] = 1.0


class RedundancySettings(Record):
    cases: Cases = ()
    buckling: Buckling
    target_beta: TargetIndex = 2.5
    target_period: TargetPeriod = None
    margin: Annotated[
        NonNegative,
        Meta("Margin", "index", "An index this close to the target is at it.", page="target", advanced=True),
    ] = 0.05
    share: Annotated[
        Positive,
        Field(le=1),
        Meta("Area lost by each member in turn", "percent", "100% loses the member; 50% cuts one of twin parts."),
    ] = 1.0
    sweep: Annotated[
        Literal["all", "chosen"],
        Meta("Damage in turn", choices={"all": "Every member and tendon", "chosen": "Only those chosen below"}),
    ] = "all"
    remove: Annotated[tuple[Id, ...], Meta("Chosen members or tendons")] = ()
    scenarios: Annotated[
        tuple[Scenario, ...], Meta("Scenarios", help="Your own damage cases, each of one or several members.")
    ] = ()
    depth: Annotated[
        Count,
        Field(ge=1, le=6),
        Meta("Members lost together, at most", "count", "How deep to search for the degree of redundancy."),
    ] = 2
    max_sets: Annotated[Count, Field(ge=1), Meta("Most sets to try at each depth", "count", advanced=True)] = 300
    k: Annotated[
        Count | None, Field(le=20), Meta("Degree of redundancy k", "count", "Empty: found by search.", advanced=True)
    ] = None
    seed: Seed = 1

    def class_of(self, beta: float) -> str:
        if abs(beta - self.target_beta) <= self.margin:
            return REDUNDANT
        return VERY_REDUNDANT if beta > self.target_beta else NON_REDUNDANT
