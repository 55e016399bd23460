"""Tables as CSV files that are safe to open in a spreadsheet."""

import codecs
import csv
import io
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

from tcm.db.query import Table
from tcm.inputs.sheet_rows import FORMULA_LIKE
from tcm.results.destination import replace_files, replacing


def write_csv(path: Path, table: Table) -> None:
    with replacing(path) as file:
        file.write(_encoded(table))


def write_csv_folder(folder: Path, tables: Iterable[tuple[str, Table]]) -> None:
    replace_files(folder, ((f"{name}.csv", _encoded(table)) for name, table in tables))


def _encoded(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_as_text, row) for row in chain([table.columns], table.rows))
    data = text.getvalue().encode(errors="replace")
    # Without the mark Excel misreads accents. With it some programs misread the first header, so it is not routine.
    return data if data.isascii() else codecs.BOM_UTF8 + data


def _as_text(value: Any) -> Any:
    """CSV has no types, so an apostrophe is the only way to keep a spreadsheet from working a name as a formula."""
    if isinstance(value, str) and FORMULA_LIKE.match(value):
        return f"'{value}"
    return value.hex() if isinstance(value, bytes) else value
