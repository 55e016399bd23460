"""Link runs and appraisals: the inputs that each read, whether those have changed since, and deleting either."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from functools import cache

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import appraisal, links
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.effective import policy_steps
from tcm.inputs.named_sets import DEFAULT, SET_KINDS, SetKind
from tcm.inputs.scenario import Scenarios
from tcm.run.stored import Alternative


@dataclass(frozen=True)
class RunKind:
    """`record` has a row for each that is stored, and `inputs` one for each input that it read."""

    noun: str
    record: TableSpec
    inputs: TableSpec
    outputs: tuple[TableSpec, ...]

    @property
    def key(self) -> str:
        return self.record.key_names[0]


LINK_RUNS = RunKind("link run", links.RUN, links.RUN_INPUT, links.OUTPUTS)
APPRAISALS = RunKind("appraisal", appraisal.APPRAISAL, appraisal.APPRAISAL_INPUT, appraisal.OUTPUTS)
RUN_KINDS = {kind.key: kind for kind in (LINK_RUNS, APPRAISALS)}


@dataclass(frozen=True)
class Input:
    kind: str
    name: str
    region: str | None = None

    def __str__(self) -> str:
        return f"{SET_KINDS[self.kind].noun if self.kind in SET_KINDS else self.kind} {self.name}"


# Take them in the transaction that reads the inputs. A run whose inputs change meanwhile is then stored as stale.
Fingerprints = dict[Input, str]


def set_fingerprints(connection: Connection, kind: SetKind, names: Iterable[str]) -> Fingerprints:
    """Of these sets and of the default that lies under them."""
    return {Input(kind.key, name): kind.fingerprint(connection, name) for name in dict.fromkeys([DEFAULT, *names])}


def fleet_fingerprints(connection: Connection, alternative: Alternative) -> Fingerprints:
    read = Input("scenario", alternative.scenario, alternative.region), Input("policy", alternative.policy)
    return {each: _fingerprint(connection, Scenarios.stored(connection), each) for each in read}


def record_inputs(connection: Connection, kind: RunKind, name: str, read: Fingerprints) -> None:
    rows.delete(connection, kind.inputs, {kind.key: name})
    rows.insert(connection, kind.inputs, [(name, *astuple(each), fingerprint) for each, fingerprint in read.items()])


def changed_inputs(connection: Connection, kind: RunKind) -> dict[str, list[Input]]:
    """For each stored run whose inputs are recorded, those that are no longer as it read them."""
    scenarios = Scenarios.stored(connection)

    @cache
    def today(each: Input) -> str | None:
        try:
            return _fingerprint(connection, scenarios, each)
        except InputError:
            # Inputs that cannot be read are not those that were run.
            return None

    return {
        name: [each for each, fingerprint in read.items() if today(each) != fingerprint]
        for name, read in _recorded(connection, kind).items()
    }


def dependants(connection: Connection, kind: SetKind, name: str) -> list[str]:
    """The stored link runs and appraisals that read a set."""
    return [
        f"{runs.noun} '{run}'"
        for runs in RUN_KINDS.values()
        for run, read in _recorded(connection, runs).items()
        if Input(kind.key, name) in read
    ]


def delete_named(connection: Connection, names: Mapping[str, Sequence[str]]) -> list[str]:
    """`names` go by their kind's key. Runs go first, so that a set can go together with those that read it."""
    deleted = []
    for runs in RUN_KINDS.values():
        known = [row[0] for row in rows.select(connection, runs.record)]
        for name in names.get(runs.key, ()):
            if name not in known:
                raise TcmError(f"There is no stored {runs.noun} '{name}'. {suggestion(name, known)}")
            for table in (*runs.outputs, runs.inputs, runs.record):
                rows.delete(connection, table, {runs.key: name})
            deleted.append(f"{runs.noun} '{name}'")
    for sets in SET_KINDS.values():
        known = [*sets.records(connection)]
        for name in names.get(sets.key, ()):
            if name not in known:
                raise TcmError(f"There is no {sets.noun} '{name}'. {suggestion(name, known)}")
            if name in sets.bundled_records():
                raise TcmError(f"The {sets.noun} '{name}' comes with tcm, and cannot be deleted.")
            if users := dependants(connection, sets, name):
                which = "those" if users[1:] else "that"
                raise TcmError(f"The {sets.noun} '{name}' is used by {', '.join(users)}. Delete {which} first.")
            for table in (*sets.tables, sets.record):
                rows.delete(connection, table, {sets.key: name})
            deleted.append(f"{sets.noun} '{name}'")
    return deleted


def _recorded(connection: Connection, kind: RunKind) -> dict[str, Fingerprints]:
    # A SQL tool that leaves foreign keys unchecked can delete a run and leave these rows.
    stored = {row[0] for row in rows.select(connection, kind.record)}
    found: dict[str, Fingerprints] = defaultdict(dict)
    for name, *read, fingerprint in sorted(rows.select(connection, kind.inputs), key=lambda row: row[:3]):
        if name in stored:
            found[name][Input(*read)] = fingerprint
    return found


def _fingerprint(connection: Connection, scenarios: Scenarios, read: Input) -> str:
    if read.kind == "scenario":
        return scenarios.rows(read.name, read.region or "").fingerprint()
    if read.kind == "policy":
        measures = [step.settings for step in policy_steps(connection, read.name)]
        return hashlib.sha256(repr(measures).encode()).hexdigest()
    return SET_KINDS[read.kind].fingerprint(connection, read.name)
