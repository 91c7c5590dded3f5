"""A section whose frequent load is just what a design case allows, before and after the loss that cracks it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

from trussrel_gui.mechanics.concrete.bending import ultimate_moment
from trussrel_gui.mechanics.concrete.crack_width import bar_diameters, crack_curve
from trussrel_gui.mechanics.concrete.section import BentSection, bent
from trussrel_gui.model.concrete import ConcreteSection
from trussrel_gui.model.record import Flag, Meta, Positive, PositiveShare, Share
from trussrel_gui.results.result import Value
from trussrel_gui.studies.concrete.assessment import first_crack, for_check
from trussrel_gui.studies.concrete.indices import Normal, ratio, redundancy_index, reliability_index
from trussrel_gui.studies.concrete.resistance import Resistance
from trussrel_gui.studies.concrete.settings import IndexSettings, PermanentFactor, TrafficFactor

DesignCase = Literal["DC1", "DC2", "DC3"]
CASE_NAMES: dict[DesignCase, str] = {"DC1": "DC1: no tension", "DC2": "DC2: a fine crack", "DC3": "DC3: a wider crack"}
_CHOICES = {str(key): name for key, name in CASE_NAMES.items()}


class ParameterSettings(IndexSettings):
    design_case: Annotated[
        DesignCase, Meta("Design case of the curves", help="What the frequent load is allowed.", choices=_CHOICES)
    ] = "DC1"
    variable_share: Annotated[Share, Meta("Variable share of the load", "percent", page="loads")] = 0.4
    frequent_factor: Annotated[
        PositiveShare | None,
        Meta("Traffic, frequent over characteristic", "factor", "If empty, that of the loads, or 0.6.", page="loads"),
    ] = None
    dc2_crack_width: Annotated[Positive, Meta("Crack width in DC2", "displacement")] = 0.00007
    dc3_crack_width: Annotated[Positive, Meta("Crack width in DC3", "displacement")] = 0.00015
    ultimate_route: Annotated[
        Flag, Meta("Limit the load by the ultimate check", help="The damaged section must pass it.", page="target")
    ] = True
    permanent_factor: PermanentFactor = 1.1
    least_traffic_factor: TrafficFactor = 1.1


@dataclass(frozen=True)
class Basis:
    """What stays the same in every variant. The bias and COV are those of the section as it is."""

    settings: ParameterSettings
    statistics: Resistance
    frequent_factor: float


@dataclass(frozen=True)
class Design:
    basis: Basis
    section: ConcreteSection
    intact: BentSection
    allowed: float  # the frequent moment

    @cached_property
    def remaining(self) -> float:
        return first_crack(self.intact, self.allowed)[1]

    @cached_property
    def damaged(self) -> BentSection:
        return self.intact.with_remaining(self.remaining)

    @cached_property
    def strengths(self) -> tuple[float, float]:
        """The ultimate moments, intact and damaged."""
        failure = self.basis.settings.failure
        return ultimate_moment(self.intact, failure), ultimate_moment(self.damaged, failure)

    @cached_property
    def check_capacity(self) -> float:
        return ultimate_moment(for_check(self.section, self.damaged), self.basis.settings.failure)

    def rare_load(self, share: float) -> tuple[Normal, str]:
        """Eqs. 10 to 14 for a variable share of the load, and the route that gives the smaller load."""
        settings, factors, capacity = self.basis.settings, self.section.load_factors, self.check_capacity
        to_rare = factors.traffic_rare / self.basis.frequent_factor
        routes = {"serviceability": (self.allowed * (1 - share), self.allowed * share * to_rare)}
        if settings.ultimate_route:
            routes["ultimate"] = (
                capacity * (1 - share) / settings.permanent_factor,
                capacity * share / settings.least_traffic_factor,
            )
        route = min(routes, key=lambda name: sum(routes[name]))
        permanent, variable = routes[route]
        dead = Normal.with_cov(factors.permanent_bias * permanent, factors.permanent_cov)
        return dead + Normal.with_cov(variable, factors.traffic_annual_cov), route

    def row(self, share: float) -> dict[str, Value]:
        statistics, (load, route) = self.basis.statistics, self.rare_load(share)
        cracking = float(self.intact.cracking_moment()), float(self.damaged.cracking_moment())
        strengths = [statistics.ultimate_like(moment) for moment in self.strengths]
        intact, damaged = (reliability_index(strength, load) for strength in strengths)
        return {
            "allowed_moment": self.allowed,
            "remaining": self.remaining,
            "cracking_moment": cracking[0],
            "ultimate_moment": self.strengths[0],
            "ratio_intact": ratio(self.strengths[0], cracking[0]),
            "ratio_damaged": ratio(self.strengths[1], cracking[1]),
            "beta_intact": intact,
            "beta_damaged": damaged,
            "redundancy_index": redundancy_index(intact, damaged),
            "beta_cracking_intact": reliability_index(strengths[0], statistics.cracking_like(cracking[0])),
            "beta_cracking_damaged": reliability_index(strengths[1], statistics.cracking_like(cracking[1])),
            "route": route,
        }


def allowed_width(settings: ParameterSettings, case: DesignCase) -> float | None:
    return {"DC1": None, "DC2": settings.dc2_crack_width, "DC3": settings.dc3_crack_width}[case]


def design_for(basis: Basis, section: ConcreteSection, width: float | None) -> Design | None:
    """Designed for this crack width, or for no tension. None if no positive moment meets that limit."""
    intact = bent(section, basis.settings.bending)
    allowed: float | None = float(intact.decompression_moment())
    if width is not None:
        allowed = crack_curve(intact, bar_diameters(section), basis.settings.failure).moment_at_width(width)
    return Design(basis, section, intact, allowed) if allowed is not None and allowed > 0 else None
