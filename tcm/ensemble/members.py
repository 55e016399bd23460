"""What one member is, and the running of members. Nothing here touches the database, so it runs anywhere."""

import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from tcm.ensemble.spec import Spec
from tcm.ensemble.strength import at_strength, strength_key
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.effective import Effective
from tcm.model.arrays import Floats
from tcm.model.chain import run_chain
from tcm.model.vocabulary import ANNUAL_HEADLINES, HEADLINES
from tcm.policy.kinds import build_measure
from tcm.policy.package import Step
from tcm.policy.places import Places

PLACEHOLDER = "x"
ANNUAL_COLUMNS = [HEADLINES.index(name) for name in ANNUAL_HEADLINES]


@dataclass(frozen=True)
class Plan:
    """All that a worker needs: the scenario's rows, and the measures of each policy."""

    spec: Spec
    places: Places
    scenario: Effective
    policies: Mapping[str, Sequence[Step]]

    def steps(self, policy: str, draw: Sequence[float]) -> list[Step]:
        """The drawn world comes first, and the policy acts on it."""
        world: list[Step] = []
        steps = list(self.policies[policy])
        for factor, value in zip(self.spec.vary, draw, strict=True):
            for at, table in enumerate(factor.measure):
                measure, errors = build_measure(_filled(table, value))
                if measure is None:
                    raise InputError([f"{self.places.of(len(world), each.key)}: {each.message}" for each in errors])
                if self.spec.region not in (measure.region or [self.spec.region]):
                    raise InputError(
                        f"{self.places.of(len(world), 'region')}: it would do nothing, because the ensemble's region "
                        f"is {self.spec.region}."
                    )
                world.append(
                    Step(f"vary_{factor.name}" + (f"_{at + 1}" if at else ""), measure, self.places, len(world))
                )
            steps = [
                at_strength(step, strength_key(step, factor.key), value) if step.name == factor.strength_of else step
                for step in steps
            ]
        return world + steps

    def check(self, draws: Floats) -> None:
        """A mistake that would fail every member is reported once, before any is run."""
        names = {step.name for steps in self.policies.values() for step in steps}
        for number, factor in enumerate(self.spec.vary):
            place = Places(self.places.definition, self.places.file_name, "vary").of(number, "strength_of")
            if factor.strength_of and factor.strength_of not in names:
                raise InputError(
                    f"{place}: no policy has a measure '{factor.strength_of}'. {suggestion(factor.strength_of, names)}"
                )
            if factor.measure and _filled(factor.measure, 0.0) == factor.measure:
                raise InputError(f'{place}: no measure of {factor.name} has "x" where the value drawn belongs.')
        middle, *ends = np.quantile(draws, [0.5, 0, 1], axis=0, method="lower").tolist()
        if (error := self._error_at(middle)) and all(map(self._error_at, ends)):
            raise error
        years = self.scenario.without_policy.structure.years
        for number, budget in enumerate(self.spec.budget):
            if budget.period[0] < years[0] or budget.period[1] > years[-1]:
                place = Places(self.places.definition, self.places.file_name, "budget").of(number, "period")
                raise InputError(f"{place}: the period is outside the run, which covers {years[0]}-{years[-1]}.")

    def _error_at(self, draw: Sequence[float]) -> InputError | None:
        try:
            for policy in self.policies:
                self.scenario.with_steps(self.steps(policy, draw))
        except InputError as error:
            return error
        return None


def _filled(template: Any, value: float) -> Any:
    if isinstance(template, dict):
        return {key: _filled(each, value) for key, each in template.items()}
    if isinstance(template, list):
        return [_filled(each, value) for each in template]
    if template != PLACEHOLDER:
        return template
    # A year or an age must be a whole number, and any other key takes one too.
    return int(value) if float(value).is_integer() else value


@dataclass(frozen=True)
class Batch:
    pickled_plan: bytes
    draws: Mapping[int, Sequence[float]]


@dataclass(frozen=True)
class Outcome:
    member: int
    policy: str
    headlines: Floats | None  # [year, annual headline]
    error: str | None = None


@lru_cache(maxsize=1)
def _unpickled(pickled_plan: bytes) -> Plan:
    """Kept, so that a worker resolves the scenario once and not for every batch."""
    plan: Plan = pickle.loads(pickled_plan)
    return plan


def run_batch(batch: Batch) -> list[Outcome]:
    plan = _unpickled(batch.pickled_plan)
    return [_run(plan, member, policy, draw) for member, draw in batch.draws.items() for policy in plan.policies]


def _run(plan: Plan, member: int, policy: str, draw: Sequence[float]) -> Outcome:
    try:
        with np.errstate(over="raise"):
            headlines = run_chain(plan.scenario.with_steps(plan.steps(policy, draw)))["result_headline"]
    except TcmError as error:
        return Outcome(member, policy, None, str(error))
    except FloatingPointError:
        return Outcome(member, policy, None, "The draws make a number too large to hold.")
    values = np.where(True if headlines.rows is None else headlines.rows, headlines["value"], np.nan)
    return Outcome(member, policy, values[:, ANNUAL_COLUMNS])
