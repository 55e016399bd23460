"""A result view turned so that years run across."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray
from sqlalchemy.engine import Connection

from tcm.db.schema.common import UNIT
from tcm.db.schema.spec import MONEY, Field
from tcm.db.schema.views import ViewSpec
from tcm.model.vocabulary import FIXED_AXES
from tcm.results.runs import Run

_ROWS_PER_FETCH = 5000

# The position of the value column, and the labels.
_Key = tuple[int, tuple[str, ...]]


@dataclass(frozen=True)
class Series:
    """One value column (`quantity`) of one combination of labels. `values` has a number for each of `years`."""

    run: Run
    labels: dict[str, str]
    quantity: str
    unit: str
    years: tuple[int, ...]
    values: NDArray[np.float64]

    def by_year(self) -> dict[int, float]:
        return dict(zip(self.years, self.values.tolist(), strict=True))


def label_fields(view: ViewSpec) -> list[Field]:
    return [field for field in view.labels if field != UNIT]


def read_series(connection: Connection, view: ViewSpec, run: Run) -> list[Series]:
    """Every series that is not zero throughout. A year of the run for which the view has no row is zero."""
    found = _read(connection, view, run)
    # A row edited by hand may lie outside the run's years.
    years = tuple(sorted(set(run.years).union(*found.values())))
    series = []
    for position, names in sorted(found, key=lambda key: (key[0], _rank(view.labels, key[1]))):
        labels = dict(zip((field.name for field in view.labels), names, strict=True))
        quantity = view.values[position]
        unit = labels.pop(UNIT.name, quantity.unit).replace(MONEY, run.money_unit)
        values = np.array([found[position, names].get(year, 0.0) for year in years])
        series.append(Series(run, labels, quantity.name, unit, years, values))
    return series


def _read(connection: Connection, view: ViewSpec, run: Run) -> dict[_Key, dict[int, float]]:
    """The values that are not zero, by year."""
    columns = ", ".join(field.name for field in (*view.labels, *view.values))
    statement = sa.text(
        f"SELECT {columns}, year FROM {view.name} WHERE policy = :policy AND scenario = :scenario AND region = :region"
    )
    label_count = len(view.labels)
    found: dict[_Key, dict[int, float]] = defaultdict(dict)
    for rows in connection.execute(statement, asdict(run.alternative)).partitions(_ROWS_PER_FETCH):
        for row in rows:
            for position, value in enumerate(row[label_count:-1]):
                if value:
                    found[position, tuple(row[:label_count])][row[-1]] = float(value)
    return found


def _rank(fields: Sequence[Field], names: Sequence[str]) -> list[tuple[int, str]]:
    """The model's order where it has one, as for headlines and stages; else alphabetical."""
    orders = (FIXED_AXES.get(field.name, ()) for field in fields)
    return [
        (order.index(name) if name in order else len(order), name) for order, name in zip(orders, names, strict=True)
    ]
