"""What all kinds of measure share: paths of years, selectors, and setting, adding to or scaling an input."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from tcm.model.arrays import Floats, Mask
from tcm.model.tables import Inputs
from tcm.policy.places import MeasureError
from tcm.policy.selection import refuse_ungiven, select

ROAD_VEHICLES = ["motorcycle", "car", "bus", "van", "truck"]
ROAD_SEGMENTS = ["urban", "rural", "motorway"]


def _by_year(value: Any) -> Any:
    if not isinstance(value, dict) or not value:
        raise ValueError("must be a path of years, such as { 2030 = 0.1, 2035 = 0.5 }")
    for year in value:
        if not re.fullmatch(r"(19|20|21)\d\d", str(year)):
            raise ValueError(f"has '{year}' where a year belongs")
    return {int(year): value[year] for year in sorted(value)}


Year = Annotated[int, Field(ge=1900, lt=2200)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Path = Annotated[dict[int, float], BeforeValidator(_by_year)]
Amounts = Annotated[dict[int, Annotated[float, Field(ge=0)]], BeforeValidator(_by_year)]
Factors = Annotated[dict[int, Annotated[float, Field(gt=0)]], BeforeValidator(_by_year)]
Fractions = Annotated[dict[int, Fraction], BeforeValidator(_by_year)]
Savings = Annotated[dict[int, Annotated[float, Field(gt=-1, lt=1)]], BeforeValidator(_by_year)]
Words = Annotated[
    list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value), Field(min_length=1)
]


def along(inputs: Inputs, path: Mapping[int, float], before: float) -> Floats:
    """A path by year: `before` until its first year, linear between its years, and its last value afterwards."""
    return np.interp(inputs.structure.years, list(path), list(path.values()), left=before)


def refuse_first_year(inputs: Inputs, key: str, by_year: Floats | Mask) -> None:
    """For a measure on a fleet's turnover, which would otherwise be lost or rewrite the vehicles already in use."""
    if by_year[0]:
        year = inputs.structure.years[0]
        raise MeasureError(
            key, f"the run starts from the fleet of {year}, so this can begin in {year + 1} at the earliest."
        )


def selector(description: str) -> Any:
    return Field(None, description=description, json_schema_extra={"selector": True})


class Measure(BaseModel):
    """A subclass's docstring says what it does, and `example` holds the TOML lines that follow its kind."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)

    kind: ClassVar[str]
    example: ClassVar[str]
    # The selection where the user gives none.
    defaults: ClassVar[dict[str, Any]] = {}
    applies_last: ClassVar[bool] = False

    name: str | None = Field(None, min_length=1, description="What reports call it")
    note: str | None = Field(None, description="Anything worth recording, such as its source")
    region: Words | None = Field(None, description="Regions where it applies; all if not given")

    def apply(self, inputs: Inputs) -> Inputs:
        raise NotImplementedError

    @property
    def label(self) -> str:
        return self.name or self.kind

    @classmethod
    def selector_names(cls) -> list[str]:
        return [name for name, field in cls.model_fields.items() if field.json_schema_extra]

    def selectors(self) -> dict[str, Any]:
        return {name: value for name in self.selector_names() if (value := getattr(self, name)) is not None}

    def select(self, inputs: Inputs, axes: Sequence[str], keys: Sequence[str] | None = None) -> Mask:
        """What the measure picks on these axes, by all its selectors or only by `keys`."""
        chosen, defaults = self.selectors(), dict(self.defaults)
        if chosen.keys() & {"mode", "technology"}:
            defaults.pop("vehicle_type", None)
        if keys is not None:
            chosen, defaults = ({key: each[key] for key in each if key in keys} for each in (chosen, defaults))
        return select(inputs, axes, chosen, defaults)

    def change(self, inputs: Inputs, name: str, by_year: Floats, combine: Callable[[Floats, Floats], Floats]) -> Inputs:
        """Combine the selected cells of a yearly input with a value for each year. A year that is NaN is left alone."""
        variable = inputs.variables[name]
        operand = by_year.reshape(-1, *[1] * (len(variable.axes) - 1))
        selected, combined = self.select(inputs, variable.axes[1:]), combine(variable.values, operand)
        if combine is not OPERATIONS["set"]:
            refuse_ungiven(inputs, name, selected)
        return inputs.replaced(**{name: np.where(selected & ~np.isnan(operand), combined, variable.values)})

    def scaled(self, inputs: Inputs, name: str, factor_by_year: Floats) -> Inputs:
        return self.change(inputs, name, factor_by_year, np.multiply)


class ByMode(Measure):
    vehicle_type: Words | None = selector("Vehicle types")
    mode: Words | None = selector("Modes, which tell passenger from freight and domestic from international")


class BySegment(Measure):
    segment: Words | None = selector("Journey segments")


class ByBuyer(Measure):
    buyer: Words | None = selector("private or fleet")


class ByFuel(Measure):
    fuel: Words | None = selector("Fuels")


class ByVehicle(ByFuel, ByMode):
    size: Words | None = selector("Sizes")
    drivetrain: Words | None = selector("Drivetrains")
    co2_band: Annotated[list[float], Field(min_length=2, max_length=2)] | None = selector(
        "Rated CO2 in g/km: from the first figure up to but not including the second"
    )
    introduced_before: Year | None = selector("Technologies first sold before this year")
    technology: Words | None = selector("Technologies by name")


OPERATIONS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "set": lambda _, new: new,
    "add": np.add,
    "scale": np.multiply,
}


class Adjustment(Measure):
    """Sets, adds to or scales the input that `target` names."""

    target: ClassVar[str]

    set: Path | None = Field(None, description="The new value")
    add: Path | None = Field(None, description="Added to the value")
    scale: Amounts | None = Field(None, description="Multiplies the value; does not compound")

    @model_validator(mode="after")
    def _has_one_operation(self) -> Self:
        if sum(getattr(self, name) is not None for name in OPERATIONS) != 1:
            raise ValueError("needs exactly one of set, add and scale")
        return self

    @property
    def operation(self) -> str:
        return next(name for name in OPERATIONS if getattr(self, name) is not None)

    def adjust(self, inputs: Inputs, name: str) -> Inputs:
        return self.change(
            inputs, name, along(inputs, getattr(self, self.operation), np.nan), OPERATIONS[self.operation]
        )

    def apply(self, inputs: Inputs) -> Inputs:
        return self.adjust(inputs, self.target)
