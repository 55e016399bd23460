"""What `Database.appraise` returns, and storing it."""

import os
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema.appraisal import APPRAISAL
from tcm.errors import TcmError, suggestion
from tcm.results.appraisal.tables import BUILDERS
from tcm.results.csv_files import write_csv
from tcm.results.links.stored import sources_of
from tcm.run.appraisal.scheme import Appraised
from tcm.version import __version__

if TYPE_CHECKING:
    import pandas as pd

WHOLE_PERIOD = "all"


class AppraisalResult:
    """`table` is one of those of `tcm appraise --table`."""

    def __init__(self, run: Appraised, protected: Collection[Path] = ()) -> None:
        self.run, self.name, self.notes = run, run.scheme.settings.name, run.notes
        self.databook = run.book.label(run.keys_used)
        self.sources = Table([], [])
        self._protected = {*protected, *run.scheme.files}

    def bare_rows(self, table: str) -> Table:
        if table not in BUILDERS:
            raise TcmError(f"There is no table '{table}'. {suggestion(table, BUILDERS)}")
        spec, build = BUILDERS[table]
        return Table(spec.column_names[1:], list(build(self.run)))

    def rows(self, table: str = "summary") -> Table:
        """Every row says which data book it rests on."""
        bare = self.bare_rows(table)
        if table == "summary":
            return bare
        name = "appraisal_databook" if "databook" in bare.columns else "databook"
        return Table([*bare.columns, name], [(*row, self.databook) for row in bare.rows])

    def frame(self, table: str = "summary") -> "pd.DataFrame":
        return self.rows(table).to_frame()

    def side_by_side(self, of_changes: bool = True) -> Table:
        """The reconciliation with a column for each step, in the modelled years and over the whole period."""
        scheme = self.run.scheme
        sums: dict[tuple[str, str], dict[str, float]] = {}
        for case in scheme.cases[of_changes:]:
            for when in (*(str(year) for year in scheme.modelled_years if year in scheme.years), WHOLE_PERIOD):
                sums[case, when] = defaultdict(float)
        for case, year, step, level_t, change_t in self.bare_rows("reconciliation").rows:
            for key in {(case, str(year)), (case, WHOLE_PERIOD)} & sums.keys():
                sums[key][step] += change_t if of_changes else level_t
        steps = list(next(iter(sums.values())))
        # Adding 0.0 turns a rounded -0.0 into 0.
        return Table(
            ["scheme_case", "year", *steps],
            [(*key, *(round(value, 6) + 0.0 for value in each.values())) for key, each in sums.items()],
        )

    def write(self, path: str | os.PathLike[str], table: str = "summary") -> None:
        """Every table to an .xlsx workbook, or one to a .csv file."""
        path = Path(path)
        check_destination(path, self._protected)
        if path.suffix.lower() == ".xlsx":
            from tcm.results.appraisal.workbook import write_workbook

            write_workbook(self, path)
        else:
            write_csv(path, self.rows(table))

    def store(self, connection: Connection) -> str | None:
        """Replaces any appraisal of the same name, and returns that one's file."""
        run, scheme, scope = self.run, self.run.scheme, {"appraisal": self.name}
        earlier = rows.select_dicts(connection, APPRAISAL, scope)
        record = (
            *(self.name, scheme.settings.description, scheme.path.name, scheme.definition, self.databook),
            *(str(run.alternative), scheme.cases[0], scheme.years[0], scheme.years[-1], run.valuation.description),
            *(__version__, datetime.now(UTC).isoformat(timespec="seconds")),
        )
        rows.upsert(connection, APPRAISAL, [record])
        for spec, build in BUILDERS.values():
            rows.delete(connection, spec, scope)
            rows.insert(connection, spec, ((self.name, *row) for row in build(run)))
            rows.refresh_statistics(connection, spec)
        self.sources = sources_of(connection, (row for key in run.keys_used for row in run.book.rows(*key)))
        return str(earlier[0]["file_name"]) if earlier else None


def check_destination(path: Path, protected: Collection[Path] = ()) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise TcmError(f"The output's name must end in .xlsx or .csv, and '{path.name}' does not.")
    for each in protected:
        with suppress(OSError):
            if path.samefile(each):
                raise TcmError(f"{path} is one of this appraisal's own inputs. Write to another file.")
