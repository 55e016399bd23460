"""The Python interface. The command line calls nothing else."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import migrate
from tcm.db.connection import Store
from tcm.db.query import Table, run_query
from tcm.errors import TcmError, suggestion
from tcm.inputs.load import Loaded, load_files
from tcm.inputs.scenario import require_known
from tcm.model.chain import STAGES
from tcm.results.listings import listing
from tcm.results.summary import headline_table
from tcm.run.alternative import run_alternative
from tcm.run.stored import Alternative

if TYPE_CHECKING:
    import pandas as pd

Names = str | Iterable[str]
Location = str | os.PathLike[str]

DEFAULT_DATABASE = "tcm.db"
DEFAULT_SCENARIO = "reference"
DEFAULT_POLICIES = ("none",)
DEFAULT_REGION = "uk"


class Database:
    """A tcm database. `report` is told of progress, one line at a time."""

    def __init__(self, location: Location | None = None, report: Callable[[str], None] | None = None) -> None:
        location = location if location is not None else os.environ.get("TCM_DB") or DEFAULT_DATABASE
        self._store = Store(location if isinstance(location, str) else Path(location))
        self._report = report or (lambda message: None)

    def __repr__(self) -> str:
        return f"Database({self._store.name!r})"

    def run(
        self,
        scenario: Names = DEFAULT_SCENARIO,
        policy: Names = DEFAULT_POLICIES,
        region: Names = DEFAULT_REGION,
        from_stage: str = "tdm",
    ) -> list[Alternative]:
        """Run and store every combination of the names given. A new database is created and seeded first."""
        if from_stage not in STAGES:
            raise TcmError(f"There is no stage '{from_stage}'. {suggestion(from_stage, STAGES)}")
        names = {"policy": _names(policy), "scenario": _names(scenario), "region": _names(region)}
        self._create_if_new()
        with self._reading() as connection:
            for kind, given in names.items():
                for name in given:
                    require_known(connection, kind, name)
        alternatives = [Alternative(*each) for each in product(*names.values())]
        for alternative in alternatives:
            self._report(f"Running {alternative}")
            run_alternative(self._store, alternative, from_stage)
        return alternatives

    def load(self, *paths: Location, replace: bool = False) -> list[Loaded]:
        """Load CSV files or folders of them, replacing rows with the same key.

        With no path, load the bundled seed data. Rows that you have changed are then kept, unless `replace`.
        """
        seeded = self._create_if_new()
        if seeded and not paths:
            return seeded
        with self._store.writing() as connection:
            migrate.require_current(connection, self._store.name)
            return load_files(connection, [*map(Path, paths)] or [resources.SEED_DATA], replace or bool(paths))

    def query(self, sql: str, parameters: Any = None) -> "pd.DataFrame":
        """Run one read-only statement. Parameters are marked ? on SQLite and %s on PostgreSQL."""
        import pandas as pd

        table = self.query_rows(sql, parameters)
        return pd.DataFrame(table.rows, columns=table.columns)

    def query_rows(self, sql: str, parameters: Any = None) -> Table:
        """As `query`, without pandas."""
        with self._reading() as connection:
            return run_query(connection, sql, parameters)

    def listing(self, kind: str) -> Table:
        """The scenarios, policies, regions, runs, views or sources."""
        with self._reading() as connection:
            return listing(connection, kind)

    def headlines(self, alternatives: Iterable[Alternative]) -> Table:
        with self._reading() as connection:
            return headline_table(connection, [*alternatives])

    def export(self, path: Location) -> None:
        """Write every stored alternative to an Excel workbook."""
        from tcm.results.workbook import write_workbook

        with self._reading() as connection:
            write_workbook(connection, Path(path))

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._store.reading() as connection:
            migrate.require_current(connection, self._store.name)
            yield connection

    def _create_if_new(self) -> list[Loaded]:
        with self._store.writing() as connection:
            if migrate.revision(connection) is not None:
                return []
            self._report(f"Creating {self._store.name} and loading the seed data")
            migrate.upgrade(connection)
            return load_files(connection, [resources.SEED_DATA], replace=False)


def _names(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))
