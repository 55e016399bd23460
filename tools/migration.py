"""python -m tools.migration NAME: drafts a migration from the last one to the table descriptions.

With --redo it replaces the latest migration, which is right only while that one has not been released.
"""

import subprocess
import sys

import click
import sqlalchemy as sa
from alembic import command
from alembic.autogenerate import produce_migrations, render_python_code
from alembic.migration import MigrationContext

from tcm import resources
from tcm.db import migrate
from tcm.db.metadata import build_metadata

TEMPLATE = '''"""{title}."""

import sqlalchemy as sa
from alembic import op

revision = "{revision}"
down_revision = {previous!r}


def upgrade() -> None:
{operations}
'''


@click.command(help=__doc__)
@click.argument("name", required=False)
@click.option("--redo", is_flag=True)
def main(name: str | None, redo: bool) -> None:
    existing = sorted((resources.MIGRATIONS / "versions").glob("[0-9]*.py"))
    if redo:
        name = name or existing[-1].stem.partition("_")[2]
        existing.pop().unlink()
    if not name:
        raise click.UsageError("Name the migration, in words joined by underscores.")
    with sa.create_engine("sqlite://").begin() as connection:
        if existing:
            command.upgrade(migrate.alembic_config(connection), "head")
        context = MigrationContext.configure(connection, opts={"version_table": migrate.VERSION_TABLE})
        changes = produce_migrations(context, build_metadata()).upgrade_ops
    assert changes is not None
    code = render_python_code(changes, render_as_batch=True).replace(", autoincrement=False", "")
    revision = f"{len(existing) + 1:04}"
    path = resources.MIGRATIONS / "versions" / f"{revision}_{name}.py"
    operations = "\n".join(line for line in code.splitlines() if "###" not in line)
    title, previous = name.replace("_", " ").capitalize(), existing[-1].stem[:4] if existing else None
    path.write_text(TEMPLATE.format(title=title, revision=revision, previous=previous, operations=operations))
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", path], check=True)
    click.echo(f"Wrote {path.name}. Alembic does not see a changed CHECK, so read it. HEAD must be {revision}.")


if __name__ == "__main__":
    main()
