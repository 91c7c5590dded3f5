"""Post-tensioned concrete sections. Depths are from the top face; units are kN, m and kPa."""

from typing import Annotated, Literal

from trussrel_gui.model.record import Id, Meta, NonNegative, Positive, Record


class Concrete(Record):
    fc: Annotated[Positive, Meta("fc", "stress")]
    fct: Annotated[NonNegative, Meta("fct", "stress")]
    E: Annotated[Positive, Meta("E", "modulus")]
    eps_c1: Annotated[Positive, Meta("Strain at peak stress", "strain")]
    eps_cu: Annotated[Positive, Meta("Crushing strain", "strain")]


class BarLayer(Record):
    A: Annotated[NonNegative, Meta("A", "area")]
    depth: Annotated[Positive, Meta("Depth", "dimension")]


class BarSteel(Record):
    E: Annotated[Positive, Meta("E", "modulus")]
    fy: Annotated[Positive, Meta("fy", "stress")]
    fu: Annotated[Positive, Meta("fu", "stress")]
    eps_sh: Annotated[Positive, Meta("Strain at hardening", "strain")]
    eps_su: Annotated[Positive, Meta("Rupture strain", "strain")]


class TendonLayer(Record):
    A: Annotated[Positive, Meta("A", "area")]
    depth: Annotated[Positive, Meta("Depth", "dimension")]
    force: Annotated[NonNegative, Meta("Force after losses", "force")]


class TendonSteel(Record):
    E: Annotated[Positive, Meta("E", "modulus")]
    fp01: Annotated[Positive, Meta("0.1% proof stress", "stress")]
    fpu: Annotated[Positive, Meta("Tensile strength", "stress")]
    eps_pu: Annotated[Positive, Meta("Rupture strain", "strain")]
    a: Annotated[NonNegative | None, Meta("a")] = None
    b: Annotated[Positive | None, Meta("b")] = None
    c: Annotated[Positive | None, Meta("c")] = None


class ConcreteSection(Record):
    id: Annotated[Id, Meta("Section")]
    shape: Annotated[Literal["T"], Meta("Shape")] = "T"
    height: Annotated[Positive, Meta("Height", "dimension")]
    web_width: Annotated[Positive, Meta("Web width", "dimension")]
    flange_width: Annotated[Positive, Meta("Flange width", "dimension")]
    flange_thickness: Annotated[Positive, Meta("Flange thickness", "dimension")]
    concrete: Annotated[Concrete, Meta("Concrete")]
    bars: Annotated[tuple[BarLayer, ...], Meta("Bars")] = ()
    bar_steel: Annotated[BarSteel, Meta("Bar steel")]
    tendons: Annotated[tuple[TendonLayer, ...], Meta("Tendons")] = ()
    tendon_steel: Annotated[TendonSteel, Meta("Tendon steel")]
