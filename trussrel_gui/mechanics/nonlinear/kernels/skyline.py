"""The tangent matrix in skyline form, factorised as L D Lt. A tendon adds a few long rows, not a wide band."""

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.nonlinear.kernels.compiler import kernel
from trussrel_gui.mechanics.nonlinear.kernels.geometry import add_geometric_stiffness
from trussrel_gui.mechanics.nonlinear.kernels.layout import Work

# Every law keeps this share of its elastic stiffness in the matrix, though not in its force. So a mechanism can be
# solved for, and shows as a motion that takes almost no load.
_TRACE = 1e-9


@kernel
def dot(first: Floats, second: Floats, count: int) -> float:
    total = 0.0
    for i in range(count):
        total += first[i] * second[i]
    return total


@kernel
def _assemble(w: Work) -> None:
    matrix, start, dof, value = w.matrix, w.row_start, w.row_dof, w.row_value
    for i in range(w.diagonal[w.dofs] + 1):
        matrix[i] = 0.0
    for i in range(w.dofs):
        matrix[w.diagonal[i + 1]] = w.inertia[i]
    for entry in range(w.springs + 16 * w.beams):
        row = other = law = entry
        elastic = 1.0
        if entry >= w.springs:
            place = entry - w.springs
            row, other = w.springs + (place >> 2), w.springs + 4 * (place >> 4) + (place & 3)
            law, elastic = w.springs + (place >> 3), 4.0 * (row == other)
        w.factorised[entry] = w.tangent[entry]
        stiffness = w.tangent[entry] + _TRACE * elastic * w.whole_stiffness[law]
        if stiffness == 0:
            continue
        for a in range(start[row], start[row + 1]):
            i = dof[a]
            if i < w.dofs:
                scaled, base, b = stiffness * value[a], w.diagonal[i + 1] - i, start[other]
                while b < start[other + 1] and dof[b] <= i:
                    matrix[base + dof[b]] += scaled * value[b]
                    b += 1
    if w.large:
        add_geometric_stiffness(w)


@kernel
def factorise(w: Work, exact: bool) -> None:
    """Nothing is done if the tangents are as they were, unless the shape has changed and `exact` is asked for."""
    now = w.now
    stale = now.negatives < 0 or (exact and now.moved != 0)
    for entry in range(w.springs + 16 * w.beams):
        stale |= w.tangent[entry] != w.factorised[entry]
    if not stale:
        return
    _assemble(w)
    now.moved = now.negatives = 0
    matrix, diagonal = w.matrix, w.diagonal
    for i in range(w.dofs):
        base = diagonal[i + 1] - i
        first = diagonal[i] + 1 - base
        for j in range(first + 1, i):
            other = diagonal[j + 1] - j
            total = 0.0
            for k in range(max(first, diagonal[j] + 1 - other), j):
                total += matrix[base + k] * matrix[other + k]
            matrix[base + j] -= total
        pivot = matrix[base + i]
        least = 1e-15 * abs(pivot) + 1e-100
        for j in range(first, i):
            scaled = matrix[base + j] * w.pivots[j]
            pivot -= scaled * matrix[base + j]
            matrix[base + j] = scaled
        if pivot < -least and w.large:
            now.negatives += 1
        else:
            pivot = max(abs(pivot), least)
        w.pivots[i] = 1 / pivot


@kernel
def make_positive(w: Work) -> None:
    """Turn negative pivots over, so that a solution leads downhill, away from an unstable equilibrium."""
    for i in range(w.dofs):
        w.pivots[i] = abs(w.pivots[i])
    w.now.negatives, w.now.moved = 0, 1


@kernel
def solve(w: Work, load: Floats, motion: Floats) -> None:
    matrix, diagonal = w.matrix, w.diagonal
    for i in range(w.dofs):
        base, total = diagonal[i + 1] - i, 0.0
        for j in range(diagonal[i] + 1 - base, i):
            total += matrix[base + j] * motion[j]
        motion[i] = load[i] - total
    for i in range(w.dofs):
        motion[i] *= w.pivots[i]
    for i in range(w.dofs - 1, 0, -1):
        base, known = diagonal[i + 1] - i, motion[i]
        for j in range(diagonal[i] + 1 - base, i):
            motion[j] -= matrix[base + j] * known
