"""Values a hundred or a thousand times their neighbours, which most often are in the wrong unit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tcm.db.rows import Values
from tcm.db.schema import INPUTS
from tcm.db.schema.spec import Field, TableSpec
from tcm.inputs.problems import Problem
from tcm.inputs.scenario import Tables

LEAST_RATIO = 300
# Low enough to catch pence for pounds. Other amounts, such as sulphur, may rightly fall a hundredfold in a year.
LEAST_RATIO_OF_MONEY = 60
# Neighbours are the next key years, or technologies of one class. Pollutants or materials differ greatly by nature.
_COMPARABLE = ("year", "technology", "operation")
# A particle filter cuts exhaust several hundredfold from one technology to the next.
_INCOMPARABLE = ("input_exhaust_per_km",)


def outliers(tables: Tables) -> Iterator[Problem]:
    """Among the rows of one scenario and region, which are in key order."""
    vehicle_class = {row[0]: row[1] for row in tables["common_technology"]}
    for table in (table for table in INPUTS if table.axes and table.axes[0] in _COMPARABLE):
        if table.name in _INCOMPARABLE:
            continue
        groups = defaultdict(list)
        along, keys = len(table.scope), len(table.keys)
        for row in tables[table.name]:
            groups[vehicle_class.get(row[along]), row[along + 1 : keys]].append(row)
        for at, field in amounts(table):
            for group in groups.values():
                yield from _in_series(table, field, at, [row for row in group if row[at]])


def amounts(table: TableSpec) -> list[tuple[int, Field]]:
    """The columns that have a unit to get wrong. Shares and rates may rightly come close to zero."""
    return [
        (at, field)
        for at, field in enumerate(table.values, len(table.keys))
        if field.kind == "number" and field.unit and field.maximum is None and field.below is None
    ]


def against(table: TableSpec, row: Values, at: int, others: Sequence[float], what: str) -> Problem | None:
    """A problem if the row's value is far above all of `others`, or far below."""
    ratios, least = [row[at] / other for other in others], _least_ratio(table.fields[at])
    if min(ratios) >= least:
        size = f"about {float(f'{min(ratios):.1g}'):,.0f} times"
    elif min(ratios) > 0 and max(ratios) <= 1 / least:
        size = f"about 1/{float(f'{1 / max(ratios):.1g}'):,.0f} of"
    else:
        return None
    field, shown = table.fields[at], " and ".join(f"{other:g}" for other in others)
    unit = field.unit.replace("{money}", "money")
    return Problem.of_row(table, row, field.name, f"{row[at]:g} is {size} {what} ({shown}). Check the unit: {unit}.")


def _least_ratio(field: Field) -> float:
    return LEAST_RATIO_OF_MONEY if "{money}" in field.unit else LEAST_RATIO


def _in_series(table: TableSpec, field: Field, at: int, series: list[Values]) -> Iterator[Problem]:
    values = [abs(row[at]) for row in series]
    if len(values) < 2 or max(values) < _least_ratio(field) * min(values):
        return
    for index, row in enumerate(series):
        # A row at either end is held against the next two, so that it is not blamed for its neighbour's fault.
        first = max(min(index - 1, len(series) - 3), 0)
        others = [series[near][at] for near in range(first, min(first + 3, len(series))) if near != index]
        if problem := against(table, row, at, others, "its neighbours"):
            yield problem
