"""A user's own TAG data book. Tables move between releases, so each is found by its labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sqlalchemy.engine import Connection

from tcm.db.schema import TABLES
from tcm.db.schema.databooks import PREFIX
from tcm.errors import InputError
from tcm.inputs.appraisal import databook_tables as tables
from tcm.inputs.appraisal.databook_sheets import PLAIN_HEADERS, plain_table, table_sheets
from tcm.inputs.appraisal.databooks import BUNDLED, share_problems, store_databook
from tcm.inputs.appraisal.labelled import Figure, across, by_label, down
from tcm.inputs.importers import Loaded
from tcm.inputs.reader import Sheet, cell_text

BASE_CURVES, DISCOUNT_RATES = "A1.3.8", "A1.1.1"
# Forecast curves come after base curves, and take their place.
READERS = {
    BASE_CURVES: tables.speed_limits,
    "A1.3.11": tables.curves,
    "A1.3.10": tables.efficiency,
    "A1.3.9": tables.fleet,
    "A3.3": tables.carbon,
    "A1.3.7": tables.fuel_prices,
    "A3.4": tables.carbon_values,
    DISCOUNT_RATES: tables.discount_rates,
    "Annual Parameters": tables.deflator,
}
_MONEY_TABLES = ("fuel_price", "carbon_value")
_LONGEST_VEHICLE_LABEL = 3


def import_databook(connection: Connection, sheets: Sequence[Sheet], name: str | None) -> list[Loaded]:
    path, found, problems = sheets[0].path, tables.Found(), list[str]()
    plain = plain_table(sheets)
    candidates = {plain: [sheets[0]]} if plain else table_sheets(sheets)
    for number in (each for each in READERS if each in candidates):
        try:
            found |= _first_readable(number, candidates[number], bool(plain))
        except InputError as error:
            problems += error.problems
    problems += [f"{path}: {each}" for key, rows in found.items() for each in _faults(key, rows)]
    if problems:
        raise InputError(problems)

    version = _version([sheet for each in candidates.values() for sheet in each])
    if name is None:
        # Plain tables come a file each, so they are named after their folder.
        name = version or (path.absolute().parent.name if plain else path.stem)
        name += "-imported" * (name in BUNDLED)
    if name.strip() in (*BUNDLED, ""):
        raise InputError(f"{path}: '{name}' is a bundled data book. Give yours another name, with --name.")
    loaded = store_databook(connection, path, name.strip(), f"TAG data book {version}".strip(), found)
    return [replace(each, table=f"{each.table} (data book {name.strip()})") for each in loaded]


def _first_readable(number: str, sheets: Sequence[Sheet], is_plain: bool) -> tables.Found:
    for sheet in sheets:
        if is_plain:
            figures = down(sheet, PLAIN_HEADERS[number])
        else:
            figures = list(_base_figures(sheet) if number == BASE_CURVES else across(sheet, number == DISCOUNT_RATES))
        found = READERS[number](figures)
        if number == BASE_CURVES:
            # Without its base year a curve cannot be placed in time.
            found |= tables.curves(each for each in figures if each.year)
        if found:
            price_year = _price_year(sheet)
            return {
                key: [row | {"price_year": price_year} if key[0] in _MONEY_TABLES else row for row in rows]
                for key, rows in found.items()
            }
    raise InputError(
        f"{sheets[0].place}: this looks like table {number}, but its rows and headings were not found. "
        "Restore the published layout, or delete the sheet."
    )


def _base_figures(sheet: Sheet) -> Iterator[Figure]:
    """Each block of vehicles has its base year in a heading above it, as in (litres per km, 2015)."""
    rows = sheet.rows()
    for at, figure in by_label(sheet, lambda words: len(words) <= _LONGEST_VEHICLE_LABEL and tables.engine_of(words)):
        above = (re.search(r"per km\W+(\d{4})", cell_text(cell)) for row in reversed(rows[:at]) for cell in row)
        yield replace(figure, year=next((int(each[1]) for each in above if each), None))


def _version(sheets: Sequence[Sheet]) -> str:
    """From a label in the first column, such as May 2024 v1.23."""
    cells = (cell_text(row[0]) for sheet in sheets for row in sheet.head if row)
    found = (re.fullmatch(r".{0,30}\b(v\d+(?:\.\d+)+[a-z]?)", cell) for cell in cells)
    return next((each[1] for each in found if each), "")


def _price_year(sheet: Sheet) -> int | None:
    """The setting at the top of a sheet, else a title such as (2010 prices)."""
    lines = [" ".join(filter(None, map(cell_text, row))) for row in sheet.head]
    for pattern in (r"^price year\W+((?:19|20)\d\d)\b", r"\b((?:19|20)\d\d) prices"):
        if found := next(filter(None, (re.search(pattern, line, re.IGNORECASE) for line in lines)), None):
            return int(found[1])
    return None


def _faults(key: tuple[str, ...], rows: Sequence[dict[str, float]]) -> list[str]:
    needed = [field.name for field in TABLES[PREFIX + key[0]].values if not field.nullable]
    absent = [f"{' '.join(key)} has no {name} in {row['year']}." for row in rows for name in needed if name not in row]
    return absent or share_problems(key, rows)
