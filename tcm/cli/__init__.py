"""The command line. Heavy imports wait for the command that needs them, so that --help is instant."""

import os
from dataclasses import astuple, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tcm.cli.output import format_option, print_table
from tcm.errors import TcmError
from tcm.version import __version__

if TYPE_CHECKING:
    from tcm.api import Database


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TcmError as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--db", metavar="PATH_OR_URL", help="SQLite file or postgresql:// URL.  [default: $TCM_DB, else tcm.db]")
@click.version_option(__version__, prog_name="tcm")
@click.pass_context
def main(context: click.Context, db: str | None) -> None:
    """Model transport demand, fleets, energy, emissions and costs, with every step in SQL.

    Start with `tcm run`, then `tcm list views` and `tcm query`.
    """
    context.obj = db


def _tell(message: str) -> None:
    click.echo(message, err=True)


def _database() -> "Database":
    from tcm.api import Database

    return Database(click.get_current_context().obj, report=_tell)


@main.command()
@click.option("-s", "--scenario", multiple=True, metavar="NAME", help="Repeatable.  [default: reference]")
@click.option("-p", "--policy", multiple=True, metavar="NAME", help="Repeatable.  [default: none]")
@click.option("-r", "--region", multiple=True, metavar="NAME", help="Repeatable.  [default: uk]")
@click.option(
    "--from",
    "from_stage",
    type=click.Choice(["tdm", "deem", "lceim"]),
    default="tdm",
    show_default=True,
    help="Start at this stage, from the interface tables as they are stored.",
)
@format_option
def run(from_stage: str, output_format: str, **names: tuple[str, ...]) -> None:
    """Run alternatives, store them and print their headlines.

    Creates and seeds the database if there is none.
    """
    database = _database()
    alternatives = database.run(**{kind: given for kind, given in names.items() if given}, from_stage=from_stage)
    if output_format != "table":
        print_table(database.headlines(alternatives), output_format)
        return
    for alternative in alternatives:
        table = database.headlines([alternative])
        click.echo(f"\nResults for {alternative}\n")
        print_table(type(table)(table.columns[3:], [row[3:] for row in table.rows]), output_format)


@main.command()
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path))
@click.option("--replace", is_flag=True, help="Let the seed data overwrite rows that you have changed.")
@format_option
def load(paths: tuple[Path, ...], replace: bool, output_format: str) -> None:
    """Load input tables from CSV files or folders, or else the bundled seed data.

    Each file is named after its table, such as input_gdp_growth.csv. A load that fails changes nothing.
    """
    from tcm.db.query import Table
    from tcm.inputs.load import Loaded

    loaded = _database().load(*paths, replace=replace)
    print_table(Table([field.name for field in fields(Loaded)], [astuple(each) for each in loaded]), output_format)
    if kept := sum(each.kept for each in loaded):
        _tell(f"Kept your values in {kept} rows that differ from the seed data. `tcm load --replace` overwrites them.")


@main.command("list")
@click.argument("kind", type=click.Choice(["scenarios", "policies", "regions", "runs", "views", "sources"]))
@format_option
def list_command(kind: str, output_format: str) -> None:
    """List what the database holds."""
    print_table(_database().listing(kind), output_format)


@main.command()
@click.argument("sql_or_file")
@format_option
def query(sql_or_file: str, output_format: str) -> None:
    """Run one read-only SQL statement, given as text or in a file.

    \b
    tcm query "select * from result_summary where year = 2030"
    """
    print_table(_database().query_rows(_sql(sql_or_file)), output_format)


def _sql(sql_or_file: str) -> str:
    # Path.is_file raises on a name as long as a statement can be.
    if not os.path.isfile(sql_or_file):  # noqa: PTH113
        if sql_or_file.lower().endswith(".sql"):
            raise TcmError(f"There is no file {sql_or_file}.")
        return sql_or_file
    try:
        return Path(sql_or_file).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise TcmError(f"{sql_or_file} cannot be read as UTF-8 text: {error}") from error


@main.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def export(file: Path) -> None:
    """Write the stored results to an Excel workbook (FILE.xlsx)."""
    _database().export(file)
    _tell(f"Wrote {file}")
