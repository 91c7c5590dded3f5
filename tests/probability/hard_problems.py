"""Limit states that defeat one method or another, each answered by a closed form or a one-dimensional integral."""

import json
import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import integrate, special, stats

from tests.bridges import CASES
from trussrel_gui.probability.distributions import Distribution
from trussrel_gui.probability.formula_state import FormulaState
from trussrel_gui.probability.random_vector import Variable

tail, density = (lambda z: special.ndtr(-z)), (lambda z: math.exp(-z * z / 2) / math.sqrt(2 * math.pi))


@dataclass(frozen=True)
class Problem:
    formula: str
    variables: list
    index: float
    pairs: tuple = ()

    @property
    def state(self):
        return FormulaState.parse(self.formula, self.variables, self.pairs).limit_state


def alike(count, name="normal", mean=0.0, std=1.0):
    return [Variable(f"x{i}", Distribution(name, mean, std)) for i in range(1, count + 1)]


def each(pattern, count, between=" + ", first=1):
    return between.join(pattern.format(f"x{i}") for i in range(first, count + 1))


def index(probability):
    return float(-special.ndtri(probability))


def averaged(chance, low=-12, high=12):
    """The mean of `chance` over a standard normal variable."""
    edges = np.linspace(low, high, 241)
    return sum(integrate.quad(lambda z: density(z) * chance(z), a, b, epsabs=0)[0] for a, b in pairwise(edges))


def either(*chances):
    return -math.expm1(sum(math.log1p(-chance) for chance in chances))


