"""What every part of the Python interface shares: opening the database, and creating it when it is new."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import migrate
from tcm.db.connection import Store
from tcm.inputs.load import Loaded, load_files

Names = str | Iterable[str]
Location = str | os.PathLike[str]

DEFAULT_DATABASE = "tcm.db"
DEFAULT_SCENARIO = "reference"
DEFAULT_REGION = "uk"


class DatabaseBase:
    def __init__(self, location: Location | None = None, report: Callable[[str], None] | None = None) -> None:
        """`report` is told of progress and warnings, one line at a time."""
        location = location if location is not None else os.environ.get("TCM_DB") or DEFAULT_DATABASE
        self._store = Store(location if isinstance(location, str) else Path(location))
        self._report = report or (lambda message: None)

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

    def _create_if_new(self) -> list[Loaded]:
        with self._store.writing() as connection:
            if migrate.revision(connection) is not None:
                return []
            self._report(f"Creating {self._store.name} and loading the seed data")
            migrate.upgrade(connection)
            return load_files(connection, [resources.SEED_DATA], replace=False)


def as_list(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))
