"""What the vehicles in use cost to run, and the change in that cost which goes back to demand."""

import numpy as np

from tcm.model.arrays import Floats, ratio
from tcm.model.stock.cohorts import Cohorts
from tcm.model.stock.costs import IS_FLEET_BUYER, Costs, share_still_held
from tcm.model.tables import Inputs
from tcm.model.vocabulary import MAXIMUM_AGE_YEARS


def felt_cost(annual_cost: Floats, running_cost: Floats, standing_cost_weight: Floats) -> Floats:
    """The cost that moves demand. What is paid however little the vehicle is used may count for less."""
    return running_cost + standing_cost_weight * (annual_cost - running_cost)


def relative_cost(cost_per_unit: Floats, last_cost_per_unit: Floats) -> Floats:
    """RC of Equation 1, over last year's. A mode with no traffic in either year has no change to pass on."""
    return np.where(cost_per_unit > 0, ratio(cost_per_unit, last_cost_per_unit, otherwise=1.0), 1.0)


class CostFeedback:
    """A cohort keeps the annuity and consumption of its year of sale, and pays all else at the current rates."""

    def __init__(self, inputs: Inputs, costs: Costs, cohorts: Cohorts, annual_km: Floats) -> None:
        structure = self._structure = inputs.structure
        self._costs, self._cohorts = costs, cohorts
        self._capital, self._fixed = costs.over_buyers(costs.capital), costs.over_buyers(costs.fixed)
        self._cohort_capital, self._cohort_consumption = map(cohorts.when_new, (self._capital, costs.consumption_index))
        # A fleet buyer weighs company car tax in full, but it stops when the vehicle is sold on.
        self._company_tax = inputs["company_car_tax"] * (costs.buyer_share @ IS_FLEET_BUYER)
        self._still_held = share_still_held(np.arange(MAXIMUM_AGE_YEARS + 1.0), inputs["company_car_years"])
        self._charges = costs.road_charges + inputs["parking_charge"]
        self._standing_cost_weight = structure.technology_mode.spread(inputs["standing_cost_weight"])
        self._years_per_km = structure.technology_fleet.spread(ratio(1.0, annual_km))

        self.cost_per_km, self.consumption_index = np.zeros((2, *structure.shape(("year", "technology"))))
        self.relative_cost = np.ones(structure.shape(("year", "mode")))
        self._last_fleet_cost: Floats = np.zeros(len(structure["fleet"]))

    def step(self, year: int, cohort_km: Floats, technology_km: Floats, carried_km: Floats) -> Floats:
        """The change in cost by mode. `carried_km` is each fleet's passenger-km or tonne-km."""
        costs, cohorts, mode = self._costs, self._cohorts, self._structure.fleet_mode
        is_driven = technology_km > 0
        divisor_km = np.where(is_driven, technology_km, 1.0)

        def over_cohorts(by_cohort: Floats, if_not_driven: Floats | float) -> Floats:
            return np.where(is_driven, cohorts.technology.sum(cohort_km * by_cohort) / divisor_km, if_not_driven)

        consumption = over_cohorts(self._cohort_consumption[cohorts.in_use], costs.consumption_index[year])
        capital = over_cohorts(self._cohort_capital[cohorts.in_use], self._capital[year])
        fuel, fixed = costs.fuel_at_rated_consumption[year] * consumption, self._fixed[year]
        if self._company_tax[year].any():
            fixed = fixed - self._company_tax[year] * (1 - over_cohorts(self._still_held[cohorts.age], 0.0))
        annual = capital + fixed + fuel + costs.road_charges[year]
        self.consumption_index[year], self.cost_per_km[year] = consumption, annual * self._years_per_km[year]

        felt = felt_cost(annual, fuel + self._charges[year], self._standing_cost_weight)
        spending = self._structure.technology_fleet.sum(technology_km * felt * self._years_per_km[year])
        # Last year's costs are weighted by this year's demand, so that a change of mix is not taken for one of price.
        at_last_costs = np.where(self._last_fleet_cost > 0, self._last_fleet_cost * carried_km, spending)
        self.relative_cost[year] = relative_cost(mode.sum(spending), mode.sum(at_last_costs))
        self._last_fleet_cost = ratio(spending, carried_km)
        return np.asarray(self.relative_cost[year])
