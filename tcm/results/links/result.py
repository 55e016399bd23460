"""What `Database.links` returns."""

import io
import json
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING

from tcm.db.query import Table
from tcm.errors import TcmError
from tcm.links.appraisal.tag_method import TagMethod
from tcm.results.destination import replacing
from tcm.results.links.files import as_table, rows_of, write_csv, write_workbook
from tcm.results.links.tables import UNITS, LinkTables
from tcm.results.links.tag_tables import TagTables
from tcm.run.links import LinkRun, Progress

if TYPE_CHECKING:
    import pandas as pd

SUFFIXES = (".csv", ".json", ".xlsx")


def check_destination(path: Path, protected: Sequence[Path]) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise TcmError(f"The output's name must end in {', '.join(SUFFIXES)}, and '{path.name}' does not.")
    for each in protected:
        with suppress(OSError):
            if path.samefile(each):
                raise TcmError(f"{path} is one of this run's own inputs. Write to another file.")


def tables_of(run: LinkRun, unit: str = UNITS[0], progress: Progress | None = None) -> LinkTables:
    return (TagTables if isinstance(run.method, TagMethod) else LinkTables)(run, unit, progress)


class LinkResult:
    """`table` is one of those of `tcm links --table`, and `unit` one of those of `--unit`."""

    def __init__(self, run: LinkRun, sources: Table, inputs: Sequence[Path], progress: Progress | None) -> None:
        self.run, self.sources, self.notes = run, sources, run.notes
        self._inputs, self._progress = inputs, progress

    def rows(self, table: str = "emissions", unit: str = UNITS[0]) -> Table:
        return as_table(self._tables(unit).parts(table))

    def frame(self, table: str = "emissions", unit: str = UNITS[0]) -> "pd.DataFrame":
        import pandas as pd

        return pd.concat(map(pd.DataFrame, self._tables(unit).parts(table)), ignore_index=True).infer_objects()

    def write_csv(self, file: IO[str], table: str = "emissions", unit: str = UNITS[0]) -> None:
        write_csv(self._tables(unit).parts(table), file)

    def write_json(self, file: IO[str], table: str = "emissions", unit: str = UNITS[0]) -> None:
        opening = "["
        file.write(opening)
        for columns in self._tables(unit).parts(table):
            for row in rows_of(columns):
                file.write(("\n" if opening else ",\n") + json.dumps(dict(zip(columns, row, strict=True))))
                opening = ""
        file.write("\n]\n")

    def write(self, path: str | os.PathLike[str], table: str = "emissions", unit: str = UNITS[0]) -> None:
        """One table to a .csv or .json file, or all of them to an .xlsx workbook."""
        path = Path(path)
        check_destination(path, self._inputs)
        with replacing(path) as file:
            if path.suffix.lower() == ".xlsx":
                write_workbook(self._tables(unit), self.sources, file)
                return
            text = io.TextIOWrapper(file, encoding="utf-8", newline="")
            (self.write_csv if path.suffix.lower() == ".csv" else self.write_json)(text, table, unit)
            text.detach()

    def _tables(self, unit: str) -> LinkTables:
        return tables_of(self.run, unit, self._progress)
