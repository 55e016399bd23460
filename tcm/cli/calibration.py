"""Calibrating to observations, and validating against them."""

from pathlib import Path
from typing import Any

import click

from tcm.cli.context import database, tell
from tcm.cli.output import format_option, print_table

scenario_option = click.option("-s", "--scenario", default="reference", show_default=True, metavar="NAME")
region_option = click.option("-r", "--region", default="uk", show_default=True, metavar="NAME")


@click.command()
@click.option("--until", type=int, metavar="YEAR", help="Use no observation after this year.")
@scenario_option
@region_option
@format_option
def calibrate(until: int | None, scenario: str, region: str, output_format: str) -> None:
    """Fit a scenario to its observations, and store the factors.

    They replace the scenario's earlier ones, and its children inherit them.
    """
    print_table(database().calibrate(until, scenario, region), output_format)
    tell("Stored the factors, with source 'calibration'. Use `tcm run` to bring results up to date.")


@click.command()
@click.option("--backtest", type=int, metavar="YEAR", help="Calibrate to this year only, and project from it.")
@click.option("--to", type=int, metavar="YEAR", help="Last year of the back-test.  [default: before the pandemic]")
@scenario_option
@region_option
@click.option("-p", "--policy", default="adopted", show_default=True, metavar="NAME", help="For the outlook.")
@click.option("--by-year", is_flag=True, help="Print every year, not a summary of each series.")
@click.option("--charts", type=click.Path(path_type=Path), metavar="FOLDER", help="Write SVG charts there.")
@format_option
def validate(output_format: str, **options: Any) -> None:
    """Set the model beside statistics and other people's projections.

    A summary shows the values of each series' last year, and its errors over all years. Nothing is stored.
    """
    from tcm.results.validation import sections

    table = database().validate(**options)
    if output_format != "table":
        print_table(table, output_format)
        return
    for title, section in sections(table):
        click.echo(f"\n{title}\n")
        print_table(section, output_format)


COMMANDS = (calibrate, validate)
