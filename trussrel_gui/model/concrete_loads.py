"""The loads on a concrete section. A moment is positive when it stretches the face that is checked."""

import json
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from trussrel_gui.bundled import bundled
from trussrel_gui.model.loads import Vehicle
from trussrel_gui.model.record import Count, Meta, NonNegative, Number, Positive, Record, Share

Cov = Annotated[NonNegative, Field(le=2)]
Span = Annotated[Positive, Field(ge=1, le=500)]

if TYPE_CHECKING:
    VehicleName = str
else:
    # As choices, the catalogue's names become a list in every form, and a misspelt one is refused on opening.
    _LISTED = json.loads(bundled("resources/vehicles.json").read_text(encoding="utf-8"))["loads"]
    VehicleName = Literal[tuple(entry["name"] for entry in _LISTED)]

_PROFILE = "From the top face. If empty, that of this section's tendons, where they lie there."


class Moments(Record):
    permanent: Annotated[Number, Meta("Permanent", "moment", "Self-weight and surfacing, without prestress.")]
    secondary: Annotated[
        Number, Meta("Secondary prestress", "moment", "Usually positive in sagging and negative in hogging.")
    ] = 0.0
    traffic: Annotated[NonNegative, Meta("Traffic, characteristic", "moment")]
    traffic_frequent: Annotated[NonNegative, Meta("Traffic, frequent", "moment")]
    thermal: Annotated[NonNegative, Meta("Thermal, characteristic", "moment", "Of the unfavourable gradient.")] = 0.0
    traffic_annual: Annotated[
        NonNegative | None,
        Meta("Traffic, mean yearly maximum", "moment", "If empty, the rare value of the traffic.", advanced=True),
    ] = None
    traffic_daily: Annotated[
        NonNegative | None,
        Meta("Traffic, mean daily maximum", "moment", "Measured; gives the yearly one by Gumbel's law.", advanced=True),
    ] = None
    traffic_typical: Annotated[
        NonNegative | None,
        Meta("Traffic, mean at any time", "moment", "If empty, that of the average lorry.", advanced=True),
    ] = None
    thermal_annual: Annotated[
        NonNegative | None,
        Meta("Thermal, mean yearly maximum", "moment", "If empty, a share of the characteristic.", advanced=True),
    ] = None

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.traffic_frequent > self.traffic:
            raise ValueError("the frequent traffic moment is more than the characteristic one")
        if self.traffic_annual is not None and self.traffic_daily is not None:
            raise ValueError("give the traffic's yearly maximum or its daily one, not both")
        return self


class Girder(Record):
    """A prismatic girder on simple supports, continuous over the inner ones."""

    spans: Annotated[
        tuple[Span, ...], Field(min_length=1, max_length=12), Meta("Spans", "length", "In order; one is a simple span.")
    ]
    position: Annotated[
        NonNegative | None,
        Meta("Section's place", "length", "From the first support. If empty, where the frequent moment is largest."),
    ] = None
    surfacing: Annotated[
        NonNegative, Meta("Other permanent load", "line_load", "Surfacing, kerbs and any slab beyond the flange.")
    ] = 0.0
    vehicle: Annotated[VehicleName, Meta("Traffic")] = "Eurocode LM1"
    share: Annotated[
        Positive, Meta("Share of the axles", "factor", "How many times one lane's axles this girder carries.")
    ] = 1.0
    lane_share: Annotated[
        NonNegative | None, Meta("Share of the lane load", "factor", "If empty, the same as of the axles.")
    ] = None
    tendon_depth_span: Annotated[Positive | None, Meta("Tendon depth at midspan", "dimension", _PROFILE)] = None
    tendon_depth_support: Annotated[Positive | None, Meta("Tendon depth over supports", "dimension", _PROFILE)] = None
    tendon_depth_end: Annotated[
        Positive | None, Meta("Tendon depth at the ends", "dimension", "If empty, the centroid's.", advanced=True)
    ] = None
    secondary_moment: Annotated[
        Number | None,
        Meta("Secondary moment", "moment", "At the section, sagging positive. Replaces the profile's.", advanced=True),
    ] = None
    impact: Annotated[NonNegative | None, Meta("Impact", "percent", "If empty, the code's.", advanced=True)] = None
    unit_weight: Annotated[NonNegative, Meta("Unit weight", "unit_weight", advanced=True)] = 25.0
    top_warmer: Annotated[NonNegative, Meta("Top warmer by", "temperature_difference", advanced=True)] = 7.5
    top_cooler: Annotated[NonNegative, Meta("Top cooler by", "temperature_difference", advanced=True)] = 8.0
    expansion: Annotated[NonNegative, Field(le=1e-3), Meta("Thermal expansion per °C", advanced=True)] = 1e-5
    own_vehicle: Annotated[
        Vehicle | None, Meta("A vehicle of your own", help="It takes the place of the traffic above.", advanced=True)
    ] = None

    @model_validator(mode="after")
    def _holds_the_section(self) -> Self:
        if self.position is not None and self.position > sum(self.spans):
            raise ValueError(f"the position {self.position:g} m is beyond the girder's end at {sum(self.spans):g} m")
        return self


def _factor(label: str, help: str = "") -> Meta:
    return Meta(label, "factor", help)


class LoadFactors(Record):
    """The defaults are those of Asp and Laaksonen, for Load Model 1 of EN 1991-2."""

    axles_frequent: Annotated[Share, _factor("Frequent factor, axles")] = 0.75
    lane_frequent: Annotated[Share, _factor("Frequent factor, lane load")] = 0.4
    traffic_rare: Annotated[Positive, _factor("Rare factor, traffic", "Yearly maximum over characteristic.")] = 0.78
    thermal_frequent: Annotated[Share, _factor("Frequent factor, thermal")] = 0.6
    thermal_typical: Annotated[Share, _factor("Quasi-permanent factor, thermal", "Also its mean at any time.")] = 0.5
    thermal_rare: Annotated[Positive, _factor("Rare factor, thermal", "Yearly maximum over characteristic.")] = 0.8
    permanent_design: Annotated[Positive, _factor("Design factor, permanent")] = 1.35
    traffic_design: Annotated[Positive, _factor("Design factor, traffic")] = 1.35
    thermal_design: Annotated[NonNegative, _factor("Design factor, thermal", "Beside traffic: 1.5 × 0.6.")] = 0.9
    permanent_bias: Annotated[Positive, _factor("Bias, permanent")] = 1.03
    permanent_cov: Annotated[Cov, _factor("COV, permanent")] = 0.10
    secondary_cov: Annotated[Cov, _factor("COV, secondary prestress")] = 0.10
    traffic_annual_cov: Annotated[Cov, _factor("COV, traffic's yearly maximum")] = 0.06
    traffic_daily_cov: Annotated[Cov, _factor("COV, traffic's daily maximum", "Used with a typed daily one.")] = 0.11
    traffic_typical_cov: Annotated[Cov, _factor("COV, traffic at any time")] = 0.80
    thermal_annual_cov: Annotated[Cov, _factor("COV, thermal yearly maximum")] = 0.08
    thermal_typical_cov: Annotated[Cov, _factor("COV, thermal at any time")] = 0.13
    traffic_days: Annotated[Count, Field(ge=1, le=366), Meta("Traffic days a year", "count")] = 251
    lorries_per_day: Annotated[Count, Field(ge=1, le=10**6), Meta("Lorries a day", "count")] = 1000
    lorry_cov: Annotated[Cov, _factor("COV, one lorry's moment")] = 0.6
