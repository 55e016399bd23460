"""Comparing and explaining results."""

import re
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import click

from tcm.cli.context import database
from tcm.cli.output import format_option, print_table

if TYPE_CHECKING:
    from tcm.db.query import Table

Command = TypeVar("Command", bound=Callable[..., Any])


def parse_period(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (match := re.fullmatch(r"(\d{4})\s*[-:]\s*(\d{4})", text.strip())):
        raise click.BadParameter("write it as two years, such as 2026-2040")
    return int(match[1]), int(match[2])


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value not in (None, ())}


def print_sections(sections: Mapping[str, "Table | None"], output_format: str) -> None:
    """People get every table. A program gets one, the last, so that its input has a single shape."""
    tables = {title: table for title, table in sections.items() if table is not None}
    if output_format != "table":
        print_table([*tables.values()][-1], output_format)
        return
    for title, table in tables.items():
        click.echo(f"\n{title}\n")
        print_table(table, output_format)


@click.command()
@click.argument("a")
@click.argument("b")
@click.option("-s", "--scenario", multiple=True, metavar="NAME", help="Give two for one each.  [default: reference]")
@click.option("-r", "--region", multiple=True, metavar="NAME", help="Give two for one each.  [default: uk]")
@click.option("--year", "years", multiple=True, type=int, help="Repeatable.  [default: the last three decades]")
@click.option("--period", metavar="FIRST-LAST", callback=parse_period, help="Years to sum.  [default: all]")
@click.option("--headline", "headlines", multiple=True, metavar="NAME", help="Only this figure. Repeatable.")
@click.option("--without", multiple=True, metavar="MEASURE", help="Switch off a measure of B, by name or kind.")
@click.option("--by-measure", is_flag=True, help="Share the change among the measures, by Shapley value.")
@click.option(
    "--samples", type=int, help="Orders of the measures to sample.  [default: exact up to 7 measures, else 16]"
)
@click.option(
    "--budget", "budget_mt", type=float, metavar="MT", help="Set emissions over --period against this budget."
)
@click.option("--budget-headline", metavar="NAME", help="What the budget covers.  [default: domestic_co2]")
@format_option
def compare(a: str, b: str, output_format: str, **options: Any) -> None:
    """Show how policy B differs from policy A. Each is a name or a TOML file.

    With csv or json only one table is printed: that of --by-measure or --budget, if given.

    \b
    tcm compare none adopted --by-measure
    tcm compare none adopted --budget 1200 --period 2026-2040
    """
    if output_format != "table" and options["by_measure"] and options["budget_mt"] is not None:
        raise click.UsageError(f"{output_format} holds one table. Give --by-measure or --budget, not both.")
    result = database().compare(a, b, **given(options))
    switched_off = f" without {', '.join(options['without'])}" if options["without"] else ""
    sections = {
        f"a is {a}; b is {b}{switched_off}": result.differences,
        "Each measure's share of the difference": result.by_measure,
        "Against the budget": result.budget,
    }
    print_sections(sections, output_format)


def _selector(name: str) -> Callable[[Command], Command]:
    return click.option(f"--{name.replace('_', '-')}", multiple=True, metavar="NAME", help="Selects. Repeatable.")


@click.command()
@click.option("--year", type=int, required=True)
@click.option("-p", "--policy", metavar="NAME_OR_FILE", help="[default: none]")
@click.option("-s", "--scenario", metavar="NAME", help="[default: reference]")
@click.option("-r", "--region", metavar="NAME", help="[default: uk]")
@click.option("--pollutant", metavar="NAME", help="[default: co2]")
@_selector("vehicle_type")
@_selector("mode")
@_selector("scope")
@_selector("size")
@_selector("fuel")
@_selector("drivetrain")
@_selector("technology")
@_selector("segment")
@click.option("--against-year", type=int, help="Split the change since this year.")
@click.option("--against-policy", metavar="NAME_OR_FILE", help="Split the change from this policy.")
@click.option("--against-scenario", metavar="NAME", help="Split the change from this scenario.")
@click.option("--sources", is_flag=True, help="Print the sources with their citations, and nothing else.")
@format_option
def explain(sources: bool, output_format: str, **options: Any) -> None:
    """Trace a year's emissions from demand to tonnes, or split a change in them.

    With csv or json only one table is printed: the split if there is one, else the steps.

    \b
    tcm explain --year 2030 --vehicle-type car --fuel diesel
    tcm explain --year 2040 -p adopted --against-policy none
    """
    result = database().explain(**given(options))
    if sources:
        print_table(result.sources, output_format)
        return
    brief = type(result.sources)(result.sources.columns[:-1], [row[:-1] for row in result.sources.rows])
    is_brief = output_format == "table" and result.change is None
    sections = {
        f"From demand to tonnes in {options['year']}": result.steps,
        "The inputs behind each step (--sources adds the citations)": brief if is_brief else None,
        "What made the change": result.change,
    }
    print_sections(sections, output_format)


COMMANDS = (compare, explain)
