"""A file's sheets, and finding the table on one."""

import csv
import io
import re
import warnings
import zipfile
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcm.errors import InputError
from tcm.inputs.reader import xlsx
from tcm.inputs.reader.cells import cell_text, name_key, normalise
from tcm.inputs.reader.decoding import LARGEST_TABLE_BYTES, LEGACY_ENCODING, MEGABYTE, as_utf8, read_bytes
from tcm.inputs.reader.numbers import Convention, shown_mark
from tcm.inputs.reader.table import Body, SheetTable

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES)
MOST_ROWS = 5_000_000
MOST_CELLS = 100_000_000
LARGEST_UNPACKED_BYTES = 2000 * MEGABYTE
HEAD_ROWS = 200
# Below this, importing pandas takes longer than it saves.
BULK_BYTES = 2 * MEGABYTE
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Rows = list[list[Any]]
Header = Collection[str] | Callable[[list[str]], bool]


class Sheet(ABC):
    """Nothing is parsed until it is asked for. `place` names the sheet in messages; `remarks` are worth passing on."""

    def __init__(self, path: Path, name: str, place: str) -> None:
        self.path, self.name, self.place = path, name, place
        self.remarks: list[str] = []

    @abstractmethod
    def rows(self, limit: int | None = None) -> Rows:
        """The cells from A1: text, or in a workbook also numbers and dates. A blank is ''."""

    @property
    @abstractmethod
    def height(self) -> int:
        """The number of rows or lines, found without parsing them."""

    @cached_property
    def head(self) -> Rows:
        """The first rows, among which the header must be."""
        return self.rows(HEAD_ROWS)

    def find_header(self, header: Header) -> int | None:
        """The header's index in `head`, if there is one."""
        if callable(header):
            named = ([normalise(cell) for cell in row if cell_text(cell)] for row in self.head)
            return next((at for at, names in enumerate(named) if names and header(names)), None)
        wanted, best, most = {name_key(name) for name in header}, None, 0
        for at, row in enumerate(self.head):
            if (count := len(wanted.intersection(name_key(cell) for cell in row if cell != ""))) > most:
                best, most = at, count
            if most == len(wanted):
                break
        return best

    def table(self, header: Header, *, text: Collection[str] = (), exact: bool = False) -> SheetTable:
        """Naming the `text` columns that may look like numbers saves reading a large file twice.

        A large text file's numbers are good to 15 digits, unless `exact`, which is slower.
        """
        at = self.find_header(header)
        if at is None:
            if not any(cell_text(cell) for row in self.head for cell in row):
                raise InputError(f"{self.place}: it is empty. Give a header row, and rows of values below it.")
            expected = "" if callable(header) else f" It should name {', '.join(header)}."
            raise InputError(f"{self.place}: there is no header row in the first {HEAD_ROWS} rows.{expected}")
        cells, keys = self.head[at], {name_key(name) for name in text}
        convention = self._convention(at)
        text_columns = [column for column, cell in enumerate(cells) if name_key(cell) in keys]
        body = None if exact else self._bulk_body(at, text_columns, convention)
        return SheetTable(self.place, cells, at + 1, body or self._body(at), convention)

    def _convention(self, header: int) -> Convention:
        return Convention(shown_mark(chain.from_iterable(self.head[header + 1 :])))

    def _bulk_body(self, header: int, text_columns: list[int], convention: Convention) -> Body | None:
        return None

    def _rows_with_errors(self) -> Rows:
        return self.rows()

    def _body(self, header: int) -> Body:
        rows = self._rows_with_errors()[header:]
        _require_size(self.place, len(rows), max(map(len, rows)))
        return Body([np.array(column[1:], dtype=object) for column in zip_longest(*rows, fillvalue="")])


def open_sheets(path: Path | str) -> list[Sheet]:
    """The kind of file is told from its content, since a CSV is often named .xls, and a workbook .csv."""
    path = Path(path)
    data = read_bytes(path, LARGEST_TABLE_BYTES)
    if not data.startswith((_ZIP, _OLE)):
        return [text_sheet(path, data)]
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with _workbook_errors(path):
        if data.startswith(_ZIP):
            _require_modest_archive(path, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        _BookSheet(path, each.name, book, data) for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet
    ]


def text_sheet(path: Path, data: bytes) -> Sheet:
    """Delimited text that is already in memory, as when a header has been added. `path` names it in messages."""
    return _TextSheet(path, data)


