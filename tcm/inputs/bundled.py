"""The bundled data. Some of it is loaded only when first needed, because it would slow every first run."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import rows
from tcm.db.schema import TABLES
from tcm.inputs.load import LoadOptions, load_files


@dataclass(frozen=True)
class LateSeed:
    """A folder of the seed data. It counts as loaded once `table` has a row whose `column` is `value`."""

    folder: str
    table: str
    column: str
    value: str

    @property
    def path(self) -> Path:
        return resources.SEED_DATA / self.folder

    def is_loaded(self, connection: Connection) -> bool:
        return bool(rows.select(connection, TABLES[self.table], {self.column: self.value}))

    def load(self, connection: Connection) -> None:
        if not self.is_loaded(connection):
            load_files(connection, [self.path], replace=False, options=LoadOptions(is_bundled=True))


LINKS = LateSeed("links", "input_link_class", "data_set", "default")
REGIONS = LateSeed("regions", "input_method", "source", "assumed-region-structure")
LATE = (LINKS, REGIONS)


def seed_folders(connection: Connection) -> list[Path]:
    """The bundled data that a database should hold."""
    waiting = [each.path for each in LATE if not each.is_loaded(connection)]
    return sorted(each for each in resources.SEED_DATA.iterdir() if each.is_dir() and each not in waiting)


@cache
def _late_regions() -> frozenset[str]:
    lines = (REGIONS.path / "input_horizon.csv").read_text(encoding="utf-8").splitlines()
    return frozenset(line.split(",")[1] for line in lines[1:])


def needs_region_seed(connection: Connection, regions: Collection[str]) -> bool:
    return not _late_regions().isdisjoint(regions) and not REGIONS.is_loaded(connection)
