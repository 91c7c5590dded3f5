"""Any project as an OpenSees model, built from the file's data alone and sharing no code with the solver.

Steel is a MultiLinear material that is followed only until a member first breaks. A rigid member is a corotational
truss for its axial force and an elastic beam with no area for its bending; in a plane, hinges of constant strength can
be added. A tendon's runs are separate bars whose forces are made equal by a sliding point at each deviator.
"""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

GRAVITY = 9.80665
STIFF = 1e3  # a hinge's elastic stiffness over its beam's


class NotConverged(Exception):
    """Its argument is the highest load factor that was reached."""


def aisc_load(section, length, fy, modulus):
    euler = math.pi**2 * modulus / (length / section.r) ** 2
    return section.A * (0.658 ** (fy / euler) * fy if fy / euler <= 2.25 else 0.877 * euler)


class Model:
    def __init__(self, project, without=(), large=False, hinges=False, fy=None, moduli=None, tendon_strains=None):
        """`fy` and `moduli` replace the materials' values, by member. Without `tendon_strains` tendons are left out."""
        self.project, self.size, self.large = project, project.dimensions, large
        self.tags = {node.id: tag for tag, node in enumerate(project.nodes, 1)}
        self.places = {node.id: np.array([node.x, node.y, node.z][: self.size]) for node in project.nodes}
        self.materials = {one.id: one for one in project.materials}
        self.sections = {one.id: one for one in project.sections}
        rigid = [one for one in project.members if one.ends == "rigid" and one.id not in without]
        names = ["x", "y", "z"][: self.size] + (["rx", "ry", "rz"][-1 if self.size == 2 else 0 :] if rigid else [])
        self.freedoms, self.bars, self.limits, self._last = len(names), {}, {}, 10_000
        ops.wipe()
        ops.model("basic", "-ndm", self.size, "-ndf", self.freedoms)
        turning = {end for one in rigid for end in (one.start, one.end)}
        fixed = {one.node: one.fixed for one in project.supports}
        for name, tag in self.tags.items():
            ops.node(tag, *self.places[name].tolist())
            held = [int(one in fixed.get(name, ()) or (one[0] == "r" and name not in turning)) for one in names]
            if any(held):
                ops.fix(tag, *held)
        for number, member in enumerate(project.members):
            if member.id not in without:
                material = self.materials[member.material]
                strength = material.fy if fy is None else fy[number]
                self._member(member, material, strength, material.E if moduli is None else moduli[number], hinges)
        for tendon, strain in zip(project.tendons, tendon_strains or (), strict=False):
            self._tendon(tendon, strain)
        ops.constraints("Transformation" if hinges else "Plain")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        ops.test("NormDispIncr", 1e-9, 60)
        ops.algorithm("Newton")

    def tag(self):
        self._last += 1
        return self._last

    def _member(self, member, material, fy, modulus, hinges):
        section, ends = self.sections[member.section], [self.tags[member.start], self.tags[member.end]]
        chord = self.places[member.end] - self.places[member.start]
        tag, strain, top = self.tag(), fy / modulus, max(material.fu or 0, fy)
        if member.tension_only:
            # ElasticPP would yield in compression, and so pull again before the slack is taken up. The gap starts
            # just closed, so that the unloaded truss is not singular.
            gap = self.tag()
            ops.uniaxialMaterial("ElasticPPGap", gap, modulus, fy, 0.0, 0.0, "damage")
            ops.uniaxialMaterial("InitStrainMaterial", tag, gap, 1e-10)
        elif material.Esh:
            last = 15 * strain + (top - fy) / material.Esh
            points = [strain, fy, 15 * strain, fy * (1 + 1e-6), last + 1, top + material.Esh]
            ops.uniaxialMaterial("MultiLinear", tag, *points)
        else:
            ops.uniaxialMaterial("ElasticPP", tag, modulus, strain, -1.0)
        ops.element("corotTruss" if self.large else "Truss", tag, *ends, section.A, tag)
        buckling = aisc_load(section, member.K * math.hypot(*chord), fy, modulus)
        self.bars[member.id] = tag
        self.limits[member.id] = (section.A * top if material.Esh else math.inf, buckling)
        if member.ends == "rigid":
            self._beam(member, section, ends, chord, modulus, hinges and fy * section.Z)

    def _beam(self, member, section, ends, chord, modulus, strength):
        tag, kind = self.tag(), "Corotational" if self.large else "Linear"
        if self.size == 3:
            normal = np.cross(chord, [0, 1, 0])
            ops.geomTransf(kind, tag, *(normal if np.abs(normal).max() > 1e-9 else np.array([0.0, 0, 1])).tolist())
            values = (1e-12, modulus, modulus / 2.6, section.J, section.I_out, section.I)
            ops.element("elasticBeamColumn", tag, *ends, *values, tag)
            return
        stiffness = STIFF * 4 * modulus * section.I / math.hypot(*chord)
        for end, name in enumerate((member.start, member.end) if strength else ()):
            inner = self.tag()
            ops.node(inner, *self.places[name].tolist())
            ops.equalDOF(ends[end], inner, 1, 2)
            ops.uniaxialMaterial("Steel01", inner, strength, stiffness, 1e-9)
            ops.element("zeroLength", inner, ends[end], inner, "-mat", inner, "-dir", 3)
            ends[end] = inner
        ops.geomTransf(kind, tag)
        ops.element("elasticBeamColumn", tag, *ends, 1e-12, modulus, section.I, tag)

    def _tendon(self, tendon, strain):
        """A deviator is a massless node on a stiff link along the bisector, so the runs either side pull alike."""
        points = [self.tags[name] for name in tendon.path]
        for at, name in enumerate(tendon.path[1:-1], 1):
            before, here, after = (self.places[one] for one in tendon.path[at - 1 : at + 2])
            pull = sum((other - here) / np.linalg.norm(other - here) for other in (before, after))
            slider, across = self.tag(), (pull / np.linalg.norm(pull)).tolist()
            ops.node(slider, *here.tolist())
            if self.freedoms > self.size:
                ops.fix(slider, 0, 0, 1)
            ops.uniaxialMaterial("Elastic", slider, 1e11)
            axes = (*across, 0, -across[1], across[0], 0)
            ops.element("zeroLength", slider, self.tags[name], slider, "-mat", slider, "-dir", 1, "-orient", *axes)
            points[at] = slider
        material, steel, stressed = self.materials[tendon.material], self.tag(), self.tag()
        ops.uniaxialMaterial("ElasticPP", steel, material.E, material.fy / material.E, -1e-12)
        ops.uniaxialMaterial("InitStrainMaterial", stressed, steel, strain)
        for ends in pairwise(points):
            self.bars[tendon.id] = self.tag()
            ops.element("corotTruss" if self.large else "Truss", self._last, *ends, tendon.A, stressed)

    def loads(self, kind):
        """By node."""
        loads = {name: np.zeros(self.freedoms) for name in self.tags}
        for case in (case for case in self.project.load_cases if case.kind == kind and not case.vehicle):
            for load in case.loads:
                loads[load.node][: self.size] += [load.fx, load.fy, load.fz][: self.size]
            parts = [((one.start, one.end), self.sections[one.section].A, one.material) for one in self.project.members]
            parts += [(run, one.A, one.material) for one in self.project.tendons for run in pairwise(one.path)]
            for ends, area, material in parts if case.self_weight else ():
                length = math.dist(*(self.places[name] for name in ends))
                for name in ends:
                    loads[name][1] -= area * length * (self.materials[material].unit_weight or 0) / 2
        return loads

    def pattern(self, loads, factor=1.0, series=("Linear",)):
        tag = self.tag()
        ops.timeSeries(series[0], tag, *series[1:])
        ops.pattern("Plain", tag, tag)
        for name, load in loads.items():
            if load.any():
                ops.load(self.tags[name], *(factor * load).tolist())

    def apply(self, loads, steps=1, factor=1.0):
        self.pattern(loads, factor)
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static", "-noWarnings")
        converged = ops.analyze(steps) == 0
        ops.loadConst("-time", 0.0)
        return converged

    def forces(self):
        return np.array([ops.basicForce(tag)[0] for tag in self.bars.values()])

    @cached_property
    def _limits(self):
        return np.array(list(self.limits.values())).T

    def uses(self, forces):
        """Each member's force over the one that breaks it."""
        tension, compression = self._limits
        return np.maximum(forces[: len(tension)] / tension, -forces[: len(tension)] / compression)

    def push(self, live, node, step, most_steps=20_000):
        """The factor at the first loss, or the highest reached, and the member that is lost."""
        self.pattern(live)
        ops.integrator("DisplacementControl", self.tags[node], 2, -step)
        ops.analysis("Static", "-noWarnings")
        before, factor, highest = self.uses(self.forces()), 0.0, 0.0
        for _ in range(most_steps):
            if ops.analyze(1):
                ops.algorithm("KrylovNewton")
                failed = ops.analyze(1)
                ops.algorithm("Newton")
                if failed:
                    raise NotConverged(highest)
            used = self.uses(self.forces())
            if used.max() >= 1:
                shares = np.where(used >= 1, (1 - before) / np.where(used >= 1, used - before, 1), np.inf)
                reached = factor + shares.min() * (ops.getTime() - factor)
                return max(highest, reached), list(self.limits)[shares.argmin()]
            before, factor = used, ops.getTime()
            highest = max(highest, factor)
        return highest, None