class _BookSheet(Sheet):
    def __init__(self, path: Path, name: str, book: Any, data: bytes) -> None:
        super().__init__(path, name, f"{path}, sheet '{name}'")
        self._book, self._data = book, data

    @cached_property
    def _sheet(self) -> Any:
        with _workbook_errors(self.path):
            return self._book.get_sheet_by_name(self.name)

    @property
    def height(self) -> int:
        return int(self._sheet.height)

    def rows(self, limit: int | None = None) -> Rows:
        return list(self._sheet.to_python(skip_empty_area=False, nrows=limit))

    def _rows_with_errors(self) -> Rows:
        """A failed formula must not pass for a blank in a column that may have blanks."""
        rows = self.rows()
        with _workbook_errors(self.path):
            for row, column, text in xlsx.error_cells(self._data, self.name) if self._data.startswith(_ZIP) else ():
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = text
        return rows


class _TextSheet(Sheet):
    def __init__(self, path: Path, data: bytes) -> None:
        super().__init__(path, path.stem, str(path))
        self._data, encoding = as_utf8(data, path)
        if encoding == LEGACY_ENCODING:
            self.remarks.append(f"{path} is not UTF-8, so it was read as {encoding}. Check any accented names.")
        self._lines = int(np.count_nonzero(np.frombuffer(self._data, np.uint8) == ord("\n")))
        _require_size(self.place, self._lines - 1, 1)
        if declared := re.match(rb'"?sep=([ -~\t])"?\n', self._data, re.IGNORECASE):
            self._data, self._separator = self._data[declared.end() :], declared[1].decode()
        else:
            self._separator = max(";\t,|", key=self._regularity)

    @property
    def height(self) -> int:
        return self._lines

    def _records(self, stream: io.BytesIO, separator: str, strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(map(bytes.decode, stream), delimiter=separator, skipinitialspace=True, strict=strict)

    def _regularity(self, separator: str) -> int:
        """How many of the first rows the separator splits into the same number of cells."""
        if separator.encode() not in self._data:
            return 0
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(map(len, islice(self._records(io.BytesIO(self._data), separator), HEAD_ROWS)))
        return max((count for width, count in widths.items() if width > 1), default=0)

    def rows(self, limit: int | None = None) -> Rows:
        for strict in (True, False):
            rows: Rows = []
            try:
                rows.extend(islice(self._records(io.BytesIO(self._data), self._separator, strict), limit))
            except csv.Error as error:
                # Spaces after a closing quotation mark do no harm. One left open would swallow the rows below it.
                if "expected after" not in str(error) or re.search(rb'(?m)^[^"\n]*"[^"\n]*$', self._data):
                    break
            else:
                return rows
        raise InputError(f'{self.place}, row {len(rows) + 1}: a quotation mark (") is not closed. Close or remove it.')

    def _convention(self, header: int) -> Convention:
        return Convention(super()._convention(header).mark, trusts_point=self._separator != ";")

    def _bulk_body(self, header: int, text_columns: list[int], convention: Convention) -> Body | None:
        """pandas parses the plain numbers; whatever it leaves as text is parsed as in a small file."""
        if len(self._data) < BULK_BYTES:
            return None
        import pandas as pd

        stream = io.BytesIO(self._data)
        list(islice(self._records(stream, self._separator), header + 1))
        start, width = stream.tell(), max(map(len, self.head[header:]))
        _require_size(self.place, self._lines - 1, width)
        # With a mark that no number has, only whole numbers are parsed here.
        mark = convention.mark or ("." if convention.trusts_point else "\x01")

        def read(as_text: Sequence[int], only: list[int] | None = None) -> list[NDArray[Any]]:
            stream.seek(start)
            blanks: Any = {column: [""] for column in range(width) if column not in as_text}
            with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
                frame = pd.read_csv(
                    stream,
                    sep=self._separator,
                    names=list(range(width)),
                    usecols=only,
                    dtype=dict.fromkeys(as_text, object),
                    decimal=mark,
                    keep_default_na=False,
                    na_values=blanks,
                    skip_blank_lines=False,
                    skipinitialspace=True,
                    index_col=False,
                )
            return [each.to_numpy(None if each.dtype.kind in "fiu" else object) for _, each in frame.items()]

        try:
            return Body(read(text_columns), lambda column: read([column], [column])[0])
        except pd.errors.ParserError:
            # The slower way names the row at fault.
            return None


def _require_size(place: str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise InputError(
            f"{place}: it is over the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. "
            "Split it, or delete stray cells far from the table."
        )


def _require_modest_archive(path: Path, data: bytes) -> None:
    """A sheet is held as a full grid, so one stray cell in its far corner would take all the memory there is."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_BYTES:
            raise InputError(f"{path}: it unpacks to over {LARGEST_UNPACKED_BYTES // MEGABYTE:,} MB. Save it as CSV.")
        for rows, columns in xlsx.extents(archive):
            _require_size(str(path), rows, columns)


@contextmanager
def _workbook_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    # A damaged file can make the Rust reader panic, which is not an Exception.
    except BaseException as error:
        raise InputError(
            f"{path}: the workbook cannot be opened ({error}). Remove any password, or save it again as .xlsx."
        ) from error
