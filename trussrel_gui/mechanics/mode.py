"""What a failure mode is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.mechanics.capacities import amplification, buckling_load, design_moment, interaction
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


@dataclass(frozen=True)
class Condition:
    """Factors, by element, by which damage changes the members that are left."""

    strength: Floats
    buckling_length: Floats


@dataclass(frozen=True, eq=False)
class Joint:
    """Where a joint's mode acts. Its arrays run over all elements."""

    check: str  # such as "block shear"
    end: int  # of the member, for a connection
    cut: int  # for a whole gusset, its place in `joints.cuts.cuts_of`, from 1; else 0
    nodes: np.ndarray
    places: np.ndarray  # in words
    owners: np.ndarray  # the id of the connection or gusset
    workings: Sequence[tuple[str | tuple[float, str], ...]]  # words, and values with their quantities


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
    joint: Joint | None = None

    @property
    def cut(self) -> int:
        """Not 0 where the demand is the shear on a gusset, in place of the element's axial force."""
        return self.joint.cut if self.joint else 0

    def name_at(self, element: int) -> str:
        return f"{self.name} {self.joint.places[element]}" if self.joint else self.name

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
