"""Creating and upgrading the schema."""

from typing import TYPE_CHECKING

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm import resources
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


def require_current(connection: Connection, name: str) -> None:
    found = revision(connection)
    if found is None:
        raise DatabaseError(f"{name} holds no tcm tables. `tcm run` creates them.")
    if found != HEAD:
        raise DatabaseError(f"{name} has schema {found}, which is from another version of tcm. This one reads {HEAD}.")


def alembic_config(connection: Connection | None = None) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(resources.MIGRATIONS).replace("%", "%%"))
    return config


def upgrade(connection: Connection) -> None:
    """Run the migrations and then define the views, all within the caller's transaction."""
    from alembic import command

    command.upgrade(alembic_config(connection), "head")
    for path in sorted(resources.VIEWS.glob("*.sql")):
        definition = path.read_text(encoding="utf-8")
        if is_sqlite(connection):
            connection.exec_driver_sql(f"DROP VIEW IF EXISTS {path.stem}")
        # Replacing in place keeps the users' own views that stand on ours.
        create = "CREATE VIEW" if is_sqlite(connection) else "CREATE OR REPLACE VIEW"
        connection.connection.cursor().execute(f"{create} {path.stem} AS\n{definition}")
