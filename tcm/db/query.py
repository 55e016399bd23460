"""Running a user's SQL without letting it change anything."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from sqlalchemy.engine import Connection

from tcm.db.faults import meaning
from tcm.db.rows import is_sqlite
from tcm.errors import DatabaseError

if TYPE_CHECKING:
    import pandas as pd

_READ_ACTIONS = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_READ_PRAGMAS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info", "foreign_key_list"}
_REFUSED = re.compile(
    "not authorized|authorization denied|read-only transaction|data-modifying|cannot VACUUM|"
    "permission denied for function|"
    'at or near "(insert|update|delete|merge|create|alter|drop|truncate|copy|load|do|call|set|grant|commit|vacuum)"',
    re.IGNORECASE,
)
_NOT_A_QUERY = "That is not a query. Give one SELECT statement."
_READ_ONLY = "A query can only read. To change inputs, use `tcm load` or a database tool."


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: list[tuple[Any, ...]]

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows, columns=self.columns)


def run_query(connection: Connection, sql: str, parameters: Any = None) -> Table:
    """Run one statement in a reading transaction. Parameters take the driver's form: ? on SQLite, %s on PostgreSQL."""
    driver: Any = connection.connection.driver_connection
    if "\0" in sql:
        raise DatabaseError("The query holds a null character. Remove it.")
    try:
        with _sqlite_cursor(driver) if is_sqlite(connection) else _postgres_cursor(driver, sql) as cursor:
            cursor.execute(sql, () if parameters is None and is_sqlite(connection) else parameters)
            if cursor.description is None:
                raise DatabaseError(_NOT_A_QUERY)
            columns, rows = [column[0] for column in cursor.description], cursor.fetchall()
    except connection.dialect.loaded_dbapi.Error as error:
        reason = _reason(error)
        if _REFUSED.search(reason):
            raise DatabaseError(_READ_ONLY) from error
        if meaning(error):
            raise
        raise DatabaseError(f"The query failed: {reason}" if sql.strip() else _NOT_A_QUERY) from error
    if not is_sqlite(connection):
        rows = [tuple(float(value) if isinstance(value, Decimal) else value for value in row) for row in rows]
    return Table(columns, rows)


def _reason(error: Any) -> str:
    details = getattr(error, "diag", None)
    if details and details.message_primary:
        return f"{details.message_primary}. {details.message_hint or ''}".strip()
    return str(error).strip()


@contextmanager
def _sqlite_cursor(driver: Any) -> Iterator[Any]:
    driver.set_authorizer(_authorise)
    try:
        yield driver.cursor()
    finally:
        driver.set_authorizer(None)


@contextmanager
def _postgres_cursor(driver: Any, sql: str) -> Iterator[Any]:
    """A read-only transaction still allows COPY to a file, LOAD and DO. A server's cursor takes one SELECT alone."""
    with driver.transaction(force_rollback=True):
        driver.execute("SET LOCAL transaction_read_only = on; SET LOCAL cursor_tuple_fraction = 1")
        # A superuser's functions can write files. This role, from PostgreSQL 14, can only read tables.
        if driver.info.parameter_status("is_superuser") == "on" and driver.info.server_version >= 140000:
            driver.execute("SET LOCAL ROLE pg_read_all_data")
        # EXPLAIN cannot be declared as a cursor. Asking for binary results keeps it, too, to one statement.
        is_plan = re.match(r"\s*explain\s", sql, re.IGNORECASE)
        with driver.cursor(binary=True) if is_plan else driver.cursor(name="tcm_query") as cursor:
            yield cursor


def _authorise(action: int, first: str | None, *_: str | None) -> int:
    allowed = action in _READ_ACTIONS or (action == sqlite3.SQLITE_PRAGMA and first in _READ_PRAGMAS)
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY
