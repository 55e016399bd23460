"""From a sheet to the rows of one input table."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from tcm.db.rows import Values
from tcm.db.schema.spec import Field, TableSpec
from tcm.errors import InputError, suggestion
from tcm.inputs.reader import Sheet, SheetTable, name_key
from tcm.inputs.reader.sheets import WORKBOOK_SUFFIXES

MOST_INPUT_ROWS = 1_000_000
# With years across, this column says which of a table's several values a row holds.
VALUE_NAME = "input"
# A CSV has an apostrophe before text that a spreadsheet would take for a formula.
FORMULA_LIKE = re.compile(r"'*[=+\-@]")
_YEAR = re.compile(r"(18|19|2[0-2])[0-9]{2}")
_BRACKETED = re.compile(r"\s*[(\[].*[)\]]$")
# Words that put a number on another scale than the column's own.
_OTHER_UNIT = re.compile(
    r"%|000|\b(per ?cent\w*|p|ppl|pence|cents?|k|bn|thousands?|[mb]illions?|miles?|mph|mpg|gallons?|[km]t|[mgt]wh)\b",
    re.IGNORECASE,
)
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")


@dataclass(frozen=True)
class FileRows:
    """`lines` are the rows' numbers in the file. `unreadable` are (position, column) of cells already reported."""

    table: TableSpec
    path: Path
    place: str
    lines: list[int]
    rows: list[Values]
    unreadable: set[tuple[int, str]] = field(default_factory=set)

    def where(self, at: int, column: str | None = None) -> str:
        return f"{self.place}, row {self.lines[at]}" + (f", column '{column}'" if column else "")


def column_key(header: str) -> str:
    """A header may give its unit in brackets."""
    return name_key(_BRACKETED.sub("", header))


def read_sheet(
    spec: TableSpec, sheet: Sheet, defaults: Mapping[str, Any], problems: list[str], remarks: list[str]
) -> FileRows:
    """`defaults` stand in for columns that the sheet leaves out."""
    if sheet.height > MOST_INPUT_ROWS:
        raise InputError(f"{sheet.place}: it is over the limit of {MOST_INPUT_ROWS:,} rows for an input table.")
    table = sheet.table(spec.column_names, exact=True)
    keys = [column_key(header) for header in table.headers]
    has_years = "year" in spec.key_names and "year" not in keys
    years = {at: int(key) for at, key in enumerate(keys) if has_years and _YEAR.fullmatch(key)}
    fields = list(spec.fields)
    if years:
        fields = [each for each in fields if each.name != "year" and each not in spec.values]
        fields += [Field(VALUE_NAME, "", kind="text")] if spec.values[1:] else []
    if wrong := list(_header_problems(table, keys, fields, years, defaults)):
        raise InputError([f"{sheet.place}, row {table.header_row}: {problem}" for problem in wrong])

    result = FileRows(spec, sheet.path, sheet.place, table.row_numbers.tolist(), [])
    columns = {
        each.name: _cells(table, keys.index(key), each, result)
        if (key := name_key(each.name)) in keys
        else [defaults[each.name]] * len(table)
        for each in fields
    }
    if years:
        result = _years_down(table, years, columns, result)
    else:
        result.rows.extend(zip(*columns.values(), strict=True))
    problems += table.problems
    remarks += sheet.remarks
    if table.note_rows:
        remarks.append(f"{sheet.place}: from row {table.note_rows[0]} on was taken as notes, and not loaded.")
    return result


def _header_problems(
    table: SheetTable, keys: list[str], fields: Sequence[Field], years: Mapping[int, int], defaults: Mapping[str, Any]
) -> Iterator[str]:
    names = {name_key(each.name): each.name for each in fields}
    for at, (key, header) in enumerate(zip(keys, table.headers, strict=True)):
        if key not in names and key not in _REMARKS and at not in years:
            yield f"column '{header}' is unknown. {suggestion(header, names.values())}"
        elif key in keys[:at]:
            yield f"column '{header}' appears twice. Keep one."
    yield from (
        f"column '{name}' is missing. Add it."
        for key, name in names.items()
        if key not in keys and name not in defaults
    )


def _cells(table: SheetTable, at: int, spec: Field, result: FileRows) -> list[Any]:
    """None where blank or unreadable."""
    if spec.kind == "text":
        is_csv = result.path.suffix.lower() not in WORKBOOK_SUFFIXES
        return [
            text[1:] if is_csv and text[:1] == "'" and FORMULA_LIKE.match(text) else text or None
            for text in table.texts(at).tolist()
        ]
    whole = spec.kind == "integer"
    in_percent = spec.unit.startswith(("%", "per cent"))
    values = table.numbers(at, whole=whole, one_percent=1 if in_percent else 0.01)
    if not in_percent and _states_another_unit(table, at):
        unit = spec.unit.format(money="money") or "plain number"
        table.problems.append(
            f"{table.place}, row {table.header_row}: column '{table.headers[at]}' names a unit that is not converted. "
            f"Give the values in this unit, and take the other out of the header: {unit}."
        )
    result.unreadable.update(
        (row, spec.name) for row in np.flatnonzero(np.isnan(values) & ~table.is_blank(at)).tolist()
    )
    return [None if value != value else int(value) if whole else value for value in values.tolist()]


def _states_another_unit(table: SheetTable, at: int) -> bool:
    """Cells that each carry a % sign leave no doubt, whatever the header says."""
    stated = _BRACKETED.search(table.headers[at])
    if not stated or not _OTHER_UNIT.search(stated[0]):
        return False
    return not all(text.endswith("%") for text in table.texts(at) if text)


def _years_down(table: SheetTable, years: Mapping[int, int], columns: dict[str, list[Any]], wide: FileRows) -> FileRows:
    """A row for each cell under a year. A blank cell is no key year."""
    spec = wide.table
    by_name = {name_key(each.name): each.name for each in spec.values}
    given = columns.pop(VALUE_NAME, [spec.values[0].name] * len(table))
    names = [by_name.get(name_key(name)) for name in given]
    table.flag([name is None for name in names], None, f"{VALUE_NAME} must be one of {', '.join(by_name.values())}.")
    is_blank = np.all([table.is_blank(at) for at in years], axis=0)
    table.flag(is_blank, None, "no year has a value. Give one, or delete the row.")
    long = FileRows(spec, wide.path, wide.place, [], [])
    records: list[dict[str, Any]] = []
    latest: dict[Values, dict[str, Any]] = {}
    for at, year in years.items():
        for row, value in enumerate(_cells(table, at, Field("", "", spec.values[0].unit), wide)):
            if value is None or (name := names[row]) is None:
                continue
            shared = {column: cells[row] for column, cells in columns.items()} | {"year": year}
            record = latest.get(tuple(shared.values()))
            # A value given twice starts a second row, which the load reports as a duplicate.
            if record is None or name in record:
                record = latest[tuple(shared.values())] = shared
                long.unreadable.update((len(records), each) for each in columns if (row, each) in wide.unreadable)
                long.lines.append(wide.lines[row])
                records.append(record)
            record[name] = value
    long.rows.extend(tuple(map(record.get, spec.column_names)) for record in records)
    return long
