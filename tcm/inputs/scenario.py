"""The rows that a scenario has in a region, its ancestors' included."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.rows import Values
from tcm.db.schema import DEFINITIONS, INPUTS, TABLES
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError, suggestion
from tcm.model.vocabulary import FIXED_AXES

Tables = Mapping[str, list[Values]]
Digests = dict[tuple[int, ...], tuple[list[list[Values]], bytes]]

# These definitions say what was run, or where a number came from. They move no result.
_LABELS = ("source", "region", "scenario", "policy")
_MEMBERSHIP = (
    "input_demand_method",
    "input_fleet_rule",
    "input_technology",
    "input_segment_share",
    "input_fleet_allocation",
)
_PROSE = ("description", "unit")


@dataclass(frozen=True)
class ScenarioRows:
    """`digests` may be shared between scenarios, so that a table which they share is hashed once."""

    scenario: str
    region: str
    tables: Tables
    digests: Digests = field(default_factory=dict, compare=False, repr=False)

    def dicts(self, table: str) -> list[dict[str, Any]]:
        names = TABLES[table].column_names
        return [dict(zip(names, row, strict=True)) for row in self.tables[table]]

    def definitions(self) -> dict[str, list[dict[str, Any]]]:
        """By axis, with only the modes, fleets and technologies that the region has."""
        found = {table.axes[0]: self.dicts(table.name) for table in DEFINITIONS if table.axes[0] not in FIXED_AXES}

        def keep(axis: str, column: str, members: Collection[str]) -> set[str]:
            found[axis] = [row for row in found[axis] if row[column] in members]
            return {row.get(axis, "") for row in found[axis]}

        def listed(table: str, column: str) -> set[str]:
            at = TABLES[table].column_names.index(column)
            return {row[at] for row in self.tables[table]}

        keep("journey", "mode", keep("mode", "mode", listed("input_demand_method", "mode")))
        keep(
            "journey", "segment", listed("input_segment_share", "segment") | listed("input_fleet_allocation", "segment")
        )
        keep("vehicle_class", "fleet", keep("fleet", "fleet", listed("input_fleet_rule", "fleet")))
        keep("technology", "technology", listed("input_technology", "technology"))
        return found

    def fingerprint(self) -> str:
        """Changes when any input row does, or any definition that the run uses, however it was edited."""
        return self._fingerprint

    @cached_property
    def _fingerprint(self) -> str:
        digest = hashlib.sha256()
        for table in INPUTS:
            if table_rows := self.tables[table.name]:
                digest.update(table.name.encode() + self._digest([table_rows], table_rows.__repr__))
        deciding = [self.tables[name] for name in (*_MEMBERSHIP, *(table.name for table in DEFINITIONS))]
        digest.update(self._digest(deciding, self._definitions_text))
        return digest.hexdigest()

    def _digest(self, sources: list[list[Values]], text: Callable[[], str]) -> bytes:
        # The lists are kept beside their hash, so that their ids cannot pass to others.
        key = tuple(map(id, sources))
        if key not in self.digests or tuple(map(id, self.digests[key][0])) != key:
            self.digests[key] = sources, hashlib.sha256(text().encode()).digest()
        return self.digests[key][1]

    def _definitions_text(self) -> str:
        lines = []
        definitions = self.definitions()
        segments = {row["segment"] for row in definitions["journey"]}
        definitions["segment"] = [row for row in definitions["segment"] if row["segment"] in segments]
        for axis, members in definitions.items():
            names = [name for name in TABLES[f"common_{axis}"].column_names if name not in _PROSE]
            # A bare name matters only through the inputs that use it.
            if axis not in _LABELS and len(names) > 1:
                lines += sorted(repr([axis, *(row[name] for name in names)]) for row in members)
        return "\n".join(lines)


class Scenarios:
    """Any number of scenarios from one set of tables. Each table is fetched, and each merge made, only once."""

    def __init__(self, fetch: Callable[[TableSpec, str | None], Sequence[Values]]) -> None:
        """`fetch` gives a table's rows: those of a region, if one is given."""
        self._fetch = fetch
        self._own: dict[tuple[str, str | None], dict[str, list[Values]]] = {}
        self._merged: dict[tuple[str | None, ...], list[Values]] = {}
        self._rows: dict[tuple[str, str], ScenarioRows] = {}
        self._digests: Digests = {}

    @classmethod
    def stored(cls, connection: Connection) -> "Scenarios":
        return cls(lambda table, region: rows.select(connection, table, None if region is None else {"region": region}))

    @classmethod
    def of(cls, tables: Tables) -> "Scenarios":
        return cls(lambda table, region: [row for row in tables[table.name] if region is None or row[1] == region])

    @cached_property
    def definitions(self) -> Tables:
        return {table.name: list(self._fetch(table, None)) for table in DEFINITIONS}

    @cached_property
    def parents(self) -> dict[str, str | None]:
        return {row[0]: row[1] for row in self.definitions["common_scenario"]}

    def rows(self, scenario: str, region: str) -> ScenarioRows:
        if (scenario, region) not in self._rows:
            for kind, name in (("scenario", scenario), ("region", region)):
                _require_among(kind, name, [row[0] for row in self.definitions[f"common_{kind}"]])
            line = lineage(self.parents, scenario)
            tables = {**self.definitions, **{table.name: self.merged(table, line, region) for table in INPUTS}}
            self._rows[scenario, region] = ScenarioRows(scenario, region, tables, self._digests)
        return self._rows[scenario, region]

    def own(self, table: TableSpec, region: str) -> Mapping[str, list[Values]]:
        """The rows that each scenario itself stores."""
        place = table.name, region if is_regional(table) else None
        if place not in self._own:
            self._own[place] = defaultdict(list)
            for row in self._fetch(table, place[1]):
                self._own[place][row[0]].append(row)
        return self._own[place]

    def merged(self, table: TableSpec, line: Sequence[str], region: str) -> list[Values]:
        """In key order. A later scenario's row takes the place of an earlier one's."""
        own = self.own(table, region)
        givers = [scenario for scenario in line if scenario in own]
        place = (table.name, region if is_regional(table) else None, *givers)
        if place not in self._merged:
            key = slice(len(table.scope), len(table.keys))
            by_key = {row[key]: row for scenario in givers for row in own[scenario]}
            try:
                self._merged[place] = [by_key[each] for each in sorted(by_key)]
            except TypeError:
                raise InputError(f"{table.name} has a key that is blank or of the wrong type. Correct it.") from None
        return self._merged[place]


def is_regional(table: TableSpec) -> bool:
    return len(table.scope) > 1


def require_known(connection: Connection, kind: str, name: str) -> None:
    _require_among(kind, name, [row[0] for row in rows.select(connection, TABLES[f"common_{kind}"])])


def _require_among(kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise InputError(f"There is no {kind} '{name}'. {suggestion(name, known)}")


def lineage(parents: Mapping[str, str | None], scenario: str) -> list[str]:
    """The scenario's ancestors, oldest first, and then itself."""
    line = [scenario]
    while (parent := parents.get(line[0])) is not None:
        if parent in line:
            raise InputError(f"Scenario '{parent}' is its own ancestor. Change a parent in common_scenario.")
        line.insert(0, parent)
    return line


def read_scenario(connection: Connection, scenario: str, region: str) -> ScenarioRows:
    return Scenarios.stored(connection).rows(scenario, region)
