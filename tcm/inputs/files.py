"""Finding the input tables and policy packages in files, folders and workbooks."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tcm.db.schema import INPUTS
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError, suggestion
from tcm.inputs.checks import LOADABLE
from tcm.inputs.importers import Importer
from tcm.inputs.new_technology import NEW_TECHNOLOGY, OPTIONAL_COLUMNS
from tcm.inputs.reader import SUFFIXES, Sheet, cell_text, name_key, open_sheets, read_text
from tcm.inputs.sheet_rows import FileRows, column_key, read_sheet
from tcm.policy.package import parse_package

LONGEST_SHEET_NAME = 31
OWN_SOURCE_PREFIX = "user:"

_READABLE = {**LOADABLE, NEW_TECHNOLOGY.name: NEW_TECHNOLOGY}
_BY_NAME = {
    name_key(name): table for table in _READABLE.values() for name in (table.name[:LONGEST_SHEET_NAME], table.name)
}
_BY_SHORT_NAME = {name_key(table.name.removeprefix("input_")): table for table in INPUTS}
_BY_VALUE = {name_key(each.name): table for table in INPUTS for each in table.values}


@dataclass
class Found:
    files: list[FileRows] = field(default_factory=list)
    foreign: list[tuple[Importer, Sequence[Sheet]]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def read_files(paths: Sequence[Path], defaults: Mapping[str, Any], importers: Sequence[Importer] = ()) -> Found:
    """`defaults` stand in for columns that a file leaves out."""
    found = Found()
    for given in dict.fromkeys(paths):
        before = sum(len(file.rows) for file in found.files) + len(found.foreign) + len(found.problems)
        for path in _within(given) if given.is_dir() else [given]:
            try:
                _read_file(path, defaults, importers, found)
            except InputError as error:
                found.problems += error.problems
        if before == sum(len(file.rows) for file in found.files) + len(found.foreign) + len(found.problems):
            found.problems.append(
                f"{given}: there are no rows to load. If it is an empty template, fill it in below the headers. "
                "A file or sheet is named after its table, such as input_gdp_growth."
            )
    return found


def read_policy(path: Path) -> FileRows:
    definition = read_text(path)
    package = parse_package(definition, path.name)
    row = (package.name, package.description, path.name, definition)
    return FileRows(LOADABLE["common_policy"], path, str(path), [1], [row])


def _within(folder: Path) -> Iterator[Path]:
    """Leaves out read-me files, hidden files and the lock file of an open workbook."""
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.relative_to(folder).parts)
        is_prose = path.suffix.lower() == ".txt" and name_key(path.stem) not in _BY_NAME
        if path.suffix.lower() in (*SUFFIXES, ".toml") and not (is_hidden or is_prose or path.is_dir()):
            yield path


def _read_file(path: Path, defaults: Mapping[str, Any], importers: Sequence[Importer], found: Found) -> None:
    if not os.path.lexists(path):
        raise InputError(f"{path}: there is no such file or folder.")
    if path.name.lower().endswith((".toml", ".toml.txt")):
        found.files.append(read_policy(path))
        return
    sheets = open_sheets(path)
    if importer := next((each for each in importers if each.recognises(sheets)), None):
        found.foreign.append((importer, sheets))
        return
    defaults = {"source": OWN_SOURCE_PREFIX + path.name, **defaults}
    for sheet in sheets:
        try:
            if table := _table_of(sheet, is_alone=len(sheets) == 1):
                optional = dict.fromkeys(OPTIONAL_COLUMNS) if table is NEW_TECHNOLOGY else {}
                found.files.append(read_sheet(table, sheet, optional | defaults, found.problems, found.remarks))
            elif sheet.head and sheet.name != "Contents":
                found.remarks.append(f"{sheet.place} is not an input table, and was not loaded.")
        except InputError as error:
            found.problems += error.problems


def _table_of(sheet: Sheet, is_alone: bool) -> TableSpec | None:
    """By the sheet's name, else by the file's, else by a column that only one table has."""
    names = [name_key(sheet.name), *[name_key(sheet.path.stem)] * is_alone]
    if table := next((known[name] for known in (_BY_NAME, _BY_SHORT_NAME) for name in names if name in known), None):
        return table
    header = sheet.find_header(["scenario", "region", "year", "source"])
    keys = [] if header is None else [column_key(cell_text(cell)) for cell in sheet.head[header]]
    tables = {_BY_VALUE[key] for key in keys if key in _BY_VALUE}
    if len(tables) == 1 and "like" not in keys:
        return tables.pop()
    if is_alone or "scenario" in keys or names[0].startswith(("input", "common")):
        raise InputError(
            f"{sheet.place}: there is no input table '{sheet.name}'. Name it after its table. "
            f"{suggestion(sheet.name, _READABLE)}"
        )
    return None
