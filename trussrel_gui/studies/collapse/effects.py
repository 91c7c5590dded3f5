"""The force that is shown for each member: its axial force or, in a grillage, its bending moment."""

from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.nonlinear.frame import Frame


@dataclass(frozen=True, eq=False)
class Effect:
    """Its methods take forces as (..., rows), and give them as (..., members and tendons)."""

    frame: Frame
    bending: bool

    @property
    def label(self) -> str:
        return "Bending moment" if self.bending else "Axial force"

    @property
    def quantity(self) -> str:
        return "moment" if self.bending else "force"

    def largest(self, rows: Floats) -> Floats:
        return self._by_end(rows).max(axis=-1)

    def least(self, rows: Floats) -> Floats:
        return self._by_end(rows).min(axis=-1)

    def of(self, rows: Floats) -> Floats:
        """At the end where it is greater in size."""
        largest, least = self.largest(rows), self.least(rows)
        return np.where(largest >= -least, largest, least)

    def _by_end(self, rows: Floats) -> Floats:
        if not self.bending:
            return rows[..., : self.frame.elements, None]
        return rows[..., self.frame.springs :].reshape(*rows.shape[:-1], self.frame.beams, 4)[..., :2]
