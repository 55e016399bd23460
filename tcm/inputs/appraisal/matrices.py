"""Reading a matrix: square or as a list, in TUBA's three formats, or from an OMX file."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tcm.errors import InputError, suggestion
from tcm.inputs.reader import SheetTable, cell_text, name_key, open_sheets, text_sheet
from tcm.inputs.reader.decoding import LARGEST_TABLE_BYTES, as_utf8, read_bytes
from tcm.links.appraisal.matrices import Matrix
from tcm.model.arrays import Floats, Integers

MOST_ZONES = 8000
TITLE_ROWS = 12
# The reader studies every cell of a sheet's head for its decimal mark, and a matrix's rows are very long.
HEAD_CELLS = 1000
_ORIGIN = re.compile(r"(orig|from|prod).*|[oi](zone|taz)?")
_DESTINATION = re.compile(r"(dest|to|attr).*|[dj](zone|taz)?")
_TOTALS = ("total", "totals", "sum", "grandtotal")


def read_matrix(path: Path, layout: str, name: str | None = None, lookup: str | None = None) -> Matrix:
    """`name` picks one of several in the file: an OMX matrix, a list's column, a sheet, or a TUBA 3 level."""
    if layout == "omx":
        return _omx(path, name, lookup)
    return {"square": _square, "list": _list, "tuba1": _tuba1, "tuba2": _tuba2, "tuba3": _tuba3}[layout](path, name)


def zone_name(cell: Any) -> str:
    """007, 7 and 7.0 are one zone."""
    text = cell_text(cell.decode(errors="replace") if isinstance(cell, bytes) else cell)
    whole = re.fullmatch(r"0*([0-9]+)(\.0*)?", text)
    return whole[1] if whole else text


def _one_of(place: str, kind: str, name: str | None, names: Sequence[str]) -> str:
    if name is None and len(names) == 1:
        return names[0]
    if name is None:
        raise InputError(f"{place}: say which {kind} to read, with `matrix`. {suggestion('', names)}")
    if not (alike := [each for each in names if name_key(each) == name_key(name)]):
        raise InputError(f"{place}: there is no {kind} '{name}'. {suggestion(name, names)}")
    return name if name in alike else alike[0]


