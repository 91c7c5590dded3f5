"""The ways in which members and tendons fail: the one list that indices, ratings and utilisations are made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.mechanics.assembly import Assembly
from trussrel_gui.mechanics.capacities import (
    DEFAULT_CURVE,
    IMPERFECTION_FACTORS,
    amplification,
    buckling_load,
    design_moment,
    euler_load,
    interaction,
)
from trussrel_gui.model.project import by_id
from trussrel_gui.model.scatter import Scatter

TENSION, COMPRESSION = 1, -1


@dataclass(frozen=True, eq=False)
class Variable:
    """An input to a strength, with its nominal value and its scatter for every element."""

    key: str
    label: str
    quantity: str
    nominal: Floats
    scatters: Sequence[Scatter | None]
    scatter_index: Ints  # by element, into `scatters`


@dataclass(frozen=True)
class Term:
    """A value by element, proportional to powers of some variables."""

    nominal: Floats
    powers: Mapping[Variable, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class FailureMode:
    """Its arrays run over all elements, and are NaN where the mode does not apply."""

    name: str
    sense: int
    strength: Term  # for buckling, the squash load
    # For buckling alone:
    rule: str = ""
    euler: Term | None = None
    imperfection: Floats | None = None
    model: Mapping[Variable, float] = field(default_factory=dict)
    # Where bending acts with the axial force, by plane:
    bending_strength: tuple[Term, ...] = ()
    bending_euler: tuple[Term, ...] = ()

    @cached_property
    def capacity(self) -> Floats:
        """The nominal axial strength."""
        if self.euler is None or self.imperfection is None:
            return self.strength.nominal
        return buckling_load(self.rule, self.strength.nominal, self.euler.nominal, self.imperfection)

    @property
    def variables(self) -> tuple[Variable, ...]:
        """Those that the strength depends on."""
        terms = [self.strength] if self.rule != "euler" else []
        terms += [*([self.euler] if self.euler else []), *self.bending_strength]
        terms += self.bending_euler if self.sense == COMPRESSION else ()
        return tuple(dict.fromkeys([*(variable for term in terms for variable in term.powers), *self.model]))

    def utilisation(self, elements: Ints, force: Floats, moments: Floats | None = None) -> Floats:
        """Nominal demand over strength. Tension is positive; `moments` is (elements, planes, start and end)."""
        axial = self.sense * force / self.capacity[elements]
        if moments is None or not self.bending_strength:
            return axial
        bending = np.zeros_like(axial)
        for plane, (strength, euler) in enumerate(zip(self.bending_strength, self.bending_euler, strict=True)):
            growth = amplification(-force, euler.nominal[elements])
            bending += design_moment(moments[:, plane, 0], moments[:, plane, 1], growth) / strength.nominal[elements]
        return interaction(axial, bending)


def failure_modes(assembly: Assembly, buckling: str) -> tuple[FailureMode, ...]:
    """Every mode that applies to at least one element. Those that take bending apply to rigid members only."""
    values = _Values(assembly)
    fy, area = values.of_material("fy", "fy", "stress"), values.area()
    modulus = values.of_material("E", "E", "modulus")
    fu, net_area = values.of_material("fu", "fu", "stress"), values.of_section("An", "An", "area", corrodes=True)
    slender, radius = values.of_section("Q", "Q", "factor"), values.of_section("r", "r", "dimension")
    length = values.shared("length", "Buckling length", "length", values.buckling_lengths(radius.nominal))
    model = values.shared("buckling", "Buckling model", "factor", np.ones_like(area.nominal))
    euler = euler_load(modulus.nominal, area.nominal, radius.nominal, length.nominal)
    curves = [IMPERFECTION_FACTORS[section.curve or DEFAULT_CURVE] for section in assembly.project.sections]

    strengths, eulers = [], []
    for plane, suffix in enumerate(("", "_out")[: assembly.project.dimensions - 1]):
        words = suffix.replace("_", " ")
        section_modulus = values.of_section(f"Z{suffix}", f"Z{words}", "section_modulus", corrodes=True)
        inertia = values.of_section(f"I{suffix}", f"I{words}", "inertia", corrodes=True)
        strengths.append(_product(fy, section_modulus))
        in_plane = np.pi**2 * modulus.nominal * inertia.nominal / (values.factors[plane] * assembly.lengths) ** 2
        eulers.append(Term(in_plane, {modulus: 1, inertia: 1, length: -2}))
    bends = np.isin(np.arange(len(euler)), assembly.rigid) & np.isfinite(sum(term.nominal for term in strengths))
    pushes = ~assembly.one_way[: len(euler)]

    modes = [FailureMode("net-section rupture", TENSION, _product(fu, net_area))]
    for applies, with_bending in ((~bends, False), (bends, True)):
        suffix, planes = (" and bending", slice(None)) if with_bending else ("", slice(0))
        bending = (tuple(strengths[planes]), tuple(eulers[planes]))
        yielding = _product(fy, area, only=applies)
        modes.append(
            FailureMode(f"tension{suffix}", TENSION, yielding, bending_strength=bending[0], bending_euler=bending[1])
        )
        modes.append(
            FailureMode(
                f"buckling{suffix}",
                COMPRESSION,
                _product(fy, area, slender, only=applies & pushes),
                buckling,
                Term(np.where(applies & pushes, euler, np.nan), {modulus: 1, area: 1, radius: 2, length: -2}),
                np.array([*curves, np.nan])[values.section_index],
                {model: 1},
                *bending,
            )
        )
    return tuple(mode for mode in modes if np.isfinite(mode.strength.nominal).any())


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

    def buckling_lengths(self, least_radius: Floats) -> Floats:
        """The length that, with the least radius, gives the slenderness of the worse plane."""
        gross = self.of_section("A", "", "").nominal
        radii = np.array([np.sqrt(self.of_section(key, "", "").nominal / gross) for key in ("I", "I_out")])
        by_plane = (self.factors * least_radius / np.fmax(radii, least_radius)).max(axis=0)
        return np.maximum(by_plane, self.factors.min(axis=0)) * self.assembly.lengths
