"""Creating and upgrading the schema."""

import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import watch
from tcm.db.connection import Store
from tcm.db.rows import is_sqlite
from tcm.errors import DatabaseError

if TYPE_CHECKING:
    from alembic.config import Config

# Stated here so that an ordinary command need not import Alembic. A test holds it to the migrations.
HEAD = "0001"
VERSION_TABLE = "tcm_schema_version"


def revision(connection: Connection) -> str | None:
    """None if tcm has not set this database up."""
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()


def is_new(connection: Connection, name: str) -> bool:
    """Whether the database is empty. One that holds other tables and none of ours is refused."""
    if revision(connection) is not None:
        return False
    if tables := sa.inspect(connection).get_table_names():
        raise DatabaseError(
            f"{name} is not a tcm database: it holds other tables, such as {tables[0]}. "
            "Name a new or empty one with --db."
        )
    return True


def require_current(connection: Connection, name: str) -> None:
    if (found := _known_revision(connection, name)) != HEAD:
        raise DatabaseError(f"{name} is from an older tcm (schema {found}, not {HEAD}). Run `tcm upgrade`.")


def _known_revision(connection: Connection, name: str) -> str:
    found = revision(connection)
    if found is None:
        is_new(connection, name)
        raise DatabaseError(f"{name} holds no tcm tables. `tcm run` creates them.")
    # Revisions are numbered in order, with four digits.
    if found > HEAD:
        raise DatabaseError(f"{name} is from a newer tcm (schema {found}, not {HEAD}). Install that version to use it.")
    return found


def upgrade_store(store: Store) -> tuple[str, Path | None]:
    """Bring an older database up to date, wholly or not at all. Returns the schema that it had, and any backup."""
    with store.reading() as connection:
        if _known_revision(connection, store.name) == HEAD:
            return HEAD, None
    # SQLite changes a table by dropping it for a copy, which it cannot do while it enforces foreign keys.
    with store.writing(names_are_known=True) as connection:
        found = _known_revision(connection, store.name)
        if found == HEAD:
            return HEAD, None
        backup = _back_up(store.path, found) if store.path else None
        upgrade(connection)
    return found, backup


def _back_up(path: Path, found: str) -> Path:
    """The caller holds the write lock and has written nothing, so the copy is of the last committed state."""
    backup = path.with_name(f"{path.stem}-schema-{found}-{datetime.now(UTC):%Y%m%d-%H%M%S}{path.suffix}")
    draft = backup.with_name(f"{backup.name}.partial")
    try:
        # Through SQLite, since closing a second handle on the file would release the lock on POSIX.
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(draft)) as copy:
            source.backup(copy)
        shutil.copymode(path, draft)
        draft.replace(backup)
    except (OSError, sqlite3.Error) as error:
        draft.unlink(missing_ok=True)
        raise DatabaseError(f"The backup {backup} cannot be written ({error}), so nothing was upgraded.") from error
    return backup


def alembic_config(connection: Connection | None = None) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(resources.MIGRATIONS).replace("%", "%%"))
    return config


def upgrade(connection: Connection) -> None:
    """Run the migrations and then define the views and triggers, all within the caller's transaction."""
    from alembic import command

    watch.stop(connection)
    if is_sqlite(connection):
        # Otherwise a table that a view stands on, a user's included, could not be swapped for its changed copy.
        connection.exec_driver_sql("PRAGMA legacy_alter_table = ON")
    users_triggers = _sqlite_triggers(connection)
    command.upgrade(alembic_config(connection), "head")
    for name in users_triggers.keys() - _sqlite_triggers(connection).keys():
        connection.connection.cursor().execute(users_triggers[name])
    watch.start(connection)
    for path in sorted(resources.VIEWS.glob("*.sql")):
        definition = path.read_text(encoding="utf-8")
        if is_sqlite(connection):
            connection.exec_driver_sql(f"DROP VIEW IF EXISTS {path.stem}")
        # Replacing in place keeps the users' own views that stand on ours.
        create = "CREATE VIEW" if is_sqlite(connection) else "CREATE OR REPLACE VIEW"
        connection.connection.cursor().execute(f"{create} {path.stem} AS\n{definition}")


def _sqlite_triggers(connection: Connection) -> dict[str, str]:
    """SQLite drops these with a table that a migration copies."""
    sql = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
    return {name: definition for name, definition in connection.exec_driver_sql(sql)} if is_sqlite(connection) else {}
