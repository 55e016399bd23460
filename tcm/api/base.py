"""What every part of the Python interface shares: opening the database, and creating it when it is new."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import migrate
from tcm.db.connection import Store
from tcm.errors import TcmError, TcmWarning
from tcm.inputs import bundled
from tcm.inputs.importers import Loaded
from tcm.inputs.load import load_files
from tcm.inputs.regions import bundled_regions, region_totals, with_members
from tcm.run.status import record_checks, run_statuses, status_warnings
from tcm.run.stored import Alternative

Names = str | Iterable[str]
Location = str | os.PathLike[str]

DEFAULT_DATABASE = "tcm.db"
DEFAULT_SCENARIO = "reference"
DEFAULT_REGION = "uk"


class DatabaseBase:
    def __init__(self, location: Location | None = None, report: Callable[[str], None] | None = None) -> None:
        """`report` is told of progress and warnings, one line at a time."""
        location = location if location is not None else os.environ.get("TCM_DB") or DEFAULT_DATABASE
        self._store = Store(location if isinstance(location, str) else Path(location), report)
        self._report = report or _warn

    def __repr__(self) -> str:
        return f"Database({self._store.name!r})"

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._store.reading() as connection:
            migrate.require_current(connection, self._store.name)
            yield connection

    @contextmanager
    def _writing(self) -> Iterator[Connection]:
        with self._store.writing() as connection:
            migrate.require_current(connection, self._store.name)
            yield connection
            record_checks(connection)

    def _warn_if_stale(self, connection: Connection, alternatives: Iterable[Alternative] | None = None) -> None:
        """Report stale and edited results, among these alternatives or else all that are stored."""
        for warning in status_warnings(run_statuses(connection, alternatives)):
            self._report(warning)

    def _create_if_new(self) -> list[Loaded]:
        # Looking first spares the write lock, which another run may hold and a read-only file cannot give.
        if self._store.path is None or self._store.path.is_file():
            with self._store.reading() as connection:
                if not migrate.is_new(connection, self._store.name):
                    return []
        with self._store.writing() as connection:
            if not migrate.is_new(connection, self._store.name):
                return []
            self._report(f"Creating {self._store.name} and loading the seed data")
            migrate.upgrade(connection)
            return load_files(connection, bundled.seed_folders(connection), replace=False)

    def _load_once(self, folder: str, description: str) -> None:
        self._create_if_new()
        with self._reading() as connection:
            if bundled.is_loaded(connection, folder):
                return
        self._report(f"Loading {description}")
        with self._writing() as connection:
            bundled.load_once(connection, folder)

    def _regions(self, names: Names) -> list[str]:
        """These regions, with a total's members in its place. The bundled data of any of them is loaded first."""
        self._create_if_new()
        with self._reading() as connection:
            regions = with_members(region_totals(connection), as_list(names))
        if not bundled_regions().isdisjoint(regions):
            self._load_once(bundled.REGIONS, "the data of the world's regions")
        return regions

    def _single_regions(self, names: Names) -> list[str]:
        """For what cannot take a total."""
        regions = self._regions(names)
        for name in (name for name in as_list(names) if name not in regions):
            members = ", ".join(self._regions(name))
            raise TcmError(f"'{name}' is a total, and this needs one region. Choose one of {members}.")
        return regions

    def _region(self, name: str) -> str:
        return self._single_regions(name)[0]


def as_list(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


def _warn(message: str) -> None:
    """With nobody to report to, progress is dropped and a warning becomes Python's own."""
    if message.startswith("Warning: "):
        warnings.warn(message.removeprefix("Warning: "), TcmWarning, stacklevel=4)
