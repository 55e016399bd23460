"""Appendix 4 of the EMEP/EEA guidebook's chapter on road transport, as a data set of curves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sqlalchemy.engine import Connection

from tcm.db.schema.links import CURVE
from tcm.errors import InputError
from tcm.inputs.importers import Loaded
from tcm.inputs.links.columns import first_of
from tcm.inputs.links.data_sets import store_imported
from tcm.inputs.links.labels import CURVE_ROAD_TYPES, euro_named, quantity_named, size_named, words
from tcm.inputs.reader import Sheet, SheetTable
from tcm.links.data_set import Key
from tcm.links.vocabulary import ANY_SIZE, HALF_LOAD_PCT, LEVEL_PCT, LOADS_PCT, SLOPES_PCT
from tcm.model.arrays import Floats
from tcm.model.direct.curves import rational_factor

DESCRIPTION = "EMEP/EEA air pollutant emission inventory guidebook, 1.A.3.b.i-iv, Appendix 4"
COEFFICIENTS = ("alpha", "beta", "gamma", "delta", "epsilon", "zita", "hta")
CHECK_TOLERANCE = 1e-4
VEHICLES = {
    "passenger cars": ("car",),
    "light commercial vehicles": ("lgv",),
    "heavy duty trucks": ("rigid_hgv", "artic_hgv"),
    "buses": ("bus", "coach"),
    "l category": ("motorcycle",),
}
ENGINES = {"petrol": "petrol", "diesel": "diesel", "lpg bifuel lpg": "lpg", "lpg": "lpg", "cng": "cng"}
# Where a class is published with several technologies, the first of these that it has stands for it.
TECHNOLOGIES = ("", "pfi", "dpf scr", "scr", "dpf", "gdi")


@dataclass(frozen=True)
class PublishedCurves:
    """By row. `checked` is the sheet's own value of each curve, or NaN."""

    values: Floats  # [lowest speed, highest speed, coefficients and reduction; row]
    computed: Floats
    checked: Floats


def _is_header(names: list[str]) -> bool:
    return {"category", "segment", "euro_standard", "pollutant", *COEFFICIENTS} <= set(names)


def recognises(sheets: Sequence[Sheet]) -> bool:
    return any(sheet.find_header(_is_header) is not None for sheet in sheets)


def published_curves(table: SheetTable) -> PublishedCurves:
    """The reduction's header says per cent, but the workbook holds a fraction. The check values would show a change."""
    columns = ("min_speed_km_h", "max_speed_km_h", *COEFFICIENTS, "reduction_factor_percent")
    values = np.array([table.numbers(column) for column in columns])
    values[-1] = np.nan_to_num(values[-1])
    computed = checked = np.full(len(table), np.nan)
    if check := next((at for at, name in enumerate(table.names) if name.startswith("ef_g_km")), None):
        # The column before holds the speed, which the official workbook limits to the curve's range.
        speed_kmh, checked = table.numbers(check - 1), table.numbers(check)
        computed = rational_factor(np.clip(speed_kmh, np.maximum(values[0], 1e-9), values[1]), list(values[2:]))
    return PublishedCurves(values, computed, checked)


def open_table(sheets: Sequence[Sheet]) -> SheetTable:
    return next(sheet for sheet in sheets if sheet.find_header(_is_header) is not None).table(_is_header, exact=True)


def load(connection: Connection, sheets: Sequence[Sheet], name: str | None) -> list[Loaded]:
    """Takes energy, NOx and exhaust PM for the toolkit's vehicles, and passes over the other rows."""
    table = open_table(sheets)
    curves = published_curves(table)
    technology = [words(each) for each in table.texts("technology")] if "technology" in table else [""] * len(table)
    rank = [TECHNOLOGIES.index(each) if each in TECHNOLOGIES else len(TECHNOLOGIES) for each in technology]
    chosen: dict[Key, int] = {}
    for row, key in sorted(_keys(table), key=lambda pair: rank[pair[0]]):
        chosen.setdefault(key, row)
    is_used = np.isin(np.arange(len(table)), list(chosen.values()))
    low, high = curves.values[:2]
    table.flag(is_used & np.isnan(curves.values).any(axis=0), None, "a speed limit or coefficient is missing.")
    table.flag(is_used & ((low < 0) | (high <= low)), None, "its range of speeds is empty or starts below 0.")
    differs = np.abs(curves.computed - curves.checked) > CHECK_TOLERANCE * np.abs(curves.checked) + 1e-9
    table.flag(is_used & differs, None, "its coefficients do not give the emission factor beside them.")
    table.raise_problems()
    if not chosen:
        raise InputError(f"{table.place}: it has no curve of energy, NOx or PM for any of the toolkit's vehicles.")
    offered = {key: curves.values[:, row].tolist() for key, row in chosen.items()}
    return store_imported(connection, sheets[0].path, name, DESCRIPTION, {CURVE: offered})


def _keys(table: SheetTable) -> list[tuple[int, Key]]:
    slopes, loads = (
        np.nan_to_num(100 * table.numbers(column), nan=default).round().tolist()
        if (column := first_of(table, *names))
        else [default] * len(table)
        for names, default in ((("road_slope", "slope"), LEVEL_PCT), (("load",), HALF_LOAD_PCT))
    )
    labels = [table.texts(column) for column in ("category", "fuel", "segment", "euro_standard", "pollutant", "mode")]
    keys = []
    for row, (category, fuel, segment, standard, pollutant, mode) in enumerate(zip(*labels, strict=True)):
        if not (quantity := quantity_named(pollutant)):
            continue
        engine, euro, road_type = ENGINES.get(words(fuel)), euro_named(standard), CURVE_ROAD_TYPES.get(words(mode))
        for vehicle in VEHICLES.get(words(category), ()):
            size = ANY_SIZE if engine == "cng" and vehicle in ("bus", "coach") else size_named(vehicle, segment)
            if not (engine and size and euro and road_type):
                continue
            if slopes[row] in SLOPES_PCT and loads[row] in LOADS_PCT:
                keys.append(
                    (row, (vehicle, engine, size, euro, quantity, int(slopes[row]), int(loads[row]), road_type))
                )
            else:
                table.flag([row], None, "the slope must be -0.06 to 0.06 in steps of 0.02, and the load 0, 0.5 or 1.")
    return keys
