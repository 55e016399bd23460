"""Carbon appraisal of road schemes."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tcm.cli.context import database, tell
from tcm.cli.output import format_option, print_table

if TYPE_CHECKING:
    from tcm.results.appraisal.result import AppraisalResult

TABLES = ("summary", "reconciliation", "years", "periods", "vehicles", "link-changes", "links", "parameters", "notes")
DEFAULT_SCHEME = Path("scheme.toml")
_TONNES = ("scheme_case", "method", "opening_year_change_t", "change_t", "untraded_change_t", "traded_change_t")
_MONEY = (*_TONNES[:2], "carbon_benefit_low", "carbon_benefit_central", "carbon_benefit_high")


@click.command()
@click.argument("scheme", required=False, type=click.Path(dir_okay=False, path_type=Path))
@click.option("--databook", metavar="NAME", help="default, v1.23, or one that you loaded. Overrides the scheme's.")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write an .xlsx workbook, or a table as .csv.",
)
@click.option("--table", type=click.Choice(TABLES), metavar="NAME", help=f"{', '.join(TABLES)}.")
@click.option("--example", metavar="FOLDER", help="Copy the example scheme into this folder, to start your own from.")
@format_option
def appraise(
    scheme: Path | None,
    databook: str | None,
    output: Path | None,
    table: str | None,
    example: str | None,
    output_format: str,
) -> None:
    """Appraise the carbon of a road scheme by the TAG link, TUBA matrix and EFT methods, and say why they differ.

    SCHEME is a TOML file: scheme.toml if there is one, and otherwise the example of five links. The results are stored.

    \b
    tcm appraise --example five-links
    tcm appraise five-links/scheme.toml -o appraisal.xlsx
    """
    from tcm.api.appraisal import EXAMPLE_SCHEME, copy_example
    from tcm.results.appraisal.result import check_destination

    if example is not None:
        if scheme or databook or output or table:
            raise click.UsageError("--example only copies files. Appraise them with a second command.")
        tell(f"Wrote the example. Run it with: tcm appraise {copy_example(example)}")
        return
    if output:
        check_destination(output)
    if scheme is None and not DEFAULT_SCHEME.exists():
        tell("No scheme was given, so this is the example. `tcm appraise --example FOLDER` gives you a copy.")
        scheme = EXAMPLE_SCHEME
    result = database().appraise(scheme or DEFAULT_SCHEME, databook=databook)
    if output:
        result.write(output, table or TABLES[0])
        tell(f"Wrote {output}")
    elif output_format != "table":
        print_table(result.rows(table or TABLES[0]), output_format)
    if output_format == "table" and not (output and table):
        if table:
            print_table(result.bare_rows(table), output_format)
        else:
            _print_overview(result)
        click.echo(f"\nData book: {result.databook}")


def _print_overview(result: "AppraisalResult") -> None:
    summary, scheme = result.bare_rows("summary"), result.run.scheme
    for heading, columns in (
        (f"Change from {scheme.cases[0]}, {scheme.years[0]} to {scheme.years[-1]}, in tonnes CO2e", _TONNES),
        (f"In {result.run.valuation.description}", (*_MONEY, "fuel_cost_change", "fuel_duty_change")),
    ):
        click.echo(f"\n{heading}\n")
        chosen = [tuple(row[summary.columns.index(name)] for name in columns) for row in summary.rows]
        print_table(type(summary)(list(columns), chosen), "table")
    if len(scheme.methods) > 1:
        click.echo("\nWhy the methods differ: the change in tonnes by each, and the causes that lead to the next\n")
        print_table(result.side_by_side(), "table")


COMMANDS = (appraise,)
