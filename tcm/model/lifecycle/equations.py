"""Equations 33 to 48. Activity has the shape [year, technology]; a last axis, if any, is summed against its factor."""

import numpy as np

from tcm.model.arrays import MJ_PER_KWH, Floats, Grouping, ratio


def _times(activity: Floats, per_unit: Floats, by: Grouping | None) -> Floats:
    """For each member, or summed into the groups of `by`."""
    return by.sum_of_products(activity, per_unit) if by else activity[..., None] * per_unit


def voc_species_t(nmvoc_t: Floats, species_share: Floats, by: Grouping | None = None) -> Floats:
    """Equation 33. The species are parts of NMVOC, not additions to it. Other direct emissions pass unchanged."""
    return _times(nmvoc_t, species_share, by)


def vehicles_maintained(total_vehicles: Floats, maintenance_rate: Floats) -> Floats:
    """Equation 34."""
    return total_vehicles * maintenance_rate


def infrastructure_pro_rata(added_km: Floats, vehicle_km: Floats, segment: Grouping) -> Floats:
    """Equation 35: each operation's part of the route built on its segment."""
    return np.asarray(segment.spread(added_km) * segment.shares(vehicle_km))


def material_demand_kg(activity: Floats, kg_per_unit: Floats, by: Grouping | None = None) -> Floats:
    """One term of Equation 36: vehicles made or maintained, or route built, times the materials of each."""
    return _times(activity, kg_per_unit, by)


def process_energy_mj(activity: Floats, mj_per_unit: Floats, by: Grouping | None = None) -> Floats:
    """One of the four process terms of Equation 37, by fuel."""
    return _times(activity, mj_per_unit, by)


def total_energy_demand_mj(vehicle_fuel_mj: Floats, process_mj: Floats) -> Floats:
    """Equation 37 less its last term, IDT x FIS: the material factors already hold that energy's emissions."""
    return vehicle_fuel_mj + process_mj


def material_supply_g(material_kg: Floats, g_per_kg: Floats) -> Floats:
    """Equation 38: [..., material] against [material, pollutant]."""
    return material_kg @ g_per_kg


def fuel_supply_g(energy_mj: Floats, g_per_mj: Floats) -> Floats:
    """Equation 39: [year, ..., fuel] against [year, fuel, pollutant]."""
    return energy_mj @ g_per_mj


def indirect_emissions_g(
    activity: Floats, process_g_per_unit: Floats, material_g: Floats, fuel_g: Floats, by: Grouping | None = None
) -> Floats:
    """Equation 40 for one stage: its own process, its materials and its energy."""
    return _times(activity, process_g_per_unit, by) + material_g + fuel_g


def total_emissions(direct: Floats, indirect: Floats) -> Floats:
    """Equation 41."""
    return direct + indirect


def primary_energy_mj(energy_mj: Floats, primary_mj_per_mj: Floats) -> Floats:
    """Equation 42: [year, ..., fuel] against [year, fuel, source]. For electricity, see `per_unit_delivered`."""
    return energy_mj @ primary_mj_per_mj


def per_unit_delivered(generation_share: Floats, per_unit_generated: Floats, grid_loss_share: Floats) -> Floats:
    """The electricity part of Equations 39 and 42: [year, generator] against [generator, ...], after losses."""
    return np.asarray(generation_share @ per_unit_generated / (1 - grid_loss_share[:, None]))


def plant_g_per_kwh(fuel_g_per_mj: Floats, efficiency: Floats, control_share: Floats) -> Floats:
    """Appendix C of the ICCT Roadmap: a power station's emissions from its fuel, its efficiency and its controls."""
    return ratio(fuel_g_per_mj * MJ_PER_KWH, efficiency) * (1 - control_share)


def land_use_m2(route_km: Floats, m2_per_km: Floats, by: Grouping | None = None) -> Floats:
    """Equation 43."""
    return _times(route_km, m2_per_km, by)


def exposure_factor(people_per_km2: Floats, mean_people_per_km2: Floats, local_share: Floats) -> Floats:
    """AJR of Equation 44: the local part of the damage grows with the people nearby; the rest falls anywhere."""
    return 1 - local_share + local_share * people_per_km2 / mean_people_per_km2


def direct_emission_cost(tonnes: Floats, exposure: Floats, cost_per_tonne: Floats) -> Floats:
    """Equation 44, summed over the pollutants on the last axis."""
    return np.asarray((tonnes * exposure * cost_per_tonne).sum(axis=-1))


def indirect_emission_cost(tonnes: Floats, cost_per_tonne: Floats) -> Floats:
    """Equation 45."""
    return np.asarray((tonnes * cost_per_tonne).sum(axis=-1))


def accident_cost(vehicle_km: Floats, rate_per_km: Floats, value: Floats) -> Floats:
    """Equation 46, summed over accidents, deaths and injuries on the last axis."""
    return np.asarray(vehicle_km * (rate_per_km * value).sum(axis=-1))


def total_external_cost(
    direct_emissions: Floats, indirect_emissions: Floats, accidents: Floats, noise: Floats
) -> Floats:
    """Equation 47, with noise, which the guide values but leaves out of the equation."""
    return direct_emissions + indirect_emissions + accidents + noise


def impact_indicator(amounts: Floats, potentials: Floats) -> Floats:
    """Equation 48: total emissions or primary energy [..., kind] against [indicator, kind]."""
    return amounts @ potentials.T
