"""Demand, one year at a time."""

import numpy as np

from tcm.model.arrays import Floats, Grouping, Mask, ratio
from tcm.model.demand.curves import curve_demand_km
from tcm.model.demand.equations import demand_growth, elastic_response, mode_shift, partial_adjustment
from tcm.model.demand.shifts import shifted_km
from tcm.model.methods import methods_of
from tcm.model.rules import ModeShift
from tcm.model.stock.parc import modes_led_by_sales
from tcm.model.tables import Inputs, Output, Outputs


class DemandProjection:
    def __init__(self, inputs: Inputs) -> None:
        structure = self._structure = inputs.structure
        self._is_given = _given_years(inputs)
        self._is_elastic = np.asarray(inputs.labels("demand_method") == "forecast")
        is_forecast = ~self._is_given & self._is_elastic
        self._from_fleet = modes_led_by_sales(inputs) & np.isnan(inputs.optional("given_demand_km"))
        self._given_km = inputs.needed("given_demand_km", ~self._from_fleet)
        self._gdp_elasticity = inputs.needed("gdp_elasticity", is_forecast) + inputs["gdp_elasticity_shift"]
        self._household_elasticity = inputs["household_elasticity"]
        self._cost_elasticity = inputs["cost_elasticity"]
        self._adjustment_share = inputs["cost_adjustment_share"]
        self._outstanding_cost_ratio: Floats = np.ones(len(structure["mode"]))

        market = structure["market"].locate(structure["mode"]["market"])
        self._shifts = is_forecast & (market >= 0)
        self._market = Grouping(np.maximum(market, 0), len(structure["market"]))
        is_priced = self._market.any(self._shifts) & methods_of(inputs).has_costs
        self._market_elasticity = inputs.needed("market_cost_elasticity", is_priced)
        self._segment_share, self._activity_index = inputs["segment_share"], inputs["activity_index"]
        self._mode_shifts = inputs.rules_of(ModeShift)

        self.gdp_ratio = gdp_ratio(inputs)
        self._has_gdp = ~(np.isnan(inputs.optional("gdp_growth")) & np.isnan(inputs.optional("gdp_ppp")))
        is_owned = (inputs.labels("fleet_rule") == "ownership").any()
        self.households = inputs.needed("households", is_owned or (self._household_elasticity * is_forecast).any())
        self.household_ratio = _over_last_year(self.households)
        self._set_effects = _set_effects(inputs, ~self._is_given)

        by_mode = structure.shape(("year", "mode"))
        self._trend_km = np.zeros(by_mode)
        self._effects = {name: np.ones(by_mode) for name in ("gdp", "household", "cost", "shift")}
        self.journey_km = np.zeros(structure.shape(("year", "journey")))
        self._shifted_km = np.zeros_like(self.journey_km)

    def take_from_fleets(self, carried_km: Floats) -> None:
        """[year, mode]: what the fleets under the sales rule carry. It is the given demand of a mode that has none."""
        self._given_km = np.where(self._from_fleet, carried_km, self._given_km)

    def step(self, year: int, cost_ratio: Floats) -> Floats:
        """Demand by journey in the year at this position, given last year's change in cost by mode."""
        cost_ratio, self._outstanding_cost_ratio = partial_adjustment(
            self._outstanding_cost_ratio * cost_ratio, self._adjustment_share
        )
        self._trend_km[year] = self._given_km[year]
        if not self._is_given[year].all():
            self._trend_km[year] = np.where(
                self._is_given[year], self._given_km[year], self._forecast(year, cost_ratio)
            )
        # The activity index and the shifts are applied here, outside the trend, so that they do not compound.
        share = self._segment_share[year]
        unshifted_km = self._structure.journey_mode.spread(self._trend_km[year]) * share * self._activity_index[year]
        self._shifted_km[year] = shifted_km(self._structure, self._mode_shifts, year, unshifted_km, share)
        self.journey_km[year] = unshifted_km + self._shifted_km[year]
        return np.asarray(self.journey_km[year])

    def _forecast(self, year: int, cost_ratio: Floats) -> Floats:
        gdp = elastic_response(self.gdp_ratio[year], self._gdp_elasticity[year])
        household = elastic_response(self.household_ratio[year], self._household_elasticity[year])
        growth = demand_growth(
            self.gdp_ratio[year],
            self.household_ratio[year],
            cost_ratio,
            self._gdp_elasticity[year],
            self._household_elasticity[year],
            self._cost_elasticity[year],
        )
        last_km, shifts = self._trend_km[year - 1], self._shifts[year]
        shift = mode_shift(
            last_km * gdp * household * shifts,
            cost_ratio,
            self._cost_elasticity[year],
            self._market_elasticity[year],
            self._market,
        )
        shift = np.where(shifts, shift, 1.0)
        effects = {"gdp": gdp, "household": household, "cost": growth / (gdp * household), "shift": shift}
        if not self._is_elastic.all():
            set_gdp, set_cost = (each[year] for each in self._set_effects)
            others = {"gdp": set_gdp, "cost": set_cost}
            effects = {name: np.where(self._is_elastic, each, others.get(name, 1.0)) for name, each in effects.items()}
            growth = np.where(self._is_elastic, growth, set_gdp * set_cost)
        for name, effect in effects.items():
            self._effects[name][year] = np.where(self._is_given[year], 1.0, effect)
        return np.asarray(last_km * growth * shift)

    def outputs(self) -> Outputs:
        is_passenger = self._structure.journey_mode.spread(self._structure["mode"]["service"] == "passenger")
        effects = {f"{name}_effect": effect for name, effect in self._effects.items()}
        households = {"households": self.households} if self.households.any() else {}
        return {
            "interface_tdm_driver": Output({"gdp_index": np.cumprod(self.gdp_ratio), **households}, self._has_gdp),
            "interface_tdm_mode": Output({"is_given": self._is_given * 1.0, **effects, "trend_km": self._trend_km}),
            "interface_tdm_shift": Output({"shifted_km": self._shifted_km}, self._shifted_km != 0),
            "interface_tdm_demand": Output(
                {"passenger_km": self.journey_km * is_passenger, "tonne_km": self.journey_km * ~is_passenger}
            ),
        }


