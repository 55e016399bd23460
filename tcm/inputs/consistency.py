"""Checks that need the effective inputs whole, because they span rows, years or tables."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from tcm.db.schema import INPUTS, TABLES
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError
from tcm.inputs.problems import Problem
from tcm.model.arrays import Floats, Grouping, Mask
from tcm.model.fuels import electric_share_of_distance
from tcm.model.methods import methods_of
from tcm.model.structure import Structure
from tcm.model.tables import Inputs

# Shares are written to a few decimals; they are then scaled to sum to exactly 1.
SHARE_TOLERANCE = 1e-3


def checked(inputs: Inputs) -> Inputs:
    """The inputs with their shares made exact, or an error that lists every problem."""
    problems: list[str] = []
    exact = made_exact(inputs, problems)
    if problems:
        raise InputError(problems)
    return exact


def made_exact(inputs: Inputs, problems: list[str]) -> Inputs:
    problems += _ordering_problems(inputs)
    exact = {}
    for table in (table for table in INPUTS if table.sums_to_one_over):
        name = table.values[0].name
        exact[name] = _exact_shares(inputs, table, problems)
    exact["allocation_share"] = _exact_allocation(inputs, problems)
    return inputs.replaced(**exact)


def _exact_shares(inputs: Inputs, table: TableSpec, problems: list[str]) -> Floats:
    """`sums_to_one_over` names the last axis, or the group within that axis."""
    structure, values = inputs.structure, inputs.optional(table.values[0].name)
    within = {"mode": structure.journey_mode, "fleet": structure.class_fleet}.get(table.sums_to_one_over or "")
    members = values.shape[-1]
    group = within or Grouping(np.zeros(members, dtype=np.intp), 1)
    totals, is_given = group.sum(np.nan_to_num(values)), group.any(~np.isnan(values))
    if table.name == "input_generation_mix" and not _uses_electricity(inputs):
        is_given &= totals > 0
    axes = (*table.axes[:-1], table.sums_to_one_over if within else None)
    problems += _wrong_totals(structure, table.name, axes, totals, is_given)
    return np.asarray(values / group.spread(np.where(totals > 0, totals, 1.0)))


def _uses_electricity(inputs: Inputs) -> bool:
    return methods_of(inputs).has_life_cycle or bool(electric_share_of_distance(inputs).any())


def _exact_allocation(inputs: Inputs, problems: list[str]) -> Floats:
    """Each segment with demand must be carried in full, unless its mode has no vehicles at all, like walking."""
    structure, values = inputs.structure, inputs["allocation_share"]
    totals = structure.fleet_mode.sum(values, axis=1)
    has_demand = structure.fleet_mode.any(structure.by_fleet_and_segment(inputs["segment_share"]) > 0, axis=1)
    # Under the sales rule it is a result.
    has_demand &= ~structure.fleet_mode.any(np.asarray(inputs.labels("fleet_rule") == "sales"))[:, None]
    problems += _wrong_totals(structure, "input_fleet_allocation", ("year", "mode", "segment"), totals, has_demand)
    return np.asarray(values / structure.fleet_mode.spread(np.where(totals > 0, totals, 1.0), axis=1))


def _wrong_totals(
    structure: Structure, table: str, axes: tuple[str | None, ...], totals: Floats, where: Mask
) -> Iterator[str]:
    """Each series once, at its first wrong year."""
    seen = set()
    for cell in np.argwhere(where & (abs(totals - 1) > SHARE_TOLERANCE)):
        keys = {axis: structure[axis].describe(at) for axis, at in zip(axes, cell, strict=True) if axis}
        series = tuple(key for axis, key in keys.items() if axis != "year")
        if series not in seen:
            seen.add(series)
            place, total = ", ".join(keys.values()), totals[tuple(cell)]
            text = f"{table}: the shares{place and ' for '}{place} total {total:.4g}. Make them total 1."
            yield Problem(text, table, _keys(structure, axes, cell), TABLES[table].values[0].name)


def _keys(structure: Structure, axes: Sequence[str | None], cell: Iterable[int]) -> dict[str, Any]:
    """Without the year, since a fault in one year may come from the row of another."""
    named = [(structure[axis], at) for axis, at in zip(axes, cell, strict=True) if axis and axis != "year"]
    return {key: axis[key][at] for axis, at in named for key in axis.keys}


def _ordering_problems(inputs: Inputs) -> Iterator[str]:
    for lower, upper in (
        ("first_sale_year", "final_sale_year"),
        ("entry_year", "maturity_year"),
        ("base_household_share", "base_saturation"),
        ("min_speed_kmh", "max_speed_kmh"),
        ("polynomial_min_speed_kmh", "polynomial_max_speed_kmh"),
        ("wear_pm25_share", "wear_pm10_share"),
    ):
        variable, is_wrong = inputs.variables[lower], inputs.optional(lower) > inputs.optional(upper)
        for place, cell in zip(inputs.places(lower, is_wrong), np.argwhere(is_wrong), strict=False):
            text = f"{variable.table}: {lower} is above {upper}{place}. Change one of them."
            yield Problem(text, variable.table, _keys(inputs.structure, variable.axes, cell), lower)
