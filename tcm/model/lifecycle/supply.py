"""What it takes to deliver a MJ of each fuel, electricity included."""

from dataclasses import dataclass

import numpy as np

from tcm.model.arrays import MJ_PER_KWH, Floats, Mask, in_any_year
from tcm.model.fuels import Fuels
from tcm.model.lifecycle.equations import per_unit_delivered, plant_g_per_kwh
from tcm.model.methods import methods_of
from tcm.model.tables import Inputs
from tcm.model.vocabulary import POLLUTANTS

IS_CO2 = np.array([pollutant == "co2" for pollutant in POLLUTANTS])


@dataclass(frozen=True)
class Supply:
    g_per_mj: Floats  # [year, fuel, pollutant]
    primary_mj_per_mj: Floats  # [year, fuel, primary source]
    grid_g_per_kwh: Floats  # [year, pollutant]


def gross_supply_co2(published_g_per_mj: Floats, credits_uptake: Floats, biogenic_g_per_mj: Floats) -> Floats:
    """Take the credit for plant growth back out of a published factor: fossil CO2 already leaves that carbon out."""
    return published_g_per_mj + credits_uptake * biogenic_g_per_mj


def fuel_supply(inputs: Inputs, fuels: Fuels, is_used: Mask) -> Supply:
    """Each fuel that `is_used`, and what is blended into it, must have at least a CO2 factor and a primary source."""
    is_electricity = inputs.structure.is_electricity
    is_blended = is_used & in_any_year(fuels.additive_energy_share)
    is_burnt = (is_used | fuels.additive.any(is_blended)) & ~is_electricity
    g_per_mj = inputs.needed("supply_g_per_mj", is_burnt[:, None] & IS_CO2).copy()
    g_per_mj[..., IS_CO2] = gross_supply_co2(
        g_per_mj[..., IS_CO2], inputs["credits_uptake"][:, None], (fuels.co2_g_per_mj * fuels.biogenic_share)[:, None]
    )
    mix = inputs["generation_share"]
    losses = inputs.needed("grid_loss_share", mix.any())
    generates = in_any_year(mix)
    grid_g_per_kwh = _grid_g_per_kwh(inputs, mix, losses) * inputs["grid_emission_index"][:, None]
    if not methods_of(inputs).has_life_cycle:
        generates, is_burnt = generates & False, is_burnt & False
    grid_primary = per_unit_delivered(mix, some_needed(inputs, "generator_primary_mj_per_mj", generates), losses)

    def with_grid(unblended: Floats, grid_per_mj: Floats) -> Floats:
        blended = fuels.blended(unblended.transpose(2, 0, 1)).transpose(1, 2, 0)
        return np.where(is_electricity[:, None], grid_per_mj[:, None, :], blended)

    return Supply(
        g_per_mj=with_grid(g_per_mj, grid_g_per_kwh / MJ_PER_KWH),
        primary_mj_per_mj=with_grid(some_needed(inputs, "fuel_primary_mj_per_mj", is_burnt)[None], grid_primary),
        grid_g_per_kwh=grid_g_per_kwh,
    )


def _grid_g_per_kwh(inputs: Inputs, mix: Floats, losses: Floats) -> Floats:
    """[year, pollutant], per kWh delivered."""
    has_plant, generates = ~np.isnan(inputs.optional("plant_g_per_mj")), in_any_year(mix)
    given = inputs.needed("generation_g_per_kwh", generates[:, None] & IS_CO2 & ~has_plant)
    efficiency = inputs.needed("plant_efficiency", generates & has_plant.any(axis=1))
    plants = plant_g_per_kwh(
        inputs.needed("plant_g_per_mj", False), efficiency[..., None], inputs["plant_control_share"]
    )
    from_plants = np.einsum("yg,ygp->yp", mix, plants) / (1 - losses[:, None])
    return np.asarray(per_unit_delivered(mix, given, losses) + from_plants)


def some_needed(inputs: Inputs, name: str, where: Mask) -> Floats:
    """A table in which each marked member needs at least one row, and absent rows count as zero."""
    missing = np.isnan(inputs.optional(name))
    first_cell = np.arange(missing.shape[-1]) == 0
    return inputs.needed(name, (where & missing.all(axis=-1))[:, None] & first_cell)
