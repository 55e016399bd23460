"""A scenario and a policy together: the inputs that a run really uses."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

import numpy as np
from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.rows import Values
from tcm.db.schema import INPUT_FIELDS, TABLES
from tcm.errors import InputError
from tcm.inputs.consistency import checked
from tcm.inputs.resolve import resolve
from tcm.inputs.scenario import ScenarioRows, read_scenario, require_known
from tcm.model.structure import Structure
from tcm.model.tables import Inputs
from tcm.policy.package import Step, apply_steps, steps_of


@dataclass(frozen=True)
class Effective:
    scenario_rows: ScenarioRows
    steps: Sequence[Step]

    @cached_property
    def without_policy(self) -> Inputs:
        return checked(resolve(self.scenario_rows))

    @cached_property
    def inputs(self) -> Inputs:
        return self.with_steps(self.steps)

    def with_steps(self, steps: Sequence[Step]) -> Inputs:
        """The same scenario under other measures."""
        if not steps:
            return self.without_policy
        # One package must serve many regions of less detail, so they pass over a measure that selects nothing.
        passed: dict[str, InputError] | None = {} if self.scenario_rows.tables["input_method"] else None
        changed = apply_steps(self.without_policy, steps, self.scenario_rows.region, passed)
        # Making exact shares exact again would move their last digit, and show as a change by the policy.
        untouched = {
            name: each.values for name, each in changed.variables.items() if each is self.without_policy.variables[name]
        }
        return checked(changed).replaced(**untouched)

    @property
    def fingerprint(self) -> str:
        """Changes with any input row or measure, but not with a package's comments."""
        measures = [step.settings for step in self.steps]
        return hashlib.sha256(repr((self.scenario_rows.fingerprint(), measures)).encode()).hexdigest()


def policy_steps(connection: Connection, policy: str) -> list[Step]:
    """The measures of a stored package, those of the packages that it extends first."""
    require_known(connection, "policy", policy)
    stored = rows.select_dicts(connection, TABLES["common_policy"])
    regions = [row[0] for row in rows.select(connection, TABLES["common_region"])]
    return steps_of(policy, {row["policy"]: (row["definition"], row["file_name"]) for row in stored}, regions)


def effective_inputs(connection: Connection, policy: str, scenario: str, region: str) -> Effective:
    return Effective(steps=policy_steps(connection, policy), scenario_rows=read_scenario(connection, scenario, region))


def effective_rows(effective: Effective, scope: Sequence[str]) -> Iterator[Values]:
    """The rows of interface_effective_input: one for each stretch of years over which a value holds."""
    structure = effective.inputs.structure
    years = structure.years
    for name, variable in sorted(effective.inputs.variables.items()):
        field, original = INPUT_FIELDS[name], effective.without_policy.variables[name].values
        has_years = variable.axes[:1] == ("year",)
        if field.kind == "text" or (not has_years and variable.values is original):
            continue
        after, before = (each.reshape(len(years) if has_years else 1, -1) for each in (variable.values, original))
        is_kept = ~np.isnan(after) & ((after != before) | (has_years & (after != field.default)))
        series = np.flatnonzero(is_kept.any(axis=0))
        after, before, is_kept = after[:, series].T, before[:, series].T, is_kept[:, series].T
        steady = (np.diff(after) == 0) & (np.diff(np.nan_to_num(before)) == 0)
        edge = np.ones((len(series), 1), dtype=bool)
        row, first = np.nonzero(is_kept & np.hstack([edge, ~steady]))
        _, last = np.nonzero(is_kept & np.hstack([~steady, edge]))
        items = _items(structure, variable.axes[has_years:], series.tolist())
        yield from zip(
            *map(repeat, (*scope, name)),
            [items[at] for at in row],
            years[first].tolist(),
            years[last if has_years else last - 1].tolist(),
            after[row, first].tolist(),
            np.where(np.isnan(before[row, first]), np.array(None), before[row, first]).tolist(),
            strict=False,
        )


def _items(structure: Structure, axes: Sequence[str], series: list[int]) -> list[str]:
    if not axes or not series:
        return [""]
    positions = np.unravel_index(series, structure.shape(axes))
    keys = [structure[axis][key][at] for axis, at in zip(axes, positions, strict=True) for key in structure[axis].keys]
    return [", ".join(labels) for labels in zip(*keys, strict=True)]
