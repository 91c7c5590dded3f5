"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from trussrel_gui.arrays import Floats

_MOST_STEPS = 200


def first_root(function: Callable[[Floats], Floats], trials: Floats, tolerance: float) -> Floats:
    """Where `function` first rises through zero along the first axis of `trials`, to `tolerance` in its value.

    The other axes are separate problems. The answer is the first trial if the function starts at or above zero, and
    NaN where it never gets there or the search does not settle: never a last iterate.
    """
    values = function(trials)
    trials = np.broadcast_to(trials, values.shape)
    above = np.argmax(values >= 0, axis=0)[None]
    below = np.maximum(above - 1, 0)
    low, high, at_low, at_high = (np.take_along_axis(a, i, 0)[0] for a in (trials, values) for i in (below, above))
    root = np.where(at_high >= 0, high, np.nan)
    searching = (at_low < 0) & (at_high > tolerance)
    side = np.zeros(root.shape)
    for _ in range(_MOST_STEPS):
        if not searching.any():
            return root
        # False position with the Illinois rule: an end that stays twice has its value halved.
        guess = np.where(searching, high - at_high * (high - low) / np.where(searching, at_high - at_low, 1), high)
        value = function(guess)
        root = np.where(searching, guess, root)
        searching &= ~(np.abs(value) <= tolerance)
        over = value > 0
        at_low = np.where(over, np.where(side > 0, at_low / 2, at_low), value)
        at_high = np.where(over, value, np.where(side < 0, at_high / 2, at_high))
        low, high, side = np.where(over, low, guess), np.where(over, guess, high), np.where(over, 1.0, -1.0)
    return np.where(searching, np.nan, root)
