"""Reading a file of links into arrays, whichever layout it has."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.links.class_flows import is_class_header, read_class_flows
from tcm.inputs.links.columns import SPEED, LinkFile, LinkOptions
from tcm.inputs.links.count_points import ROAD_CLASSES, CountPointOptions, is_count_point_header, read_count_points
from tcm.inputs.links.labels import area_named, road_named
from tcm.inputs.links.toolkit_sheet import is_toolkit_header, read_toolkit_sheet
from tcm.inputs.reader import name_key, open_sheets
from tcm.links.vocabulary import AREAS, HIGHEST_KMH, LOWEST_KMH, ROADS


def read_links(
    path: Path,
    area: str | None = None,
    needs_length: bool = False,
    counts: CountPointOptions | None = None,
    options: LinkOptions | None = None,
) -> LinkFile:
    """The links of the first sheet that has any, the toolkit's "Input Data" before others. Reports every bad row."""
    counts, options = counts or CountPointOptions(), options or LinkOptions()
    area = None if area is None else known_area(area)
    for sheet in sorted(open_sheets(path), key=lambda each: name_key(each.name) != "inputdata"):
        if sheet.find_header(is_count_point_header) is not None:
            file = read_count_points(sheet, area or AREAS[0], needs_length, counts)
        elif sheet.find_header(is_class_header) is not None:
            _refuse_count_options(path, counts)
            file = read_class_flows(sheet, area, needs_length, counts.road, options)
        elif sheet.find_header(is_toolkit_header) is not None:
            _refuse_count_options(path, counts)
            if counts.road:
                raise TcmError(f"{path} has the toolkit's columns, which give each link's road type. Leave yours out.")
            file = read_toolkit_sheet(sheet, area, needs_length, options)
        else:
            continue
        if not len(file.network):
            raise InputError(f"{sheet.place}: there are no links below the header.")
        return replace(file, notes=[*sheet.remarks, *file.notes])
    raise InputError(
        f"{path}: there is no table of links. It needs a header such as SourceID, Road Type, Traffic Flow, % HDV, "
        "Speed (kph), No of Hours, Link Length (km); or Car, LGV, OGV1, OGV2 and PSV in place of the flow and "
        "percentages; or else the columns of a DfT count-point file."
    )


def _refuse_count_options(path: Path, counts: CountPointOptions) -> None:
    if counts.speeds_kmh or counts.count_year:
        raise TcmError(f"--speed and --count-year are for DfT count points, and {path} is not that.")


def known_area(label: str) -> str:
    if (area := area_named(label)) is None:
        raise TcmError(f"There is no area '{label}'. {suggestion(label, AREAS)}")
    return area


def known_road(label: str) -> str:
    if (road := road_named(label)) is None:
        raise TcmError(f"There is no road type '{label}'. {suggestion(label, ROADS)}")
    return road


def speeds_by_road_kmh(speeds: Mapping[str, float | str]) -> dict[str, float]:
    """From km/h, or from text such as "30mph"."""
    converted = {}
    for label, speed in speeds.items():
        found = re.fullmatch(r"([0-9]+(?:\.[0-9]*)?) *([a-z/]*)", str(speed).strip().lower())
        if not found or (unit := name_key(f"speed{found[2]}")) not in SPEED:
            raise TcmError(f"'{speed}' is not a speed. Write, for example, urban=40 or motorway=65mph.")
        speed_kmh = float(found[1]) * SPEED[unit]
        if not LOWEST_KMH <= speed_kmh <= HIGHEST_KMH:
            raise TcmError(f"The speed of {speed} for {label} is outside {LOWEST_KMH} to {HIGHEST_KMH} km/h.")
        converted[name_key(label) if name_key(label) in ROAD_CLASSES else known_road(label)] = speed_kmh
    return converted
