"""From a scenario's rows to the effective inputs of a run: every year filled in, and all money in one price year."""

from collections.abc import Collection
from typing import Any

import numpy as np

from tcm.db.schema import INPUTS
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError
from tcm.inputs.grids import as_columns, blank, interpolate, locate, scatter
from tcm.inputs.scenario import ScenarioRows
from tcm.model.arrays import Floats
from tcm.model.structure import Structure
from tcm.model.tables import Inputs, Variable


def resolve(stored: ScenarioRows) -> Inputs:
    structure = _structure(stored)
    prices = _PriceLevels(stored)
    variables: dict[str, Variable] = {}
    for table in INPUTS:
        variables |= _variables(structure, table, stored, prices, variables)
    return Inputs(structure, variables)


def money_unit(inputs: Inputs) -> str:
    return f"{inputs.labels('currency')} {inputs['result_price_year']:.0f}"


def _only_row(stored: ScenarioRows, table: str) -> dict[str, Any]:
    if not stored.tables[table]:
        raise InputError(f"{table} has no row for region '{stored.region}' in scenario '{stored.scenario}'. Add one.")
    return stored.dicts(table)[0]


def _structure(stored: ScenarioRows) -> Structure:
    horizon = _only_row(stored, "input_horizon")
    if horizon["last_year"] < horizon["first_year"]:
        raise InputError("input_horizon ends before it begins. Change first_year or last_year.")
    definitions = stored.definitions()
    modes, classes = ({row[axis] for row in definitions[axis]} for axis in ("mode", "vehicle_class"))
    orphans = [
        f"Fleet {row['fleet']} needs a row for its mode {row['mode']} in input_demand_method."
        for row in definitions["fleet"]
        if row["mode"] not in modes
    ] + [
        f"Technology {row['technology']} needs a row for the fleet of {row['vehicle_class']} in input_fleet_rule."
        for row in definitions["technology"]
        if row["vehicle_class"] not in classes
    ]
    if orphans:
        raise InputError(orphans)
    return Structure(range(horizon["first_year"], horizon["last_year"] + 1), definitions, _shared_words(stored))


def _shared_words(stored: ScenarioRows) -> dict[str, set[str]]:
    """A policy file that was written for the full model may name technologies and modes that a lesser one lacks."""
    if not stored.tables["input_method"]:
        return {}
    columns = {"technology": "technology", "drivetrain": "technology", "size": "vehicle_class", "mode": "mode"}
    return {column: {row[column] for row in stored.dicts(f"common_{table}")} for column, table in columns.items()}


class _PriceLevels:
    def __init__(self, stored: ScenarioRows) -> None:
        self._result_year = _only_row(stored, "input_currency")["result_price_year"]
        self._levels = {row["year"]: row["price_index"] for row in stored.dicts("input_price_index")}

    def to_result_prices(self, table: str, price_years: Collection[int]) -> Floats:
        needed = set(price_years) - {self._result_year}
        if needed and (missing := (needed | {self._result_year}) - set(self._levels)):
            years = ", ".join(map(str, sorted(missing)))
            raise InputError(f"input_price_index has no row for {years}, which the prices in {table} need. Add it.")
        factors = {year: self._levels[self._result_year] / self._levels[year] for year in needed}
        return np.array([factors.get(year, 1.0) for year in price_years])


def _variables(
    structure: Structure, table: TableSpec, stored: ScenarioRows, prices: _PriceLevels, earlier: dict[str, Variable]
) -> dict[str, Variable]:
    count = len(stored.tables[table.name])
    columns = as_columns(table, stored.tables[table.name])
    is_series = table.axes[:1] == ("year",) and table.interpolated
    positions = locate(structure, table.axes[1:] if is_series else table.axes, columns, count)
    # A row for a technology, fleet or mode that the region does not have is not part of this run.
    used = (positions >= 0).all(axis=0)
    variables = {}
    for field in table.values:
        values = np.array(columns[field.name], dtype=object if field.kind == "text" else float)
        if field.is_money:
            values = values * prices.to_result_prices(table.name, columns["price_year"])
        grid = blank(field, structure.shape(table.axes))
        if field.default_from:
            grid[:] = earlier[field.default_from].values
        if is_series:
            interpolate(grid, structure.years, np.array(columns["year"], float)[used], positions[:, used], values[used])
        else:
            scatter(grid, positions[:, used], values[used])
        variables[field.name] = Variable(table.name, table.axes, grid)
    return variables
