"""What the taxes and charges raise. A grant or rebate counts against its tax."""

import numpy as np

from tcm.model.arrays import Floats, ratio, sum_last_axis
from tcm.model.fuels import Fuels
from tcm.model.lifecycle.inventory import vehicle_counts
from tcm.model.stock.costs import (
    IS_FLEET_BUYER,
    carbon_tax_per_litre,
    pre_tax_vehicle_price,
    purchase_tax,
    share_still_held,
    vehicle_vat_rate,
)
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import TAXES


def company_cars(fleet_sales: Floats, years_held: Floats) -> Floats:
    """[year, technology]: the fleet purchases of the last so many years. Years before the run count as its first."""
    years = np.arange(len(fleet_sales))
    held = np.zeros_like(fleet_sales)
    for age in range(int(np.ceil(years_held))):
        held += fleet_sales[np.maximum(years - age, 0)] * share_still_held(np.array(age), years_held)
    return held


def tax_revenue(inputs: Inputs, fuels: Fuels, upstream: Outputs) -> Floats:
    """[year, mode, tax]."""
    structure = inputs.structure
    technology, fuel = structure.operation_technology, structure.technology_fuel
    counts, energy = vehicle_counts(upstream), upstream["interface_deem_energy"]
    litres, kwh = technology.sum(energy["fuel_litres"]), technology.sum(energy["electricity_kwh"])

    def on_energy(rate_by_fuel: Floats) -> Floats:
        return np.asarray(litres * fuel.spread(rate_by_fuel) + kwh * (rate_by_fuel @ structure.is_electricity)[:, None])

    # The choice table gives only the split between buyers, so that an edited count of new vehicles carries through.
    chosen = upstream["interface_vsm_choice"]["new_vehicles"]
    usual_split = structure.technology_fleet.spread(inputs["buyer_share"], axis=1)
    sales = counts["new"][..., None] * ratio(chosen, sum_last_axis(chosen)[..., None], otherwise=usual_split)
    carbon_tax = carbon_tax_per_litre(inputs, fuels)
    before_vat = inputs.needed("fuel_price", False) + inputs["fuel_duty"] + carbon_tax
    by_technology = {
        "fuel_duty": on_energy(inputs["fuel_duty"]),
        "carbon_tax": on_energy(carbon_tax),
        "fuel_vat": on_energy(before_vat * inputs["fuel_vat_rate"])
        * structure.technology_fleet.spread(inputs["vat_share"]),
        "vehicle_vat": counts["new"] * pre_tax_vehicle_price(inputs) * vehicle_vat_rate(inputs),
        "purchase_tax": sum_last_axis(sales * purchase_tax(inputs)),
        "circulation_tax": counts["total"] * inputs["circulation_tax"],
        "company_car_tax": company_cars(sales @ IS_FLEET_BUYER, inputs["company_car_years"])
        * inputs["company_car_tax"],
        "road_charge": technology.sum(upstream["interface_vsm_veh_km"]["vehicle_km"] * inputs["road_charge"]),
        "parking_charge": counts["total"] * inputs["parking_charge"],
        "scrappage_incentive": 0.0 - upstream["interface_vsm_scrappage_scheme"]["incentives"],
    }
    return np.stack([structure.technology_mode.sum(by_technology[tax]) for tax in TAXES], axis=-1)