def _over_last_year(by_year: Floats) -> Floats:
    return ratio(by_year, np.concatenate([by_year[:1], by_year[:-1]]), otherwise=1.0)


def gdp_ratio(inputs: Inputs) -> Floats:
    """GDP over last year's."""
    if np.isnan(inputs.optional("gdp_growth")).all() and not np.isnan(inputs.optional("gdp_ppp")).any():
        return _over_last_year(inputs["gdp_ppp"])
    is_used = (inputs.labels("demand_method") == "forecast").any() or (inputs.labels("fleet_rule") == "ownership").any()
    return np.concatenate([[1.0], 1 + inputs.needed("gdp_growth", is_used)[1:]])


def _set_effects(inputs: Inputs, is_projected: Mask) -> tuple[Floats, Floats]:
    """[year, mode]: growth from income and from the price of fuel, under the methods that take no costs from stock."""
    method = inputs.labels("demand_method")
    gdp = 1 + inputs.needed("demand_growth", is_projected & (method == "growth"))
    on_curve = np.asarray(method == "gompertz")
    if not on_curve.any():
        return gdp, np.ones_like(gdp)
    neutral, priced = map(_over_last_year, curve_demand_km(inputs, on_curve))
    return np.where(on_curve, neutral, gdp), priced / neutral


def _given_years(inputs: Inputs) -> Mask:
    """[year, mode]: where demand is taken from the given series. The first year always is."""
    years = inputs.structure.years
    last_given = np.fmax(inputs.optional("demand_given_until_year"), years[0])
    return np.asarray((inputs.labels("demand_method") == "simulation") | (years[:, None] <= last_given))
