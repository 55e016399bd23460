"""Reading a package, finding what it inherits, and applying its measures in order."""

import re
import tomllib
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from tcm.db.schema import INPUT_FIELDS
from tcm.errors import InputError, suggestion
from tcm.model.tables import Inputs
from tcm.policy.places import MeasureError, NothingSelected, Places

if TYPE_CHECKING:
    from tcm.policy.measure import Measure

PACKAGE_KEYS = ("name", "description", "extends", "measure")


@dataclass(frozen=True)
class Step:
    """A measure, with the name that reports use and its place in its file."""

    name: str
    measure: "Measure"
    places: Places
    number: int

    @property
    def settings(self) -> str:
        """Everything that can change a result."""
        return self.measure.kind + self.measure.model_dump_json(exclude={"name", "note"}, exclude_none=True)

    def error(self, key: str, message: str) -> InputError:
        return InputError(f"{self.places.of(self.number, key)} ({self.name}): {message}")


@dataclass(frozen=True)
class Package:
    name: str
    description: str
    extends: tuple[str, ...]
    steps: tuple[Step, ...]
    places: Places


def parse_package(definition: str, file_name: str) -> Package:
    """Every mistake that can be seen without the data is reported at once."""
    places = Places(definition, file_name)
    try:
        document = tomllib.loads(definition)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{file_name} is not valid TOML: {error}") from None
    name, description = document.get("name", file_name.rpartition(".")[0]), document.get("description", "")
    extends, tables = document.get("extends", []), document.get("measure", [])
    extends = [extends] if isinstance(extends, str) else extends

    wrong = {
        key: f"there is no key '{key}'. {suggestion(key, PACKAGE_KEYS)}" for key in document if key not in PACKAGE_KEYS
    }
    if not isinstance(name, str) or not name.strip() or name != name.strip() or re.search(r"[\x00-\x1f]|\.toml$", name):
        wrong["name"] = "name must be one line of text in quotes, with no space at either end and no .toml."
    if not isinstance(description, str):
        wrong["description"] = "description must be text in quotes."
    if not _is_list_of(str, extends):
        wrong["extends"] = "extends must be the name of a package, or a list of names."
    if not _is_list_of(dict, tables):
        wrong["measure"], tables = "each measure must begin with [[measure]], in double brackets.", []
    problems = [f"{places.of(None, key)}: {message}" for key, message in wrong.items()]
    steps = _steps(tables, places, problems) if tables else []
    if problems:
        raise InputError(problems)
    return Package(name, description or name, tuple(extends), tuple(steps), places)


def _is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, kind) for each in value)


def _steps(tables: Sequence[dict[str, Any]], places: Places, problems: list[str]) -> list[Step]:
    # Imported here so that a run with no measures does not load pydantic.
    from tcm.policy.kinds import build_measure

    steps: list[Step] = []
    for number, table in enumerate(tables):
        measure, errors = build_measure(table)
        if measure and measure.name and measure.name in (step.measure.name for step in steps):
            errors.append(MeasureError("name", f"another measure in this file is named '{measure.name}'."))
        problems += [f"{places.of(number, error.key)}: {error.message}" for error in errors]
        if measure:
            steps.append(Step(measure.name or measure.kind, measure, places, number))
    return steps


def steps_of(policy: str, stored: Mapping[str, tuple[str, str]], regions: Collection[str]) -> list[Step]:
    """All the measures of a package, from each package's definition and file name.

    A measure with the name of an inherited one takes its place. Those with no name are called after their kind.
    """
    steps: dict[object, Step] = {}
    for package in _lineage(policy, stored, (), {}).values():
        steps |= {step.measure.name or (package.name, step.number): step for step in package.steps}
    taken = Counter(step.name for step in steps.values() if step.measure.name)
    named = []
    for step in steps.values():
        for region in step.measure.region or ():
            if region not in regions:
                raise step.error("region", f"there is no region '{region}'. {suggestion(region, regions)}")
        if not step.measure.name:
            taken[step.name] += 1
        named.append(
            step
            if step.measure.name or taken[step.name] == 1
            else replace(step, name=f"{step.name}_{taken[step.name]}")
        )
    return named


def _lineage(
    name: str, stored: Mapping[str, tuple[str, str]], descendants: tuple[str, ...], found: dict[str, Package]
) -> dict[str, Package]:
    """Parents first, and each once however many ways it is inherited."""
    package = replace(parse_package(*stored[name]), name=name)
    for parent in package.extends:
        place = package.places.of(None, "extends")
        if parent in (*descendants, name):
            raise InputError(f"{place}: package '{parent}' extends itself. Remove one of the links.")
        if parent not in stored:
            raise InputError(f"{place}: there is no package '{parent}'. {suggestion(parent, stored)}")
        if parent not in found:
            _lineage(parent, stored, (*descendants, name), found)
    found[name] = package
    return found


def in_order(steps: Sequence[Step], region: str) -> list[Step]:
    """The region's measures in file order, except that one which depends on what buyers choose waits for the others."""
    here = [step for step in steps if step.measure.region is None or region in step.measure.region]
    return sorted(here, key=lambda step: step.measure.applies_last)


def apply_steps(
    inputs: Inputs, steps: Sequence[Step], region: str, passed: dict[str, InputError] | None = None
) -> Inputs:
    """With `passed`, a measure that selects nothing is noted there and passed over."""
    for step in in_order(steps, region):
        try:
            changed = step.measure.model_copy(update={"name": step.name}).apply(inputs)
            _refuse_impossible_values(inputs, changed)
        except MeasureError as error:
            if passed is not None and isinstance(error, NothingSelected):
                passed[step.name] = step.error(error.key, error.message)
                continue
            raise step.error(error.key, error.message) from None
        inputs = changed
    return inputs


def _refuse_impossible_values(before: Inputs, after: Inputs) -> None:
    for name, variable in after.variables.items():
        field = INPUT_FIELDS[name]
        if variable is before.variables[name]:
            continue
        if limit := field.broken_limit(variable.values) or ("finite" if np.isinf(variable.values).any() else ""):
            by_year = zip(after.structure.years, variable.values, strict=True) if variable.axes[:1] == ("year",) else ()
            when = next((f" in {year}" for year, values in by_year if field.broken_limit(values)), "")
            raise MeasureError("", f"it takes {name} out of range{when}: the value must be {limit}.")
