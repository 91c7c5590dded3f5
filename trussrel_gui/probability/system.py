"""Systems of components in series and in parallel, worked in logarithms because their probabilities underflow.

A system is in series with its subsystems. A subsystem fails when any non-redundant component does, or when more than
`spare` of its redundant ones do: the same event as one parallel block for every set of `spare` + 1 of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.probability.estimate import Z95

_FIRST_SAMPLES, _MOST_SAMPLES = 256, 2**17
_NUMBERS_AT_ONCE = 2**21


@dataclass(frozen=True)
class Subsystem:
    series: Ints
    redundant: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    spare: int = 0


@dataclass(frozen=True)
class SystemIndex:
    index: float
    standard_error: float
    converged: bool

    @property
    def interval(self) -> tuple[float, float]:
        return self.index - Z95 * self.standard_error, self.index + Z95 * self.standard_error


def fully_correlated_index(beta: Floats, system: Sequence[Subsystem]) -> float:
    """Components then fail in the order of their indices, so no block needs listing."""
    limits = [beta[part.series].min(initial=np.inf) for part in system]
    limits += [np.sort(beta[part.redundant])[part.spare] for part in system if len(part.redundant) > part.spare]
    return float(min(limits, default=np.inf))


def independent_index(beta: Floats, system: Sequence[Subsystem]) -> float:
    fails, holds = _log_probabilities(beta[:, None], system)
    return _index(fails[0], holds[0])


def correlated_index(
    beta: Floats, shared: Floats, system: Sequence[Subsystem], seed: int, standard_error: float = 0.01
) -> SystemIndex:
    """Component i fails when `shared[i] @ w` plus a normal part of its own, of unit variance in all, exceeds `beta[i]`.

    Given the shared standard normal variables w the components are independent, and the system's probability is exact.
    Only w is sampled, about the points where failure (or survival, if that is the rarer) was found to be likely.
    """
    shared = shared[:, np.abs(shared).max(axis=0, initial=0) > 1e-9]
    guess = fully_correlated_index(beta, system)
    if not shared.size or not np.isfinite(guess):
        return SystemIndex(independent_index(beta, system), 0.0, True)
    own = np.sqrt(np.maximum(1 - (shared**2).sum(axis=1), 1e-12))
    rare, generator = int(guess < 0), np.random.default_rng(seed)

    def sample(centres: Floats, count: int) -> tuple[Floats, Floats]:
        w = centres[np.arange(count) % len(centres)] + generator.standard_normal((count, centres.shape[1]))
        log_weights = np.log(len(centres)) - logsumexp(w @ centres.T - (centres**2).sum(axis=1) / 2, axis=1)
        pieces = np.array_split(w, 1 + count * len(beta) // _NUMBERS_AT_ONCE)
        given = [
            _log_probabilities((beta[:, None] - shared @ piece.T) / own[:, None], system)[rare] for piece in pieces
        ]
        return w, log_weights + np.concatenate(given)

    weakest = np.argsort(beta)[:32]
    weakest = np.resize(weakest[np.isfinite(beta[weakest])], 32)
    # A parallel block fails further out along the shared variables than its components do alone.
    reach = np.maximum(beta[weakest], guess)[:, None] * shared[weakest] if not rare else guess * shared[weakest[:1]]
    w, terms = sample(
        np.vstack([reach, reach / np.maximum((shared[weakest] ** 2).sum(axis=1), 0.4).mean()]), _FIRST_SAMPLES
    )
    likely = w[generator.choice(len(w), 32, p=np.exp(terms - logsumexp(terms)))]
    centres = np.vstack([np.resize(reach, (32, w.shape[1])), (likely + likely.mean(axis=0)) / 2])
    terms = np.zeros(0)
    while True:
        terms = np.concatenate([terms, sample(centres, max(_FIRST_SAMPLES, len(terms)))[1]])
        log_mean = min(float(logsumexp(terms) - np.log(len(terms))), -1e-12)
        size = -float(ndtri_exp(log_mean))
        relative_error = np.exp(terms - log_mean).std() / np.sqrt(len(terms))
        error = float(relative_error * np.exp(min(log_mean + size**2 / 2, 50)) * np.sqrt(2 * np.pi))
        if error <= standard_error or len(terms) >= _MOST_SAMPLES:
            return SystemIndex(-size if rare else size, error, error <= standard_error)


def _index(log_fails: float, log_holds: float) -> float:
    return float(-ndtri_exp(log_fails) if log_fails < log_holds else ndtri_exp(log_holds))


def _log_probabilities(beta: Floats, system: Sequence[Subsystem]) -> tuple[Floats, Floats]:
    """Of the system's failing and of its holding, for independent components; `beta` is (components, trials)."""
    fails, holds = log_ndtr(-beta), log_ndtr(beta)
    parts = [(fails[part.series], holds[part.series]) for part in system]
    for part in system:
        if len(part.redundant) > part.spare:
            # Row j is the chance that exactly j have failed so far; the last row, that too many have.
            counts = np.full((part.spare + 2, beta.shape[1]), -np.inf)
            counts[0] = 0.0
            for component in part.redundant:
                one_more = counts[:-1] + fails[component]
                counts[:-1] += holds[component]
                counts[1:] = np.logaddexp(counts[1:], one_more)
            parts.append((counts[-1:], np.logaddexp.reduce(counts[:-1], keepdims=True)))
    fails, holds = (np.vstack(pieces) for pieces in zip(*parts, strict=True))
    all_before_hold = np.vstack([np.zeros((1, beta.shape[1])), np.cumsum(holds, axis=0)])
    return np.logaddexp.reduce(fails + all_before_hold[:-1], axis=0, initial=-np.inf), all_before_hold[-1]
