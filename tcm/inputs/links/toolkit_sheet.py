"""The toolkit's own input table, in any of its six traffic formats."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tcm.errors import InputError, suggestion
from tcm.inputs.links import columns
from tcm.inputs.links.columns import LinkFile, LinkOptions, first_of
from tcm.inputs.links.labels import area_named, road_named, traffic_named, words
from tcm.inputs.reader import Sheet, SheetTable, cell_text, name_key
from tcm.links.network import Network
from tcm.links.vocabulary import HALF_LOAD_PCT, ROADS, SLOPES_PCT, TRAFFIC, ZONES, roads_of
from tcm.model.arrays import Floats, Integers, Labels, ratio

ID = ("source_id", "link_id", "id")
DAILY_FLOW = ("aadt", "aadf")
FLOW = ("traffic_flow", "flow", *DAILY_FLOW)
HOURS = ("no_of_hours", "number_of_hours", "hours")
GRADIENT = ("percent_gradient", "gradient_percent", "gradient")
LOAD = ("percent_load", "load_percent", "load")
DIRECTION = ("flow_direction", "direction")
ROUNDING_PCT = 0.5
STEEPEST_PCT = 30
UPHILL_SHARES = {"uphill": 1.0, "up": 1.0, "downhill": 0.0, "down": 0.0, "twoway": 0.5, "twowaytraffic": 0.5, "": 0.5}
ROAD_LABELS = "Urban, Rural or Motorway (not London), or London - Central, Inner, Outer or Motorway"
_FRACTIONS = "If they are fractions, or cells formatted as %, write 5 for 5%."
# Each format by a column that no simpler one has.
_FORMATS = {
    "all_ogv1": "TAG classes",
    "all_petrol_lgv": "Detailed Option 4",
    "all_petrol_car": "Detailed Option 3",
    "all_rigid_hgv": "Detailed Option 2",
    "all_car": "Detailed Option 1",
    "all_hdv": "Basic Split",
}


def is_toolkit_header(names: list[str]) -> bool:
    keys = set(map(name_key, names))
    return sum(not keys.isdisjoint(map(name_key, group)) for group in (ID, ("road_type",), FLOW, HOURS)) >= 2


def read_toolkit_sheet(sheet: Sheet, area: str | None, needs_length: bool, options: LinkOptions) -> LinkFile:
    table = sheet.table(is_toolkit_header, text=ID)
    notes: list[str] = []
    required = {"SourceID": ID, "Road Type": ("road_type",), "Traffic Flow": FLOW}
    found = {label: first_of(table, *names) for label, names in required.items()}
    if missing := [label for label, column in found.items() if column is None]:
        raise InputError([f"{table.place}: there is no column '{label}'. Add it." for label in missing])
    _, road_column, flow_column = map(str, found.values())
    source_id, boxes = link_names(table), _option_boxes(sheet.head[: table.header_row - 1])
    road, area = roads_and_area(table, road_column, area or area_named(boxes.get("area", "")))
    flow = columns.flows(table, flow_column)
    shares = _shares(table, flow, notes)
    vehicles = {traffic: flow * share for traffic, share in shares.items()}
    network = network_of(table, source_id, road, vehicles, needs_length, options, notes)
    notes += unread_columns(table, _share_headers(table))
    layout = next((name for traffic, name in _FORMATS.items() if traffic in shares), "All Vehicle Types")
    return LinkFile(network, area, layout, notes, int(boxes["year"]) if boxes.get("year", "").isdecimal() else None)


def link_names(table: SheetTable) -> Labels:
    column = str(first_of(table, *ID))
    source_id = table.texts(column)
    table.flag(source_id == "", column, "the cell is blank. Give the link a name.")
    if len(table) > 1 and name_key(source_id[-1]) in ("total", "totals", "grandtotal"):
        table.flag([len(table) - 1], column, "a row of totals would count the traffic twice. Delete it.")
    return source_id


def network_of(
    table: SheetTable,
    source_id: Labels,
    road: Integers,
    vehicles: Mapping[str, Floats],
    needs_length: bool,
    options: LinkOptions,
    notes: list[str],
) -> Network:
    """Reads the rest of the columns, and raises every problem of the table."""
    network = Network(
        source_id,
        road,
        vehicles,
        columns.speeds_kmh(table, required=True, any_speed=options.any_speed),
        _hours(table, options.hours),
        columns.lengths_km(table, needs_length, notes),
        _percentages(table, GRADIENT, 0, STEEPEST_PCT),
        _uphill_shares(table),
        _percentages(table, LOAD, HALF_LOAD_PCT, 100),
    )
    table.raise_problems()
    if (is_steep := network.gradient_pct > SLOPES_PCT[-1]).any():
        notes.append(f"The gradient counts as {SLOPES_PCT[-1]}% on {columns.some_links(table, is_steep)}.")
    if 0 < network.gradient_pct.max(initial=0) <= STEEPEST_PCT / 100:
        notes.append(f"No gradient is above {STEEPEST_PCT / 100}%. {_FRACTIONS}")
    if (is_fraction := (network.load_pct > 0) & (network.load_pct <= 1)).any():
        notes.append(f"The load is 1% or less on {columns.some_links(table, is_fraction)}. Write 50 for half load.")
    if (is_repeat := columns.repeats(source_id)).any():
        notes.append(
            f"Duplicate SourceID, such as '{source_id[is_repeat][0]}', on {columns.some_links(table, is_repeat)}."
        )
    if table.note_rows:
        notes.append(f"Rows from {table.note_rows[0]} on were taken for notes, not links.")
    return network


def unread_columns(table: SheetTable, traffic_headers: Sequence[str]) -> list[str]:
    """A note of them, since one may be a gradient or a kind of traffic under another name."""
    kinds = ID, ("road_type",), FLOW, HOURS, GRADIENT, LOAD, DIRECTION, columns.SPEED, columns.LENGTH
    read = {name_key(name) for name in (*(first_of(table, *names) for names in kinds), *traffic_headers) if name}
    unread = [f"'{header}'" for header in table.headers if name_key(header) not in read]
    return [f"These columns are not read: {', '.join(unread)}."] if unread else []


def _option_boxes(rows: Sequence[Sequence[Any]]) -> dict[str, str]:
    """Each label above the table, with the cell after it."""
    filled = [[text for cell in row if (text := cell_text(cell))] for row in rows]
    return {words(label): value for row in filled for label, value in pairwise(row)}


def roads_and_area(table: SheetTable, column: str, area: str | None) -> tuple[Integers, str]:
    """With no area given, it is London if every road is, and otherwise England."""
    road = columns.coded(table.texts(column), lambda text: ROADS.index(name) if (name := road_named(text)) else -1)
    table.flag(road < 0, column, f"'{{value}}' is not a road type. Use {ROAD_LABELS}.")
    in_london = road >= len(ZONES["outside_london"])
    area = area or ("london" if in_london.any() and in_london[road >= 0].all() else "england")
    table.flag(
        (road >= 0) & ~np.isin(road, [ROADS.index(name) for name in roads_of(area)]),
        column,
        f"'{{value}}' is not a road type of the area {area}. Change it, or choose the area with --area.",
    )
    return road, area


def _share_headers(table: SheetTable) -> list[str]:
    others = {name_key(name) for name in (*GRADIENT, *LOAD)}
    return [
        header
        for header, name in zip(table.headers, table.names, strict=True)
        if {"percent", "percentage", "pct"} & set(name.split("_")) and name_key(name) not in others
    ]


def _shares(table: SheetTable, flow: Floats, notes: list[str]) -> dict[str, Floats]:
    """Fractions that add up to exactly 1."""
    headers = _share_headers(table)
    if not headers:
        table.problems.append(f"{table.place}: no column divides the flow. Add '% HDV', or '% Car', '% LGV' and so on.")
    percent: dict[str, Floats] = {}
    for header, traffic in traffic_named(headers).items():
        if traffic is None:
            hint = suggestion(header, (f"% {name.removeprefix('all_').replace('_', ' ')}" for name in TRAFFIC))
            table.problems.append(f"{table.place}: column '{header}' is not a kind of vehicle. {hint}")
            continue
        if traffic in percent:
            table.problems.append(f"{table.place}: column '{header}' repeats another. Keep one.")
        values = table.numbers(header, required=len(headers) == 1, one_percent=1)
        table.flag((values < 0) | (values > 100), header, "{value} is not between 0 and 100.")
        percent[traffic] = np.where(table.is_blank(header), 0.0, values)
    if not percent or len(percent) < len(headers):
        return {}
    if list(percent) == ["all_hdv"]:
        # A bus lane's 100% is then 1.
        if not (percent["all_hdv"] > 1).any() and (percent["all_hdv"] % 1 > 0).any():
            notes.append(f"No % HDV is above 1. {_FRACTIONS}")
        percent["all_ldv"] = 100 - percent["all_hdv"]
    total = np.sum(list(percent.values()), axis=0)
    is_wrong = (np.abs(total - 100) > ROUNDING_PCT + 1e-9) & ~((flow == 0) & (total == 0))
    for value in np.unique(total[is_wrong].round(2))[: columns.ROWS_NAMED * 4].tolist():
        hint = " Write 5 for 5%, in cells not formatted as percentages." if value == 1 else ""
        is_this = is_wrong & (total.round(2) == value)
        table.flag(is_this, None, f"the percentages add up to {value:g}, not 100.{hint}")
        is_wrong &= ~is_this
    table.flag(is_wrong, None, "the percentages do not add up to 100.")
    return {traffic: ratio(values, total) for traffic, values in percent.items()}


def _hours(table: SheetTable, default: float | None) -> Floats:
    if (column := first_of(table, *HOURS)) is None:
        if first_of(table, *FLOW) in DAILY_FLOW:
            default = 24
        if default is None:
            table.problems.append(f"{table.place}: there is no column 'No of Hours'. Add it, with 24 for daily flows.")
        return np.full(len(table), float(default or 24))
    hours = table.numbers(column, required=True)
    table.flag((hours < 1) | (hours > 24), column, "{value} hours is outside 1 to 24.")
    return hours


def _percentages(table: SheetTable, names: Sequence[str], default: float, most: float) -> Floats:
    if (column := first_of(table, *names)) is None:
        return np.full(len(table), float(default))
    values = table.numbers(column, one_percent=1)
    table.flag((values < 0) | (values > most), column, f"{{value}} is not between 0 and {most}.")
    return np.nan_to_num(values, nan=default)


def _uphill_shares(table: SheetTable) -> Floats:
    if (column := first_of(table, *DIRECTION)) is None:
        return np.full(len(table), UPHILL_SHARES[""])
    shares = columns.coded(table.texts(column), lambda text: UPHILL_SHARES.get(name_key(text), np.nan))
    table.flag(np.isnan(shares), column, "'{value}' is not a direction. Use Up Hill, Down Hill or Two Way Traffic.")
    return shares
