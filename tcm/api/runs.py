"""Running alternatives."""

from collections.abc import Iterable
from itertools import product

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, DatabaseBase, Names, as_list
from tcm.db.query import Table
from tcm.errors import TcmError, suggestion
from tcm.inputs.scenario import require_known
from tcm.model.chain import STAGES
from tcm.results.summary import headline_table
from tcm.run.alternative import run_alternative
from tcm.run.stored import Alternative

DEFAULT_POLICIES = ("none",)


class Runs(DatabaseBase):
    def run(
        self,
        scenario: Names = DEFAULT_SCENARIO,
        policy: Names = DEFAULT_POLICIES,
        region: Names = DEFAULT_REGION,
        from_stage: str = "tdm",
    ) -> list[Alternative]:
        """Run and store every combination of the names given. A new database is created and seeded first."""
        if from_stage not in STAGES:
            raise TcmError(f"There is no stage '{from_stage}'. {suggestion(from_stage, STAGES)}")
        names = {"policy": as_list(policy), "scenario": as_list(scenario), "region": as_list(region)}
        self._create_if_new()
        with self._reading() as connection:
            for kind, given in names.items():
                for name in given:
                    require_known(connection, kind, name)
        alternatives = [Alternative(*each) for each in product(*names.values())]
        for alternative in alternatives:
            self._report(f"Running {alternative}")
            run_alternative(self._store, alternative, from_stage)
        return alternatives

    def headlines(self, alternatives: Iterable[Alternative]) -> Table:
        with self._reading() as connection:
            return headline_table(connection, [*alternatives])
