"""Printing a table for people or for programs."""

import csv
import json
import math
import shutil
import sys
import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from tcm.db.query import Table

SIGNIFICANT_DIGITS = 4
NARROWEST_WRAPPED_COLUMN = 30

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    help="A table rounds numbers for reading; csv and json keep every digit.",
)


def print_table(table: "Table", output_format: str) -> None:
    if output_format == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows([table.columns, *table.rows])
    elif output_format == "json":
        names = _distinct(table.columns)
        records = [dict(zip(names, map(_json_value, row), strict=True)) for row in table.rows]
        click.echo(json.dumps(records, indent=1, default=str))
    else:
        click.echo("\n".join(_aligned(table.columns, table.rows)))


def readable(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, float) or not math.isfinite(value):
        return str(value)
    if value == 0 or abs(value) < 1e-4:
        return f"{value:.{SIGNIFICANT_DIGITS}g}"
    return f"{value:,.{max(SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def _json_value(value: Any) -> Any:
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _distinct(columns: Sequence[str]) -> list[str]:
    """JSON would keep only the last of two columns with one name."""
    return [f"{name}_{at + 1}" if name in columns[:at] else name for at, name in enumerate(columns)]


def _aligned(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[str]:
    """Long text wraps to fit the terminal. Nothing is cut, so a wide table may overflow."""
    cells = [list(columns), *([readable(value) for value in row] for row in rows)]
    is_number = [any(isinstance(row[at], int | float) for row in rows) for at in range(len(columns))]
    widths = [max(len(line) for row in cells for line in row[at].split("\n")) for at in range(len(columns))]
    room = shutil.get_terminal_size((160, 24)).columns - 2 * (len(columns) - 1)
    prose = [at for at in range(len(columns)) if not is_number[at] and any(" " in row[at] for row in cells)]
    while (
        prose and sum(widths) > room and widths[widest := max(prose, key=widths.__getitem__)] > NARROWEST_WRAPPED_COLUMN
    ):
        widths[widest] -= 1

    lines = []
    for row in [cells[0], ["-" * width for width in widths], *cells[1:]]:
        wrapped = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
        for parts in zip_longest(*wrapped, fillvalue=""):
            padded = zip(parts, widths, is_number, strict=True)
            lines.append("  ".join(part.rjust(w) if right else part.ljust(w) for part, w, right in padded).rstrip())
    return lines


def _wrapped(cell: str, width: int) -> list[str]:
    return [
        part for line in cell.split("\n") for part in ([line] if len(line) <= width else textwrap.wrap(line, width))
    ]
