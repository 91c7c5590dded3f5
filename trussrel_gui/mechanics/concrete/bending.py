"""Plane-section bending with no concrete tension: the ultimate moment and the moment-curvature curve.

Each rectangle of concrete is integrated over its compressed part by Gauss's rule, so there is no mesh.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import AnalysisError
from trussrel_gui.mechanics.concrete.laws import Values
from trussrel_gui.mechanics.concrete.roots import first_root
from trussrel_gui.mechanics.concrete.section import BentSection, column

Failure = Literal["strain_limited", "crushing", "tendon_increment"]
TENDON_INCREMENT = 0.005

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2
_TOLERANCE = 1e-11  # of the concrete's squash load
# Softening concrete can give several neutral axes. These trials, as shares of the height, bracket the shallowest.
_AXIS_TRIALS = np.array([1e-9, 0.02, 0.05, 0.1, 0.17, 0.27, 0.4, 0.55, 0.75, 1.0, 1.4, 2.5, 10.0])


@dataclass(frozen=True)
class State:
    """Strain planes in equilibrium; NaN where there is none."""

    face_strain: Floats  # compression at the compressed face
    curvature: Floats
    moment: Floats

    @property
    def neutral_axis(self) -> Floats:
        return self.face_strain / _not_zero(self.curvature)

    def stretch(self, depths: Floats) -> Floats:
        """The section's tensile strain at these depths."""
        return column(self.curvature) * depths - column(self.face_strain)


def _not_zero(curvature: Floats) -> Floats:
    return np.where(curvature == 0, 1e-30, curvature)


def _forces(section: BentSection, face_strain: Floats, curvature: Floats) -> list[tuple[Floats, Floats]]:
    """Compressive forces and their depths, for the concrete, the bars and the tendons."""
    face, slope = column(face_strain), column(_not_zero(curvature))
    top, bottom, width = section.strips.T
    axis = np.clip(face / slope, top, bottom)
    start, end = np.where(slope > 0, top, axis), np.where(slope > 0, axis, bottom)
    depths = (column(start) + column(end - start) * _POINTS).reshape(*axis.shape[:-1], -1)
    areas = (column((end - start) * width) * _WEIGHTS).reshape(depths.shape)
    concrete = section.concrete.stress
    at_bars, at_tendons = face - slope * section.bar_depths, face - slope * section.tendon_depths
    bar_stress = section.bar_law.stress(at_bars) - concrete(at_bars)
    tendon_stress = -section.tendon_law.stress(section.prestrains - at_tendons) - concrete(at_tendons)
    return [
        (areas * concrete(face - slope * depths), depths),
        (section.bar_areas * bar_stress, section.bar_depths),
        (section.tendon_areas * tendon_stress, section.tendon_depths),
    ]


def axial_force(section: BentSection, face_strain: Floats, curvature: Floats) -> Floats:
    """Net compression."""
    return np.asarray(sum(forces.sum(axis=-1) for forces, _ in _forces(section, face_strain, curvature)))


def _state(section: BentSection, face_strain: Floats, curvature: Floats) -> State:
    parts = _forces(section, face_strain, curvature)
    return State(face_strain, curvature, np.asarray(-sum((forces * at).sum(axis=-1) for forces, at in parts)))


def _force_tolerance(section: BentSection) -> float:
    return _TOLERANCE * section.gross.area * float(np.max(section.concrete.fc))


def _stretch_limits(section: BentSection, failure: Failure) -> list[tuple[Floats, Floats]]:
    """The section strain that ends the analysis at each layer of bars and of tendons, with the layers' depths."""
    tendons = section.tendon_law.eps_pu - section.prestrains
    if failure == "tendon_increment":
        tendons = np.minimum(tendons, TENDON_INCREMENT)
    counts = failure != "crushing"
    return [
        (np.where(counts & (section.bar_areas > 0), section.bar_law.eps_su, np.inf), section.bar_depths),
        (np.where(counts & (section.tendon_areas > 0), np.maximum(tendons, 1e-9), np.inf), section.tendon_depths),
    ]


