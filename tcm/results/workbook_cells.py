"""Rows of cells on a sheet that is written once, from the top down."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from tcm.results.palette import INK

# openpyxl refuses the control characters, and writes the rest into a file that cannot be opened.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel would take these for a formula or, with #, an error value.
_NOT_PLAIN_TEXT = ("=", "+", "-", "@", "#")
_SCIENTIFIC = "0.00E+00"
_FIXED = ("#,##0", "#,##0.0", "#,##0.00", "0.000", "0.0000")
# Excel keeps 15 digits.
_LARGEST_FIXED = 1e15


def _font(size_points: int = 11, **options: Any) -> Font:
    return Font(name="Calibri", family=2, size=size_points, **options)


@dataclass(frozen=True)
class Style:
    font: Font | None = None
    fill: PatternFill | None = None
    alignment: Alignment | None = None


TITLE = Style(_font(16, bold=True, color=INK))
HEADING = Style(_font(13, bold=True, color=INK))
HEADER = Style(_font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor=INK), Alignment(horizontal="left"))
# Above its numbers, and clear of a filter button.
YEAR_HEADER = Style(HEADER.font, HEADER.fill, Alignment(horizontal="right", indent=2))
WARNING = Style(_font(bold=True, color="C00000"))
# An input is shown with all its digits, as it was given.
UNROUNDED = Style()
LEFT = Style(alignment=Alignment(horizontal="left", vertical="top"))
WRAPPED = Style(alignment=Alignment(horizontal="left", vertical="top", wrap_text=True))
_LINK = Style(_font(color="0563C1", underline="single"))


def printable(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def number_format(value: float, largest_in_row: float) -> str:
    """A row shares its decimals, with about four digits in its largest number, but no number shows fewer than two."""
    size = abs(value)
    if not 1e-3 <= size < _LARGEST_FIXED:
        return _SCIENTIFIC
    row_decimals = 3 - math.floor(math.log10(largest_in_row))
    own_decimals = 1 - math.floor(math.log10(size))
    return _FIXED[min(max(row_decimals, own_decimals, 0), len(_FIXED) - 1)]


class Sheet:
    """openpyxl writes the widths and the view with the first row, so set them before it."""

    def __init__(self, workbook: Workbook, title: str, widths: Sequence[float], position: int | None = None) -> None:
        self.worksheet = workbook.create_sheet(title, position)
        self.rows_written = 0
        self._number_cells: dict[str, Cell] = {}
        for column, width in enumerate(widths, 1):
            self.worksheet.column_dimensions[get_column_letter(column)].width = width
        self.worksheet.page_setup.orientation = Worksheet.ORIENTATION_LANDSCAPE
        self.worksheet.page_setup.paperSize = Worksheet.PAPERSIZE_A4

    def present_as_page(self) -> None:
        """For reading rather than for sums: no grid, and one page wide in print."""
        self.worksheet.sheet_view.showGridLines = False
        self.worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self.worksheet.page_setup.fitToHeight = 0

    def append(self, values: Iterable[Any] = (), style: Style | None = None) -> None:
        """Values may be anything that a query returns, or cells made by `cell` and `link`."""
        self.worksheet.append(self._cells(list(values), style))
        self.rows_written += 1

    def cell(self, value: Any, style: Style | None = None) -> Cell:
        value = _storable(value)
        cell = WriteOnlyCell(self.worksheet, value)
        if isinstance(value, str) and value.startswith(_NOT_PLAIN_TEXT):
            cell.data_type = "s"
            # Keeps it text when someone edits the cell.
            cell.quotePrefix = True
        for name, setting in vars(style).items() if style else ():
            if setting is not None:
                setattr(cell, name, setting)
        return cell

    def link(self, title: str) -> Cell:
        cell = self.cell(title, _LINK)
        cell.hyperlink = Hyperlink(ref="", location=f"{quote_sheetname(title)}!A1")
        return cell

    def _cells(self, values: list[Any], style: Style | None) -> Iterator[Any]:
        largest = max((abs(value) for value in values if _is_finite_float(value)), default=0.0)
        for value in values:
            if value is None or isinstance(value, Cell):
                yield value
            elif style is None and _is_finite_float(value):
                yield self._number(value, number_format(value, largest)) if value else 0
            else:
                yield self.cell(value, style)

    def _number(self, value: float, code: str) -> Cell:
        # Styling a cell is slow. Each is written before the next is asked for, so one per format is enough.
        if code not in self._number_cells:
            self._number_cells[code] = WriteOnlyCell(self.worksheet)
            self._number_cells[code].number_format = code
        cell = self._number_cells[code]
        cell.value = value
        return cell


def _is_finite_float(value: Any) -> bool:
    return isinstance(value, float) and math.isfinite(value)


def _storable(value: Any) -> Any:
    """Text for whatever a cell cannot hold, such as infinity, a long integer or a time with a zone."""
    if isinstance(value, datetime) and value.tzinfo:
        return value.isoformat()
    if isinstance(value, date) or _is_finite_float(value) or (isinstance(value, int) and abs(value) < _LARGEST_FIXED):
        return value
    return value.hex() if isinstance(value, bytes) else printable(str(value))
