"""The rows under a header, read a whole column at a time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tcm.errors import InputError, suggestion
from tcm.inputs.reader.cells import cell_text, name_key, normalise
from tcm.inputs.reader.numbers import Convention, parse_numbers, plain_numbers

ROWS_NAMED_PER_FAULT = 20
_NOTE = re.compile(r"[#*]|(notes?|sources?)\s*:", re.IGNORECASE)

Column = str | int


@dataclass(frozen=True)
class Body:
    """Everything below the header. A column that was parsed as numbers on the way in can be had again `as_written`."""

    columns: list[NDArray[Any]]
    as_written: Callable[[int], NDArray[Any]] | None = None


class SheetTable:
    """A column is given by name or position. Faults gather in `problems`, so that all can be reported at once."""

    def __init__(self, place: str, header: Sequence[Any], header_row: int, body: Body, convention: Convention) -> None:
        self.place, self.header_row = place, header_row
        self.problems: list[str] = []
        self._body, self._convention = body, convention
        self._headers = [*map(cell_text, header), *[""] * (len(body.columns) - len(header))]
        self._keys = [name_key(each) for each in self._headers]
        self._positions = [at for at, each in enumerate(self._headers) if each]
        #: The named columns, as written and normalised. A position is an index into these.
        self.headers = [self._headers[at] for at in self._positions]
        self.names = [normalise(each) for each in self.headers]
        self._filled = np.array([_is_filled(column) for column in body.columns])
        self._rows, notes = self._data_and_notes()
        self.row_numbers: NDArray[np.intp] = self._rows + header_row + 1
        self.note_rows: list[int] = [at + header_row + 1 for at in notes]
        self._flag_overflow()

    def __len__(self) -> int:
        return len(self._rows)

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._keys

    def texts(self, column: Column) -> NDArray[np.object_]:
        """Trimmed strings, empty where blank."""
        at = self._locate(column)
        cells = self._body.columns[at]
        items = cells[self._rows].tolist()
        try:
            clean = str.strip if "".join(items).isascii() else cell_text
        except TypeError:
            clean = cell_text
            if self._body.as_written and set(map(type, cells[self._filled[at]])) - {str}:
                self._body.columns[at] = self._body.as_written(at)
                return self.texts(column)
        return np.fromiter(map(clean, items), dtype=object, count=len(items))

    def numbers(
        self, column: Column, *, required: bool = False, whole: bool = False, one_percent: float = 0.01
    ) -> NDArray[np.float64]:
        """NaN where a cell is blank or wrong. A blank is a problem only if `required`."""
        at = self._locate(column)
        is_given = self._filled[at][self._rows]
        given = np.flatnonzero(is_given)
        cells = self._body.columns[at]
        if len(given) < len(cells):
            cells = cells[self._rows[given]]
        parsed = plain_numbers(cells, self._convention)
        if parsed is None:
            parsed, faults = parse_numbers(cells, self._convention, one_percent, whole)
            for message, positions in faults.items():
                self.flag(given[positions], column, message)
        values = parsed
        if len(given) < len(self):
            values = np.full(len(self), np.nan)
            values[given] = parsed
        if required:
            self.flag(~is_given, column, "the cell is blank. Give a number.")
        if whole and (is_fraction := values % 1 > 0).any():
            self.flag(is_fraction, column, "'{value}' must be a whole number.")
            values[is_fraction] = np.nan
        return values

    def is_blank(self, column: Column) -> NDArray[np.bool_]:
        return np.asarray(~self._filled[self._locate(column)][self._rows])

    def where(self, row: int, column: Column | None = None) -> str:
        """The place of the table's `row`th row, counted from 0, for a message."""
        place = f"{self.place}, row {self.row_numbers[row]}"
        return place if column is None else f"{place}, column '{self._headers[self._locate(column)]}'"

    def flag(self, rows: ArrayLike, column: Column | None, message: str) -> None:
        """Record a fault of some rows, given as a mask or as positions. {value} in the message is the cell."""
        chosen = np.asarray(rows)
        positions = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        for row in positions[:ROWS_NAMED_PER_FAULT].tolist():
            cell = "" if column is None else cell_text(self._body.columns[self._locate(column)][self._rows[row]])
            self.problems.append(f"{self.where(row, column)}: {message.replace('{value}', cell[:80])}")
        if (more := len(positions) - ROWS_NAMED_PER_FAULT) > 0:
            self.problems.append(f"{self.where(positions[ROWS_NAMED_PER_FAULT], column)}: the same, in {more:,} rows.")

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)

    def _locate(self, column: Column) -> int:
        if not isinstance(column, str):
            return self._positions[column]
        key, place = name_key(column), f"{self.place}, row {self.header_row}"
        if key not in self._keys:
            raise InputError([*self.problems, f"{place}: no column '{column}'. {suggestion(column, self.headers)}"])
        if self._keys.count(key) > 1:
            raise InputError([*self.problems, f"{place}: column '{column}' appears twice. Keep one."])
        return self._keys.index(key)

    def _data_and_notes(self) -> tuple[NDArray[np.intp], list[int]]:
        """A note is at the foot: a lone cell that is prose or stands apart, or a short row that says it is a note."""
        filled = self._filled[self._positions]
        counts = filled.sum(axis=0)
        rows = np.flatnonzero(counts)
        end = len(rows)
        for index in range(len(rows) - 1, -1, -1):
            row = rows[index]
            first = cell_text(self._body.columns[self._positions[filled[:, row].argmax()]][row])
            is_lone = counts[row] == 1 < len(self._positions)
            if _NOTE.match(first) and counts[row] <= max(len(self._positions) // 2, 1):
                end = index
            elif not is_lone:
                break
            elif len(first.split()) > 2 or (index and rows[index - 1] < row - 1 and re.search("[A-Za-z]{3}", first)):
                end = index
        return rows[:end], rows[end:].tolist()

    def _flag_overflow(self) -> None:
        """A cell just past the last header is most often half of a number or text that was split at a comma."""
        beyond = self._positions[-1] + 1
        if beyond < len(self._filled):
            message = "there are more cells than headers. Name the column, or quote any value that holds the separator."
            self.flag(self._filled[beyond][self._rows], None, message)


def _is_filled(cells: NDArray[Any]) -> NDArray[np.bool_]:
    if cells.dtype != object:
        return np.asarray(cells == cells)
    try:
        return np.fromiter(map(bool, map(str.strip, cells.tolist())), dtype=bool, count=len(cells))
    except TypeError:
        return np.array([bool(cell.strip()) if isinstance(cell, str) else cell == cell for cell in cells], dtype=bool)
