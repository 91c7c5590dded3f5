"""A flat grillage in OpenSees, built from the project's data alone and sharing no code with the solver.

A member is an elastic beam between two zero-length hinges. Newton's method does badly with rigid hinges, so they are
springs, and the beam is stiffened to make up for them exactly. A member that may fracture is two side by side, the
slab's and the steel's, and the fracture removes the steel's. To remake the stored answers:

python -m tests.verification.opensees_grillage
"""

import json
import math
import os
import time

import numpy as np
import openseespy.opensees as ops

from tests.verification import grillage_model as own

_GIVE = 1 / 12  # a hinge's elastic flexibility, over L / EI
(_NEAR, _FAR), _ = np.linalg.inv([[1 / 3 - _GIVE, -1 / 6], [-1 / 6, 1 / 3 - _GIVE]]).tolist()
_FALLBACKS = ((("KrylovNewton",), 100), (("NewtonLineSearch",), 50), (("ModifiedNewton", "-initial"), 20_000))


class Model:
    wasted = 0.0  # CPU time of the attempts that did not converge, in all models

    def __init__(
        self, project, fractured=(), factors=None, with_steel=False, is_hinged=lambda member: True, tolerance=1e-9
    ):
        """`factors` scale the moments, by material. With `with_steel` the fracture has not happened yet."""
        self.project, self.factors, self._tolerance = project, factors or {}, tolerance
        self.tags = {node.id: tag for tag, node in enumerate(project.nodes, 1)}
        self.places = {node.id: np.array([node.x, node.y, node.z]) for node in project.nodes}
        self.beams, self.hinges, self.steel, self._last = {}, [], [], 10_000
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        held = {one.node for one in project.supports if "y" in one.fixed}
        for name, tag in self.tags.items():
            ops.node(tag, *self.places[name].tolist())
            ops.fix(tag, 1, int(name in held), 1, 0, 1, 0)
        sections, moduli = {one.id: one for one in project.sections}, {one.id: one.E for one in project.materials}
        for member in project.members:
            section, modulus = sections[member.section], moduli[member.material]
            law, inertia, torsion, material = section.moment_curvature, section.I, section.J, member.material
            ends = [self.tags[member.start], self.tags[member.end]]
            if member.id in fractured:
                law = law.fractured
                inertia = law.sagging[0].moment / law.sagging[0].curvature / modulus
                torsion, material = law.torsion_share * section.J, law.material
                if with_steel:
                    self.steel.append(
                        (member, self._beam(member, ends, modulus, section.I - inertia, section.J - torsion))
                    )
            if hinged := is_hinged(member):
                ends = [self._hinge(member, end, law, modulus * inertia, material) for end in (0, 1)]
            self.beams[member.id] = self._beam(member, ends, modulus, inertia, torsion, hinged)
        self._set_up()

    def _set_up(self):
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("ProfileSPD")
        self._use_newton()

    def _tag(self):
        self._last += 1
        return self._last

    def _axes(self, member):
        chord = self.places[member.end] - self.places[member.start]
        length = np.linalg.norm(chord)
        return length, np.cross(chord / length, [0, 1, 0])

    def _beam(self, member, ends, modulus, inertia, torsion, hinged=False):
        tag = self._tag()
        ops.geomTransf("Linear", tag, *self._axes(member)[1].tolist())
        section = (1.0, modulus, modulus / 2.6, torsion, 1.0, inertia)
        if hinged:
            ops.element("ModElasticBeam3d", tag, *ends, *section, *(_NEAR, _NEAR, _FAR) * 2, tag)
        else:
            ops.element("elasticBeamColumn", tag, *ends, *section, tag)
        return tag

    def _hinge(self, member, end, law, rigidity, material):
        """Its rotation is positive in sagging."""
        (length, normal), name, inner = self._axes(member), (member.start, member.end)[end], self._tag()
        axis = int(np.abs(normal).argmax())
        ops.node(inner, *self.places[name].tolist())
        ops.fix(inner, 1, 0, 1, 0, 1, 0)
        ops.equalDOF(self.tags[name], inner, 2, 6 - axis)
        stiffness, hinge_length = rigidity / length / _GIVE, min(law.depth, length / 2)
        factor, slope = self.factors.get(material, 1.0), law.sagging[0].moment / law.sagging[0].curvature
        turns = [(one.curvature - one.moment / slope) * hinge_length for one in law.sagging[:-1]]
        turns.append(law.sagging[-1].curvature * hinge_length)
        moments = [one.moment * factor for one in law.sagging]
        turns = [turn + moment / stiffness for turn, moment in zip(turns, moments, strict=True)]
        # The material is the same both ways, so a section that is not counts as used up if it yields in hogging.
        is_symmetric = law.hogging in ((), law.sagging)
        limits = turns[-1], -turns[-1] if is_symmetric else -law.hogging[0].moment * factor / stiffness
        # The last slope runs on, so that the step which passes the limit can be interpolated.
        turns[-1], moments[-1] = (one[-1] + 100 * (one[-1] - one[-2]) for one in (turns, moments))
        ops.uniaxialMaterial("MultiLinear", inner, *(one for pair in zip(turns, moments, strict=True) for one in pair))
        pair = [self.tags[name], inner][:: 1 if (normal[axis] > 0) == (end == 0) else -1]
        ops.element("zeroLength", inner, *pair, "-mat", inner, "-dir", 4 + axis)
        self.hinges.append((member.id, inner, *limits))
        return inner

    def _pattern(self, loads, series=("Linear",)):
        tag = self._tag()
        ops.timeSeries(series[0], tag, *series[1:])
        ops.pattern("Plain", tag, tag)
        for name, load in loads:
            ops.load(self.tags[name], *load)

    def _converges(self, *size):
        start = time.process_time()
        failed = ops.analyze(1, *size)
        Model.wasted += (time.process_time() - start) * bool(failed)
        return not failed

    def _step(self, *size):
        if self._converges(*size):
            return
        for fallback, iterations in _FALLBACKS:
            ops.algorithm(*fallback)
            # A slow method's small steps would pass for convergence, so the forces are tested.
            ops.test("NormUnbalance", 1e-3, iterations)
            converged = self._converges(*size)
            self._use_newton()
            if converged:
                return
        raise RuntimeError("OpenSees did not converge")

    def _use_newton(self):
        ops.test("NormDispIncr", self._tolerance, 25)
        ops.algorithm("Newton")

    def apply(self, weights, steps=1):
        """`weights` act downwards, by node."""
        self._pattern((name, (0, -weight, 0, 0, 0, 0)) for name, weight in weights.items())
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static", "-noWarnings")
        for _ in range(steps):
            self._step()
        ops.loadConst("-time", 0.0)

    def moments(self):
        """(members, ends), sagging positive."""
        return np.array([ops.eleResponse(tag, "localForce")[5::6] for tag in self.beams.values()]) * [-1, 1]

    def sags(self):
        return np.array([ops.nodeDisp(tag, 2) for tag in self.tags.values()])

    def uses(self):
        """Each hinge's rotation over its capacity."""
        turns = ((ops.basicDeformation(tag)[0], sagging, hogging) for _, tag, sagging, hogging in self.hinges)
        return np.array([max(turn / sagging, turn / hogging) for turn, sagging, hogging in turns])

    def push(self, weights, node, step):
        """The factor at which a hinge is used up, its member, and the path as (deflection of `node`, factor)."""
        self._pattern((name, (0, -weight, 0, 0, 0, 0)) for name, weight in weights.items())
        ops.integrator("DisplacementControl", self.tags[node], 2, -step)
        ops.analysis("Static", "-noWarnings")
        path, before = [(0.0, 0.0)], self.uses()
        while True:
            self._step()
            if (used := self.uses()).max() >= 1:
                shares = np.where(used >= 1, (1 - before) / np.where(used >= 1, used - before, 1), np.inf)
                factor = path[-1][1] + shares.min() * (ops.getTime() - path[-1][1])
                return factor, self.hinges[shares.argmin()][0], path
            path.append((len(path) * step, ops.getTime()))
            before = used

    def give_mass(self, weights):
        for name, weight in weights.items():
            ops.mass(self.tags[name], 0, weight / 9.80665, 0, 0, 0, 0)

    def start_fracture(self, rise_time, drag):
        exerted = []
        for member, tag in self.steel:
            exerted += zip((member.start, member.end), (-np.reshape(ops.eleForce(tag), (2, 6))).tolist(), strict=True)
            ops.remove("element", tag)
        self._pattern(exerted, ("Path", "-time", 0.0, rise_time, 1e6, "-values", 1.0, 0.0, 0.0))
        ops.rayleigh(drag, 0, 0, 0)
        ops.wipeAnalysis()
        self._set_up()
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")

    def survives(self, duration, step):
        """Stops, as the product does, once a hinge is used up."""
        for _ in range(round(duration / step)):
            self._step(step)
            if self.uses().max() >= 1:
                return False
        return True

    def follow(self, duration, step):
        """The largest and least moment of each member, and each step's sags."""
        moments, sags = [self.moments()], [self.sags()]
        for _ in range(round(duration / step)):
            self._step(step)
            moments.append(self.moments())
            sags.append(self.sags())
        return np.max(moments, axis=(0, 2)), np.min(moments, axis=(0, 2)), np.array(sags)


