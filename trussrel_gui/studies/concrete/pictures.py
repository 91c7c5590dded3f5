"""A section drawn to scale, and its materials' curves."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from trussrel_gui.mechanics.concrete.laws import BarLaw, ConcreteLaw, TendonLaw, Values
from trussrel_gui.mechanics.concrete.section import bent
from trussrel_gui.model.concrete import ConcreteSection
from trussrel_gui.results.picture import Dot, Label, Line, Picture, Point, Polygon, Shape
from trussrel_gui.results.result import Axis, Plot, Series
from trussrel_gui.results.text import amount

BAR_COLOUR, TENDON_COLOUR = "#1585d8", "#e06000"  # they show on light and dark concrete alike
_Law = ConcreteLaw | BarLaw | TendonLaw
_MOST_BARS_DRAWN = 60
_USUAL_TENDON = 0.0018  # m², twelve strands


def section_picture(section: ConcreteSection) -> Picture:
    """The top face is at y = 0. A layer is drawn as evenly spaced bars or tendons of its total area."""
    half = max(width for _, _, width in section.strips) / 2
    size = max(section.height, 0.8 * half)
    centroid = bent(section.replace(tendons=(), tendon_steel=None), "sagging").gross.centroid
    shapes: list[Shape] = [*_concrete(section), Line([(-half, -centroid), (half, -centroid)], "ink", 0.8, dashed=True)]
    notes = [(centroid, f"Centroid at {amount(centroid, 'dimension')}", "ink")]
    for bar in section.bars:
        count = bar.A / (math.pi * (bar.diameter or 0.025) ** 2 / 4)
        places = _places(section, bar.depth, min(math.ceil(count - 0.05), _MOST_BARS_DRAWN), in_webs=False)
        shapes += [Dot(place, 3.5, BAR_COLOUR) for place in places]
        notes.append((bar.depth, f"Bars {amount(bar.A, 'area')} at {amount(bar.depth, 'dimension')}", BAR_COLOUR))
    for tendon in section.tendons:
        places = _places(section, tendon.depth, min(math.ceil(tendon.A / _USUAL_TENDON), 12), in_webs=True)
        shapes += [_disc(place, math.sqrt(tendon.A / len(places) / math.pi)) for place in places]
        text = f"Tendons {amount(tendon.A, 'area')} at {amount(tendon.depth, 'dimension')}"
        notes.append((tendon.depth, f"{text}, {amount(tendon.force, 'force')}", TENDON_COLOUR))
    legend = [(colour, text) for _, text, colour in sorted(notes)]
    return Picture(f"Section {section.id}", shapes + _dimensions(section, half, 0.1 * size), legend)


def _webs(section: ConcreteSection) -> list[tuple[float, float]]:
    """The left and right edge of each web."""
    width = section.web_width
    if section.shape != "box":
        return [(-width / 2, width / 2)]
    outer = min(section.flange_width or 0.0, section.bottom_flange_width or 0.0) / 2
    return [(left, left + width) for left in np.linspace(-outer, outer - width, section.web_count).tolist()]


def _concrete(section: ConcreteSection) -> list[Shape]:
    webs = _webs(section)
    top, bottom = -(section.flange_thickness or 0.0), (section.bottom_flange_thickness or 0.0) - section.height
    side = webs[-1][1]
    upper, lower = (section.flange_width or 2 * side) / 2, (section.bottom_flange_width or 2 * side) / 2
    right = [(upper, 0.0), (upper, top), (side, top), (side, bottom), (lower, bottom), (lower, -section.height)]
    shapes: list[Shape] = [Polygon(right + [(-x, y) for x, y in reversed(right)])]
    for (_, start), (end, _) in pairwise(webs):
        shapes.append(Polygon([(start, top), (end, top), (end, bottom), (start, bottom)], "paper"))
    return shapes


def _places(section: ConcreteSection, depth: float, count: int, in_webs: bool) -> list[Point]:
    width = next(width for _, bottom, width in section.strips if depth <= bottom)
    runs = _webs(section) if in_webs or width == section.total_web_width else [(-width / 2, width / 2)]
    each = math.ceil(count / len(runs))
    return [(left + (right - left) * (i + 0.5) / each, -depth) for left, right in runs for i in range(each)]


def _disc(at: Point, radius: float) -> Polygon:
    angles = [step * math.pi / 8 for step in range(16)]
    rim = [(at[0] + radius * math.cos(angle), at[1] + radius * math.sin(angle)) for angle in angles]
    return Polygon(rim, TENDON_COLOUR, TENDON_COLOUR)


def _dimensions(section: ConcreteSection, half: float, gap: float) -> list[Shape]:
    def across(left: float, right: float, y: float, lift: float) -> list[Shape]:
        ticks = [Line([(x, y - gap / 5), (x, y + gap / 5)], width=0.8) for x in (left, right)]
        text = Label(((left + right) / 2, y), amount(right - left, "dimension"), offset=(0, lift))
        return [Line([(left, y), (right, y)], width=0.8), *ticks, text]

    def down(top: float, bottom: float, x: float) -> list[Shape]:
        ticks = [Line([(x - gap / 5, -y), (x + gap / 5, -y)], width=0.8) for y in (top, bottom)]
        text = Label((x, -(top + bottom) / 2), amount(bottom - top, "dimension"), align="right", offset=(-6, 0))
        text = text if x < 0 else replace(text, align="left", offset=(6, 0))
        return [Line([(x, -top), (x, -bottom)], width=0.8), *ticks, text]

    height = section.height
    shapes = down(0.0, height, -half - 0.6 * gap) + across(*_webs(section)[-1], -height - gap, -12)
    if section.flange_width and section.flange_thickness:
        shapes += across(-section.flange_width / 2, section.flange_width / 2, gap, 12)
        shapes += down(0.0, section.flange_thickness, half + 0.6 * gap)
    if section.bottom_flange_width and section.bottom_flange_thickness:
        shapes += across(-section.bottom_flange_width / 2, section.bottom_flange_width / 2, -height - 2.4 * gap, -12)
        shapes += down(height - section.bottom_flange_thickness, height, half + 0.6 * gap)
    return shapes


def material_plots(section: ConcreteSection) -> dict[str, Plot]:
    """By the section's key for the material; a steel that it lacks is left out."""
    nominal = bent(section, "sagging")
    design = nominal.with_design_strengths()
    materials: dict[str, tuple[str, _Law, _Law, Values]] = {
        "concrete": ("Concrete in compression", nominal.concrete, design.concrete, nominal.concrete.eps_cu),
        "bar_steel": ("Bar steel", nominal.bar_law, design.bar_law, nominal.bar_law.eps_su),
        "tendon_steel": ("Tendon steel", nominal.tendon_law, design.tendon_law, nominal.tendon_law.eps_pu),
    }
    plots = {}
    for key, (title, law, design_law, last) in materials.items():
        if getattr(section, key):
            strains = last * np.linspace(0, 1, 90) ** 1.5
            series = (
                Series("Characteristic", strains.tolist(), law.stress(strains).tolist()),
                Series("Design", strains.tolist(), design_law.stress(strains).tolist(), "dashed"),
            )
            plots[key] = Plot(title, Axis("Strain", "strain"), Axis("Stress", "stress"), series)
    return plots
