"""The laws of connections and gussets, in series with those of their members."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.mechanics.assembly import Assembly
from trussrel_gui.mechanics.capacities import aisc_buckling_load
from trussrel_gui.mechanics.joints.cuts import cuts_of
from trussrel_gui.mechanics.joints.modes import joint_modes
from trussrel_gui.mechanics.joints.strengths import BEARING, FASTENERS, bearing_curve
from trussrel_gui.mechanics.mode import COMPRESSION, TENSION, FailureMode, Term
from trussrel_gui.mechanics.nonlinear.curves import Curve, in_series, multilinear
from trussrel_gui.mechanics.nonlinear.kernels.layout import ENDLESS
from trussrel_gui.mechanics.nonlinear.laws import Laws
from trussrel_gui.mechanics.nonlinear.steel import Factors
from trussrel_gui.model.project import by_id

SENSES = (TENSION, COMPRESSION)


@dataclass(frozen=True, eq=False)
class Joints:
    assembly: Assembly

    @cached_property
    def modes(self) -> tuple[FailureMode, ...]:
        return joint_modes(self.assembly)

    def added_to(self, laws: Laws, factors: Factors) -> Laws:
        if not self.modes:
            return laws
        strengths = {mode: _drawn(mode, factors, laws.samples) for mode in self.modes}
        for end in (0, 1):
            if (members := np.flatnonzero([one.connections[end] for one in self.assembly.project.members])).size:
                own = {
                    m: drawn[:, members]
                    for m, drawn in strengths.items()
                    if m.joint and (m.joint.end, m.cut) == (end, 0)
                }
                (stiffness, pulled), (_, pushed) = (self._connections(own, members, end, sense) for sense in SENSES)
                laws = laws.with_joints(members, stiffness, pulled, pushed)
        return self._with_gussets(laws, strengths)

    def _with_gussets(self, laws: Laws, strengths: dict[FailureMode, Floats]) -> Laws:
        sections, lowest, events = [], [], []
        for number, cut in enumerate(cuts_of(self.assembly), 1):
            modes = [mode for mode in self.modes if (mode.cut, mode.sense) == (number, TENSION)]
            for section in cut.sections:
                drawn = np.array([strengths[mode][:, section.hosts[0]] for mode in modes])
                sections.append(section)
                lowest.append(drawn.min(axis=0))
                events.append(_fails(modes[int(drawn[:, 0].argmin())], section.hosts[0]))
        strength = np.array(lowest).reshape(len(sections), laws.samples).T
        return replace(laws, sections=tuple(sections), shear_strength=strength, shear_events=tuple(events))

    def _connections(self, own: dict[FailureMode, Floats], members: Ints, end: int, sense: int) -> tuple[Floats, Curve]:
        by_check = {mode.joint.check: mode for mode in own if mode.joint and mode.sense == sense}
        stiffnesses, curves = [], []
        for check, (deformations, shares) in zip((FASTENERS, BEARING), self._shapes[end, sense], strict=True):
            mode = by_check[check]
            stiffness, curve = multilinear(deformations, own[mode][..., None] * shares, ())
            events = np.full((1, *shares.shape), "", dtype=object)
            assert mode.joint is not None
            events[0, :, 0] = f"starts to give in joint {check} " + mode.joint.places[members]
            events[0, :, -1] = [_fails(mode, member) for member in members]
            stiffnesses.append(stiffness)
            curves.append(Curve(curve.flows, curve.forces, events))
        plates = [m for m in own if m.joint and m.sense == sense and m.joint.check not in (FASTENERS, BEARING)]
        drawn = np.nan_to_num([own[mode] for mode in plates], nan=ENDLESS)
        words = [_fails(plates[at], member) for at, member in zip(drawn[:, 0].argmin(axis=0), members, strict=True)]
        curves.append(_brittle(drawn.min(axis=0), words))
        return 1 / sum(1 / one for one in stiffnesses), reduce(in_series, curves)

    @cached_property
    def _shapes(self) -> dict[tuple[int, int], list[tuple[Floats, Floats]]]:
        """By end and sense, for fasteners and for holes: deformations and shares of the strength, (members, points)."""
        project, shapes = self.assembly.project, {}
        connections, materials = by_id(project.connections), by_id(project.materials)
        for end in (0, 1):
            used = [connections[name] for member in project.members if (name := member.connections[end])]
            curves = [joint.fastener_curve for joint in used]
            slips = np.array([(one.first_slip, one.second_slip, one.last_slip) for one in curves])
            shares = np.array([(one.first_share, one.second_share, 1.0) for one in curves])
            for sense in SENSES if used else ():
                holes = np.array([bearing_curve(joint, materials[joint.material], sense) for joint in used])
                shapes[end, sense] = [(slips, shares), (holes[:, 0], holes[:, 1] / holes[:, 1, -1:])]
        return shapes


def _drawn(mode: FailureMode, factors: Factors, samples: int) -> Floats:
    """The strength, as (samples, elements)."""

    def value(term: Term) -> Floats:
        drawn = (factors[variable.key] ** power for variable, power in term.powers.items() if variable.key in factors)
        return reduce(np.multiply, drawn, term.nominal * np.ones((samples, 1)))

    if mode.euler is None:
        return value(mode.strength)
    return aisc_buckling_load(value(mode.strength), value(mode.euler)) * value(Term(np.ones(1), mode.model))


def _brittle(strength: Floats, words: Sequence[str]) -> Curve:
    return Curve(np.zeros((1, 1, 1)), strength[..., None], np.array(words, dtype=object)[None, :, None])


def _fails(mode: FailureMode, member: int) -> str:
    return f"fails by {mode.name_at(member)}"
