"""A fastener bearing on a plate: Miao and Ghosn (2016), Eqs. 5 to 8, after Rex and Easterling."""

from dataclasses import dataclass

from trussrel_gui.mechanics.assembly import SHEAR_MODULUS_RATIO
from trussrel_gui.model.structure import Material
from trussrel_gui.model.units import INCH

# Where the regression of Eq. 5 is trusted.
TRUSTED_DISTANCES, TRUSTED_DIAMETERS = (0.025, 0.0508), (0.019, 0.029)
FIRST_BREAK = 1 / 6  # of the ultimate elongation
_LONGEST = 1.1315 / (2 * 0.0137) * 1e-3  # Eq. 5 falls beyond this distance, and is negative from 73 mm
_LEAST_ELONGATION = 0.001
_PEAK = 22.9  # of Eq. 7


def fitted_elongation(distance: float, fu: float, diameter: float) -> float:
    """Eq. 5 as printed, which is in mm and MPa."""
    edge = distance * 1e3
    return (-7.9462 + 1.1315 * edge - 0.0129 * fu * 1e-3 + 0.1331 * diameter * 1e3 - 0.0137 * edge**2) * 1e-3


def load_ratio(stretch: float) -> float:
    """Eq. 7."""
    return 1.74 * stretch / (1 + stretch**0.5) ** 2 - 0.009 * stretch


@dataclass(frozen=True)
class Hole:
    """One fastener in one plate. `distance` runs from its centre to the edge that it bears towards."""

    diameter: float
    thickness: float
    distance: float
    steel: Material
    fu: float

    @property
    def stiffnesses(self) -> tuple[float, float, float]:
        """In bearing, bending and shear."""
        clear, plate = self.distance / self.diameter - 0.5, self.steel.E * self.thickness
        bearing = 120 * self.thickness * self.steel.fy * (self.diameter / INCH) ** 0.8
        return bearing, 32 * plate * clear**3, 6.67 * SHEAR_MODULUS_RATIO * plate * clear

    @property
    def stiffness(self) -> float:
        """Eq. 6."""
        return 1 / sum(1 / part for part in self.stiffnesses)

    @property
    def nominal(self) -> float:
        """Eq. 8 on the area under the fastener."""
        return min(1.2 * self.distance / self.diameter, 2.4) * self.fu * self.diameter * self.thickness

    @property
    def ultimate_elongation(self) -> float:
        return max(fitted_elongation(min(self.distance, _LONGEST), self.fu, self.diameter), _LEAST_ELONGATION)

    def force(self, elongation: float) -> float:
        return self.nominal * load_ratio(min(elongation * self.stiffness / self.nominal, _PEAK))
