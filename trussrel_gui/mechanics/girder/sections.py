"""The sections of a twin box girder's grillage."""

import math
from dataclasses import dataclass
from functools import cached_property

from trussrel_gui.mechanics.girder.layers import STEEL_MODULUS, Layer, bending_of
from trussrel_gui.model.girder.moment_curvature import Bending, MomentCurvature, Remnant
from trussrel_gui.model.girder.twin_box import TwinBox
from trussrel_gui.model.structure import Section

GIRDERS, DECK = "Composite girders", "Concrete deck"  # the materials, each of which is one member type
_PLATE_BUCKLING = 4 * math.pi**2 / (12 * (1 - 0.3**2))  # the strain, over (t / b)², with its edges simply supported


@dataclass(frozen=True, eq=False)
class BoxSections:
    box: TwinBox

    @property
    def concrete_modulus(self) -> float:
        """4700 √fc in MPa, of ACI 318."""
        return round(4700e3 * math.sqrt(self.box.fc / 1e3), -3)

    @cached_property
    def girder(self) -> Bending:
        """Half a box with a quarter of the deck."""
        box = self.box
        if box.girder_curve:
            return box.girder_curve
        buckles = min(_PLATE_BUCKLING * (box.bottom_thickness / box.bottom_width) ** 2, box.fy / STEEL_MODULUS)
        foot, head = box.bottom_thickness, box.bottom_thickness + box.box_depth
        steel = (
            Layer(0, foot, box.bottom_width * foot / 2, box.fy, shortening=buckles),
            Layer(foot, head, box.web_length * box.web_thickness, box.fy),
            Layer(head, head + box.flange_thickness, box.flange_width * box.flange_thickness, box.fy),
        )
        return bending_of([*steel, *self._slab_layers(box.width / 4, across=False)])

    @cached_property
    def fractured(self) -> Bending:
        return self.box.fractured_curve or bending_of(self._slab_layers(self.box.width / 4, across=False))

    @cached_property
    def slab(self) -> Bending:
        """For a metre's width."""
        return self.box.slab_curve or bending_of(self._slab_layers(1.0, across=True))

    def across_box(self, width: float, diaphragm: bool) -> Bending:
        """The slab and bottom flange as two chords, with a plate like a web between them over a bearing."""
        box = self.box
        if box.box_curve:
            return box.box_curve.scaled(width)
        foot = box.bottom_thickness
        flange = Layer(0, foot, width * foot, box.fy, shortening=box.fy / STEEL_MODULUS)
        plate = [Layer(foot, foot + box.box_depth, box.box_depth * box.web_thickness, box.fy)] * diaphragm
        return bending_of([flange, *plate, *self._slab_layers(width, across=True)])

    @property
    def torsion_constant(self) -> float:
        """Of a whole box in steel, by Bredt's formula, with the slab closing it."""
        box = self.box
        enclosed = (box.top_width + box.bottom_width) / 2 * (box.depth - (box.slab + box.bottom_thickness) / 2)
        slab = box.top_width / (box.slab * self.concrete_modulus / STEEL_MODULUS)
        return (
            4 * enclosed**2 / (slab + 2 * box.web_length / box.web_thickness + box.bottom_width / box.bottom_thickness)
        )

    def longitudinal(self, name: str, may_fracture: bool) -> Section:
        box, ratio, torsion = self.box, self.concrete_modulus / STEEL_MODULUS, self.torsion_constant / 2
        # A slab's torsion constant is twice its inertia, and cracking lowers both alike.
        left = min(2 * self.fractured.rigidity / STEEL_MODULUS / torsion, 1.0)
        remnant = Remnant(**dict(self.fractured), torsion_share=_rounded(left), material=DECK) if may_fracture else None
        law = MomentCurvature(**dict(self.girder), fractured=remnant)
        area = box.steel_area + ratio * box.slab * box.width / 4
        sideways = ratio * box.slab * (box.width / 4) ** 3 / 12
        return _section(name, "Half a box with its slab, as steel", law, STEEL_MODULUS, area, sideways, torsion)

    def transverse(self, name: str, width: float, in_box: bool, at_bearing: bool) -> Section:
        """Only the slab twists with it: the box's own torsion is all in the longitudinal members."""
        bending = self.across_box(width, at_bearing) if in_box else self.slab.scaled(width)
        modulus, thickness = self.concrete_modulus, self.box.slab
        return _section(
            name,
            "Slab and bottom flange, as concrete" if in_box else "Cracked slab",
            MomentCurvature(**dict(bending)),
            modulus,
            width * thickness,
            thickness * width**3 / 12,
            2 * width * self.slab.rigidity / modulus,
        )

    def _slab_layers(self, width: float, across: bool) -> list[Layer]:
        box = self.box
        bottom = box.depth - box.slab
        bar, pitch = (box.cross_bar, box.cross_pitch) if across else (box.long_bar, box.long_pitch)
        inset, area = box.cover + (not across) * box.cross_bar + bar / 2, math.pi * bar**2 / 4 * width / pitch
        bars = [Layer(height, height, area, box.bar_fy) for height in (bottom + inset, box.depth - inset)]
        return [Layer(bottom, box.depth, width * box.slab, box.fc, True, box.crushing_strain), *bars]


def _section(
    name: str, description: str, law: MomentCurvature, modulus: float, area: float, sideways: float, torsion: float
) -> Section:
    inertia = law.rigidity / modulus
    values = {"A": area, "r": math.sqrt(min(inertia, sideways) / area), "I": inertia, "I_out": sideways, "J": torsion}
    numbers = {key: _rounded(value) for key, value in values.items()}
    return Section.model_validate({"id": name, "description": description, "moment_curvature": law, **numbers})


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")
