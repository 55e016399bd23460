"""The rows that a load offers: names matched to those known, each cell checked, and each key once."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from tcm.db.rows import Values
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError
from tcm.inputs.checks import LOADABLE, row_faults
from tcm.inputs.files import OWN_SOURCE_PREFIX
from tcm.inputs.new_technology import NEW_TECHNOLOGY, expand
from tcm.inputs.problems import Problem
from tcm.inputs.reader import cell_text
from tcm.inputs.scenario import Scenarios, Tables
from tcm.inputs.sheet_rows import FileRows

# A spreadsheet keeps 15 digits.
SAME_NUMBER = 1e-14
LINES_NAMED = 6


@dataclass(frozen=True)
class Offered:
    row: Values
    file: FileRows | None = None
    at: int = 0


class Offer:
    """`rows` holds the sound rows, by table and key. `spoilt` names the tables that had others."""

    def __init__(self, stored: Tables, problems: list[str]) -> None:
        self.stored = {name: {row[: len(table.keys)]: row for row in stored[name]} for name, table in LOADABLE.items()}
        self.rows: dict[str, dict[Values, Offered]] = {name: {} for name in LOADABLE}
        self.spoilt: set[str] = set()
        self._problems = problems
        self._new_technologies: dict[Values, Offered] = {}

    def define(self, table: str, row: Values) -> None:
        """Add a name that the load implies, unless it is already there."""
        if row[:1] not in self.stored[table]:
            self.rows[table].setdefault(row[:1], Offered(row))

    def add(self, files: Sequence[FileRows], implied: Mapping[str, Values]) -> None:
        """`implied` gives a row for some common tables, to be used if no file has one of that name."""
        names = {name: set(keys) for name, keys in self.stored.items() if name.startswith("common_")}
        for table, row in implied.items():
            names[table].add(row[:1])
        for file in files:
            if file.table.name in names:
                file.rows[:] = _respelt(file, names)
                names[file.table.name].update(row[: len(file.table.keys)] for row in file.rows if row[0])
            elif file.table is NEW_TECHNOLOGY:
                names["common_technology"].update(row[2:3] for row in file.rows if row[2])
            if file.table.provenance and any(row[-1] == OWN_SOURCE_PREFIX + file.path.name for row in file.rows):
                own = OWN_SOURCE_PREFIX + file.path.name
                names["common_source"].add((own,))
                self.define(
                    "common_source", (own, "assumed", f"Given in {file.path.name}, with no source", "Not stated")
                )
        for file in files:
            file.rows[:] = _respelt(file, names)
        if journeys := [row for file in files if file.table.name == "common_journey" for row in file.rows]:
            names["common_journey"].update(journeys)
        definitions = {table: list(keys) for table, keys in names.items()}
        for file in files:
            self._add_file(file, definitions)
        for table, row in implied.items():
            self.define(table, row)

    def expand_new_technologies(self) -> None:
        """A row that the load gives outright takes the place of the copied one."""
        for each in self._new_technologies.values():
            assert each.file
            try:
                copies = expand(each.row, Scenarios.of(self.after()).rows(*each.row[:2]))
                (definition,) = copies["common_technology"]
                if self.stored["common_technology"].get(definition[:1], definition)[:-1] != definition[:-1]:
                    raise InputError(f"'{definition[0]}' is already another technology. Choose a new name.")
            except InputError as error:
                self._problems.append(f"{each.file.where(each.at)}: {error}")
                continue
            for name, copied in copies.items():
                for row in copied:
                    self.rows[name].setdefault(row[: len(LOADABLE[name].keys)], replace(each, row=row))

    def after(self) -> Tables:
        """Every table as it would be."""
        return {
            name: list((self.stored[name] | {key: each.row for key, each in offered.items()}).values())
            for name, offered in self.rows.items()
        }

    def locate(self, problem: str, scope: Mapping[str, Collection[str]]) -> str:
        """The file and rows that a problem comes from, if it comes from this load."""
        if not isinstance(problem, Problem):
            return ""
        wanted = {**scope, **{name: [value] for name, value in problem.keys.items()}}
        tests = [(at, wanted[name]) for at, name in enumerate(LOADABLE[problem.table].key_names) if name in wanted]
        offered = self.rows[problem.table]
        exact = tuple(problem.keys.values())
        matching = (each for key, each in offered.items() if all(key[at] in values for at, values in tests))
        found = [offered[exact]] if exact in offered else list(islice(matching, LINES_NAMED + 1))
        if not found or not (file := found[0].file):
            return ""
        lines = sorted({file.lines[each.at] for each in found if each.file is file})
        listed = ", ".join(map(str, lines[:LINES_NAMED])) + (" and others" if lines[LINES_NAMED:] else "")
        return f"{file.place}, row{'s' if lines[1:] else ''} {listed}: "

    def _add_file(self, file: FileRows, definitions: Tables) -> None:
        bad = {at for at, _ in file.unreadable}
        seen: Counter[tuple[str, str]] = Counter()
        for at, column, fault in sorted(row_faults(file.table, file.rows, definitions)):
            bad.add(at)
            if (at, column) not in file.unreadable:
                seen[column, fault] += 1
                if seen[column, fault] <= LINES_NAMED:
                    self._problems.append(f"{file.where(at, column)}: {fault}")
        self._problems += [
            f"{file.place}, column '{column}', in {count - LINES_NAMED:,} more rows: {fault}"
            for (column, fault), count in seen.items()
            if count > LINES_NAMED
        ]
        if bad:
            self.spoilt.add(file.table.name)
        target = self._new_technologies if file.table is NEW_TECHNOLOGY else self.rows[file.table.name]
        keys, first_seen = len(file.table.keys), dict[Values, Offered]()
        for at, row in enumerate(file.rows):
            offered, key = Offered(row, file, at), row[:keys]
            earlier = target.get(key) or first_seen.setdefault(key, offered)
            if earlier is not offered and earlier.file and None not in key:
                self._problems.append(f"{file.where(at)}: the same key as {earlier.file.where(earlier.at)}. Keep one.")
            elif at not in bad:
                target[key] = offered


def same(first: Iterable[Any], second: Iterable[Any]) -> bool:
    """Whether two rows differ by no more than a trip through a spreadsheet would make them."""
    return first == second or all(
        math.isclose(a, b, rel_tol=SAME_NUMBER)
        if isinstance(a, float) and isinstance(b, float)
        else cell_text(a) == cell_text(b)
        for a, b in zip(first, second, strict=True)
    )


def _folded(name: str) -> str:
    return re.sub(r"(?<=\w)[\s_-]+(?=\w)", "_", name.casefold())


def _respelt(file: FileRows, names: Mapping[str, Collection[Values]]) -> list[Values]:
    """'Car Small' becomes car_small, where that is the one known name that it can be."""
    table: TableSpec = file.table
    columns: list[Sequence[Any]] = list(zip(*file.rows, strict=True))
    for at, field in enumerate(table.fields if columns else ()):
        own = table.name if at == 0 and table.name in names and table.name != "common_policy" else ""
        defined = names.get(f"common_{field.references}" if field.references else own, ())
        known = set(field.choices) or {key[0] for key in defined}
        if known and (strangers := set(columns[at]) - known - {None}):
            counts = Counter(map(_folded, known))
            by_fold = {_folded(name): name for name in known if counts[_folded(name)] == 1}
            spelling = {name: by_fold.get(_folded(name), name) for name in strangers}
            columns[at] = [spelling.get(cell, cell) for cell in columns[at]]
    return list(zip(*columns, strict=True))
