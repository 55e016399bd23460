"""Ranges of futures, and solving for a target."""

from pathlib import Path
from typing import Any

import click

from tcm.cli.analysis import given, parse_period, print_sections
from tcm.cli.context import database, tell, worker_options
from tcm.cli.output import format_option, print_table
from tcm.errors import TcmError

FAILURES_SHOWN = 10


@click.command()
@click.argument("spec")
@click.option("--members", type=int, help="Use this many samples, whatever the file says.")
@click.option("--restart", is_flag=True, help="Discard the members stored under this name, and begin again.")
@worker_options
@click.option("--replay", type=int, metavar="MEMBER", help="Run one stored member as full alternatives.")
@click.option("--delete", is_flag=True, help="Delete the stored ensemble of this name.")
@click.option("--example", is_flag=True, help="Print the shipped specification of this name, to copy.")
@format_option
def ensemble(spec: str, replay: int | None, delete: bool, example: bool, output_format: str, **options: Any) -> None:
    """Run many futures, and report their range. SPEC is a TOML file, or a name such as the shipped `uk`.

    Run it again to resume. With csv or json only the percentiles are printed.

    \b
    tcm ensemble uk --jobs 2
    tcm ensemble uk --example > mine.toml
    """
    if (replay is not None) + delete + example > 1:
        raise click.UsageError("Give only one of --replay, --delete and --example.")
    if example:
        from tcm.api.ensembles import example_spec

        click.echo(example_spec(spec), nl=False)
    elif delete:
        database().delete_ensemble(spec)
        tell(f"Deleted ensemble {spec}")
    elif replay is not None:
        opened = database()
        print_table(opened.headlines(opened.replay(spec, replay)), output_format)
    else:
        result = database().ensemble(spec, **given(options))
        for member, policy, error in result.failures.rows[:FAILURES_SHOWN]:
            tell(f"Member {member} under {policy}: {error}")
        if not result.percentiles.rows and result.failures.rows:
            raise TcmError("Every member failed.")
        others = {
            "The effect of each policy, from paired members": result.effects,
            "The chance of keeping within each budget": result.budgets,
            "Shares of the variance in cumulative domestic CO2": result.drivers,
        }
        shown = {title: table for title, table in others.items() if table.rows and output_format == "table"}
        print_sections({"Percentiles": result.percentiles, **shown}, output_format)


@click.command()
@click.argument("policy")
@click.option("--target", type=float, required=True, help="The figure to reach, in the headline's unit.")
@click.option("--period", metavar="FIRST-LAST", required=True, callback=parse_period, help="Years to sum.")
@click.option("--measure", metavar="NAME", help="The measure to vary, if the package has several.")
@click.option("--key", metavar="NAME", help="Its key to vary.  [default: its first path]")
@click.option("--headline", metavar="NAME", help="[default: domestic_co2]")
@click.option("--between", type=(float, float), metavar="LOW HIGH", help="Strengths to search.  [default: 0 10]")
@click.option("-s", "--scenario", metavar="NAME", help="[default: reference]")
@click.option("-r", "--region", metavar="NAME", help="[default: uk]")
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Save the solved package as TOML."
)
@format_option
def solve(policy: str, output: Path | None, output_format: str, **options: Any) -> None:
    """Find the strength of one measure that meets a target. A strength of 1 is the measure as written.

    \b
    tcm solve duty.toml --measure escalator --target 1150 --period 2026-2040
    """
    if output and output.exists():
        raise TcmError(f"{output} exists already. Choose another name.")
    solution = database().solve(policy, **given(options))
    print_table(solution.table, output_format)
    if output:
        try:
            output.write_text(solution.package, encoding="utf-8")
        except OSError as error:
            raise TcmError(f"Cannot write {output}: {error.strerror}.") from None


COMMANDS = (ensemble, solve)
