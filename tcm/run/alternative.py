"""Running one alternative: read, compute, store. Computing needs no database, so it can be done anywhere."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, astuple, dataclass
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows, watch
from tcm.db.connection import Store
from tcm.db.schema import DEFINITIONS, EDIT, EFFECTIVE_INPUT, RUN, STAGE_TABLES, TABLES
from tcm.errors import InputError, TcmError
from tcm.inputs.checks import faulty_rows, model_problems
from tcm.inputs.effective import Effective, effective_inputs, effective_rows
from tcm.inputs.outliers import outliers
from tcm.inputs.plausibility import implausible_values
from tcm.inputs.resolve import money_unit
from tcm.model.chain import run_chain, stages_from
from tcm.model.tables import Outputs
from tcm.run.idle_measures import doubtful_measures
from tcm.run.status import record_checks
from tcm.run.stored import Alternative, StoredOutputs, replace_outputs
from tcm.version import __version__


@dataclass(frozen=True)
class Job:
    """All that a run reads, from one snapshot. If the inputs change before it is stored, it is stored as stale."""

    alternative: Alternative
    effective: Effective
    edition: int | None


def run_alternative(
    store: Store, alternative: Alternative, first_stage: str = "tdm", report: Callable[[str], None] | None = None
) -> None:
    """The alternative is replaced in one transaction, so it is whole or as it was."""
    if first_stage == "tdm":
        with store.reading() as connection:
            job = read_job(connection, alternative)
        outputs = compute(job)
        with store.writing(names_are_known=True) as connection:
            store_results(connection, job, outputs)
    else:
        # The tables that it starts from must not be replaced meanwhile, so this holds the lock throughout.
        with store.writing(names_are_known=True) as connection:
            job = read_job(connection, alternative)
            if not rows.select(connection, RUN, asdict(alternative)):
                raise TcmError(
                    f"Nothing is stored for {alternative}, so it cannot start from {first_stage}. Run it whole first."
                )
            store_results(connection, job, compute(job, first_stage, connection), first_stage)
    if report:
        rows_read, inputs = job.effective.scenario_rows.tables, job.effective.inputs
        for doubt in (*outliers(rows_read), *implausible_values(inputs), *doubtful_measures(job.effective)):
            report(f"Warning: {doubt}")


def run_anywhere(
    location: str | Path, first_stage: str, report: Callable[[str], None] | None, alternative: Alternative
) -> list[str]:
    """`run_alternative` for a worker in any process. One with nowhere to report to returns its warnings."""
    warnings: list[str] = []
    report = report or warnings.append
    run_alternative(Store(location, report), alternative, first_stage, report)
    return warnings


def read_job(connection: Connection, alternative: Alternative) -> Job:
    edition = watch.edition(connection)
    return Job(alternative, effective_inputs(connection, *astuple(alternative)), edition)


def compute(job: Job, first_stage: str = "tdm", connection: Connection | None = None) -> Outputs:
    """A later `first_stage` reads the earlier stages' tables from `connection`."""
    scenario_rows = job.effective.scenario_rows
    if faults := faulty_rows(scenario_rows.tables):
        raise InputError(faults + model_problems(scenario_rows, faults))
    try:
        inputs = job.effective.inputs
        stored = None if connection is None else StoredOutputs(connection, inputs.structure, job.alternative)
        return run_chain(inputs, first_stage, stored)
    except InputError as error:
        # The model stops at its first problem. Look for the rest.
        raise InputError(list(dict.fromkeys(error.problems + model_problems(scenario_rows)))) from None


def store_results(connection: Connection, job: Job, outputs: Outputs, first_stage: str = "tdm") -> None:
    alternative, inputs = job.alternative, job.effective.inputs
    key, fingerprint = asdict(alternative), job.effective.fingerprint
    if job.edition is None or job.edition != watch.edition(connection):
        _require_names(connection, job)
    made_from = fingerprint
    if first_stage != "tdm":
        earlier = rows.select_dicts(connection, RUN, key)[0]["input_fingerprint"]
        if earlier != fingerprint:
            # Its stages now come from two sets of inputs, so it is current under neither.
            made_from = hashlib.sha256((earlier + fingerprint).encode()).hexdigest()
    now = datetime.now(UTC).isoformat(timespec="seconds")
    record = (__version__, now, first_stage, money_unit(inputs), made_from, job.edition, fingerprint)
    tables = [table for stage in stages_from(first_stage) for table in STAGE_TABLES[stage]]
    with watch.storing_results(connection):
        rows.upsert(connection, RUN, [(*astuple(alternative), *record)])
        rows.delete(connection, EFFECTIVE_INPUT, key)
        rows.insert(connection, EFFECTIVE_INPUT, effective_rows(job.effective, astuple(alternative)))
        replace_outputs(connection, inputs.structure, alternative, tables, outputs)
        for table in (EFFECTIVE_INPUT, *tables):
            rows.delete(connection, EDIT, key | {"edited_table": table.name})
    record_checks(connection)


def delete_alternative(connection: Connection, alternative: Alternative) -> None:
    with watch.storing_results(connection):
        for table in reversed(TABLES.values()):
            if table.scope == RUN.scope:
                rows.delete(connection, table, asdict(alternative))


def _require_names(connection: Connection, job: Job) -> None:
    """Results are written without look-ups of their foreign keys, so none may have gone since they were read."""
    for table in DEFINITIONS:
        keys = len(table.keys)
        read = {row[:keys] for row in job.effective.scenario_rows.tables[table.name]}
        if gone := read - {row[:keys] for row in rows.select(connection, table)}:
            raise TcmError(f"'{' '.join(min(gone))}' was deleted from {table.name} during the run. Run it again.")
