"""The national model's traffic, by technology, age and segment, as the toolkit's categories and Euro classes."""

from dataclasses import dataclass

import numpy as np

from tcm.links.data_set import DataSet
from tcm.links.vocabulary import CATEGORIES, EUROS, ZERO_EXHAUST, nearest_category
from tcm.model.arrays import Floats, Integers, ratio
from tcm.model.fuels import describe_fuels
from tcm.model.lifecycle.impacts import co2_equivalents
from tcm.model.lifecycle.supply import fuel_supply
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import ROAD_TYPES

SEGMENTS = ROAD_TYPES[1:]


@dataclass(frozen=True)
class NationalTraffic:
    years: Integers
    vehicle_km: Floats  # [year, road type, category, Euro class]
    odometer_km: Floats  # [year, category, Euro class]
    grid_g_co2e_per_kwh: Floats  # [year]


def odometer_by_age_km(annual_km_by_age: Floats) -> Floats:
    """At mid-year, for a vehicle that has run at each age what vehicles of that age run now."""
    return np.cumsum(annual_km_by_age, axis=-1) - annual_km_by_age / 2


def euro_by_registration(standard: str, is_heavy: bool, registered: Integers, data: DataSet) -> Integers:
    """Positions in EUROS. The model has no Euro 6 d-temp, so the year of registration sets the stage of Euro 6."""
    if not standard.startswith("euro6"):
        return np.full_like(registered, EUROS.index(standard))
    is_d_temp = (registered >= data.rule("euro6d_temp_first_year")) & (not is_heavy)
    earlier = np.where(is_d_temp, EUROS.index("euro6d_temp"), EUROS.index("euro6"))
    return np.where(registered >= data.rule("euro6d_first_year"), EUROS.index("euro6d"), earlier)


def national_traffic(inputs: Inputs, outputs: Outputs, data: DataSet) -> NationalTraffic:
    structure, stock = inputs.structure, outputs["interface_vsm_stock_by_age"]
    years, technologies = structure.years, structure["technology"]
    by_road = np.zeros((len(technologies), len(years), len(SEGMENTS)))
    road_types = structure.operation_segment.spread(structure["segment"]["road_type"])
    for at, segment in enumerate(SEGMENTS):
        on_road_km = outputs["interface_vsm_veh_km"]["vehicle_km"] * (road_types == segment)
        by_road[..., at] = structure.operation_technology.sum(on_road_km).T
    age_share = ratio(stock["vehicle_km"], stock["vehicle_km"].sum(axis=-1, keepdims=True))
    classes = structure.technology_class
    odometer_km = odometer_by_age_km(ratio(*(classes.sum(stock[name], axis=1) for name in ("vehicle_km", "vehicles"))))

    vehicle_km = np.zeros((len(years), len(CATEGORIES), len(EUROS), len(SEGMENTS)))
    weighted_odometer = np.zeros(vehicle_km.shape[:-1])
    registered = years[:, None] - np.arange(age_share.shape[-1])
    curves = inputs.labels("curve", where=False)
    for at in np.flatnonzero(by_road.any(axis=(1, 2))).tolist():
        each = technologies.rows[at]
        body = data.row("class", each["vehicle_class"])["body"]
        category = nearest_category(body, each["fuel"], each["drivetrain"])
        standard = ZERO_EXHAUST if each["drivetrain"] in ("bev", "fcev") else str(curves[at]).rpartition("-")[2]
        # A user's own curve need not be named after a standard.
        standard = next((name for name in (standard, each["vintage"]) if name in EUROS), "euro6")
        year, age = np.nonzero(age_share[:, at])
        euro = euro_by_registration(standard, CATEGORIES[category].is_heavy, registered[year, age], data)
        cohort_km = age_share[year, at, age, None] * by_road[at, year]
        np.add.at(vehicle_km[:, category], (year, euro), cohort_km)
        cohort_odometer_km = odometer_km[year, classes.index[at], age]
        np.add.at(weighted_odometer[:, category], (year, euro), cohort_km.sum(axis=1) * cohort_odometer_km)
    return NationalTraffic(
        years,
        vehicle_km.transpose(0, 3, 1, 2),
        ratio(weighted_odometer, vehicle_km.sum(axis=-1), otherwise=np.inf),
        _grid_g_co2e_per_kwh(inputs),
    )


def _grid_g_co2e_per_kwh(inputs: Inputs) -> Floats:
    supply = fuel_supply(inputs, describe_fuels(inputs), inputs.structure.is_electricity)
    return np.asarray(supply.grid_g_per_kwh @ co2_equivalents(inputs))