def tendon_strains(project, large):
    """The initial strains that leave each tendon at its stated force in the intact, dead-loaded truss."""
    moduli = {one.id: one.E for one in project.materials}
    strains = [one.force / one.A / moduli[one.material] for one in project.tendons]
    for _ in range(12 if project.tendons else 0):
        model = Model(project, large=large, tendon_strains=strains)
        assert model.apply(model.loads("dead"), 1)
        found = model.forces()[-len(strains) :]
        strains = [
            strain + (one.force - force) / one.A / moduli[one.material]
            for strain, one, force in zip(strains, project.tendons, found, strict=True)
        ]
    return strains


def pushdown(project, node, remove=(), large=False, hinges=False, step=2e-4, most_steps=20_000):
    model = Model(project, remove, large, hinges, tendon_strains=tendon_strains(project, large))
    assert model.apply(model.loads("dead"), 1 if project.tendons else 20)
    return model.push(model.loads("live"), node, step, most_steps)


def lose(model, member, dead, rise_time, duration, step, drag=0.0):
    """From a loaded model: the largest and least force of each member that is left, by id."""
    lost, ends = model.bars.pop(member), next((one.start, one.end) for one in model.project.members if one.id == member)
    del model.limits[member]
    parts = (
        [lost, lost + 1] if next(one.ends for one in model.project.members if one.id == member) == "rigid" else [lost]
    )
    exerted = -sum(np.array(ops.eleForce(tag)) for tag in parts).reshape(2, -1)
    for tag in parts:
        ops.remove("element", tag)
    ramp = ("Path", "-time", 0.0, rise_time, 1e6, "-values", 1.0, 0.0, 0.0)
    model.pattern(dict(zip(ends, exerted, strict=True)), series=ramp)
    for name, load in dead.items():
        ops.mass(model.tags[name], *[abs(load[1]) / GRAVITY] * model.size, *[0.0] * (model.freedoms - model.size))
    ops.rayleigh(drag, 0, 0, 0)
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-9, 60)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    highest = lowest = model.forces()
    for _ in range(round(duration / step)):
        assert ops.analyze(1, step) == 0
        forces = model.forces()
        highest, lowest = np.maximum(highest, forces), np.minimum(lowest, forces)
    return dict(zip(model.bars, highest.tolist(), strict=True)), dict(zip(model.bars, lowest.tolist(), strict=True))


def periods(project, remove, count, strains):
    model = Model(project, remove, tendon_strains=strains)
    for name, load in model.loads("dead").items():
        ops.mass(model.tags[name], *[abs(load[1]) / GRAVITY] * model.size, *[0.0] * (model.freedoms - model.size))
    return [2 * math.pi / math.sqrt(value) for value in ops.eigen("-fullGenLapack", count)]


def sudden_loss(project, member, rise_time, duration, step, drag=0.0, large=False, live_factor=1.0):
    model = Model(project, large=large, tendon_strains=tendon_strains(project, large))
    assert model.apply(model.loads("dead"))
    assert model.apply(model.loads("live"), 5, live_factor)
    return lose(model, member, model.loads("dead"), rise_time, duration, step, drag)
