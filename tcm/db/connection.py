"""Opening a SQLite file or a PostgreSQL server, and transactions that behave alike on both."""

import os
import re
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine import URL, Connection

from tcm.db.faults import error_code, plain_message
from tcm.errors import DatabaseError

LOCK_WAIT_SECONDS = 60
# SQLite ignores Ctrl-C while it waits, so it waits a little at a time.
_WAIT_STEP_SECONDS = 0.25
# Any constant will do, so long as every tcm process asks PostgreSQL for the same one.
WRITER_LOCK = 7_463_666
_UNREADABLE_URL = (
    "The database URL cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/NAME, "
    "with any @ in the password as %40."
)


class Store:
    """A database, which need not exist yet. Nothing is held open between transactions."""

    def __init__(self, location: str | Path, report: Callable[[str], None] | None = None) -> None:
        self._url, self._report, self._wait_seconds = _parse(location), report, _lock_wait_seconds()
        self.path = Path(self._url.database or "") if self._url.get_backend_name() == "sqlite" else None
        try:
            timeout = (
                {"timeout": _WAIT_STEP_SECONDS}
                if self.path
                else {"connect_timeout": self._url.query.get("connect_timeout", 10)}
            )
            self._engine = sa.create_engine(self._url, poolclass=sa.NullPool, connect_args=timeout)
        except ImportError as error:
            raise DatabaseError("PostgreSQL needs psycopg. Install tcm with its `postgres` extra.") from error
        if self.path:
            sa.event.listen(self._engine, "connect", _prepare_sqlite)

    @property
    def location(self) -> str | Path:
        """For another process to open. It may hold a password, so it is never shown."""
        return self.path or self._url.render_as_string(hide_password=False)

    @property
    def name(self) -> str:
        """For messages: never with a password."""
        if self.path:
            return str(self.path)
        url = self._url.difference_update_query(["password", "sslpassword"])
        return url.set(drivername="postgresql").render_as_string(hide_password=True)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One snapshot of the database, which cannot be written to."""
        if self.path and not self.path.is_file():
            raise DatabaseError(f"There is no database at {self.name}. `tcm run` creates one.")
        with self._connection() as connection:
            if self.path:
                connection.exec_driver_sql("PRAGMA query_only = ON")
                connection.exec_driver_sql("BEGIN")
                self._when_free(connection, "SELECT count(*) FROM sqlite_master")
            else:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                self._limit_waiting(connection)
            yield connection

    @contextmanager
    def writing(self, names_are_known: bool = False) -> Iterator[Connection]:
        """One transaction, whole or absent. Writers take turns.

        A run writes only names that it has just read, so it can spare SQLite a million look-ups of foreign keys.
        """
        with self._connection() as connection:
            if self.path:
                connection.exec_driver_sql(f"PRAGMA foreign_keys = {'OFF' if names_are_known else 'ON'}")
                # Room for a whole alternative, so that readers are shut out only while it is committed.
                self._when_free(connection, "PRAGMA cache_size = -131072")
                self._when_free(connection, "BEGIN IMMEDIATE")
            else:
                self._limit_waiting(connection)
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({WRITER_LOCK})")
            yield connection
            if self.path:
                self._when_free(connection, "COMMIT")
            connection.commit()

    def _limit_waiting(self, connection: Connection) -> None:
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = {max(round(self._wait_seconds * 1000), 1)}")

    def _when_free(self, connection: Connection, statement: str) -> None:
        start, has_told = time.monotonic(), False
        while True:
            try:
                connection.connection.cursor().execute(statement)
                return
            except sqlite3.OperationalError as error:
                waited_seconds = time.monotonic() - start
                if not error_code(error).startswith("SQLITE_BUSY") or waited_seconds >= self._wait_seconds:
                    raise
            if self._report and not has_told and waited_seconds > 2:
                self._report(f"Waiting for another program to finish with {self.name}")
                has_told = True
            time.sleep(0.01)

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (sa.exc.DBAPIError, self._engine.dialect.loaded_dbapi.Error) as error:
            raise DatabaseError(plain_message(self.name, error)) from error


def _lock_wait_seconds() -> float:
    given = os.environ.get("TCM_LOCK_WAIT") or str(LOCK_WAIT_SECONDS)
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", given):
        raise DatabaseError(f"TCM_LOCK_WAIT must be a number of seconds, not '{given}'.")
    return float(given)


def _parse(location: str | Path) -> URL:
    if isinstance(location, Path) or "://" not in location:
        if not str(location).strip():
            raise DatabaseError("The database's name is empty. Give a file such as tcm.db, or a postgresql:// URL.")
        # A mistyped URL would otherwise become a file with the password in its name.
        if re.search(r"^postgres[\w+]*:|password\s*=|^[^/\\]{2,}:.*@", str(location), re.IGNORECASE):
            raise DatabaseError(_UNREADABLE_URL)
        return URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        raise DatabaseError(_UNREADABLE_URL) from None
    # After a bare @ in a password, the rest of it would be shown as the host.
    if url.password is not None and location.partition(f"{url.username}:")[2].partition("?")[0].count("@") > 1:
        raise DatabaseError(_UNREADABLE_URL)
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite":
        return _parse(url.database or "")
    raise DatabaseError(f"tcm runs on SQLite and PostgreSQL, not on {url.get_backend_name()}.")


def _prepare_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    # The sqlite3 module would leave reads and schema changes outside the transaction, so we begin our own.
    connection.isolation_level = None