def periods(project, fractured, dead, count):
    Model(project, fractured, is_hinged=lambda member: False).give_mass(dead)
    return [2 * math.pi / math.sqrt(value) for value in ops.eigen(count)]


def answers():
    project = own.girder()
    dead, live = (own.weights(project, name) for name in ("Dead", "Live"))
    found = {"opensees": ops.version(), "periods": periods(project, own.FRACTURE, dead, 4)}
    for name, fractured in (("intact", ()), ("fractured", own.FRACTURE)):
        model = Model(project, fractured, is_hinged=lambda member: False)
        model.apply(dead)
        model.apply(live)
        found[name] = {"moments": model.moments().round(3).tolist(), "sags": model.sags().round(9).tolist()}
        model = Model(project, fractured)
        model.apply(dead, 50)
        factor, member, path = model.push(live, own.WATCHED, 2e-4)
        found[name] |= {"load_factor": factor, "critical_member": member, "path": np.round(path[::25], 6).tolist()}
    model = Model(project, own.FRACTURE, with_steel=True)
    model.apply(dead)
    model.apply(live)
    model.give_mass(dead)
    drag = 4 * math.pi * own.DAMPING / found["periods"][0]
    model.start_fracture(own.RISE_TIME, drag)
    highest, lowest, sags = model.follow(own.DURATION, 5e-4)
    found["sudden"] = {
        "highest": highest.round(2).tolist(),
        "lowest": lowest.round(2).tolist(),
        "sags": sags[::20, list(model.tags).index(own.WATCHED)].round(6).tolist(),
        "hinge_use": model.uses().max(),
    }
    return found


if __name__ == "__main__":
    own.ANSWERS.write_text(json.dumps(answers()) + "\n")
