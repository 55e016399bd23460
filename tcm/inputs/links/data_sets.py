"""Link data sets in the database: laying one over another, and storing imported ones."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import TABLES
from tcm.db.schema.links import DATA_SET, INPUTS, PREFIX, REPLACED_TOGETHER
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.bundled import LINKS, load_once
from tcm.inputs.importers import Loaded
from tcm.links.data_set import DataSet, Key, Row

DEFAULT = "default"


def data_set_names(connection: Connection) -> list[str]:
    return [name for name, _ in rows.select(connection, DATA_SET)]


def read_data_set(connection: Connection, names: Sequence[str] = ()) -> DataSet:
    """The default, with each named set laid over it in turn."""
    known, layers = data_set_names(connection), list(dict.fromkeys([DEFAULT, *names]))
    for name in layers:
        if name not in known:
            raise TcmError(f"There is no data set '{name}'. {suggestion(name, known)}")
    tables = {}
    for table in INPUTS:
        merged: dict[Key, Row] = {}
        keys, together = len(table.keys), REPLACED_TOGETHER[table.name]
        columns = table.column_names
        for name in layers:
            stored = rows.select(connection, table, {"data_set": name})
            own = {row[1:keys]: dict(zip(columns, row, strict=True)) for row in stored}
            replaced = {key[:together] for key in own}
            merged = {key: row for key, row in merged.items() if key[:together] not in replaced} | own
        # Sorted, so that sums run in the same order on any database.
        tables[table.name.removeprefix(PREFIX)] = dict(sorted(merged.items()))
    return DataSet(" + ".join(layers), tables)


def store_imported(
    connection: Connection,
    path: Path,
    name: str | None,
    description: str,
    tables: Mapping[TableSpec, Mapping[Key, Sequence[float]]],
) -> list[Loaded]:
    """Add a publisher's file to a data set, named after the file unless `name`. Rows are keyed as in DataSet."""
    load_once(connection, LINKS)
    name = (name or path.stem).strip()
    if name in (DEFAULT, ""):
        raise InputError(f"{path}: give the data set a name other than '{name}', with --name.")
    source = f"file-{name}-{path.name}"
    citation = f"{description}, loaded from {path.name}"
    rows.upsert(connection, TABLES["common_source"], [(source, "published", citation, "The publisher's terms")])
    rows.upsert(connection, DATA_SET, [(name, citation)])
    report = []
    for table, offered in tables.items():
        stored = {row[: len(table.keys)]: row for row in rows.select(connection, table, {"data_set": name})}
        new = {(name, *key): (name, *key, *values, source) for key, values in offered.items()}
        # A file that is loaded again leaves none of its earlier rows behind.
        rows.delete(connection, table, {"data_set": name, "source": source})
        rows.upsert(connection, table, list(new.values()))
        added, unchanged = len(new.keys() - stored.keys()), sum(stored.get(key) == row for key, row in new.items())
        report.append(Loaded(table.name, added, len(new) - added - unchanged, unchanged, 0))
    return report
