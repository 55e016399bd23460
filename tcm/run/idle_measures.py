"""Measures that run, but cannot do what their author most likely meant."""

from collections.abc import Iterator

import numpy as np

from tcm.db.schema import INPUTS_BY_TOPIC
from tcm.errors import InputError
from tcm.inputs.effective import Effective
from tcm.model.arrays import Mask
from tcm.model.methods import methods_of
from tcm.model.rules import ScrappageScheme
from tcm.model.tables import Inputs
from tcm.policy.package import apply_steps, in_order

_PRICE_TABLES = {table.name for table in INPUTS_BY_TOPIC["prices"]}


def doubtful_measures(effective: Effective) -> Iterator[str]:
    before, region = effective.without_policy, effective.scenario_rows.region
    years = before.structure.years
    for step in in_order(effective.steps, region):
        passed = dict[str, InputError]()
        after = apply_steps(before, [step], region, passed)
        changed = _changed_cells(before, after)
        paths = [rule.take_up if isinstance(rule, ScrappageScheme) else rule.share for rule in after.rules]
        if not (passed or changed or np.any(paths[len(before.rules) :])):
            yield f"measure {step.name} changes nothing in {region} in {years[0]}-{years[-1]}."
        yield from _priced_too_early(after, step.name, changed)
        before = after


def _changed_cells(before: Inputs, after: Inputs) -> dict[str, Mask]:
    changed = {}
    for name, variable in after.variables.items():
        old, new = before.variables[name].values, variable.values
        # NaN differs from itself.
        if new is not old and (cells := (new != old) & ((new == new) | (old == old))).any():
            changed[name] = cells
    return changed


def _priced_too_early(inputs: Inputs, measure: str, changed: dict[str, Mask]) -> Iterator[str]:
    """A year's costs move the next year's demand, so the last observed year is early enough."""
    years, last_given = inputs.structure.years, np.nan_to_num(inputs.optional("demand_given_until_year")).max()
    for name, cells in changed.items() if methods_of(inputs).has_costs else ():
        variable = inputs.variables[name]
        if variable.table in _PRICE_TABLES and variable.axes[:1] == ("year",):
            first_year = years[np.argwhere(cells)[0, 0]]
            if first_year < last_given < years[-1]:
                yield (
                    f"measure {measure} changes {name} from {first_year}, but demand is read from statistics until "
                    f"{last_given:.0f} and will not respond. Start it then or later."
                )
