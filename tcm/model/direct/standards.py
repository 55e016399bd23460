"""Factors that are given for each technology, per km or per MJ, as in the ICCT Roadmap. Arrays are [year, operation].

A technology is one emission standard, so turnover of the fleet brings each standard in. Speed plays no part.
"""

import numpy as np

from tcm.model.arrays import Floats, Mask
from tcm.model.direct.factors import sulphur_dioxide_g
from tcm.model.fuels import Fuels, electric_share_of_distance
from tcm.model.tables import Inputs
from tcm.model.vocabulary import STANDARD_EXHAUST


def exhaust_g_per_km(g_per_km: Floats, engine_share: Floats, g_per_mj: Floats, fuel_mj_per_km: Floats) -> Floats:
    return g_per_km * engine_share + g_per_mj * fuel_mj_per_km


def standard_factors(inputs: Inputs, fuels: Fuels, needed: Mask, consumption_index: Floats) -> dict[str, Floats]:
    """The columns of interface_deem_factor that this method can fill."""
    structure = inputs.structure
    technology, fuel = structure.operation_technology, structure.operation_fuel
    electric_share = electric_share_of_distance(inputs) * needed
    engine_share, is_electric = needed - electric_share, fuel.spread(structure.is_electricity)
    burns_fuel = engine_share > 0

    scale = technology.spread(consumption_index) * inputs["in_use_index"]
    rated_per_km = technology.spread(inputs["cost_consumption_per_100km"] * inputs["litre_correction"]) / 100
    fuel_scale = scale * structure.operation_mode.spread(inputs["energy_scale"])
    fuel_mj = rated_per_km * fuel.spread(fuels.mj_per_litre) * engine_share * fuel_scale
    plugged_in_kwh = inputs.needed("rated_kwh_per_100km", (electric_share > 0) & ~is_electric) / 100
    sulphur = fuel.spread(inputs.needed("sulphur_mg_per_kg", fuel.any(burns_fuel)))
    grams = {name: _exhaust(inputs, name, engine_share, fuel_mj) for name in STANDARD_EXHAUST}
    particles = grams.pop("pm")
    grams |= {
        "co2": fuel_mj * fuel.spread(fuels.fossil_co2_g_per_mj),
        "co2_biogenic": fuel_mj * fuel.spread(fuels.biogenic_co2_g_per_mj),
        "so2": sulphur_dioxide_g(fuel_mj * fuel.spread(fuels.kg_per_mj), sulphur),
        "pm10": particles,
        "pm25": particles,
    }
    return {
        "fuel_litres_per_km": fuel_mj * fuel.spread(fuels.litres_per_mj),
        "fuel_mj_per_km": fuel_mj,
        "electricity_kwh_per_km": np.where(is_electric, rated_per_km, plugged_in_kwh) * electric_share * scale,
        "exhaust_pm_g_per_km": particles,
        **{f"{name}_g_per_km": values for name, values in grams.items()},
    }


def _exhaust(inputs: Inputs, name: str, engine_share: Floats, fuel_mj: Floats) -> Floats:
    structure = inputs.structure
    technology = structure.operation_technology
    is_per_mj = ~np.isnan(inputs.optional(f"standard_{name}_g_per_mj"))
    per_km = inputs.needed(f"standard_{name}_g_per_km", technology.any(engine_share > 0) & ~is_per_mj)
    per_mj = inputs.needed(f"standard_{name}_g_per_mj", False)
    # Black carbon is a part of the particles, and is scaled with them.
    quantity = structure["quantity"].positions["pm" if name == "black_carbon" else name]
    scale = inputs["emission_scale"][..., quantity] * structure.technology_mode.spread(
        inputs["exhaust_scale"][..., quantity]
    )
    grams = exhaust_g_per_km(technology.spread(per_km * ~is_per_mj), engine_share, technology.spread(per_mj), fuel_mj)
    return np.asarray(grams * technology.spread(scale))
