"""The Nataf model: the correlation of two normal variables that gives their transforms a stated Pearson correlation."""

import math
from functools import cache, lru_cache

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import InputError
from trussrel_gui.probability.distributions import Distribution

_ROUNDING = 1e-9


@cache
def _quadrature() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(64)
    return nodes, weights / weights.sum()


def pearson_correlation(first: Distribution, second: Distribution, normal: float) -> float:
    """The correlation of the two variables when their underlying normal variables have correlation `normal`."""
    nodes, weights = _quadrature()

    def standardised(distribution: Distribution, u: Floats) -> Floats:
        at_nodes = distribution.value(nodes)
        mean = weights @ at_nodes
        return (distribution.value(u) - mean) / math.sqrt(weights @ (at_nodes - mean) ** 2)

    tied = normal * nodes[:, None] + math.sqrt(1 - normal**2) * nodes
    return float((weights * standardised(first, nodes)) @ standardised(second, tied) @ weights)


def normal_correlation(first: Distribution, second: Distribution, pearson: float, owner: str) -> float:
    """Raises `InputError`, naming `owner`, if these two distributions cannot be so strongly correlated."""
    if pearson == 0 or first.is_fixed or second.is_fixed:
        return 0.0
    if first.name == second.name == "normal":
        return pearson
    normal, reach = _solved(_shape(first), _shape(second), pearson)
    if abs(pearson) > abs(reach) + _ROUNDING:
        raise InputError(
            f"{owner} cannot have a correlation of {pearson:g}: with these distributions "
            f"{reach:.4f} is the {'most' if pearson > 0 else 'least'} possible."
        )
    return normal


def _shape(distribution: Distribution) -> Distribution:
    """Correlation ignores location and scale, so variables of one shape share a solution."""
    if distribution.family.positive:
        return Distribution(distribution.name, 1.0, max(distribution.std / distribution.mean, 1e-6))
    return Distribution(distribution.name, 0.0, 1.0)


@lru_cache(maxsize=4096)
def _solved(first: Distribution, second: Distribution, pearson: float) -> tuple[float, float]:
    from scipy.optimize import brentq

    end = math.copysign(1.0, pearson)
    reach = pearson_correlation(first, second, end)
    if abs(pearson) >= abs(reach) - _ROUNDING:
        return end, reach
    return brentq(lambda normal: pearson_correlation(first, second, normal) - pearson, -1, 1, xtol=1e-12), reach
