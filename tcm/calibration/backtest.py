"""Calibrate on the years to a split, project the years after it, and see what happened."""

import numpy as np

from tcm.calibration.calibrate import calibrate, last_observed_year, uncalibrated, with_factors
from tcm.calibration.comparison import BACKTEST, FLAT, TREND, Comparison
from tcm.calibration.history import as_inputs, as_known_in, running_to
from tcm.calibration.measured import Measured
from tcm.calibration.validate import observed_stock
from tcm.errors import TcmError
from tcm.inputs.scenario import ScenarioRows
from tcm.model.arrays import Floats, Integers

TARGETS = {"road CO2": 3.0, "car stock": 3.0, "car traffic": 4.0}


def projection(stored: ScenarioRows, split_year: int, last_year: int) -> Measured:
    known = as_known_in(uncalibrated(stored), split_year)
    return Measured(as_inputs(running_to(with_factors(known, calibrate(stored, split_year)), last_year)))


def naive_forecasts(years: Integers, observed: Floats, split_year: int) -> dict[str, Floats]:
    """From the last value known: flat, and along the least-squares slope of all those before."""
    known = ~np.isnan(observed) & (years <= split_year)
    slope = np.polyfit(years[known], observed[known], 1)[0]
    ahead = np.where(years >= years[known][-1], years - years[known][-1], np.nan)
    return {FLAT: observed[known][-1] + 0 * ahead, TREND: observed[known][-1] + slope * ahead}


def backtest(stored: ScenarioRows, split_year: int, last_year: int | None = None) -> list[Comparison]:
    """By default it ends before the first year that input_trend_weight sets aside."""
    latest = last_observed_year(stored)
    if last_year is None:
        set_aside = [row["year"] for row in stored.dicts("input_trend_weight") if row["trend_weight"] == 0]
        last_year = min((year - 1 for year in set_aside if year > split_year + 1), default=latest)
    if not split_year < last_year <= latest:
        raise TcmError(
            f"A back-test must end after it is split, and by {latest}, the last year observed. Choose earlier years."
        )
    run = projection(stored, split_year, last_year)
    actual = Measured(as_inputs(running_to(stored, last_year)))
    observed, structure = actual.inputs, run.structure
    modes, fleets = structure["mode"]["mode"], structure["fleet"]["fleet"]
    on_road = structure.operation_mode.any(structure.operation_segment.spread(structure.is_road))
    co2_t, km = observed.optional("observed_co2_t"), observed.optional("observed_vehicle_km")
    stock, sales = observed_stock(stored, actual), observed.optional("observed_new_vehicles")
    total, new = (structure.technology_fleet.sum(run.vehicles(category)) for category in ("total", "new"))

    series = [("road CO2", "Mt", co2_t[:, on_road].sum(axis=1) / 1e6, run.reported_co2_t @ on_road / 1e6)]
    for at, name in enumerate(fleets):
        series.append((f"{name} stock", "million", stock[:, at] / 1e6, total[:, at] / 1e6))
        series.append((f"{name} sales", "million", sales[:, at] / 1e6, new[:, at] / 1e6))
    for at in np.flatnonzero(on_road).tolist():
        series.append((f"{modes[at]} traffic", "billion km", km[:, at] / 1e9, run.traffic_km[:, at] / 1e9))
        series.append((f"{modes[at]} CO2", "Mt", co2_t[:, at] / 1e6, run.reported_co2_t[:, at] / 1e6))
    found = []
    for name, unit, published, model in sorted(series, key=lambda each: each[0] not in TARGETS):
        seen = structure.years[~np.isnan(published)]
        if (seen <= split_year).sum() > 1 and (seen > split_year).any():
            rivals = naive_forecasts(structure.years, published, split_year)
            found.append(
                Comparison(
                    BACKTEST,
                    name,
                    unit,
                    structure.years,
                    published,
                    model,
                    TARGETS.get(name),
                    rivals,
                    compared_after=split_year,
                )
            )
    return found