def _square(path: Path, name: str | None) -> Matrix:
    sheets = {sheet.name: sheet for sheet in open_sheets(path)}
    if name is None:
        sheets = {key: sheet for key, sheet in sheets.items() if len(sheets) == 1 or sheet.rows(TITLE_ROWS)}
    sheet = sheets[_one_of(str(path), "sheet", name, list(sheets))]
    filled = [[at for at, cell in enumerate(row) if cell_text(cell)] for row in sheet.rows(TITLE_ROWS)]
    # The header is the first row to reach the last column.
    last = max((row[-1] for row in filled if row), default=0)
    header = next((at for at, row in enumerate(filled) if row and row[-1] == last), None)
    if header is None or not last:
        raise InputError(f"{sheet.place}: a square matrix has zones across its top and down its side, then values.")
    first = min(row[0] for row in filled[header:] if row)
    sheet.head = sheet.rows(header + 2 + HEAD_CELLS // last)
    sheet.head[:header] = [[] for _ in range(header)]
    sheet.head[header][first] = "origin"
    table = sheet.table(lambda names: True)
    destinations = [zone_name(each) for each in table.headers[1:]]
    origins = _zone_of_each_row(table)
    columns = [at for at, zone in enumerate(destinations) if name_key(zone) not in _TOTALS]
    kept = [at for at, zone in enumerate(origins) if name_key(zone) not in _TOTALS]
    zones, across = tuple(origins[at] for at in kept), [destinations[at] for at in columns]
    _require_zones(table.place, zones)
    _require_zones(table.place, across)
    if odd := sorted(set(zones) ^ set(across)):
        raise InputError(
            f"{table.place}: the zones across the top and down the side do not match: {some_of(odd)}. "
            "A square matrix names them in both places; one with no header is format tuba1."
        )
    position = dict(zip(across, columns, strict=True))
    values = _columns(table, [position[zone] + 1 for zone in zones], required=False)
    return Matrix(zones, values if len(kept) == len(origins) else values[kept], True)


def _list(path: Path, name: str | None) -> Matrix:
    def is_header(names: list[str]) -> bool:
        return len(names) > 2 and len(_zone_columns(names)) == 2

    sheets = open_sheets(path)
    sheet = next((each for each in sheets if each.find_header(is_header) is not None), None)
    if sheet is None:
        raise InputError(f"{path}: a list needs a header such as origin, destination, value. With none it is tuba2.")
    table = sheet.table(is_header)
    origin, destination = _zone_columns(table.names)
    others = [header for at, header in enumerate(table.headers) if at not in (origin, destination)]
    if name is None and len(others) > 1:
        others = [header for header in others if _has_numbers(table, header)] or others
    value = _one_of(table.place, "column", name, others)
    return _from_cells(table, origin, destination, table.headers.index(value))


def _has_numbers(table: SheetTable, column: str) -> bool:
    earlier = len(table.problems)
    values = table.numbers(column)
    del table.problems[earlier:]
    return bool(np.isfinite(values).any())


def _zone_columns(names: Sequence[str]) -> list[int]:
    keys = [name_key(name) for name in names]
    found = (
        next((at for at, key in enumerate(keys) if pattern.fullmatch(key) and not key.startswith("total")), None)
        for pattern in (_ORIGIN, _DESTINATION)
    )
    return [at for at in found if at is not None]


def _headless(path: Path, names: Sequence[str] | None, by_blanks: bool = False) -> SheetTable:
    """The reader needs a header, so it is given one. With no `names`, the columns are numbered."""
    data = as_utf8(read_bytes(path, LARGEST_TABLE_BYTES), path)[0]
    if declared := re.match(rb'"?sep=.?"?\n', data):
        data = data[declared.end() :]
    if by_blanks:
        data = b"\n".join(b",".join(line.split()) for line in data.split(b"\n"))
    first = re.search(rb"[^\n]*[0-9][^\n]*", data)
    if not first:
        raise InputError(f"{path}: there are no numbers in it.")
    separator = next((each for each in (b"\t", b";") if each in first[0]), b",")
    width = len(first[0].rstrip(b" " + separator).split(separator))
    if names and width != len(names):
        raise InputError(f"{path}: this format has {', '.join(names)} on each line, but the first has {width} cells.")
    header = separator.join(name.encode() for name in names or map(str, range(1, width + 1)))

    def under(header: bytes) -> SheetTable:
        sheet = text_sheet(path, b"\n".join([b"sep=" + separator, header, data]))
        sheet.head = sheet.rows(2 + HEAD_CELLS // width)
        table = sheet.table(lambda _: True)
        table.row_numbers -= 1
        return table

    if (table := under(header)).problems:
        # The reader has found lines that are too long, but has counted our header in their row numbers.
        table = under(header + separator + b"surplus")
        table.flag(~table.is_blank(width), None, f"there are more than the first line's {width} cells.")
        table.raise_problems()
    return table


def _tuba1(path: Path, _: str | None) -> Matrix:
    """A row for each origin, with or without the zone's name before it."""
    table = _headless(path, None)
    count, width = len(table), len(table.headers)
    if width not in (count, count + 1):
        raise InputError(f"{path}: it has {count:,} rows of {width:,} cells, so it is not a square matrix.")
    zones = tuple(_zone_of_each_row(table) if width > count else map(str, range(1, count + 1)))
    _require_zones(table.place, zones)
    return Matrix(zones, _columns(table, range(width - count, width), required=True), True)


def _tuba2(path: Path, _: str | None) -> Matrix:
    return _from_cells(_headless(path, ("origin", "destination", "value")), 0, 1, 2)


def _tuba3(path: Path, name: str | None) -> Matrix:
    table = _headless(path, ("origin", "destination", "level", "value"), by_blanks=True)
    levels, level = _zones(table, 2)
    table.raise_problems()
    chosen = levels.index(_one_of(table.place, "level", name, levels))
    return _from_cells(table, 0, 1, 3, np.flatnonzero(level == chosen))


def _columns(table: SheetTable, columns: Sequence[int], required: bool) -> Floats:
    values = np.empty((len(columns), len(table)))
    for row, column in zip(values, columns, strict=True):
        row[:] = _values(table, column, required)
    table.raise_problems()
    return np.ascontiguousarray(np.fmax(values, 0, out=values).T)


def _values(table: SheetTable, column: int, required: bool) -> Floats:
    values = table.numbers(column, required=required)
    table.flag(values < 0, column, "{value} is negative.")
    return values


def _zones(table: SheetTable, column: int) -> tuple[list[str], Integers]:
    """The distinct names, and each row's position among them."""
    import pandas as pd

    earlier = len(table.problems)
    # Numbers are many times quicker to read than names.
    numbers = table.numbers(column, required=True)
    if len(table) and len(table.problems) == earlier and -1e15 < numbers.min() <= numbers.max() < 1e15:
        whole = numbers.astype(np.int64)
        if (whole == numbers).all():
            positions, distinct = pd.factorize(whole, size_hint=MOST_ZONES)
            return [str(each) for each in distinct.tolist()], positions
    del table.problems[earlier:]
    table.flag(table.is_blank(column), column, "the cell is blank.")
    positions, names = pd.factorize(table.texts(column))
    return [zone_name(each) for each in names.tolist()], positions


def _zone_of_each_row(table: SheetTable) -> list[str]:
    names, positions = _zones(table, 0)
    table.raise_problems()
    return [names[at] for at in positions]


def _from_cells(table: SheetTable, origin: int, destination: int, value: int, rows: Integers | None = None) -> Matrix:
    if not len(table):
        raise InputError(f"{table.place}: there are no rows below the header.")
    ends = [_zones(table, column) for column in (origin, destination)]
    amounts = _values(table, value, required=True)
    table.raise_problems()
    zones = tuple(sorted({*ends[0][0], *ends[1][0]}, key=lambda zone: (len(zone), zone)))
    _require_zones(table.place, zones)
    position = {zone: at for at, zone in enumerate(zones)}
    (origins, starts), (destinations, finishes) = ends
    cells = np.array([position[name] * len(zones) for name in origins])[starts]
    cells += np.array([position[name] for name in destinations])[finishes]
    if rows is not None:
        cells, amounts = cells[rows], amounts[rows]
    values = np.full(len(zones) ** 2, np.nan)
    values[cells] = amounts
    if np.count_nonzero(values == values) < len(cells):
        repeats = np.delete(np.arange(len(table)) if rows is None else rows, np.unique(cells, return_index=True)[1])
        table.flag(repeats, None, "an earlier row has the same origin and destination. Keep one, or add them up.")
        table.raise_problems()
    return Matrix(zones, np.fmax(values, 0, out=values).reshape(len(zones), -1), False)


def _omx(path: Path, name: str | None, lookup: str | None) -> Matrix:
    try:
        import openmatrix
    except ImportError:
        raise InputError(f"{path}: reading OMX needs openmatrix. Install tcm with its `omx` extra.") from None
    try:
        with openmatrix.open_file(path) as file:
            name = _one_of(str(path), "matrix", name, file.list_matrices())
            place, stored, lookups = f"{path}, matrix '{name}'", file[name], file.list_mappings()
            if len(stored.shape) != 2 or stored.shape[0] != stored.shape[1] or stored.dtype.kind not in "fiu":
                raise InputError(f"{place}: it is not a square matrix of numbers.")
            if lookup not in lookups and (lookup or len(lookups) > 1):
                raise InputError(
                    f"{path}: name the lookup of zones, with `lookup`. {suggestion(lookup or '', lookups)}"
                )
            labels = file.map_entries(lookup or lookups[0]) if lookups else range(1, stored.shape[0] + 1)
            if len(labels) != stored.shape[0]:
                raise InputError(f"{place}: it has {stored.shape[0]:,} zones, but the lookup has {len(labels):,}.")
            zones = tuple(map(zone_name, labels))
            _require_zones(place, zones)
            values = np.asarray(stored[:])
    except (OSError, KeyError):
        raise InputError(f"{path}: this is not an OMX file, or it is damaged or in use.") from None
    if (values < 0).any():
        origin, destination = np.argwhere(values < 0)[0]
        raise InputError(f"{place}: the value from zone {zones[origin]} to {zones[destination]} is negative.")
    return Matrix(zones, values, True)


def _require_zones(place: str, zones: Sequence[str]) -> None:
    if not 0 < len(zones) <= MOST_ZONES:
        raise InputError(f"{place}: it has {len(zones):,} zones, and must have from 1 to {MOST_ZONES:,}.")
    if repeated := [zone for zone, count in Counter(zones).items() if count > 1]:
        raise InputError(f"{place}: these zones appear twice: {some_of(repeated)}.")


def some_of(names: Sequence[str], shown: int = 5) -> str:
    return ", ".join(names[:shown]) + (f" and {len(names) - shown:,} more" if len(names) > shown else "")