def ultimate_or_nan(section: BentSection, failure: Failure) -> State:
    """The state in which the first strain limit is reached, for one section or a batch."""
    limits = _stretch_limits(section, failure)

    def plane(axis: Floats) -> tuple[Floats, Floats]:
        """The steepest plane about this neutral axis that breaks no limit."""
        curvature = section.concrete.eps_cu / axis
        for limit, depths in limits:
            reach = limit / np.maximum(depths - column(axis), 1e-30)
            curvature = np.minimum(curvature, reach.min(axis=-1, initial=np.inf))
        return curvature * axis, curvature

    def imbalance(axis: Floats) -> Floats:
        return axial_force(section, *plane(axis))

    batch = imbalance(np.array(section.height)).shape
    trials = np.multiply.outer(_AXIS_TRIALS * section.height, np.ones(batch))
    state = _state(section, *plane(first_root(imbalance, trials, _force_tolerance(section))))
    has_steel = section.bar_areas.sum(axis=-1) + section.tendon_areas.sum(axis=-1) > 0
    return State(state.face_strain * has_steel, state.curvature * has_steel, np.where(has_steel, state.moment, 0.0))


def ultimate(section: BentSection, failure: Failure) -> State:
    return _checked(ultimate_or_nan(section, failure))


def ultimate_moment(section: BentSection, failure: Failure) -> float:
    return float(ultimate(section, failure).moment)


def governing_limit(section: BentSection, failure: Failure, state: State) -> str:
    """What ends the analysis of one section: "concrete", "bars", "tendons", or "no steel"."""
    if not state.curvature:
        return "no steel"
    used = {"concrete": float(state.face_strain) / section.concrete.eps_cu}
    for name, (limit, depths) in zip(("bars", "tendons"), _stretch_limits(section, failure), strict=True):
        used[name] = float(np.max(state.stretch(depths) / limit, initial=0.0))
    return max(used, key=lambda name: used[name])


def ruptured_steel(section: BentSection, state: State) -> list[str]:
    """Which of "bars" and "tendons" are past their rupture strain in this state of one section."""
    limits = zip(("bars", "tendons"), _stretch_limits(section, "strain_limited"), strict=True)
    return [name for name, (limit, depths) in limits if np.any(state.stretch(depths) > limit * (1 + 1e-6))]


def at_curvatures(section: BentSection, curvatures: Values) -> State:
    """The states of one section at these total curvatures, none of which may be past crushing."""
    curvature = np.asarray(curvatures, dtype=float)
    peak_strains = np.linspace(0.0, 1.0, 15) * section.concrete.eps_cu
    trials = np.add.outer(peak_strains, np.minimum(curvature, 0.0) * section.height)
    face_strain = first_root(lambda face: axial_force(section, face, curvature), trials, _force_tolerance(section))
    return _state(section, face_strain, curvature)


def moment_curvature(section: BentSection, failure: Failure, points: int = 80) -> State:
    """From about no moment, where the prestress cambers the section, to the ultimate state."""
    last = ultimate(section, failure)
    camber = float(-section.primary_moment() / (section.concrete.E * section.gross.inertia))
    first = min(camber, 0.0)
    # The points crowd towards the start, where the section decompresses and the steel yields.
    curve = at_curvatures(section, first + (last.curvature - first) * np.linspace(0, 1, points)[:-1] ** 2.5)
    # Under a heavy prestress the cambered end of the curve may itself be past crushing.
    kept = np.isfinite(curve.moment) | (curve.curvature >= 0)
    parts = ((curve.face_strain, last.face_strain), (curve.curvature, last.curvature), (curve.moment, last.moment))
    return _checked(State(*(np.append(before[kept], end) for before, end in parts)))


def _checked(state: State) -> State:
    if not np.all(np.isfinite(state.moment)):
        raise AnalysisError(
            "no equilibrium of the section was found: the concrete cannot balance the pull of the steel before it "
            "crushes. Check the prestress, the steel areas and the concrete's strength."
        )
    return state
