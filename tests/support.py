"""Small helpers that several test files share."""

import csv
import sqlite3
from contextlib import closing

import psycopg

from tcm import resources

GUIDE = "guide-2010"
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
    (path,) = (each for each in resources.SEED_DATA.rglob(f"{table}.csv") if each.parent.name != "regions")
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def other_tool(location):
    """A connection of a user's own, to a SQLite path or a PostgreSQL URL."""
    return closing(psycopg.connect(location) if isinstance(location, str) else sqlite3.connect(location))


def execute(location, *statements):
    with other_tool(location) as connection:
        for statement in statements:
            connection.execute(statement)
        connection.commit()
