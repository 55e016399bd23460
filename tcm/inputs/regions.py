"""Totals of regions, and what a region's methods leave out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np
from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import rows
from tcm.db.schema import INPUTS_BY_TOPIC, TABLES, input_direct, input_lifecycle, input_stock
from tcm.errors import InputError
from tcm.inputs.scenario import Scenarios, lineage
from tcm.model.methods import Methods, methods_of
from tcm.model.tables import Inputs

Totals = Mapping[str, list[str]]

_PUMP_PRICES = ("input_fuel_price", "input_fuel_duty", "input_carbon_tax", "input_fuel_vat")


def region_totals(connection: Connection) -> Totals:
    """The regions that count towards each total."""
    totals = defaultdict(list)
    for region, _, total in sorted(rows.select(connection, TABLES["common_region"])):
        if total is not None:
            totals[total].append(region)
    for total, members in totals.items():
        if nested := totals.keys() & set(members):
            raise InputError(f"common_region: '{min(nested)}' is a total, so it cannot count towards '{total}'.")
    return dict(totals)


def with_members(totals: Totals, regions: Iterable[str]) -> list[str]:
    """Each total gives way to its regions."""
    return list(dict.fromkeys(member for region in regions for member in totals.get(region, [region])))


@cache
def bundled_regions() -> frozenset[str]:
    """Those whose data is loaded only when first needed."""
    lines = (resources.SEED_DATA / "regions" / "input_horizon.csv").read_text(encoding="utf-8").splitlines()
    return frozenset(line.split(",")[1] for line in lines[1:])


def stored_methods(scenarios: Scenarios, scenario: str, region: str) -> Methods:
    """Without resolving the rest of the region's inputs, which may be faulty."""
    table = TABLES["input_method"]
    found = scenarios.merged(table, lineage(scenarios.parents, scenario), region)
    return Methods.chosen(*(found[0][len(table.keys) : -1] if found else ()))


def unused_tables(methods: Methods) -> set[str]:
    """Those that can move no result under these methods."""
    tables = set[str]()
    if not methods.has_costs:
        tables |= {table.name for table in (*INPUTS_BY_TOPIC["prices"], *input_stock.OWNERSHIP)}
        tables |= {"input_vehicle_price_index", "input_discount_rate", "input_cost_elasticity", "input_choice"}
        tables -= set(_PUMP_PRICES)
    if not methods.has_speed_curves:
        tables |= {table.name for table in (*input_direct.CONDITIONS, *input_direct.FACTORS)}
    if not methods.has_life_cycle:
        groups = (input_lifecycle.VEHICLES, input_lifecycle.INFRASTRUCTURE, input_lifecycle.EXTERNAL_COSTS)
        tables |= {table.name for group in groups for table in group}
    return tables


def unused_inputs(inputs: Inputs) -> set[str]:
    methods = methods_of(inputs)
    tables = unused_tables(methods)
    if not (methods.has_costs or inputs.labels("curve_fuel", where=False).any()):
        tables |= set(_PUMP_PRICES)
    if np.isnan(inputs.optional("gdp_growth")).all():
        tables.add("input_gdp_growth")
    return {name for name, variable in inputs.variables.items() if variable.table in tables}
