"""Results in the IAMC time-series format: model, scenario, region, variable, unit, and years across."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.db.schema.views import ViewSpec
from tcm.errors import TcmError
from tcm.results.runs import Run
from tcm.results.series import Series, read_series
from tcm.version import __version__

_SPECIES = {"nox": "NOx", "pm25": "PM2.5", "co2_biogenic": "Biogenic CO2", "black_carbon": "BC"}
_INITIALS = ("ice", "hev", "phev", "bev", "fcev", "lpg", "cng", "lng")


@dataclass(frozen=True)
class Variable:
    """There is a total at `root` and at each level of `detail` below it, so that parts sum to their parent."""

    root: str
    detail: tuple[str, ...]
    unit: str
    factor: float = 1.0


def _sector(series: Series) -> str:
    return "Bunkers" if series.labels["scope"] == "international" else "Transportation"


def _emissions(series: Series) -> Iterator[Variable]:
    pollutant = series.labels["pollutant"]
    species = _SPECIES.get(pollutant, pollutant.upper())
    unit, factor = ("kt N2O/yr", 1e-3) if pollutant == "n2o" else (f"Mt {species.split()[-1]}/yr", 1e-6)
    # An integrated model counts the other stages under industry and energy supply, so they have a tree of their own.
    yield Variable(f"Life Cycle Emissions|{species}|{_sector(series)}", ("stage",), unit, factor)
    if series.labels["stage"] == "direct":
        yield Variable(f"Emissions|{species}|Energy|Demand|{_sector(series)}", ("vehicle_type",), unit, factor)


_VEHICLES = ("vehicle_type", "drivetrain")
_VARIABLES: dict[tuple[str, str], Callable[[Series], Iterator[Variable] | list[Variable]]] = {
    ("result_emissions", "tonnes"): _emissions,
    ("result_energy", "energy_pj"): lambda each: [Variable(f"Final Energy|{_sector(each)}", ("fuel",), "EJ/yr", 1e-3)],
    ("result_demand", "passenger_km"): lambda each: [
        Variable(f"Energy Service|{_sector(each)}|Passenger", ("vehicle_type",), "billion pkm/yr", 1e-9)
    ],
    ("result_demand", "tonne_km"): lambda each: [
        Variable(f"Energy Service|{_sector(each)}|Freight", ("vehicle_type",), "billion tkm/yr", 1e-9)
    ],
    ("result_fleet", "total_vehicles"): lambda _: [Variable("Stocks|Transportation", _VEHICLES, "million", 1e-6)],
    ("result_fleet", "new_vehicles"): lambda _: [Variable("Sales|Transportation", _VEHICLES, "million/yr", 1e-6)],
    ("result_traffic", "vehicle_km"): lambda _: [Variable("Traffic|Transportation", _VEHICLES, "billion vkm/yr", 1e-9)],
    ("result_tax_revenue", "revenue"): lambda each: [
        Variable("Tax Revenue|Transportation", ("tax",), f"billion {each.unit}/yr", 1e-9)
    ],
    ("result_external_costs", "cost"): lambda each: [
        Variable("External Costs|Transportation", ("category",), f"billion {each.unit}/yr", 1e-9)
    ],
}
IAMC_VIEWS = tuple(dict.fromkeys(view for view, _ in _VARIABLES))


def iamc_table(connection: Connection, runs: Sequence[Run], views: Sequence[ViewSpec]) -> Table:
    for view in (view for view in views if view.name not in IAMC_VIEWS):
        raise TcmError(f"{view.name} has no IAMC variables. Choose from: {', '.join(IAMC_VIEWS)}.")
    years = sorted({year for run in runs for year in run.years})
    rows = []
    for run in runs:
        totals: dict[tuple[str, str], dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for view in views:
            for series in read_series(connection, view, run):
                for variable in _VARIABLES.get((view.name, series.quantity), lambda _: [])(series):
                    path = [variable.root, *(_title(series.labels[label]) for label in variable.detail)]
                    for depth in range(len(path)):
                        total = totals["|".join(path[: depth + 1]), variable.unit]
                        for year, value in series.by_year().items():
                            total[year] += value * variable.factor
        alternative = run.alternative
        head = (f"tcm {__version__}", f"{alternative.scenario}/{alternative.policy}", alternative.region)
        rows += [(*head, *key, *map(totals[key].get, years)) for key in sorted(totals)]
    return Table(["Model", "Scenario", "Region", "Variable", "Unit", *map(str, years)], rows)


def _title(name: str) -> str:
    return name.upper() if name in _INITIALS else name.replace("_", " ").replace("|", " ").title()
