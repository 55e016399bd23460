"""Getting inputs in and results out."""

import os
from dataclasses import astuple, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tcm.cli.context import database, selection_options, tell
from tcm.cli.output import format_option, print_table
from tcm.errors import InputError, TcmError

if TYPE_CHECKING:
    from tcm.inputs.importers import Loaded


_LISTINGS = (
    *("scenarios", "policies", "regions", "runs", "ensembles", "views", "measures", "sources"),
    *("link-runs", "appraisals", "data-sets", "databooks"),
)
_PATHS = click.argument("paths", nargs=-1, type=click.Path(path_type=Path))
_PARENT = click.option("--parent", metavar="NAME", help="Parent of a new scenario.  [default: reference]")
_ACCEPT_OUTLIERS = click.option(
    "--accept-outliers", is_flag=True, help="Allow a value that is about 1,000 times its neighbours."
)


@click.command()
@_PATHS
@click.option("-s", "--scenario", metavar="NAME", help="Store under this scenario, and only the rows that differ.")
@_PARENT
@click.option("-r", "--region", metavar="NAME", help="Store under this region.")
@_ACCEPT_OUTLIERS
@click.option("--replace", is_flag=True, help="Let the seed data overwrite rows that you have changed.")
@click.option("--name", help="Name for a published data set, such as a data book.")
@format_option
def load(paths: tuple[Path, ...], output_format: str, **options: Any) -> None:
    """Load inputs from workbooks, CSV files, policy files or folders, or else the bundled seed data.

    A file or sheet is named after its table, such as input_gdp_growth. A load that fails changes nothing.
    """
    loaded = database().load(*paths, **options)
    _print_loaded(loaded, output_format)
    if kept := sum(each.kept for each in loaded):
        tell(f"Kept your values in {kept} rows that differ from the seed data. `tcm load --replace` overwrites them.")


def _print_loaded(loaded: "list[Loaded]", output_format: str) -> None:
    from tcm.db.query import Table
    from tcm.inputs.importers import Loaded

    # A whole dump has over a hundred tables, and a reader wants the few that changed.
    shown = [each for each in loaded if output_format != "table" or each.added or each.replaced or each.kept]
    if shown or output_format != "table":
        print_table(Table([field.name for field in fields(Loaded)], [astuple(each) for each in shown]), output_format)
    else:
        tell(f"Nothing changes: all {sum(each.unchanged for each in loaded):,} rows are as they were.")


@click.command()
@_PATHS
@click.option("-s", "--scenario", metavar="NAME", help="Check this scenario alone, or the files as loaded into it.")
@_PARENT
@click.option("-r", "--region", metavar="NAME", help="The same for a region.")
@_ACCEPT_OUTLIERS
@format_option
def check(paths: tuple[Path, ...], output_format: str, **options: Any) -> None:
    """Report every problem of the stored inputs, or of files as if they were loaded. Changes no input."""
    try:
        if paths:
            _print_loaded(database().load(*paths, **options, dry_run=True), output_format)
        else:
            database().check(options["scenario"] or (), options["region"] or ())
    except InputError as error:
        # Other commands cut a long list short.
        for problem in error.problems:
            tell(problem)
        raise TcmError(f"Found {len(error.problems):,} problem{'s' if error.problems[1:] else ''}.") from error
    tell("No problems found.")


@click.command()
@click.argument("path", type=click.Path(path_type=Path))
@click.option("-s", "--scenario", metavar="NAME", help="Its rows and those that it inherits.  [default: reference]")
@click.option("-r", "--region", multiple=True, metavar="NAME", help="Repeatable.  [default: all]")
@click.option("--all", "everything", is_flag=True, help="Every scenario and policy, and each data set and book loaded.")
@click.option("--data-set", metavar="NAME", help="One road-link data set, in place of a scenario.")
@click.option("--databook", metavar="NAME", help="One TAG data book, in place of a scenario.")
@click.option("--as", "as_name", metavar="NAME", help="Write that set or book under a new name, to load as a copy.")
@click.option("--template", is_flag=True, help="The headers alone.")
@click.option("--overwrite", is_flag=True, help="Replace an earlier dump.")
def dump(
    path: Path,
    scenario: str | None,
    region: tuple[str, ...],
    everything: bool,
    data_set: str | None,
    databook: str | None,
    as_name: str | None,
    **options: Any,
) -> None:
    """Write the inputs as a folder of CSVs, or a workbook (PATH.xlsx), in the form that load reads."""
    if everything and scenario:
        raise TcmError("Give --scenario or --all, not both.")
    from tcm.api.base import DEFAULT_SCENARIO

    if (data_set is not None) + (databook is not None) + bool(everything or scenario or region) > 1:
        raise TcmError("A data set or data book is dumped alone, with no other and no --scenario, --region or --all.")
    if data_set is not None:
        database().dump_data_set(path, data_set, as_name=as_name, **options)
    elif databook is not None:
        database().dump_databook(path, databook, as_name=as_name, **options)
    elif as_name is not None:
        raise TcmError("--as goes with --data-set or --databook. A scenario is named by `tcm load --scenario`.")
    else:
        database().dump(path, None if everything else scenario or DEFAULT_SCENARIO, region, **options)
    tell(f"Wrote {path}")


@click.command("list", epilog=f"KIND is one of: {', '.join(_LISTINGS)}.")
@click.argument("kind", type=click.Choice(_LISTINGS), metavar="KIND")
@format_option
def list_command(kind: str, output_format: str) -> None:
    """List what the database holds."""
    opened = database()
    print_table(opened.ensembles() if kind == "ensembles" else opened.listing(kind), output_format)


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
@click.argument("file", type=click.Path(path_type=Path))
@selection_options
@click.option(
    "--view", "views", multiple=True, metavar="NAME", help="Repeatable.  [default: all; for a .csv, the summary]"
)
@click.option("--query", "sql_or_file", metavar="SQL_OR_FILE", help="Write the result of a query.")
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["xlsx", "csv", "iamc"]),
    help="With csv, FILE may be a folder, for several views.  [default: by FILE's ending]",
)
def export(file: Path, sql_or_file: str | None, **options: Any) -> None:
    """Write stored results to an Excel workbook (FILE.xlsx), to CSV, or in the IAMC format."""
    database().export(file, query=None if sql_or_file is None else _sql(sql_or_file), **options)
    tell(f"Wrote {file}")


@click.command()
def upgrade() -> None:
    """Bring a database from an older tcm up to date, after backing up a SQLite file."""
    database().upgrade()


COMMANDS = (load, dump, check, list_command, query, export, upgrade)
