"""The model against what was observed, and against what others project."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tcm.calibration.benchmarks import benchmark_values, unit_of
from tcm.calibration.comparison import BEFORE_SCALING, FIT, OUTLOOK, READ_IN, UNFITTED, Comparison
from tcm.calibration.measured import Measured, powertrain_shares, reporting_mode
from tcm.inputs.scenario import ScenarioRows
from tcm.model.arrays import Floats

TRAFFIC_TARGET, STOCK_TARGET, SALES_TARGET, CO2_TARGET = 1.0, 1.0, 3.0, 3.0
BATTERY_SHARE_TARGET_POINTS, AGE_TARGET_YEARS = 1.0, 0.7


def observed_stock(stored: ScenarioRows, run: Measured) -> Floats:
    """[year, fleet]: only the years that have a row, and not those filled in between."""
    stock = np.full(run.structure.shape(("year", "fleet")), np.nan)
    years, fleets = run.structure["year"].positions, run.structure["fleet"].positions
    until = run.inputs.optional("fleet_given_until_year")
    for row in stored.dicts("input_given_fleet"):
        if row["year"] in years and row["fleet"] in fleets and row["year"] <= until[fleets[row["fleet"]]]:
            stock[years[row["year"]], fleets[row["fleet"]]] = row["given_vehicles"]
    return stock


def against_observations(stored: ScenarioRows, run: Measured) -> list[Comparison]:
    """Everything that the model was given or fitted to."""
    inputs, structure = run.inputs, run.structure
    modes, fleets, fleet = structure["mode"]["mode"], structure["fleet"]["fleet"], structure.technology_fleet
    unscaled = Measured(
        inputs.replaced(**{name: np.ones_like(inputs[name]) for name in ("energy_scale", "exhaust_scale")})
    )

    def each(
        check: str,
        names: list[str],
        unit: str,
        published: Floats,
        model: Floats,
        target: float | None,
        before: Floats | None = None,
    ) -> Iterator[Comparison]:
        for at in np.flatnonzero(~np.isnan(published).all(axis=0)):
            rivals = {} if before is None else {BEFORE_SCALING: before[:, at]}
            yield Comparison(check, names[at], unit, structure.years, published[:, at], model[:, at], target, rivals)

    def by_mode(what: str) -> list[str]:
        return [f"{mode} {what}" for mode in modes]

    def by_fleet(what: str) -> list[str]:
        return [f"{name} {what}" for name in fleets]

    traffic, sales, ages, shares, co2_t, exhaust_t = (
        inputs.optional(f"observed_{name}")
        for name in ("vehicle_km", "new_vehicles", "mean_age_years", "sales_share", "co2_t", "exhaust_t")
    )
    stock, new = fleet.sum(run.vehicles("total")), run.vehicles("new")
    found = [
        *each(READ_IN, by_mode("traffic"), "billion km", traffic / 1e9, run.traffic_km / 1e9, TRAFFIC_TARGET),
        *each(READ_IN, by_fleet("stock"), "million", observed_stock(stored, run) / 1e6, stock / 1e6, STOCK_TARGET),
        *each(FIT, by_fleet("sales"), "million", sales / 1e6, fleet.sum(new) / 1e6, SALES_TARGET),
        *each(FIT, by_fleet("mean age"), "years", ages, run.mean_age_years, AGE_TARGET_YEARS),
    ]
    modelled = powertrain_shares(structure, new)
    # A mode that sold nothing in a year has no shares to compare.
    shares = np.where(modelled.any(axis=-1, keepdims=True), shares, np.nan)
    for at, name in enumerate(structure["powertrain"]["powertrain"]):
        target = BATTERY_SHARE_TARGET_POINTS if name == "battery" else None
        found += each(
            FIT, by_mode(f"{name} share of sales"), "%", 100 * shares[..., at], 100 * modelled[..., at], target
        )
    group = reporting_mode(inputs).index
    names = [f"{' + '.join(modes[group == at])} CO2" for at in range(len(modes))]
    found += each(FIT, names, "Mt", co2_t / 1e6, run.reported_co2_t / 1e6, CO2_TARGET, unscaled.reported_co2_t / 1e6)
    for at, name in list(enumerate(structure["quantity"]["quantity"]))[1:]:
        published, model, before = (tonnes[..., at] / 1e3 for tonnes in (exhaust_t, run.exhaust_t, unscaled.exhaust_t))
        found += each(FIT, by_mode(f"exhaust {name}"), "kt", published, model, None, before)
    return found


def against_benchmarks(stored: ScenarioRows, run: Measured, kind: str) -> list[Comparison]:
    """A statistic is compared over all its years together, and a projection year by year."""
    years, values = run.structure.years, benchmark_values(run)
    found: dict[tuple[object, ...], Comparison] = {}
    for row in sorted(stored.dicts("input_benchmark"), key=lambda row: (row["benchmark"], row["year"])):
        name, base_year = row["benchmark"], row["benchmark_base_year"]
        if (
            row["benchmark_kind"] != kind
            or name not in values
            or row["year"] not in years
            or base_year not in (None, *years)
        ):
            continue
        key = (
            name,
            base_year,
            row["source"],
            row["benchmark_tolerance"],
            row["year"] if kind == "projection" else None,
        )
        if key not in found:
            check = OUTLOOK if kind == "projection" else UNFITTED
            blank = np.full(len(years), np.nan)
            found[key] = Comparison(
                check, name, unit_of(name), years, blank, values[name], key[3], source=row["source"]
            )
            if base_year is not None:
                (base,) = values[name][years == base_year]
                change = 100 * (values[name] / base - 1) if base else blank.copy()
                found[key] = replace(found[key], unit=f"% change since {base_year}", model=change)
        found[key].published[years == row["year"]] = row["benchmark_value"]
    return list(found.values())
