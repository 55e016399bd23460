"""A user's own fleet shares: small tables with a column of vehicles and a column of shares."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tcm.errors import InputError
from tcm.inputs.links.columns import first_of
from tcm.inputs.links.labels import euro_named, road_named, size_named, traffic_named, words
from tcm.inputs.reader import SheetTable, name_key, open_sheets
from tcm.links.fleet import TAG_CLASSES, TAG_FUELS
from tcm.links.vocabulary import CATEGORIES, EURO_6_STAGES, EURO_6_UNSTAGED, SIZES, TRAFFIC, ZERO_EXHAUST, roads_of

VEHICLE = ("vehicle", "vehicle_type", "category")
SHARE = ("share", "proportion", "percent", "percent_share", "share_percent")
ROAD = ("road_type", "road")
EURO = ("euro", "euro_class", "euro_standard")
# Each narrows what a row is about, so a file that cannot honour one must not pass over it.
_NARROWING = ("fuel", "size", *ROAD, *EURO)
_PLAIN_6 = re.compile(r"(euro ?)?(6|vi)")
ROUNDING = 0.0151
_NOT_A_VEHICLE = "'{value}' is not a kind of vehicle. Write one such as Petrol Car, LGV or Rigid HGV."

Groups = dict[str, dict[str, float]]


@dataclass(frozen=True)
class BaseFleet:
    """By TAG class and fuel, or else by road type and vehicle."""

    is_tag: bool
    shares: Groups


def read_base_fleet(path: Path, area: str, year: int) -> BaseFleet:
    table, vehicle = _open(path)
    rows = _rows_of_year(table, year)
    _refuse_narrowing(table, but=("fuel",) if "fuel" in table else ROAD)
    if "fuel" in table:
        classes = _named(table, vehicle, _one_of(TAG_CLASSES), "'{value}' is not Car, LGV, OGV1, OGV2 or PSV.")
        fuels = _named(table, "fuel", _one_of(TAG_FUELS), "'{value}' is not Petrol, Diesel or Electric.")
        shares = _grouped(table, classes, fuels, rows)
        for name in TAG_CLASSES[2:]:
            if shares.get(name, {}).get("petrol"):
                raise InputError(f"{table.place}: the toolkit has no petrol {name.upper()}. Count it as diesel.")
        return BaseFleet(True, shares)
    traffic = _traffic(table, vehicle)
    if not (road_column := first_of(table, *ROAD)):
        (everywhere,) = _grouped(table, ["all roads"] * len(table), traffic, rows).values()
        return BaseFleet(False, dict.fromkeys(roads_of(area), everywhere))
    roads = _named(table, road_column, road_named, "'{value}' is not a road type.")
    by_road = _grouped(table, roads, traffic, rows)
    if by_road.keys().isdisjoint(roads_of(area)):
        raise InputError(f"{table.place}: none of its road types is in the area {area}.")
    return BaseFleet(False, by_road)


def read_euro_shares(path: Path, year: int) -> Groups:
    table, vehicle = _open(path)
    _refuse_narrowing(table, but=EURO)
    column = first_of(table, *EURO) or EURO[0]
    euros = _named(
        table, column, euro_named, "'{value}' is not a Euro class. Write one such as Euro 5, 6 d-temp or VI."
    )
    traffic = _traffic(table, vehicle)
    is_wrong = [euro == ZERO_EXHAUST and name != "motorcycle" for euro, name in zip(euros, traffic, strict=True)]
    table.flag(is_wrong, column, "only motorcycles have this class. Give other electric vehicles in a base fleet.")
    rows, labels = _rows_of_year(table, year), table.texts(column)
    # Beside a later stage, a plain Euro 6 is the first.
    staged = {
        traffic[row] for row in rows if euros[row] in EURO_6_STAGES and not _PLAIN_6.fullmatch(words(labels[row]))
    }
    euros = [
        EURO_6_UNSTAGED if euro in EURO_6_STAGES and name not in staged else euro
        for euro, name in zip(euros, traffic, strict=True)
    ]
    return _grouped(table, traffic, euros, rows)


def read_size_shares(path: Path, year: int) -> Groups:
    table, vehicle = _open(path)
    _refuse_narrowing(table, but=("size",))
    traffic, sizes = _traffic(table, vehicle), []
    for row, (name, label) in enumerate(zip(traffic, table.texts("size"), strict=True)):
        kinds = sorted({each.vehicle for each in CATEGORIES if each.name in TRAFFIC.get(name, ())})
        sizes.append((size_named(kinds[0], label) or "") if len(kinds) == 1 else "")
        if len(kinds) > 1:
            table.flag([row], vehicle, f"'{{value}}' has no sizes of its own. Give {' and '.join(kinds)} apart.")
        elif kinds and not sizes[-1]:
            table.flag([row], "size", f"'{{value}}' is not a size. Choose from: {'; '.join(SIZES[kinds[0]])}.")
    return _grouped(table, traffic, sizes, _rows_of_year(table, year))


def _open(path: Path) -> tuple[SheetTable, str]:
    def is_header(names: list[str]) -> bool:
        return not set(names).isdisjoint(VEHICLE) and not set(names).isdisjoint(SHARE)

    for sheet in open_sheets(path):
        if sheet.find_header(is_header) is not None and len(table := sheet.table(is_header)):
            return table, str(first_of(table, *VEHICLE))
    raise InputError(f"{path}: there is no table of shares. It needs rows below the columns 'vehicle' and 'share'.")


def _rows_of_year(table: SheetTable, year: int) -> list[int]:
    if "year" not in table:
        return list(range(len(table)))
    if not (is_wanted := table.numbers("year", required=True) == year).any():
        raise InputError([*table.problems, f"{table.place}: there are no rows for {year}."])
    return list(np.flatnonzero(is_wanted))


def _refuse_narrowing(table: SheetTable, but: Sequence[str]) -> None:
    unusable = {name_key(name) for name in _NARROWING if name not in but}
    for header in (each for each in table.headers if name_key(each) in unusable):
        advice = "Name the fuel with the vehicle, as in Diesel Car" if name_key(header) == "fuel" else "Remove it"
        table.problems.append(f"{table.place}: these shares cannot differ by the column '{header}'. {advice}.")
    table.raise_problems()


def _one_of(names: Sequence[str]) -> Callable[[str], str | None]:
    return lambda label: next((name for name in names if name_key(label) in (name, f"{name}s")), None)


def _named(table: SheetTable, column: str, name: Callable[[str], str | None], fault: str) -> list[str]:
    names = [name(label) or "" for label in table.texts(column)]
    table.flag([not each for each in names], column, fault)
    return names


def _traffic(table: SheetTable, column: str) -> list[str]:
    return _named(table, column, traffic_named(set(table.texts(column))).get, _NOT_A_VEHICLE)


def _grouped(table: SheetTable, groups: Sequence[str], parts: Sequence[str], rows: Sequence[int]) -> Groups:
    """Each group's shares must add up to 1 or to 100, within rounding."""
    column = str(first_of(table, *SHARE))
    shares = table.numbers(column, required=True)
    table.flag(shares < 0, column, "the share is negative ({value}).")
    table.raise_problems()
    grouped: Groups = defaultdict(dict)
    for row in rows:
        if parts[row] in grouped[groups[row]]:
            table.flag([row], None, "it repeats an earlier row. Keep one.")
        grouped[groups[row]][parts[row]] = float(shares[row])
    totals = {group: sum(each.values()) for group, each in grouped.items()}
    for group, total in totals.items():
        if min(abs(total - 1), abs(total / 100 - 1)) > ROUNDING:
            name = words(group).removeprefix("all ")
            table.problems.append(f"{table.place}: the shares for {name} add up to {total:g}, not 1 or 100.")
    table.raise_problems()
    return {group: {part: share / totals[group] for part, share in each.items()} for group, each in grouped.items()}
