"""The ways in which members and tendons fail: the one list that indices, ratings and utilisations are made from."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.mechanics.assembly import Assembly
from trussrel_gui.mechanics.capacities import (
    DEFAULT_CURVE,
    IMPERFECTION_FACTORS,
    euler_load,
)
from trussrel_gui.mechanics.joints.modes import joint_modes
from trussrel_gui.mechanics.linear_solver import LinearSolver
from trussrel_gui.mechanics.mode import COMPRESSION, TENSION, Condition, FailureMode, Term, Variable
from trussrel_gui.mechanics.sideways import free_chords, sideways_loads
from trussrel_gui.mechanics.stability import find_mechanism
from trussrel_gui.model.project import by_id

__all__ = [
    "COMPRESSION",
    "TENSION",
    "Condition",
    "FailureMode",
    "Term",
    "Variable",
    "elastic_buckling_loads",
    "failure_modes",
    "member_modes",
    "unchecked_bending",
]


def failure_modes(assembly: Assembly, buckling: str, by_code: bool = False) -> tuple[FailureMode, ...]:
    """The members' own modes, then their joints'. `by_code` is for checks that use a code's resistance factors."""
    return member_modes(assembly, buckling) + joint_modes(assembly, by_code)


def member_modes(assembly: Assembly, buckling: str) -> tuple[FailureMode, ...]:
    """Every mode that applies to at least one element. Those that take bending apply to rigid members only."""
    values = _Values(assembly)
    fy, area = values.of_material("fy", "fy", "stress"), values.area()
    fu, net_area = values.of_material("fu", "fu", "stress"), values.of_section("An", "An", "area", corrodes=True)
    slender = values.of_section("Q", "Q", "factor")
    model = values.shared("buckling", "Buckling model", "factor", np.ones_like(area.nominal))
    curves = [IMPERFECTION_FACTORS[section.curve or DEFAULT_CURVE] for section in assembly.project.sections]
    imperfection = np.array([*curves, np.nan])[values.section_index]
    own, sideways = values.euler(area), _intact_sideways_loads(assembly)
    euler = Term(np.minimum(own.nominal, sideways), own.powers)

    strengths, eulers = [], []
    for plane, suffix in enumerate(("", "_out")[: assembly.project.dimensions - 1]):
        words = suffix.replace("_", " ")
        strengths.append(_product(fy, values.of_section(f"Z{suffix}", f"Z{words}", "section_modulus", corrodes=True)))
        inertia = values.of_section(f"I{suffix}", f"I{words}", "inertia", corrodes=True)
        load = np.pi**2 * values.modulus.nominal * inertia.nominal / (values.factors[plane] * assembly.lengths) ** 2
        load = np.minimum(load, sideways) if plane else load
        eulers.append(Term(load, {values.modulus: 1, inertia: 1, values.length: -2}))
    bends = np.isin(np.arange(len(sideways)), assembly.rigid) & np.isfinite(sum(term.nominal for term in strengths))
    pushes, sways = ~assembly.one_way[: len(sideways)], sideways < own.nominal

    modes = [FailureMode("net-section rupture", TENSION, _product(fu, net_area))]
    for applies, suffix, planes in ((~bends, "", 0), (bends, " and bending", len(strengths))):
        tension = FailureMode(f"tension{suffix}", TENSION, _product(fy, area, only=applies))
        modes.append(replace(tension, bending_strength=tuple(strengths[:planes]), bending_euler=tuple(eulers[:planes])))
        for name, only in (("buckling", applies & pushes & ~sways), ("sideways buckling", applies & sways)):
            strut = replace(modes[-1], name=name + suffix, sense=COMPRESSION, rule=buckling, model={model: 1})
            own_euler = Term(np.where(only, euler.nominal, np.nan), euler.powers)
            squash = _product(fy, area, slender, only=only)
            modes.append(replace(strut, strength=squash, euler=own_euler, imperfection=imperfection))
    return tuple(mode for mode in modes if np.isfinite(mode.strength.nominal).any())


def elastic_buckling_loads(assembly: Assembly) -> Floats:
    """By element: the lower of its own Euler load and its chord's sideways one."""
    values = _Values(assembly)
    return np.minimum(values.euler(values.area()).nominal, _intact_sideways_loads(assembly))


