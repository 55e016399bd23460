"""Ranges of futures, and solving for a target."""

import math
import pickle
import time
from collections.abc import Callable
from dataclasses import astuple
from importlib import resources
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from tcm.api.arguments import as_period
from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location
from tcm.api.runs import Runs
from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import TABLES
from tcm.errors import TcmError, suggestion
from tcm.inputs.effective import effective_inputs
from tcm.inputs.resolve import money_unit
from tcm.run.parallel import Workers
from tcm.run.stored import Alternative

if TYPE_CHECKING:
    from tcm.ensemble.members import Plan
    from tcm.ensemble.reporting import EnsembleSummary
    from tcm.ensemble.solving import Solution

# Small enough that a kill loses little, and large enough that sending a batch costs little.
MEMBERS_PER_BATCH = 4
SECONDS_BETWEEN_REPORTS = 5


class Ensembles(Runs):
    def ensemble(
        self,
        spec: Location,
        *,
        members: int | None = None,
        restart: bool = False,
        jobs: int = 1,
        scheduler: str | None = None,
    ) -> "EnsembleSummary":
        """Run the ensemble in a TOML file, or a stored or shipped one by name. Members already stored are kept."""
        from tcm.ensemble import reporting, sampling, statistics, storage
        from tcm.ensemble.members import Batch, run_batch

        workers, plan = Workers(jobs, scheduler), self._plan(spec, members)
        # Before the scenario is resolved, which would make it many times larger.
        pickled, draws, name = pickle.dumps(plan), sampling.draws(plan.spec), plan.spec.name
        plan.check(draws)
        with self._writing() as connection:
            storage.begin(connection, plan, draws, restart)
            draws, current = storage.stored_draws(connection, plan.spec), storage.fingerprint(plan)
            due = sorted(set(range(len(draws))) - {row[0] for row in storage.outcomes(connection, name)})

        self._report(f"Ensemble {name}: {len(draws) - len(due)} of {len(draws)} members are stored already")
        advance = _progress(len(due), self._report)
        batches = (
            Batch(pickled, {member: draws[member].tolist() for member in due[start : start + MEMBERS_PER_BATCH]})
            for start in range(0, len(due), MEMBERS_PER_BATCH)
        )
        for outcomes in workers.map(run_batch, batches) if due else ():
            with self._writing() as connection:
                storage.save(connection, plan, current, outcomes)
            advance(len({each.member for each in outcomes}))

        has_salib = find_spec("SALib") is not None
        with self._reading() as connection:
            found = storage.summarise(connection, plan, has_salib)
        with self._writing() as connection:
            storage.save_statistics(connection, name, found)
            summary = reporting.summary(
                connection, name, plan.scenario.without_policy.structure.years.tolist(), len(due)
            )
        if not summary.drivers.rows:
            needs = (
                f"at least {statistics.FEWEST_MEMBERS_FOR_DRIVERS} members with different samples"
                if has_salib
                else "tcm's `sensitivity` extra"
            )
            self._report(f"To find which inputs drive the range, an ensemble needs {needs}.")
        if failed := {row[0] for row in summary.failures.rows}:
            self._report(f"{len(failed)} of {len(draws)} members failed. They are left out under every policy.")
        return summary

    def replay(self, ensemble: Location, member: int) -> list[Alternative]:
        """Store one member as a package for each policy, named ENSEMBLE-MEMBER-POLICY, and run those in full."""
        from tcm.ensemble import storage
        from tcm.ensemble.solving import package_of

        plan = self._plan(self._plan(ensemble, None).spec.name, None)
        spec, packages = plan.spec, []
        with self._writing() as connection:
            record, draws = storage.record(connection, spec.name), storage.stored_draws(connection, spec, member)
            if record is None or not len(draws):
                raise TcmError(f"Ensemble {spec.name} has no stored member {member}.")
            if record["input_fingerprint"] != storage.fingerprint(plan):
                self._report(
                    f"The inputs have changed since ensemble {spec.name} ran, so the results will differ from it."
                )
            for policy in spec.policies:
                name, description = (
                    f"{spec.name}-{member}-{policy}",
                    f"Member {member} of ensemble {spec.name}, under {policy}",
                )
                definition = package_of(name, description, plan.steps(policy, draws[0].tolist()))
                rows.upsert(connection, TABLES["common_policy"], [(name, description, f"{name}.toml", definition)])
                packages.append(name)
        return self.run(spec.scenario, packages, spec.region)

    def ensembles(self) -> Table:
        """Each stored ensemble, how far it has got, and whether its inputs have changed since."""
        from tcm.ensemble import storage

        with self._reading() as connection:
            records = sorted(rows.select_dicts(connection, TABLES["common_ensemble"]), key=lambda row: row["ensemble"])
            outcomes = [storage.outcomes(connection, record["ensemble"]) for record in records]
        listed = []
        for record, done in zip(records, outcomes, strict=True):
            try:
                is_current = storage.fingerprint(self._plan(record["ensemble"], None)) == record["input_fingerprint"]
            except TcmError:
                is_current = False
            counts = record["planned_members"], len({row[0] for row in done}), len({row[0] for row in done if row[2]})
            status = "stale" if not is_current else "current" if counts[0] == counts[1] else "unfinished"
            listed.append((record["ensemble"], record["scenario"], record["region"], status, *counts))
        return Table(["ensemble", "scenario", "region", "status", "members", "run", "failed"], list(listed))

    def delete_ensemble(self, name: str) -> None:
        from tcm.ensemble import storage

        with self._writing() as connection:
            if storage.record(connection, name) is None:
                raise TcmError(f"There is no stored ensemble '{name}'.")
            storage.delete(connection, name)

    def solve(
        self,
        policy: Location,
        target: float,
        period: tuple[int, int],
        *,
        measure: str | None = None,
        key: str | None = None,
        headline: str = "domestic_co2",
        between: tuple[float, float] = (0.0, 10.0),
        scenario: str = DEFAULT_SCENARIO,
        region: str = DEFAULT_REGION,
    ) -> "Solution":
        """The least strength of a measure, within `between`, at which the headline over the period is `target`.

        A strength of 1 is the measure as written. Raises `TcmError` if none in the range will do.
        """
        from tcm.ensemble.solving import solve
        from tcm.results.comparison import headline_units

        period = as_period(period)
        if not all(map(math.isfinite, (target, *between))) or between[0] >= between[1]:
            raise TcmError("The target and the range must be numbers, with the range's lower end first.")
        (alternative,) = self._alternatives(policy, scenario, region)
        with self._reading() as connection:
            effective = effective_inputs(connection, *astuple(alternative))
        unit = headline_units(effective, money_unit(effective.without_policy)).get(headline, "")
        return solve(effective, alternative.policy, measure, key, headline, period, target, between, unit)

    def _plan(self, spec: Location, members: int | None) -> "Plan":
        from tcm.ensemble import storage
        from tcm.ensemble.spec import parse_spec
        from tcm.inputs.reader import read_text

        is_file = not isinstance(spec, str) or spec.lower().endswith(".toml")
        source = (read_text(Path(spec)), Path(spec).name) if is_file else None
        self._create_if_new()
        with self._reading() as connection:
            if source is None and (record := storage.record(connection, str(spec))):
                source = record["definition"], record["file_name"]
                if members is None:
                    members, written = _samples_stored(source, int(record["planned_members"])), parse_spec(*source)
                    if members not in (None, written.members):
                        self._report(
                            f"Warning: {spec} was begun with {members} members, and keeps that number. For the "
                            f"{written.members} of its specification, add --members {written.members} --restart."
                        )
            source = source or (example_spec(str(spec)), f"{spec}.toml")
        parsed = parse_spec(*source, members)
        self._region(parsed.region)
        with self._reading() as connection:
            return storage.read_plan(connection, parsed, *source)


def _samples_stored(source: tuple[str, str], planned_members: int) -> int | None:
    """What `members` was when the ensemble began, since the command may have overridden the file."""
    from tcm.ensemble.spec import parse_spec

    factors = parse_spec(*source).vary
    if all(factor.values for factor in factors):
        return None
    return planned_members // math.prod(len(factor.values) for factor in factors if factor.values)


def example_spec(name: str) -> str:
    shipped = {
        each.name.removesuffix(".toml"): each for each in resources.files("tcm.ensemble").joinpath("examples").iterdir()
    }
    if name not in shipped:
        raise TcmError(
            f"There is no stored or shipped ensemble '{name}', and it is not a .toml file. {suggestion(name, shipped)}"
        )
    return shipped[name].read_text(encoding="utf-8")


def _progress(total: int, report: Callable[[str], None]) -> Callable[[int], None]:
    began = last = time.monotonic()
    done = 0

    def advance(members: int) -> None:
        nonlocal last, done
        done, now = done + members, time.monotonic()
        if done == total or now - last > SECONDS_BETWEEN_REPORTS:
            last = now
            report(f"{done} of {total} members run; about {(now - began) * (total - done) / done:.0f} s to go")

    return advance
