"""Reading and writing rows in bulk, straight through the driver. Names come from the schema; values are bound."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy.engine import Connection

from tcm.db.schema.spec import TableSpec

Values = tuple[Any, ...]


def is_sqlite(connection: Connection) -> bool:
    return connection.dialect.name == "sqlite"


def select(connection: Connection, table: TableSpec, where: Mapping[str, Any] | None = None) -> list[Values]:
    """Rows with the table's columns in order."""
    sql = f"SELECT {', '.join(table.column_names)} FROM {table.name}{_where(connection, where or {})}"
    return list(_cursor(connection).execute(sql, list((where or {}).values())).fetchall())


def select_dicts(
    connection: Connection, table: TableSpec, where: Mapping[str, Any] | None = None
) -> list[dict[str, Any]]:
    names = table.column_names
    return [dict(zip(names, row, strict=True)) for row in select(connection, table, where)]


def delete(connection: Connection, table: TableSpec, where: Mapping[str, Any]) -> None:
    _cursor(connection).execute(f"DELETE FROM {table.name}{_where(connection, where)}", list(where.values()))


def insert(connection: Connection, table: TableSpec, rows: Iterable[Sequence[Any]]) -> None:
    if is_sqlite(connection):
        _cursor(connection).executemany(_insert_sql(connection, table), rows)
        return
    with _cursor(connection).copy(f"COPY {table.name} ({', '.join(table.column_names)}) FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def upsert(connection: Connection, table: TableSpec, rows: Sequence[Sequence[Any]]) -> None:
    """Insert the rows, replacing the values of any that are already there."""
    updates = ", ".join(f"{name} = excluded.{name}" for name in table.column_names if name not in table.key_names)
    action = f"UPDATE SET {updates}" if updates else "NOTHING"
    sql = f"{_insert_sql(connection, table)} ON CONFLICT ({', '.join(table.key_names)}) DO {action}"
    _cursor(connection).executemany(sql, rows)


def refresh_statistics(connection: Connection, table: TableSpec) -> None:
    """Until its next vacuum PostgreSQL would plan joins as if the rows just written were not there."""
    if not is_sqlite(connection):
        _cursor(connection).execute(f"ANALYZE {table.name} ({', '.join(table.key_names)})")


def _cursor(connection: Connection) -> Any:
    return connection.connection.cursor()


def _placeholder(connection: Connection) -> str:
    return "?" if is_sqlite(connection) else "%s"


def _where(connection: Connection, where: Mapping[str, Any]) -> str:
    return " WHERE " + " AND ".join(f"{name} = {_placeholder(connection)}" for name in where) if where else ""


def _insert_sql(connection: Connection, table: TableSpec) -> str:
    placeholders = ", ".join([_placeholder(connection)] * len(table.fields))
    return f"INSERT INTO {table.name} ({', '.join(table.column_names)}) VALUES ({placeholders})"
