"""One link data set or data book, in the form that a load reads."""

from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import TABLES
from tcm.errors import TcmError, suggestion
from tcm.inputs.named_sets import SetKind
from tcm.inputs.reader import name_key
from tcm.inputs.scenario import Tables
from tcm.results.destination import refuse_the_database
from tcm.results.dump import write_dump
from tcm.results.workbook import saving
from tcm.results.workbook_tables import write_table


def set_tables(connection: Connection, kind: SetKind, name: str, new_name: str | None) -> Tables:
    """The set's own rows, under `new_name` if one is given, and the sources that they cite."""
    records = kind.records(connection)
    if name not in records:
        raise TcmError(f"There is no {kind.noun} '{name}'. {suggestion(name, records)}")
    record = records[name]
    if new_name is not None:
        if not new_name or new_name != new_name.strip():
            raise TcmError(f"The name of a {kind.noun} cannot be blank, or begin or end with a space.")
        # A load takes a name that differs only in case or spacing for the stored one.
        if taken := [each for each in records if name_key(each) == name_key(new_name)]:
            raise TcmError(f"There is already a {kind.noun} '{taken[0]}'. Choose another name for the copy.")
        record = record | {kind.key: new_name, "description": f"Changes to {name}"}
    tables = {
        table.name: sorted((record[kind.key], *row[1:]) for row in rows.select(connection, table, {kind.key: name}))
        for table in kind.tables
    }
    cited = {row[-1] for each in tables.values() for row in each}
    return {
        kind.record.name: [tuple(record[column] for column in kind.record.column_names)],
        "common_source": sorted(row for row in rows.select(connection, TABLES["common_source"]) if row[0] in cited),
        **tables,
    }


def write_set(connection: Connection, path: Path, tables: Tables, overwrite: bool) -> None:
    """A workbook has no contents page, because that of a scenario's dump says to load it with --scenario."""
    if path.suffix.lower() != ".xlsx":
        write_dump(connection, path, tables, overwrite)
        return
    refuse_the_database(connection, path)
    if path.exists() and not overwrite:
        raise TcmError(f"{path} is already there, and may hold your edits. Choose another name, or give --overwrite.")
    with saving(path) as workbook:
        for name, stored in tables.items():
            write_table(workbook, name, Table(TABLES[name].column_names, stored), rounded=False)
