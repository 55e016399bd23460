"""Triggers by which the database itself notes a change, whichever tool makes it.

A change to an input moves common_edition on. A change to a stored result adds a row to common_edit. So finding that
nothing has changed costs the same however much is stored.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import DEFINITIONS, EDIT, EDITION, EFFECTIVE_INPUT, INPUTS, OUTPUTS, RUN

INPUT_TABLES = frozenset(table.name for table in (*DEFINITIONS, *INPUTS))
RESULT_TABLES = frozenset(table.name for table in (EFFECTIVE_INPUT, *OUTPUTS))

_PREFIX = "tcm_watch_"
_EVENTS = {"insert": ("NEW",), "update": ("OLD", "NEW"), "delete": ("OLD",)}
_NEXT_EDITION = f"UPDATE {EDITION.name} SET edition = edition + 1"
_BY_A_USER = "current_setting('tcm.storing', true) IS DISTINCT FROM 'on'"


def edition(connection: Connection) -> int | None:
    """None if it cannot be trusted, because a tool has dropped a table's triggers in replacing it."""
    found = rows.select(connection, EDITION)
    return int(found[0][0]) if found and not unwatched(connection) & INPUT_TABLES else None


def unwatched(connection: Connection) -> frozenset[str]:
    return (INPUT_TABLES | RESULT_TABLES) - {table for _, table in _triggers(connection)}


def start(connection: Connection) -> None:
    """Watch every table that is not watched. Whatever happened to the inputs meanwhile counts as a change."""
    missing = unwatched(connection)
    if not rows.is_sqlite(connection) and missing:
        _define_functions(connection)
    for table in sorted(missing):
        _execute(connection, (_sqlite_triggers if rows.is_sqlite(connection) else _postgres_triggers)(table))
    if not rows.select(connection, EDITION):
        rows.insert(connection, EDITION, [(0,)])
        _execute(connection, [f"UPDATE {RUN.name} SET checked_edition = NULL"])
    if missing & INPUT_TABLES:
        _execute(connection, [_NEXT_EDITION])


def stop(connection: Connection, tables: frozenset[str] = INPUT_TABLES | RESULT_TABLES) -> None:
    on = "" if rows.is_sqlite(connection) else " ON {}"
    watched = [(name, table) for name, table in _triggers(connection) if table in tables]
    _execute(connection, (f"DROP TRIGGER {name}{on.format(table)}" for name, table in watched))


@contextmanager
def storing_results(connection: Connection) -> Iterator[None]:
    """What tcm itself writes is no edit. No other connection sees the pause, which ends with the transaction."""
    _execute(connection, (_note_edit(f"'{table}'") for table in unwatched(connection) & RESULT_TABLES))
    if rows.is_sqlite(connection):
        stop(connection, RESULT_TABLES)
    else:
        _execute(connection, ["SET LOCAL tcm.storing = 'on'"])
    yield
    start(connection)


def _triggers(connection: Connection) -> list[tuple[str, str]]:
    sql = (
        "SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'"
        if rows.is_sqlite(connection)
        else "SELECT tgname, relname FROM pg_trigger JOIN pg_class AS c ON c.oid = tgrelid "
        "WHERE NOT tgisinternal AND tgenabled <> 'D' AND pg_table_is_visible(c.oid)"
    )
    return [(name, table) for name, table in connection.exec_driver_sql(sql) if name.startswith(_PREFIX)]


def _execute(connection: Connection, statements: Iterable[str]) -> None:
    for statement in statements:
        connection.connection.cursor().execute(statement)


def _note_edit(table: str, row: str | None = None) -> str:
    """Marks the alternative of the trigger's `row`, or else every one."""

    def same_run(other: str) -> str:
        return " AND ".join(f"r.{key} = {other}.{key}" for key in RUN.key_names)

    return (
        f"INSERT INTO {EDIT.name} SELECT r.policy, r.scenario, r.region, {table} FROM {RUN.name} AS r "
        f"WHERE {same_run(row) + ' AND ' if row else ''}"
        f"NOT EXISTS (SELECT 1 FROM {EDIT.name} AS e WHERE {same_run('e')} AND e.edited_table = {table})"
    )


def _sqlite_triggers(table: str) -> Iterator[str]:
    for event, changed in _EVENTS.items():
        actions = [_NEXT_EDITION] if table in INPUT_TABLES else [_note_edit(f"'{table}'", row) for row in changed]
        yield f"CREATE TRIGGER {_PREFIX}{table}_{event} AFTER {event} ON {table} BEGIN {'; '.join(actions)}; END"


def _postgres_triggers(table: str) -> Iterator[str]:
    def trigger(name: str, events: str, each: str) -> Iterator[str]:
        yield f"DROP TRIGGER IF EXISTS {_PREFIX}{name} ON {table}"
        yield f"CREATE TRIGGER {_PREFIX}{name} AFTER {events} ON {table} FOR EACH {each} EXECUTE FUNCTION {_PREFIX}{name}()"  # noqa: E501

    if table in INPUT_TABLES:
        yield from trigger("inputs", "INSERT OR UPDATE OR DELETE OR TRUNCATE", "STATEMENT")
    else:
        yield from trigger("rows", "INSERT OR UPDATE OR DELETE", f"ROW WHEN ({_BY_A_USER})")
        yield from trigger("table", "TRUNCATE", "STATEMENT")


def _define_functions(connection: Connection) -> None:
    # The row that an event does not have is null, and matches no run.
    bodies = {
        "inputs": _NEXT_EDITION,
        "rows": "; ".join(f"{_note_edit('TG_TABLE_NAME', row)} ON CONFLICT DO NOTHING" for row in ("OLD", "NEW")),
        "table": _note_edit("TG_TABLE_NAME"),
    }
    _execute(
        connection,
        (
            f"CREATE OR REPLACE FUNCTION {_PREFIX}{name}() RETURNS trigger LANGUAGE plpgsql "
            f"SET search_path FROM CURRENT AS $$ BEGIN {body}; RETURN NULL; END $$"
            for name, body in bodies.items()
        ),
    )
