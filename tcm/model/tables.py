"""What a stage takes and gives: named arrays in place of the database's rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tcm.errors import InputError
from tcm.model.arrays import Floats, Grouping, Labels, Mask
from tcm.model.rules import Rule
from tcm.model.structure import Structure

SomeRule = TypeVar("SomeRule", bound=Rule)


@dataclass(frozen=True)
class Variable:
    """One value column of an input table. A number that was not given is NaN; a label that was not is None."""

    table: str
    axes: tuple[str, ...]
    values: NDArray[Any]

    @cached_property
    def has_gaps(self) -> bool:
        return bool(np.isnan(self.values).any())

    @cached_property
    def changes(self) -> Mask:
        """By year: whether any value differs from the year before. The first year counts as a change."""
        by_year = np.nan_to_num(self.values).reshape(len(self.values), -1)
        return np.concatenate([[True], (by_year[1:] != by_year[:-1]).any(axis=1)])


class Output:
    """One interface table: an array for each value column, and which cells are worth a row (None: all)."""

    def __init__(self, columns: Mapping[str, Floats], rows: Mask | None = None) -> None:
        self.columns, self.rows = columns, rows

    def __getitem__(self, column: str) -> Floats:
        return self.columns[column]


class OutputOnDemand(Output):
    """A large table that no later stage needs, so that a run for its headlines alone never works it out."""

    def __init__(self, make: Callable[[], Output]) -> None:
        self._make = make

    def __getattr__(self, name: str) -> Any:
        if name not in ("columns", "rows"):
            raise AttributeError(name)
        made = self._make()
        self.columns, self.rows = made.columns, made.rows
        return getattr(made, name)


Outputs = Mapping[str, Output]


class Inputs:
    """The effective inputs of one run, by column name. Asking for a value that is missing is a named error."""

    def __init__(self, structure: Structure, variables: Mapping[str, Variable], rules: tuple[Rule, ...] = ()) -> None:
        self.structure = structure
        self.variables = variables
        self.rules = rules

    def __getitem__(self, name: str) -> Floats:
        return self.needed(name, where=True)

    def needed(self, name: str, where: ArrayLike) -> Floats:
        """The values, which must be given wherever `where` holds. Gaps elsewhere come back as zero."""
        values = self.optional(name)
        if not self.variables[name].has_gaps:
            return values
        missing = np.isnan(values)
        self.refuse_missing(name, missing & np.asarray(where))
        return np.where(missing, 0.0, values)

    def optional(self, name: str) -> Floats:
        return self.variables[name].values

    def labels(self, name: str, where: ArrayLike = True) -> Labels:
        values = self.variables[name].values
        self.refuse_missing(name, np.equal(values, np.array(None)) & np.asarray(where))
        return values

    def choice(self, name: str, axis: str, where: ArrayLike = True) -> Grouping:
        """A column of labels as positions on `axis`. Where none is needed or given, the first member stands in."""
        positions = self.structure[axis].locate(self.labels(name, where))
        return Grouping(np.maximum(positions, 0), len(self.structure[axis]))

    def replaced(self, **values: NDArray[Any]) -> "Inputs":
        changed = {name: replace(self.variables[name], values=array) for name, array in values.items()}
        return Inputs(self.structure, {**self.variables, **changed}, self.rules)

    def in_years_of_change(self, *names: str) -> tuple["Inputs", Callable[[Floats], Floats]]:
        """These inputs cut to the years in which any of them changes, and what spreads [..., year, x] back over all.

        What depends on nothing else can be worked on the few: conditions seldom change every year.
        """
        changes = np.any([self.variables[name].changes for name in names], axis=0)
        position = np.cumsum(changes) - 1

        def in_every_year(values: Floats) -> Floats:
            if position[-1]:
                return np.asarray(values.take(position, axis=-2))
            return np.broadcast_to(values, (*values.shape[:-2], len(position), values.shape[-1]))

        return self.replaced(**{name: self.optional(name)[changes] for name in names}), in_every_year

    def with_rules(self, *rules: Rule) -> "Inputs":
        return Inputs(self.structure, self.variables, (*self.rules, *rules))

    def rules_of(self, kind: type[SomeRule]) -> list[SomeRule]:
        return [rule for rule in self.rules if isinstance(rule, kind)]

    def refuse_missing(self, name: str, missing: Mask) -> None:
        if missing.any():
            table = self.variables[name].table
            raise InputError([f"{table} has no {name}{place}. Add a row." for place in self.places(name, missing)])

    def places(self, name: str, cells: Mask) -> list[str]:
        """The keys of the marked cells of a variable, each series once."""
        axes = self.variables[name].axes
        if axes[:1] == ("year",):
            axes, cells = axes[1:], np.asarray(cells.any(axis=0))
        if not axes:
            return [""] if cells.any() else []
        return [
            " for " + ", ".join(self.structure[axis].describe(at) for axis, at in zip(axes, cell, strict=True))
            for cell in np.argwhere(cells)
        ]
