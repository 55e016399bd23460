"""Regions that follow the ICCT Roadmap or the South African parc paper, beside those publications."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from tcm.calibration.comparison import FIT, READ_IN, REPRODUCED, Comparison
from tcm.calibration.measured import Measured
from tcm.model.arrays import MJ_PER_KWH, Floats, Integers, ratio
from tcm.model.fuels import describe_fuels
from tcm.model.stock.scrappage import mean_age_years

TRAFFIC_TARGET, AGE_TARGET_YEARS, USE_TARGET = 1.0, 0.5, 5.0
ROAD_TRAFFIC = "road traffic"


def against_projected_traffic(run: Measured) -> list[Comparison]:
    """By mode and for all roads. The given years are read in; the demand curves were fitted to the later ones."""
    structure, published = run.structure, run.inputs.optional("observed_vehicle_km")
    listed = np.flatnonzero(~np.isnan(published).all(axis=0))
    if not len(listed):
        return []
    until = np.nan_to_num(run.inputs.optional("demand_given_until_year"))
    names = structure["mode"]["mode"]
    parts = {f"{names[at]} traffic": [at] for at in listed} | {ROAD_TRAFFIC: list(listed)}
    found = []
    for name, modes in parts.items():
        observed, model = (km[:, modes].sum(axis=1) / 1e9 for km in (published, run.traffic_km))
        is_given = structure.years <= until[modes].min()
        for check, years, target in ((READ_IN, is_given, TRAFFIC_TARGET), (FIT, ~is_given, None)):
            shown = np.where(years, observed, np.nan)
            found.append(Comparison(check, name, "billion km", structure.years, shown, model, target))
    return sorted((each for each in found if each.is_compared.any()), key=lambda each: each.check != READ_IN)


def across_regions(total: str, by_region: Mapping[str, list[Comparison]]) -> list[Comparison]:
    """Each region's road traffic, and their sum over the years that they all have."""
    found = []
    for check in (READ_IN, FIT):
        parts = {
            region: each
            for region, comparisons in by_region.items()
            for each in comparisons
            if (each.check, each.series) == (check, ROAD_TRAFFIC)
        }
        found += [replace(each, series=f"{region} {ROAD_TRAFFIC}") for region, each in parts.items()]
        if parts:
            first = next(iter(parts.values()))
            published, model = (
                np.sum([_in_years(each, name, first.years) for each in parts.values()], axis=0)
                for name in ("published", "model")
            )
            found.append(replace(first, series=f"{total} {ROAD_TRAFFIC}", published=published, model=model))
    return [each for each in found if each.is_compared.any()]


def _in_years(comparison: Comparison, name: str, years: Integers) -> Floats:
    return np.asarray(np.interp(years, comparison.years, getattr(comparison, name), left=np.nan, right=np.nan))


def fleet_means(run: Measured) -> dict[str, Floats]:
    """[year, fleet], by the names of input_fleet_benchmark. NaN where a fleet has no vehicles."""
    structure, inputs, fleet = run.structure, run.inputs, run.structure.operation_fleet
    by_age = structure.technology_fleet.sum(run.outputs["interface_vsm_stock_by_age"]["vehicles"], axis=1)
    vehicles, km, energy = by_age.sum(axis=-1), fleet.sum(run.operation_km), run.outputs["interface_deem_energy"]
    petrol_mj = describe_fuels(inputs).mj_per_litre[structure["fuel"].positions["petrol"]]
    litres = energy["fuel_litres"] + ratio(energy["electricity_kwh"] * MJ_PER_KWH, petrol_mj)
    means = {
        "age_years": mean_age_years(by_age) - 0.5,
        "annual_km": ratio(km, vehicles),
        "litres_per_100km": 100 * ratio(fleet.sum(litres), km),
    }
    loads = {"load": inputs["capacity"] * inputs["load_factor"]}
    return {name: np.where(vehicles > 0, values, np.nan) for name, values in means.items()} | loads


def against_fleet_benchmarks(run: Measured) -> Iterator[Comparison]:
    kinds = {
        "age_years": ("mean age", "years", AGE_TARGET_YEARS),
        "annual_km": ("distance a year", "km", USE_TARGET),
        "litres_per_100km": ("consumption", "litres per 100 km", USE_TARGET),
        "load": ("load", "people or tonnes", USE_TARGET),
    }
    if np.isnan(run.inputs.optional("benchmark_load")).all():
        return
    for name, model in fleet_means(run).items():
        what, unit, target = kinds[name]
        published = np.where(np.isnan(model), np.nan, run.inputs.optional(f"benchmark_{name}"))
        for at in np.flatnonzero(~np.isnan(published).all(axis=0)):
            series = f"{run.structure['fleet']['fleet'][at]} {what}"
            yield Comparison(REPRODUCED, series, unit, run.structure.years, published[:, at], model[:, at], target)
