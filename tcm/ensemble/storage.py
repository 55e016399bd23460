"""An ensemble in the database. Only the coordinating process writes, and each batch is one transaction."""

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np
import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.rows import Values
from tcm.db.schema import ensembles
from tcm.db.schema.spec import TableSpec
from tcm.ensemble import statistics
from tcm.ensemble.members import Outcome, Plan
from tcm.ensemble.spec import Spec
from tcm.errors import TcmError
from tcm.inputs.effective import Effective, policy_steps
from tcm.inputs.resolve import money_unit
from tcm.inputs.scenario import read_scenario
from tcm.model.arrays import Floats
from tcm.model.vocabulary import ANNUAL_HEADLINES, HEADLINES
from tcm.policy.places import Places
from tcm.version import __version__

ROWS_PER_FETCH = 100_000


def read_plan(connection: Connection, spec: Spec, definition: str, file_name: str) -> Plan:
    scenario = Effective(read_scenario(connection, spec.scenario, spec.region), [])
    policies = {policy: policy_steps(connection, policy) for policy in spec.policies}
    return Plan(spec, Places(definition, file_name, "vary.measure"), scenario, policies)


def fingerprint(plan: Plan) -> str:
    measures = [[step.settings for step in steps] for steps in plan.policies.values()]
    parts = (plan.spec.settings, plan.scenario.fingerprint, measures, __version__)
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def record(connection: Connection, name: str) -> dict[str, str] | None:
    return next(iter(rows.select_dicts(connection, ensembles.RECORD, {"ensemble": name})), None)


def delete(connection: Connection, name: str) -> None:
    for table in reversed(ensembles.TABLES):
        rows.delete(connection, table, {"ensemble": name})


def begin(connection: Connection, plan: Plan, draws: Floats, restart: bool) -> None:
    """Record the ensemble and its draws, or find that they are there already."""
    spec, earlier, current = plan.spec, record(connection, plan.spec.name), fingerprint(plan)
    if earlier and not restart and earlier["input_fingerprint"] != current:
        raise TcmError(
            f"Ensemble {spec.name} is stored from another specification, other inputs or another version of tcm. "
            "Give it a new name, or replace it with --restart."
        )
    if restart:
        delete(connection, spec.name)
    money, source = money_unit(plan.scenario.without_policy), plan.places
    row = (spec.name, spec.scenario, spec.region, len(draws), money, current, source.file_name, source.definition)
    rows.upsert(connection, ensembles.RECORD, [row])
    if restart or not earlier:
        drawn = (
            (spec.name, member, factor.name, value)
            for member, values in enumerate(draws)
            for factor, value in zip(spec.vary, values.tolist(), strict=True)
        )
        rows.insert(connection, ensembles.DRAW, drawn)


def stored_draws(connection: Connection, spec: Spec, member: int | None = None) -> Floats:
    """The stored draws rule, since another version of SciPy may sample differently."""
    where = {"ensemble": spec.name} | ({} if member is None else {"member": member})
    stored = sorted(rows.select(connection, ensembles.DRAW, where))
    by_name = np.array([row[-1] for row in stored]).reshape(-1, len(spec.vary))
    return np.asarray(by_name[:, np.argsort(np.argsort([factor.name for factor in spec.vary]))])


def outcomes(connection: Connection, name: str) -> list[Values]:
    """Member, policy and error."""
    return sorted(row[1:] for row in rows.select(connection, ensembles.OUTCOME, {"ensemble": name}))


