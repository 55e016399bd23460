"""Completing a partial data book from the national model's fleet, fuels and grid."""

from collections.abc import Iterator, Sequence

import numpy as np

from tcm.links.appraisal.databook import COEFFICIENTS, PRICES, SHARES, Key, Row, Series, between_key_years
from tcm.links.appraisal.vocabulary import ELECTRIC, ENGINES, FUELS, LIGHT_VEHICLES, VEHICLES
from tcm.model.arrays import MJ_PER_KWH, Floats, Integers, ratio
from tcm.model.fuels import describe_fuels, electric_share_of_distance
from tcm.model.lifecycle.impacts import co2_equivalents
from tcm.model.lifecycle.supply import fuel_supply
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import ELECTRICITY

FIRST_YEAR = 2010
# Below this share of its vehicle's distance, a fuel's mean consumption is that of a few odd survivors or pioneers.
LEAST_SHARE = 0.005
GRAMS_PER_KG = 1e3


def source_of(table: str) -> str:
    return f"tag-modelled-{table.replace('_', '-')}"


def tag_vehicle(vehicle_type: str, size: str) -> str | None:
    """Minibuses would distort PSVs, and have no class of their own."""
    if vehicle_type == "truck":
        return "ogv2" if size == "heavy" else "ogv1"
    return None if size == "mini" else {"car": "car", "van": "lgv", "bus": "psv"}.get(vehicle_type)


def modelled_series(inputs: Inputs, outputs: Outputs, price_year: int) -> dict[Key, list[Row]]:
    """The series of a data book as the national model alone would have them."""
    years = inputs.structure.years
    series: dict[Key, list[Row]] = {}

    def add(key: Key, columns: Sequence[str], values: Floats, **same: int) -> None:
        kept = np.isfinite(values).all(axis=1) & (years >= min(FIRST_YEAR, years[-1]))
        series[key] = [
            {"year": int(year), **dict(zip(columns, row.tolist(), strict=True)), "source": source_of(key[0]), **same}
            for year, row in zip(years[kept], values[kept], strict=True)
        ]

    shares, rates = _road_traffic(inputs, outputs)
    for at, vehicle in enumerate(VEHICLES):
        add(("fleet", vehicle), SHARES, shares[:, at])
        add(("curve", vehicle, "electric"), COEFFICIENTS, rates[:, at, ELECTRIC, None] * np.eye(4)[1])
    for vehicle, fuel in ENGINES:
        rate = rates[:, VEHICLES.index(vehicle), FUELS.index(fuel), None]
        add(("efficiency", vehicle, fuel), ["consumption_index"], rate / rate[-1])

    fuels = describe_fuels(inputs)
    grid = fuel_supply(inputs, fuels, inputs.structure.is_electricity).grid_g_per_kwh @ co2_equivalents(inputs)
    g_per_unit = np.where(
        inputs.structure.is_electricity, grid[:, None], ratio(fuels.fossil_co2_g_per_mj, fuels.litres_per_mj)
    )
    levels = np.interp([price_year, float(inputs["result_price_year"])], years, inputs.optional("price_index"))
    prices = np.stack([inputs.optional("fuel_price"), inputs["fuel_duty"]], axis=-1) * levels[0] / levels[1]
    for fuel, at in zip(FUELS, inputs.structure["fuel"].locate([*FUELS[:ELECTRIC], ELECTRICITY]), strict=True):
        add(("carbon", fuel), ["kg_co2e_per_unit"], g_per_unit[:, at, None] / GRAMS_PER_KG)
        add(("fuel_price", fuel), PRICES, prices[:, at], price_year=price_year)
    return {key: rows for key, rows in series.items() if rows}


