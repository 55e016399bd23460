"""The life cycle inventory: materials, energy, emissions and land, by stage."""

from dataclasses import dataclass

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import GRAMS_PER_TONNE, KG_PER_TONNE, MJ_PER_KWH, Floats, in_any_year, ratio
from tcm.model.fuels import Fuels
from tcm.model.lifecycle import equations
from tcm.model.lifecycle.supply import IS_CO2, Supply, fuel_supply, some_needed
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import DIRECT_POLLUTANTS, STAGES, VEHICLE_CATEGORIES, VEHICLE_STAGES


@dataclass(frozen=True)
class Inventory:
    operation_direct_t: Floats  # [year, operation, pollutant]
    emissions_t: Floats  # [year, technology, stage, pollutant]
    material_kg: Floats  # [year, mode, stage, material]
    energy_mj: Floats  # [year, mode, fuel]
    primary_mj: Floats  # [year, mode, primary source]
    land_m2: Floats  # [year, mode, conversion]
    grid_g_per_kwh: Floats  # [year, pollutant]


@dataclass(frozen=True)
class _Process:
    """One stage's activity [year, member], and what each unit of it takes [member, ...]."""

    activity: Floats
    material_kg: Floats
    energy_mj: Floats
    emissions_g: Floats


def vehicle_counts(upstream: Outputs) -> dict[str, Floats]:
    numbers = upstream["interface_vsm_num_veh"]["number_of_vehicles"]
    return {category: numbers[..., at] for at, category in enumerate(VEHICLE_CATEGORIES)}


def vehicle_fuel_mj(inputs: Inputs, upstream: Outputs) -> Floats:
    """[year, technology, fuel]."""
    structure, energy = inputs.structure, upstream["interface_deem_energy"]
    own_fuel = np.eye(len(structure["fuel"]))[structure.technology_fuel.index]
    fuel_mj, kwh = (
        structure.operation_technology.sum(energy[name])[..., None] for name in ("fuel_mj", "electricity_kwh")
    )
    return np.asarray(fuel_mj * own_fuel + kwh * MJ_PER_KWH * structure.is_electricity)


def life_cycle_inventory(inputs: Inputs, fuels: Fuels, upstream: Outputs) -> Inventory:
    structure = inputs.structure
    mode, technology = structure.technology_mode, structure.operation_technology
    processes = _vehicle_processes(inputs, vehicle_counts(upstream))
    route_km = _route_km(inputs, upstream["interface_vsm_veh_km"]["vehicle_km"])
    is_built = structure.operation_segment.any(in_any_year(route_km))
    if is_built.any():
        processes["infrastructure"] = _infrastructure_process(inputs, route_km)

    fuel_mj = vehicle_fuel_mj(inputs, upstream)
    is_used = np.any([fuel_mj.any(axis=(0, 1)), *(each.energy_mj.any(axis=0) for each in processes.values())], axis=0)
    supply = fuel_supply(inputs, fuels, is_used)
    in_use = np.any([process.material_kg.any(axis=0) for process in processes.values()], axis=0)
    material_g_per_kg = inputs.needed("material_g_per_kg", in_use[:, None] & IS_CO2)

    direct_t = _direct_emissions(inputs, upstream)
    emissions_t = np.zeros(structure.shape(("year", "technology", "stage", "pollutant")))
    emissions_t[:, :, STAGES.index("direct")] = technology.sum(direct_t, axis=1)
    emissions_t[:, :, STAGES.index("fuel_supply")] = equations.fuel_supply_g(fuel_mj, supply.g_per_mj) / GRAMS_PER_TONNE
    material_kg = np.zeros(structure.shape(("year", "mode", "stage", "material")))
    process_mj = np.zeros(structure.shape(("year", "mode", "fuel")))
    for stage, process in processes.items():
        totals = _process_totals(process, material_g_per_kg, supply)
        kg, mj, grams = (technology.sum(total, axis=1) for total in totals) if stage == "infrastructure" else totals
        emissions_t[:, :, STAGES.index(stage)] = grams / GRAMS_PER_TONNE
        material_kg[:, :, STAGES.index(stage)] = mode.sum(kg, axis=1)
        process_mj += mode.sum(mj, axis=1)

    energy_mj = equations.total_energy_demand_mj(mode.sum(fuel_mj, axis=1), process_mj)
    in_materials_mj = material_kg.sum(axis=2) @ some_needed(inputs, "material_primary_mj_per_kg", in_use)
    land_m2_per_km = structure.operation_segment.spread(some_needed(inputs, "land_m2_per_km", is_built), axis=0)
    return Inventory(
        operation_direct_t=direct_t,
        emissions_t=emissions_t,
        material_kg=material_kg,
        energy_mj=energy_mj,
        primary_mj=equations.primary_energy_mj(energy_mj, supply.primary_mj_per_mj) + in_materials_mj,
        land_m2=structure.operation_mode.sum(equations.land_use_m2(route_km, land_m2_per_km), axis=1),
        grid_g_per_kwh=supply.grid_g_per_kwh,
    )


