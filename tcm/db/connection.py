"""Opening a SQLite file or a PostgreSQL server, and transactions that behave alike on both."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine import URL, Connection

from tcm.errors import DatabaseError

LOCK_WAIT_SECONDS = 60
# Any constant will do, so long as every tcm process asks PostgreSQL for the same one.
WRITER_LOCK = 7_463_666


class Store:
    """A database, which need not exist yet. Nothing is held open between transactions."""

    def __init__(self, location: str | Path) -> None:
        self._url = _parse(location)
        self.path = Path(self._url.database or "") if self._url.get_backend_name() == "sqlite" else None
        try:
            timeout = {"timeout": LOCK_WAIT_SECONDS} if self.path else {"connect_timeout": 10}
            self._engine = sa.create_engine(self._url, poolclass=sa.NullPool, connect_args=timeout)
        except ImportError as error:
            raise DatabaseError("PostgreSQL needs psycopg. Install tcm with its `postgres` extra.") from error
        if self.path:
            sa.event.listen(self._engine, "connect", _prepare_sqlite)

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
            else:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield connection

    @contextmanager
    def writing(self, names_are_known: bool = False) -> Iterator[Connection]:
        """One transaction, whole or absent. Writers take turns.

        A run writes only names that it has just read, so it can spare SQLite a million look-ups of foreign keys.
        """
        with self._connection() as connection:
            if self.path:
                connection.exec_driver_sql(f"PRAGMA foreign_keys = {'OFF' if names_are_known else 'ON'}")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{LOCK_WAIT_SECONDS}s'")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({WRITER_LOCK})")
            yield connection
            connection.commit()

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (sa.exc.DBAPIError, self._engine.dialect.loaded_dbapi.Error) as error:
            reason = str(getattr(error, "orig", error)).strip()
            raise DatabaseError(f"{self.name}: {reason}") from error


def _parse(location: str | Path) -> URL:
    if isinstance(location, Path) or "://" not in location:
        if not str(location).strip():
            raise DatabaseError("The database's name is empty. Give a file such as tcm.db, or a postgresql:// URL.")
        return URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        raise DatabaseError(
            "The database URL cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/NAME."
        ) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite":
        return _parse(url.database or "")
    raise DatabaseError(f"tcm runs on SQLite and PostgreSQL, not on {url.get_backend_name()}.")


def _prepare_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    # The sqlite3 module would leave reads and schema changes outside the transaction, so we begin our own.
    connection.isolation_level = None
    # Room for a whole alternative, so that readers are shut out only while it is committed.
    connection.execute("PRAGMA cache_size = -131072")