def _intact_sideways_loads(assembly: Assembly) -> Floats:
    bare = ~assembly.is_tendon
    chords = free_chords(assembly)
    # A model that only holds another program's forces need not stand up.
    if not chords or find_mechanism(assembly, bare) is not None:
        return np.full(len(assembly.lengths), np.inf)
    solver = LinearSolver(assembly, assembly.stiffness * bare)
    return sideways_loads(assembly, chords, [chord.flexibility(solver) for chord in chords], bare.astype(float))


def unchecked_bending(assembly: Assembly, modes: Sequence[FailureMode]) -> Ints:
    """The rigid members whose sections lack the moduli that a bending check needs."""
    checked = [np.flatnonzero(np.isfinite(mode.capacity)) for mode in modes if mode.bending_strength]
    return np.setdiff1d(assembly.rigid, np.concatenate(checked)) if checked else assembly.rigid


def _product(*variables: Variable, only: np.ndarray | bool = True) -> Term:
    nominal = np.prod([variable.nominal for variable in variables], axis=0)
    return Term(np.where(only, nominal, np.nan), dict.fromkeys(variables, 1.0))


class _Values:
    """Gathers the records' numbers into arrays by element."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, self.project = assembly, assembly.project
        members, tendons = self.project.members, self.project.tendons
        materials = {name: index for index, name in enumerate(by_id(self.project.materials))}
        sections = {name: index for index, name in enumerate(by_id(self.project.sections))}
        self.material_index = np.array(
            [materials[m.material] for m in members] + [materials[t.material] for t in tendons]
        )
        # Tendons have no section; they point one past the last.
        self.section_index = np.array([sections[member.section] for member in members] + [len(sections)] * len(tendons))
        self.kept = np.array([1 - member.section_loss for member in members] + [1.0] * len(tendons))
        factors = [(member.K, member.K_out or member.K) for member in members] + [(1.0, 1.0)] * len(tendons)
        self.factors = np.array(factors).T
        self.modulus, self.radius = self.of_material("E", "E", "modulus"), self.of_section("r", "r", "dimension")
        self.length = self.shared("length", "Buckling length", "length", self._buckling_lengths(self.radius.nominal))

    def euler(self, area: Variable) -> Term:
        load = euler_load(self.modulus.nominal, area.nominal, self.radius.nominal, self.length.nominal)
        return Term(load, {self.modulus: 1, area: 1, self.radius: 2, self.length: -2})

    def of_material(self, key: str, label: str, quantity: str) -> Variable:
        nominal = np.array([getattr(material, key) for material in self.project.materials], dtype=float)
        scatters = [getattr(material.random, key) for material in self.project.materials]
        return Variable(key, label, quantity, nominal[self.material_index], scatters, self.material_index)

    def of_section(self, key: str, label: str, quantity: str, corrodes: bool = False) -> Variable:
        nominal = np.array([*(getattr(section, key) for section in self.project.sections), None], dtype=float)
        scatters = [*(getattr(section.random, key) for section in self.project.sections), None]
        by_element = nominal[self.section_index] * (self.kept if corrodes else 1.0)
        return Variable(key, label, quantity, by_element, scatters, self.section_index)

    def area(self) -> Variable:
        scatters = [one.random.A for one in self.project.sections] + [one.random.A for one in self.project.tendons]
        index = self.section_index.copy()
        index[self.assembly.tendon_springs] += np.arange(len(self.project.tendons))
        return Variable("A", "A", "area", self.assembly.areas, scatters, index)

    def shared(self, key: str, label: str, quantity: str, nominal: Floats) -> Variable:
        everyone = np.zeros(len(nominal), dtype=np.intp)
        return Variable(key, label, quantity, nominal, [getattr(self.project.random, key)], everyone)

    def _buckling_lengths(self, least_radius: Floats) -> Floats:
        """The length that, with the least radius, gives the slenderness of the worse plane."""
        gross = self.of_section("A", "", "").nominal
        radii = np.array([np.sqrt(self.of_section(key, "", "").nominal / gross) for key in ("I", "I_out")])
        by_plane = (self.factors * least_radius / np.fmax(radii, least_radius)).max(axis=0)
        return np.maximum(by_plane, self.factors.min(axis=0)) * self.assembly.lengths
