"""For the tests of all four models: read a seed value, change an input, or read a result, each by its labels.

The seed files are read here with the csv module, so that an expected value owes nothing to the loader.
"""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from tcm.db.schema import TABLES
from tcm.model.chain import run_chain
from tests.support import GUIDE

SEED_DATA = Path(__file__).parents[2] / "seed_data"


@cache
def _read(table):
    name = table if table.startswith("common_") else f"input_{table}"
    (path,) = (each for each in SEED_DATA.glob(f"*/{name}.csv") if each.parent.name != "regions")
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [row for row in rows if row.get("scenario", GUIDE) == GUIDE and row.get("region", "uk") == "uk"]


def seed_rows(table, **keys):
    return [row for row in _read(table) if all(row[key] == str(label) for key, label in keys.items())]


def seed(table, column, year=None, **keys):
    """One value, in the results' prices if it is money. A series is linear between its years and flat beyond."""
    rows = seed_rows(table, **keys)
    values = [float(row[column]) for row in rows]
    if next(field for field in TABLES[f"input_{table}"].values if field.name == column).is_money:
        now = seed("price_index", "price_index", seed("currency", "result_price_year"))
        levels = [seed("price_index", "price_index", int(row["price_year"])) for row in rows]
        values = [value * now / level for value, level in zip(values, levels, strict=True)]
    if year is None:
        (value,) = values
        return value
    years, values = zip(*sorted(zip((int(row["year"]) for row in rows), values, strict=True)), strict=True)
    return float(np.interp(year, years, values))


def technologies(**keys):
    in_the_guide = {row["technology"] for row in seed_rows("technology")}
    return [row["technology"] for row in seed_rows("common_technology", **keys) if row["technology"] in in_the_guide]


def _index(structure, axes, labels):
    """A label picks one member of its axis, a list or range several, and an axis that is not named is taken whole."""
    assert set(labels) <= set(axes), f"{sorted(labels)} are not all among {axes}"
    chosen = [labels.get(axis, list(structure[axis].positions)) for axis in axes]
    return np.ix_(
        *(
            [structure[axis].positions[label] for label in (each if isinstance(each, list | range) else [each])]
            for axis, each in zip(axes, chosen, strict=True)
        )
    )


def changed(inputs, name, value, **labels):
    variable = inputs.variables[name]
    values = variable.values.copy()
    values[_index(inputs.structure, variable.axes, labels)] = value
    return inputs.replaced(**{name: values})


def reader(inputs, outputs):
    """A function that gives a column of an interface table, summed over every axis that is not named."""

    def read(table, column, **labels):
        name = f"interface_{table}"
        axes = TABLES[name].axes
        values = outputs[name][column]
        if "age" in axes:
            # The array stops at the oldest age that any fleet reaches.
            labels.setdefault("age", range(values.shape[axes.index("age")]))
        else:
            values = np.broadcast_to(values, inputs.structure.shape(axes))
        return float(values[_index(inputs.structure, axes, labels)].sum())

    return read


def rerun(inputs, first_stage="tdm", stored=None):
    return reader(inputs, {**(stored or {}), **run_chain(inputs, first_stage, stored)})


def journeys(mode):
    return [(mode, row["segment"]) for row in seed_rows("common_journey", mode=mode)]
