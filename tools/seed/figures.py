"""Reads the tabulated statistics and coefficients."""

import csv
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

Series = dict[int, float]


def at(series: Mapping[int, float], year: int) -> float:
    """Linear between the years that there are, and flat beyond."""
    years = sorted(series)
    return float(np.interp(year, years, [series[each] for each in years]))


@cache
def _read(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


class Figures:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.uk: dict[str, Series] = defaultdict(dict)
        for path in sorted((folder / "uk").glob("*.csv")):
            for row in _read(path):
                self.uk[row["series"]][int(row["year"])] = float(row["value"])
        self.uk = dict(self.uk)

    @property
    def gb_to_uk(self) -> float:
        """Licensed cars in the UK over those in Great Britain, in the one year that has both."""
        return round(self.uk["stock_car_uk"][2023] / self.uk["stock_car"][2023], 3)

    def rows(self, file: str, **match: str) -> list[dict[str, str]]:
        rows = _read(self._folder / f"{file}.csv")
        return [row for row in rows if all(row[column] == value for column, value in match.items())]

    def value(self, file: str, column: str = "value", **match: str) -> float:
        (row,) = self.rows(file, **match)
        return float(row[column])
