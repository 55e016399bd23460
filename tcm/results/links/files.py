"""A link run's tables as rows, as CSV and as a workbook."""

import re
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from tcm.db.query import Table
from tcm.results.links.tables import Columns, LinkTables
from tcm.version import __version__

# The toolkit's own sheets come first, under its names where the guide gives them.
SHEETS = {
    "emissions": "Output",
    "vehicles": "Output by Vehicle",
    "apportionment": "Source Apportionment",
    "pm-sources": "PM by Source",
    "no2": "Output_f-NO2",
    "no2-summary": "Output_f-NO2 Summary",
    "co2-summary": "Output CO2 Summary",
    "energy": "CO2 and Energy by Link",
    "fleet": "Base Fleet",
    "euro": "Euro Fleet",
    "sizes": "Sizes",
    "factors": "Factors",
}
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def rows_of(columns: Columns) -> Iterator[tuple[Any, ...]]:
    """Plain Python values, with None for a figure that is not known."""
    return zip(
        *(np.where(values != values, np.array(None), values).tolist() for values in columns.values()), strict=True
    )


def as_table(parts: Iterable[Columns]) -> Table:
    first, *rest = parts
    return Table(list(first), list(chain.from_iterable(map(rows_of, (first, *rest)))))


def write_csv(parts: Iterable[Columns], file: IO[str]) -> None:
    """A column at a time, which takes half as long as the csv module does a row at a time."""
    for number, columns in enumerate(parts):
        if not number:
            file.write(",".join(columns) + "\n")
        if lines := "\n".join(map(",".join, zip(*map(_csv_cells, columns.values()), strict=True))):
            file.write(lines + "\n")


def _csv_cells(values: NDArray[Any]) -> list[str]:
    items = values.tolist()
    if values.dtype.kind == "f" and not np.isnan(values).any():
        return list(map(repr, items))
    cells = {item: _csv_cell(item) for item in set(items)}
    return [cells[item] for item in items]


def _csv_cell(value: Any) -> str:
    text = "" if value != value else str(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def write_workbook(tables: LinkTables, sources: Table, file: IO[bytes]) -> None:
    from openpyxl import Workbook

    from tcm.results.workbook import _abandon
    from tcm.results.workbook_tables import write_table

    run, workbook = tables.run, Workbook(write_only=True)
    about = [
        ("Made by", f"tcm {__version__}"),
        ("Links", run.file_name),
        ("Year", str(run.year)),
        ("Area", run.area),
        ("Data book" if tables.data_column == "databook" else "Data set", run.data_set),
        ("Fleet", run.fleet_label),
        *(("Note", note) for note in run.notes),
    ]
    try:
        write_table(workbook, "About", Table(["item", "value"], list(about)), prose=True)
        for name, title in SHEETS.items():
            if name in tables.names:
                write_table(workbook, title, as_table(tables.bare_parts(name)))
        write_table(workbook, "Sources", sources, prose=True)
        archive = BytesIO()
        workbook.save(archive)
    except BaseException:
        _abandon(workbook)
        raise
    file.write(archive.getbuffer())
