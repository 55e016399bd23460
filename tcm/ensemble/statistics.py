"""From members' headlines to ranges, chances and drivers."""

from collections.abc import Iterator, Sequence

import numpy as np

from tcm.db.rows import Values
from tcm.db.schema.ensembles import PERCENTILES
from tcm.model.arrays import Floats, Mask, ratio

# RBD-FAST's estimate is biased by 2 x harmonics / members, and it corrects for that only while that is well below 1.
HARMONICS = 6
RESAMPLES = 30
FEWEST_MEMBERS_FOR_DRIVERS = 50


def spread(values: Floats, years: Sequence[int]) -> Iterator[Values]:
    """From [member, year]: the year, its percentiles, its mean and the number of members."""
    figures = np.vstack([np.percentile(values, PERCENTILES, axis=0), values.mean(axis=0)])
    return ((year, *row, len(values)) for year, row in zip(years, figures.T.tolist(), strict=True))


def chance_within(values: Floats, years: Sequence[int], period: Sequence[int], budget: float) -> float:
    in_period = [period[0] <= year <= period[1] for year in years]
    return float((values[:, in_period].sum(axis=1) <= budget).mean())


def variance_shares(draws: Floats, outcome: Floats, is_grid: Mask) -> list[tuple[float, float]]:
    """Each factor's first-order share and its 95% margin. There are none from too few different samples."""
    samples, sample = np.unique(draws if is_grid.all() else draws[:, ~is_grid], axis=0, return_inverse=True)
    if len(samples) < FEWEST_MEMBERS_FOR_DRIVERS:
        return []
    shares = np.array(_rbd_fast(draws, outcome))
    if len(samples) < len(draws) and not is_grid.all():
        # A sample repeated at every point of a grid is one piece of evidence. Counted as many, its noise is a driver.
        means = np.bincount(sample, outcome) / np.bincount(sample)
        shares[~is_grid] = np.array(_rbd_fast(samples, means)) * ratio(means[sample].var(), outcome.var())
    return [(share, margin) for share, margin in shares.tolist()]


def _rbd_fast(draws: Floats, outcome: Floats) -> list[tuple[float, float]]:
    """SALib's method that works on any sample."""
    from SALib.analyze import rbd_fast

    if np.ptp(outcome) <= 1e-12 * abs(outcome).max():
        return [(0.0, 0.0)] * draws.shape[1]
    # The method sorts members by each factor. Shuffled, those that tie on a grid cannot lend it another's order.
    order = np.random.default_rng(0).permutation(len(outcome))
    ranks = draws[order].argsort(axis=0, kind="stable").argsort(axis=0).astype(float)
    problem = {"num_vars": draws.shape[1], "names": list(range(draws.shape[1]))}
    with np.errstate(all="ignore"):
        found = rbd_fast.analyze(problem, ranks, outcome[order], M=HARMONICS, num_resamples=RESAMPLES, seed=1)
    return [
        (float(share), float(np.nan_to_num(margin, nan=1.0)))
        for share, margin in zip(found["S1"], found["S1_conf"], strict=True)
    ]
