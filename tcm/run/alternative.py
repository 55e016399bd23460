"""Running one alternative and storing it."""

from dataclasses import asdict, astuple
from datetime import UTC, datetime

from tcm.db import rows
from tcm.db.connection import Store
from tcm.db.schema import EFFECTIVE_INPUT, RUN, STAGE_TABLES
from tcm.errors import TcmError
from tcm.inputs.effective import effective_inputs, effective_rows
from tcm.inputs.resolve import money_unit
from tcm.model.chain import run_chain, stages_from
from tcm.run.stored import Alternative, StoredOutputs, replace_outputs
from tcm.version import __version__


def run_alternative(store: Store, alternative: Alternative, first_stage: str = "tdm") -> None:
    """Everything is read, worked and replaced in one transaction, so the alternative is whole or as it was."""
    with store.writing(names_are_known=True) as connection:
        effective = effective_inputs(connection, *astuple(alternative))
        inputs, fingerprint = effective.inputs, effective.fingerprint
        if first_stage != "tdm":
            earlier = rows.select_dicts(connection, RUN, asdict(alternative))
            if not earlier:
                raise TcmError(
                    f"Nothing is stored for {alternative}, so it cannot start from {first_stage}. Run it whole first."
                )
            fingerprint = earlier[0]["input_fingerprint"]

        outputs = run_chain(inputs, first_stage, StoredOutputs(connection, inputs.structure, alternative))

        now = datetime.now(UTC).isoformat(timespec="seconds")
        rows.upsert(
            connection, RUN, [(*astuple(alternative), __version__, now, first_stage, money_unit(inputs), fingerprint)]
        )
        rows.delete(connection, EFFECTIVE_INPUT, asdict(alternative))
        rows.insert(connection, EFFECTIVE_INPUT, effective_rows(effective, astuple(alternative)))
        tables = [table for stage in stages_from(first_stage) for table in STAGE_TABLES[stage]]
        replace_outputs(connection, inputs.structure, alternative, tables, outputs)
