"""A section turned so that its compressed face is on top, with its elastic properties.

The arrays may have a leading axis, which makes it a batch of sections that share one outline. Their last axis runs
over the layers of steel.
"""

from dataclasses import dataclass, replace

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import InputError
from trussrel_gui.mechanics.concrete.laws import BarLaw, ConcreteLaw, TendonLaw, Values
from trussrel_gui.model.concrete import Bending, ConcreteSection
from trussrel_gui.model.concrete_presets import bar_steels, tendon_steels

CONCRETE_DESIGN_FACTOR = 0.85 / 1.5
STEEL_DESIGN_FACTOR = 1 / 1.15


def column(values: Values) -> Floats:
    """One value for each section of a batch, shaped to go with its layers."""
    return np.asarray(values, dtype=float)[..., None]


@dataclass(frozen=True)
class Properties:
    height: float
    area: float
    centroid: float  # from the compressed face
    inertia: float

    @property
    def tension_modulus(self) -> float:
        return self.inertia / (self.height - self.centroid)

    @property
    def compression_modulus(self) -> float:
        return self.inertia / self.centroid


@dataclass(frozen=True)
class BentSection:
    height: float
    strips: Floats  # rows of top, bottom and width
    concrete: ConcreteLaw
    fct: Values
    bar_law: BarLaw
    bar_areas: Floats
    bar_depths: Floats
    tendon_law: TendonLaw
    tendon_areas: Floats
    tendon_depths: Floats
    prestresses: Floats
    prestrains: Floats

    def with_remaining(self, remaining: Values) -> "BentSection":
        """Every tendon layer keeps this share of its area, at the same stress."""
        return replace(self, tendon_areas=self.tendon_areas * column(remaining))

    def with_design_strengths(self) -> "BentSection":
        return replace(
            self,
            concrete=replace(self.concrete, fc=self.concrete.fc * CONCRETE_DESIGN_FACTOR),
            bar_law=self.bar_law.stronger(STEEL_DESIGN_FACTOR),
            tendon_law=self.tendon_law.stronger(STEEL_DESIGN_FACTOR),
        )

    def with_steel_capped(self, bar_stress: float, tendon_stress: float) -> "BentSection":
        return replace(
            self,
            bar_law=replace(self.bar_law, fy=bar_stress, fu=bar_stress),
            tendon_law=replace(self.tendon_law, fpu=tendon_stress),
        )

    @property
    def gross(self) -> Properties:
        """Of the plain concrete outline."""
        return self._properties(np.zeros(0), np.zeros(0))

    @property
    def transformed(self) -> Properties:
        """With the steel weighted by its modular ratio less one. Not for a batch."""
        bars = self.bar_areas * (self.bar_law.E / self.concrete.E - 1)
        tendons = self.tendon_areas * (self.tendon_law.E / self.concrete.E - 1)
        return self._properties(np.append(bars, tendons), np.append(self.bar_depths, self.tendon_depths))

    def _properties(self, point_areas: Floats, point_depths: Floats) -> Properties:
        top, bottom, width = self.strips.T
        areas, depths = np.append(width * (bottom - top), point_areas), np.append((top + bottom) / 2, point_depths)
        centroid = areas @ depths / areas.sum()
        inertia = areas @ (depths - centroid) ** 2 + width @ (bottom - top) ** 3 / 12
        return Properties(self.height, float(areas.sum()), float(centroid), float(inertia))

    @property
    def prestress_force(self) -> Floats:
        return np.sum(self.tendon_areas * self.prestresses, axis=-1)

    def primary_moment(self, properties: Properties | None = None) -> Floats:
        """P e, with e towards the tension face."""
        eccentricities = self.tendon_depths - (properties or self.gross).centroid
        return np.sum(self.tendon_areas * self.prestresses * eccentricities, axis=-1)

    def decompression_moment(self, properties: Properties | None = None) -> Floats:
        """P (e + W / A): the moment that brings the tension face to zero stress."""
        used = properties or self.gross
        return self.primary_moment(used) + self.prestress_force * used.tension_modulus / used.area

    def cracking_moment(self, properties: Properties | None = None) -> Floats:
        used = properties or self.gross
        return self.decompression_moment(used) + self.fct * used.tension_modulus

    def face_stresses(self, moment: float) -> tuple[float, float]:
        """Elastic compression at the compressed face and the tension face, under the prestress and a moment."""
        gross = self.gross
        axial, net = float(self.prestress_force) / gross.area, moment - float(self.primary_moment())
        return axial + net / gross.compression_modulus, axial - net / gross.tension_modulus

    @property
    def is_tension_bar(self) -> np.ndarray:
        """Which bar layers are in the half of the height that is stretched."""
        return self.bar_depths > self.height / 2

    @property
    def tension_bar_area(self) -> Floats:
        return np.sum(self.bar_areas * self.is_tension_bar, axis=-1)

    @property
    def steel_ratio(self) -> float:
        """Omega: the tendons' tensile strength over the tension bars' yield force. Not for a batch."""
        bars = float(self.tension_bar_area * self.bar_law.fy)
        return float(self.tendon_areas.sum() * self.tendon_law.fpu) / bars if bars else np.inf


def bent(section: ConcreteSection, bending: Bending) -> BentSection:
    def turned(depths: list[float]) -> Floats:
        return np.array(depths, dtype=float) if bending == "sagging" else section.height - np.array(depths, dtype=float)

    strips = np.array(section.strips)
    if bending == "hogging":
        strips = np.column_stack([section.height - strips[:, 1], section.height - strips[:, 0], strips[:, 2]])[::-1]
    try:
        # A steel that is absent has no layers, so any will do.
        tendon_law = TendonLaw.of(section.tendon_steel or tendon_steels()["Strand 1570/1770"])
    except InputError as error:
        raise InputError(f'in section "{section.id}", {error}') from error
    prestresses = np.array([tendon.force / tendon.A for tendon in section.tendons], dtype=float)
    prestrains = tendon_law.strain_at(prestresses)
    for index in np.flatnonzero(np.isnan(prestrains)):
        raise InputError(
            f'in section "{section.id}", the prestress force of tendon layer {index + 1} would break it: '
            "the tendon steel's curve does not reach that stress."
        )
    return BentSection(
        height=section.height,
        strips=strips,
        concrete=ConcreteLaw.of(section.concrete),
        fct=section.concrete.fct,
        bar_law=BarLaw.of(section.bar_steel or bar_steels()["B500B"]),
        bar_areas=np.array([bar.A for bar in section.bars], dtype=float),
        bar_depths=turned([bar.depth for bar in section.bars]),
        tendon_law=tendon_law,
        tendon_areas=np.array([tendon.A for tendon in section.tendons], dtype=float),
        tendon_depths=turned([tendon.depth for tendon in section.tendons]),
        prestresses=prestresses,
        prestrains=prestrains,
    )
