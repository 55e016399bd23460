"""From the inventory to impact indicators and external costs, by mode."""

from dataclasses import dataclass

import numpy as np

from tcm.model.arrays import Floats, Mask, in_any_year
from tcm.model.lifecycle import equations
from tcm.model.lifecycle.inventory import Inventory
from tcm.model.tables import Inputs
from tcm.model.vocabulary import COST_CATEGORIES

GREENHOUSE_INDICATOR = "gwp100"
MJ_PER_TJ = 1e6


@dataclass(frozen=True)
class ExternalCosts:
    """[year, mode, category]. Indirect costs are those of emissions away from the vehicle."""

    direct: Floats
    indirect: Floats
    total: Floats  # [year, mode]
    casualties: Floats  # [year, mode, severity]


def warming_potentials(inputs: Inputs) -> Floats:
    """[indicator, pollutant] in the chosen IPCC assessment; NaN where it gives none."""
    chosen = inputs.structure["assessment"].positions[inputs.labels("chosen_assessment").item()]
    return np.asarray(inputs.optional("warming_potential")[chosen])


def co2_equivalents(inputs: Inputs) -> Floats:
    """By pollutant, over 100 years."""
    is_chosen = inputs.structure["indicator"]["indicator"] == GREENHOUSE_INDICATOR
    return np.asarray(is_chosen @ np.nan_to_num(warming_potentials(inputs)))


def impact_indicators(inputs: Inputs, inventory: Inventory) -> tuple[Floats, Mask]:
    """Values [year, mode, indicator], and which indicators have any weights at all."""
    by_stage = inventory.emissions_t
    total_t = equations.total_emissions(by_stage[:, :, 0], by_stage[:, :, 1:].sum(axis=2))
    weighted = [
        (total_t, warming_potentials(inputs)),
        (total_t, inputs.optional("impact_potential")),
        (inventory.primary_mj / MJ_PER_TJ, inputs.optional("resource_potential")),
        (inventory.land_m2, inputs.optional("land_potential")),
    ]
    values = np.sum(
        [equations.impact_indicator(amounts, np.nan_to_num(weights)) for amounts, weights in weighted], axis=0
    )
    return values, np.any([~np.isnan(weights).all(axis=1) for _, weights in weighted], axis=0)


def external_costs(inputs: Inputs, inventory: Inventory, operation_km: Floats) -> ExternalCosts:
    structure = inputs.structure
    mode, segment = structure.journey_mode, structure.journey_segment
    vehicle_km = structure.operation_journey.sum(operation_km)
    mode_km = mode.sum(vehicle_km)
    travelled = in_any_year(mode_km)
    density = inputs.needed("people_per_km2", segment.any(in_any_year(vehicle_km)))
    exposure = equations.exposure_factor(density[:, None], inputs["mean_people_per_km2"], inputs["local_damage_share"])
    indirect_t = inventory.emissions_t[:, :, 1:].sum(axis=2)
    climate_per_t = np.outer(inputs["carbon_value"], co2_equivalents(inputs))[:, None, :]

    def direct_cost(exposure_by_segment: Floats, per_tonne: Floats) -> Floats:
        by_journey = segment.spread(exposure_by_segment, axis=0)
        return mode.sum(equations.direct_emission_cost(inventory.journey_direct_t, by_journey, per_tonne))

    rate_per_km = inputs.needed("casualties_per_billion_km", travelled[:, None]) / 1e9
    direct = {
        "climate": direct_cost(np.ones_like(exposure), climate_per_t),
        "air_pollution": direct_cost(exposure, inputs["direct_damage_per_t"][:, None, :]),
        "accidents": equations.accident_cost(mode_km, rate_per_km, inputs["casualty_value"][:, None, :]),
        "noise": mode.sum(vehicle_km * inputs["noise_cost_per_km"]),
    }
    indirect = {
        "climate": equations.indirect_emission_cost(indirect_t, climate_per_t),
        "air_pollution": equations.indirect_emission_cost(indirect_t, inputs["indirect_damage_per_t"][:, None, :]),
    }
    return ExternalCosts(
        direct=np.stack([direct[category] for category in COST_CATEGORIES], axis=-1),
        indirect=np.stack([indirect.get(category, np.zeros_like(mode_km)) for category in COST_CATEGORIES], axis=-1),
        total=equations.total_external_cost(
            direct["climate"] + direct["air_pollution"],
            indirect["climate"] + indirect["air_pollution"],
            direct["accidents"],
            direct["noise"],
        ),
        casualties=mode_km[..., None] * rate_per_km,
    )
