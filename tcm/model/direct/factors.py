"""Energy and emissions per vehicle-km, for every technology on every segment. Arrays are [year, operation]."""

import numpy as np

from tcm.model.arrays import Floats, Mask, ratio
from tcm.model.direct.non_road import non_road_factors
from tcm.model.direct.road import road_factors
from tcm.model.direct.wear import wear_g_per_km
from tcm.model.fuels import Fuels, electric_share_of_distance
from tcm.model.tables import Inputs
from tcm.model.vocabulary import DIRECT_POLLUTANTS, EXHAUST, QUANTITIES

SO2_PER_SULPHUR = 64.066 / 32.065


def sulphur_dioxide_g(fuel_kg: Floats, sulphur_mg_per_kg: Floats) -> Floats:
    """All the sulphur leaves as SO2."""
    return fuel_kg * sulphur_mg_per_kg / 1e3 * SO2_PER_SULPHUR


def direct_factors(inputs: Inputs, fuels: Fuels, needed: Mask, consumption_index: Floats) -> dict[str, Floats]:
    """The columns of interface_deem_factor. Each `needed` operation must have all its data; the rest come out zero."""
    structure = inputs.structure
    technology, fuel = structure.operation_technology, structure.operation_fuel
    on_road = structure.operation_segment.spread(structure.is_road)
    electric_share = electric_share_of_distance(inputs) * needed
    engine_share = needed - electric_share
    burns_fuel, draws_electricity = engine_share > 0, electric_share > 0

    road = road_factors(inputs, burns_fuel & on_road, draws_electricity & on_road)
    non_road = non_road_factors(inputs, burns_fuel & ~on_road)
    scale = technology.spread(consumption_index) * inputs["in_use_index"]
    fuel_scale = scale * structure.operation_mode.spread(inputs["energy_scale"])
    rated_litres_per_km = inputs.needed("rated_litres_per_100km", burns_fuel) / 100
    rated_mj_per_km = (
        rated_litres_per_km * technology.spread(inputs["litre_correction"]) * fuel.spread(fuels.mj_per_litre)
    )
    fuel_mj = rated_mj_per_km * engine_share * road.fuel_ratio * non_road.fuel_ratio * fuel_scale
    fuel_kg = fuel_mj * fuel.spread(fuels.kg_per_mj)
    rated_kwh_per_km = inputs.needed("rated_kwh_per_100km", draws_electricity) / 100

    # One pollutant at a time, which stays in the processor's cache.
    exhaust = {
        name: (per_km * engine_share + per_kg * fuel_kg) * technology.spread(_emission_scale(inputs, name))
        for name, per_km, per_kg in zip(EXHAUST, road.exhaust_g_per_km, non_road.exhaust_g_per_kg, strict=True)
    }
    wear = wear_g_per_km(inputs, needed & on_road)
    carbon_mj = fuel_mj * _carbon_ratio(inputs, rated_mj_per_km * fuel.spread(fuels.co2_g_per_mj))
    grams = {
        **exhaust,
        "co2": carbon_mj * fuel.spread(fuels.fossil_co2_g_per_mj),
        "co2_biogenic": carbon_mj * fuel.spread(fuels.biogenic_co2_g_per_mj),
        "so2": sulphur_dioxide_g(fuel_kg, fuel.spread(inputs.needed("sulphur_mg_per_kg", fuel.any(burns_fuel)))),
        "nmvoc": np.maximum(exhaust["voc"] - exhaust["ch4"], 0.0),
        # Exhaust particles are all finer than 2.5 micrometres.
        "pm10": exhaust["pm"] + wear["pm10"],
        "pm25": exhaust["pm"] + wear["pm25"],
        "pm_over10": wear["pm_over10"],
    }
    return {
        "fuel_litres_per_km": fuel_mj * fuel.spread(fuels.litres_per_mj),
        "fuel_mj_per_km": fuel_mj,
        "electricity_kwh_per_km": rated_kwh_per_km * electric_share * road.electricity_ratio * scale,
        "cold_start_fuel_share": road.cold_start_fuel_share,
        "landing_take_off_fuel_share": non_road.landing_take_off_fuel_share,
        "exhaust_pm_g_per_km": exhaust["pm"],
        **{f"{name}_g_per_km": values for name, values in grams.items() if name in DIRECT_POLLUTANTS},
    }


def _emission_scale(inputs: Inputs, quantity: str) -> Floats:
    """[year, technology]."""
    at, mode = QUANTITIES.index(quantity), inputs.structure.technology_mode
    return np.asarray(inputs["emission_scale"][..., at] * mode.spread(inputs["exhaust_scale"][..., at]))


def _carbon_ratio(inputs: Inputs, co2_from_rated_fuel_g_per_km: Floats) -> Floats:
    """By operation: 1 where CO2 follows from the fuel, else what brings it to the rated figure."""
    rated = inputs.optional("rated_co2_g_per_km")
    use_rated = (inputs.labels("co2_method") == "rated") & ~np.isnan(rated)
    return np.where(use_rated, ratio(rated, co2_from_rated_fuel_g_per_km, otherwise=1.0), 1.0)
