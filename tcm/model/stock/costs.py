"""What a vehicle costs its owner each year, Equations 27 and 28."""

from dataclasses import dataclass

import numpy as np

from tcm.model.arrays import GRAMS_PER_TONNE, Floats, in_any_year, ratio, sum_last_axis
from tcm.model.fuels import Fuels, electric_share_of_distance
from tcm.model.methods import methods_of
from tcm.model.tables import Inputs
from tcm.model.vocabulary import BUYERS

IS_FLEET_BUYER = np.array([buyer == "fleet" for buyer in BUYERS])


def annuity(upfront_cost: Floats, discount_rate: Floats, life_years: Floats) -> Floats:
    """The first term of Equation 27: a spreadsheet's -PMT."""
    return upfront_cost * ratio(discount_rate, 1 - (1 + discount_rate) ** -life_years, otherwise=1 / life_years)


def equivalent_annual_cost(capital_cost: Floats, fixed_cost: Floats, variable_cost: Floats) -> Floats:
    """Equation 27, where the capital cost is the annuity."""
    return capital_cost + fixed_cost + variable_cost


def annual_fuel_cost(
    pre_tax_price: Floats, duty: Floats, vat_rate: Floats, consumption_per_100km: Floats, annual_km: Floats
) -> Floats:
    """Equation 28. Prices are per litre or per kWh, to match the consumption."""
    return (pre_tax_price + duty) * (1 + vat_rate) * consumption_per_100km / 100 * annual_km


@dataclass(frozen=True)
class Costs:
    """[year, technology, buyer] for a new vehicle, except that the last three do not vary by buyer."""

    purchase_price: Floats
    capital: Floats
    fixed: Floats
    buyer_share: Floats
    fuel_at_rated_consumption: Floats
    road_charges: Floats
    consumption_index: Floats

    @property
    def fuel(self) -> Floats:
        return self.fuel_at_rated_consumption * self.consumption_index

    @property
    def annual(self) -> Floats:
        return equivalent_annual_cost(self.capital, self.fixed, (self.fuel + self.road_charges)[..., None])

    def over_buyers(self, cost: Floats) -> Floats:
        return sum_last_axis(cost * self.buyer_share)


def pre_tax_vehicle_price(inputs: Inputs) -> Floats:
    """[year, technology]."""
    return inputs["list_price"] * inputs["vehicle_price_index"]


def vehicle_vat_rate(inputs: Inputs) -> Floats:
    """[year, technology]: the VAT that the buyer cannot reclaim."""
    return np.outer(inputs["vehicle_vat_rate"], inputs.structure.technology_fleet.spread(inputs["vat_share"]))


def _price_with_vat(inputs: Inputs) -> Floats:
    return np.asarray(pre_tax_vehicle_price(inputs) * (1 + vehicle_vat_rate(inputs)))[..., None]


def purchase_tax(inputs: Inputs) -> Floats:
    """[year, technology, buyer]. No rebate is more than the price."""
    return np.maximum(inputs["purchase_tax"], -_price_with_vat(inputs))


def share_still_held(age_years: Floats, years_held: Floats) -> Floats:
    """How much of the year of each age a fleet buyer still has the vehicle."""
    return np.clip(years_held - age_years, 0.0, 1.0)


def carbon_tax_per_litre(inputs: Inputs, fuels: Fuels) -> Floats:
    """[year, fuel]."""
    return inputs["carbon_tax"] * ratio(fuels.fossil_co2_g_per_mj, fuels.litres_per_mj) / GRAMS_PER_TONNE


def laboratory_index(inputs: Inputs) -> Floats:
    """[year, technology]: a new vehicle's consumption on the test cycle over the rated figure."""
    structure = inputs.structure
    engine, motor = (structure.technology_fleet.spread(inputs[name]) for name in ("engine_trend", "electric_trend"))
    is_electric = structure.technology_fuel.spread(structure.is_electricity)
    return np.asarray(inputs["consumption_index"] * np.where(is_electric, motor, engine))


