"""Trains, ships and aircraft: emissions per kg of fuel, with flights split into landing/take-off and cruise."""

from dataclasses import dataclass

import numpy as np

from tcm.model.arrays import Floats, Mask, ratio
from tcm.model.tables import Inputs
from tcm.model.vocabulary import EXHAUST, QUANTITIES


@dataclass(frozen=True)
class NonRoadFactors:
    """[year, operation], and exhaust [quantity, ...]. On the road: 1, 0 and 0."""

    fuel_ratio: Floats
    landing_take_off_fuel_share: Floats
    exhaust_g_per_kg: Floats


def fuel_by_phase(trip_km: Floats, landing_take_off_km: Floats, fuel_ratio: Floats) -> tuple[Floats, Floats]:
    """Fuel for cruise and for landing and take-off, per km of the whole trip, where cruising burns 1 per km."""
    distance_share = np.minimum(ratio(landing_take_off_km, trip_km), 1.0)
    return 1 - distance_share, distance_share * fuel_ratio


def non_road_factors(inputs: Inputs, burns_fuel: Mask) -> NonRoadFactors:
    structure = inputs.structure
    inputs, by_year = inputs.in_years_of_change("trip_km")
    vehicle_type, fuel = structure.operation_type, structure.operation_fuel
    landing_km = vehicle_type.spread(inputs["landing_take_off_km"]) * burns_fuel
    fuel_ratio = vehicle_type.spread(inputs["landing_take_off_fuel_ratio"])
    flies = np.zeros(structure.shape(("fleet", "segment")))
    np.add.at(flies, (structure.operation_fleet.index, structure.operation_segment.index), landing_km)
    rated, (cruise, landing) = (
        fuel_by_phase(structure.by_operation(inputs.needed(name, flies > 0)), landing_km, fuel_ratio)
        for name in ("rated_trip_km", "trip_km")
    )
    landing_share = landing / (cruise + landing)

    phases = np.zeros(structure.shape(("vehicle_type", "fuel", "phase")))
    np.add.at(phases, (vehicle_type.index, fuel.index), np.stack([burns_fuel, landing_km > 0], axis=-1))
    is_exhaust = np.isin(QUANTITIES, EXHAUST)
    g_per_kg = inputs.needed("exhaust_g_per_kg", (phases > 0)[..., None] & is_exhaust)[..., is_exhaust]
    in_cruise, in_landing = (g_per_kg[vehicle_type.index, fuel.index].transpose(1, 2, 0) * burns_fuel)[:, :, None, :]
    return NonRoadFactors(
        fuel_ratio=by_year((cruise + landing) / (rated[0] + rated[1])),
        landing_take_off_fuel_share=by_year(landing_share),
        exhaust_g_per_kg=by_year(in_cruise + landing_share * (in_landing - in_cruise)),
    )
