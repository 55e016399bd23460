"""Emissions of road links."""

import sys
from pathlib import Path
from typing import Any

import click

from tcm.cli.context import database, tell
from tcm.cli.output import format_option, print_table
from tcm.errors import TcmError

TABLES = (
    *("emissions", "vehicles", "apportionment", "pm-sources", "no2", "no2-summary", "co2-summary", "energy"),
    *("fleet", "euro", "sizes", "factors"),
)
YEARLY_TABLES = ("co2-summary", "energy")
# The notes give these once; a file needs them on every row.
CONTEXT_COLUMNS = 4
LINKS_WORTH_A_BAR = 100_000
FILE = click.Path(dir_okay=False, path_type=Path)


class _ProgressBars:
    """A bar for each task of a large run. Away from a terminal, only its label is shown."""

    _bar: Any = None

    def __call__(self, task: str, done: int, total: int) -> None:
        if total < LINKS_WORTH_A_BAR:
            return
        if self._bar is None:
            self._bar = click.progressbar(length=total, label=task, file=sys.stderr, show_pos=True)
        self._bar.update(done - self._bar.pos)
        if done == total:
            self._bar.render_finish()
            self._bar = None


@click.command()
@click.argument("file", type=FILE)
@click.option("--year", type=int, required=True, help="Year of the fleet: 2018 to 2050, or to 2100 for TAG.")
@click.option("--method", type=click.Choice(["eft", "tag"]), default="eft", show_default=True, help="tag gives CO2e.")
@click.option("--databook", metavar="NAME", help="For TAG: default, v1.23, or one that you loaded.")
@click.option(
    "--area", metavar="NAME", help="england, london, northern_ireland, scotland or wales.  [default: england]"
)
@click.option("--pollutant", "pollutants", multiple=True, metavar="NAME", help="nox, pm10, pm25 or co2. Repeatable.")
@click.option("-o", "--output", type=FILE, help="Write a .csv or .json file, or an .xlsx workbook with every table.")
@click.option("--table", type=click.Choice(TABLES), default="emissions", metavar="NAME", help=f"{', '.join(TABLES)}.")
@click.option(
    "--unit",
    type=click.Choice(["g_per_km", "g_per_km_per_s", "kg_per_year"]),
    default="g_per_km",
    show_default=True,
    help="Of the tables vehicles and pm-sources.",
)
@click.option("--name", metavar="NAME", help="Store the run under this name, to query it.")
@click.option("--fleet", metavar="POLICY", help="Policy package, or its file, whose fleet to use.  [default: adopted]")
@click.option("-s", "--scenario", metavar="NAME", help="Scenario of that fleet.  [default: reference]")
@click.option("--data-set", multiple=True, metavar="NAME", help="Lay this data set over the default. Repeatable.")
@click.option("--base-fleet", type=FILE, help="Your own base fleet, in NAEI or TAG form.")
@click.option("--euro-shares", type=FILE, help="Your own shares: vehicle, euro, share.")
@click.option("--size-shares", type=FILE, help="Your own shares: vehicle, size, share.")
@click.option("--survey", type=FILE, help="Euro shares from a number-plate survey, to project to --year.")
@click.option("--survey-year", type=int, help="When the survey was made.")
@click.option("--speed", multiple=True, metavar="ROAD=SPEED", help="For count points, as in urban=30mph. Repeatable.")
@click.option("--road-type", metavar="NAME", help="For count points whose file does not say.  [default: urban]")
@click.option("--count-year", type=int, help="For count points: use only this year's counts.")
@click.option(
    "--require-length/--allow-missing-length",
    default=None,
    help="Whether a link with no length is an error.  [default: only for yearly tables and units]",
)
@format_option
def links(
    file: Path, output: Path | None, table: str, unit: str, speed: tuple[str, ...], output_format: str, **options: Any
) -> None:
    """Emissions of road links, by the method of Defra's Emissions Factors Toolkit or of DfT's TAG.

    FILE has the toolkit's input columns or flows headed Car, LGV, OGV1, OGV2 and PSV, or is a DfT count-point file.
    This is not Defra's tool, nor its v12 data.

    \b
    SourceID,Road Type,Traffic Flow,% HDV,Speed (kph),No of Hours,Link Length (km)
    High Street,Urban (not London),12000,5,32,24,0.8
    """
    from tcm.db.query import Table
    from tcm.results.links.result import check_destination

    if output:
        check_destination(output, [file])
    if wrong := [each for each in speed if "=" not in each]:
        raise TcmError(f"--speed takes a road type and a speed, such as urban=40, not '{wrong[0]}'.")
    if options["require_length"] is None:
        options["require_length"] = table in YEARLY_TABLES or unit == "kg_per_year"
    result = database().links(
        file,
        speeds=dict(each.split("=", 1) for each in speed),
        progress=_ProgressBars(),
        **{name: value for name, value in options.items() if value is not None},
    )
    if output:
        result.write(output, table, unit)
        tell(f"Wrote {output}")
    elif output_format == "table":
        whole = result.rows(table, unit)
        print_table(Table(whole.columns[:-CONTEXT_COLUMNS], [row[:-CONTEXT_COLUMNS] for row in whole.rows]), "table")
        run, data = result.run, "data book" if options["method"] == "tag" else "data set"
        click.echo(f"\n{run.year}, {run.area}; {data} {run.data_set}; fleet {run.fleet_label}")
    else:
        (result.write_csv if output_format == "csv" else result.write_json)(sys.stdout, table, unit)


COMMANDS = (links,)
