"""The Department for Transport's annual average daily flows at count points, in its present and its older layout."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tcm.errors import InputError
from tcm.inputs.links import columns
from tcm.inputs.links.columns import LinkFile, first_of
from tcm.inputs.reader import Sheet, SheetTable, name_key
from tcm.links.network import Network
from tcm.links.vocabulary import HALF_LOAD_PCT, ROADS, roads_of
from tcm.model.arrays import Floats, Integers, Labels, Mask

ID = ("count_point_id", "cp")
# For each kind of traffic, its columns, each under its present name and its older ones.
COUNTS = {
    "motorcycle": [("two_wheeled_motor_vehicles", "motorcycles", "fd2wmv")],
    "all_car": [("cars_and_taxis", "cars_taxis", "fdcar")],
    "all_bus_and_coach": [("buses_and_coaches", "buses_coaches", "fdbus")],
    "all_lgv": [("lgvs", "light_goods_vehicles", "fdlgv")],
    "all_rigid_hgv": [
        ("hgvs_2_rigid_axle", "v2_axle_rigid_hgv", "fdhgvr2"),
        ("hgvs_3_rigid_axle", "v3_axle_rigid_hgv", "fdhgvr3"),
        ("hgvs_4_or_more_rigid_axle", "v4or5_axle_rigid_hgv", "fdhgvr4"),
    ],
    "all_artic_hgv": [
        ("hgvs_3_or_4_articulated_axle", "v3or4_axle_artic_hgv", "fdhgva3"),
        ("hgvs_5_articulated_axle", "v5_axle_artic_hgv", "fdhgva5"),
        ("hgvs_6_articulated_axle", "v6ormore_axle_artic_hgv", "fdhgva6"),
    ],
}
CATEGORY = ("road_category", "rcat")
ROAD_NAME = ("road_name", "road", "road_number")
ROAD_CLASSES = ("major", "minor")
_MOTORWAY = re.compile(r"M\d+.*|A\d+ ?\(?M\)?", re.IGNORECASE)
_CATEGORIES = {"TM": "motorway", "PM": "motorway"} | {
    first + second: road for first in "TPBCU" for second, road in (("U", "urban"), ("R", "rural"))
}
# Trunk and principal roads are major; B, C and unclassified roads are minor.
_CLASSES = {code: "major" if code[0] in "TP" else "minor" for code in _CATEGORIES}


@dataclass(frozen=True)
class CountPointOptions:
    """What such a file lacks. Speeds are by road type, or by ROAD_CLASSES for roads other than motorways."""

    speeds_kmh: Mapping[str, float] = field(default_factory=dict)
    assumed_speeds_kmh: Mapping[str, float] = field(default_factory=dict)
    road: str | None = None
    count_year: int | None = None


def is_count_point_header(names: list[str]) -> bool:
    keys = set(map(name_key, names))
    return all(not keys.isdisjoint(map(name_key, group)) for group in (ID, COUNTS["all_car"][0]))


def read_count_points(sheet: Sheet, area: str, needs_length: bool, options: CountPointOptions) -> LinkFile:
    table = sheet.table(is_count_point_header, text=ID)
    if "hour" in table:
        raise InputError(f"{table.place}: these are raw hourly counts. Use the annual average daily flows.")
    notes: list[str] = []
    vehicles = {
        traffic: np.sum([columns.flows(table, first_of(table, *names) or names[0]) for names in parts], axis=0)
        for traffic, parts in COUNTS.items()
    }
    labels: dict[str, Labels] = {}
    if year_column := first_of(table, "year", "aadf_year"):
        labels["count_year"] = np.nan_to_num(table.numbers(year_column, required=True, whole=True)).astype(int)
    if direction_column := first_of(table, "direction_of_travel", "idir"):
        labels["direction"] = table.texts(direction_column)
    everywhere, is_used = np.ones(len(table)), np.full(len(table), options.count_year is None)
    if options.count_year is not None and year_column:
        is_used = labels["count_year"] == options.count_year
    road = _roads(table, is_used, area, options.road, notes)
    network = Network(
        table.texts(str(first_of(table, *ID))),
        _only_the_m25_as_london_motorway(table, road, options.road),
        vehicles,
        _speeds_kmh(table, is_used, road, options, notes),
        24 * everywhere,
        columns.lengths_km(table, needs_length, notes, is_used),
        0 * everywhere,
        everywhere / 2,
        HALF_LOAD_PCT * everywhere,
        labels,
    )
    table.raise_problems()
    years = np.unique(labels.get("count_year", [])).tolist()
    if options.count_year is not None:
        if options.count_year not in years:
            held = ", ".join(map(str, years)) or "no column of years"
            raise InputError(f"{table.place}: there are no counts for {options.count_year}. It has {held}.")
        network = network[np.flatnonzero(is_used)]
        notes.append(f"Only the {len(network):,} counts of {options.count_year} are used, of {len(table):,} rows.")
    elif len(years) > 1:
        notes.append(
            f"The counts are from {years[0]} to {years[-1]}, so ids are duplicated and totals count a road once for "
            "each year. Choose one with --count-year."
        )
    if (options.count_year or len(years) <= 1) and (repeated := columns.repeats(network.source_id).sum()):
        notes.append(f"Duplicate count point ids on {repeated:,} links.")
    return LinkFile(network, area, "DfT count points", notes)


def _roads(table: SheetTable, is_used: Mask, area: str, given: str | None, notes: list[str]) -> Integers:
    """The older layout says whether a road is urban or rural. The present one shows only which are motorways."""
    roads = np.full(len(table), "", dtype=object)
    if category_column := first_of(table, *CATEGORY):
        roads[:] = columns.coded(table.texts(category_column), lambda code: _CATEGORIES.get(code.upper(), ""))
    if name_column := first_of(table, *ROAD_NAME):
        roads[columns.coded(table.texts(name_column), lambda name: bool(_MOTORWAY.fullmatch(name))) > 0] = "motorway"
    if area == "london":
        roads = np.where(roads == "motorway", "london_motorway", "").astype(object)
    if given and given not in roads_of(area):
        raise InputError(f"{given} is not a road type of the area {area}. Choose from: {', '.join(roads_of(area))}.")
    default = given or ("london_outer" if area == "london" else "urban")
    if (is_assumed := (roads == "") & is_used).any() and not given:
        notes.append(f"The road type is assumed {default} on {columns.some_links(table, is_assumed)}. Use --road-type.")
    roads[roads == ""] = default
    return columns.coded(roads, ROADS.index)


def _only_the_m25_as_london_motorway(table: SheetTable, road: Integers, given: str | None) -> Integers:
    """The user guide gives London's other motorways the fleet of its streets. They keep a motorway's speed."""
    if not (name_column := first_of(table, *ROAD_NAME)):
        return road
    is_m25 = columns.coded(table.texts(name_column), lambda name: name.upper() == "M25") > 0
    return np.where((road == ROADS.index("london_motorway")) & ~is_m25, ROADS.index(given or "london_outer"), road)


def _speeds_kmh(
    table: SheetTable, is_used: Mask, road: Integers, options: CountPointOptions, notes: list[str]
) -> Floats:
    """A column of speeds comes first, then the road's class, then its type."""
    speed_kmh = columns.speeds_kmh(table, required=False)
    classes = np.full(len(table), "")
    if column := first_of(table, "road_type", *CATEGORY):
        classes = columns.coded(table.texts(column), lambda text: _CLASSES.get(text.upper(), text.lower()))
    is_motorway = np.isin(road, [at for at, name in enumerate(ROADS) if name.endswith("motorway")])
    for name in (*ROAD_CLASSES, *ROADS):
        is_named = road == ROADS.index(name) if name in ROADS else (classes == name) & ~is_motorway
        chosen = is_named & is_used & np.isnan(speed_kmh)
        if name in options.speeds_kmh:
            speed_kmh[chosen] = options.speeds_kmh[name]
        elif name in options.assumed_speeds_kmh and chosen.any():
            speed_kmh[chosen] = assumed = options.assumed_speeds_kmh[name]
            notes.append(
                f"The speed is assumed {assumed:g} km/h on {columns.some_links(table, chosen)}. "
                f"Give your own, as in --speed {name}={assumed:g}."
            )
        elif name in ROADS:
            table.flag(chosen, None, f"there is no speed. Give one, as in --speed {name}=50.")
    return speed_kmh
