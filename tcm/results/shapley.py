"""Sharing a change fairly among causes that interact."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from math import comb

import numpy as np

from tcm.model.arrays import Floats

Outcome = Callable[[frozenset[int]], Floats]

SEED = 0


def exact_shapley(causes: int, outcome: Outcome) -> Floats:
    """[cause, ...]: each one's effect, averaged over every order in which they could be switched on."""
    outcome = cache(outcome)
    shares = np.zeros((causes, *outcome(frozenset()).shape))
    for cause in range(causes):
        others = [each for each in range(causes) if each != cause]
        for size in range(causes):
            for before in map(frozenset, combinations(others, size)):
                shares[cause] += (outcome(before | {cause}) - outcome(before)) / (causes * comb(causes - 1, size))
    return shares


def sampled_shapley(causes: int, outcome: Outcome, pairs: int) -> tuple[Floats, Floats]:
    """The same and its standard error, from random orders each paired with its reverse.

    The effects along any one order sum to the whole change, so the estimates do too.
    """
    outcome, random = cache(outcome), np.random.default_rng(SEED)
    estimates = np.zeros((pairs, causes, *outcome(frozenset()).shape))
    for estimate in estimates:
        forwards = random.permutation(causes).tolist()
        for order in (forwards, forwards[::-1]):
            for at, cause in enumerate(order):
                estimate[cause] += (outcome(frozenset(order[: at + 1])) - outcome(frozenset(order[:at]))) / 2
    return estimates.mean(axis=0), estimates.std(axis=0, ddof=1) / np.sqrt(pairs)
