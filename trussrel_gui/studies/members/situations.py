"""What each member is checked for: its forces by load factor, with any vehicle at its worst place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.mechanics.failure_modes import COMPRESSION, TENSION, Condition, FailureMode
from trussrel_gui.mechanics.joints.cuts import cuts_of
from trussrel_gui.model.loads import LoadCase
from trussrel_gui.progress import SILENT, Progress
from trussrel_gui.studies.members.loading import Loading
from trussrel_gui.traffic.envelope import envelope

ZERO_FORCE = 1e-9  # of the largest
# From a vehicle's place among them, a cut's number and its hosts' influence lines: the deck loads for the largest
# shear at each host, and then those for the least.
Parker = Callable[[int, int, Floats], Floats]


@dataclass(frozen=True)
class Situations:
    """Each is one element, pulled or pushed. They run along the last axis of every array."""

    elements: Ints
    senses: Ints
    forces: Floats  # (factors, situations) at nominal loads; tension is positive
    moments: Floats  # (planes, start and end, factors, situations); no planes where no member is rigid
    length_factors: Floats  # on the buckling length, where a loss has unbraced a strut
    strength_factors: Floats  # where damage has taken part of the section
    parked: Floats  # (vehicles, deck nodes, situations); empty unless it was asked for
    cuts: Ints  # as `FailureMode.cut`; where it is not 0, the sense is that of the shear
    shear: Floats  # on that cut, as `forces`; no rows where there is no gusset

    def __len__(self) -> int:
        return len(self.elements)

    def take(self, which: Ints) -> "Situations":
        return Situations(*(array.take(which, axis=-1) for array in vars(self).values()))

    def in_condition(self, condition: Condition | None) -> "Situations":
        if condition is None:
            return self
        left = self.take(np.flatnonzero(condition.strength[self.elements] > 0))
        lengths, strengths = condition.buckling_length[left.elements], condition.strength[left.elements]
        return replace(left, length_factors=lengths, strength_factors=np.where(left.cuts, 1.0, strengths))

    @staticmethod
    def joined(parts: Sequence["Situations"]) -> "Situations":
        arrays = zip(*(vars(part).values() for part in parts), strict=True)
        return Situations(*(np.concatenate(pieces, axis=-1) for pieces in arrays))


def situations_for(
    loading: Loading,
    modes: Sequence[FailureMode],
    forces: Floats,
    influence: Floats | None = None,
    elements: Ints | None = None,
    keep_parked: bool = False,
    progress: Progress = SILENT,
) -> Situations:
    """From spring forces by column and, with vehicles, by deck node. `elements` limits it to some."""
    assembly = loading.assembly
    count = len(assembly.lengths)
    chosen = np.arange(count) if elements is None else elements
    size = chosen.size
    # Tension situations come first, then compression ones.
    axial = np.tile(forces[chosen].T, 2)
    moments = np.tile(_moments_of(loading, forces, chosen).transpose(1, 2, 3, 0), 2)
    deck = len(assembly.project.deck_nodes) if keep_parked else 0
    parked = np.zeros((len(loading.vehicles), deck, 2 * size))
    for number, (column, case) in enumerate(loading.vehicles.items()):
        assert influence is not None
        step = progress.step(number, len(loading.vehicles))
        _park(loading, modes, case, column, influence, chosen, axial, moments, parked[number], step)

    largest = max(np.abs(forces[:count]).max(initial=0), np.abs(axial).max(initial=0))
    largest = max(largest, np.abs(moments).max(initial=0) / assembly.lengths.max())
    if loading.net_force:
        axial, moments = axial.sum(axis=0, keepdims=True), moments.sum(axis=2, keepdims=True)
    axial[np.abs(axial) <= ZERO_FORCE * largest] = 0.0
    moments[np.abs(moments) <= ZERO_FORCE * largest * assembly.lengths.max()] = 0.0
    senses = np.repeat([TENSION, COMPRESSION], size)
    pushed = (axial * senses > 0).any(axis=0)
    # A beam with no axial force is checked once, as if in tension.
    pushed[:size] |= ~axial[:, :size].any(axis=0) & moments[..., :size].any(axis=(0, 1, 2))
    cuts = cuts_of(assembly) if any(mode.cut for mode in modes) else ()
    no_shear = np.zeros(2 * size, dtype=np.intp), np.zeros((len(axial) if cuts else 0, 2 * size))
    own = Situations(
        np.tile(chosen, 2), senses, axial, moments, np.ones(2 * size), np.ones(2 * size), parked, *no_shear
    )
    own = own.take(np.flatnonzero(pushed))

    def exactly(place: int, _number: int, lines: Floats) -> Floats:
        extremes = envelope(assembly.project, [*loading.vehicles.values()][place], lines, progress.part(1, 1))
        return np.vstack([extremes.all_deck_loads(True), extremes.all_deck_loads(False)])

    return with_gussets(loading, own, chosen, forces, influence, exactly) if cuts else own


def with_gussets(
    loading: Loading, own: Situations, chosen: Ints, forces: Floats, influence: Floats | None, park: Parker
) -> Situations:
    """Adds the gussets of the chosen elements sheared either way, with each vehicle where it shears them most."""
    negligible = ZERO_FORCE * max(np.abs(own.forces).max(initial=0), np.abs(forces[chosen]).max(initial=0))
    parts = [replace(own, shear=np.zeros_like(own.forces))]
    for number, cut in enumerate(cuts_of(loading.assembly), 1):
        if not (hosts := np.intersect1d(cut.hosts, chosen)).size:
            continue
        elements, senses, rows = np.tile(hosts, 2), np.repeat([TENSION, COMPRESSION], hosts.size), cut.matrix[hosts]
        axial, shear = forces[elements].T, np.tile((rows @ forces).T, 2)
        parked = np.zeros((*own.parked.shape[:-1], elements.size))
        for place, column in enumerate(loading.vehicles):
            assert influence is not None
            weights = park(place, number, lines := rows @ influence)
            shear[column] = np.einsum("sn,sn->s", np.vstack([lines, lines]), weights)
            axial[column] = np.einsum("sn,sn->s", influence[elements], weights)
            if parked.size:
                parked[place] = weights.T
        if loading.net_force:
            axial, shear = axial.sum(axis=0, keepdims=True), shear.sum(axis=0, keepdims=True)
        axial[np.abs(axial) <= negligible] = shear[np.abs(shear) <= negligible] = 0.0
        moments, whole = np.zeros((*own.moments.shape[:-1], elements.size)), np.ones(elements.size)
        numbers = np.full(elements.size, number)
        found = Situations(elements, senses, axial, moments, whole, whole, parked, numbers, shear)
        parts.append(found.take(np.flatnonzero((shear * senses > 0).any(axis=0))))
    return Situations.joined(parts)


def _moments_of(loading: Loading, forces: Floats, elements: Ints) -> Floats:
    """As (elements, planes, start and end, columns); zero in pinned members."""
    assembly = loading.assembly
    planes = assembly.bending.shape[1] if assembly.rigid.size else 0
    moments = np.zeros((elements.size, planes, 2, forces.shape[1]))
    if planes:
        place = np.minimum(np.searchsorted(assembly.rigid, elements), assembly.rigid.size - 1)
        is_rigid = assembly.rigid[place] == elements
        moments[is_rigid] = assembly.end_moments(forces, place[is_rigid])
    return moments


def _park(
    loading: Loading,
    modes: Sequence[FailureMode],
    case: LoadCase,
    column: int,
    influence: Floats,
    elements: Ints,
    axial: Floats,
    moments: Floats,
    parked: Floats,
    progress: Progress,
) -> None:
    """Fill in one vehicle's column of `axial` and `moments`, and its `parked` loads."""
    project, size = loading.assembly.project, elements.size
    lines = influence[elements]
    extremes = envelope(project, case, lines, progress)
    axial[column] = np.concatenate([extremes.maximum, extremes.minimum])
    if not (parked.size or len(moments)):
        return
    weights = np.vstack([extremes.all_deck_loads(True), extremes.all_deck_loads(False)])
    bending = [mode for mode in modes if mode.bending_strength]
    if len(moments):
        moment_lines = _moments_of(loading, influence, elements)
        moments[:, :, column] = np.einsum("spen,sn->pes", np.concatenate([moment_lines] * 2), weights)
    if bending and (beams := np.flatnonzero(np.isfinite(bending[0].capacity[elements]))).size:
        trials = _trial_positions(loading, bending, case, elements[beams], lines[beams], moment_lines[beams], progress)
        # Traffic is far above its mean at a design point, and that decides which position is the worst.
        factors = loading.by_column(loading.means).copy()
        factors[column] *= 1.6
        for mode in bending:
            at = beams + (0 if mode.sense == TENSION else size)
            worst = np.full(beams.size, -np.inf)
            for trial in (weights[at], *trials):
                trial_axial, trial_moments = axial[:, at], moments[..., at]
                trial_axial[column] = np.einsum("sn,sn->s", lines[beams], trial)
                trial_moments[:, :, column] = np.einsum("spen,sn->pes", moment_lines[beams], trial)
                factored = np.einsum("pefs,f->spe", trial_moments, factors)
                used = mode.utilisation(elements[beams], factors @ trial_axial, factored)
                worse = np.flatnonzero(used > worst)
                worst[worse], weights[at[worse]] = used[worse], trial[worse]
                axial[:, at[worse]], moments[..., at[worse]] = trial_axial[:, worse], trial_moments[..., worse]
    if parked.size:
        parked[:] = weights.T


def _trial_positions(
    loading: Loading,
    modes: Sequence[FailureMode],
    case: LoadCase,
    elements: Ints,
    lines: Floats,
    moment_lines: Floats,
    progress: Progress,
) -> list[Floats]:
    """The deck loads at the extremes of each flat face of the interaction diagram."""
    strengths = np.array([term.nominal[elements] for term in modes[0].bending_strength]).T
    capacities = np.array([mode.capacity[elements] for mode in modes])
    shares = moment_lines / strengths[:, :, None, None]
    faces = [
        weight[:, None] * lines + np.einsum("spn,p->sn", shares[:, :, end], signs)
        for weight in (9 / 8 / np.nanmin(capacities, axis=0), 1 / 2 / np.nanmax(capacities, axis=0))
        for end in (0, 1)
        for signs in product((1.0, -1.0), repeat=strengths.shape[1])
    ]
    extremes = envelope(loading.assembly.project, case, np.vstack(faces), progress)
    return [part for largest in (True, False) for part in np.split(extremes.all_deck_loads(largest), len(faces))]
