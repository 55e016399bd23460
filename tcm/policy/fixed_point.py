"""The factor that a rule asks for once buyers have responded to that same factor."""

from collections.abc import Callable

import numpy as np

from tcm.model.arrays import Floats, ratio

MAXIMUM_ROUNDS = 50
TOLERANCE = 1e-9


def fixed_point(needed: Callable[[Floats], Floats], shape: tuple[int, ...]) -> Floats | None:
    """Each cell's x in (0, 1] at which `needed(x)` is x, or None if one is not found.

    By secants kept within a bracket, because plain repetition swings for ever where buyers respond strongly.
    """
    low, high = np.zeros(shape), np.ones(shape)
    factor = last_factor = high
    last_gap = low
    for _ in range(MAXIMUM_ROUNDS):
        gap = needed(factor) - factor
        is_found = abs(gap) < TOLERANCE
        if is_found.all():
            return factor
        low, high = np.where(gap > 0, factor, low), np.where(gap < 0, factor, high)
        step = ratio(last_factor - factor, gap - last_gap)
        trial = factor + gap * np.where(step > 0, step, 1.0)
        trial = np.where((low < trial) & (trial < high), trial, (low + high) / 2)
        factor, last_factor, last_gap = np.where(is_found, factor, trial), factor, gap
    return None