def _in_use_index(inputs: Inputs) -> Floats:
    return np.asarray(laboratory_index(inputs) * inputs.structure.technology_fleet.spread(inputs["in_use_ratio"]))


def _without_costs(inputs: Inputs) -> Costs:
    """With given choices nothing has a price. These zeros move nothing, and are not reported."""
    buyer_share = inputs.structure.technology_fleet.spread(inputs["buyer_share"], axis=1)
    by_buyer = np.zeros_like(buyer_share)
    return Costs(by_buyer, by_buyer, by_buyer, buyer_share, by_buyer[..., 0], by_buyer[..., 0], _in_use_index(inputs))


def vehicle_costs(inputs: Inputs, fuels: Fuels, annual_km: Floats, segment_mix: Floats) -> Costs:
    """`annual_km` [year, fleet] and `segment_mix` [year, fleet, segment] are the use that a buyer expects."""
    if not methods_of(inputs).has_costs:
        return _without_costs(inputs)
    structure = inputs.structure
    fleet = structure.technology_fleet
    pre_tax = pre_tax_vehicle_price(inputs)
    purchase_price = _price_with_vat(inputs) + purchase_tax(inputs)
    discount_rate = fleet.spread(inputs.needed("discount_rate", inputs["buyer_share"] > 0), axis=1)
    fixed = pre_tax * fleet.spread(inputs["upkeep_share"]) + inputs["circulation_tax"] + inputs["parking_charge"]
    operation_km = structure.by_operation(annual_km[..., None] * segment_mix)
    return Costs(
        purchase_price=purchase_price,
        capital=annuity(purchase_price, discount_rate, fleet.spread(inputs["economic_life_years"])[:, None]),
        fixed=fixed[..., None] + inputs["company_car_tax"][..., None] * IS_FLEET_BUYER,
        buyer_share=fleet.spread(inputs["buyer_share"], axis=1),
        fuel_at_rated_consumption=structure.operation_technology.sum(_fuel_costs(inputs, fuels, operation_km)),
        road_charges=structure.operation_technology.sum(inputs["road_charge"] * operation_km),
        consumption_index=_in_use_index(inputs),
    )


def _fuel_costs(inputs: Inputs, fuels: Fuels, operation_km: Floats) -> Floats:
    """[year, operation]. A plug-in hybrid buys electricity for its electric share of the distance."""
    structure = inputs.structure
    fuel, technology = structure.operation_fuel, structure.operation_technology
    is_used = in_any_year(operation_km)
    plugged_in = np.where(fuel.spread(structure.is_electricity), 0.0, electric_share_of_distance(inputs))
    is_bought = fuel.any(is_used) | (structure.is_electricity & plugged_in.any())
    price, vat_rate = inputs.needed("fuel_price", is_bought), inputs["fuel_vat_rate"]
    duty = inputs["fuel_duty"] + carbon_tax_per_litre(inputs, fuels)
    vat_share = structure.operation_fleet.spread(inputs["vat_share"])
    operation_km = operation_km * inputs["in_use_index"]
    fuel_scale = np.where(
        fuel.spread(structure.is_electricity), 1.0, structure.operation_mode.spread(inputs["energy_scale"])
    )

    own_fuel = annual_fuel_cost(
        fuel.spread(price),
        fuel.spread(duty),
        fuel.spread(vat_rate) * vat_share,
        technology.spread(inputs["cost_consumption_per_100km"] * inputs["litre_correction"]),
        operation_km * (1 - plugged_in) * fuel_scale,
    )
    grid_price, grid_duty, grid_vat = ((rate @ structure.is_electricity)[:, None] for rate in (price, duty, vat_rate))
    kwh_per_100km = inputs.needed("rated_kwh_per_100km", is_used & (plugged_in > 0))
    return own_fuel + annual_fuel_cost(
        grid_price, grid_duty, grid_vat * vat_share, kwh_per_100km, operation_km * plugged_in
    )
