"""The tables and plots of a section against its tendon loss."""

import numpy as np

from trussrel_gui.mechanics.concrete.bending import ultimate
from trussrel_gui.results.result import Axis, Column, Level, Plot, Row, Series, Table, nan_as_none
from trussrel_gui.studies.concrete import indices
from trussrel_gui.studies.concrete.assessment import Check, for_check, lowest_index
from trussrel_gui.studies.concrete.indices import Normal

_LOSS = Axis("Tendon area lost", "percent")
_CURVES = (
    Column("loss", "Tendon area lost", "percent"),
    Column("decompression_moment", "Decompression", "moment"),
    Column("cracking_moment", "Cracking", "moment"),
    Column("ultimate_moment", "Ultimate", "moment"),
    Column("check_capacity", "Capacity in the check", "moment"),
    Column("beta", "Index", "index"),
    Column("beta_cracking", "Index against failure before cracking", "index"),
)


def true_cracking_index(check: Check) -> float | None:
    index = check.resistance.true_cracking_index
    return nan_as_none(index)


def states_table(intact: Check, damaged: Check, remaining: float) -> Table:
    def row(name: str, share: float, check: Check) -> Row:
        resistance = check.resistance
        error = indices.index_error(resistance.ultimate, resistance.cracking)
        return {
            "id": name,
            "remaining": share,
            "cracking_moment": resistance.nominal_cracking,
            "ultimate_moment": resistance.nominal_ultimate,
            "check_capacity": check.capacity,
            "traffic_factor": check.traffic_factor,
            "beta": check.index,
            "beta_margin": 1.96 * lowest_index(resistance.ultimate, check.loads)[1],
            "probability": indices.failure_probability(check.index),
            "beta_cracking": check.cracking_index,
            "beta_cracking_margin": 1.96 * error,
            "beta_cracking_true": true_cracking_index(check),
            "ultimate_bias": resistance.ultimate_bias,
            "ultimate_cov": resistance.ultimate.cov,
            "cracking_bias": resistance.cracking_bias,
            "cracking_cov": resistance.cracking.cov,
        }

    settings, margin = intact.settings, "Half the width of the 95% interval that sampling leaves."
    columns = (
        Column("id", "State"),
        Column("remaining", "Tendons left", "percent"),
        Column("cracking_moment", "Cracking", "moment"),
        Column("ultimate_moment", "Ultimate", "moment"),
        Column("check_capacity", "Capacity in the check", "moment", at_least=intact.demand),
        Column("traffic_factor", "Factor on traffic", "index", at_least=settings.least_traffic_factor),
        Column("beta", "Index", "index", at_least=settings.target_beta),
        Column("beta_margin", "Index ±", "index", help=margin),
        Column("probability", "Failure probability", "probability"),
        Column("beta_cracking", "Index, failure before cracking", "index", at_least=settings.target_beta),
        Column("beta_cracking_margin", "That index ±", "index", help=margin),
        Column(
            "beta_cracking_true",
            "That index, true distributions",
            "index",
            at_least=settings.target_beta,
            help="Empty if the statistics are typed, or the samples too few for it.",
        ),
        Column("ultimate_bias", "Bias, ultimate", "factor"),
        Column("ultimate_cov", "COV, ultimate", "factor"),
        Column("cracking_bias", "Bias, cracking", "factor"),
        Column("cracking_cov", "COV, cracking", "factor"),
    )
    return Table(
        "states", "Intact and damaged", columns, [row("intact", 1.0, intact), row("damaged", remaining, damaged)]
    )


def loss_curves(checks: dict[float, Check], remaining: float, frequent: float) -> tuple[Table, tuple[Plot, ...]]:
    """`checks` is by remaining share, from 0 up to 1. Means and deviations are interpolated between them."""
    intact = checks[1.0]
    settings, loads = intact.settings, intact.loads
    shares = np.union1d(np.linspace(0, 1, 21).round(2), [remaining])[::-1]
    states = intact.state.with_remaining(shares)
    nominal, cracking = ultimate(states, settings.failure).moment, states.cracking_moment()

    def between(values: list[float]) -> list[float]:
        return np.interp(shares, list(checks), values).tolist()

    known = [check.resistance for check in checks.values()]
    surplus = between([one.ultimate.mean - one.nominal_ultimate for one in known])
    strengths = map(
        Normal, (nominal + surplus).tolist(), np.square(between([one.ultimate.std for one in known])).tolist()
    )
    cracks = map(
        Normal,
        between([one.cracking.mean for one in known]),
        np.square(between([one.cracking.std for one in known])).tolist(),
    )
    pairs = list(zip(strengths, cracks, strict=True))
    curves: dict[str, list[float]] = {
        "loss": (1 - shares).tolist(),
        "decompression_moment": states.decompression_moment().tolist(),
        "cracking_moment": cracking.tolist(),
        "ultimate_moment": nominal.tolist(),
        "check_capacity": ultimate(for_check(intact.section, states), settings.failure).moment.tolist(),
        "beta": [lowest_index(strength, loads)[0] for strength, _ in pairs],
        "beta_cracking": [indices.reliability_index(*pair) for pair in pairs],
    }
    rows = [dict(zip(curves, values, strict=True)) for values in zip(*curves.values(), strict=True)]
    note = "The indices between the sampled states use interpolated statistics."
    crack = (Level("First crack", 1 - remaining, "x"),) if 0 < remaining < 1 else ()
    loss = curves["loss"]
    moments = Plot(
        "Cracking and ultimate moment against tendon loss",
        _LOSS,
        Axis("Moment", "moment"),
        (
            Series("Ultimate moment", loss, curves["ultimate_moment"]),
            Series("Cracking moment", loss, curves["cracking_moment"]),
            Series("Capacity in the check", loss, curves["check_capacity"], "dashed"),
        ),
        (
            Level("Quasi-permanent load", loads.quasi_permanent),
            Level("Frequent load", frequent),
            Level("Load in the check", intact.demand),
            *crack,
        ),
    )
    safety = Plot(
        "Reliability index against tendon loss",
        _LOSS,
        Axis("Index", "index"),
        (
            Series("Against failure", loss, curves["beta"]),
            Series("Against failure before cracking, normal approximation", loss, curves["beta_cracking"], "dashed"),
        ),
        (Level("Target", settings.target_beta), *crack),
    )
    return Table("losses", "Moments and indices against tendon loss", _CURVES, rows, note=note), (moments, safety)
