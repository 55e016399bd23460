"""Whether each stored alternative still follows from the inputs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy.engine import Connection

from tcm.db import rows, watch
from tcm.db.schema import EDIT, RUN
from tcm.errors import InputError
from tcm.inputs.effective import Effective, policy_steps
from tcm.inputs.scenario import Scenarios
from tcm.policy.package import Step
from tcm.run.stored import Alternative

ALTERNATIVES_NAMED = 3


@dataclass(frozen=True)
class RunStatus:
    """`is_stale`: its inputs have changed. `edited_tables`: those of its stored tables that someone has changed."""

    alternative: Alternative
    is_stale: bool
    edited_tables: tuple[str, ...]

    @property
    def status(self) -> str:
        """One of current, stale, edited, and "stale, edited"."""
        return ", ".join(["stale"] * self.is_stale + ["edited"] * bool(self.edited_tables)) or "current"


def run_statuses(connection: Connection, alternatives: Iterable[Alternative] | None = None) -> list[RunStatus]:
    """Of the stored alternatives, or of those given that are stored, in the order of their names."""
    wanted = None if alternatives is None else set(alternatives)
    records = [each for each in rows.select_dicts(connection, RUN) if wanted is None or _alternative(each) in wanted]
    if not records:
        return []
    _recheck(connection, records)
    replaced = watch.unwatched(connection) & watch.RESULT_TABLES
    edits = defaultdict(set)
    for *key, table in rows.select(connection, EDIT):
        edits[Alternative(*key)].add(table)
    return [
        RunStatus(
            _alternative(record),
            record["checked_fingerprint"] != record["input_fingerprint"],
            tuple(sorted(edits[_alternative(record)] | replaced)),
        )
        for record in sorted(records, key=lambda record: [record[key] for key in RUN.key_names])
    ]


def record_checks(connection: Connection) -> None:
    """Keep today's fingerprints, so that readers need not work them out until the inputs next change."""
    changed = _recheck(connection, rows.select_dicts(connection, RUN))
    rows.upsert(connection, RUN, [tuple(record.values()) for record in changed])


def status_warnings(statuses: Sequence[RunStatus]) -> Iterator[str]:
    if stale := [each for each in statuses if each.is_stale]:
        yield f"Warning: stale results for {_named(stale)}. The inputs have changed since; `tcm run` renews them."
    if edited := [each for each in statuses if each.edited_tables]:
        tables = ", ".join(sorted({table for each in edited for table in each.edited_tables}))
        yield f"Warning: the results for {_named(edited)} rest on edited rows of {tables}."


def _named(statuses: Sequence[RunStatus]) -> str:
    more = len(statuses) - ALTERNATIVES_NAMED
    names = "; ".join(str(each.alternative) for each in statuses[:ALTERNATIVES_NAMED])
    return f"{names}; and {more} more (see `tcm list runs`)" if more > 0 else names


def _alternative(record: dict[str, Any]) -> Alternative:
    return Alternative(*(record[key] for key in RUN.key_names))


def _recheck(connection: Connection, records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Updates and returns the records that were last checked against an earlier edition of the inputs."""
    edition = watch.edition(connection)
    due = [record for record in records if edition is None or record["checked_edition"] != edition]
    scenarios, steps = Scenarios.stored(connection), dict[str, list[Step]]()
    for record in due:
        policy = record["policy"]
        try:
            if policy not in steps:
                steps[policy] = policy_steps(connection, policy)
            fingerprint = Effective(scenarios.rows(record["scenario"], record["region"]), steps[policy]).fingerprint
        except InputError:
            # Inputs that cannot be read are not those that were run.
            fingerprint = None
        record.update(checked_edition=edition, checked_fingerprint=fingerprint)
    return due