def _road_traffic(inputs: Inputs, outputs: Outputs) -> tuple[Floats, Floats]:
    """Shares of distance, and litres or kWh per km, each [year, vehicle, fuel]."""
    structure, energy = inputs.structure, outputs["interface_deem_energy"]
    technology = structure.operation_technology
    kinds = structure.operation_type.spread(structure["vehicle_type"]["vehicle_type"])
    sizes = technology.then(structure.technology_class).spread(structure["vehicle_class"]["size"])
    vehicles = np.array([tag_vehicle(*pair) for pair in zip(kinds, sizes, strict=True)])
    fuel_names = structure.operation_fuel.spread(structure["fuel"]["fuel"])
    is_fuel_cell = technology.spread(structure["technology"]["drivetrain"]) == "fcev"
    vehicle_km = outputs["interface_vsm_veh_km"]["vehicle_km"]
    battery_km = vehicle_km * electric_share_of_distance(inputs)
    burning_km = vehicle_km - battery_km

    km, measured_km, units = np.zeros((3, len(structure.years), len(VEHICLES), len(FUELS)))
    mj_per_km = np.zeros(km.shape[:2])
    for at, vehicle in enumerate(VEHICLES):
        ours = (vehicles == vehicle).astype(float)
        # Gas and biofuel engines count with the fuel that they most resemble, and fuel cells as electric.
        as_petrol = ~np.isin(fuel_names, ("diesel", "biodiesel")) & (vehicle in LIGHT_VEHICLES)
        counted_as = np.where(is_fuel_cell, ELECTRIC, np.where(as_petrol, 0, 1))
        for index, fuel in enumerate(FUELS):
            km[:, at, index] = burning_km @ (ours * (counted_as == index))
            measured_km[:, at, index] = burning_km @ (ours * (fuel_names == fuel))
            units[:, at, index] = energy["fuel_litres"] @ (ours * (fuel_names == fuel))
        km[:, at, ELECTRIC] += battery_km @ ours
        measured_km[:, at, ELECTRIC], units[:, at, ELECTRIC] = battery_km @ ours, energy["electricity_kwh"] @ ours
        mj_per_km[:, at] = ratio(energy["fuel_mj"] @ ours, burning_km @ ours, np.nan)
    totals = km.sum(axis=-1, keepdims=True)
    rates = np.where(measured_km > LEAST_SHARE * totals, ratio(units, measured_km), np.nan)
    return ratio(km, totals, np.nan), _without_gaps(structure.years, rates, mj_per_km)


# For a kind of vehicle of which the model has no electric ones.
ELECTRIC_OVER_FUEL_ENERGY = 0.4


def _without_gaps(years: Integers, rates: Floats, mj_per_km: Floats) -> Floats:
    """A year with too little traffic takes its neighbours' rate. Only the trend of a liquid fuel is used."""
    filled = np.ones_like(rates)
    for vehicle, fuel in np.ndindex(rates.shape[1:]):
        rate = rates[:, vehicle, fuel]
        if fuel == ELECTRIC and np.isnan(rate).all():
            rate = mj_per_km[:, vehicle] * ELECTRIC_OVER_FUEL_ENERGY / MJ_PER_KWH
        if (known := rate > 0).any():
            filled[:, vehicle, fuel] = np.interp(years, years[known], rate[known])
    return filled


def carried_shares(published: Floats, modelled_then: Floats, modelled_now: Floats) -> Floats:
    """Whichever of electric and liquid fuel is shrinking in the model shrinks in the same proportion."""
    published = published / published.sum()
    then, now = modelled_then[ELECTRIC], modelled_now[ELECTRIC]
    if now > then:
        electric = 1 - (1 - published[ELECTRIC]) * (1 - now) / (1 - then)
    else:
        electric = published[ELECTRIC] * ratio(now, then, 1.0)
    liquids = (published * ratio(modelled_now, modelled_then, 1.0))[:ELECTRIC]
    liquids = liquids if liquids.any() else modelled_now[:ELECTRIC]
    return np.append(ratio(liquids, liquids.sum()) * (1 - electric), electric)


def _carried(table: str, published: Sequence[Row], modelled: Sequence[Row]) -> Iterator[Row]:
    """Rows for the years before and after the published ones, moving from the nearest as the model does."""
    columns = [name for name in modelled[0] if name not in ("year", "source", "price_year")]
    for row in modelled:
        if published[0]["year"] <= row["year"] <= published[-1]["year"]:
            continue
        nearest = published[0 if row["year"] < published[0]["year"] else -1]
        start = np.array([nearest[name] for name in columns])
        then, now = between_key_years(modelled, columns, np.array([nearest["year"], row["year"]]))
        values = carried_shares(start, then, now) if table == "fleet" else start * ratio(now, then, 1.0)
        yield {**nearest, **dict(zip(columns, values.tolist(), strict=True)), **{k: row[k] for k in ("year", "source")}}


def completed(published: Series, modelled: Series, databook: str) -> dict[Key, Sequence[Row]]:
    """Published rows stand. A curve needs no more years, since the efficiency index carries it."""
    series = dict(published)
    for key, rows in modelled.items():
        if key not in published:
            series[key] = [{**row, "databook": databook} for row in rows]
        elif key[0] != "curve":
            extra = _carried(key[0], published[key], rows)
            series[key] = sorted([*published[key], *extra], key=lambda row: row["year"])
    return series
