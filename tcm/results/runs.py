"""The records of the stored alternatives that an export covers."""

from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.errors import TcmError
from tcm.run.stored import Alternative

_RUNS = sa.text(
    "SELECT policy, scenario, region, version, run_at, first_stage, money_unit, input_fingerprint FROM common_run"
)
_YEARS = sa.text(
    "SELECT DISTINCT year FROM result_headline "
    "WHERE policy = :policy AND scenario = :scenario AND region = :region ORDER BY year"
)


@dataclass(frozen=True)
class Run:
    alternative: Alternative
    years: tuple[int, ...]
    version: str
    run_at: str
    first_stage: str
    money_unit: str
    input_fingerprint: str


def stored_runs(connection: Connection, alternatives: Sequence[Alternative] | None = None) -> list[Run]:
    """The alternatives given, in that order; or else all, in the order of their names."""
    # Sorted here, because PostgreSQL's order depends on its locale.
    records = {Alternative(*row[:3]): row[3:] for row in sorted(map(tuple, connection.execute(_RUNS)))}
    if not records:
        raise TcmError("There are no results to export. `tcm run` makes some.")
    chosen = list(dict.fromkeys(records if alternatives is None else alternatives))
    if not chosen:
        raise TcmError("Choose at least one alternative to export.")
    for alternative in chosen:
        if alternative not in records:
            raise TcmError(f"There are no results for {alternative}. `tcm list runs` shows what is stored.")
    return [Run(each, tuple(connection.scalars(_YEARS, vars(each))), *records[each]) for each in chosen]
