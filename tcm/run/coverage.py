"""What to tell someone who runs regions that have less than the full model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from tcm.errors import InputError
from tcm.inputs.effective import Effective
from tcm.inputs.regions import unused_inputs
from tcm.model.methods import methods_of
from tcm.policy.package import Step, apply_steps
from tcm.run.stored import Alternative

MOST_REGIONS_NAMED = 3


def remarks(effective: Mapping[Alternative, Effective], is_whole_run: bool) -> Iterator[str]:
    """If these are all of a run, a measure that selects nothing in any of them is an error: it may be misspelt."""
    absent: dict[str, dict[str, None]] = defaultdict(dict)
    idle: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    errors: dict[tuple[str, str], list[InputError | None]] = defaultdict(list)
    for alternative, each in effective.items():
        region = alternative.region
        absent["; ".join(methods_of(each.without_policy).absent)][region] = None
        for step in (step for step in each.steps if region in (step.measure.region or [region])):
            error, is_idle = _outcome(each, step)
            errors[alternative.policy, step.name].append(error)
            if error or is_idle:
                reason = "it selects nothing there" if error else "no method there uses what it changes"
                idle[f"measure {step.name} of {alternative.policy}", reason][region] = None
    for found in errors.values():
        if is_whole_run and all(found) and found[0]:
            raise found[0]
    for parts, regions in absent.items():
        yield f"No data, and so no results, in {_listed(regions)} for: {parts}"
    for (measure, reason), regions in idle.items():
        yield f"Warning: {measure} has no effect in {_listed(regions)}: {reason}."


def _outcome(effective: Effective, step: Step) -> tuple[InputError | None, bool]:
    """Why the measure selects nothing, if so, and whether it changes only inputs that nothing reads."""
    before, passed = effective.without_policy, dict[str, InputError]()
    try:
        after = apply_steps(before, [step], effective.scenario_rows.region, passed)
    except InputError:
        # It may depend on an earlier measure. If not, the run says what is wrong.
        return None, False
    changed = {name for name, variable in after.variables.items() if variable is not before.variables[name]}
    return passed.get(step.name), not after.rules and changed <= unused_inputs(before)


def _listed(regions: Mapping[str, None]) -> str:
    return ", ".join(regions) if len(regions) <= MOST_REGIONS_NAMED else f"{len(regions)} regions"
