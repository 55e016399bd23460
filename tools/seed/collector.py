"""Gathers rows and their sources, and writes them as the CSV files that `tcm load` reads."""

import csv
from collections import defaultdict
from pathlib import Path
from typing import Any

from tcm.db.schema import INPUTS_BY_TOPIC, TABLES

GUIDE_SCENARIO, REFERENCE, REGION = "guide-2010", "reference", "uk"
FIRST_YEAR, LAST_YEAR, PRICE_YEAR = 1995, 2050, 2025

OGL = "Open Government Licence v3.0"
EEA = "European Environment Agency, re-use with acknowledgement"
OECD = "OECD/ITF terms, with citation"
NOT_SEEN = "Licence not seen; figures only"
OURS = "MIT"
GUIDE = "Brand (2010), UK Transport Carbon Model Reference Guide, UKERC"


class Seed:
    def __init__(self) -> None:
        self.rows: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
        self.scenario, self.region = GUIDE_SCENARIO, REGION
        self._lineages: dict[str, list[str]] = {}

    def source(self, name: str, basis: str, citation: str, licence: str) -> str:
        if (name, basis, citation, licence) not in self.rows["common_source"]:
            self.define("source", name, basis, citation, licence)
        return name

    def guide(self, name: str, where: str) -> str:
        return self.source(f"guide-{name}", "published", f"{GUIDE}, {where}", NOT_SEEN)

    def assumed(self, name: str, reason: str) -> str:
        return self.source(f"assumed-{name}", "assumed", reason, OURS)

    def define(self, table: str, *cells: Any) -> None:
        self._append(f"common_{table}", cells)

    def add(self, table: str, *cells: Any) -> None:
        """The cells after the scenario and region, in the table's own order."""
        scope = (self.scenario, self.region)[: len(TABLES[f"input_{table}"].scope)]
        self._append(f"input_{table}", (*scope, *cells))

    def begin(self, scenario: str, parent: str | None, description: str) -> None:
        """Rows added from now on belong to this scenario."""
        self.define("scenario", scenario, parent, description)
        self.scenario, self._lineages[scenario] = scenario, [*self._lineages.get(parent or "", []), scenario]

    def find(self, table: str, **match: Any) -> list[dict[str, Any]]:
        """The rows that the current scenario has so far, its own or inherited, without scenario and region."""
        spec = TABLES[f"input_{table}"]
        scope, lineage = len(spec.scope), self._lineages[self.scenario]
        by_key = {row[scope : len(spec.keys)]: row[scope:] for row in self.rows[spec.name] if row[0] in lineage}
        names = spec.column_names[scope:]
        wanted = [(names.index(name), value) for name, value in match.items()]
        return [
            dict(zip(names, row, strict=True))
            for row in by_key.values()
            if all(row[at] == value for at, value in wanted)
        ]

    def restate(self, table: str, row: dict[str, Any], **changes: Any) -> None:
        self.add(table, *(row | changes).values())

    def _append(self, table: str, cells: tuple[Any, ...]) -> None:
        if len(cells) != len(TABLES[table].fields):
            raise ValueError(f"{table} takes {TABLES[table].column_names}, not {cells}")
        self.rows[table].append(cells)

    def write(self, folder: Path) -> None:
        topics = {table.name: topic.replace(" ", "_") for topic, tables in INPUTS_BY_TOPIC.items() for table in tables}
        for name, rows in self.rows.items():
            if not rows:
                continue
            path = folder / topics.get(name, "common") / f"{name}.csv"
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("w", encoding="utf-8", newline="") as file:
                writer = csv.writer(file, lineterminator="\n")
                writer.writerow(TABLES[name].column_names)
                writer.writerows([_cell(value) for value in row] for row in rows)


def _cell(value: Any) -> str:
    """Published text passes through whole. Our own arithmetic is rounded to seven figures."""
    if isinstance(value, float):
        rounded = float(f"{value:.7g}")
        return str(int(rounded)) if rounded.is_integer() else repr(rounded)
    return "" if value is None else str(value)
