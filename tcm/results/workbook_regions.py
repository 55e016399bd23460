"""The sheets for many regions: each country on one sheet, the totals of regions, and what each has no data for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, replace

from openpyxl import Workbook
from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.inputs.regions import region_totals, stored_methods
from tcm.inputs.scenario import Scenarios
from tcm.model.methods import Methods
from tcm.model.vocabulary import HEADLINES
from tcm.results.runs import Run
from tcm.results.series import Series
from tcm.results.summary import headline_rows
from tcm.results.workbook_tables import write_by_year, write_table
from tcm.run.stored import Alternative

# The view and quantity of each section, the label that divides it, and its unit over that of the view.
_SECTIONS = {
    ("result_demand", "passenger_km"): ("Passenger activity", "mode", "billion passenger-km", 1e9),
    ("result_demand", "tonne_km"): ("Freight activity", "mode", "billion tonne-km", 1e9),
    ("result_traffic", "vehicle_km"): ("Traffic", "vehicle_type", "billion vehicle-km", 1e9),
    ("result_fleet", "total_vehicles"): ("Stock", "vehicle_type", "thousand vehicles", 1e3),
    ("result_fleet", "new_vehicles"): ("Sales", "vehicle_type", "thousand vehicles", 1e3),
    ("result_energy", "energy_pj"): ("Energy", "fuel", "PJ", 1.0),
}
_SPANS = {"tank-to-wheel": ("direct",), "well-to-tank": ("fuel_supply",), "well-to-wheel": ("direct", "fuel_supply")}
_POLLUTANTS = ("co2", "ch4", "n2o", "nox", "pm10", "pm25", "co", "black_carbon", "so2")
_HEADER = ("policy", "scenario", "region", "section", "item", "unit")

# By section, item and unit, and then by year.
Profile = dict[tuple[str, str, str], dict[int, float]]


def write_regions(
    workbook: Workbook, connection: Connection, runs: Sequence[Run], results: Mapping[str, Sequence[Series]]
) -> Iterator[tuple[list[str], str]]:
    """The titles and description of each. A workbook of one region with the full model has none of them."""
    scenarios, totals = Scenarios.stored(connection), region_totals(connection)
    methods = {run.alternative: stored_methods(scenarios, *astuple(run.alternative)[1:]) for run in runs}
    if len({each.region for each in methods}) < 2 and all(each == Methods.chosen() for each in methods.values()):
        return
    profiles = _profiles(results, list(methods))
    if any(profiles.values()):
        yield _write(workbook, "Country", profiles), "Activity, fleets, energy and emissions. Filter it to a region."
    if summed := dict(_totals(connection, totals, profiles, methods)):
        description = "Each total whose regions are all here. A region that lies within another is not added again."
        yield _write(workbook, "World totals", summed), description
    total_of = {member: total for total, members in totals.items() for member in members}
    coverage = {
        (at.scenario, at.region, total_of.get(at.region), "; ".join(each.absent)) for at, each in methods.items()
    }
    table = Table(["scenario", "region", "counts_towards", "no data for"], sorted(coverage, key=lambda row: row[:2]))
    yield write_table(workbook, "Coverage", table, prose=True), "What has no rows because a region has no data for it."


def _add(profile: Profile, key: tuple[str, str, str], by_year: Mapping[int, float], divisor: float = 1.0) -> None:
    sums = profile.setdefault(key, {})
    for year, value in by_year.items():
        sums[year] = sums.get(year, 0.0) + value / divisor


def _profiles(results: Mapping[str, Sequence[Series]], alternatives: list[Alternative]) -> dict[Alternative, Profile]:
    profiles: dict[Alternative, Profile] = {each: {} for each in alternatives}
    for (view, quantity), (section, label, unit, divisor) in _SECTIONS.items():
        for each in (each for each in results.get(view, ()) if each.quantity == quantity):
            _add(profiles[each.run.alternative], (section, each.labels[label], unit), each.by_year(), divisor)
    emissions = defaultdict(list)
    for each in results.get("result_emissions", ()):
        emissions[each.labels["pollutant"], each.labels["stage"]].append(each)
    for span, stages in _SPANS.items():
        for each in (each for stage in stages for each in emissions["co2", stage]):
            key = (f"CO2, {span}", each.labels["vehicle_type"], "Mt")
            _add(profiles[each.run.alternative], key, each.by_year(), 1e6)
    for span, stages in _SPANS.items():
        for name in _POLLUTANTS:
            for each in (each for stage in stages for each in emissions[name, stage]):
                _add(profiles[each.run.alternative], (f"All modes, {span}", name, "kt"), each.by_year(), 1e3)
    return profiles


def _totals(
    connection: Connection,
    totals: Mapping[str, list[str]],
    profiles: Mapping[Alternative, Profile],
    methods: Mapping[Alternative, Methods],
) -> Iterator[tuple[Alternative, Profile]]:
    """Only the years, and the pollutants, that every region has. Money is summed by result_total or not at all."""
    for whole in dict.fromkeys(replace(each, region=total) for each in profiles for total in totals):
        parts = [replace(whole, region=member) for member in totals[whole.region]]
        if not all(part in profiles for part in parts):
            continue
        summed: Profile = {}
        headlines = sorted(headline_rows(connection, whole), key=lambda row: HEADLINES.index(row[0]))
        for headline, unit, year, value in headlines:
            _add(summed, ("Headlines", headline, unit), {year: value})
        years = {row[2] for row in headlines}
        lacking = {name for part in parts for name in _POLLUTANTS if name not in methods[part].pollutants}
        for part in parts:
            for key, by_year in profiles[part].items():
                if key[1] not in lacking:
                    shared = {year: value for year, value in by_year.items() if year in years}
                    _add(summed, key, shared)
                    if key[0] == "CO2, tank-to-wheel":
                        _add(summed, ("CO2, tank-to-wheel, by region", part.region, "Mt"), shared)
        yield whole, summed


def _write(workbook: Workbook, title: str, profiles: Mapping[Alternative, Profile]) -> list[str]:
    rows = []
    for alternative, profile in profiles.items():
        sections = list(dict.fromkeys(key[0] for key in profile))
        for key in sorted(profile, key=lambda key: sections.index(key[0])):
            rows.append(((*astuple(alternative), *key), profile[key]))
    return write_by_year(workbook, title, _HEADER, rows)
