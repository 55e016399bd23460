"""The path from demand to tonnes for one year and selection, and the inputs behind each step."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tcm.db.query import Table
from tcm.db.schema import INPUTS_BY_TOPIC, TABLES, input_lifecycle, input_methods
from tcm.db.schema.spec import TableSpec
from tcm.errors import TcmError, suggestion
from tcm.inputs.effective import Effective
from tcm.inputs.regions import unused_inputs
from tcm.model.arrays import GRAMS_PER_TONNE, MJ_PER_KWH, Floats, Mask
from tcm.model.methods import methods_of
from tcm.model.tables import Outputs
from tcm.model.vocabulary import DIRECT_POLLUTANTS, STAGES, VEHICLE_CATEGORIES
from tcm.policy.places import MeasureError
from tcm.policy.selection import attribute, select

INPUTS_BY_STEP: dict[str, tuple[TableSpec, ...]] = {
    "demand": (*INPUTS_BY_TOPIC["demand"], *input_methods.DEMAND),
    "vehicles": (*INPUTS_BY_TOPIC["stock"], *INPUTS_BY_TOPIC["prices"], *input_methods.STOCK),
    "factors": (*INPUTS_BY_TOPIC["direct"], *input_methods.DIRECT),
    "life_cycle": (*input_lifecycle.VEHICLES, *input_lifecycle.ENERGY_SUPPLY, *input_methods.POWER),
}
SELECTED_KEYS = ("technology", "vehicle_class", "fleet", "mode", "vehicle_type", "segment", "fuel")
# The speed-curve quantities behind each pollutant, beside energy.
QUANTITIES_BEHIND = {"nmvoc": ("voc", "ch4"), "pm10": ("pm",), "pm25": ("pm",)}

Number = float | Floats


@dataclass(frozen=True)
class Explanation:
    """Each table has `columns`, `rows` and `to_frame()`."""

    steps: Table
    sources: Table
    change: Table | None


@dataclass(frozen=True)
class Slice:
    """One year of a stored alternative, cut to a selection. Arrays are by operation unless they say otherwise."""

    effective: Effective
    outputs: Outputs
    year: int
    selectors: Mapping[str, list[str]]
    pollutant: str

    def __post_init__(self) -> None:
        years = self.effective.inputs.structure.years
        if self.year not in years:
            raise TcmError(f"{self.year} is outside the run, which covers {years[0]}-{years[-1]}.")
        if self.pollutant not in (known := methods_of(self.effective.inputs).direct_pollutants):
            where = " in this region" if self.pollutant in DIRECT_POLLUTANTS else ""
            raise TcmError(
                f"There is no direct pollutant '{self.pollutant}'{where}. {suggestion(self.pollutant, known)}"
            )

    @cached_property
    def selected(self) -> Mask:
        try:
            return select(self.effective.inputs, ("operation",), self.selectors)
        except MeasureError as error:
            raise TcmError(error.message[0].upper() + error.message[1:]) from None

    def read(self, table: str, column: str) -> Floats:
        return np.asarray(self.outputs[table][column][self.effective.inputs.structure["year"].positions[self.year]])

    @property
    def journey_km(self) -> Floats:
        return self.read("interface_tdm_demand", "passenger_km") + self.read("interface_tdm_demand", "tonne_km")

    @property
    def vehicle_km(self) -> Floats:
        return self.read("interface_vsm_veh_km", "vehicle_km")

    @property
    def energy_mj(self) -> Floats:
        return self.read("interface_deem_energy", "fuel_mj") + MJ_PER_KWH * self.read(
            "interface_deem_energy", "electricity_kwh"
        )

    @property
    def tonnes(self) -> Floats:
        return self.read("interface_deem_emissions", f"{self.pollutant}_t")


def steps(part: Slice) -> Table:
    rows = [
        (step, quantity, None if value is None else float(value), unit, table)
        for step, quantity, value, unit, table in _steps(part)
    ]
    return Table(["step", "quantity", "value", "unit", "table"], list(rows))


def _per(numerator: Number, denominator: Number) -> float | None:
    return float(numerator / denominator) if denominator else None


def _steps(part: Slice) -> Iterator[tuple[str, str, Number | None, str, str]]:
    structure, selected, traffic = part.effective.inputs.structure, part.selected, "interface_vsm_veh_km"
    journey = structure.operation_journey.index
    touched = np.isin(np.arange(len(structure["journey"])), journey[selected])
    for service, unit, load in (("passenger", "passenger-km", "people"), ("freight", "tonne-km", "tonnes")):
        journeys = touched & structure.journey_mode.spread(structure["mode"]["service"] == service)
        if journeys.any():
            demand, km = part.journey_km @ journeys, part.vehicle_km @ journeys[journey]
            yield "demand", f"{service} demand of the selected modes and segments", demand, unit, "interface_tdm_demand"
            yield "demand", "divided by mean load", _per(demand, km), f"{load} per vehicle", "input_capacity"
            yield "demand", f"gives {service} traffic", km, "vehicle-km", traffic

    km, mj, tonnes = (values @ selected for values in (part.vehicle_km, part.energy_mj, part.tonnes))
    technologies = structure.operation_technology.any(selected)
    vehicles = (
        part.read("interface_vsm_num_veh", "number_of_vehicles")[:, VEHICLE_CATEGORIES.index("total")] @ technologies
    )
    yield (
        "vehicles",
        "the selection's share of that traffic",
        _per(km, part.vehicle_km @ touched[journey]),
        "fraction",
        traffic,
    )
    yield "vehicles", "its vehicles", vehicles, "vehicles", "interface_vsm_num_veh"
    yield "vehicles", "times distance each on these segments", _per(km, vehicles), "km", traffic
    yield "vehicles", "gives its traffic", km, "vehicle-km", traffic
    yield "factors", "times energy per km", _per(mj, km), "MJ per km", "interface_deem_factor"
    yield "factors", "gives energy", mj, "MJ", "interface_deem_energy"
    yield (
        "factors",
        f"times {part.pollutant} per MJ",
        _per(tonnes * GRAMS_PER_TONNE, mj),
        "g per MJ",
        "interface_deem_factor",
    )
    yield (
        "factors",
        f"or traffic times {part.pollutant} per km",
        _per(tonnes * GRAMS_PER_TONNE, km),
        "g per km",
        "interface_deem_factor",
    )
    yield "factors", f"gives direct {part.pollutant}", tonnes, "tonnes", "interface_deem_emissions"

    # Making and scrapping a vehicle belong to no segment.
    if "segment" not in part.selectors:
        by_stage = technologies @ part.read("interface_lceim_emissions", f"{part.pollutant}_t")
        methods = methods_of(part.effective.inputs)
        for stage in methods.stages[1:]:
            yield "life_cycle", f"plus {stage}", by_stage[STAGES.index(stage)], "tonnes", "interface_lceim_emissions"
        extent = "life-cycle" if methods.has_life_cycle else "well-to-wheel"
        yield "life_cycle", f"gives {extent} {part.pollutant}", by_stage.sum(), "tonnes", "interface_lceim_emissions"


def sources(part: Slice) -> Table:
    """The sources of the rows that bear on the selection in its year, and then the policy's measures."""
    stored = part.effective.scenario_rows.tables
    known = {row["source"]: row for row in _dicts(stored, "common_source")}
    members, unused, rows = _members(part), unused_inputs(part.effective.inputs), []
    for step, tables in INPUTS_BY_STEP.items():
        if step == "life_cycle" and "segment" in part.selectors:
            continue
        used: dict[str, dict[str, None]] = defaultdict(dict)
        for table in (each for each in tables if each.values[0].name not in unused):
            relevant = [
                row
                for row in _dicts(stored, table.name)
                if all(row[key] in members[key] for key in members if key in table.key_names)
            ]
            for row in _around(part.year, table, relevant):
                used[row["source"]][table.name] = None
        rows += [
            (step, name, known[name]["basis"], ", ".join(names), known[name]["citation"])
            for name, names in used.items()
        ]
    region = part.effective.scenario_rows.region
    for each in part.effective.steps:
        if region in (each.measure.region or [region]):
            rows.append(("policy", each.name, "measure", "result_inputs", each.measure.note or each.measure.kind))
    return Table(["step", "source", "basis", "tables", "citation"], list(rows))


