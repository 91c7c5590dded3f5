"""Picks a method and checks it against another that fails in different ways.

| Finding | Answer from | Checked by |
|---|---|---|
| failure is common | Monte Carlo | FORM is listed |
| failure is rare | importance sampling, aimed by FORM, inflated scatter and subset simulation | subset simulation |
| the weights are uneven, or subset simulation finds clearly more failure | subset simulation | importance sampling |
| no failure anywhere | the bound from Monte Carlo | |
"""

import math
from dataclasses import replace

from trussrel_gui.probability.estimate import Estimate, Goal
from trussrel_gui.probability.form import from_design_points
from trussrel_gui.probability.importance import importance_sampling, survey
from trussrel_gui.probability.limit_state import Evaluator
from trussrel_gui.probability.monte_carlo import monte_carlo
from trussrel_gui.probability.subset import subset

_COMMON = 0.01
_CHECK_RUNS = 5


def automatic(evaluate: Evaluator, goal: Goal, pilot_share: float) -> Estimate:
    """`pilot_share` is the share of a small plain sample that failed (or survived, if the search is flipped)."""
    progress = evaluate.progress
    # Cheap precision is worth having: the index is printed to two decimals.
    tight = replace(goal, standard_error=0.4 * goal.standard_error)

    def spending(most: float, aim: Goal = tight) -> Goal:
        return replace(aim, max_evaluations=min(goal.max_evaluations, evaluate.count + int(most)))

    def stage(start: float, end: float) -> Evaluator:
        evaluate.progress = progress.part(start, end)
        return evaluate

    def own_cost(estimate: Estimate, before: int) -> Estimate:
        return replace(estimate, evaluations=estimate.evaluations - before)

    checks: list[Estimate] = []
    rough = None
    if pilot_share < _COMMON:
        before = evaluate.count
        share = min(goal.max_evaluations / 4, 400_000, 4e7 / evaluate.dimension + 50_000)
        rough = subset(stage(0, 0.3), spending(share, replace(goal, standard_error=math.inf)), _CHECK_RUNS, "check")
        rough = own_cost(rough, before)
    found = survey(stage(0.3, 0.4), goal, rough.points if rough else None)
    if found.design_points:
        first_order = from_design_points(found.design_points, found.design_point_evaluations)
        checks.append(first_order.mirrored() if evaluate.flipped else first_order)
    before = evaluate.count
    if rough is None or not (found.design_points or len(found.failing)):
        plain = monte_carlo(stage(0.4, 1), spending(min(4e6, 1e8 / evaluate.dimension + 1e5) if rough is None else 1e6))
        return _chosen(own_cost(plain, before), checks, goal, evaluate.count)
    most = max(min(600_000, 4e7 / evaluate.dimension), 50_000) * max((0.025 / goal.standard_error) ** 2, 1)
    aimed = importance_sampling(stage(0.4, 0.8), spending(min(most, goal.max_evaluations / 3)), found, 1000)
    aimed = own_cost(aimed, before)
    if aimed.status == "converged" and not _finds_more(rough, aimed):
        notes = (_SUBSET_MISLED,) if _finds_more(aimed, rough) else aimed.notes
        return _chosen(replace(aimed, notes=notes), [*checks, rough], goal, evaluate.count)
    before = evaluate.count
    thorough = own_cost(subset(stage(0.8, 1), replace(goal, standard_error=0.6 * goal.standard_error)), before)
    if _finds_more(thorough, aimed):
        best, other = replace(thorough, warnings=(_DISAGREE.format("Subset simulation", "importance sampling"),)), aimed
    elif _finds_more(aimed, thorough):
        best, other = replace(aimed, warnings=(_DISAGREE.format("Importance sampling", "subset simulation"),)), thorough
    elif math.isfinite(aimed.index) and (
        aimed.status == "converged" or not thorough.standard_error <= max(goal.standard_error, aimed.standard_error)
    ):
        best, other = aimed, thorough
    else:
        best, other = thorough, aimed
    return _chosen(best, [*checks, other], goal, evaluate.count)


_SUBSET_MISLED = "Subset simulation found less failure than importance sampling; it is known to miss hidden modes."
_DISAGREE = (
    "The methods disagree. {} found clearly more of the rare outcome than {}, and is reported, because a method errs "
    "by missing a region, not by inventing one. The true error may be larger than the interval."
)


def _finds_more(one: Estimate, other: Estimate) -> bool:
    """Whether `one` puts the rare event's probability above `other`'s by more than chance explains."""
    if not math.isfinite(one.index) or not math.isfinite(other.index):
        return math.isfinite(one.index) and one.standard_error < 0.1 and abs(one.index) < 37
    gap = (other.index - one.index) * (-1 if one.flipped else 1)
    return gap > 3.5 * math.hypot(one.standard_error, other.standard_error)


def _chosen(best: Estimate, checks: list[Estimate], goal: Goal, evaluations: int) -> Estimate:
    if best.status == "imprecise" and best.standard_error <= goal.standard_error and best.method == "monte_carlo":
        best = replace(best, status="converged")
    return replace(best, evaluations=evaluations, checks=(best, *checks))
