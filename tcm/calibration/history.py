"""A scenario's rows as they would have stood in an earlier year, or for another span of years."""

from dataclasses import replace
from typing import Any

from tcm.db.schema import input_calibration
from tcm.inputs.consistency import checked
from tcm.inputs.resolve import resolve
from tcm.inputs.scenario import ScenarioRows
from tcm.model.tables import Inputs

Row = dict[str, Any]

# What happened, as against the GDP, households, prices and taxes that a projection is allowed to know.
OUTCOMES = (
    *(table.name for table in input_calibration.OBSERVATIONS),
    "input_demand",
    "input_given_fleet",
    "input_segment_share",
    "input_load_index",
    "input_household_income",
    "input_blend",
    "input_generation_mix",
    "input_energy_scale",
)


def with_rows(stored: ScenarioRows, tables: dict[str, list[Row]]) -> ScenarioRows:
    changed = {name: [tuple(row.values()) for row in rows] for name, rows in tables.items()}
    return replace(stored, tables={**stored.tables, **changed})


def as_inputs(stored: ScenarioRows) -> Inputs:
    return checked(resolve(stored))


def running_to(stored: ScenarioRows, last_year: int) -> ScenarioRows:
    horizon = [row | {"last_year": last_year} for row in stored.dicts("input_horizon")]
    return with_rows(stored, {"input_horizon": horizon})


def as_known_in(stored: ScenarioRows, year: int) -> ScenarioRows:
    """Without any later outcome. Rows are dropped before years are filled in, so none leaks by interpolation."""
    known = {name: [row for row in stored.dicts(name) if row["year"] <= year] for name in OUTCOMES}

    def ending(table: str, column: str, series: str, key: str) -> list[Row]:
        last = {row.get(key): row["year"] for row in sorted(known[series], key=lambda row: row["year"])}
        return [
            row | {column: min(row[column], last[row.get(key)]) if row[column] and row.get(key) in last else None}
            for row in stored.dicts(table)
        ]

    # A mode whose series had not begun has no demand.
    begun = {row["mode"] for row in known["input_demand"]}
    unknown = {row["mode"]: row for row in stored.dicts("input_demand") if row["mode"] not in begun}
    known["input_demand"] += [row | {"year": year, "given_demand_km": 0.0} for row in unknown.values()]
    ends = {
        "input_demand_method": ending("input_demand_method", "demand_given_until_year", "input_demand", "mode"),
        "input_fleet_rule": ending("input_fleet_rule", "fleet_given_until_year", "input_given_fleet", "fleet"),
        "input_income_horizon": ending("input_income_horizon", "income_given_until_year", "input_household_income", ""),
    }
    return with_rows(stored, known | ends)
