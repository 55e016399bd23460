"""The sheets that are one table each: a header row, and rows to filter."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from itertools import chain, count, islice
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from tcm.db.query import Table
from tcm.db.schema.common import UNIT
from tcm.db.schema.keys import ALTERNATIVE
from tcm.db.schema.views import ViewSpec
from tcm.results.runs import Run
from tcm.results.series import Series, label_fields
from tcm.results.workbook_cells import HEADER, UNROUNDED, WRAPPED, YEAR_HEADER, Sheet

ROWS_PER_SHEET = 1_048_576
QUANTITY = "quantity"

_LINE_HEIGHT_POINTS = 15

# Widths are in characters.
_FILTER_BUTTON_WIDTH = 4
_NARROWEST_NUMBER = 10
_WIDEST_COLUMN = 90
# Any more would leave a laptop no room to scroll the years.
_WIDEST_FROZEN = 140


def write_view(workbook: Workbook, view: ViewSpec, runs: Sequence[Run], series: Sequence[Series]) -> list[str]:
    """Returns the titles of the sheets. A year outside an alternative's own is blank."""
    several_quantities = len(view.values) > 1
    names = [field.name for field in (*ALTERNATIVE, *label_fields(view))]
    names += [QUANTITY, UNIT.name] if several_quantities else [UNIT.name]
    labels = [
        (*astuple(each.run.alternative), *each.labels.values(), *[each.quantity] * several_quantities, each.unit)
        for each in series
    ]
    title = view.name.removeprefix("result_").replace("_", " ").capitalize()
    lines = [(row, each.by_year()) for row, each in zip(labels, series, strict=True)]
    return write_by_year(workbook, title, names, lines, {year for run in runs for year in run.years})


def write_by_year(
    workbook: Workbook,
    title: str,
    names: Sequence[str],
    lines: Sequence[tuple[Sequence[str], Mapping[int, float]]],
    least_years: Iterable[int] = (),
) -> list[str]:
    """Each line is its labels and its values by year. Returns the titles of the sheets."""
    years = sorted(set(least_years).union(*(by_year for _, by_year in lines)))
    largest = max((abs(value) for _, by_year in lines for value in by_year.values()), default=0.0)
    widths = [*_widths(names, (labels for labels, _ in lines)), *[_width(largest)] * len(years)]
    rows = ((*labels, *map(by_year.get, years)) for labels, by_year in lines)
    frozen_columns = len(names) if sum(widths[: len(names)]) <= _WIDEST_FROZEN else 0
    return _write(workbook, title, [*names, *years], widths, rows, frozen_columns)


def write_table(workbook: Workbook, title: str, table: Table, prose: bool = False, rounded: bool = True) -> list[str]:
    """Returns the titles of the sheets. `prose` wraps long text."""
    widths = _widths(table.columns, table.rows)
    return _write(workbook, title, table.columns, widths, iter(table.rows), prose=prose, rounded=rounded)


def _write(
    workbook: Workbook,
    title: str,
    header: Sequence[str | int],
    widths: Sequence[int],
    rows: Iterator[Sequence[Any]],
    frozen_columns: int = 0,
    prose: bool = False,
    rounded: bool = True,
) -> list[str]:
    titles: list[str] = []
    for part in count(1):
        first_row = list(islice(rows, 1))
        if titles and not first_row:
            break
        titles.append(f"{title} ({part})" if titles else title)
        sheet = Sheet(workbook, titles[-1], widths)
        sheet.worksheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}2"
        sheet.worksheet.print_title_rows = "1:1"
        if prose:
            sheet.present_as_page()
        sheet.append(sheet.cell(name, YEAR_HEADER if isinstance(name, int) else HEADER) for name in header)
        for row in islice(chain(first_row, rows), ROWS_PER_SHEET - 1):
            if prose:
                sheet.worksheet.row_dimensions[sheet.rows_written + 1].height = _height_points(row, widths)
            sheet.append(row, WRAPPED if prose else None if rounded else UNROUNDED)
        sheet.worksheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{sheet.rows_written}"
    return titles


def _height_points(row: Sequence[Any], widths: Sequence[int]) -> int:
    """LibreOffice does not always fit a row to its wrapped text."""
    lines = (len(textwrap.wrap(str(value), width)) for value, width in zip(row, widths, strict=True))
    return max(1, *lines) * _LINE_HEIGHT_POINTS


def _widths(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[int]:
    widths = [len(name) + _FILTER_BUTTON_WIDTH for name in header]
    for row in rows:
        widths = [max(width, _width(value)) for width, value in zip(widths, row, strict=True)]
    return [min(width, _WIDEST_COLUMN) for width in widths]


def _width(value: Any) -> int:
    """A number that does not fit shows as ####."""
    if isinstance(value, float):
        return max(len(f"{min(abs(value), 1e15):,.0f}") + 3, _NARROWEST_NUMBER)
    return len(str(value)) + 1
