"""The quantities that can be charted, and the one query that reads each."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.db.schema.spec import MONEY
from tcm.errors import TcmError, suggestion
from tcm.results.runs import Run, run_methods

TOTAL, REGION = "total", "region"
Where = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Quantity:
    """The sum of a view's column over the rows that `where` picks. One with a headline's name adds up to it.

    A run without the headline that it `needs` may have some of its rows, which must not pass for the whole.
    """

    name: str
    title: str
    unit: str
    view: str
    column: str
    divisor: float
    breakdowns: tuple[str, ...]
    where: Where = field(default_factory=dict)
    needs: str | None = None

    def breakdowns_of(self, run: Run) -> tuple[str, ...]:
        return (*self.breakdowns, REGION) if run.parts else self.breakdowns


_ROAD = {"vehicle_type": ("motorcycle", "car", "bus", "van", "truck")}
_CARS = {"vehicle_type": ("car",)}
_DOMESTIC = {"scope": ("domestic",)}
_VEHICLE = ("vehicle_type", "fuel", "drivetrain", "size")


def _direct(name: str, title: str, pollutant: str, where: Where) -> Quantity:
    unit, divisor = ("Mt CO2", 1e6) if pollutant == "co2" else ("kt", 1e3)
    picked = {"pollutant": (pollutant,), "stage": ("direct",), **where}
    return Quantity(name, title, unit, "result_emissions", "tonnes", divisor, _VEHICLE, picked)


def _demand(column: str, title: str, unit: str) -> Quantity:
    return Quantity(column, title, unit, "result_demand", column, 1e9, ("vehicle_type", "segment"), _DOMESTIC)


def _fleet(name: str, title: str, column: str, where: Where) -> Quantity:
    breakdowns = ("drivetrain", "fuel", "size", *(() if where == _CARS else ("vehicle_type",)))
    return Quantity(name, title, "million", "result_fleet", column, 1e6, breakdowns, where)


def _money(name: str, title: str, column: str, label: str) -> Quantity:
    return Quantity(name, title, f"billion {MONEY}", f"result_{name}", column, 1e9, (label, "vehicle_type"), needs=name)


QUANTITIES_BY_SUBJECT: dict[str, tuple[Quantity, ...]] = {
    "Climate": (
        _direct("domestic_co2", "Direct CO2, domestic", "co2", _DOMESTIC),
        _direct("road_co2", "Direct CO2, road", "co2", _ROAD),
        _direct("international_co2", "Direct CO2, international", "co2", {"scope": ("international",)}),
        Quantity(
            "well_to_wheel_co2",
            "Well-to-wheel CO2",
            "Mt CO2",
            "result_emissions",
            "tonnes",
            1e6,
            ("stage", *_VEHICLE, "scope"),
            {"pollutant": ("co2",), "stage": ("direct", "fuel_supply")},
        ),
        Quantity(
            "life_cycle_co2",
            "Life-cycle CO2",
            "Mt CO2",
            "result_emissions",
            "tonnes",
            1e6,
            ("stage", *_VEHICLE, "scope"),
            {"pollutant": ("co2",)},
            needs="life_cycle_ghg",
        ),
        Quantity(
            "life_cycle_ghg",
            "Life-cycle CO2e",
            "Mt CO2e",
            "result_impacts",
            "value",
            1e6,
            ("vehicle_type",),
            {"indicator": ("gwp100",)},
            needs="life_cycle_ghg",
        ),
    ),
    "Demand and traffic": (
        _demand("passenger_km", "Passenger demand, domestic", "billion passenger-km"),
        _demand("tonne_km", "Freight demand, domestic", "billion tonne-km"),
        Quantity(
            "road_vehicle_km",
            "Road traffic",
            "billion vehicle-km",
            "result_traffic",
            "vehicle_km",
            1e9,
            (*_VEHICLE, "segment"),
            _ROAD,
        ),
    ),
    "Vehicles": (
        _fleet("new_cars", "Cars sold", "new_vehicles", _CARS),
        _fleet("cars", "Cars in use", "total_vehicles", _CARS),
        _fleet("new_road_vehicles", "Road vehicles sold", "new_vehicles", _ROAD),
        _fleet("road_vehicles", "Road vehicles in use", "total_vehicles", _ROAD),
    ),
    "Energy": (
        Quantity(
            "energy", "Energy, domestic", "PJ", "result_energy", "energy_pj", 1, ("fuel", "vehicle_type"), _DOMESTIC
        ),
    ),
    "Air pollutants": (
        _direct("road_nox", "NOx, road", "nox", _ROAD),
        _direct("road_pm25", "PM2.5, road", "pm25", _ROAD),
        _direct("nox", "NOx, domestic", "nox", _DOMESTIC),
        _direct("pm25", "PM2.5, domestic", "pm25", _DOMESTIC),
        _direct("pm10", "PM10, domestic", "pm10", _DOMESTIC),
        _direct("so2", "SO2, domestic", "so2", _DOMESTIC),
        _direct("co", "Carbon monoxide, domestic", "co", _DOMESTIC),
        _direct("nmvoc", "NMVOC, domestic", "nmvoc", _DOMESTIC),
    ),
    "Money": (
        _money("tax_revenue", "Tax revenue", "revenue", "tax"),
        _money("external_costs", "External costs", "cost", "category"),
    ),
}
QUANTITIES = {quantity.name: quantity for group in QUANTITIES_BY_SUBJECT.values() for quantity in group}


@dataclass(frozen=True)
class Selection:
    """A quantity, split `by` a label or in total, perhaps for `only` some vehicles, fuels or the like."""

    quantity: Quantity
    by: str = TOTAL
    only: Mapping[str, str] = field(default_factory=dict)
    first_year: int | None = None
    last_year: int | None = None

    def __post_init__(self) -> None:
        labels = (*self.quantity.breakdowns, REGION, TOTAL)
        for label in (self.by, *self.only.keys() - {"vehicle_type"}):
            if label not in labels:
                raise TcmError(f"{self.quantity.name} has no breakdown '{label}'. {suggestion(label, labels)}")
        if self.first_year and self.last_year and self.last_year < self.first_year:
            raise TcmError(f"The period {self.first_year}-{self.last_year} ends before it begins.")

    def covers(self, year: int) -> bool:
        return (self.first_year or year) <= year <= (self.last_year or year)

    def unit(self, run: Run) -> str:
        return self.quantity.unit.replace(MONEY, run.money_unit)

    def statement(self, run: Run) -> "sa.Select[*tuple[Any, ...]]":
        quantity, alternative = self.quantity, run.alternative
        wanted = [
            ("policy", (alternative.policy,)),
            ("scenario", (alternative.scenario,)),
            (REGION, tuple(each.region for each in run.stored)),
            *((name, (value,)) for name, value in self.only.items()),
            *quantity.where.items(),
        ]
        conditions: list[sa.ColumnElement[bool]] = [
            sa.column(name) == values[0] if len(values) == 1 else sa.column(name).in_(values) for name, values in wanted
        ]
        years = [year for year in run.years if self.covers(year)]
        if years and len(years) < max(len(each.years) for each in (run, *run.parts)):
            conditions.append(
                sa.column("year").between(years[0], years[-1]) if years[1:] else sa.column("year") == years[0]
            )
        keys: list[sa.ColumnClause[object]] = [sa.column(name) for name in ("year", self.by) if name != TOTAL]
        amount: sa.ColumnElement[float] = sa.literal_column(f"sum({quantity.column}) / {quantity.divisor:.1f}")
        selected = sa.select(*keys, amount.label("value")).select_from(sa.table(quantity.view))
        return selected.where(*conditions).group_by(*keys).order_by(*keys)

    def sql(self, run: Run) -> str:
        """For the user to run: SQLAlchemy quotes the names."""
        return str(self.statement(run).compile(compile_kwargs={"literal_binds": True}))


def quantity_named(name: str) -> Quantity:
    if name not in QUANTITIES:
        raise TcmError(f"There is no chart '{name}'. {suggestion(name, QUANTITIES)}")
    return QUANTITIES[name]


def read_amounts(connection: Connection, selection: Selection, run: Run) -> dict[str, dict[int, float]]:
    """By label and year. Empty if the run does not model the quantity; else a year with no rows is zero."""
    if not _has_data(connection, selection.quantity, run):
        return {}
    found: dict[str, dict[int, float]] = defaultdict(dict)
    for row in connection.execute(selection.statement(run)).mappings():
        if row["value"]:
            found[row.get(selection.by, TOTAL)][row["year"]] = float(row["value"])
    years = [year for year in run.years if selection.covers(year)]
    return {name: {year: values.get(year, 0.0) for year in years} for name, values in found.items() if years}


def _has_data(connection: Connection, quantity: Quantity, run: Run) -> bool:
    """A total needs every region to have the data, or those without would count as zero."""
    if quantity.needs and quantity.needs not in run.headlines:
        return False
    pollutants = set(quantity.where.get("pollutant", ()))
    return not run.parts or all(pollutants.issubset(each.pollutants) for each in run_methods(connection, run))
