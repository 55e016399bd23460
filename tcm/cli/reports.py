"""The HTML report, single charts and the browser interface."""

from pathlib import Path
from typing import Any

import click

from tcm.cli.analysis import parse_period
from tcm.cli.context import database, tell
from tcm.errors import TcmError


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("-p", "--policy", multiple=True, metavar="NAME", help="Repeatable; the first is the baseline.")
@click.option("-s", "--scenario", multiple=True, metavar="NAME", help="Repeatable.")
@click.option("-r", "--region", multiple=True, metavar="NAME", help="Repeatable.")
@click.option("--title", help="Of a report.")
@click.option("--no-wedges", "wedges", flag_value=False, default=True, help="Skip a report's slowest charts.")
@click.option("--chart", "name", metavar="NAME", help="Of a picture, such as energy or cars.  [default: direct CO2]")
@click.option("--by", metavar="LABEL", help="Of a picture: total, a label such as fuel, measure or ensemble.")
@click.option("--period", metavar="FIRST-LAST", callback=parse_period, help="Of a picture.  [default: all years]")
def report(file: Path, title: str | None, wedges: bool, **options: Any) -> None:
    """Write a report as one self-contained page (FILE.html), or one chart (FILE.png or FILE.svg).

    It covers the stored alternatives that you choose, or else all of them.

    \b
    tcm report results.html -p none -p adopted
    tcm report sales.png -p adopted --chart new_cars --by drivetrain
    """
    given = {name: value for name, value in options.items() if value}
    if file.suffix.lower() in (".png", ".svg"):
        if title or not wedges:
            raise TcmError("--title and --no-wedges are for a report, whose name ends in .html.")
        database().chart(file, **given)
    else:
        if given.keys() & {"name", "by", "period"}:
            raise TcmError("--chart, --by and --period are for one chart, whose name ends in .png or .svg.")
        database().report(file, wedges=wedges, **given, **({"title": title} if title else {}))
    tell(f"Wrote {file}")


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), help="[default: 8765, or any that is free]")
@click.option("--host", default="127.0.0.1", show_default=True, help="Any address but loopback needs a token.")
@click.option("--token", envvar="TCM_TOKEN", help="What visitors must give, 16 characters or more. Or set TCM_TOKEN.")
@click.option("--allow-host", multiple=True, metavar="NAME", help="A name that visitors reach it by. Repeatable.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.pass_obj
def serve(
    location: str | None, port: int | None, host: str, token: str | None, allow_host: tuple[str, ...], no_browser: bool
) -> None:
    """Open the browser interface: results, scenarios, policies, runs, tables and road links.

    Creates and seeds the database if there is none. Stop it with Ctrl-C.
    """
    from tcm.web.guards import Access
    from tcm.web.server import serve

    serve(location, Access(host, token, allow_host), port, not no_browser, tell)


COMMANDS = (report, serve)
