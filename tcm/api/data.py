"""Getting inputs in and results out."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from tcm.api.base import DatabaseBase, Location
from tcm.db import migrate
from tcm.db.query import Table, run_query
from tcm.inputs.importers import Importer, Loaded
from tcm.inputs.links.data_sets import seed_folders
from tcm.inputs.links.importers import LINK_IMPORTERS
from tcm.inputs.load import load_files
from tcm.results.listings import listing

if TYPE_CHECKING:
    import pandas as pd

IMPORTERS: tuple[Importer, ...] = (*LINK_IMPORTERS,)


class Data(DatabaseBase):
    def load(self, *paths: Location, replace: bool = False, name: str | None = None) -> list[Loaded]:
        """Load CSV files or folders of them, replacing rows with the same key.

        With no path, load the bundled seed data. Rows that you have changed are then kept, unless `replace`.
        """
        seeded = self._create_if_new()
        if seeded and not paths:
            return seeded
        with self._writing() as connection:
            return load_files(
                connection, [*map(Path, paths)] or seed_folders(connection), replace or bool(paths), IMPORTERS, name
            )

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

    def export(self, path: Location) -> None:
        """Write every stored alternative to an Excel workbook."""
        from tcm.results.workbook import write_workbook

        with self._reading() as connection:
            write_workbook(connection, Path(path))
