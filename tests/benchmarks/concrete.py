"""Moment-curvature beside concreteproperties, and the time to sample 100,000 sections.

Run as `python -m tests.benchmarks.concrete`, with the `peers` extra. Times are CPU seconds.
"""

import time
import tracemalloc
import warnings

import numpy as np
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.material import Concrete, SteelBar, SteelStrand
from concreteproperties.pre import add_bar
from concreteproperties.prestressed_section import PrestressedSection
from sectionproperties.pre.library import rectangular_section

from tests.concrete import Layered, girder_section
from trussrel_gui.mechanics.concrete.bending import at_curvatures, moment_curvature
from trussrel_gui.mechanics.concrete.section import bent
from trussrel_gui.progress import SILENT
from trussrel_gui.studies.concrete.resistance import RandomSection

REPEATS = 20


def peer_section(section):
    """In N, mm and MPa. The peer takes each law as straight segments."""
    laws, concrete, steel = Layered(section, "sagging"), section.concrete, section.bar_steel
    strains = np.linspace(0, concrete.eps_cu, 15)
    service = profiles.ConcreteServiceProfile(
        [-1.0, *strains, 1.01 * concrete.eps_cu],
        [0.0, *laws.concrete(strains) / 1e3, laws.concrete(concrete.eps_cu) / 1e3],
        concrete.eps_cu,
    )
    block = profiles.RectangularStressBlock(concrete.fc / 1e3, 0.85, 0.8, concrete.eps_cu)
    material = Concrete(
        name="concrete",
        density=2.4e-6,
        stress_strain_profile=service,
        ultimate_stress_strain_profile=block,
        flexural_tensile_strength=concrete.fct / 1e3,
        colour="grey",
    )
    shape = None
    for top, bottom, width in 1e3 * np.array(section.strips):
        strip = rectangular_section(bottom - top, width, material).shift_section(-width / 2, -bottom)
        shape = strip if shape is None else shape + strip

    def both_ways(strains, law):
        strains = np.concatenate([-strains[:0:-1], strains])
        return strains.tolist(), [np.sign(one) * law(abs(one)) / 1e3 for one in strains]

    corners = both_ways(np.array([0, steel.fy / steel.E, steel.eps_sh, steel.eps_su]), laws.bar)
    bars = SteelBar("bars", 7.85e-6, profiles.SteelProfile(*corners, steel.fy / 1e3, steel.E / 1e3, steel.eps_su), "k")
    # Several small bars displace the concrete at the layer's own level, where one large one would not.
    for layer in section.bars:
        for x in (-400, -200, 200, 400):
            shape = add_bar(shape, layer.A * 1e6 / 4, bars, x, -layer.depth * 1e3)
    points = both_ways(np.append(0, np.geomspace(0.003, section.tendon_steel.eps_pu, 60)), laws.tendon)
    for layer in section.tendons:
        curve = profiles.StrandProfile(*points, section.tendon_steel.fp01 / 1e3)
        strand = SteelStrand("tendon", 7.85e-6, curve, "k", layer.force / layer.A / 1e3)
        shape = add_bar(shape, layer.A * 1e6, strand, 0, -layer.depth * 1e3)
    return PrestressedSection(shape)


def compare(name, bending):
    section = girder_section(name, bending)
    peer = peer_section(section)
    start = time.process_time()
    theirs = peer.moment_curvature_analysis(positive=bending == "sagging", progress_bar=False)
    peer_time = time.process_time() - start
    points = max(len(theirs.kappa), 80)
    start = time.process_time()
    for _ in range(REPEATS):
        ours = moment_curvature(bent(section, bending), "strain_limited", points)
    our_time = (time.process_time() - start) / REPEATS
    curvatures = np.array(theirs.kappa) * 1e3
    inside = (curvatures > 0) & (curvatures < ours.curvature[-1])
    fine = Layered(section, bending, layers=20_000)
    exact = np.array([fine.moment(curvature) for curvature in curvatures[inside]])
    found = np.array(theirs.m_xy)[inside] / 1e6, at_curvatures(bent(section, bending), curvatures[inside]).moment
    peer_error, our_error = (np.abs(moments - exact).max() / exact.max() for moments in found)
    print(
        f"| {name} {bending} | {len(theirs.kappa)} | {peer_time:.1f} s | {peer_error:.1e} "
        f"| {points} | {1e3 * our_time:.1f} ms | {our_error:.1e} | {peer_time / our_time:.0f} |",
        flush=True,
    )


def sample(count=100_000):
    section = girder_section("B30", "hogging")
    random = RandomSection(section, bent(section, "hogging"), "strain_limited")
    start = time.process_time()
    random.sample(count, 0, SILENT)
    spent = time.process_time() - start
    tracemalloc.start()
    random.sample(count, 0, SILENT)
    print(f"{count} sampled sections: {spent:.1f} s, {tracemalloc.get_traced_memory()[1] / 2**20:.0f} MB at most")
    tracemalloc.stop()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sample()
    print("| Section | Peer's points | Peer's time | Peer's error | Our points | Our time | Our error | Times faster |")
    compare("B20", "sagging")
    compare("B40", "hogging")
