"""From a section's moments to code combinations, distributions and Turkstra's combinations."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from trussrel_gui.model.concrete_loads import LoadFactors, Moments
from trussrel_gui.studies.concrete.indices import Normal, gumbel_maximum

PART_NAMES = {
    "permanent": "Permanent",
    "secondary": "Secondary prestress",
    "traffic_annual": "Traffic, maximum",
    "traffic_typical": "Traffic, at any time",
    "thermal_annual": "Thermal, maximum",
    "thermal_typical": "Thermal, at any time",
}
TURKSTRA = {
    "LC1": ("permanent", "secondary", "traffic_annual", "thermal_typical"),
    "LC2": ("permanent", "secondary", "traffic_typical", "thermal_annual"),
}
TURKSTRA_NAMES = {"LC1": "Led by traffic", "LC2": "Led by temperature"}


def distribution_of(part: str) -> str:
    return "gumbel" if part.endswith("annual") else "normal"


@cache
def largest_lorry(count: int, cov: float) -> float:
    """The mean of the largest of `count` independent normal effects of mean 1."""
    from scipy.special import log_ndtr

    u = np.linspace(-9, 9, 3601)
    density = np.exp((count - 1) * log_ndtr(u) - u * u / 2)
    return float(1 + cov * (u @ density) / density.sum())


@dataclass(frozen=True)
class Loads:
    moments: Moments
    factors: LoadFactors
    origin: str  # a sentence for the report
    years: float = 1.0  # the period of the maxima in `parts`

    @property
    def annual_traffic(self) -> Normal:
        moments, factors = self.moments, self.factors
        if moments.traffic_daily is not None:
            daily = Normal.with_cov(moments.traffic_daily, factors.traffic_daily_cov)
            return gumbel_maximum(daily, factors.traffic_days)
        mean = _given_or(moments.traffic_annual, factors.traffic_rare * moments.traffic)
        return Normal.with_cov(mean, factors.traffic_annual_cov)

    @property
    def parts(self) -> dict[str, Normal]:
        moments, factors, annual = self.moments, self.factors, self.annual_traffic
        lorry = annual.mean / largest_lorry(factors.traffic_days * factors.lorries_per_day, factors.lorry_cov)
        hottest = _given_or(moments.thermal_annual, factors.thermal_rare * moments.thermal)
        return {
            "permanent": Normal.with_cov(factors.permanent_bias * moments.permanent, factors.permanent_cov),
            "secondary": Normal.with_cov(moments.secondary, factors.secondary_cov),
            "traffic_annual": gumbel_maximum(annual, self.years),
            "traffic_typical": Normal.with_cov(_given_or(moments.traffic_typical, lorry), factors.traffic_typical_cov),
            "thermal_annual": gumbel_maximum(Normal.with_cov(hottest, factors.thermal_annual_cov), self.years),
            "thermal_typical": Normal.with_cov(self.typical_thermal, factors.thermal_typical_cov),
        }

    @property
    def combinations(self) -> dict[str, Normal]:
        """Turkstra's rule: one variable load at its maximum, and the other as at any time."""
        parts = self.parts
        return {name: sum((parts[key] for key in keys), Normal(0.0)) for name, keys in TURKSTRA.items()}

    @property
    def governing(self) -> Normal:
        return max(self.combinations.values(), key=lambda total: total.mean)

    @property
    def typical_thermal(self) -> float:
        return self.factors.thermal_typical * self.moments.thermal

    @property
    def sustained(self) -> float:
        return self.moments.permanent + self.moments.secondary

    @property
    def quasi_permanent(self) -> float:
        return self.sustained + self.typical_thermal

    @property
    def frequent(self) -> float:
        led_by_traffic = self.moments.traffic_frequent + self.typical_thermal
        return self.sustained + max(led_by_traffic, self.factors.thermal_frequent * self.moments.thermal)

    @property
    def characteristic(self) -> float:
        moments = self.moments
        led_by_traffic = moments.traffic + self.factors.thermal_frequent * moments.thermal
        return self.sustained + max(led_by_traffic, moments.traffic_frequent + moments.thermal)

    @property
    def design(self) -> float:
        moments, factors = self.moments, self.factors
        variable = factors.traffic_design * moments.traffic + factors.thermal_design * moments.thermal
        return self.factored_permanent(factors.permanent_design) + moments.secondary + variable

    def factored_permanent(self, factor: float) -> float:
        """A permanent moment that relieves the section is not raised."""
        return max(factor * self.moments.permanent, min(factor, 1.0) * self.moments.permanent)


def _given_or(given: float | None, usual: float) -> float:
    return usual if given is None else given


def split_frequent(frequent: float, variable_share: float, frequent_factor: float) -> Moments:
    """Eqs. 10 and 13a: a frequent moment as permanent load and traffic."""
    traffic = frequent * variable_share
    return Moments(permanent=frequent - traffic, traffic=traffic / frequent_factor, traffic_frequent=traffic)
