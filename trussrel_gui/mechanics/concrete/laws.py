"""Stress against strain, in kPa. A constant may be a column of values, one for each section of a batch."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import InputError
from trussrel_gui.mechanics.concrete.roots import first_root
from trussrel_gui.model.concrete import PROOF_STRAIN, BarSteel, Concrete, TendonSteel

Values = float | Floats
USUAL_SHARPNESS = 10.0


@dataclass(frozen=True)
class ConcreteLaw:
    """EN 1992-1-1 3.1.5. Compression is positive, and there is no tension."""

    fc: Values
    E: Values
    eps_c1: Values
    eps_cu: float

    @classmethod
    def of(cls, concrete: Concrete) -> "ConcreteLaw":
        return cls(concrete.fc, concrete.E, concrete.eps_c1, concrete.eps_cu)

    @property
    def plasticity(self) -> Values:
        """The code's k. The stress is back at zero at k times the strain at the peak."""
        return np.maximum(1.05 * self.E * self.eps_c1 / self.fc, 1.001)

    def stress(self, strain: Floats) -> Floats:
        k = self.plasticity
        n = np.minimum(np.maximum(strain / self.eps_c1, 0.0), k)
        return self.fc * n * (k - n) / (1 + (k - 2) * n)

    def stronger(self, factor: Values) -> "ConcreteLaw":
        """Another concrete: its modulus and peak strain follow its strength as in EN 1992-1-1 Table 3.1."""
        peak = np.minimum(self.eps_c1 * factor**0.31, self.eps_cu)
        return replace(self, fc=self.fc * factor, E=self.E * factor**0.3, eps_c1=peak)


@dataclass(frozen=True)
class BarLaw:
    """Elastic, flat, hardening in a line to fu and then flat; the same in tension and compression."""

    E: float
    fy: Values
    fu: Values
    eps_sh: float
    eps_su: float

    @classmethod
    def of(cls, steel: BarSteel) -> "BarLaw":
        return cls(steel.E, steel.fy, steel.fu, steel.eps_sh, steel.eps_su)

    def stress(self, strain: Floats) -> Floats:
        size = np.abs(strain)
        hardened = np.clip((size - self.eps_sh) / max(self.eps_su - self.eps_sh, 1e-6), 0.0, 1.0)
        return np.sign(strain) * np.minimum(self.E * size, self.fy + (self.fu - self.fy) * hardened)

    def stronger(self, factor: Values) -> "BarLaw":
        return replace(self, fy=self.fy * factor, fu=self.fu * factor)


@dataclass(frozen=True)
class TendonLaw:
    """The modified Ramberg-Osgood curve, capped at fpu. Tension is positive."""

    E: float
    fpu: Values
    eps_pu: Values
    a: Values
    b: Values
    c: Values

    @classmethod
    def of(cls, steel: TendonSteel) -> "TendonLaw":
        constants = _fitted(steel.E, steel.fp01, steel.fpu, steel.eps_pu, steel.a, steel.b, steel.c)
        return cls(steel.E, steel.fpu, steel.eps_pu, *constants)

    def stress(self, strain: Floats) -> Floats:
        size = np.abs(strain)
        secant = self.a + (1 - self.a) * _softening(self.b * size, self.c)
        return np.sign(strain) * np.minimum(self.fpu, self.E * size * secant)

    def strain_at(self, stress: Floats) -> Floats:
        """NaN for a stress that the curve does not reach before rupture."""
        trials = np.linspace(0.0, 1.0, 30)[:, None] * self.eps_pu
        return first_root(lambda strain: (self.stress(strain) - stress) / self.fpu, trials, 1e-12)

    def stronger(self, factor: Values) -> "TendonLaw":
        return replace(self, fpu=self.fpu * factor, b=self.b / factor)


def _softening(stretch: Values, c: Values) -> Floats:
    """(1 + stretch^c)^(-1/c), without overflow."""
    larger = np.maximum(stretch, 1.0)
    return (1 + (np.minimum(stretch, 1.0) / larger) ** c) ** (-1 / c) / larger


@lru_cache(maxsize=64)
def _fitted(
    E: float, fp01: float, fpu: float, eps_pu: float, a: float | None, b: float | None, c: float | None
) -> tuple[float, float, float]:
    """The missing constants: a takes the curve through the rupture point, and b (or else c) through the proof point."""
    proof = fp01 / E + PROOF_STRAIN

    def tail(knee: Values, sharpness: Values) -> Values:
        if a is not None:
            return a
        soft = np.minimum(_softening(knee * eps_pu, sharpness), 1 - 1e-12)
        return np.maximum((fpu / (E * eps_pu) - soft) / (1 - soft), 0.0)

    def excess(knee: Values, sharpness: Values) -> Floats:
        slope = tail(knee, sharpness)
        return E * proof * (slope + (1 - slope) * _softening(knee * proof, sharpness)) / fp01 - 1

    if b is None:
        sharp = c or USUAL_SHARPNESS
        knees = np.geomspace(1e-3, 30, 120) * E / fp01
        b, c = float(first_root(lambda knee: -excess(knee, sharp), knees, 1e-12)), sharp
        if np.isnan(b):
            raise InputError("no tendon curve with the given a and c passes through the proof stress fp01.")
    elif c is None:
        given = b
        c = float(first_root(lambda sharp: excess(given, sharp), np.geomspace(1, 100, 30), 1e-12))
        c = USUAL_SHARPNESS if np.isnan(c) else c
    return float(tail(b, c)), b, c
