"""Which members can this bridge not afford to lose?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from trussrel_gui.errors import InputError, MechanismError, some_of
from trussrel_gui.mechanics.assembly import assemble
from trussrel_gui.mechanics.failure_modes import COMPRESSION, failure_modes
from trussrel_gui.mechanics.statics import Structure
from trussrel_gui.model.project import Project
from trussrel_gui.probability.system import fully_correlated_index, independent_index
from trussrel_gui.progress import Progress
from trussrel_gui.results.result import Axis, Figure, Level, Plot, Result, Series, Status
from trussrel_gui.results.view import TrussView
from trussrel_gui.studies.members import caveats
from trussrel_gui.studies.members.index_tables import shown_beta
from trussrel_gui.studies.members.indices import MemberIndices, indices_of
from trussrel_gui.studies.members.loading import Loading
from trussrel_gui.studies.members.member_reliability import index_words
from trussrel_gui.studies.members.situations import situations_for
from trussrel_gui.studies.members.views import element_view
from trussrel_gui.studies.redundancy.degree import degree_of_redundancy
from trussrel_gui.studies.redundancy.diagram import block_diagram, diagram_picture
from trussrel_gui.studies.redundancy.settings import NON_REDUNDANT, REDUNDANT, VERY_REDUNDANT, RedundancySettings
from trussrel_gui.studies.redundancy.sweep import SCREEN_MARGIN, Sweep
from trussrel_gui.studies.redundancy.tables import Loss, Tables
from trussrel_gui.studies.settings import chosen_cases, usual_reliability_settings
from trussrel_gui.studies.study import Study
from trussrel_gui.traffic.periods import project_in_period

_EXACT_INDICES = 20_000  # beyond so many, those far above the lowest are screened out
_BARS = 25


def prepare(project: Project, settings: RedundancySettings, progress: Progress) -> Sweep:
    assembly = assemble(project)
    loading = Loading(assembly, chosen_cases(project, settings.cases))
    loading.refuse_imported("it cannot be worked out where a lost member's load goes")
    return Sweep(Structure(assembly), loading, failure_modes(assembly, settings.buckling), progress)


def run(project: Project, settings: RedundancySettings, progress: Progress) -> Result:
    project, conversions = project_in_period(project, settings.cases, settings.target_period)
    sweep = prepare(project, settings, progress.part(0, 0.02))
    assembly = sweep.assembly
    indices = indices_of(sweep.structure, sweep.loading, sweep.modes, progress=progress.part(0.02, 0.05))
    swept = (
        list(range(sweep.count))
        if settings.sweep == "all"
        else [assembly.element_index[one] for one in dict.fromkeys(settings.remove)]
    )
    if not (swept or settings.scenarios):
        raise InputError("choose the members to damage, or give a scenario.")
    screened = len(swept) * sweep.count > _EXACT_INDICES
    damages = [{element: settings.share} for element in swept]
    outcomes = sweep.outcomes(damages, progress.part(0.05, 0.7), settings.target_beta if screened else None)
    losses = [
        Loss(_name(sweep, one), damage, outcome) for one, damage, outcome in zip(swept, damages, outcomes, strict=True)
    ]
    scenarios = _scenarios(sweep, settings, progress.part(0.7, 0.75))

    passes = [
        one for one, loss in zip(swept, losses, strict=True) if settings.class_of(loss.outcome.lowest) != NON_REDUNDANT
    ]
    redundant = [] if indices.bending_unchecked.size else passes
    degree = degree_of_redundancy(sweep, redundant, settings, progress.part(0.75, 0.92))
    diagram = block_diagram(assembly, indices.beta, redundant, degree.k)
    tables = Tables(sweep, indices, diagram, settings)
    shown = [tables.losses("scenarios", "Damage scenarios", scenarios, progress.part(0.92, 0.94))] if scenarios else []
    shown += [
        tables.losses("losses", "Each member in turn", losses, progress.part(0.94, 1)),
        tables.fracture_critical(losses),
    ]
    system_table, true = tables.system() if diagram.subsystems else (None, None)
    shown += [*([system_table] if system_table else []), *([tables.fatal_sets(degree)] if degree.fatal else [])]
    shown.append(tables.remaining([*scenarios, *losses]))

    states_converged = indices.converged and all(loss.outcome.converged for loss in (*losses, *scenarios))
    converged = states_converged and degree.converged and tables.converged
    classes = [tables.class_of(loss.outcome) for loss in losses]
    critical = len(tables.fracture_critical(losses).rows)
    return Result(
        *_verdict(tables, losses, scenarios, critical, converged),
        converged,
        summary=(
            Figure("beta_intact", "Lowest member index, intact", tables.intact.lowest, "index"),
            Figure("target_beta", "Target after a loss", settings.target_beta, "index"),
            Figure("period", "Reference period", caveats.period_words(sweep.loading.cases) or "not stated"),
            Figure("non_redundant", "Non-redundant members", classes.count(NON_REDUNDANT), "count"),
            Figure("non_redundant_tension", "Of those, in tension", critical, "count"),
            Figure("redundant", "Redundant members", classes.count(REDUNDANT), "count"),
            Figure("very_redundant", "Very redundant members", classes.count(VERY_REDUNDANT), "count"),
            Figure("k", "Degree of redundancy k", degree.k, "count"),
            Figure("depth", "Most members lost together in the search", degree.depth, "count"),
            Figure("beta_system", "System index, true correlation", true and true.index, "index"),
            Figure("beta_system_error", "Its standard error", true and true.standard_error, "factor"),
            Figure(
                "beta_fully_correlated",
                "System index, fully correlated",
                fully_correlated_index(indices.beta, diagram.system),
                "index",
            ),
            Figure(
                "beta_independent",
                "System index, independent",
                true and independent_index(tables.intact_beta, diagram.system),
                "index",
            ),
            Figure("seed", "Seed", settings.seed, "count"),
        ),
        tables=tuple(shown),
        plots=_plots(losses, scenarios, settings.target_beta),
        views=_views(indices, swept, losses, settings),
        pictures=(diagram_picture(diagram, assembly.element_ids, indices.beta),) if diagram.subsystems else (),
        warnings=(*caveats.index_warnings(indices, settings.buckling), *_warnings(tables, scenarios, losses)),
        assumptions=(
            *caveats.index_assumptions(indices, settings.buckling),
            *conversions,
            "A loss is gradual: the member's weight stays, tendons keep their locked-off length, and nothing yields.",
            f"Degree of redundancy k = {degree.k}: {degree.how}.",
            "System indices take each member's governing mode, made linear at its design point. Members are tied by "
            "their loads, and by their strengths where a positive correlation is given.",
            *(
                [
                    f"After each loss, a member about {SCREEN_MARGIN:g} above the lowest index and clear of the "
                    "target was screened out without an exact index."
                ]
                if screened
                else []
            ),
        ),
        not_checked=(*caveats.index_not_checked(indices), "The dynamic effect of a sudden loss"),
    )


def _name(sweep: Sweep, element: int) -> str:
    name = sweep.assembly.element_ids[element]
    return name if sweep.assembly.element_index[name] == element else f"{name} (tendon)"


def _scenarios(sweep: Sweep, settings: RedundancySettings, progress: Progress) -> list[Loss]:
    names = [scenario.name for scenario in settings.scenarios]
    if repeated := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f'the scenario name "{repeated[0]}" is used twice.')
    losses = []
    for number, scenario in enumerate(settings.scenarios):
        damage = {sweep.assembly.element_index[name]: scenario.share for name in scenario.remove}
        outcome = sweep.solved_afresh(damage, progress.step(number, len(names)), scenario.radius_left)
        losses.append(Loss(scenario.name, damage, outcome))
    return losses


def _verdict(
    tables: Tables, losses: Sequence[Loss], scenarios: Sequence[Loss], critical: int, converged: bool
) -> tuple[str, Status]:
    target, period = tables.settings.target_beta, caveats.period_words(tables.sweep.loading.cases)
    goal = f"the target of {target:g}" + (f" ({period})" if period else "")
    failing, bad = (
        [one for one in group if tables.class_of(one.outcome) == NON_REDUNDANT] for group in (losses, scenarios)
    )
    worst = min((*losses, *scenarios), key=lambda loss: round(max(loss.outcome.lowest, -1e9), 6))
    if not converged:
        return "Not converged: some damaged states have no reliable index; see the tables", "caution"
    if not np.isfinite(tables.intact.lowest) and not failing and not bad:
        return "No damage leaves a mechanism, but with these loads and this scatter there is no index", "caution"
    after = f"an index of {index_words(worst.outcome.lowest, target)}" if worst.outcome.stable else "a mechanism"
    if failing or bad:
        counts = [
            f"{len(failing)} of {len(losses)} members are non-redundant against {goal}, {critical} of them in tension"
        ] * bool(losses)
        counts += [f"{len(bad)} of {len(scenarios)} scenarios fall below {'it' if losses else goal}"] * bool(scenarios)
        return f"{'; '.join(counts)}. The worst, {worst.name}, leaves {after}", "fail"
    if tables.indices.bending_unchecked.size:
        return "Bending was not checked, so no member can be called redundant", "caution"
    return f"The bridge can afford every damage tried: the worst, {worst.name}, leaves {after} against {goal}", "pass"


def _warnings(tables: Tables, scenarios: Sequence[Loss], losses: Sequence[Loss]) -> list[str]:
    settings, project, found = tables.settings, tables.sweep.assembly.project, []
    if tables.intact.lowest < settings.target_beta - settings.margin:
        found.append("The intact bridge is already below the target, so nearly every member counts as non-redundant.")
    if project.dimensions == 2 and not tables.sweep.assembly.rigid.size:
        found.append(
            "A plane, pin-jointed model leaves out the rigid joints, the floor and the other truss, where real "
            "bridges find their redundancy. A 3D model would count them."
        )
    if settings.sweep == "chosen":
        found.append("Members that were not damaged in turn stand in series in the block diagram.")
    pushed = {
        int(one)
        for check in tables.indices.checks
        if check.states.mode.sense == COMPRESSION
        for one in check.states.elements
    }
    whole_radius = [loss for loss, one in zip(scenarios, settings.scenarios, strict=True) if one.radius_left == 1]
    cut = [
        one for loss in (*whole_radius, *losses) for one, share in loss.damage.items() if share < 1 and one in pushed
    ]
    if cut:
        found.append(
            f"What is left of {some_of(tables.names[one] for one in dict.fromkeys(cut))} keeps the whole section's "
            "radius of gyration and no eccentricity. One of twin parts buckles sooner: give its r in a scenario."
        )
    return found


def _plots(losses: Sequence[Loss], scenarios: Sequence[Loss], target: float) -> tuple[Plot, ...]:
    plots = []
    for title, label, group in (
        ("Index after each scenario", "Scenario", scenarios),
        ("The worst losses that leave it standing", "Member", losses),
    ):
        finite = [loss for loss in group if np.isfinite(loss.outcome.lowest) and loss.outcome.converged]
        if worst := sorted(finite, key=lambda loss: round(loss.outcome.lowest, 6))[:_BARS]:
            bars = Series("Index after", [loss.name for loss in worst], [loss.outcome.lowest for loss in worst], "bars")
            plots.append(
                Plot(title, Axis(label), Axis("Lowest index after", "index"), (bars,), (Level("Target", target),))
            )
    return tuple(plots)


def _views(
    indices: MemberIndices, swept: Sequence[int], losses: Sequence[Loss], settings: RedundancySettings
) -> tuple[TrussView, ...]:
    assembly, after = indices.assembly, np.full(len(indices.beta), np.nan)
    after[list(swept)] = [loss.outcome.lowest if loss.outcome.converged else np.nan for loss in losses]
    title = "Index after its loss" if settings.share == 1 else "Index after damage to it"
    view = element_view(assembly, title, "index", "safety", after, indices.present, settings.target_beta)
    assert view.colouring is not None
    view = replace(view, colouring=replace(view.colouring, missing="not tried", minus_infinite="mechanism"))
    return view, element_view(
        assembly, "Intact index", "index", "safety", shown_beta(indices), indices.present, settings.target_beta
    )


def explore(project: Project, settings: RedundancySettings, member: str, progress: Progress) -> TrussView:
    """The bridge without the member, coloured by where its load went, with vehicles where they are worst for it."""
    project, _ = project_in_period(project, settings.cases, settings.target_period)
    sweep = prepare(project, settings, progress.part(0, 0.2))
    assembly, loading, intact = sweep.assembly, sweep.loading, sweep.structure
    element = assembly.element_index[member]
    damage, nominal = {element: settings.share}, np.ones(loading.column_count)
    own = situations_for(loading, sweep.modes, sweep.forces, sweep.influence, np.array([element]), keep_parked=True)
    parked = list(own.parked[..., np.abs(own.forces.sum(axis=0)).argmax()]) if len(own) else []
    what = f"Without {member}" if settings.share == 1 else f"With {settings.share:.0%} of {member} gone"
    try:
        after = loading.equilibrium(intact.damaged(sweep.damages.kept(damage)), nominal, parked)
    except MechanismError as error:
        return TrussView(f"{what}: a mechanism", displacements=error.motion, removed=(member,))
    change = (after.forces - loading.equilibrium(intact, nominal, parked).forces)[: sweep.count]
    outcome = sweep.solved_afresh(damage, progress.part(0.2, 1))
    view = element_view(
        assembly,
        "Change in force",
        "force",
        "force",
        change,
        np.delete(np.arange(sweep.count), element),
        removed=(member,),
    )
    if outcome.weakest is None or not outcome.converged:
        return replace(view, title=what)
    next_member = assembly.element_ids[outcome.weakest]
    lowest = f"lowest index {index_words(outcome.lowest, settings.target_beta)} at {next_member}"
    return replace(view, title=f"{what}: {lowest}", marked=(next_member,))


def _suggest(project: Project) -> dict[str, Any]:
    return usual_reliability_settings(project) | {"target_beta": 2.5}


STUDY = Study(
    title="Redundancy",
    question="Which members can this bridge not afford to lose?",
    description="Loses each member in turn, analyses what is left, and finds the bridge's system index.",
    settings=RedundancySettings,
    run=run,
    suggest=_suggest,
    manual="redundancy.md",
    uses_scatter=True,
    explore=explore,
)
