"""Putting files' rows into the database: all of them or none."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.rows import Values
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError, suggestion
from tcm.inputs.files import LOADABLE, FileRows, read_files
from tcm.inputs.importers import Importer
from tcm.inputs.importers import Loaded as Loaded
from tcm.inputs.reader import SUFFIXES, open_sheets
from tcm.inputs.scenario import lineage

ByKey = dict[Values, Values]


def load_files(
    connection: Connection,
    paths: Sequence[Path],
    replace: bool,
    importers: Sequence[Importer] = (),
    name: str | None = None,
) -> list[Loaded]:
    ours, imported = [], []
    for path in paths:
        sheets = open_sheets(path) if importers and path.is_file() and path.suffix.lower() in SUFFIXES else []
        if importer := next((each for each in importers if sheets and each.recognises(sheets)), None):
            imported += importer.load(connection, sheets, name)
        else:
            ours.append(path)
    return _load_tables(connection, ours, replace) + imported


def _load_tables(connection: Connection, paths: Sequence[Path], replace: bool) -> list[Loaded]:
    problems: list[str] = []
    files = read_files(paths, problems)
    stored = {name: _by_key(table, rows.select(connection, table)) for name, table in LOADABLE.items()}
    offered = _merge(files, problems)
    after = {name: stored[name] | offered[name] if replace else offered[name] | stored[name] for name in LOADABLE}
    problems += [problem for file in files for problem in _unknown_names(file, after)]
    if problems:
        raise InputError(problems)
    parents = {name: parent for name, parent, _ in after["common_scenario"].values()}
    depth = {name: len(lineage(parents, name)) for name in parents}

    report = []
    for name, table in LOADABLE.items():
        added = [row for key, row in offered[name].items() if key not in stored[name]]
        differing = [row for key, row in offered[name].items() if stored[name].get(key, row) != row]
        if name == "common_scenario":
            added.sort(key=lambda row: depth[row[0]])
        rows.insert(connection, table, added)
        if replace and differing:
            rows.upsert(connection, table, differing)
        if offered[name]:
            unchanged = len(offered[name]) - len(added) - len(differing)
            report.append(Loaded(name, len(added), len(differing) * replace, unchanged, len(differing) * (not replace)))
    return report


def _by_key(table: TableSpec, table_rows: Sequence[Values]) -> ByKey:
    keys = len(table.keys)
    return {row[:keys]: row for row in table_rows}


def _merge(files: Sequence[FileRows], problems: list[str]) -> dict[str, ByKey]:
    merged: dict[str, ByKey] = {name: {} for name in LOADABLE}
    first_seen: dict[tuple[str, Values], tuple[Path, int]] = {}
    for file in files:
        keys = len(file.table.keys)
        for line, row in zip(file.lines, file.rows, strict=True):
            path, first_line = first_seen.setdefault((file.table.name, row[:keys]), (file.path, line))
            if (path, first_line) != (file.path, line):
                problems.append(f"{file.path}, row {line}: the same key as {path}, row {first_line}. Keep one.")
            merged[file.table.name][row[:keys]] = row
    return merged


def _unknown_names(file: FileRows, after: dict[str, ByKey]) -> Iterator[str]:
    names = file.table.column_names
    references = [(f.references, [names.index(f.name)]) for f in file.table.fields if f.references]
    if "journey" in file.table.axes:
        references.append(("journey", [names.index("mode"), names.index("segment")]))
    for kind, columns in references:
        known = after[f"common_{kind}"]
        unknown: dict[Values, int] = {}
        for line, row in zip(file.lines, file.rows, strict=True):
            key = tuple(row[at] for at in columns)
            if key not in known and key != (None,):
                unknown.setdefault(key, line)
        for key, line in unknown.items():
            word = " ".join(key)
            hint = suggestion(word, map(" ".join, known))
            yield f"{file.path}, row {line}: '{word}' is not in common_{kind}. {hint}"
