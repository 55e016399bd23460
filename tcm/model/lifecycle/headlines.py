"""The headline figures of a run, in the units of common_headline."""

import numpy as np

from tcm.model.arrays import MJ_PER_KWH, Floats
from tcm.model.lifecycle.impacts import co2_equivalents
from tcm.model.lifecycle.inventory import Inventory, vehicle_counts
from tcm.model.methods import methods_of
from tcm.model.tables import Inputs, Output, Outputs
from tcm.model.vocabulary import HEADLINES, STAGES

THOUSAND, MILLION, BILLION = 1e3, 1e6, 1e9


def headlines(
    inputs: Inputs, upstream: Outputs, inventory: Inventory, revenue: Floats | None, external_cost: Floats | None
) -> Output:
    """From revenue and external cost by year, if the region has them. A figure that it lacks is NaN and has no row."""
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
    by_stage_t = inventory.emissions_t.sum(axis=1)
    well_to_wheel_t = by_stage_t[:, : STAGES.index("fuel_supply") + 1].sum(axis=1)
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
        "well_to_wheel_ghg": well_to_wheel_t @ co2_equivalents(inputs) / MILLION,
        "life_cycle_ghg": by_stage_t.sum(axis=1) @ co2_equivalents(inputs) / MILLION,
        "road_nox": direct_t["nox_t"] @ on_road / THOUSAND,
        "road_pm25": direct_t["pm25_t"] @ on_road / THOUSAND,
    }
    is_passenger = structure["mode"]["service"] == "passenger"
    is_covered = {
        "passenger_km": (is_domestic & is_passenger).any(),
        "tonne_km": (is_domestic & ~is_passenger).any(),
        **{name: on_road.any() for name in figures if name.startswith("road_")},
        **dict.fromkeys(("cars", "new_cars"), is_car.any()),
        **dict.fromkeys(("energy", "domestic_co2"), domestic.any()),
        "international_co2": not domestic.all(),
        "life_cycle_ghg": methods_of(inputs).has_life_cycle,
    }
    figures = {name: annual for name, annual in figures.items() if is_covered.get(name, True)}
    money = {"tax_revenue": revenue, "external_costs": external_cost}
    figures |= {name: annual / BILLION for name, annual in money.items() if annual is not None}
    figures |= {f"cumulative_{name}": np.cumsum(annual) for name, annual in figures.items()}
    absent = np.full(len(structure.years), np.nan)
    values = np.stack([figures.get(name, absent) for name in HEADLINES], axis=-1)
    return Output({"value": values}, np.array([name in figures for name in HEADLINES]))
