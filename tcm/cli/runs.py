"""Running alternatives."""

import click

from tcm.cli.context import database, selection_options, tell, worker_options
from tcm.cli.named import or_named
from tcm.cli.output import format_option, print_table


@click.command()
@click.option("-s", "--scenario", multiple=True, metavar="NAME", help="Repeatable.  [default: reference]")
@click.option("-p", "--policy", multiple=True, metavar="NAME_OR_FILE", help="Repeatable.  [default: none, adopted]")
@click.option(
    "-r", "--region", multiple=True, metavar="NAME", help="Repeatable; world runs all its regions.  [default: uk]"
)
@click.option(
    "--from",
    "from_stage",
    type=click.Choice(["tdm", "deem", "lceim"]),
    default="tdm",
    show_default=True,
    help="Start at this stage, from the interface tables as they are stored.",
)
@worker_options
@format_option
def run(from_stage: str, jobs: int, scheduler: str | None, output_format: str, **names: tuple[str, ...]) -> None:
    """Run alternatives, store them and print their headlines.

    Creates and seeds the database if there is none.
    """
    opened = database()
    alternatives = opened.run(
        **{kind: given for kind, given in names.items() if given}, from_stage=from_stage, jobs=jobs, scheduler=scheduler
    )
    if names["region"]:
        alternatives = opened.totalled(alternatives, names["region"])
    if output_format != "table":
        print_table(opened.headlines(alternatives), output_format)
        return
    for alternative in alternatives:
        table = opened.headlines([alternative])
        click.echo(f"\nResults for {alternative}\n")
        print_table(type(table)(table.columns[3:], [row[3:] for row in table.rows]), output_format)


@click.command()
@selection_options
@or_named
def delete(**names: tuple[str, ...]) -> None:
    """Delete the results of the stored alternatives that match. Inputs and policy packages are kept."""
    for alternative in database().delete(**names):
        tell(f"Deleted the results for {alternative}")


COMMANDS = (run, delete)
