"""Settings that every study by sampling shares."""

from typing import Annotated

from pydantic import Field

from trussrel_gui.model.record import Count, Meta, Number, Positive
from trussrel_gui.probability.estimate import METHOD_NAMES
from trussrel_gui.probability.methods import Method

MethodChoice = Annotated[
    Method, Meta("Method", help="The automatic one picks a method and checks it by another.", choices=METHOD_NAMES)
]
OptionalTarget = Annotated[
    Annotated[Number, Field(ge=-10, le=20)] | None,
    Meta("Target index", "index", "The least reliability index that you accept; none if empty.", page="target"),
]
StandardError = Annotated[
    Positive,
    Field(ge=0.001, le=1),
    Meta("Standard error of the index", "factor", "Sampling goes on until it is this small.", advanced=True),
]
MaxEvaluations = Annotated[
    Count,
    Field(ge=100, le=10**12),
    Meta("Most evaluations", "count", "Sampling stops here even if it is not yet precise.", advanced=True),
]
