"""Small helpers that several test files share."""

import csv
import sqlite3
from contextlib import closing

import numpy as np

from tcm import resources

NONE = "policy = 'none' AND scenario = 'reference' AND region = 'uk'"


def edit(path, *statements):
    """Change a SQLite file as a user would, in another tool."""
    with closing(sqlite3.connect(path)) as connection, connection:
        for statement in statements:
            assert connection.execute(statement).rowcount != 0, f"nothing matched: {statement}"


def scalar(database, sql):
    ((value,),) = database.query_rows(sql).rows
    return value


def seed_rows(table):
    (path,) = resources.SEED_DATA.rglob(f"{table}.csv")
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def changed(inputs, name, value, **where):
    """The inputs with one variable set to `value` wherever each named axis has the given label or labels."""
    variable = inputs.variables[name]
    values = variable.values.copy()
    picks = [
        inputs.structure[axis].locate(where[axis] if isinstance(where[axis], list | range) else [where[axis]])
        if axis in where
        else np.arange(size)
        for axis, size in zip(variable.axes, values.shape, strict=True)
    ]
    assert set(where) <= set(variable.axes) and all((each >= 0).all() for each in picks)
    values[np.ix_(*picks)] = value
    return inputs.replaced(**{name: values})
