"""A calibration's tables and plot."""

import math
from collections.abc import Sequence
from statistics import fmean

from trussrel_gui.results.result import Axis, Column, Level, Plot, Row, Series, Table, Value
from trussrel_gui.studies.calibration.curves import Curve

FACTOR = "Incremental load factor"


def points_table(curves: Sequence[Curve]) -> Table:
    is_several = len({curve.bridge for curve in curves}) > 1
    rows: list[Row] = [
        {
            "id": f"{curve.name}; {design.name}",
            **({"bridge": curve.bridge} if is_several else {}),
            "lost": ", ".join(curve.remove),
            "capacity_factor": design.factor,
            "beta_member": design.member_index,
            "load_factor": point.capacity.factor,
            **{key: _known(value, point.converged) for key, value in _interval(point.beta, point.low, point.high)},
            "ending": point.capacity.ending,
            "converged": point.is_usable,
            "evaluations": point.evaluations,
        }
        for curve in curves
        for design, point in zip(curve.designs, curve.points, strict=True)
    ]
    columns = (
        Column("id", "Scenario and design"),
        Column("load_factor", FACTOR, "factor"),
        Column("beta", "Progressive index", "index"),
        Column("beta_low", "95% from", "index"),
        Column("beta_high", "95% to", "index"),
        Column("beta_member", "Member index", "index"),
        Column("capacity_factor", "Capacity factor", "factor"),
        Column("ending", "The pushdown ends when"),
        *[Column("bridge", "Bridge")] * is_several,
        Column("lost", "Lost"),
        Column("converged", "Converged"),
        Column("evaluations", "Samples", "count"),
    )
    return Table("points", "Every design and damage", columns, rows)


def factors_table(curves: Sequence[Curve], targets: Sequence[float]) -> Table:
    rows: list[Row] = []
    for target in targets:
        for curve in curves:
            one = curve.reading(target)
            values = {"load_factor": one.factor, "load_factor_low": one.low, "load_factor_high": one.high}
            rows.append({"id": curve.name, "target_beta": target, **values, "advice": one.advice or None})
    columns = (
        Column("id", "Scenario"),
        Column("target_beta", "Target index", "index"),
        Column("load_factor", "Least load factor", "factor"),
        Column("load_factor_low", "95% from", "factor"),
        Column("load_factor_high", "95% to", "factor"),
        Column("advice", "Not reached"),
    )
    note = "Read along straight lines between the designs. The interval is that of sampling alone."
    return Table("factors", "Least factor by scenario", columns, rows, note=note)


def criteria_table(curves: Sequence[Curve], targets: Sequence[float]) -> Table:
    columns = (
        Column("target_beta", "Target index", "index"),
        Column("upper_bound", "Upper bound", "factor", help="The highest scenario's: it meets the target in all."),
        Column("upper_bound_high", "Its 95% to", "factor"),
        Column("average", "Average", "factor"),
        Column("beta_least", "Index at the average, from", "index"),
        Column("beta_most", "Index at the average, to", "index"),
        Column("lowest", "Lowest", "factor"),
    )
    note = "Given only where every scenario's designs lie on both sides of the target."
    return Table(
        "criteria", "Least factor over all scenarios", columns, [_criteria(curves, t) for t in targets], note=note
    )


def curves_plot(curves: Sequence[Curve], target: float, criteria: Row, published: Sequence[Series]) -> tuple[Plot, ...]:
    series = []
    for curve in curves:
        rows = [(one.capacity.factor or 0.0, one.beta, one.low, one.high) for one in curve.usable if one.is_drawn]
        if rows:
            x, y, low, high = (list(part) for part in zip(*rows, strict=True))
            series.append(Series(curve.name, x, y, "line" if len(rows) > 1 else "points", low, high))
    levels = [Level("Target", target)]
    if isinstance(bound := criteria["upper_bound"], float):
        levels.append(Level("Upper bound", bound, "x"))
    axes = Axis(FACTOR, "factor"), Axis("Progressive index", "index")
    return (Plot("Progressive index against load factor", *axes, (*series, *published), tuple(levels)),) * bool(series)


def _criteria(curves: Sequence[Curve], target: float) -> Row:
    readings = [curve.reading(target) for curve in curves]
    factors, highs = _all([one.factor for one in readings]), _all([one.high for one in readings])
    average = fmean(factors) if factors else None
    reached = _all([curve.index_at(average) for curve in curves]) if average is not None else []
    return {
        "target_beta": target,
        "upper_bound": max(factors, default=None),
        "upper_bound_high": max(highs, default=None),
        "average": average,
        "beta_least": min(reached, default=None),
        "beta_most": max(reached, default=None),
        "lowest": min(factors, default=None),
    }


def _all(values: list[float | None]) -> list[float]:
    """Empty unless every one is known."""
    known = [one for one in values if one is not None]
    return known if len(known) == len(values) else []


def _interval(*values: float) -> list[tuple[str, float]]:
    return list(zip(("beta", "beta_low", "beta_high"), values, strict=True))


def _known(value: float, converged: bool) -> Value:
    return value if converged and not math.isnan(value) else None
