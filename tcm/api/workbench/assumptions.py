"""Copying a scenario and editing its rows. Every edit goes in through `load`, and so through its checks."""

import csv
import hashlib
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from tcm import resources
from tcm.api import Database
from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import INPUTS, TABLES
from tcm.db.schema.spec import Field, TableSpec
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.checks import check_tables, value_faults
from tcm.inputs.load import stored_tables
from tcm.inputs.regions import stored_methods, unused_tables
from tcm.inputs.scenario import Scenarios, lineage, require_known
from tcm.results.csv_files import write_csv

Key = tuple[Any, ...]
Row = dict[str, Any]

INPUT_TABLES = {table.name: table for table in INPUTS}


@dataclass(frozen=True)
class Assumption:
    """A row as a scenario has it. `inherited` is the ancestor's row that one of its own overrides."""

    row: Row
    is_own: bool
    inherited: Row | None


class CellError(InputError):
    """`faults` are by the position of the edit and the column."""

    def __init__(self, faults: dict[tuple[int, str], str]) -> None:
        super().__init__([f"{column}: {fault}" for (_, column), fault in faults.items()])
        self.faults = faults


class Assumptions(Database):
    def copy_scenario(self, name: str, parent: str, description: str = "") -> None:
        """The copy inherits every row, and stores only what is then changed."""
        if not name.strip() or name != name.strip() or not name.isprintable():
            raise TcmError("Give the scenario a name of one line.")
        with self._reading() as connection:
            require_known(connection, "scenario", parent)
            taken = {_folded(row[0]): row[0] for row in rows.select(connection, TABLES["common_scenario"])}
        if _folded(name) in taken:
            raise TcmError(f"There is already a scenario named '{taken[_folded(name)]}'. Choose another name.")
        row = {"scenario": name, "parent": parent, "description": description.strip() or f"A copy of {parent}"}
        self._load_rows({"common_scenario": [row]})

    def assumptions(self, scenario: str, region: str, table_name: str) -> dict[Key, Assumption]:
        """By the keys that follow scenario and region."""
        self._region(region)
        table, found = _input_table(table_name), dict[Key, Assumption]()
        with self._reading() as connection:
            require_known(connection, "scenario", scenario)
            require_known(connection, "region", region)
            parents = {row[0]: row[1] for row in rows.select(connection, TABLES["common_scenario"])}
            for ancestor in lineage(parents, scenario):
                for row in rows.select_dicts(connection, table, _scope(table, ancestor, region)):
                    key = tuple(row[field.name] for field in table.axis_keys)
                    found[key] = Assumption(row, ancestor == scenario, found[key].row if key in found else None)
        return found

    def idle_tables(self, scenario: str, region: str, names: Iterable[str]) -> tuple[set[str], set[str]]:
        """All that the region's methods never read, and those of `names` that have no rows there."""
        self._region(region)
        with self._reading() as connection:
            scenarios = Scenarios.stored(connection)
            line = lineage(scenarios.parents, scenario)
            empty = {name for name in names if not scenarios.merged(_input_table(name), line, region)}
            return unused_tables(stored_methods(scenarios, scenario, region)), empty

    def own_rows(self, scenario: str, region: str) -> dict[str, int]:
        """How many rows the scenario itself has in each table that has any."""
        with self._reading() as connection:
            counts = {
                table.name: len(rows.select(connection, table, _scope(table, scenario, region))) for table in INPUTS
            }
        return {name: count for name, count in counts.items() if count}

    def edit_scenario(
        self,
        scenario: str,
        region: str,
        table_name: str,
        edits: Sequence[Mapping[str, str]],
        reason: str = "",
        *,
        accept_outliers: bool = False,
    ) -> None:
        """Each edit has a row's keys and the cells to change, as typed. All are stored or none, as assumed."""
        table, current = _input_table(table_name), self.assumptions(scenario, region, table_name)
        _refuse_shipped(scenario)
        citation = reason.strip() or "Edited in the browser, with no reason given"
        source = f"edit-{hashlib.sha256(citation.encode()).hexdigest()[:8]}"
        with self._reading() as connection:
            known = {
                field.name: [row[0] for row in rows.select(connection, TABLES[f"common_{field.references}"])]
                for field in table.fields
                if field.references
            }
        changed, faults = [], {}
        for at, edit in enumerate(edits):
            typed = {field.name: _typed(field, edit[field.name]) for field in table.fields if field.name in edit}
            earlier = current.get(tuple(typed.get(field.name) for field in table.axis_keys))
            row = (earlier.row if earlier else {}) | typed | _scope(table, scenario, region) | {"source": source}
            for field in (field for field in table.fields if field.name != "source"):
                for fault in value_faults(field, [row.get(field.name)], known.get(field.name)).values():
                    faults[at, field.name] = fault
            changed.append(row)
        if faults:
            raise CellError(faults)
        source_row = {"source": source, "basis": "assumed", "citation": citation, "licence": "The user's own"}
        self._load_rows({"common_source": [source_row], table.name: changed}, accept_outliers)

    def undo_edits(self, scenario: str, region: str, table_name: str, keys: Sequence[Key]) -> None:
        """Drop some of the scenario's own rows, so that it inherits them again, if it is still whole without them."""
        table = _input_table(table_name)
        _refuse_shipped(scenario)
        with self._writing() as connection:

            def problems() -> list[str]:
                tables = stored_tables(connection)
                parents = {row[0]: row[1] for row in tables["common_scenario"]}
                return check_tables(tables, [name for name in parents if scenario in lineage(parents, name)], ())[0]

            earlier = problems()
            for key in keys:
                names = [field.name for field in table.axis_keys]
                rows.delete(connection, table, _scope(table, scenario, region) | dict(zip(names, key, strict=True)))
            if caused := [problem for problem in problems() if problem not in earlier]:
                raise InputError(caused)

    def _load_rows(self, tables: Mapping[str, Sequence[Row]], accept_outliers: bool = False) -> None:
        with tempfile.TemporaryDirectory(prefix="tcm-") as folder:
            for name, table_rows in tables.items():
                columns = TABLES[name].column_names
                write_csv(
                    Path(folder, f"{name}.csv"), Table(columns, [tuple(map(row.get, columns)) for row in table_rows])
                )
            try:
                self.load(folder, accept_outliers=accept_outliers)
            except InputError as error:
                raise InputError([without_file(problem) for problem in error.problems]) from error


