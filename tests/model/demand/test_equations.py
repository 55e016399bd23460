import numpy as np
from pytest import approx

from tcm.model.arrays import Grouping
from tcm.model.demand.equations import demand_growth, mode_shift


def test_equation_01_multiplies_the_three_responses():
    # 1.21^0.5 x 1.04^1 x 1.5625^-0.5 = 1.1 x 1.04 x 0.8
    assert demand_growth(1.21, 1.04, 1.5625, 0.5, 1.0, 0.5) == approx(0.9152)


def test_equation_01_a_positive_cost_elasticity_lowers_demand():
    # The guide's relative cost of 1.025 with Figure 5's 0.54: exp(-0.54 x 0.0246926)
    assert demand_growth(1.0, 1.0, 1.025, 0.43, 0.5, 0.54) == approx(0.986754, rel=1e-6)


def test_mode_shift_brings_the_modes_to_the_total_of_their_own_market():
    # Car 80 and bus 20, with the car 10% dearer. The total is 1.08^-0.38 = 0.971178.
    # The modes alone give 0.8 x 1.1^-0.54 + 0.2 = 0.959868. The third mode is in another market.
    shift = mode_shift(
        np.array([80.0, 20.0, 50.0]),
        np.array([1.1, 1.0, 1.0]),
        np.array([0.54, 0.38, 0.61]),
        np.array([0.38, 0.35]),
        Grouping(np.array([0, 0, 1]), 2),
    )
    assert shift == approx([1.011783, 1.011783, 1.0], rel=1e-6)


def test_a_market_with_no_demand_has_no_shift():
    market = Grouping(np.array([0, 0]), 1)
    assert mode_shift(np.zeros(2), np.array([2.0, 1.0]), np.full(2, 0.5), np.array([0.4]), market) == approx([1, 1])
