"""Getting inputs in and results out."""

import os
from dataclasses import astuple, fields
from pathlib import Path

import click

from tcm.cli.context import database, tell
from tcm.cli.output import format_option, print_table
from tcm.errors import TcmError


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path))
@click.option("--replace", is_flag=True, help="Let the seed data overwrite rows that you have changed.")
@click.option("--name", help="Name for a published data set, such as a data book.")
@format_option
def load(paths: tuple[Path, ...], replace: bool, name: str | None, output_format: str) -> None:
    """Load input tables from CSV files or folders, or else the bundled seed data.

    Each file is named after its table, such as input_gdp_growth.csv. A load that fails changes nothing.
    """
    from tcm.db.query import Table
    from tcm.inputs.load import Loaded

    loaded = database().load(*paths, replace=replace, name=name)
    print_table(Table([field.name for field in fields(Loaded)], [astuple(each) for each in loaded]), output_format)
    if kept := sum(each.kept for each in loaded):
        tell(f"Kept your values in {kept} rows that differ from the seed data. `tcm load --replace` overwrites them.")


@click.command("list")
@click.argument("kind", type=click.Choice(["scenarios", "policies", "regions", "runs", "views", "measures", "sources"]))
@format_option
def list_command(kind: str, output_format: str) -> None:
    """List what the database holds."""
    print_table(database().listing(kind), output_format)


@click.command()
@click.argument("sql_or_file")
@format_option
def query(sql_or_file: str, output_format: str) -> None:
    """Run one read-only SQL statement, given as text or in a file.

    \b
    tcm query "select * from result_summary where year = 2030"
    """
    print_table(database().query_rows(_sql(sql_or_file)), output_format)


def _sql(sql_or_file: str) -> str:
    # Path.is_file raises on a name as long as a statement can be.
    if not os.path.isfile(sql_or_file):  # noqa: PTH113
        if sql_or_file.lower().endswith(".sql"):
            raise TcmError(f"There is no file {sql_or_file}.")
        return sql_or_file
    from tcm.inputs.reader import read_text

    return read_text(Path(sql_or_file))


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def export(file: Path) -> None:
    """Write the stored results to an Excel workbook (FILE.xlsx)."""
    database().export(file)
    tell(f"Wrote {file}")


@click.command()
def upgrade() -> None:
    """Bring a database from an older tcm up to date, after backing up a SQLite file."""
    database().upgrade()


COMMANDS = (load, list_command, query, export, upgrade)
