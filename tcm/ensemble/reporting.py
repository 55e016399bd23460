"""A stored ensemble's main figures."""

from dataclasses import dataclass

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.ensemble.storage import outcomes
from tcm.results.summary import milestone_years

_OURS = "ensemble = :name"
_SHOWN = f"{_OURS} AND headline IN ('domestic_co2', 'life_cycle_ghg', 'cumulative_domestic_co2') AND year IN :years"
_QUERIES = (
    "SELECT policy, headline, year, p5, p50, p95, unit "
    f"FROM result_ensemble_percentiles WHERE {_SHOWN} ORDER BY 2, 1, 3",
    "SELECT policy, against_policy, headline, year, p5, p50, p95, unit "
    f"FROM result_ensemble_effects WHERE {_SHOWN} ORDER BY 3, 1, 4",
    "SELECT policy, headline, first_year, year AS last_year, budget, unit, probability "
    f"FROM result_ensemble_budgets WHERE {_OURS} ORDER BY 2, 3, 4, 5, 1",
    "SELECT policy, against_policy, factor, variance_share, margin "
    f"FROM result_ensemble_drivers WHERE {_SHOWN} ORDER BY 2, 1, 4 DESC",
)


@dataclass(frozen=True)
class EnsembleSummary:
    """Each table has `columns`, `rows` and `to_frame()`. The result_ensemble_ views hold every year and headline."""

    name: str
    members_run: int
    percentiles: Table
    effects: Table
    budgets: Table
    drivers: Table
    failures: Table


def summary(connection: Connection, name: str, years: list[int], members_run: int) -> EnsembleSummary:
    tables = []
    for sql in _QUERIES:
        statement = sa.text(sql).bindparams(name=name)
        if ":years" in sql:
            statement = statement.bindparams(sa.bindparam("years", milestone_years(years)[-3:], expanding=True))
        result = connection.execute(statement)
        tables.append(Table(list(result.keys()), [tuple(row) for row in result]))
    percentiles, effects, budgets, drivers = tables
    failures = Table(["member", "policy", "error"], [row for row in outcomes(connection, name) if row[2]])
    return EnsembleSummary(name, members_run, percentiles, effects, budgets, drivers, failures)
