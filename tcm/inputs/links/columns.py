"""What the two kinds of link file share: columns with units in their headers, and columns of labels."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tcm.inputs.reader import SheetTable, name_key
from tcm.links.network import Network
from tcm.links.vocabulary import HIGHEST_KMH, LOWEST_KMH
from tcm.model.arrays import Floats, Integers, Labels, Mask

KM_PER_MILE = 1.609344
# Far beyond any road, and small enough that no product of them overflows.
MOST_VEHICLES, LONGEST_KM = 1e9, 1e6
# From a queue that barely moves to a model's notional connector.
ANY_SPEED_KMH = (0.01, 1000)
ROWS_NAMED = 5
_SPEED_UNITS = {"kph": 1.0, "kmh": 1.0, "kmph": 1.0, "kmhr": 1.0, "": 1.0, "mph": KM_PER_MILE}
_LENGTH_UNITS = {"km": 1.0, "": 1.0, "miles": KM_PER_MILE, "mi": KM_PER_MILE, "m": 1e-3, "metres": 1e-3}
SPEED = {name + unit: kmh for unit, kmh in _SPEED_UNITS.items() for name in ("speed", "averagespeed")}
LENGTH = {name + unit: km for unit, km in _LENGTH_UNITS.items() for name in ("linklength", "length")}
# As in the older count-point files.
LENGTH["lennet"] = 1.0


@dataclass(frozen=True)
class LinkFile:
    """`notes` say what was assumed or is doubtful. `year` is the one in a toolkit sheet's option boxes."""

    network: Network
    area: str
    layout: str
    notes: list[str] = field(default_factory=list)
    year: int | None = None


@dataclass(frozen=True)
class LinkOptions:
    """`hours` are for a file that states none. The TAG method takes `any_speed`, since its curves have own limits."""

    hours: float | None = None
    any_speed: bool = False


def first_of(table: SheetTable, *names: str) -> str | None:
    return next((name for name in names if name in table), None)


def _in_units(table: SheetTable, units: Mapping[str, float], noun: str, choices: str) -> str | None:
    column = first_of(table, *units)
    for header in () if column else table.headers:
        if name_key(header).startswith(tuple(name for name in units if name.endswith(noun))):
            table.problems.append(f"{table.place}: the unit of column '{header}' is unknown. Use {choices}.")
    return column


def speeds_kmh(table: SheetTable, required: bool, any_speed: bool = False) -> Floats:
    column = _in_units(table, SPEED, "speed", "kph or mph")
    if column is None:
        if required:
            table.problems.append(f"{table.place}: there is no column 'Speed (kph)'. Add it.")
        return np.full(len(table), np.nan)
    speed_kmh = table.numbers(column, required=required) * SPEED[column]
    lowest, highest = ANY_SPEED_KMH if any_speed else (LOWEST_KMH, HIGHEST_KMH)
    is_outside = (speed_kmh < lowest) | (speed_kmh > highest)
    table.flag(is_outside, column, f"a speed of {{value}} is outside {lowest} to {highest} km/h.")
    return speed_kmh


def lengths_km(table: SheetTable, required: bool, notes: list[str], is_used: Mask | bool = True) -> Floats:
    column = _in_units(table, LENGTH, "length", "km, miles or m")
    needed = "yearly figures need a link length. Give one, or in `tcm links` add --allow-missing-length."
    if column is None:
        if required:
            table.problems.append(f"{table.place}: there is no column 'Link Length (km)', and {needed}")
        notes.append("There is no column of link lengths, so there are no yearly figures.")
        return np.full(len(table), np.nan)
    length_km = table.numbers(column) * LENGTH[column]
    table.flag((length_km < 0) | (length_km > LONGEST_KM), column, "a link cannot have a length of {value}.")
    is_blank = table.is_blank(column) & is_used
    if required:
        table.flag(is_blank, column, f"the cell is blank, and {needed}")
    elif is_blank.any():
        notes.append(f"No length, and so no yearly figures, for {some_links(table, is_blank)}.")
    return length_km


def flows(table: SheetTable, column: str) -> Floats:
    vehicles = table.numbers(column, required=True)
    table.flag(vehicles < 0, column, "the flow is negative ({value}).")
    table.flag(vehicles > MOST_VEHICLES, column, "a flow of {value} is too large.")
    return vehicles


def some_links(table: SheetTable, chosen: Mask) -> str:
    numbers = table.row_numbers[chosen]
    listed = ", ".join(map(str, numbers[:ROWS_NAMED])) + (", ..." if len(numbers) > ROWS_NAMED else "")
    return f"1 link (row {listed})" if len(numbers) == 1 else f"{len(numbers):,} links (rows {listed})"


def coded(texts: Labels, code: Callable[[str], Any]) -> Labels:
    """`code` of each text, called once for each that differs."""
    items = texts.tolist()
    codes = {text: code(text) for text in set(items)}
    return np.array([codes[text] for text in items])


def repeats(labels: Labels) -> Mask:
    """Which have the label of an earlier one."""
    items = labels.tolist()
    first: Integers = np.fromiter(dict(zip(reversed(items), range(len(items) - 1, -1, -1), strict=True)).values(), int)
    is_repeat = np.ones(len(items), dtype=bool)
    is_repeat[first] = False
    return is_repeat
