"""Reading input tables from CSV files, each named after its table."""

import csv
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tcm.db.rows import Values
from tcm.db.schema import DEFINITIONS, INPUTS, links
from tcm.db.schema.spec import Field, TableSpec
from tcm.errors import InputError, suggestion
from tcm.inputs.reader import read_text
from tcm.policy.package import parse_package

LOADABLE = {table.name: table for table in (*DEFINITIONS, *INPUTS, *links.LOADABLE)}
_COMPARISONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}


@dataclass(frozen=True)
class FileRows:
    table: TableSpec
    path: Path
    lines: list[int]
    rows: list[Values]


def read_files(paths: Sequence[Path], problems: list[str]) -> list[FileRows]:
    files = []
    for path in _expand(paths, problems):
        if path.suffix.lower() == ".toml":
            files += _read_policy(path, problems)
        elif path.suffix.lower() != ".csv":
            problems.append(f"{path}: only CSV files can be loaded. Save it as CSV, named after its table.")
        elif path.stem.lower() not in LOADABLE:
            problems.append(f"{path}: there is no input table '{path.stem}'. {suggestion(path.stem, LOADABLE)}")
        else:
            try:
                files.append(_read_file(LOADABLE[path.stem.lower()], path, problems))
            except UnicodeDecodeError:
                problems.append(f"{path}: the file is not UTF-8. Save it as 'CSV UTF-8'.")
            except (OSError, csv.Error) as error:
                problems.append(f"{path}: {error}")
    return files


def _expand(paths: Sequence[Path], problems: list[str]) -> Iterator[Path]:
    for path in paths:
        if not path.exists():
            problems.append(f"{path}: there is no such file or folder.")
        elif not path.is_dir():
            yield path
        elif found := sorted(each for each in path.rglob("*") if each.suffix.lower() in (".csv", ".toml")):
            yield from found
        else:
            problems.append(f"{path}: the folder has no CSV files.")


def _read_policy(path: Path, problems: list[str]) -> list[FileRows]:
    try:
        definition = read_text(path)
        package = parse_package(definition, path.name)
    except InputError as error:
        problems += error.problems
    except (OSError, UnicodeDecodeError) as error:
        problems.append(f"{path}: {error}")
    else:
        return [
            FileRows(LOADABLE["common_policy"], path, [1], [(package.name, package.description, path.name, definition)])
        ]
    return []


def _read_file(table: TableSpec, path: Path, problems: list[str]) -> FileRows:
    result = FileRows(table, path, [], [])
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.reader(file)
        header = [name.strip().lower() for name in next(reader, [])]
        wrong = [
            f"column '{name}' is unknown. {suggestion(name, table.column_names)}"
            for name in header
            if name not in table.column_names
        ]
        wrong += [f"column '{name}' is missing." for name in table.column_names if name not in header]
        wrong += [f"column '{name}' appears twice." for name in dict.fromkeys(header) if header.count(name) > 1]
        if wrong:
            problems += [f"{path}: {problem}" for problem in wrong]
            return result
        order = [(field, header.index(field.name)) for field in table.fields]
        for cells in reader:
            if not any(cell.strip() for cell in cells):
                continue
            try:
                if len(cells) != len(header):
                    raise InputError(f"there are {len(cells)} cells for {len(header)} columns.")
                result.rows.append(tuple(parse(field, cells[at].strip()) for field, at in order))
                result.lines.append(reader.line_num)
            except InputError as error:
                problems.append(f"{path}, row {reader.line_num}: {error}")
    return result


def parse(field: Field, cell: str) -> Any:
    if not cell:
        if field.nullable:
            return None
        raise InputError(f"{field.name} is blank.")
    if field.kind == "text":
        if field.choices and cell not in field.choices:
            raise InputError(f"{field.name} cannot be '{cell}'. {suggestion(cell, field.choices)}")
        return cell
    try:
        value = float(cell)
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or (field.kind == "integer" and not value.is_integer()):
        raise InputError(f"{field.name} must be {'a whole' if field.kind == 'integer' else 'a'} number, not '{cell}'.")
    for comparison, bound in field.limits:
        if not _COMPARISONS[comparison](value, bound):
            raise InputError(f"{field.name} is {cell}, but must be {comparison} {bound:g}.")
    return int(value) if field.kind == "integer" else value
