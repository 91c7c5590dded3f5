"""The joints' part in a collapse analysis: their random values, and the limits that stand in for whole gussets."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import MechanismError
from trussrel_gui.mechanics.joints.cuts import cuts_of
from trussrel_gui.mechanics.nonlinear.joints import Joints, ShearLimit
from trussrel_gui.mechanics.statics import Structure
from trussrel_gui.studies.collapse.draws import Group
from trussrel_gui.studies.members.loading import Loading
from trussrel_gui.traffic.envelope import envelope

_NEGLIGIBLE = 1e-9  # of a gusset's strength


def joint_groups(joints: Joints) -> Iterator[Group]:
    users = {variable: mode.joint for mode in joints.modes for variable in mode.variables if mode.joint}
    for variable, joint in users.items():
        for index, scatter in enumerate(variable.scatters):
            if scatter and (places := np.flatnonzero(variable.scatter_index == index)).size:
                where = joint.places[places[0]] if joint.cut else f"of {joint.owners[places[0]]}"
                yield Group(variable.key, f"{variable.label}, {where}", scatter, places, len(variable.nominal))


def shear_limits(joints: Joints, structure: Structure, loading: Loading) -> list[ShearLimit]:
    """For each gusset section sheared either way, from the elastic state in which it reaches its strength."""
    cuts, limits = cuts_of(structure.assembly), list[ShearLimit]()
    if not cuts:
        return limits
    forces = structure.responses(loading.vectors, loading.is_dead).forces
    is_live = np.zeros(loading.column_count, dtype=bool)
    is_live[: len(loading.cases)] = ~loading.is_dead
    dead, fixed = forces[:, ~is_live].sum(axis=1), forces[:, is_live].sum(axis=1)
    influence = structure.influence().forces if loading.vehicles else np.zeros((len(dead), 0))
    has_counters = structure.assembly.one_way[: structure.assembly.member_count].any()
    for number, cut in enumerate(cuts, 1):
        strengths = np.min([mode.capacity for mode in joints.modes if mode.cut == number], axis=0)
        lines = np.array([section.shares @ influence[section.members] for section in cut.sections])
        extremes = [envelope(structure.assembly.project, case, lines) for case in loading.vehicles.values()]
        for sign in (1, -1):
            positions = [one.all_deck_loads(sign > 0) for one in extremes]
            for row, section in enumerate(cut.sections):
                members, shares, strength = section.members, sign * section.shares, strengths[section.hosts[0]]
                parked = [one[row] for one in positions]
                live = fixed[members] + sum(influence[members] @ one for one in parked)
                multiple = _multiple(strength, shares @ dead[members], shares @ live)
                state = dead[members] + multiple * live
                if has_counters:
                    with suppress(MechanismError):
                        factors = np.where(is_live, multiple, 1.0)
                        state = loading.equilibrium(structure, factors, parked).forces[members]
                parts = np.where(np.isin(members, section.hosts), shares * state, 0.0)
                if min(shear := float(shares @ state), parts.max()) > _NEGLIGIBLE * strength:
                    at = int(parts.argmax())
                    limits.append(ShearLimit(number, int(members[at]), int(np.sign(state[at])), abs(state[at]) / shear))
    return limits


def _multiple(strength: float, dead: Floats, live: Floats) -> float:
    """Of the live load. It is 0 where only the dead load can break the section."""
    return max(float((strength - dead) / live), 0.0) if live > _NEGLIGIBLE * strength else 0.0
