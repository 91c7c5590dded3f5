"""The shear on sections through whole gussets. Each is a sum of its members' forces, and breaks with no warning."""

from trussrel_gui.mechanics.nonlinear.kernels.compiler import kernel
from trussrel_gui.mechanics.nonlinear.kernels.layout import ENDLESS, Work


@kernel
def shear_on(w: Work, section: int) -> float:
    shear = 0.0
    for i in range(w.section_start[section], w.section_start[section + 1]):
        shear += w.section_share[i] * w.force[w.section_member[i]]
    return shear


@kernel
def shearing_distance(w: Work) -> float:
    """How far along `rate` a section breaks."""
    distance = ENDLESS
    for section in range(w.sections):
        rate = 0.0
        for i in range(w.section_start[section], w.section_start[section + 1]):
            rate += w.section_share[i] * w.tangent[w.section_member[i]] * w.rate[w.section_member[i]]
        if rate != 0:
            shear = shear_on(w, section) if rate > 0 else -shear_on(w, section)
            distance = min(distance, max(w.shear_strength[section] - shear, 0.0) / abs(rate))
    return distance


@kernel
def watch_shear(w: Work) -> bool:
    """Keep the highest use of any section in the margin. True if one is overloaded."""
    used = 0.0
    for section in range(w.sections):
        used = max(used, abs(shear_on(w, section)) / w.shear_strength[section])
    w.now.margin = min(w.now.margin, 1 - used)
    return used > 1


@kernel
def hardest_pulling(w: Work, section: int) -> int:
    member, most = 0, -1.0
    for i in range(w.section_start[section], w.section_start[section + 1]):
        pull = abs(w.section_share[i] * w.force[w.section_member[i]])
        if pull > most * (1 + 1e-9):
            member, most = w.section_member[i], pull
    return member
