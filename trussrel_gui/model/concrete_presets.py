"""Materials, statistics and a first section for concrete girders."""

import math

from trussrel_gui.model.concrete import BarLayer, BarSteel, Concrete, ConcreteSection, TendonLayer, TendonSteel
from trussrel_gui.model.scatter import DistributionName, Scatter
from trussrel_gui.model.units import MPA


def mean_tensile_strength(fc: float) -> float:
    """f_ctm of EN 1992-1-1 Table 3.1 from the characteristic cylinder strength, both in kPa."""
    fck = fc / MPA
    return MPA * (0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + (fck + 8) / 10))


def eurocode_concrete(fck: float) -> Concrete:
    """A class of EN 1992-1-1 Table 3.1, by its strength in MPa, with the mean tensile strength."""
    fcm = fck + 8
    return Concrete(
        fc=fck * MPA,
        fct=round(mean_tensile_strength(fck * MPA), -1),
        E=round(22e6 * (fcm / 10) ** 0.3, -4),
        eps_c1=round(min(0.7 * fcm**0.31, 2.8) / 1000, 5),
        eps_cu=0.0035 if fck <= 50 else round((2.8 + 27 * ((98 - fcm) / 100) ** 4) / 1000, 5),
    )


def concretes() -> dict[str, Concrete]:
    cubes = {25: 30, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75, 70: 85, 80: 95}
    return {f"C{fck}/{cube}": eurocode_concrete(fck) for fck, cube in cubes.items()}


def bar_steels() -> dict[str, BarSteel]:
    def steel(fy: float, fu: float, rupture: float) -> BarSteel:
        return BarSteel(E=200e6, fy=fy * MPA, fu=fu * MPA, eps_sh=round(3 * fy / 200e3, 6), eps_su=rupture)

    return {
        "500 MPa, 1.5% strain limit": steel(500, 575, 0.015),
        "B500A": steel(500, 525, 0.025),
        "B500B": steel(500, 540, 0.05),
        "B500C": steel(500, 575, 0.075),
        "400 MPa, class B": steel(400, 432, 0.05),
        "Grade 60": steel(414, 552, 0.06),
    }


def tendon_steels() -> dict[str, TendonSteel]:
    def steel(fp01: float, fpu: float, modulus: float = 195e6) -> TendonSteel:
        return TendonSteel(E=modulus, fp01=fp01 * MPA, fpu=fpu * MPA, eps_pu=0.035)

    return {
        "Strand 1570/1770": steel(1570, 1770),
        "Strand 1640/1860": steel(1640, 1860),
        "Wire 1470/1670": steel(1470, 1670, 205e6),
        "Bar 835/1030": steel(835, 1030, 205e6),
    }


def new_section(name: str) -> ConcreteSection:
    """A midspan T-section to start from."""
    return ConcreteSection(
        id=name,
        height=1.4,
        web_width=1.0,
        flange_width=4.0,
        flange_thickness=0.3,
        concrete=eurocode_concrete(35),
        bars=(BarLayer(A=0.004, depth=0.07, diameter=0.016), BarLayer(A=0.0049, depth=1.33, diameter=0.025)),
        bar_steel=bar_steels()["B500B"],
        tendons=(TendonLayer(A=0.0072, depth=1.2, force=8000.0),),
        tendon_steel=tendon_steels()["Strand 1640/1860"],
    )


# Asp and Laaksonen, Table 3, which names no distributions. A normal strength would reach zero in the far tail.
USUAL_SCATTER: dict[str, tuple[DistributionName, float, float]] = {
    "fc": ("lognormal", 1.24, 0.125),
    "fct": ("lognormal", 1.0, 0.40),
    "fy": ("lognormal", 1.15, 0.05),
    "fp": ("lognormal", 1.02, 0.02),
    "eps_pu": ("lognormal", 1.43, 0.08),
    "depth": ("normal", 1.0, 0.005),  # for a section 1 m high
    "model": ("lognormal", 1.0, 0.05),
}


def scatter_of(section: ConcreteSection, key: str) -> Scatter:
    """The section's own statistics of a variable, or the usual ones."""
    if own := getattr(section.random, key):
        return own
    distribution, bias, cov = USUAL_SCATTER[key]
    if key == "depth":
        cov /= section.height
    if key == "fct" and section.concrete.fct:
        # The entered strength may be a characteristic one, and a low mean would be unsafe.
        bias = max(1.0, mean_tensile_strength(section.concrete.fc) / section.concrete.fct)
    source = "Assumed" if key == "model" else "After Asp and Laaksonen, Table 3"
    return Scatter(distribution=distribution, bias=bias, cov=cov, source=source)
