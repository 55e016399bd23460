"""Specifications, draws and statistics, without a database."""

import numpy as np
import pytest
from pytest import approx

from tcm.ensemble import statistics
from tcm.ensemble.sampling import draws
from tcm.ensemble.spec import parse_spec
from tcm.errors import InputError


def vary(name, settings):
    return f'[[vary]]\nname = "{name}"\nstrength_of = "any"\n' + settings.replace("; ", "\n") + "\n"


UNIFORM = vary("u", 'distribution = "uniform"; low = 2; high = 4')
FIRST_IS_GRID = np.array([True, False, False])


def sample(definition):
    return draws(parse_spec(definition, "test.toml"))


@pytest.mark.parametrize("sampler", ["latin_hypercube", "sobol"])
def test_each_stratum_is_drawn_once_and_a_seed_repeats(sampler):
    first, again, other = (
        sample(f'members = 64\nsampler = "{sampler}"\nseed = {seed}\n{UNIFORM}') for seed in (1, 1, 2)
    )
    assert sorted(((first[:, 0] - 2) * 32).astype(int)) == list(range(64))
    assert (first == again).all() and (first != other).any()


@pytest.mark.parametrize(
    ("settings", "mean", "sd"),
    [
        ('distribution = "normal"; mean = 3; sd = 2', 3, 2),
        # Half a normal: mean sqrt(2 / pi), variance 1 - 2 / pi.
        ('distribution = "normal"; mean = 0; sd = 1; low = 0', 0.7979, 0.6028),
        # (a + b + c) / 3, and (a2 + b2 + c2 - ab - ac - bc) / 18.
        ('distribution = "triangular"; low = 1; mode = 2; high = 6', 3, (21 / 18) ** 0.5),
        # 2 x exp(0.125), and that times sqrt(exp(0.25) - 1).
        ('distribution = "lognormal"; median = 2; sigma = 0.5', 2.2663, 1.2078),
    ],
)
def test_distributions_have_their_moments(settings, mean, sd):
    values = sample("members = 20000\n" + vary("v", settings))
    assert (values.mean(), values.std()) == approx((mean, sd), rel=0.01)


def test_grids_cross_each_other_and_share_their_samples():
    grids = vary("a", 'distribution = "grid"; values = [1, 2]') + vary("b", 'distribution = "grid"; values = [5, 6, 7]')
    assert sample(grids).tolist() == [[1, 5], [1, 6], [1, 7], [2, 5], [2, 6], [2, 7]]
    mixed = sample("members = 4\n" + UNIFORM + grids)
    assert mixed.shape == (24, 3) and len(set(mixed[:, 0])) == 4


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("membres = 5\n" + UNIFORM, "line 1: the ensemble has no key 'membres'. Did you mean 'members'?"),
        (UNIFORM + vary("v", 'distribution = "unifrom"'), "line 10: there is no distribution 'unifrom'. Did you mean"),
        (vary("v", 'distribution = "normal"; mean = 1'), "is normal, which takes"),
        (vary("v", 'distribution = "uniform"; low = 2; high = 1'), "needs low below high"),
        (UNIFORM + UNIFORM, "two [[vary]] tables with one name"),
        ("members = 0\n" + UNIFORM, "members cannot be 0"),
        ("", "needs vary"),
        (UNIFORM + "[[budget]]\nperiod = [2040, 2030]\nmt = 1", "ends before it begins"),
    ],
)
def test_a_mistake_is_refused_with_its_place(definition, message):
    with pytest.raises(InputError) as caught:
        parse_spec(definition, "test.toml")
    assert message in str(caught.value)


def test_percentiles_and_chances():
    values = np.arange(101.0)[:, None] * [1, 2]
    assert next(statistics.spread(values, [2030, 2031])) == (2030, 5, 25, 50, 75, 95, 50, 101)
    assert statistics.chance_within(values, [2030, 2031], (2030, 2031), 30) == approx(11 / 101)


def test_variance_shares_of_a_sum_with_a_grid_that_does_nothing():
    x = sample(
        "members = 500\n"
        + vary("g", 'distribution = "grid"; values = [0, 1]')
        + UNIFORM
        + UNIFORM.replace('"u"', '"w"')
    )
    # Variances of 4 and 1.
    assert [share for share, _ in statistics.variance_shares(x, 2 * x[:, 1] + x[:, 2], FIRST_IS_GRID)] == approx(
        [0, 0.8, 0.2], abs=0.05
    )


def test_samples_repeated_over_a_grid_do_not_make_a_driver_of_nothing():
    grid, idle = vary("g", f'distribution = "grid"; values = {list(range(10))}'), []
    for seed in range(10):
        x = sample(f"members = 50\nseed = {seed}\n" + grid + UNIFORM + UNIFORM.replace('"u"', '"w"'))
        idle.append(statistics.variance_shares(x, x[:, 1], FIRST_IS_GRID)[2][0])
    assert np.mean(idle) == approx(0, abs=0.08)
    few = sample("members = 10\n" + grid + UNIFORM + UNIFORM.replace('"u"', '"w"'))
    assert statistics.variance_shares(few, few[:, 1], FIRST_IS_GRID) == []