def save(connection: Connection, plan: Plan, current: str, batch: Sequence[Outcome]) -> None:
    name, years = plan.spec.name, plan.scenario.without_policy.structure.years.tolist()
    if (record(connection, name) or {}).get("input_fingerprint") != current:
        raise TcmError(f"Ensemble {name} was replaced or deleted by another command while it ran.")
    # Another process may be resuming the same ensemble.
    new = [
        each
        for each in batch
        if not rows.select(connection, ensembles.OUTCOME, {"ensemble": name, "member": each.member})
    ]
    rows.insert(connection, ensembles.OUTCOME, [(name, each.member, each.policy, each.error) for each in new])
    for each in new:
        if each.headlines is not None:
            by_year = np.where(np.isnan(each.headlines), np.array(None), each.headlines).tolist()
            keyed = [
                (name, each.member, each.policy, year, *values) for year, values in zip(years, by_year, strict=True)
            ]
            rows.insert(connection, ensembles.HEADLINE, keyed)


def _annual(connection: Connection, name: str, policy: str, headline: str, years: int) -> tuple[list[int], Floats]:
    """The members that succeeded, and one headline [member, year]."""
    sql = (
        f"SELECT member, {headline} FROM {ensembles.HEADLINE.name} "
        "WHERE ensemble = :name AND policy = :policy ORDER BY member, year"
    )
    result = connection.execute(
        sa.text(sql), {"name": name, "policy": policy}, execution_options={"yield_per": ROWS_PER_FETCH}
    )
    table = np.vstack(
        [np.empty((0, 2)), *(np.array(list(map(tuple, part)), dtype=float) for part in result.partitions())]
    )
    return table[::years, 0].astype(int).tolist(), table[:, 1].reshape(-1, years)


def summarise(connection: Connection, plan: Plan, with_drivers: bool) -> dict[str, list[Values]]:
    """The rows of each table of statistics, over the members that succeeded under every policy."""
    spec, years = plan.spec, plan.scenario.without_policy.structure.years.tolist()
    failed = {member for member, _, error in outcomes(connection, spec.name) if error}
    draws = stored_draws(connection, spec)
    found: dict[str, list[Values]] = {table.name: [] for table in ensembles.STATISTICS}
    for headline in ANNUAL_HEADLINES:
        levels = {}
        for policy in spec.policies:
            members, values = _annual(connection, spec.name, policy, headline, len(years))
            levels[policy] = values[[member not in failed for member in members]]
        kept = draws[[member for member in members if member not in failed]]
        if len(kept) and not np.isnan(levels[policy]).any():
            for table, row in _statistics(spec, years, headline, levels, kept if with_drivers else None):
                found[table.name].append((spec.name, *row))
    return found


def _statistics(
    spec: Spec, years: list[int], headline: str, levels: dict[str, Floats], draws: Floats | None
) -> Iterator[tuple[TableSpec, Values]]:
    first, cumulative = spec.policies[0], f"cumulative_{headline}"
    series = {(policy, ""): values for policy, values in levels.items()}
    series |= {(policy, first): levels[policy] - levels[first] for policy in spec.policies[1:]}
    for pair, values in series.items():
        yield from ((ensembles.SPREAD, (*pair, headline, *row)) for row in statistics.spread(values, years))
        if cumulative in HEADLINES:
            yield from (
                (ensembles.SPREAD, (*pair, cumulative, *row)) for row in statistics.spread(values.cumsum(axis=1), years)
            )
        if cumulative in HEADLINES and draws is not None:
            is_grid = np.array([factor.values is not None for factor in spec.vary])
            shares = statistics.variance_shares(draws, values.sum(axis=1), is_grid)
            for factor, share in zip(spec.vary, shares, strict=False):
                yield ensembles.DRIVER, (*pair, cumulative, years[-1], factor.name, *share)
    for first_year, last_year, mt in {(*each.period, each.mt) for each in spec.budget if each.headline == headline}:
        for policy, values in levels.items():
            chance = statistics.chance_within(values, years, (int(first_year), int(last_year)), mt)
            yield ensembles.BUDGET, (policy, headline, first_year, last_year, mt, chance, len(values))


def save_statistics(connection: Connection, name: str, found: dict[str, list[Values]]) -> None:
    for table in ensembles.STATISTICS:
        rows.delete(connection, table, {"ensemble": name})
        rows.insert(connection, table, found[table.name])
