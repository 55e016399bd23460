"""The headline figures of a run, in the units of common_headline."""

import numpy as np

from tcm.model.arrays import MJ_PER_KWH, Floats
from tcm.model.lifecycle.impacts import co2_equivalents
from tcm.model.lifecycle.inventory import Inventory, vehicle_counts
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import HEADLINES

THOUSAND, MILLION, BILLION = 1e3, 1e6, 1e9


def headlines(
    inputs: Inputs, upstream: Outputs, inventory: Inventory, revenue: Floats, external_cost: Floats
) -> Floats:
    """[year, headline], from revenue and external cost by year."""
    structure = inputs.structure
    is_domestic = structure["mode"]["scope"] == "domestic"
    domestic_journey, domestic = (
        structure.journey_mode.spread(is_domestic),
        structure.operation_mode.spread(is_domestic),
    )
    on_road = structure.operation_segment.spread(structure.is_road)
    is_car = structure.technology_mode.spread(structure["mode"]["vehicle_type"] == "car")
    demand, energy = upstream["interface_tdm_demand"], upstream["interface_deem_energy"]
    direct_t, counts = upstream["interface_deem_emissions"], vehicle_counts(upstream)
    figures = {
        "passenger_km": demand["passenger_km"] @ domestic_journey / BILLION,
        "tonne_km": demand["tonne_km"] @ domestic_journey / BILLION,
        "road_vehicle_km": upstream["interface_vsm_veh_km"]["vehicle_km"] @ on_road / BILLION,
        "cars": counts["total"] @ is_car / MILLION,
        "new_cars": counts["new"] @ is_car / MILLION,
        "energy": (energy["fuel_mj"] + energy["electricity_kwh"] * MJ_PER_KWH) @ domestic / BILLION,
        "road_co2": direct_t["co2_t"] @ on_road / MILLION,
        "domestic_co2": direct_t["co2_t"] @ domestic / MILLION,
        "international_co2": direct_t["co2_t"] @ ~domestic / MILLION,
        "life_cycle_ghg": inventory.emissions_t.sum(axis=(1, 2)) @ co2_equivalents(inputs) / MILLION,
        "road_nox": direct_t["nox_t"] @ on_road / THOUSAND,
        "road_pm25": direct_t["pm25_t"] @ on_road / THOUSAND,
        "tax_revenue": revenue / BILLION,
        "external_costs": external_cost / BILLION,
    }
    figures |= {f"cumulative_{name}": np.cumsum(annual) for name, annual in figures.items()}
    return np.stack([figures[name] for name in HEADLINES], axis=-1)
