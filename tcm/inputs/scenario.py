"""The rows that a scenario has in a region, its ancestors' included."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.rows import Values
from tcm.db.schema import DEFINITIONS, INPUTS, TABLES
from tcm.errors import InputError, suggestion


@dataclass(frozen=True)
class ScenarioRows:
    scenario: str
    region: str
    tables: Mapping[str, list[Values]]

    def fingerprint(self) -> str:
        """Changes when any input row does, however it was edited."""
        digest = hashlib.sha256()
        for table in INPUTS:
            digest.update(repr((table.name, self.tables[table.name])).encode())
        return digest.hexdigest()


def require_known(connection: Connection, kind: str, name: str) -> None:
    known = [row[0] for row in rows.select(connection, TABLES[f"common_{kind}"])]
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
    require_known(connection, "scenario", scenario)
    require_known(connection, "region", region)
    tables = {table.name: rows.select(connection, table) for table in DEFINITIONS}
    line = lineage({name: parent for name, parent, _ in tables["common_scenario"]}, scenario)
    for table in INPUTS:
        key = slice(len(table.scope), len(table.keys))
        by_key = {
            row[key]: row
            for ancestor in line
            for row in rows.select(
                connection, table, dict(zip(table.key_names[: key.start], (ancestor, region), strict=False))
            )
        }
        tables[table.name] = [by_key[each] for each in sorted(by_key)]
    return ScenarioRows(scenario, region, tables)