def without_file(message: str) -> str:
    """The user never saw the file that carried the edit."""
    rest = re.sub(r"^(Warning: )?.*?\btcm-\w+.\w+\.csv(, rows? \d+(, \d+)*( and others)?)?[,:]? ?", r"\1", message)
    return rest[:1].upper() + rest[1:] if rest.startswith(("in ", "column ")) else rest


def _folded(name: str) -> str:
    """A load takes names that differ only in case and spacing to be the same."""
    return re.sub(r"[\s_-]+", "", name.casefold())


@cache
def shipped_scenarios() -> frozenset[str]:
    texts = (path.read_text(encoding="utf-8") for path in resources.SEED_DATA.rglob("common_scenario.csv"))
    return frozenset(row["scenario"] for text in texts for row in csv.DictReader(text.splitlines()))


def _refuse_shipped(scenario: str) -> None:
    if scenario in shipped_scenarios():
        raise TcmError(f"'{scenario}' comes with tcm, and other scenarios may rest on it. Copy it, and edit the copy.")


def _input_table(name: str) -> TableSpec:
    if name not in INPUT_TABLES:
        raise TcmError(f"There is no input table '{name}'. {suggestion(name, INPUT_TABLES)}")
    return INPUT_TABLES[name]


def _scope(table: TableSpec, scenario: str, region: str) -> Row:
    return dict(zip((field.name for field in table.scope), (scenario, region), strict=False))


def _typed(field: Field, text: str) -> Any:
    """What is not a number stays text, for the checks to refuse."""
    if not (text := text.strip()) or field.kind == "text":
        return text or None
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") and field.unit == "fraction" else float(text)
    except ValueError:
        return text
    return int(value) if field.kind == "integer" and value.is_integer() else value