def hard_problems():
    zeta = math.sqrt(math.log1p(0.2**2))
    gumbel = stats.gumbel_r(100 - np.euler_gamma * 20 * 6**0.5 / math.pi, 20 * 6**0.5 / math.pi)
    tied = tuple((f"x{i}", f"x{j}", 0.5) for i in range(1, 31) for j in range(1, i))
    product = [Variable("x1", Distribution("normal", 1, 0.15)), Variable("x2", Distribution("normal", 1, 0.15))]
    return {
        "misleading slope": Problem(
            "min(where(x1 <= 4.5, 0.85 - 0.1*x1, 5 - x1), where(x2 <= 2, 2.3 - x2, 0.6 - 0.1*x2))",
            alike(2),
            index(either(tail(5), tail(6))),
        ),
        "steep hidden mode among 50": Problem(
            f"min(5.5 - ({each('{}', 50, first=2)})/7, 1000*(4.2 - x1))", alike(50), index(either(tail(5.5), tail(4.2)))
        ),
        "four quadrants": Problem(
            "12.5 - abs(x1*x2)", alike(2), index(4 * averaged(lambda z: tail(12.5 / z), 0.01, 12))
        ),
        "two design points and a saddle": Problem(
            "x1*x2 - 0.18",
            product,
            index(averaged(lambda z: tail((1 - 0.18 / (1 + 0.15 * z)) / 0.15), -6.66, 12) + tail(6.66)),
        ),
        "waves": Problem("4.5 - x2 + sin(5*x1)", alike(2), index(averaged(lambda z: tail(4.5 + math.sin(5 * z))))),
        "narrow quartic": Problem(
            "3.5 - x2 + 256*x1**4", alike(2), index(averaged(lambda z: tail(3.5 + 256 * z**4), -1, 1))
        ),
        "thin wedge": Problem(
            "max(x1**2 - 8*x2 + 16, -16*x1 + x2 + 32)",
            alike(2),
            index(averaged(lambda z: max(tail(z * z / 8 + 2) - tail(16 * z - 32), 0), 2, 10)),
        ),
        "small island": Problem("(x1 - 3)**2 + (x2 - 2)**2 - 0.01", alike(2), index(stats.ncx2.cdf(0.01, 2, 13))),
        "island and far plane": Problem(
            "min((x1 + 3)**2 + x2**2 - 0.25, 0.1*(4.5 - x1))", alike(2), index(stats.ncx2.cdf(0.25, 2, 9) + tail(4.5))
        ),
        "thin slab": Problem(
            "abs(x1 + x2 + x3 - 6) - 0.02", alike(3), index(tail(5.98 / 3**0.5) - tail(6.02 / 3**0.5))
        ),
        "outside a sphere, 5": Problem(f"45 - ({each('{}**2', 5)})", alike(5), index(stats.chi2.sf(45, 5))),
        "outside a sphere, 100": Problem(f"180 - ({each('{}**2', 100)})", alike(100), index(stats.chi2.sf(180, 100))),
        "inside a sphere, 30": Problem(f"{each('{}**2', 30)} - 7", alike(30), index(stats.chi2.cdf(7, 30))),
        "pass or fail only": Problem("where(x1 + x2 + x3 > 8.5, -1, 1)", alike(3), 8.5 / 3**0.5),
        "pass or fail, 40": Problem(f"where({each('{}', 40)} > 28, -1, 1)", alike(40), 28 / 40**0.5),
        "staircase": Problem("3 - (x1 > 1) - (x2 > 2.5) - (x3 > 3)", alike(3), index(tail(1) * tail(2.5) * tail(3))),
        "capped margin": Problem("min(1, 6 - x1 - 0.5*x2)", alike(2), 6 / 1.25**0.5),
        "plane, 500": Problem(f"4.5*sqrt(500) - ({each('{}', 500)})", alike(500), 4.5),
        "200 idle variables": Problem(f"5 - x1 + 0*({each('{}', 201, first=2)})", alike(201), 5),
        "sum of 200 exponentials": Problem(
            f"270 - ({each('{}', 200)})", alike(200, "exponential", 1, 1), index(stats.gamma.sf(270, 200))
        ),
        "small sum of 50 exponentials": Problem(
            f"{each('{}', 50)} - 20", alike(50, "exponential", 1, 1), index(stats.gamma.cdf(20, 50))
        ),
        "product of 100 lognormals": Problem(
            f"{each('{}', 100, '*')} - 1e-5",
            alike(100, "lognormal", 1, 0.2),
            (math.log(1e5) - 50 * zeta**2) / (10 * zeta),
        ),
        "chain of 100 links": Problem(
            f"min({each('4.8 - {}', 100, ', ')})", alike(100), index(either(*[tail(4.8)] * 100))
        ),
        "disguised chain of 30": Problem(
            f"1 - max({each('abs({})', 30, ', ')})/5", alike(30), index(either(*[2 * tail(5)] * 30))
        ),
        "disguised chain of 40 pairs": Problem(
            f"1 - max({', '.join(f'(x{i} - x{i + 40})' for i in range(1, 41))})/7",
            alike(80),
            index(either(*[tail(7 / 2**0.5)] * 40)),
        ),
        "correlated chain of 30": Problem(
            f"min({each('4.5 - {}', 30, ', ')})",
            alike(30),
            index(averaged(lambda z: -math.expm1(30 * special.log_ndtr(4.5 * 2**0.5 - z)))),
            tied,
        ),
        "parallel system of 8": Problem(f"max({each('1 - {}', 8, ', ')})", alike(8), index(tail(1) ** 8)),
        "three of ten": Problem(
            f"2.5 - ({each('({} > 2.8)', 10)})", alike(10), index(stats.binom.sf(2, 10, tail(2.8)))
        ),
        "corner of a cube": Problem(f"{each('{}', 6)} - 0.3", alike(6, "uniform", 0.5, 12**-0.5), index(0.3**6 / 720)),
        "index 30": Problem("30*sqrt(2) - x1 - x2", alike(2), 30),
        "index 60": Problem("60 - x1", alike(1), 60),
        "index 10, curved": Problem("10 - x1 + 0.3*x2**2", alike(2), index(averaged(lambda z: tail(10 + 0.3 * z * z)))),
        "index 9, both sides": Problem("81 - x1**2", alike(1), index(2 * tail(9))),
        "far Gumbel tail": Problem("1500 - x1", alike(1, "gumbel", 100, 20), index(gumbel.sf(1500))),
        "index -6": Problem("x1 + x2 - 6*sqrt(2)", alike(2), -6),
        "index -4, two ways out": Problem("abs(x1) - 4.2", alike(1), -index(2 * tail(4.2))),
        "tiny margins": Problem("1e-14*(4 - x1) + 0*x2", alike(2), 4),
        "exponential margin": Problem("exp(10*(4 - x1 + x2)) - 1", alike(2), 4 / 2**0.5),
    }


def reference_problems(method="auto"):
    """The limit states among the reference cases, whose sources stand in `limit-states.expected.json`."""
    answers = json.loads((CASES / "limit-states.expected.json").read_text())["expect"]
    answers = {item["analysis"]: item["value"] for item in answers}
    return {
        one["id"]: Problem(
            one["expression"],
            [Variable(v["name"], Distribution(v["distribution"], v["mean"], v["std"])) for v in one["variables"]],
            answers[one["id"]],
            tuple(map(tuple, one["correlation"])),
        )
        for one in json.loads((CASES / "limit-states.trussrel").read_text())["analyses"]
        if one["method"] == method
    }
