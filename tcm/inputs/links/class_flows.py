"""Links with a column of flows for each of TAG's vehicle classes, as transport models export them."""

import re
from collections.abc import Mapping

import numpy as np

from tcm.errors import InputError
from tcm.inputs.links import columns, toolkit_sheet
from tcm.inputs.links.columns import LinkFile, LinkOptions, first_of
from tcm.inputs.reader import Sheet, SheetTable, name_key
from tcm.links.vocabulary import ROADS, roads_of
from tcm.model.arrays import Floats, Integers

CLASSES = {"car": "all_car", "lgv": "all_lgv", "ogv1": "all_ogv1", "ogv2": "all_ogv2", "psv": "all_bus_and_coach"}
# Beyond a vehicle of rounding in each class, this leaves room for motorcycles.
TOTAL_TOLERANCE = 0.03
_CLASS = re.compile(rf"(?:flow)?({'|'.join(CLASSES)})s?(?:flows?|veh|vehicles)?")
_ANY_TRAFFIC = re.compile(rf"(?:flow)?(?:{'|'.join(CLASSES)}|ogv|hgv|hdv|bus|coach|van|taxi|motorcycle)(?!riage).*")


def is_class_header(names: list[str]) -> bool:
    keys = set(map(name_key, names))
    has_shares = any(key.startswith("percent") and _ANY_TRAFFIC.match(key.removeprefix("percent")) for key in keys)
    return any(map(_CLASS.fullmatch, keys)) and not keys.isdisjoint(map(name_key, toolkit_sheet.ID)) and not has_shares


def read_class_flows(
    sheet: Sheet, area: str | None, needs_length: bool, road: str | None, options: LinkOptions
) -> LinkFile:
    table = sheet.table(is_class_header, text=toolkit_sheet.ID)
    traffic = {header: CLASSES[found[1]] for header in table.headers if (found := _CLASS.fullmatch(name_key(header)))}
    unread = toolkit_sheet.unread_columns(table, list(traffic))
    notes, vehicles = [f"{note} Flows are headed Car, LGV, OGV1, OGV2 and PSV." for note in unread], {}
    for header, name in traffic.items():
        if name in vehicles:
            table.problems.append(f"{table.place}: column '{header}' repeats another. Keep one.")
        vehicles[name] = columns.flows(table, header)
    _check_totals(table, vehicles)
    source_id = toolkit_sheet.link_names(table)
    roads, area = _roads(table, area, road, notes)
    network = toolkit_sheet.network_of(table, source_id, roads, vehicles, needs_length, options, notes)
    return LinkFile(network, area, "TAG classes", notes)


def _check_totals(table: SheetTable, vehicles: Mapping[str, Floats]) -> None:
    """A total shows whether the columns are percentages in disguise, or leave some traffic out."""
    if (lorries := first_of(table, "hgv", "hgvs", "hdv", "ogv")) and not {"all_ogv1", "all_ogv2"} & set(vehicles):
        table.problems.append(f"{table.place}: TAG has no class {lorries.upper()}. Divide it into OGV1 and OGV2.")
    elif column := first_of(table, *toolkit_sheet.FLOW):
        total, of_classes = table.numbers(column), np.sum(list(vehicles.values()), axis=0)
        table.flag(
            np.abs(total - of_classes) > len(vehicles) + TOTAL_TOLERANCE * total,
            column,
            "the classes do not add up to {value}. If they are percentages, head them % Car and so on.",
        )


def _roads(table: SheetTable, area: str | None, given: str | None, notes: list[str]) -> tuple[Integers, str]:
    if column := first_of(table, "road_type"):
        return toolkit_sheet.roads_and_area(table, column, area)
    area = area or ("london" if given in roads_of("london") else "england")
    if given and given not in roads_of(area):
        raise InputError(f"{given} is not a road type of the area {area}. Choose from: {', '.join(roads_of(area))}.")
    road = given or ("london_outer" if area == "london" else "urban")
    if not given:
        notes.append(f"There is no column 'Road Type', so the EFT method takes every link as {road}.")
    return np.full(len(table), ROADS.index(road)), area
