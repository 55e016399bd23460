"""What the headline charts show, whatever draws them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass

from tcm.results.palette import SEQUENCE, colours
from tcm.results.runs import Run
from tcm.results.series import Series

# Beyond this the lines would share colours.
MOST_ALTERNATIVES = len(SEQUENCE)


@dataclass(frozen=True)
class Trace:
    name: str
    colour: str
    by_year: dict[int, float]


@dataclass(frozen=True)
class Figure:
    title: str
    unit: str
    stacked: bool
    traces: list[Trace]

    @property
    def years(self) -> list[int]:
        """With none skipped, so that the axis is to scale."""
        years = [year for trace in self.traces for year in trace.by_year]
        return list(range(min(years), max(years) + 1))


@dataclass(frozen=True)
class Section:
    heading: str
    figures: list[Figure]


@dataclass(frozen=True)
class _Breakdown:
    title: str
    view: str
    quantity: str
    by: str
    where: dict[str, str]
    unit: str
    divisor: float = 1.0


_DOMESTIC, _CARS = {"scope": "domestic"}, {"vehicle_type": "car"}
_BREAKDOWNS = (
    _Breakdown(
        "Direct CO2 by vehicle type, domestic",
        "result_emissions",
        "tonnes",
        "vehicle_type",
        {"pollutant": "co2", "stage": "direct", **_DOMESTIC},
        "Mt CO2",
        1e6,
    ),
    _Breakdown(
        "Life-cycle CO2 by stage, with international",
        "result_emissions",
        "tonnes",
        "stage",
        {"pollutant": "co2"},
        "Mt CO2",
        1e6,
    ),
    _Breakdown("Energy by fuel, domestic", "result_energy", "energy_pj", "fuel", _DOMESTIC, "PJ"),
    _Breakdown("Cars in use by fuel", "result_fleet", "total_vehicles", "fuel", _CARS, "million cars", 1e6),
    _Breakdown("Car sales by drivetrain", "result_fleet", "new_vehicles", "drivetrain", _CARS, "million cars", 1e6),
    _Breakdown("Car sales by fuel", "result_fleet", "new_vehicles", "fuel", _CARS, "million cars", 1e6),
    _Breakdown(
        "Passenger demand, domestic",
        "result_demand",
        "passenger_km",
        "vehicle_type",
        _DOMESTIC,
        "billion passenger-km",
        1e9,
    ),
    _Breakdown(
        "Freight demand, domestic", "result_demand", "tonne_km", "vehicle_type", _DOMESTIC, "billion tonne-km", 1e9
    ),
)
_COMPARED_HEADLINES = {
    "domestic_co2": "Direct CO2, domestic",
    "life_cycle_ghg": "Life-cycle greenhouse gases, with international",
    "energy": "Energy, domestic",
    "road_vehicle_km": "Road traffic",
    "road_nox": "Direct NOx from road vehicles",
    "tax_revenue": "Tax revenue",
}


def headline_figures(runs: Sequence[Run], results: Mapping[str, Sequence[Series]]) -> list[Section]:
    """Those that can be drawn from `results`, which holds the series of some or all views, by name."""
    runs = runs[:MOST_ALTERNATIVES]
    sections = []
    if len(runs) > 1:
        sections.append(Section("Alternatives compared", _comparisons(runs, results.get("result_summary", ()))))
    for run in runs:
        figures = [_stack(breakdown, run, results.get(breakdown.view, ())) for breakdown in _BREAKDOWNS]
        if len(runs) > 1:
            # A chart that is pasted elsewhere must still say what it is of.
            name = _short_names(runs)[run]
            figures = [Figure(f"{each.title}: {name}", each.unit, each.stacked, each.traces) for each in figures]
        sections.append(Section(f"Results for {run.alternative}", [figure for figure in figures if figure.traces]))
    return [section for section in sections if section.figures]


def _short_names(runs: Sequence[Run]) -> dict[Run, str]:
    """Only the parts that differ."""
    names = {run: astuple(run.alternative) for run in runs}
    differs = [len(set(part)) > 1 for part in zip(*names.values(), strict=True)]
    return {run: " / ".join(part for at, part in enumerate(parts) if differs[at]) for run, parts in names.items()}


def _comparisons(runs: Sequence[Run], summary: Sequence[Series]) -> list[Figure]:
    names, colour_of = _short_names(runs), dict(zip(runs, SEQUENCE, strict=False))
    figures: list[Figure] = []
    for headline, title in _COMPARED_HEADLINES.items():
        # Money in different currencies or price years cannot share an axis.
        by_unit = defaultdict(list)
        for series in summary:
            if series.labels["headline"] == headline and series.run in names:
                by_unit[series.unit].append(Trace(names[series.run], colour_of[series.run], series.by_year()))
        figures += (Figure(title, unit, False, traces) for unit, traces in by_unit.items())
    return figures


def _stack(breakdown: _Breakdown, run: Run, view: Sequence[Series]) -> Figure:
    totals: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for series in view:
        selected = series.quantity == breakdown.quantity and breakdown.where.items() <= series.labels.items()
        if selected and series.run == run:
            for year, value in series.by_year().items():
                totals[series.labels[breakdown.by]][year] += value / breakdown.divisor
    traces = [Trace(name, colour, dict(totals[name])) for name, colour in colours(breakdown.by, sorted(totals)).items()]
    return Figure(breakdown.title, breakdown.unit, True, traces)
