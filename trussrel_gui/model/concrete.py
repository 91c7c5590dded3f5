"""Post-tensioned concrete sections. Depths are from the top face; units are kN, m and kPa."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trussrel_gui.model.concrete_loads import Girder, LoadFactors, Moments
from trussrel_gui.model.record import Count, Id, Meta, NonNegative, Positive, Record
from trussrel_gui.model.scatter import Scatter

Shape = Literal["T", "rectangle", "I", "box"]
Bending = Literal["sagging", "hogging"]
Strain = Annotated[Positive, Field(le=1)]

_TOP = ("flange_width", "flange_thickness")
_BOTTOM = ("bottom_flange_width", "bottom_flange_thickness")
FLANGE_KEYS: dict[str, tuple[str, ...]] = {"rectangle": (), "T": _TOP, "I": _TOP + _BOTTOM, "box": _TOP + _BOTTOM}
PROOF_STRAIN = 0.001


class Concrete(Record):
    fc: Annotated[Positive, Meta("Compressive strength", "stress", "The characteristic cylinder strength.")]
    fct: Annotated[
        NonNegative,
        Meta("Tensile strength", "stress", "Give the mean. A low value makes cracks seem early, which is unsafe here."),
    ]
    E: Annotated[Positive, Meta("Modulus", "modulus")]
    eps_c1: Annotated[Strain, Meta("Strain at peak stress", "strain")]
    eps_cu: Annotated[Strain, Meta("Crushing strain", "strain")]

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        if self.eps_cu < self.eps_c1:
            raise ValueError("eps_cu must be at least eps_c1")
        if 1.05 * self.E * self.eps_c1 <= self.fc:
            raise ValueError("the modulus E is too low for the concrete to reach fc at eps_c1")
        if self.fct >= self.fc:
            raise ValueError("the tensile strength fct must be less than the compressive strength fc")
        return self


class BarLayer(Record):
    A: Annotated[NonNegative, Meta("Area", "area", "Of all the bars in the layer.")]
    depth: Annotated[Positive, Meta("Depth", "dimension", "From the top face to the bars' centres.")]
    diameter: Annotated[Positive | None, Meta("Diameter", "dimension", "Of one bar, for crack widths.")] = None


class BarSteel(Record):
    E: Annotated[Positive, Meta("Modulus", "modulus")]
    fy: Annotated[Positive, Meta("Yield strength", "stress")]
    fu: Annotated[Positive, Meta("Tensile strength", "stress")]
    eps_sh: Annotated[Strain, Meta("Strain at hardening", "strain")]
    eps_su: Annotated[Strain, Meta("Rupture strain", "strain")]

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        if self.fu < self.fy:
            raise ValueError("the tensile strength fu must be at least the yield strength fy")
        if self.eps_sh < 0.99 * self.fy / self.E:
            raise ValueError("eps_sh must be at least the yield strain, fy / E")
        if self.eps_su < self.eps_sh:
            raise ValueError("eps_su must be at least eps_sh")
        return self


class TendonLayer(Record):
    A: Annotated[Positive, Meta("Area", "area", "Of all the intact tendons in the layer.")]
    depth: Annotated[Positive, Meta("Depth", "dimension", "From the top face to the tendons' centres.")]
    force: Annotated[NonNegative, Meta("Force", "force", "Of the whole layer, after losses.")]


_FITTED = "Of the modified Ramberg-Osgood curve. If empty, it is fitted to the strengths."


class TendonSteel(Record):
    E: Annotated[Positive, Meta("Modulus", "modulus")]
    fp01: Annotated[Positive, Meta("0.1% proof stress", "stress")]
    fpu: Annotated[Positive, Meta("Tensile strength", "stress")]
    eps_pu: Annotated[Strain, Meta("Rupture strain", "strain")]
    a: Annotated[Annotated[NonNegative, Field(lt=1)] | None, Meta("Curve constant a", help=_FITTED)] = None
    b: Annotated[Annotated[Positive, Field(le=1e5)] | None, Meta("Curve constant b", help=_FITTED)] = None
    c: Annotated[Annotated[Positive, Field(ge=0.5, le=200)] | None, Meta("Curve constant c", help=_FITTED)] = None

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        if self.fpu < self.fp01:
            raise ValueError("the tensile strength fpu must be at least the proof stress fp01")
        if self.eps_pu <= self.fpu / self.E + PROOF_STRAIN:
            raise ValueError("eps_pu must be more than fpu / E + 0.001")
        return self


class SectionScatter(Record):
    """An empty entry takes the statistics of `concrete_presets.USUAL_SCATTER`."""

    fc: Annotated[Scatter | None, Meta("Concrete compressive strength")] = None
    fct: Annotated[Scatter | None, Meta("Concrete tensile strength")] = None
    fy: Annotated[Scatter | None, Meta("Bar strength", help="Yield and tensile strength together.")] = None
    fp: Annotated[Scatter | None, Meta("Tendon strength", help="Proof stress and tensile strength together.")] = None
    eps_pu: Annotated[Scatter | None, Meta("Tendon rupture strain")] = None
    depth: Annotated[Scatter | None, Meta("Steel depths", help="Each layer's, from the compressed face.")] = None
    model: Annotated[Scatter | None, Meta("Model error", help="A factor on the ultimate moment.")] = None


_SHAPES = {"T": "T", "rectangle": "Rectangle", "I": "I", "box": "Box"}
_EFFECTIVE = "The effective width. In hogging a wide flange is the cautious choice."


class ConcreteSection(Record):
    id: Annotated[Id, Meta("Section")]
    shape: Annotated[Shape, Meta("Shape", choices=_SHAPES)] = "T"
    height: Annotated[Positive, Meta("Height", "dimension")]
    web_width: Annotated[Positive, Meta("Web width", "dimension", "Of each web of a box; a rectangle's width.")]
    webs: Annotated[Annotated[Count, Field(ge=2, le=20)] | None, Meta("Webs", "count", "Of a box; two if empty.")] = (
        None
    )
    flange_width: Annotated[Positive | None, Meta("Top flange width", "dimension", _EFFECTIVE)] = None
    flange_thickness: Annotated[NonNegative | None, Meta("Top flange thickness", "dimension")] = None
    bottom_flange_width: Annotated[Positive | None, Meta("Bottom flange width", "dimension")] = None
    bottom_flange_thickness: Annotated[Positive | None, Meta("Bottom flange thickness", "dimension")] = None
    concrete: Annotated[Concrete, Meta("Concrete")]
    bars: Annotated[tuple[BarLayer, ...], Meta("Bars")] = ()
    bar_steel: Annotated[BarSteel | None, Meta("Bar steel")] = None
    tendons: Annotated[tuple[TendonLayer, ...], Meta("Tendons")] = ()
    tendon_steel: Annotated[TendonSteel | None, Meta("Tendon steel")] = None
    sagging_moments: Annotated[Moments | None, Meta("Typed sagging moments")] = None
    hogging_moments: Annotated[Moments | None, Meta("Typed hogging moments")] = None
    girder: Annotated[Girder | None, Meta("Girder", help="Gives the moments that are not typed.")] = None
    load_factors: Annotated[LoadFactors, Meta("Load factors and scatter")] = Field(default_factory=LoadFactors)
    random: Annotated[SectionScatter, Meta("Scatter")] = Field(default_factory=SectionScatter)

    @property
    def web_count(self) -> int:
        return self.webs or (2 if self.shape == "box" else 1)

    @property
    def total_web_width(self) -> float:
        return self.web_width * self.web_count

    @property
    def strips(self) -> tuple[tuple[float, float, float], ...]:
        """The outline as rectangles from the top down: (top, bottom, width)."""
        web_top, web_bottom = self.flange_thickness or 0.0, self.height - (self.bottom_flange_thickness or 0.0)
        strips = (
            (0.0, web_top, self.flange_width or 0.0),
            (web_top, web_bottom, self.total_web_width),
            (web_bottom, self.height, self.bottom_flange_width or 0.0),
        )
        return tuple(strip for strip in strips if strip[1] > strip[0])

    @model_validator(mode="after")
    def _has_an_outline(self) -> Self:
        for key in _TOP + _BOTTOM:
            if (getattr(self, key) is None) == (key in FLANGE_KEYS[self.shape]):
                verb = "needs a" if getattr(self, key) is None else "has no"
                raise ValueError(f'the shape "{self.shape}" {verb} {key}')
        if self.webs and self.shape != "box":
            raise ValueError("only a box has a number of webs")
        if not 0.01 <= self.height <= 50:
            raise ValueError(f"the height must be from 0.01 to 50 m, not {self.height:g} m")
        if (self.flange_thickness or 0.0) + (self.bottom_flange_thickness or 0.0) > self.height:
            raise ValueError("the flange thickness is more than the height")
        for name, width in (("top", self.flange_width), ("bottom", self.bottom_flange_width)):
            if width is not None and width < self.total_web_width:
                raise ValueError(f"the {name} flange is narrower than the web{'s' * (self.shape == 'box')}")
        return self

    @model_validator(mode="after")
    def _holds_its_steel(self) -> Self:
        layers = {"bar": [bar.depth for bar in self.bars], "tendon": [tendon.depth for tendon in self.tendons]}
        for kind, depths in layers.items():
            if depths and getattr(self, f"{kind}_steel") is None:
                raise ValueError(f"it has {kind}s but no {kind}_steel")
            for number, depth in enumerate(depths, 1):
                if depth >= self.height:
                    raise ValueError(
                        f"{kind} layer {number} is outside the concrete: "
                        f"its depth is {depth:g} m and the height {self.height:g} m"
                    )
        concrete_area = sum((bottom - top) * width for top, bottom, width in self.strips)
        if sum(bar.A for bar in self.bars) + sum(tendon.A for tendon in self.tendons) > concrete_area / 2:
            raise ValueError("its bars and tendons take up more than half of the concrete; check their areas")
        for number, tendon in enumerate(self.tendons, 1):
            if self.tendon_steel and tendon.force / tendon.A >= self.tendon_steel.fpu:
                raise ValueError(f"the prestress force of tendon layer {number} would break it: it is beyond A × fpu")
        return self
