"""The one entry to every method."""

from typing import Literal

from trussrel_gui.probability.automatic import automatic
from trussrel_gui.probability.cross_entropy import cross_entropy
from trussrel_gui.probability.design_points import MAX_ITERATIONS
from trussrel_gui.probability.estimate import Estimate, Goal, without_scatter
from trussrel_gui.probability.form import form, sorm
from trussrel_gui.probability.importance import importance_sampling, survey
from trussrel_gui.probability.limit_state import Evaluator, LimitState
from trussrel_gui.probability.monte_carlo import latin_hypercube, monte_carlo
from trussrel_gui.probability.subset import subset
from trussrel_gui.progress import SILENT, Progress

Method = Literal[
    "auto", "form", "sorm", "monte_carlo", "latin_hypercube", "importance_sampling", "cross_entropy", "subset"
]
_PILOT = 2000


def estimate(
    state: LimitState, method: Method, goal: Goal, progress: Progress = SILENT, iterations: int = MAX_ITERATIONS
) -> Estimate:
    """The reliability index of a limit state. `iterations` caps each of FORM's and SORM's searches."""
    evaluate = Evaluator(state, progress)
    rng = goal.generator("pilot")
    if not state.dimension:
        return without_scatter(float(evaluate(rng.standard_normal((1, 0)))[0]))
    match method:
        case "form" | "sorm":
            progress(0, "Searching for the design point")
            return (form if method == "form" else sorm)(evaluate, iterations)
        case "monte_carlo":
            return monte_carlo(evaluate, goal)
        case "latin_hypercube":
            return latin_hypercube(evaluate, goal)
        case "cross_entropy":
            return cross_entropy(state, goal, progress)
    # The remaining methods look for a rare event, which is survival if failure is the rule.
    pilot = max(min(_PILOT, goal.max_evaluations // 10), 1)
    blocks = (rng.standard_normal((count, state.dimension)) for count in evaluate.blocks(pilot))
    failed = sum(int((evaluate(u) <= 0).sum()) for u in blocks) / pilot
    evaluate.flipped = failed > 0.5
    if method == "subset":
        return subset(evaluate, goal)
    if method == "importance_sampling":
        return importance_sampling(evaluate, goal, survey(evaluate, goal))
    return automatic(evaluate, goal, min(failed, 1 - failed))
