"""Crack widths by EN 1992-1-1 7.3.4, for ribbed bars under long-term load. Tendons beside bars add no bond."""

import math
from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.concrete.bending import Failure, State, at_curvatures, ultimate
from trussrel_gui.mechanics.concrete.section import BentSection
from trussrel_gui.model.concrete import ConcreteSection

USUAL_DIAMETER = 0.02
_LONG_TERM = 0.4  # k_t
_BOND_AND_BENDING = 0.8 * 0.5 * 0.425  # k_1 k_2 k_4
_POINTS = 240


@dataclass(frozen=True)
class CrackCurve:
    """A cracked section from no curvature until its outer steel yields or it fails."""

    moments: Floats
    widths: Floats
    steel_stresses: Floats  # in the outer bars; with none, the rise in the outer tendons

    def moment_at_width(self, width: float) -> float | None:
        """None if the crack is narrower at the curve's end."""
        return self._first_reaching(self.widths, width)

    def moment_at_stress(self, stress: float) -> float | None:
        return self._first_reaching(self.steel_stresses, stress)

    def width_at(self, moment: float) -> float | None:
        """None if the steel has yielded under this moment."""
        if not len(self.moments) or moment > self.moments.max():
            return None
        return float(np.interp(moment, np.maximum.accumulate(self.moments), self.widths))

    def _first_reaching(self, values: Floats, level: float) -> float | None:
        reached = np.flatnonzero(values >= level)
        if not len(reached):
            return None
        step = slice(max(reached[0] - 1, 0), reached[0] + 1)
        return float(np.interp(level, values[step], self.moments[step]))


def bar_diameters(section: ConcreteSection) -> Floats:
    return np.array([bar.diameter or USUAL_DIAMETER for bar in section.bars], dtype=float)


def crack_curve(section: BentSection, diameters: Floats, failure: Failure) -> CrackCurve:
    has_bars = section.tension_bar_area > 0
    depths = section.bar_depths[section.bar_areas > 0] if has_bars else section.tendon_depths[section.tendon_areas > 0]
    if not len(depths) or depths.max() <= section.height / 2:
        return CrackCurve(np.zeros(0), np.zeros(0), np.zeros(0))
    depth = depths.max()
    if has_bars:
        modulus, reach = section.bar_law.E, float(section.bar_law.fy) / section.bar_law.E
    else:
        modulus = section.tendon_law.E
        reach = max(0.85 * float(section.tendon_law.fpu) / modulus - float(section.prestrains.max()), 1e-4)
    last = min(float(ultimate(section, failure).curvature), (reach + section.concrete.eps_cu) / depth)
    states = at_curvatures(section, last * np.linspace(0, 1, _POINTS + 1)[:-1] ** 1.5)
    strain = np.maximum(states.stretch(np.array([depth]))[:, 0], 0.0)
    if has_bars:
        widths = _widths_at_bars(section, diameters, states, strain)
    else:
        widths = 1.3 * _crack_depth(section, states) * strain
    elastic = strain <= reach
    return CrackCurve(states.moment[elastic], widths[elastic], modulus * strain[elastic])


def _crack_depth(section: BentSection, states: State) -> Floats:
    return np.clip(section.height - states.neutral_axis, 1e-9, section.height)


def _widths_at_bars(section: BentSection, diameters: Floats, states: State, strain: Floats) -> Floats:
    inset = section.height - section.bar_depths
    present = section.is_tension_bar & (section.bar_areas > 0)
    outer_inset = inset[present].min()
    outer, near = present & (inset <= outer_inset + 1e-9), present & (inset <= 2.5 * outer_inset)
    areas, counts = section.bar_areas, section.bar_areas / (math.pi * diameters**2 / 4)
    diameter = (counts * diameters**2)[near].sum() / (counts * diameters)[near].sum()  # Eq. 7.12
    crack_depth = _crack_depth(section, states)
    zone = np.minimum(min(2.5 * np.average(inset[near], weights=areas[near]), section.height / 2), crack_depth / 3)
    top, bottom, width = section.strips.T
    ratio = areas[near].sum() / ((bottom - np.clip(section.height - zone[:, None], top, bottom)) @ width)
    modulus = section.bar_law.E
    stiffening = _LONG_TERM * section.fct * (1 / ratio + modulus / section.concrete.E) / modulus
    mean_strain = np.maximum(strain - stiffening, 0.6 * strain)  # Eq. 7.9
    bar_spacing = width[np.searchsorted(bottom, section.height - outer_inset)] / counts[outer].sum()
    if bar_spacing > 5 * outer_inset:
        return 1.3 * crack_depth * mean_strain  # Eq. 7.14
    cover = max(outer_inset - diameters[outer].max() / 2, 0.0)
    return (3.4 * cover + _BOND_AND_BENDING * diameter / ratio) * mean_strain  # Eq. 7.11