def _dicts(stored: Mapping[str, Sequence[tuple[Any, ...]]], table: str) -> list[dict[str, Any]]:
    names = TABLES[table].column_names
    return [dict(zip(names, row, strict=True)) for row in stored[table]]


def _members(part: Slice) -> dict[str, Collection[str]]:
    """For each key, the labels that the selection's traffic touches in this year."""
    inputs = part.effective.inputs
    driven = part.selected & (part.vehicle_km > 0)
    driven = driven if driven.any() else part.selected
    members = {key: set(np.asarray(attribute(inputs, "operation", key))[driven]) for key in SELECTED_KEYS}
    technologies = inputs.structure.operation_technology.any(driven)
    fuels = inputs.structure.technology_fuel.any(technologies)
    members["fuel"] |= set(inputs.labels("blend_fuel", False)[fuels & inputs["blend_share"].any(axis=0)])
    if (part.read("interface_deem_energy", "electricity_kwh") @ driven) > 0:
        members["fuel"].add("electricity")
    curves = {curve for name in ("curve", "electric_curve") for curve in inputs.labels(name, False)[technologies]}
    return members | {
        "curve": curves,
        "body": set(inputs.labels("body", False)[technologies]),
        "pollutant": {part.pollutant},
        "quantity": {"energy", *QUANTITIES_BEHIND.get(part.pollutant, (part.pollutant,))},
    }


def _around(year: int, table: TableSpec, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Of each series, the key years on either side of the year."""
    if "year" not in table.axes:
        return rows
    by_series = defaultdict(list)
    for row in sorted(rows, key=lambda row: row["year"]):
        by_series[tuple(row[field.name] for field in table.axis_keys[1:])].append(row)
    return [
        row
        for series in by_series.values()
        for row in [each for each in series if each["year"] <= year][-1:]
        + [each for each in series if each["year"] >= year][:1]
    ]
