"""The coefficients and fleet shares of one run, as the rows of the input_link_* tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tcm.errors import InputError

Key = tuple[Any, ...]
Row = Mapping[str, Any]


@dataclass(frozen=True)
class DataSet:
    """`tables` go by their names after input_link_, and their rows by their keys after data_set."""

    name: str
    tables: Mapping[str, Mapping[Key, Row]]

    def get(self, table: str, *key: Any) -> Row | None:
        return self.tables[table].get(key)

    def row(self, table: str, *key: Any) -> Row:
        if (found := self.get(table, *key)) is None:
            raise self.missing(table, key)
        return found

    def rule(self, name: str) -> float:
        return float(self.row("rule", name)["value"])

    def in_year(self, table: str, column: str, year: int, *key: Any) -> float:
        """From a table whose last key is the year: linear between key years and flat beyond."""
        points = sorted((each[-1], row[column]) for each, row in self.tables[table].items() if each[:-1] == key)
        if not points:
            raise self.missing(table, key)
        return float(np.interp(year, *np.transpose(points)))

    def groups(self, table: str, leading_keys: int) -> dict[Key, dict[Key, float]]:
        """A table of shares, by its leading keys and then by the rest."""
        grouped: dict[Key, dict[Key, float]] = defaultdict(dict)
        for key, row in self.tables[table].items():
            grouped[key[:leading_keys]][key[leading_keys:]] = row["share"]
        return grouped

    def missing(self, table: str, key: Key) -> InputError:
        place = f" for {', '.join(map(str, key))}" if key else ""
        return InputError(f"Data set {self.name} has no row in input_link_{table}{place}. Add one.")
