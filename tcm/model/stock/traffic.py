"""Traffic by technology and age, Equations 30 and 31, and the cost that goes back to demand."""

import numpy as np

from tcm.model.arrays import Floats, ratio


def traffic_pro_rata(fleet_km: Floats, vehicles: Floats, fleet_vehicles: Floats) -> Floats:
    """Equation 30."""
    return vehicles * ratio(fleet_km, fleet_vehicles)


def mileage_weight(age_years: Floats, annual_decline: Floats, service_life_years: Floats) -> Floats:
    """The age factor of Equation 31. It weights the vehicles in Equation 30, which keeps the fleet's total."""
    return np.maximum(1 + annual_decline * (service_life_years / 2 - age_years), 0.0)


def relative_cost(cost_per_unit: Floats, last_cost_per_unit: Floats) -> Floats:
    """RC of Equation 1, over last year's. A mode with no traffic in either year has no change to pass on."""
    return np.where(cost_per_unit > 0, ratio(cost_per_unit, last_cost_per_unit, otherwise=1.0), 1.0)
