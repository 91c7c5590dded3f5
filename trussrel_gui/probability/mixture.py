"""Sampling densities for importance sampling: mixtures of normal densities, fitted to weighted points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats

_POINTS_PER_COMPONENT = 20
_MOST_EXTREMES = 60
_CLEARLY_NOT_NOISE = 3.5  # standard errors


@dataclass(frozen=True)
class Mixture:
    weights: Floats  # (components,)
    means: Floats  # (components, dimension)
    stds: Floats  # as `means`

    @staticmethod
    def around(centres: Floats, weights: Floats | None = None, std: float = 1.0) -> "Mixture":
        weights = np.ones(len(centres)) if weights is None else weights
        return Mixture(weights / weights.sum(), centres, np.full(centres.shape, std))

    @staticmethod
    def standard(dimension: int) -> "Mixture":
        return Mixture.around(np.zeros((1, dimension)))

    @staticmethod
    def blend(parts: Sequence[tuple[float, "Mixture"]]) -> "Mixture":
        weights = np.concatenate([share * part.weights for share, part in parts])
        means, stds = np.vstack([part.means for _, part in parts]), np.vstack([part.stds for _, part in parts])
        return Mixture(weights / weights.sum(), means, stds)

    def widened(self) -> "Mixture":
        """Nowhere narrower than the true density, which keeps the variance of the weights finite."""
        return Mixture(self.weights, self.means, np.maximum(self.stds, 1))

    def evened(self) -> "Mixture":
        """With more weight on the small components, so that a way of failing is not lost for being rare so far."""
        weights = self.weights + 1 / len(self.weights)
        return Mixture(weights / 2, self.means, self.stds)

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        which = rng.choice(len(self.weights), count, p=self.weights)
        return self.means[which] + self.stds[which] * rng.standard_normal((count, self.means.shape[1]))

    def log_parts(self, u: Floats) -> Floats:
        """(points, components): each component's weighted log density, without the constant that all share."""
        precision = self.stds**-2
        own = np.log(self.weights) - np.log(self.stds).sum(axis=1) - 0.5 * (self.means**2 * precision).sum(axis=1)
        return own + u @ (self.means * precision).T - 0.5 * (u * u) @ precision.T

    def log_weight(self, u: Floats) -> Floats:
        """The logarithm of the standard normal density over this one."""
        return -0.5 * (u * u).sum(axis=1) - _log_sum(self.log_parts(u))


def effective_count(log_weights: Floats) -> float:
    weights = np.exp(log_weights - log_weights.max())
    return float(weights.sum() ** 2 / (weights**2).sum())


def fit_mixture(points: Floats, log_weights: Floats, rng: np.random.Generator, most: int = 16) -> Mixture:
    """As many components, up to `most`, as help to predict one third of the points from the rest."""
    weights = np.exp(log_weights - log_weights.max()) + 1e-200
    cut = 2 * len(points) // 3
    enough = effective_count(log_weights) / _POINTS_PER_COMPONENT
    if enough < 2:
        return _maximised(points, weights[:, None])
    known, their = points[:cut], weights[:cut]
    trials = [
        _refined(_seeded(known, their, n, rng), known, their, 6) for n in (1, 2, 4, 8, 16) if n <= min(most, enough)
    ]
    trials.append(_refined(_by_extremes(known, their), known, their, 3))
    scores = [float(weights[cut:] @ _log_sum(trial.log_parts(points[cut:]))) for trial in trials]
    best = int(np.argmax(scores))
    return _refined(_by_extremes(points, weights) if best == len(trials) - 1 else trials[best], points, weights, 2)


def fit_along(directions: Floats, points: Floats, log_weights: Floats) -> Mixture:
    """A component for every direction, as far along it as the points lie along theirs, and alike in all else."""
    units = directions / np.maximum(np.linalg.norm(directions, axis=1, keepdims=True), 1e-300)
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()
    along = points @ units.T
    nearest, reach = along.argmax(axis=1), along.max(axis=1)
    rest = _maximised(points - reach[:, None] * units[nearest], weights[:, None]).means
    shares = np.bincount(nearest, weights, len(units)).astype(float)
    return Mixture.around(rest + (weights @ reach) * units, shares).evened()


def _by_extremes(points: Floats, weights: Floats) -> Mixture:
    """A component for each variable that is often the most extreme, as the weakest link of a chain is.

    Among many variables, distances are too blunt to find such clusters.
    """
    axes = np.abs(points).argmax(axis=1)
    labels = 2 * axes + (points[np.arange(len(points)), axes] > 0)
    counts = np.bincount(labels)
    usual = np.argsort(-counts, kind="stable")[:_MOST_EXTREMES]
    belongs = labels[:, None] == usual[counts[usual] >= 3]
    return _maximised(points, weights[:, None] * np.column_stack([belongs, ~belongs.any(axis=1)]))


def _log_sum(parts: Floats) -> Floats:
    top = parts.max(axis=1)
    return top + np.log(np.exp(parts - top[:, None]).sum(axis=1))


def _seeded(points: Floats, weights: Floats, count: int, rng: np.random.Generator) -> Mixture:
    """Centres spread over the points, each drawn far from those before it (k-means++)."""
    chosen, distances = [], np.ones(len(points))
    for number in range(count):
        chances = weights * distances**2 + 1e-300
        chosen.append(rng.choice(len(points), p=chances / chances.sum()))
        to_new = ((points - points[chosen[-1]]) ** 2).sum(axis=1)
        distances = np.minimum(distances, to_new) if number else to_new
    return Mixture.around(points[chosen])


def _refined(mixture: Mixture, points: Floats, weights: Floats, steps: int) -> Mixture:
    for _ in range(steps if len(mixture.weights) > 1 else 1):
        parts = mixture.log_parts(points)
        mixture = _maximised(points, weights[:, None] * np.exp(parts - _log_sum(parts)[:, None]))
    return mixture


def _maximised(points: Floats, shares: Floats) -> Mixture:
    """The components that best fit the points, given each point's weight in each component."""
    shares = shares / shares.sum()
    shares = shares[:, shares.sum(axis=0) > 1e-9]
    totals = shares.sum(axis=0)
    shares = shares / totals
    counts = 1 / (shares**2).sum(axis=0)[:, None]
    means = shares.T @ points
    # Two imaginary points of unit variance keep a component of few points from collapsing.
    variances = (counts * np.maximum(shares.T @ points**2 - means**2, 0) + 2) / (counts + 1)
    common = np.median(np.log(variances), axis=1, keepdims=True) if points.shape[1] > 3 else np.zeros_like(counts)
    common = np.where(np.abs(common) > _CLEARLY_NOT_NOISE * np.sqrt(math.pi / counts / points.shape[1]), common, 0)
    log_variances = common + _denoised(np.log(variances) - common, np.sqrt(2 / counts))
    return Mixture(totals / totals.sum(), _denoised(means, counts**-0.5), np.exp(log_variances / 2))


def _denoised(values: Floats, error: Floats) -> Floats:
    """Keep what stands out of the noise and shrink the rest (James and Stein).

    The noise of every fitted number adds to the variance of the weights, and there may be hundreds of them.
    """
    scores = values / error
    small = np.abs(scores) < _CLEARLY_NOT_NOISE
    energy = (scores**2 * small).sum(axis=1, keepdims=True)
    kept = np.clip(1 - (small.sum(axis=1, keepdims=True) - 2) / (energy + 1e-12), 0, 1)
    return np.where(small, kept * values, values)
