"""The fits in order, and their results as rows of input tables."""

from collections.abc import Callable
from itertools import product

import numpy as np
from sqlalchemy.engine import Connection

from tcm.calibration import fits
from tcm.calibration.history import Row, as_inputs, as_known_in, running_to, with_rows
from tcm.calibration.measured import Measured, reporting_mode, through_the_years
from tcm.calibration.survival import fit_survival
from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import TABLES, input_calibration
from tcm.errors import InputError
from tcm.inputs.scenario import ScenarioRows
from tcm.model.arrays import Floats, in_any_year
from tcm.model.tables import Inputs

SOURCE = "calibration"
SOURCE_ROW = (SOURCE, "calibrated", "Fitted by `tcm calibrate` to the scenario's observations", "As the observations")
SIGNIFICANT_DIGITS = 5
CALIBRATED_TABLES = (
    "input_ownership_elasticity",
    *(table.name for table in input_calibration.FACTORS),
    "input_energy_scale",
)
OBSERVED_TABLES = tuple(table.name for table in input_calibration.OBSERVATIONS if "observed" in table.name)

# Fuel use moves costs, costs move choices and choices move fuel use, so that pair is repeated.
STEPS: tuple[Callable[[Measured], dict[str, Floats]], ...] = (
    fit_survival,
    *(fits.fit_energy, fits.fit_preferences) * 4,
    fits.fit_ownership,
    fits.fit_elasticities,
    fits.fit_energy,
    fits.fit_exhaust,
)

Factors = dict[str, list[Row]]


def last_observed_year(stored: ScenarioRows) -> int:
    years = [row["year"] for table in OBSERVED_TABLES for row in stored.dicts(table)]
    if not years:
        raise InputError(
            f"Scenario '{stored.scenario}' has no observations in region '{stored.region}'. "
            f"Load some of {', '.join(OBSERVED_TABLES)}."
        )
    return int(max(years))


def uncalibrated(stored: ScenarioRows) -> ScenarioRows:
    return with_rows(
        stored,
        {
            table: [row for row in stored.dicts(table) if row["source"] != SOURCE]
            for table in CALIBRATED_TABLES
            if table != "input_ownership_elasticity"
        },
    )


def calibrate(stored: ScenarioRows, until: int | None = None) -> Factors:
    """Rows for the scenario, from nothing later than `until` and nothing that an earlier calibration left."""
    last_year = last_observed_year(stored) if until is None else min(until, last_observed_year(stored))
    earliest = max((row["first_year"] + 2 for row in stored.dicts("input_horizon")), default=last_year)
    if last_year < earliest:
        raise InputError(f"Calibration needs three years of observations from the first year: to {earliest} or later.")
    inputs = _from_scratch(as_inputs(running_to(as_known_in(uncalibrated(stored), last_year), last_year)))
    fitted: dict[str, Floats] = {}
    for step in STEPS:
        found = step(Measured(inputs))
        fitted |= found
        inputs = inputs.replaced(**{name: _filled(inputs, name, values) for name, values in found.items()})
    return {table: _as_rows(stored, inputs, table, fitted) for table in CALIBRATED_TABLES}


def _from_scratch(inputs: Inputs) -> Inputs:
    """Start from the same values whatever was stored, so that calibrating twice changes nothing."""
    shares = inputs.optional("observed_sales_share")
    for place in inputs.places(
        "observed_sales_share", (np.nansum(shares, axis=-1, keepdims=True) > 1.001) & (shares > 0)
    ):
        raise InputError(f"input_observed_sales_share: in some year the share{place} and the others total over 1.")
    has_co2 = reporting_mode(inputs).spread(in_any_year(~np.isnan(inputs.optional("observed_co2_t"))))
    return inputs.replaced(
        energy_scale=np.where(has_co2, 1.0, inputs["energy_scale"]),
        ownership_elasticity=np.array(1.0),
        ownership_elasticity_spread=np.array(0.0),
    )


def _filled(inputs: Inputs, name: str, fitted: Floats) -> Floats:
    if inputs.variables[name].axes[:1] == ("year",):
        return np.where(np.isnan(fitted).all(axis=0), inputs[name], through_the_years(fitted))
    return np.where(np.isnan(fitted), inputs[name], fitted)


def _as_rows(stored: ScenarioRows, inputs: Inputs, name: str, fitted: dict[str, Floats]) -> list[Row]:
    table, structure = TABLES[name], inputs.structure
    if table.values[0].name not in fitted:
        return []
    axes = [structure[axis] for axis in table.axes]
    keys = {
        tuple(axis[axis.name][at] for axis, at in zip(axes, cell, strict=True))
        for cell in np.argwhere(~np.isnan(fitted[table.values[0].name]))
    }
    # An ancestor's calibration would show through wherever this one had no row.
    inherited = [row for row in stored.dicts(name) if row["source"] == SOURCE and row["scenario"] != stored.scenario]
    keys |= {tuple(row[axis] for axis in table.axes) for row in inherited}
    result = []
    for key in sorted(keys):
        cell = tuple(
            int(np.clip(label - structure.years[0], 0, len(axis) - 1))
            if axis.name == "year"
            else axis.positions.get(label, -1)
            for axis, label in zip(axes, key, strict=True)
        )
        if -1 not in cell:
            values = [float(f"{inputs[field.name][cell]:.{SIGNIFICANT_DIGITS}g}") for field in table.values]
            cells = (stored.scenario, stored.region, *key, *values, SOURCE)
            result.append(dict(zip(table.column_names, cells, strict=True)))
    return result


def with_factors(stored: ScenarioRows, factors: Factors) -> ScenarioRows:
    """The scenario as it would be once they were stored."""
    base = uncalibrated(stored)

    def merged(table: str) -> list[Row]:
        axes = TABLES[table].axes
        return list({tuple(row[axis] for axis in axes): row for row in base.dicts(table) + factors[table]}.values())

    return with_rows(base, {table: merged(table) for table in factors})


def store_factors(connection: Connection, stored: ScenarioRows, factors: Factors) -> None:
    rows.upsert(connection, TABLES["common_source"], [SOURCE_ROW])
    for name, table_rows in factors.items():
        rows.delete(connection, TABLES[name], {"scenario": stored.scenario, "region": stored.region, "source": SOURCE})
        if table_rows:
            rows.upsert(connection, TABLES[name], [tuple(row.values()) for row in table_rows])


def factor_ranges(factors: Factors) -> Table:
    """A row for each series of factors."""
    series: dict[tuple[str, str, str], list[Row]] = {}
    for name, table_rows in factors.items():
        table = TABLES[name]
        for row, field in product(table_rows, table.values):
            item = ", ".join(row[axis] for axis in table.axes if axis != "year")
            series.setdefault((name, field.name, item), []).append(row)
    ranges = []
    for key, members in series.items():
        values = [row[key[1]] for row in members]
        ranges.append((*key, members[0].get("year"), members[-1].get("year"), min(values), max(values), values[-1]))
    return Table(["table", "input", "item", "first_year", "last_year", "least", "greatest", "latest"], list(ranges))
