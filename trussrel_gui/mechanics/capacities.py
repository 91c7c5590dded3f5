"""Nominal strengths of steel members, with no resistance factors. Any consistent units will do."""

import numpy as np

from trussrel_gui.arrays import Floats

# EN 1993-1-1 Table 6.1; IS 800 Table 7 has the same values for its classes a to d.
IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
DEFAULT_CURVE = "c"
AISC_ELASTIC_FROM = 2.25
# At 2.25 the code's two branches miss each other by 0.04%. They cross here, and a search needs a curve with no step.
AISC_BRANCHES_CROSS = 2.2339824412
# Moments are amplified at most fifty times; the member has failed by its axial force long before.
_LEAST_STIFFNESS_LEFT = 0.02


def euler_load(modulus: Floats, area: Floats, radius: Floats, buckling_length: Floats) -> Floats:
    """pi^2 E A r^2 / (K L)^2."""
    return np.pi**2 * modulus * area * (radius / buckling_length) ** 2


def aisc_buckling_load(squash: Floats, euler: Floats, elastic_from: float = AISC_ELASTIC_FROM) -> Floats:
    """AISC 360 E3. With Q fy A as the squash load, it is E7 of the 2010 edition."""
    ratio = squash / euler
    return np.where(ratio <= elastic_from, 0.658**ratio * squash, 0.877 * euler)


def perry_buckling_load(squash: Floats, euler: Floats, imperfection: Floats | float) -> Floats:
    """EN 1993-1-1 6.3.1.2 and IS 800 7.1.2.1. Q fy A as the squash load treats Q A as the effective area."""
    ratio = squash / euler
    phi = 0.5 * (1 + imperfection * (np.sqrt(ratio) - 0.2) + ratio)
    return squash * np.minimum(1 / (phi + np.sqrt(phi**2 - ratio)), 1.0)


def buckling_load(
    rule: str, squash: Floats, euler: Floats, imperfection: Floats | float, continuous: bool = False
) -> Floats:
    """By the rule "euler", "aisc", "eurocode" or "is800"."""
    if rule == "aisc":
        return aisc_buckling_load(squash, euler, AISC_BRANCHES_CROSS if continuous else AISC_ELASTIC_FROM)
    return euler if rule == "euler" else perry_buckling_load(squash, euler, imperfection)


def amplification(compression: Floats, euler: Floats) -> Floats:
    """1 / (1 - P / Pe1) of AISC 360 Eq. A-8-3; it is 1 in tension."""
    return 1 / np.clip(1 - compression / euler, _LEAST_STIFFNESS_LEFT, 1.0)


def design_moment(start: Floats, end: Floats, amplified_by: Floats | float) -> Floats:
    """B1 times the larger end moment (AISC 360 Appendix 8). End moments of like sign bend in single curvature."""
    uniform, varying = np.abs(start + end) / 2, np.abs(start - end) / 2
    # uniform + 0.2 varying is Cm times the larger moment, with Cm = 0.6 - 0.4 M1 / M2.
    return np.maximum(uniform + varying, (uniform + 0.2 * varying) * amplified_by)


def interaction(axial_ratio: Floats, bending_ratio: Floats) -> Floats:
    """AISC 360 H1-1a and H1-1b, failing at 1. The larger of the two reaches 1 exactly where the code's choice does."""
    return np.maximum(axial_ratio + 8 / 9 * bending_ratio, axial_ratio / 2 + bending_ratio)
