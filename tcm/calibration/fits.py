"""The fits. Each gives values for input columns, NaN wherever no observation bears on them."""

import numpy as np
from scipy.optimize import least_squares

from tcm.calibration.measured import Measured, powertrain_shares, reporting_mode, through_the_years
from tcm.model.arrays import Floats, ratio
from tcm.model.demand.projection import DemandProjection
from tcm.model.fuels import describe_fuels
from tcm.model.stock.costs import vehicle_costs
from tcm.model.stock.fleet_size import FleetSize
from tcm.model.stock.ownership import Ownership
from tcm.model.stock.sales import Sales

PREFERENCE_ROUNDS = 25
# Stops a share that cannot be reached, as where a class has no such technology, from driving its scale to infinity.
GREATEST_PREFERENCE_SCALE = 1e6
# A niche says nothing of a market, and its scale would be carried up the whole S-curve.
LEAST_TELLING_SHARE = 0.005
# Each prior is weighed against the data as its standard deviation is against that of a year's error.
ANNUAL_ERROR = 0.01
ELASTICITY_PRIOR_SD = 0.2
SPREAD_PRIOR_SD = 0.05


def fit_preferences(run: Measured) -> dict[str, Floats]:
    """Iterative proportional fitting of the logit's constants, all years at once."""
    inputs, structure = run.inputs, run.structure
    observed, fleet = inputs.optional("observed_sales_share"), structure.technology_fleet
    size = FleetSize(inputs)
    costs = vehicle_costs(inputs, describe_fuels(inputs), size.annual_km, size.segment_mix)
    # A fleet that bought nothing in a year still has preferences.
    fleet_sales = fleet.spread(np.maximum(fleet.sum(run.vehicles("new")), 1.0))

    def shares(scale: Floats) -> Floats:
        sales = Sales(inputs.replaced(preference_scale=scale), costs)
        return powertrain_shares(structure, sales.fleet_share.sum(axis=-1) * fleet_sales)

    is_fitted = (
        ~np.isnan(observed) & (shares(np.ones(observed.shape)) > 0) & (observed >= LEAST_TELLING_SHARE).any(axis=0)
    )
    target, scale = np.where(is_fitted, observed, 0.0), np.where(is_fitted, 1.0, np.nan)
    for _ in range(PREFERENCE_ROUNDS):
        modelled = shares(through_the_years(scale)) * is_fitted
        rest, modelled_rest = (1 - each.sum(axis=-1, keepdims=True) for each in (target, modelled))
        step = ratio(target, modelled, 1.0) * np.where(rest > 1e-9, ratio(modelled_rest, rest, 1.0), 1.0)
        scale = np.minimum(scale * step, GREATEST_PREFERENCE_SCALE)
    return {"preference_scale": scale}


def _rescaled(scale: Floats, observed: Floats, modelled: Floats) -> Floats:
    return scale * ratio(observed, modelled, otherwise=np.nan)


def fit_energy(run: Measured) -> dict[str, Floats]:
    inputs = run.inputs
    scale = _rescaled(inputs["energy_scale"], inputs.optional("observed_co2_t"), run.reported_co2_t)
    return {"energy_scale": reporting_mode(inputs).spread(scale)}


def fit_exhaust(run: Measured) -> dict[str, Floats]:
    inputs = run.inputs
    return {"exhaust_scale": _rescaled(inputs["exhaust_scale"], inputs.optional("observed_exhaust_t"), run.exhaust_t)}


def fit_ownership(run: Measured) -> dict[str, Floats]:
    """e0 and g of Equation 9. The fleet is given in these years, so prices and demand do not depend on them."""
    inputs = run.inputs
    owned = inputs.labels("fleet_rule") == "ownership"
    is_given = run.structure.years <= inputs.optional("fleet_given_until_year")[owned].min(initial=np.inf)
    if not owned.any() or is_given.sum() < 3:
        return {}
    observed, weights = inputs.optional("given_vehicles")[is_given][:, owned].sum(axis=1), inputs["trend_weight"]
    journey_km = run.outputs["interface_tdm_demand"]["passenger_km"]
    prices, drivers = run.outputs["interface_vsm_ownership"]["car_price"].ravel(), DemandProjection(inputs)

    def named(parameters: Floats) -> dict[str, Floats]:
        return {"ownership_elasticity": np.array(parameters[0]), "ownership_elasticity_spread": np.array(parameters[1])}

    def errors(parameters: Floats) -> Floats:
        ownership = Ownership(inputs.replaced(**named(parameters)), drivers.gdp_ratio, drivers.household_ratio)
        cars = np.array([ownership.step(year, journey_km[year], prices[year]) for year in range(len(observed))])
        # Only growth is fitted, since a run pivots on the observed level.
        error = ratio(cars * observed[0], observed * cars[0], otherwise=1.0) - 1
        return np.append(error * np.sqrt(weights[is_given]) / ANNUAL_ERROR, parameters[1] / SPREAD_PRIOR_SD)

    return named(least_squares(errors, [1.0, 0.0], bounds=([0, -1], [10, 1])).x)


def elasticity_shift(unexplained_growth: Floats, gdp_growth: Floats, weights: Floats) -> Floats:
    """Ridge regression through the origin, by column, on annual changes in logs."""
    prior = (ANNUAL_ERROR / ELASTICITY_PRIOR_SD) ** 2
    return np.asarray(
        (weights * gdp_growth * unexplained_growth).sum(axis=0) / ((weights * gdp_growth**2).sum(axis=0) + prior)
    )


def fit_elasticities(run: Measured) -> dict[str, Floats]:
    """The shift in each GDP elasticity that best explains what Equation 1 leaves of the growth in traffic."""
    inputs = run.inputs
    growth = np.diff(np.log(inputs.optional("observed_vehicle_km")), axis=0)
    is_fitted = ~np.isnan(growth) & ~np.isnan(inputs.optional("gdp_elasticity")[1:])
    until = np.where(is_fitted.any(axis=0), np.nan, inputs.optional("demand_given_until_year"))
    forecast = DemandProjection(
        inputs.replaced(demand_given_until_year=until, gdp_elasticity_shift=np.zeros(until.shape))
    )
    relative_cost = run.outputs["interface_vsm_relative_cost"]["relative_cost"]
    for year in range(len(run.structure.years)):
        forecast.step(year, relative_cost[max(year - 1, 0)])
    effects = forecast.outputs()["interface_tdm_mode"]
    expected = sum(np.log(effects[f"{name}_effect"][1:]) for name in ("gdp", "household", "cost", "shift"))
    shift = elasticity_shift(
        np.nan_to_num(growth - expected),
        np.log(forecast.gdp_ratio[1:, None]),
        inputs["trend_weight"][1:, None] * is_fitted,
    )
    return {"gdp_elasticity_shift": np.where(is_fitted.any(axis=0), shift, np.nan)}
