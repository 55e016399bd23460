"""A user's query under limits of rows and time."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy.engine import Connection

from tcm.db.query import Table, run_query
from tcm.db.rows import is_sqlite
from tcm.errors import DatabaseError

LONGEST_VALUE_BYTES = 1_000_000
_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 100_000
_BLANK = r"(?:\s|--[^\n]*+|/\*.*?\*/)*+"
_SELECTS = re.compile(rf"{_BLANK}(?:\(|(?:select|with|values|table)\b)", re.IGNORECASE | re.DOTALL)
_ENDING = re.compile(rf";{_BLANK}\Z", re.DOTALL)


def run_limited(connection: Connection, sql: str, most_rows: int, seconds: float) -> tuple[Table, bool]:
    """The first rows, and whether there were more. The database does the limiting, so no more are ever fetched."""
    if _SELECTS.match(sql):
        sql = f"SELECT * FROM (\n{_ENDING.sub('', sql)}\n) AS limited LIMIT {most_rows + 1}"
        if is_sqlite(connection) and not sqlite3.complete_statement(sql.replace("\0", "") + ";"):
            raise DatabaseError("The query leaves a quotation or a comment open. Close it.")
    with _deadline(connection, seconds):
        table = run_query(connection, sql)
    return Table(table.columns, table.rows[:most_rows]), len(table.rows) > most_rows


@contextmanager
def _deadline(connection: Connection, seconds: float) -> Iterator[None]:
    """The limits last as long as the connection, which serves one transaction."""
    driver: Any = connection.connection.driver_connection
    end = time.monotonic() + seconds
    if is_sqlite(connection):
        driver.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, LONGEST_VALUE_BYTES)
        driver.set_progress_handler(lambda: time.monotonic() > end, _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK)
    else:
        driver.execute(f"SET LOCAL statement_timeout = {round(seconds * 1000)}")
    try:
        yield
    except (DatabaseError, connection.dialect.loaded_dbapi.Error) as error:
        if time.monotonic() < end:
            raise
        raise DatabaseError(
            f"The query was stopped after {seconds:g} seconds. Narrow it, or use `tcm query`, which has no limit."
        ) from error
