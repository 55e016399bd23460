"""Getting inputs in and results out."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tcm.api.base import DEFAULT_SCENARIO, DatabaseBase, Location, Names, as_list
from tcm.db import migrate
from tcm.db.faults import integrity_problems
from tcm.db.query import Table, run_query
from tcm.errors import DatabaseError, InputError, TcmError
from tcm.inputs.appraisal.databook_sheets import DATABOOK_IMPORTER
from tcm.inputs.bundled import seed_folders
from tcm.inputs.checks import check_tables
from tcm.inputs.importers import Importer, Loaded
from tcm.inputs.links.importers import LINK_IMPORTERS
from tcm.inputs.load import LoadOptions, load_files, stored_tables
from tcm.inputs.named_sets import refuse_other_names
from tcm.inputs.scenario import require_known
from tcm.results.listings import listing
from tcm.run.stored import stored_alternatives

if TYPE_CHECKING:
    import pandas as pd

IMPORTERS: tuple[Importer, ...] = (*LINK_IMPORTERS, DATABOOK_IMPORTER)


class Data(DatabaseBase):
    def load(
        self,
        *paths: Location,
        replace: bool = False,
        scenario: str | None = None,
        parent: str | None = None,
        region: str | None = None,
        accept_outliers: bool = False,
        name: str | None = None,
        dry_run: bool = False,
    ) -> list[Loaded]:
        """Load tables, policy packages or folders of them, replacing rows with the same key.

        With `scenario`, only the rows that differ from its `parent` are stored, under that name. With `region`, the
        rows go to that region. With no path, load the bundled seed data; rows that you have changed are then kept,
        unless `replace`. A `dry_run` checks everything and stores nothing.
        """
        refuse_other_names([*map(Path, paths)], name, IMPORTERS)
        if not paths and (scenario or parent or region):
            raise TcmError("A scenario or region goes with the files to be loaded into it. Name them.")
        seeded = self._create_if_new()
        if seeded and not paths:
            return seeded
        if region:
            self._region(region)
        options = LoadOptions(scenario, parent, region, accept_outliers, IMPORTERS, name, self._report)
        if not paths:
            # Doubts about the bundled rows are not the user's to settle.
            options = LoadOptions(accept_outliers=True)
        with suppress(_Undo), self._writing() as connection:
            loaded = load_files(
                connection, [*map(Path, paths)] or seed_folders(connection), replace or bool(paths), options
            )
            if dry_run:
                raise _Undo
        return loaded

    def check(self, scenario: Names = (), region: Names = ()) -> None:
        """Raise an InputError with every problem of the stored inputs, in all scenarios and regions or those given."""
        # There is nothing to check in a new database, so this must not create one.
        with self._reading():
            scenarios = as_list(scenario)
        regions = self._regions(region)
        with self._reading() as connection:
            if damage := integrity_problems(connection):
                raise DatabaseError(f"{self._store.name} is damaged ({damage[0]}). Go back to a copy.")
            for kind, names in (("scenario", scenarios), ("region", regions)):
                for name in names:
                    require_known(connection, kind, name)
            problems, doubts = check_tables(stored_tables(connection), scenarios, regions)
            self._warn_if_stale(connection)
        for doubt in doubts:
            self._report(f"Warning: {doubt}")
        if problems:
            raise InputError(problems)

    def dump(
        self,
        path: Location,
        scenario: str | None = DEFAULT_SCENARIO,
        region: Names = (),
        *,
        template: bool = False,
        overwrite: bool = False,
    ) -> None:
        """Write a scenario's inputs as a folder of CSVs, or a workbook if the name ends in .xlsx.

        With `scenario=None`, write every scenario and policy. A `template` has the headers alone.
        """
        from tcm.results.dump import dumped_tables, write_dump

        regions = self._regions(region)
        with self._reading() as connection:
            tables = dumped_tables(connection, scenario, regions)
            write_dump(connection, Path(path), {name: [] for name in tables} if template else tables, overwrite)

    def query(self, sql: str, parameters: Any = None) -> "pd.DataFrame":
        """Run one read-only statement. Parameters are marked ? on SQLite and %s on PostgreSQL."""
        return self.query_rows(sql, parameters).to_frame()

    def query_rows(self, sql: str, parameters: Any = None) -> Table:
        """As `query`, without pandas."""
        with self._reading() as connection:
            table = run_query(connection, sql, parameters)
            self._warn_if_stale(connection)
            return table

    def upgrade(self) -> Path | None:
        """Bring a database from an older tcm up to date. Returns the backup that is first made of a SQLite file."""
        found, backup = migrate.upgrade_store(self._store)
        if backup:
            self._report(f"Backed up to {backup}")
        done = "is up to date, at" if found == migrate.HEAD else f"was upgraded from schema {found} to"
        self._report(f"{self._store.name} {done} schema {migrate.HEAD}")
        return backup

    def listing(self, kind: str) -> Table:
        """What `tcm list` prints."""
        with self._reading() as connection:
            return listing(connection, kind)

    def export(
        self,
        path: Location,
        policy: Names = (),
        scenario: Names = (),
        region: Names = (),
        *,
        views: Names = (),
        query: str | None = None,
        file_format: str | None = None,
    ) -> None:
        """Write the alternatives that match, or all, as "xlsx", "csv" or "iamc"; by default, as the name ends."""
        from tcm.results.export import export

        names = [as_list(each) for each in (policy, scenario, region)]
        with self._reading() as connection:
            alternatives = stored_alternatives(connection, *names) if any(names) else None
            self._warn_if_stale(connection, alternatives if query is None else None)
            export(connection, Path(path), file_format, alternatives, as_list(views), query)


class _Undo(Exception):
    """Leaves a transaction without committing it."""
