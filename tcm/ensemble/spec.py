"""An ensemble's specification: what varies, how, and under which policies."""

import tomllib
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from tcm.errors import InputError
from tcm.policy.kinds import explain_errors
from tcm.policy.measure import Words, Year
from tcm.policy.places import Places
from tcm.results.comparison import BUDGET_HEADLINES

MOST_MEMBERS = 10_000_000
# What each distribution needs, and what else it may have.
PARAMETERS = {
    "uniform": ({"low", "high"}, set()),
    "triangular": ({"low", "mode", "high"}, set()),
    "normal": ({"mean", "sd"}, {"low", "high"}),
    "lognormal": ({"median", "sigma"}, set()),
    "grid": ({"values"}, set[str]()),
}


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


class Factor(_Strict):
    name: str = Field(min_length=1, description="What reports call it")
    note: str = ""
    distribution: Literal["uniform", "triangular", "normal", "lognormal", "grid"] = Field(
        description=", ".join(PARAMETERS)
    )
    low: float | None = None
    high: float | None = None
    mode: float | None = None
    mean: float | None = None
    sd: float | None = Field(None, gt=0)
    median: float | None = Field(None, gt=0)
    sigma: float | None = Field(None, gt=0)
    values: list[float] | None = Field(None, min_length=1)
    measure: list[dict[str, Any]] = Field([], description='Measures in which "x" stands for the value drawn')
    strength_of: str | None = Field(None, description="A measure of the policies, whose strength the draw multiplies")
    key: str | None = Field(None, description="Which of that measure's keys is its strength")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        needed, allowed = PARAMETERS[self.distribution]
        given = self.model_fields_set & {name for names in PARAMETERS.values() for name in names[0]}
        if not needed <= given <= needed | allowed:
            raise ValueError(f"is {self.distribution}, which takes {', '.join(sorted(needed | allowed))}")
        ordered = [each for each in (self.low, self.mode, self.high) if each is not None]
        if ordered != sorted(ordered) or (self.low is not None and self.low == self.high):
            raise ValueError("needs low below high, with any mode between them")
        if not self.measure and not self.strength_of:
            raise ValueError("changes nothing. Give it a [[vary.measure]], or strength_of")
        return self


class Budget(_Strict):
    headline: str = "domestic_co2"
    period: Annotated[list[Year], Field(min_length=2, max_length=2)] = Field(description="First and last year")
    mt: float = Field(ge=0, description="The budget in megatonnes")

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.headline not in BUDGET_HEADLINES:
            raise ValueError(f"needs a headline among {', '.join(BUDGET_HEADLINES)}")
        if self.period[0] > self.period[1]:
            raise ValueError("has a period that ends before it begins")
        return self


class Spec(_Strict):
    name: str = Field(min_length=1)
    description: str = ""
    scenario: str = "reference"
    region: str = "uk"
    policies: Words = ["none", "adopted"]
    members: int = Field(100, ge=1, le=MOST_MEMBERS, description="Samples at each point of any grid")
    sampler: Literal["latin_hypercube", "sobol"] = "latin_hypercube"
    seed: int = Field(0, ge=0)
    vary: list[Factor] = Field(min_length=1, description="At least one [[vary]]")
    budget: list[Budget] = []

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for what, names in (("[[vary]] tables", [each.name for each in self.vary]), ("policies", self.policies)):
            if len(set(names)) < len(names):
                raise ValueError(f"has two {what} with one name")
        return self

    @property
    def settings(self) -> str:
        """Everything that can change a member's result. Budgets can be added without running again."""
        return self.model_dump_json(exclude={"description": True, "budget": True, "vary": {"__all__": {"note"}}})


def parse_spec(definition: str, file_name: str, members: int | None = None) -> Spec:
    try:
        document = {"name": file_name.rpartition(".")[0], **tomllib.loads(definition)}
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{file_name} is not valid TOML: {error}") from None
    if members is not None:
        document["members"] = members
    problems = []
    for table, model in (("vary", Factor), ("budget", Budget)):
        entries = document.get(table, [])
        for number, entry in enumerate(entries if isinstance(entries, list) else ()):
            try:
                model.model_validate(entry)
            except ValidationError as error:
                places = Places(definition, file_name, table)
                problems += [
                    f"{places.of(number, each.key)}: {each.message}"
                    for each in explain_errors(model, f"[[{table}]]", error)
                ]
    if not problems:
        try:
            return Spec.model_validate(document)
        except ValidationError as error:
            places = Places(definition, file_name)
            problems += [
                f"{places.of(None, each.key)}: {each.message}" for each in explain_errors(Spec, "the ensemble", error)
            ]
    raise InputError(problems)