def _direct_emissions(inputs: Inputs, upstream: Outputs) -> Floats:
    structure, tonnes = inputs.structure, upstream["interface_deem_emissions"]
    pair = structure.operation_type.index, structure.operation_fuel.index
    emits = np.zeros(structure.shape(("vehicle_type", "fuel")))
    np.add.at(emits, pair, tonnes["nmvoc_t"].any(axis=0))
    species = equations.voc_species_t(tonnes["nmvoc_t"], inputs.needed("voc_share", emits[..., None] > 0)[pair])
    return np.concatenate([np.stack([tonnes[f"{name}_t"] for name in DIRECT_POLLUTANTS], axis=-1), species], axis=-1)


def _process_totals(process: _Process, material_g_per_kg: Floats, supply: Supply) -> tuple[Floats, Floats, Floats]:
    kg = equations.material_demand_kg(process.activity, process.material_kg)
    mj = equations.process_energy_mj(process.activity, process.energy_mj)
    material_g, fuel_g = (
        equations.material_supply_g(kg, material_g_per_kg),
        equations.fuel_supply_g(mj, supply.g_per_mj),
    )
    return kg, mj, equations.indirect_emissions_g(process.activity, process.emissions_g, material_g, fuel_g)


def _vehicle_processes(inputs: Inputs, counts: dict[str, Floats]) -> dict[str, _Process]:
    """Manufacture falls wholly in the year of sale, and disposal in the year of scrapping."""
    structure = inputs.structure
    body, body_kg = inputs.choice("body", "body"), inputs["body_mass_kg"][:, None]
    battery_kg = ratio(inputs["battery_kwh"], inputs["battery_kwh_per_kg"])[:, None]
    is_battery = structure["material"]["material"] == inputs.labels("battery_material")
    shares = some_needed(inputs, "material_share", body.any(body_kg[:, 0] > 0))
    vehicle_type = structure.technology_mode.then(structure.mode_type)
    materials = {
        "manufacture": body_kg * body.spread(shares, axis=0) + battery_kg * is_battery,
        "maintenance": body_kg * vehicle_type.spread(inputs["maintenance_kg_per_kg"], axis=0),
        "disposal": np.zeros((len(body_kg), len(is_battery))),
    }
    activity = {
        "manufacture": counts["new"],
        "maintenance": equations.vehicles_maintained(counts["total"], vehicle_type.spread(inputs["maintenance_rate"])),
        "disposal": counts["scrapped"],
    }
    # The battery's factor per kg includes its assembly, so only its disposal is added.
    mass_kg = {"manufacture": body_kg, "maintenance": body_kg, "disposal": body_kg + battery_kg}
    return {
        stage: _Process(
            activity[stage],
            materials[stage],
            mass_kg[stage] * inputs["process_mj_per_kg"][at],
            mass_kg[stage] * inputs["process_g_per_kg"][at],
        )
        for at, stage in enumerate(VEHICLE_STAGES)
    }


def _route_km(inputs: Inputs, vehicle_km: Floats) -> Floats:
    structure, added_km = inputs.structure, inputs["added_route_km"]
    unused = np.argwhere((added_km > 0) & (structure.operation_segment.sum(vehicle_km) == 0))
    if len(unused):
        raise InputError(
            [
                f"input_added_infrastructure builds on {structure['segment'].describe(segment)} in "
                f"{structure.years[year]}, which has no traffic to bear its emissions. Move it to a year with traffic."
                for year, segment in unused
            ]
        )
    return equations.infrastructure_pro_rata(added_km, vehicle_km, structure.operation_segment)


def _infrastructure_process(inputs: Inputs, route_km: Floats) -> _Process:
    segment = inputs.structure.operation_segment
    material_t = some_needed(inputs, "route_material_t_per_km", segment.any(in_any_year(route_km)))
    per_km = (material_t * KG_PER_TONNE, inputs["route_mj_per_km"], inputs["route_g_per_km"])
    return _Process(route_km, *(segment.spread(values, axis=0) for values in per_km))
