"""A driver's error as a plain message."""

from sqlalchemy.engine import Connection

from tcm.db.rows import is_sqlite

_BUSY = "is locked by another program. Finish or close that program's transaction, and try again"
_FULL = "cannot be written, because the disk is full or failing. Nothing was changed. Free some space and try again"
_READ_ONLY = "is read-only. Copy it to a folder that you can write to, or ask for the right to write"
_DAMAGED = "is damaged. Go back to a copy, or start a new database"
_UNREACHABLE = "cannot be reached. Check that the server is running, and the host, port, name, user and password"

# By SQLite's name for the error, or the start of PostgreSQL's SQLSTATE.
_MEANINGS = {
    "SQLITE_BUSY": _BUSY,
    "SQLITE_LOCKED": _BUSY,
    "SQLITE_FULL": _FULL,
    "SQLITE_IOERR": _FULL,
    "SQLITE_READONLY": _READ_ONLY,
    "SQLITE_CORRUPT": _DAMAGED,
    "SQLITE_NOTADB": "is not a database. Name another file with --db",
    "SQLITE_CANTOPEN": "cannot be opened. Check that its folder exists, and that you may read and write there",
    "55P03": _BUSY,
    "40P01": _BUSY,
    "53100": _FULL,
    "25006": _READ_ONLY,
    "42501": "does not let this user do that. Ask its owner for the right",
    "XX001": _DAMAGED,
    "XX002": _DAMAGED,
    "08": _UNREACHABLE,
    "57P": _UNREACHABLE,
}


def error_code(error: BaseException) -> str:
    cause = getattr(error, "orig", error)
    if code := getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None):
        return str(code)
    # psycopg has no code for a connection that failed or broke.
    return "08" if type(cause).__name__ in ("OperationalError", "ConnectionTimeout") else ""


def meaning(error: BaseException) -> str | None:
    """What has gone wrong with the database itself, if the fault is not the statement's."""
    return next((text for code, text in _MEANINGS.items() if error_code(error).startswith(code)), None)


def plain_message(name: str, error: BaseException) -> str:
    reason = str(getattr(error, "orig", error)).strip().partition("\n")[0]
    return f"{name} {text} ({reason})." if (text := meaning(error)) else f"{name}: {reason}"


def integrity_problems(connection: Connection) -> list[str]:
    """Damage to a SQLite file, which a command that reads only part of it would not meet."""
    found = connection.exec_driver_sql("PRAGMA quick_check(5)").scalars() if is_sqlite(connection) else ()
    # A broken constraint is a fault of a row, which the input checks describe better.
    return [" ".join(line.split()) for line in found if line != "ok" and not line.startswith(("CHECK", "NULL"))]
