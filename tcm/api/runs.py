"""Running alternatives."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import astuple, replace
from functools import cache, partial
from itertools import product
from pathlib import Path

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, DatabaseBase, Location, Names, as_list
from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import TABLES
from tcm.errors import TcmError, suggestion
from tcm.inputs.effective import Effective, effective_inputs, policy_steps
from tcm.inputs.policies import store_policies
from tcm.inputs.scenario import Scenarios, require_known
from tcm.model.chain import STAGES
from tcm.results.summary import headline_table
from tcm.run.alternative import delete_alternative, run_anywhere
from tcm.run.coverage import remarks
from tcm.run.parallel import Workers
from tcm.run.status import RunStatus, run_statuses
from tcm.run.stored import Alternative, stored_alternatives

Policies = Location | Iterable[Location]

DEFAULT_POLICIES = ("none", "adopted")


class Runs(DatabaseBase):
    def run(
        self,
        scenario: Names = DEFAULT_SCENARIO,
        policy: Policies = DEFAULT_POLICIES,
        region: Names = DEFAULT_REGION,
        from_stage: str = "tdm",
        *,
        jobs: int = 1,
        scheduler: str | None = None,
    ) -> list[Alternative]:
        """Run and store every combination given. A new database is created and seeded first.

        A policy is the name of a stored package, or a TOML file, which is then stored. With `jobs` local processes
        or a Dask `scheduler`, each worker opens the database itself. A total such as `world` runs each of its regions.
        """
        if from_stage not in STAGES:
            raise TcmError(f"There is no stage '{from_stage}'. {suggestion(from_stage, STAGES)}")
        workers, alternatives = Workers(jobs, scheduler), self._alternatives(policy, scenario, self._regions(region))
        self._report_coverage(alternatives)

        def tasks() -> Iterator[Alternative]:
            for alternative in alternatives:
                self._report(f"Running {alternative}")
                yield alternative

        run_one = partial(run_anywhere, self._store.location, from_stage, self._report if workers.are_here else None)
        for warnings in workers.map(run_one, tasks()):
            for warning in warnings:
                self._report(warning)
        with self._reading() as connection:
            self._warn_if_stale(connection, alternatives)
        return alternatives

    def statuses(self) -> list[RunStatus]:
        """Whether each stored alternative is current, stale or edited."""
        with self._reading() as connection:
            return run_statuses(connection)

    def delete(self, policy: Names = (), scenario: Names = (), region: Names = ()) -> list[Alternative]:
        """Delete the results of each stored alternative that matches all that is given. Inputs are kept."""
        names = [as_list(each) for each in (policy, scenario, region)]
        if not any(names):
            raise TcmError("Name a policy, scenario or region whose results are to be deleted.")
        with self._writing() as connection:
            alternatives = stored_alternatives(connection, *names)
            for alternative in alternatives:
                delete_alternative(connection, alternative)
        return alternatives

    def headlines(self, alternatives: Iterable[Alternative]) -> Table:
        with self._reading() as connection:
            return headline_table(connection, [*alternatives])

    def totalled(self, alternatives: Iterable[Alternative], region: Names) -> list[Alternative]:
        """The alternatives of a run under the names that it was asked for: `world` in place of its regions."""
        return list(dict.fromkeys(replace(each, region=name) for each in alternatives for name in as_list(region)))

    def _report_coverage(self, alternatives: list[Alternative]) -> None:
        """Say what is absent in regions with less than the full model, and which measures find nothing to act on."""
        with self._reading() as connection:
            lesser = {row["region"] for row in rows.select_dicts(connection, TABLES["input_method"])}
            chosen = [each for each in alternatives if each.region in lesser]
            if not chosen:
                return
            scenarios, steps = Scenarios.stored(connection), cache(partial(policy_steps, connection))
            effective = {
                each: Effective(scenarios.rows(each.scenario, each.region), steps(each.policy)) for each in chosen
            }
            for remark in remarks(effective):
                self._report(remark)

    def _alternatives(self, policy: Policies, scenario: Names, region: Names) -> list[Alternative]:
        """Every combination, checked. Policy files are stored only if they suit every scenario and region."""
        policies = [policy] if isinstance(policy, str | os.PathLike) else [*policy]
        files = {each: Path(each) for each in policies if not isinstance(each, str) or each.lower().endswith(".toml")}
        regions = self._single_regions(region)
        with self._writing() if files else self._reading() as connection:
            stored = dict(zip(files, store_policies(connection, [*files.values()], self._report), strict=True))
            names = {
                "policy": as_list(stored.get(each, str(each)) for each in policies),
                "scenario": as_list(scenario),
                "region": regions,
            }
            for kind, given in names.items():
                for name in given:
                    require_known(connection, kind, name)
            alternatives = [Alternative(*each) for each in product(*names.values())]
            for alternative in (each for each in alternatives if each.policy in stored.values()):
                _ = effective_inputs(connection, *astuple(alternative)).inputs
        return alternatives
