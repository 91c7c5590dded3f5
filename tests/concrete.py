"""Concrete sections that tests share, and a plain fibre model to check the solver against."""

import json
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from tests.bridges import analyse, reference_case
from trussrel_gui.model.concrete_loads import LoadFactors, Moments
from trussrel_gui.model.project import Project, by_id

GIRDERS = json.loads((Path(__file__).parent / "verification" / "concrete_girders.json").read_text())
PLACES = [(name, bending) for name in ("B20", "B30", "B40") for bending in ("sagging", "hogging")]
# Typed statistics spare a test the sampling.
TYPED = {"ultimate_bias": 1.1, "ultimate_cov": 0.06, "cracking_bias": 1.0, "cracking_cov": 0.1}


@cache
def girder_section(name="B20", bending="hogging"):
    return by_id(reference_case("concrete").concrete_sections)[f"{name}-{bending}"]


def loaded_section(name="B20", bending="hogging", fct=2100.0):
    """With the published moments, which are means."""
    case, section = GIRDERS["cases"][f"{name}_{bending}"], girder_section(name, bending)
    means = {key: 1000 * load["mean"]["value"] for key, load in case["loads_MNm"].items()}
    moments = Moments(
        permanent=means["self_weight"],
        secondary=means["secondary"],
        traffic=case["traffic_kNm"]["characteristic"]["value"],
        traffic_frequent=case["traffic_kNm"]["frequent"]["value"],
        thermal=2 * means["thermal_apt"],
        traffic_annual=means["traffic_ext"],
        traffic_typical=means["traffic_apt"],
        thermal_annual=means["thermal_ext"],
    )
    return section.replace(
        concrete=section.concrete.replace(fct=fct),
        load_factors=LoadFactors(permanent_bias=1.0),
        **{f"{bending}_moments": moments},
    )


def study(section, analysis_type, bending="hogging", **settings):
    project = Project(concrete_sections=(section,))
    return analyse(project, analysis_type, section=section.id, bending=bending, **settings)


class Layered:
    """Thin layers and scalar root searches, sharing no code with the product. The tendon curve needs a, b and c."""

    def __init__(self, section, bending, remaining=1.0, layers=1500):
        self.section, self.remaining = section, remaining
        height = section.height
        self.turned = (lambda depth: depth) if bending == "sagging" else (lambda depth: height - depth)
        webs = section.web_width * ((section.webs or 2) if section.shape == "box" else 1)
        edges = [0, section.flange_thickness or 0, height - (section.bottom_flange_thickness or 0), height]
        widths = [section.flange_width or 0, webs, section.bottom_flange_width or 0]
        shares = (np.arange(layers) + 0.5) / layers
        self.depths = self.turned(np.concatenate([edges[i] + (edges[i + 1] - edges[i]) * shares for i in range(3)]))
        self.areas = np.repeat(np.diff(edges) * widths / layers, layers)
        self.prestrains = [
            brentq(lambda strain, one=one: self.tendon(strain) - one.force / one.A, 0, 0.02, xtol=1e-14)
            for one in section.tendons
        ]

    def concrete(self, squeeze):
        own = self.section.concrete
        k, n = 1.05 * own.E * own.eps_c1 / own.fc, np.maximum(squeeze, 0) / own.eps_c1
        return own.fc * (k * n - n * n) / (1 + (k - 2) * n)

    def bar(self, strain):
        own = self.section.bar_steel
        corners = [0, own.fy / own.E, own.eps_sh, own.eps_su], [0, own.fy, own.fy, own.fu]
        return np.sign(strain) * np.interp(abs(strain), *corners)

    def tendon(self, strain):
        own = self.section.tendon_steel
        return min(own.fpu, own.E * strain * (own.a + (1 - own.a) / (1 + abs(own.b * strain) ** own.c) ** (1 / own.c)))

    def forces(self, face, curvature):
        """Net tension, and its moment about the compressed face."""
        pulls, depths = [-self.areas * self.concrete(face - curvature * self.depths)], [self.depths]
        steels = [(one.A, one.depth, self.bar, 0.0) for one in self.section.bars]
        tendons = zip(self.section.tendons, self.prestrains, strict=True)
        steels += [(one.A * self.remaining, one.depth, self.tendon, strain) for one, strain in tendons]
        for area, depth, law, prestrain in steels:
            stretch = curvature * self.turned(depth) - face
            pulls.append([area * (law(prestrain + stretch) + self.concrete(-stretch))])
            depths.append([self.turned(depth)])
        pulls = np.concatenate(pulls)
        return pulls.sum(), pulls @ np.concatenate(depths)

    def face_strain(self, curvature):
        slack = min(curvature, 0) * self.section.height
        most = slack + 1.0001 * self.section.concrete.eps_cu
        return brentq(lambda face: self.forces(face, curvature)[0], slack, most, xtol=1e-13)

    def moment(self, curvature):
        return self.forces(self.face_strain(curvature), curvature)[1]

    def ultimate(self, failure):
        """Follows the curvature up to the first limit."""
        section, crushing = self.section, self.section.concrete.eps_cu
        last = crushing / brentq(lambda x: self.forces(crushing, crushing / x)[0], 1e-5, 2 * section.height, xtol=1e-12)
        limits = [(one.depth, section.bar_steel.eps_su) for one in section.bars]
        for one, prestrain in zip(section.tendons, self.prestrains, strict=True):
            left = section.tendon_steel.eps_pu - prestrain
            limits.append((one.depth, min(left, 0.005) if failure == "tendon_increment" else left))

        def excess(curvature):
            face = self.face_strain(curvature)
            return max((curvature * self.turned(depth) - face) / limit for depth, limit in limits) - 1

        if failure != "crushing" and excess(last) > 0:
            return self.moment(brentq(excess, 1e-5, last, xtol=1e-12))
        return self.forces(crushing, last)[1]
