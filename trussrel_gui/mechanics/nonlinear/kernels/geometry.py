"""Deformations in the displaced shape. Stretch and chord rotation are exact; nodal rotations add as vectors."""

import math

from trussrel_gui.mechanics.nonlinear.kernels.compiler import kernel
from trussrel_gui.mechanics.nonlinear.kernels.layout import Work


@kernel
def deform(w: Work) -> None:
    """Each row's deformation and its gradient."""
    w.now.moved = 1
    for row in range(w.springs + 4 * w.beams):
        total = 0.0
        for i in range(w.row_start[row], w.row_start[row + 1]):
            w.row_value[i] = w.row_linear[i]
            total += w.row_linear[i] * w.u[w.row_dof[i]]
        w.deformation[row] = total
    for segment in range(w.segments):
        before = gain = 0.0
        for axis in range(3):
            drawn = w.segment_vector[3 * segment + axis]
            moved = w.u[w.segment_dof[6 * segment + 3 + axis]] - w.u[w.segment_dof[6 * segment + axis]]
            w.chord[4 * segment + axis] = drawn + moved
            before += drawn * drawn
            gain += moved * (2 * drawn + moved)
        length = math.sqrt(max(before + gain, 1e-12 * before))
        w.chord[4 * segment + 3] = length
        w.deformation[w.segment_spring[segment]] += gain / (length + math.sqrt(before))
        for axis in range(3):
            cosine = w.chord[4 * segment + axis] / length
            w.chord[4 * segment + axis] = cosine
            w.row_value[w.segment_slot[6 * segment + axis]] -= cosine
            w.row_value[w.segment_slot[6 * segment + 3 + axis]] += cosine
    for beam in range(w.beams):
        _turn_chord(w, beam)


@kernel
def _turn_chord(w: Work, beam: int) -> None:
    member, axes = w.owner[w.springs + 2 * beam], 9 * beam
    along = up = across = 0.0
    for axis in range(3):
        cosine = w.chord[4 * member + axis]
        along += cosine * w.beam_axes[axes + axis]
        up += cosine * w.beam_axes[axes + 3 + axis]
        across += cosine * w.beam_axes[axes + 6 + axis]
    length, flat = w.chord[4 * member + 3], max(math.sqrt(along * along + up * up), 1e-6)
    for axis in range(3):
        x, y, z = w.beam_axes[axes + axis], w.beam_axes[axes + 3 + axis], w.beam_axes[axes + 6 + axis]
        w.sway[6 * beam + axis] = (along * y - up * x) / (flat * flat * length)
        w.sway[6 * beam + 3 + axis] = (flat * z - across * (along * x + up * y) / flat) / length
    pitch, yaw = math.atan2(up, along), math.atan2(across, flat)
    for i in range(4):
        sign = 1.0 - 2 * (i & 1)
        w.deformation[w.springs + 4 * beam + i] += sign * (pitch if i < 2 else yaw)
        for axis in range(3):
            gradient = sign * w.sway[6 * beam + 3 * (i >> 1) + axis]
            w.row_value[w.beam_slot[6 * (4 * beam + i) + axis]] -= gradient
            w.row_value[w.beam_slot[6 * (4 * beam + i) + 3 + axis]] += gradient


@kernel
def add_geometric_stiffness(w: Work) -> None:
    """What the axial forces and the beams' shears add to the matrix as the chords turn."""
    shear, beam = w.small, 0
    for segment in range(w.segments):
        for axis in range(3):
            shear[axis] = 0.0
        if beam < w.beams and w.owner[w.springs + 2 * beam] == segment:
            row = w.springs + 4 * beam
            for axis in range(3):
                shear[axis] = (w.force[row] - w.force[row + 1]) * w.sway[6 * beam + axis]
                shear[axis] += (w.force[row + 2] - w.force[row + 3]) * w.sway[6 * beam + 3 + axis]
            beam += 1
        axial, length = w.force[w.segment_spring[segment]], w.chord[4 * segment + 3]
        for a in range(6):
            i, p = w.segment_dof[6 * segment + a], a - 3 * (a > 2)
            if i == w.dofs:
                continue
            for b in range(6):
                j, q = w.segment_dof[6 * segment + b], b - 3 * (b > 2)
                if j <= i:
                    first, second = w.chord[4 * segment + p], w.chord[4 * segment + q]
                    value = (axial * ((p == q) - first * second) - first * shear[q] - second * shear[p]) / length
                    w.matrix[w.diagonal[i + 1] - i + j] += value if (a > 2) == (b > 2) else -value


@kernel
def largest_movement(w: Work) -> float:
    largest = 0.0
    for i in range(w.dofs):
        largest = max(largest, abs(w.u[i]) * w.translates[i])
    return largest
