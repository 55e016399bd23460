"""The life cycle inventory: materials, energy, emissions and land, by stage."""

from dataclasses import dataclass

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import GRAMS_PER_TONNE, KG_PER_TONNE, MJ_PER_KWH, Floats, Grouping, in_any_year, ratio
from tcm.model.fuels import Fuels
from tcm.model.lifecycle import equations
from tcm.model.lifecycle.supply import IS_CO2, fuel_supply, some_needed
from tcm.model.methods import methods_of
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import DIRECT_POLLUTANTS, POLLUTANTS, STAGES, VEHICLE_CATEGORIES, VEHICLE_STAGES


@dataclass(frozen=True)
class _Process:
    """One stage's activity [year, member], and what each unit of it takes [member, ...]."""

    technology: Grouping
    activity: Floats
    material_kg: Floats
    energy_mj: Floats
    emissions_g: Floats


def vehicle_counts(upstream: Outputs) -> dict[str, Floats]:
    numbers = upstream["interface_vsm_num_veh"]["number_of_vehicles"]
    return {category: numbers[..., at] for at, category in enumerate(VEHICLE_CATEGORIES)}


class Inventory:
    """Every equation is linear, so the totals by mode are worked from sums, and those by technology only on request."""

    def __init__(self, inputs: Inputs, fuels: Fuels, upstream: Outputs) -> None:
        structure = self._structure = inputs.structure
        self._direct, self._voc_share = upstream["interface_deem_emissions"], _voc_share(inputs, upstream)
        self._methods = methods_of(inputs)
        self._processes = {"fuel_supply": _driving(inputs, upstream)}
        route_km: Floats = np.zeros(structure.shape(("year", "operation")))
        if self._methods.has_life_cycle:
            self._processes |= _vehicle_processes(inputs, vehicle_counts(upstream))
            route_km = _route_km(inputs, upstream["interface_vsm_veh_km"]["vehicle_km"])
        is_built = structure.operation_segment.any(in_any_year(route_km))
        if is_built.any():
            self._processes["infrastructure"] = _infrastructure_process(inputs, route_km)

        processes = self._processes.values()
        is_used = np.any([each.energy_mj[in_any_year(each.activity)].any(axis=0) for each in processes], axis=0)
        in_use = np.any([each.material_kg.any(axis=0) for each in processes], axis=0)
        self._supply = fuel_supply(inputs, fuels, is_used)
        self._material_g_per_kg = inputs.needed("material_g_per_kg", in_use[:, None] & IS_CO2)
        self.grid_g_per_kwh = self._supply.grid_g_per_kwh

        # [year, journey, pollutant]; then [year, mode, stage, ...]; then [year, mode, ...].
        self.journey_direct_t = self._direct_t(structure.operation_journey)
        self.material_kg, stage_mj, self.emissions_t = self._indirect(structure.technology_mode)
        self.emissions_t[:, :, STAGES.index("direct")] = structure.journey_mode.sum(self.journey_direct_t, axis=1)
        vehicle_mj, process_mj = np.split(stage_mj, [STAGES.index("fuel_supply") + 1], axis=2)
        self.energy_mj = equations.total_energy_demand_mj(vehicle_mj.sum(axis=2), process_mj.sum(axis=2))
        in_materials_mj = self.material_kg.sum(axis=2) @ some_needed(inputs, "material_primary_mj_per_kg", in_use)
        self.primary_mj = equations.primary_energy_mj(self.energy_mj, self._supply.primary_mj_per_mj) + in_materials_mj
        land_m2_per_km = structure.operation_segment.spread(some_needed(inputs, "land_m2_per_km", is_built), axis=0)
        self.land_m2 = equations.land_use_m2(route_km, land_m2_per_km, structure.operation_mode)

    def technology_emissions_t(self) -> Floats:
        """[year, technology, stage, pollutant]."""
        technologies = len(self._structure["technology"])
        *_, emissions_t = self._indirect(Grouping(np.arange(technologies), technologies))
        emissions_t[:, :, STAGES.index("direct")] = self._direct_t(self._structure.operation_technology)
        return emissions_t

    def _direct_t(self, by: Grouping) -> Floats:
        """A pollutant that the region has no data for is zero here, and is left out of every table."""
        tonnes = np.zeros((len(self._structure.years), by.size, len(POLLUTANTS)))
        for name in self._methods.direct_pollutants:
            tonnes[..., POLLUTANTS.index(name)] = by.sum(self._direct[f"{name}_t"])
        if self._voc_share is not None:
            tonnes[..., len(DIRECT_POLLUTANTS) :] = equations.voc_species_t(
                self._direct["nmvoc_t"], self._voc_share, by
            )
        return tonnes

    def _indirect(self, technology_group: Grouping) -> tuple[Floats, Floats, Floats]:
        """Materials in kg, energy in MJ and emissions in tonnes, each [year, group, stage, kind]."""
        years, kinds = len(self._structure.years), self._structure.shape(("material", "fuel", "pollutant"))
        material_kg, energy_mj, tonnes = (np.zeros((years, technology_group.size, len(STAGES), size)) for size in kinds)
        for stage, process in self._processes.items():
            by, at = process.technology.then(technology_group), STAGES.index(stage)
            kg = material_kg[:, :, at] = equations.material_demand_kg(process.activity, process.material_kg, by)
            mj = energy_mj[:, :, at] = equations.process_energy_mj(process.activity, process.energy_mj, by)
            material_g = equations.material_supply_g(kg, self._material_g_per_kg)
            fuel_g = equations.fuel_supply_g(mj, self._supply.g_per_mj)
            grams = equations.indirect_emissions_g(process.activity, process.emissions_g, material_g, fuel_g, by)
            tonnes[:, :, at] = grams / GRAMS_PER_TONNE
        return material_kg, energy_mj, tonnes


def _voc_share(inputs: Inputs, upstream: Outputs) -> Floats | None:
    """[operation, species]."""
    if "nmvoc" not in methods_of(inputs).direct_pollutants:
        return None
    structure = inputs.structure
    pair = structure.operation_type.index, structure.operation_fuel.index
    emits = np.zeros(structure.shape(("vehicle_type", "fuel")))
    np.add.at(emits, pair, in_any_year(upstream["interface_deem_emissions"]["nmvoc_t"]))
    return np.asarray(inputs.needed("voc_share", emits[..., None] > 0)[pair])


def _driving(inputs: Inputs, upstream: Outputs) -> _Process:
    """Each technology counts twice: for the MJ of its own fuel, and for its kWh of electricity."""
    structure, energy = inputs.structure, upstream["interface_deem_energy"]
    technologies, materials, fuels, pollutants = structure.shape(("technology", "material", "fuel", "pollutant"))
    own_fuel = np.eye(fuels)[structure.technology_fuel.index]
    return _Process(
        Grouping(np.tile(np.arange(technologies), 2), technologies),
        np.hstack([structure.operation_technology.sum(energy[name]) for name in ("fuel_mj", "electricity_kwh")]),
        np.zeros((2 * technologies, materials)),
        np.vstack([own_fuel, np.tile(MJ_PER_KWH * structure.is_electricity, (technologies, 1))]),
        np.zeros((2 * technologies, pollutants)),
    )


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
            Grouping(np.arange(len(body_kg)), len(body_kg)),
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
    return _Process(
        inputs.structure.operation_technology, route_km, *(segment.spread(values, axis=0) for values in per_km)
    )
