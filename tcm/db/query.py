"""Running a user's SQL without letting it change anything."""

import sqlite3
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from sqlalchemy.engine import Connection

from tcm.db.rows import is_sqlite
from tcm.errors import DatabaseError

if TYPE_CHECKING:
    import pandas as pd

_READ_ACTIONS = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_READ_PRAGMAS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info", "foreign_key_list"}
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
    cursor = driver.cursor()
    try:
        if is_sqlite(connection):
            driver.set_authorizer(_authorise)
            cursor.execute(sql, parameters or ())
        else:
            # A prepared statement is a single one, so none can end the read-only transaction and go on.
            cursor.execute("SELECT 1")
            cursor.execute(sql, parameters, prepare=True)
        if cursor.description is None:
            raise DatabaseError("That is not a query. Give one SELECT statement.")
        rows = cursor.fetchall()
    except connection.dialect.loaded_dbapi.Error as error:
        reason = str(error).strip()
        refused = any(words in reason for words in ("not authorized", "authorization denied", "read-only transaction"))
        raise DatabaseError(_READ_ONLY if refused else f"The query failed: {reason}") from error
    finally:
        if is_sqlite(connection):
            driver.set_authorizer(None)
    if not is_sqlite(connection):
        rows = [tuple(float(value) if isinstance(value, Decimal) else value for value in row) for row in rows]
    return Table([column[0] for column in cursor.description], rows)


def _authorise(action: int, first: str | None, *_: str | None) -> int:
    allowed = action in _READ_ACTIONS or (action == sqlite3.SQLITE_PRAGMA and first in _READ_PRAGMAS)
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY
