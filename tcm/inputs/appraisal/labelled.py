"""The numbers of a data book's table, each with the words of the headings above it and of its row."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.utils import get_column_letter

from tcm.errors import InputError
from tcm.inputs.reader import Sheet, cell_text
from tcm.inputs.reader.numbers import readings

# A data book's row labels are in columns A to C.
LABEL_COLUMNS = 3
MOST_HEADING_ROWS = 6
_SYNONYMS = {
    r"non ?traded": "untraded",
    r"ogv ?([12])[0-9]?": r"ogv\1",
    r"(car|lgv|psv)s?[0-9]?": r"\1",
    r"electric(ity)?[0-9]?": "electric",
    r"(petrol|diesel|deflator)[0-9]": r"\1",
    r"min(imum)?": "lowest",
    r"max(imum)?|cut off": "highest",
}
_LABELS = ("vehicle_category", "vehicle_type", "mode", "fuel_type", "change", "component", "unit")
_NOT_GIVEN = ("", "-", "n/a", "na")

Words = frozenset[str]


@dataclass(frozen=True)
class Figure:
    """`year` is the last year, or the start of the band of years, that the row names."""

    words: Words
    year: int | None
    value: float
    place: str


def words_of(*cells: Any) -> Words:
    text = " ".join(re.findall(r"[a-z0-9]+", " ".join(map(cell_text, cells)).lower()))
    for pattern, replacement in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{pattern})\b", replacement, text)
    return frozenset(text.split())


def number_in(cell: Any) -> float | None:
    """Text is read with a decimal point, as the data book has it. A per cent sign is ignored."""
    if type(cell) in (int, float):
        return float(cell)
    return readings(cell_text(cell), one_percent=1).get(".")


def row_year(row: Sequence[Any], is_band: bool) -> int | None:
    for text in map(cell_text, reversed(row[:LABEL_COLUMNS])):
        pattern = r"([0-9]+) *(?:[-\u2013] *[0-9]+|and over|\+)" if is_band else r"(?:[0-9]{4} to )?((?:19|2[01])\d\d)"
        if found := re.fullmatch(pattern, text):
            return int(found[1])
    return None


def across(sheet: Sheet, is_band: bool = False) -> Iterator[Figure]:
    """A table with a row for each year, below headings that may be merged over several columns."""
    rows = sheet.rows()
    is_data = [
        row_year(row, is_band) is not None and any(type(cell) in (int, float) for cell in row[LABEL_COLUMNS:])
        for row in rows
    ]
    # A lone row that starts with a year is a setting, such as the price year.
    first = next((at for at in range(len(rows) - 1) if is_data[at] and is_data[at + 1]), None)
    if first is None:
        return
    headings = column_words(rows, first)
    for at in range(first, len(rows)):
        if (year := row_year(rows[at], is_band)) is None:
            if any(map(cell_text, rows[at])):
                return
            continue
        yield from _figures(sheet, at, rows[at], headings, frozenset(), year)


def by_label(sheet: Sheet, is_label: Callable[[Words], object]) -> Iterator[tuple[int, Figure]]:
    """A table with a row for each vehicle. Each figure comes with its row's position."""
    rows = sheet.rows()
    labels = [words_of(*row[:LABEL_COLUMNS]) for row in rows]
    chosen = [at for at, words in enumerate(labels) if is_label(words)]
    for at in chosen:
        figures = _figures(sheet, at, rows[at], column_words(rows, chosen[0], 2), labels[at], None)
        yield from ((at, figure) for figure in figures)


def column_words(rows: Sequence[Sequence[Any]], first: int, most_rows: int = MOST_HEADING_ROWS) -> list[Words]:
    """A heading reaches right until the next in its own row or in one above. The table's title is not a heading."""
    headings: list[Sequence[Any]] = []
    for row in reversed(rows[max(first - most_rows, 0) : first]):
        if headings and (not any(map(cell_text, row)) or words_of(*row[:LABEL_COLUMNS]) & {"table"}):
            break
        headings.insert(0, row)
    words = [frozenset[str]()] * len(rows[first])
    starts = set[int]()
    for row in headings:
        heading = frozenset[str]()
        for column, cell in enumerate(row[LABEL_COLUMNS : len(words)], LABEL_COLUMNS):
            if cell_text(cell) or column in starts:
                heading = words_of(cell)
                starts.add(column)
            words[column] |= heading
    return [each if column in starts else frozenset() for column, each in enumerate(words)]


def _figures(
    sheet: Sheet, at: int, row: Sequence[Any], headings: Sequence[Words], label: Words, year: int | None
) -> Iterator[Figure]:
    for column, (cell, heading) in enumerate(zip(row, headings, strict=False)):
        if heading and cell_text(cell).lower() not in _NOT_GIVEN:
            place = f"{sheet.place}, cell {get_column_letter(column + 1)}{at + 1}"
            value = number_in(cell)
            yield Figure(heading | label, year, float("nan") if value is None else value, place)


def down(sheet: Sheet, header: Sequence[str]) -> list[Figure]:
    """A plain table, such as an export of one from a modelling package: text columns label the numbers beside them."""
    table = sheet.table(header, exact=True)
    year_column = next((name for name in ("year", "toyear", "lower_bound") if name in table), None)
    labels = [name for name in table.names if name in _LABELS]
    numbers = [name for name in table.names if name.startswith(("value", "param", "min", "max", "discount"))]
    if not len(table):
        raise InputError(f"{table.place}: there are no rows below the header.")
    years = table.numbers(year_column, required=True, whole=True) if year_column else None
    texts, values = [table.texts(name) for name in labels], [table.numbers(name) for name in numbers]
    table.raise_problems()
    return [
        Figure(
            words_of(name, *(each[row] for each in texts)),
            None if years is None else int(years[row]),
            float(column[row]),
            table.where(row, name),
        )
        for name, column in zip(numbers, values, strict=True)
        for row in range(len(table))
        if column[row] == column[row]
    ]
