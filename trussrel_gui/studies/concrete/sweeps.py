"""The design variables of Asp and Laaksonen's Table 13, each varied while the others stay."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from trussrel_gui.model.concrete import ConcreteSection
from trussrel_gui.model.concrete_presets import mean_tensile_strength
from trussrel_gui.studies.concrete.assessment import with_tension_bars
from trussrel_gui.studies.concrete.design_cases import Design, allowed_width, design_for

_POINTS = 9
_FEW_BARS = 0.002  # of the concrete's area: what is varied about when the section has no tension bars


@dataclass(frozen=True)
class Sweep:
    key: str
    label: str
    quantity: str
    present: float | None
    values: list[float]
    design: Callable[[float], Design | None]


def _between(low: float, high: float) -> list[float]:
    return np.linspace(low, high, _POINTS).tolist()


def sweeps_of(base: Design) -> Iterator[Sweep]:
    section, intact, settings = base.section, base.intact, base.basis.settings
    width = allowed_width(settings, settings.design_case)

    def designed(varied: ConcreteSection) -> Design | None:
        return design_for(base.basis, varied, width)

    def with_tendons(force: float, area: float = 1.0) -> Design | None:
        tendons = tuple(one.replace(force=one.force * force, A=one.A * area) for one in section.tendons)
        return designed(section.replace(tendons=tendons))

    area = float(intact.tendon_areas.sum())
    stress = float(intact.prestress_force) / area
    highest = max(min(1.4, 0.8 * float(intact.tendon_law.fpu) / float(intact.prestresses.max())), 1.0)
    stresses = _between(0.6 * stress, highest * stress)
    yield Sweep("prestress", "Prestress", "stress", stress, stresses, lambda value: with_tendons(value / stress))

    bars = float(intact.tension_bar_area)
    about = bars or _FEW_BARS * intact.gross.area
    areas = np.geomspace(about / 4, 2 * about, _POINTS).tolist()
    yield Sweep(
        "bar_area",
        "Tension bar area",
        "area",
        bars,
        areas,
        lambda value: designed(with_tension_bars(section, settings.bending, value)),
    )

    fct = section.concrete.fct
    strengths = _between(0.0, 1.5 * max(fct, mean_tensile_strength(section.concrete.fc)))
    yield Sweep(
        "tensile_strength",
        "Concrete tensile strength",
        "stress",
        fct,
        strengths,
        lambda value: designed(section.replace(concrete=section.concrete.replace(fct=value))),
    )

    widths = _between(0.00002, 0.0003)
    yield Sweep(
        "crack_width",
        "Allowed crack width",
        "displacement",
        width,
        widths,
        lambda value: design_for(base.basis, section, value),
    )

    if flange := section.flange_width:
        flanges = _between(max(section.total_web_width, flange / 3), 1.3 * flange)
        yield Sweep(
            "flange_width",
            "Effective flange width",
            "dimension",
            flange,
            flanges,
            lambda value: designed(section.replace(flange_width=value)),
        )

    yield Sweep(
        "losses", "Further prestress loss", "percent", 0.0, _between(0.0, 0.32), lambda value: with_tendons(1 - value)
    )

    decompression, cracking = float(intact.decompression_moment()), float(intact.cracking_moment())
    yield Sweep(
        "tension_in_design",
        "Tensile strength used in design",
        "percent",
        None,
        _between(0.0, 1.0),
        lambda value: replace(base, allowed=(1 - value) * decompression + value * cracking),
    )

    areas = _between(0.5 * area, 1.5 * area)
    yield Sweep(
        "tendon_area", "Tendon area", "area", area, areas, lambda value: with_tendons(value / area, value / area)
    )
