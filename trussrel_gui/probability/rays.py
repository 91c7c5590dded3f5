"""Searches along rays from the origin. They need only the margin's sign, so flat stretches and jumps do no harm."""

import math

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.limit_state import Evaluator

_RADII = np.concatenate(
    [np.arange(0.25, 1, 0.25), np.arange(1, 8, 0.5), np.geomspace(8, 60, 12), np.geomspace(100, 1e6, 9)]
)
_MOST_AXES = 1000
_ALIKE = 0.85  # the cosine above which two directions count as one


def lengths(points: Floats) -> Floats:
    return np.linalg.norm(points, axis=-1)


def unit(points: Floats) -> Floats:
    return points / np.maximum(lengths(points), 1e-300)[..., None]


def first_failures(evaluate: Evaluator, count: int, rng: np.random.Generator) -> Floats:
    """The first failing point on each axis and on `count` random rays, leaving out those far beyond the nearest."""
    size = evaluate.dimension
    axes = np.eye(size if size <= _MOST_AXES else 0, size)
    fixed = np.vstack([axes, np.ones((1, size))])
    directions = unit(np.vstack([fixed, -fixed, rng.standard_normal((count if size > 1 else 0, size))]))
    found, reach = [], math.inf
    for radius in _RADII:
        if radius > reach or not len(directions):
            break
        failed = evaluate(radius * directions) <= 0
        found.append(radius * directions[failed])
        directions = directions[~failed]
        if failed.any():
            reach = min(reach, 1.5 * radius + 1)
    return np.vstack(found)


def onto_surface(evaluate: Evaluator, failing: Floats, halvings: int = 24) -> Floats:
    """Each failing point drawn in along its ray to where failure starts."""
    safe, failed = np.zeros(len(failing)), np.ones(len(failing))
    for _ in range(halvings):
        middle = (safe + failed) / 2
        fails = evaluate(middle[:, None] * failing) <= 0
        safe, failed = np.where(fails, safe, middle), np.where(fails, middle, failed)
    return failed[:, None] * failing


def spread_out(points: Floats, most: int) -> Floats:
    """The nearest point in each distinct direction, nearest first."""
    points = points[np.argsort(lengths(points), kind="stable")]
    directions, free = unit(points), np.ones(len(points), dtype=bool)
    chosen: list[int] = []
    while free.any() and len(chosen) < most:
        chosen.append(int(free.argmax()))
        free &= directions @ directions[chosen[-1]] < _ALIKE
        free[chosen[-1]] = False
    return points[chosen]


def nearest_by_rays(evaluate: Evaluator, start: Floats, steps: int, rng: np.random.Generator) -> tuple[Floats, bool]:
    """From a point on the surface to the nearest one about it, with no gradient, and whether the search settled.

    It finds the corners and edges at which a gradient method zigzags. Each step tries a cloud of points and shapes the
    next cloud like the moves that did best.
    """
    size = len(start)
    count = min(60 + 20 * size, 600)
    best = centre = start
    root = 0.3 * np.eye(size)
    for _ in range(steps):
        trials = unit(centre + rng.standard_normal((count, size)) @ root)
        width = float(np.linalg.norm(root))
        # A wedge is missed by a ray that is too short, and an island by one that is too long.
        reach = np.full(count, math.nan)
        for extra in (8 * width, 2 * width, 0.3 * width, 0):
            radius = float(lengths(centre)) + extra
            reach[evaluate(radius * trials) <= 0] = radius
        hit = np.isfinite(reach)
        points = onto_surface(evaluate, reach[hit, None] * trials[hit], 22)
        elite = points[np.argsort(lengths(points))[: count // 5]]
        if len(elite) < 3:
            root, centre = root / 2, best
        else:
            moves = elite - centre
            sizes, shapes = np.linalg.eigh(0.3 * root.T @ root + moves.T @ moves / len(moves))
            root, centre = (shapes * np.sqrt(np.maximum(sizes, 0))).T, elite.mean(axis=0)
            best = elite[0] if lengths(elite[0]) < lengths(best) else best
            if lengths(elite[-1]) - lengths(best) < 1e-5 * (1 + lengths(best)):
                return best, True
        if width < 1e-7:
            break
    return best, False
