"""The engine's accuracy and the honesty of its intervals, beside OpenTURNS where that is installed.

python -m tests.benchmarks.reliability_engine accuracy
python -m tests.benchmarks.reliability_engine coverage [SEEDS] [METHOD...]
"""

import math
import sys
import time
from importlib.util import find_spec

import numpy as np

from tests.probability.hard_problems import hard_problems, index, reference_problems
from trussrel_gui.probability.estimate import Goal
from trussrel_gui.probability.methods import estimate

# The first six are within reach of plain sampling.
COVERAGE_PROBLEMS = (
    "RP22", "RP33", "RP75", "four_branch", "negative_beta_lognormal", "nataf_lognormal_gumbel",
    "RP54", "RP107", "parallel_4_equicorrelated", "waves",
)  # fmt: skip
SAMPLING = ("auto", "subset", "importance_sampling", "cross_entropy", "monte_carlo", "latin_hypercube")


def ours(method):
    def solve(state, seed):
        found = estimate(state, method, Goal(seed))
        return found.index, found.low, found.high, found.evaluations

    return solve


def peer_event(state):
    """The same margin in standard normal space, so that only the methods differ."""
    import openturns as ot

    ot.Log.Show(ot.Log.NONE)
    margin = ot.PythonFunction(state.dimension, 1, func_sample=lambda u: state.margin(np.array(u))[:, None].copy())
    vector = ot.CompositeRandomVector(margin, ot.RandomVector(ot.Normal(state.dimension)))
    return ot, margin, ot.ThresholdEvent(vector, ot.LessOrEqual(), 0.0)


def peer_form(state, seed):
    ot, margin, event = peer_event(state)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint([0.0] * state.dimension)
    search = ot.FORM(solver, event)
    search.run()
    return search.getResult().getGeneralisedReliabilityIndex(), math.nan, math.nan, margin.getEvaluationCallsNumber()


def peer_subset(state, seed):
    """With its default 10,000 samples a level, given a hundred at a time."""
    ot, margin, event = peer_event(state)
    ot.RandomGenerator.SetSeed(seed)
    simulation, started = ot.SubsetSampling(event), time.process_time()
    simulation.setBlockSize(100)
    simulation.setMaximumOuterSampling(100)
    simulation.setStopCallback(lambda: time.process_time() - started > 10)
    simulation.run()
    result = simulation.getResult()
    pf, half = result.getProbabilityEstimate(), result.getConfidenceLength(0.95) / 2
    return index(pf), index(min(pf + half, 1)), index(max(pf - half, 0)), margin.getEvaluationCallsNumber()


def timed(solve, state, seed):
    started = time.process_time()
    try:
        found = solve(state, seed)
    except (RuntimeError, TypeError, ValueError):
        if solve not in (peer_form, peer_subset):
            raise
        found = (math.nan,) * 4
    return (*found, time.process_time() - started)


def accuracy():
    solvers = {"auto": ours("auto")}
    if find_spec("openturns"):
        solvers |= {"OpenTURNS FORM": peer_form, "OpenTURNS subset": peer_subset}
    print(
        "| Problems | Method | Within 0.1 | Largest error | Median evaluations | Median CPU, s |\n" + "|---" * 6 + "|"
    )
    for title, problems in (("reference", reference_problems()), ("hard", hard_problems())):
        for name, solve in solvers.items():
            runs = np.array([timed(solve, one.state, 100 + n) for n, one in enumerate(problems.values())])
            errors = np.nan_to_num(
                np.abs(runs[:, 0] - [one.index for one in problems.values()]), nan=np.inf, posinf=np.inf
            )
            print(
                f"| {len(problems)} {title} | {name} | {np.sum(errors <= 0.1)} | {errors.max():.3f} "
                f"| {np.nanmedian(runs[:, 3]):,.0f} | {np.median(runs[:, 4]):.2f} |",
                flush=True,
            )


def coverage(seeds=100, *methods):
    problems, seeds = reference_problems() | hard_problems(), int(seeds)
    solvers = {method: ours(method) for method in SAMPLING} | ({"peer": peer_subset} if find_spec("openturns") else {})
    print("| Method | Runs | Held the truth | By problem, % | Median evaluations |\n" + "|---" * 5 + "|")
    for name in methods or solvers:
        held, costs = [], []
        for number, key in enumerate(COVERAGE_PROBLEMS[: 6 if name in SAMPLING[-2:] else None]):
            state, truth = problems[key].state, problems[key].index
            # Each problem has seeds of its own, so that their luck is independent.
            runs = np.array([timed(solvers[name], state, 10_000 * number + seed) for seed in range(seeds)])
            held.append(np.mean((runs[:, 1] <= truth) & (truth <= runs[:, 2])))
            costs += runs[:, 3].tolist()
        print(
            f"| {'OpenTURNS subset' if name == 'peer' else name} | {len(costs)} | {np.mean(held):.1%} "
            f"| {' '.join(f'{100 * share:.0f}' for share in held)} | {np.nanmedian(costs):,.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    {"accuracy": accuracy, "coverage": coverage}[sys.argv[1]](*sys.argv[2:])
