"""How a table is described. The SQL schema, the input checks, the data dictionary and Excel headers all read this."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tcm.model.structure import PAIRED_AXES

MONEY = "{money}"
LARGEST_NUMBER = 1e300


@dataclass(frozen=True)
class Field:
    """A column. `default` (or the column `default_from`) is the value wherever a table has no row."""

    name: str
    description: str
    unit: str = ""
    kind: Literal["number", "integer", "text"] = "number"
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    below: float | None = None
    choices: tuple[str, ...] = ()
    references: str | None = None
    nullable: bool = False
    default: float | None = None
    default_from: str | None = None

    @property
    def is_money(self) -> bool:
        return MONEY in self.unit

    @property
    def limits(self) -> list[tuple[str, float]]:
        bounds = {">=": self.minimum, ">": self.above, "<=": self.maximum, "<": self.below}
        return [(operator, bound) for operator, bound in bounds.items() if bound is not None]

    def broken_limit(self, values: ArrayLike) -> str:
        """The first limit that any of the values breaks, such as "<= 1", or nothing. A missing value breaks none."""
        breaks = {">=": np.less, ">": np.less_equal, "<=": np.greater, "<": np.greater_equal}
        return next((f"{sign} {bound:g}" for sign, bound in self.limits if breaks[sign](values, bound).any()), "")

    def named(self, name: str, description: str, nullable: bool = False) -> "Field":
        return replace(self, name=name, description=description, nullable=nullable)


@dataclass(frozen=True)
class TableSpec:
    """`axes` are the dimensions of the table's arrays in the model; `scope` are the keys that pick the run."""

    name: str
    description: str
    scope: tuple[Field, ...]
    axes: tuple[str, ...]
    axis_keys: tuple[Field, ...]
    values: tuple[Field, ...]
    provenance: tuple[Field, ...] = ()
    interpolated: bool = True
    sums_to_one_over: str | None = None

    @property
    def keys(self) -> tuple[Field, ...]:
        return (*self.scope, *self.axis_keys)

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*self.keys, *self.values, *self.provenance)

    @property
    def key_names(self) -> list[str]:
        return [field.name for field in self.keys]

    @property
    def column_names(self) -> list[str]:
        return [field.name for field in self.fields]


def key_names_of(axes: tuple[str, ...]) -> list[str]:
    return [key for axis in axes for key in PAIRED_AXES.get(axis, (axis,))]


def number(name: str, description: str, unit: str = "", default: float | None = None) -> Field:
    return Field(name, description, unit, default=default)


def amount(name: str, description: str, unit: str = "", default: float | None = None) -> Field:
    return Field(name, description, unit, minimum=0, default=default)


def positive(name: str, description: str, unit: str = "", default: float | None = None) -> Field:
    return Field(name, description, unit, above=0, default=default)


def share(name: str, description: str, default: float | None = None) -> Field:
    return Field(name, description, "fraction", minimum=0, maximum=1, default=default)


def index(name: str, description: str) -> Field:
    return Field(name, description, "ratio", minimum=0, default=1.0)


def year(name: str, description: str, nullable: bool = False) -> Field:
    return Field(name, description, kind="integer", minimum=1800, maximum=2200, nullable=nullable)


def text(name: str, description: str, choices: tuple[str, ...] = (), nullable: bool = False) -> Field:
    return Field(name, description, kind="text", choices=choices, nullable=nullable)
