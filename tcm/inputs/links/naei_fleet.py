"""The National Atmospheric Emissions Inventory's fleet projections, as a data set of fleet shares.

Its sheets are stacks of numbered blocks, each with a row of years, and with labels that hold until the next one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy.engine import Connection

from tcm.db.schema.links import BASE_FLEET, EURO_SHARE, SIZE_SHARE
from tcm.errors import InputError
from tcm.inputs.importers import Loaded
from tcm.inputs.links.data_sets import store_imported
from tcm.inputs.links.labels import area_named, euro_named, road_named, size_named, traffic_named, words
from tcm.inputs.reader import Sheet, cell_text, name_key
from tcm.links.data_set import Key
from tcm.links.vocabulary import FIRST_YEAR, LAST_YEAR, ZONES, roads_of

DESCRIPTION = "National Atmospheric Emissions Inventory, vehicle fleet composition projections"
BASIC_SHEET = "basicfleetsplit"
ROUNDING = 0.02
# For each sheet, the traffic that a block's Euro shares are for, by a word in its title.
_EURO_BLOCKS = {
    "car": {"petrol": "all_petrol_car", "diesel": "all_diesel_car"},
    "lgv": {"petrol": "all_petrol_lgv", "diesel": "all_diesel_lgv"},
    "rigid": {"rigid": "all_rigid_hgv"},
    "artic": {"artic": "all_artic_hgv"},
    "bus": {"tfl": "tfl_bus", "coach": "all_bus_and_coach"},
    "londontaxi": {"taxi": "all_taxi"},
}
_SIZED = {"car": "car", "rigid": "rigid_hgv", "artic": "artic_hgv"}
_TITLE = re.compile(r"\d[a-z]? ?(i+)?[.)]|.*fleet composition", re.IGNORECASE)


@dataclass(frozen=True)
class _Line:
    place: str
    title: str
    labels: list[str]
    by_year: dict[int, float]


def recognises(sheets: Sequence[Sheet]) -> bool:
    return any(name_key(sheet.name) == BASIC_SHEET for sheet in sheets)


def load(connection: Connection, sheets: Sequence[Sheet], name: str | None) -> list[Loaded]:
    base: dict[Key, float] = {}
    euro: dict[Key, float] = {}
    size: dict[Key, float] = {}
    for sheet in sheets:
        key = name_key(sheet.name)
        if key == BASIC_SHEET:
            base = _base_fleet(list(_lines(sheet)))
        elif key in _EURO_BLOCKS:
            lines = list(_lines(sheet))
            euro |= _euro_shares(lines, _EURO_BLOCKS[key])
            size |= _size_shares(lines, _SIZED[key]) if key in _SIZED else {}
    path = sheets[0].path
    if not base:
        raise InputError(f"{path}: its basic fleet split has no rows of area, road type and vehicle under years.")
    totals: dict[Key, float] = defaultdict(float)
    for (first, second, _, year), share in (*base.items(), *euro.items()):
        totals[first, second, year] += share
    if wrong := {key: total for key, total in totals.items() if abs(total - 1) > ROUNDING}:
        raise InputError(
            [
                f"{path}: the shares for {', '.join(map(str, key))} add up to {total:g}, not 1."
                for key, total in wrong.items()
            ]
        )
    tables = {BASE_FLEET: base, EURO_SHARE: euro, SIZE_SHARE: size}
    offered = {table: {key: [min(share, 1.0)] for key, share in shares.items()} for table, shares in tables.items()}
    return store_imported(connection, path, name, DESCRIPTION, offered)


def _year_columns(row: Sequence[Any]) -> dict[int, int]:
    """The first run of years. Some blocks have a second beside it."""
    years: dict[int, int] = {}
    for at, text in enumerate(map(cell_text, row)):
        if re.fullmatch(r"(19|20)\d\d", text):
            years[at] = int(text)
        elif years:
            break
    return years if len(years) > 1 else {}


def _lines(sheet: Sheet) -> Iterator[_Line]:
    title, years, labels = "", dict[int, int](), list[str]()
    for number, row in enumerate(sheet.rows(), 1):
        texts = [text for cell in row if (text := cell_text(cell))]
        if found := _year_columns(row):
            years, labels = found, [""] * min(found)
        elif len(texts) == 1 and _TITLE.match(texts[0]):
            title, years = words(texts[0]), {}
        elif values := {year: float(row[at]) for at, year in years.items() if isinstance(row[at], int | float)}:
            own = [cell_text(cell) for cell in row[: len(labels)]]
            # An area's name runs on into the row below, in brackets.
            first = next((at for at, text in enumerate(own) if text and not text.startswith("(")), None)
            if first is None or "ALL" in own:
                continue
            labels = labels[:first] + own[first:]
            place = f"{sheet.place}, row {number}"
            if min(values.values()) < -1e-9:
                raise InputError(f"{place}: a share is negative.")
            yield _Line(place, title, labels, {year: max(value, 0.0) for year, value in values.items()})


def _base_fleet(lines: Sequence[_Line]) -> dict[Key, float]:
    shares: dict[Key, float] = defaultdict(float)
    problems = []
    for line in lines:
        area_label, road_label, vehicle = [*filter(None, line.labels), "", ""][:3]
        area = area_named(area_label)
        road = road_named(f"london {road_label}" if area == "london" else road_label)
        label = re.sub(r"(?i)^(rigid|artic|psv)$", r"all \1", vehicle)
        traffic = traffic_named([label])[label]
        if area and road in roads_of(area) and traffic:
            for year, share in line.by_year.items():
                shares[area, road, traffic, year] += share
        else:
            problems.append(f"{line.place}: '{area_label}, {road_label}, {vehicle}' is not an area, road and vehicle.")
    if problems:
        raise InputError(problems)
    return shares


def _euro_shares(lines: Sequence[_Line], blocks: dict[str, str]) -> dict[Key, float]:
    """Failed catalysts and retrofits count in their Euro class. Of one vehicle's blocks, that for NOx is taken."""
    by_block: dict[Key, dict[str, dict[Key, float]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(float)))
    for line in lines:
        said = line.title.split()
        traffic = next((name for word, name in blocks.items() if word in said), None)
        standards = (re.split(r"(?i)\s*(?:\+|with|dpf|scr|egr)", label)[0] for label in line.labels if "uro" in label)
        euro = next(filter(None, map(euro_named, standards)), None)
        if traffic and euro and "composition" in said:
            in_london = "outside" not in said and bool({"london", "tfl"} & set(said))
            for zone in ZONES if "uk" in said else ["london" if in_london else "outside_london"]:
                for year, share in line.by_year.items():
                    by_block[zone, traffic][line.title][euro, year] += share
    shares: dict[Key, float] = {}
    for key, titles in by_block.items():
        block = titles[max(titles, key=lambda title: "nox" in title)]
        # Electric vehicles have no Euro class, so the rest can add up to less than 1.
        totals: dict[int, float] = defaultdict(float)
        for (_, year), share in block.items():
            totals[year] += share
        shares |= {(*key, euro, year): share / totals[year] for (euro, year), share in block.items() if totals[year]}
    return shares


def _size_shares(lines: Sequence[_Line], vehicle: str) -> dict[Key, float]:
    """Sizes do not change over the years of the projection, so its last year stands for all."""
    shares: dict[Key, float] = {}
    for line in lines:
        size = next(filter(None, (size_named(vehicle, label) for label in line.labels)), None)
        fuel = next((f"{fuel}_" for fuel in ("petrol", "diesel") if fuel in words(" ".join(line.labels))), "")
        years = [year for year in line.by_year if FIRST_YEAR <= year <= LAST_YEAR]
        if size and years:
            shares.setdefault((f"all_{fuel}{vehicle}", size), line.by_year[max(years)])
    return shares
