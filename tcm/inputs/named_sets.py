"""Link data sets and TAG data books, as far as they are alike: rows under a name, laid over `default`."""

import csv
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import rows
from tcm.db.schema import databooks, links
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError
from tcm.inputs import bundled
from tcm.inputs.files import read_files
from tcm.inputs.importers import Importer

DEFAULT = "default"


@dataclass(frozen=True)
class SetKind:
    """`record` has a row for each set, and `folder` holds the bundled ones."""

    noun: str
    record: TableSpec
    tables: tuple[TableSpec, ...]
    folder: str

    @property
    def key(self) -> str:
        return self.record.key_names[0]

    def bundled_records(self) -> dict[str, dict[str, str]]:
        """From the seed data, since a database has them only once they have been needed."""
        path = resources.SEED_DATA / self.folder / f"{self.record.name}.csv"
        with path.open(encoding="utf-8", newline="") as file:
            return {row[self.key]: row for row in csv.DictReader(file)}

    def records(self, connection: Connection) -> dict[str, dict[str, str]]:
        """Every set that can be asked for, by name."""
        return self.bundled_records() | {row[self.key]: row for row in rows.select_dicts(connection, self.record)}

    def fingerprint(self, connection: Connection, name: str) -> str:
        """Changes with any of the set's rows, but not with its description."""
        records = rows.select_dicts(connection, self.record, {self.key: name})
        digest = hashlib.sha256(repr([{**row, "description": None} for row in records]).encode())
        for table in self.tables:
            if stored := rows.select(connection, table, {self.key: name}):
                digest.update(repr((table.name, sorted(map(repr, stored)))).encode())
        return digest.hexdigest()


DATA_SETS = SetKind("data set", links.DATA_SET, links.INPUTS, bundled.LINKS)
DATABOOKS = SetKind("data book", databooks.DATABOOK, databooks.INPUTS, bundled.TAG)
SET_KINDS = {kind.key: kind for kind in (DATA_SETS, DATABOOKS)}


def refuse_other_names(paths: Sequence[Path], name: str | None, importers: Sequence[Importer]) -> None:
    """`name` does not rename our own tables, so their rows would overwrite the set that they were dumped from."""
    for file in read_files(paths, {}, importers).files if name is not None else ():
        kind = SET_KINDS.get(file.table.key_names[0])
        if kind and (other := next((row[0] for row in file.rows if row[0] not in (name, None)), None)):
            raise InputError(
                f"{file.place}: its rows are for {kind.noun} '{other}', and --name only names a publisher's workbook. "
                f"Change the column {kind.key} in every table, or start from `tcm dump` with --as."
            )
