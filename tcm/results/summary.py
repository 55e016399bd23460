"""The headline figures of stored alternatives, with years across."""

from collections.abc import Sequence
from dataclasses import asdict, astuple
from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.inputs.regions import region_totals
from tcm.model.vocabulary import HEADLINES
from tcm.run.stored import Alternative

_SUMMARY = (
    "SELECT headline, unit, year, value FROM {} WHERE policy = :policy AND scenario = :scenario AND region = :region"
)


def headline_rows(connection: Connection, alternative: Alternative) -> list[tuple[Any, ...]]:
    """The headline, unit, year and value of a region or of a total of regions."""
    view = "result_total" if alternative.region in region_totals(connection) else "result_summary"
    return [*map(tuple, connection.execute(sa.text(_SUMMARY.format(view)), asdict(alternative)))]


def milestone_years(years: Sequence[int]) -> list[int]:
    """The first and last, and the decades between."""
    return [year for year in years if year % 10 == 0 or year in (years[0], years[-1])]


def headline_table(connection: Connection, alternatives: Sequence[Alternative]) -> Table:
    series: dict[tuple[str, ...], dict[int, float]] = {}
    for alternative in alternatives:
        stored = headline_rows(connection, alternative)
        for headline, unit, year, value in sorted(stored, key=lambda row: HEADLINES.index(row[0])):
            series.setdefault((*astuple(alternative), headline, unit), {})[year] = value
    years = milestone_years(sorted({year for values in series.values() for year in values}))
    return Table(
        ["policy", "scenario", "region", "headline", "unit", *map(str, years)],
        [(*labels, *(values.get(year) for year in years)) for labels, values in series.items()],
    )
