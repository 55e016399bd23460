"""The values that each member draws."""

import math
import warnings
from itertools import product

import numpy as np
from scipy import stats

from tcm.ensemble.spec import MOST_MEMBERS, Factor, Spec
from tcm.errors import InputError
from tcm.model.arrays import Floats


def quantile(factor: Factor, probability: Floats) -> Floats:
    low = -np.inf if factor.low is None else factor.low
    high = np.inf if factor.high is None else factor.high
    if factor.distribution == "uniform":
        return low + probability * (high - low)
    if factor.distribution == "triangular":
        return np.asarray(stats.triang.ppf(probability, ((factor.mode or 0) - low) / (high - low), low, high - low))
    if factor.distribution == "lognormal":
        return np.asarray(stats.lognorm.ppf(probability, factor.sigma, scale=factor.median))
    mean, sd = factor.mean or 0, factor.sd or 1
    return np.asarray(stats.truncnorm.ppf(probability, (low - mean) / sd, (high - mean) / sd, mean, sd))


def draws(spec: Spec) -> Floats:
    """[member, factor]. Every point of the grids gets the same samples of the other factors."""
    sampled = [at for at, factor in enumerate(spec.vary) if factor.values is None]
    grids = {at: factor.values for at, factor in enumerate(spec.vary) if factor.values is not None}
    samples = spec.members if sampled else 1
    if samples * math.prod(map(len, grids.values())) > MOST_MEMBERS:
        raise InputError(f"The grids and samples make more than {MOST_MEMBERS:,} members. Use fewer.")
    points = list(product(*grids.values()))
    values = np.empty((len(points), samples, len(spec.vary)))
    values[:, :, list(grids)] = np.array(points)[:, None, :]
    if sampled:
        sampler = stats.qmc.Sobol if spec.sampler == "sobol" else stats.qmc.LatinHypercube
        with warnings.catch_warnings():
            # Sobol points are best in powers of two, which the docs say, but any number will do.
            warnings.filterwarnings("ignore", "The balance properties")
            unit = sampler(len(sampled), rng=np.random.default_rng(spec.seed)).random(samples)
        for column, at in enumerate(sampled):
            values[:, :, at] = quantile(spec.vary[at], unit[:, column])
    return values.reshape(-1, len(spec.vary))
