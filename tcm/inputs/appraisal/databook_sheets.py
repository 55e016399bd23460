"""Telling a TAG data book from other files. Every command imports this, so it stays light."""

import re
from collections.abc import Sequence

from sqlalchemy.engine import Connection

from tcm.inputs.importers import Importer, Loaded
from tcm.inputs.reader import Sheet, cell_text, name_key

NUMBERS = ("A1.1.1", "A1.3.7", "A1.3.8", "A1.3.9", "A1.3.10", "A1.3.11", "A3.3", "A3.4")
DEFLATOR_SHEET = "Annual Parameters"
TITLE_ROWS = 30
_TITLE = re.compile(r"(?:(?:(?:Web)?TAG )?Table )?A ?(\d(?:\.\d+)+)(?::.*)?", re.IGNORECASE | re.DOTALL)
# The tables one to a file, as PTV Visum holds them. A header that has the columns of an earlier one is that one.
PLAIN_HEADERS = {
    "A1.3.8": ("vehicle_category", "param_a", "param_b", "param_c", "param_d"),
    "A1.3.11": ("year", "vehicle_type", "param_a", "param_b", "param_c", "param_d"),
    "A1.3.10": ("toyear", "change", "mode", "fuel_type", "value"),
    "A1.3.7": ("year", "component", "fuel_type", "unit", "value"),
    "A1.3.9": ("year", "mode", "fuel_type", "value"),
    "A1.1.1": ("lower_bound", "discount_rate_standard"),
}


def plain_table(sheets: Sequence[Sheet]) -> str | None:
    rows = [set(map(name_key, row)) for row in sheets[0].rows(TITLE_ROWS)]
    return next(
        (number for number, header in PLAIN_HEADERS.items() if any(row >= set(map(name_key, header)) for row in rows)),
        None,
    )


def table_sheets(sheets: Sequence[Sheet]) -> dict[str, list[Sheet]]:
    """For each table, the sheet of its name, or else those with its title. A contents page has many titles."""
    named, titled = dict[str, list[Sheet]](), dict[str, list[Sheet]]()
    for sheet in sheets:
        if number := _number(sheet.name):
            named[number] = [sheet]
        elif len(titles := {_number(row[0]) for row in sheet.rows(TITLE_ROWS) if row} - {""}) == 1:
            titled.setdefault(titles.pop(), []).append(sheet)
    found = {number: each for number, each in (titled | named).items() if number in NUMBERS}
    deflators = [sheet for sheet in sheets if name_key(sheet.name) == name_key(DEFLATOR_SHEET)]
    return found | ({DEFLATOR_SHEET: deflators} if found and deflators else {})


def _number(cell: object) -> str:
    found = _TITLE.fullmatch(cell_text(cell))
    return f"A{found[1]}" if found else ""


def _recognises(sheets: Sequence[Sheet]) -> bool:
    return bool(plain_table(sheets) or table_sheets(sheets))


def _load(connection: Connection, sheets: Sequence[Sheet], name: str | None) -> list[Loaded]:
    from tcm.inputs.appraisal.databook_import import import_databook

    return import_databook(connection, sheets, name)


DATABOOK_IMPORTER = Importer("TAG data book", _recognises, _load)
