"""What to tell someone who runs regions that have less than the full model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from tcm.errors import InputError
from tcm.inputs.effective import Effective
from tcm.inputs.regions import unused_inputs
from tcm.model.methods import methods_of
from tcm.policy.package import Step, apply_steps, in_order
from tcm.run.stored import Alternative

MOST_REGIONS_NAMED = 3


def remarks(effective: Mapping[Alternative, Effective]) -> Iterator[str]:
    absent: dict[str, dict[str, None]] = defaultdict(dict)
    idle: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for alternative, each in effective.items():
        region = alternative.region
        absent["; ".join(methods_of(each.without_policy).absent)][region] = None
        for step in in_order(each.steps, region):
            if reason := _why_idle(each, step):
                idle[f"measure {step.name} of {alternative.policy}", reason][region] = None
    for parts, regions in absent.items():
        yield no_data_in(_listed(regions), parts)
    for (measure, reason), regions in idle.items():
        yield f"Warning: {measure} has no effect in {_listed(regions)}: {reason}."


def no_data_in(regions: str, parts: str) -> str:
    return f"No data, and so no results, in {regions} for: {parts}"


def _why_idle(effective: Effective, step: Step) -> str | None:
    before, passed = effective.without_policy, dict[str, InputError]()
    try:
        after = apply_steps(before, [step], effective.scenario_rows.region, passed)
    except InputError:
        # It may depend on an earlier measure. If not, the run says what is wrong.
        return None
    if passed:
        return "it selects nothing there"
    changed = {name for name, variable in after.variables.items() if variable is not before.variables[name]}
    return None if after.rules or changed - unused_inputs(before) else "no method there uses what it changes"


def _listed(regions: Mapping[str, None]) -> str:
    return ", ".join(regions) if len(regions) <= MOST_REGIONS_NAMED else f"{len(regions)} regions"
