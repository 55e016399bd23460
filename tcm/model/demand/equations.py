"""Equation 1 and the three steps of the guide's Figure 3."""

import numpy as np

from tcm.model.arrays import Floats, Grouping, ratio


def elastic_response(driver_ratio: Floats, elasticity: Floats) -> Floats:
    return np.power(driver_ratio, elasticity)


def partial_adjustment(outstanding_ratio: Floats, adjustment_share: Floats) -> tuple[Floats, Floats]:
    """Divide a change in cost into the part that demand answers this year and the part left for later."""
    return outstanding_ratio**adjustment_share, outstanding_ratio ** (1 - adjustment_share)


def demand_growth(
    gdp_ratio: Floats,
    household_ratio: Floats,
    cost_ratio: Floats,
    gdp_elasticity: Floats,
    household_elasticity: Floats,
    cost_elasticity: Floats,
) -> Floats:
    """Equation 1: this year's demand over last year's. The cost elasticity is positive; its sign is here."""
    return (
        elastic_response(gdp_ratio, gdp_elasticity)
        * elastic_response(household_ratio, household_elasticity)
        * elastic_response(cost_ratio, -cost_elasticity)
    )


def mode_shift(
    demand_km: Floats, cost_ratio: Floats, cost_elasticity: Floats, market_elasticity: Floats, market: Grouping
) -> Floats:
    """Step C: the factor that brings a market's modes, each moved by its own cost, to the market's total.

    `demand_km` is before any cost effect. The total answers to the demand-weighted mean cost (step A). A mode that
    is more elastic than its market loses more than the market does, and the difference is shared among all its modes.
    One that is less elastic counts only at its own elasticity, or a dearer train would mean less driving.
    """
    weights = market.shares(demand_km)
    felt = cost_ratio ** np.minimum(ratio(cost_elasticity, market.spread(market_elasticity)), 1.0)
    mean_cost_ratio = ratio(market.sum(demand_km * felt), market.sum(demand_km), otherwise=1.0)
    total = elastic_response(mean_cost_ratio, -market_elasticity)
    sum_of_modes = market.sum(weights * elastic_response(cost_ratio, -cost_elasticity))
    return market.spread(ratio(total, sum_of_modes, otherwise=1.0))
