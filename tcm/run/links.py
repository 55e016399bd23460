"""One run of the toolkit's method: the data set, the fleet that it needs, and the links."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, dataclass, field
from pathlib import Path

import numpy as np
from sqlalchemy.engine import Connection

from tcm.errors import TcmError
from tcm.inputs.effective import effective_inputs
from tcm.inputs.links import bespoke
from tcm.inputs.links.columns import LinkFile
from tcm.links.data_set import DataSet
from tcm.links.emissions import EftMethod, Emissions
from tcm.links.factors import MEASURES
from tcm.links.fleet import Fleet, with_base_shares, with_euro_shares, with_size_shares, with_tag_shares
from tcm.links.national import national_traffic
from tcm.links.network import Network
from tcm.links.projection import AreaFleets
from tcm.links.vocabulary import CATEGORIES, FIRST_YEAR, LAST_YEAR, ZONES, members, roads_of
from tcm.model.demand_and_stock import run_demand_and_stock
from tcm.run.stored import Alternative

LINKS_AT_A_TIME = 50_000
DISCLAIMER = "This is not Defra's Emissions Factors Toolkit, nor its v12 data."

# Told what is being done, how many links are done, and how many there are.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Bespoke:
    """A user's files of fleet shares."""

    base_fleet: Path | None = None
    euro_shares: Path | None = None
    size_shares: Path | None = None
    survey: Path | None = None
    survey_year: int | None = None


@dataclass(frozen=True)
class DescribedFleet:
    """`changed` is the traffic whose Euro or size shares the user has given."""

    fleet: Fleet
    label: str
    notes: list[str]
    changed: tuple[str, ...]


@dataclass(frozen=True)
class LinkRun:
    file_name: str
    network: Network
    area: str
    method: EftMethod
    fleet_label: str
    emissions: Emissions
    pollutants: tuple[str, ...]
    data_set: str
    notes: list[str] = field(default_factory=list)

    @property
    def year(self) -> int:
        return self.method.fleet.year

    def parts(self, task: str, progress: Progress | None = None) -> Iterator[tuple[Network, Emissions]]:
        for part in _parts(len(self.network), task, progress):
            yield self.network[part], Emissions(self.emissions.values[part], self.method.data)


def require_year(year: int, what: str = "year") -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise TcmError(f"The {what} must be from {FIRST_YEAR} to {LAST_YEAR}, not {year}.")


def area_fleets(connection: Connection, alternative: Alternative, data: DataSet, area: str) -> AreaFleets:
    """Demand and stock are worked afresh from the inputs, in memory, so the fleet is never stale."""
    inputs = effective_inputs(connection, *astuple(alternative)).inputs
    return AreaFleets(national_traffic(inputs, run_demand_and_stock(inputs, {}), data), data, area)


def described_fleet(
    fleets: AreaFleets, alternative: Alternative, data: DataSet, area: str, year: int, own: Bespoke
) -> DescribedFleet:
    """The fleet of a year with the user's changes, and what a reader must be told of it."""
    if (own.survey is None) != (own.survey_year is None):
        raise TcmError("A survey needs both --survey and --survey-year.")
    fleet, changes, notes = fleets.fleet(year), [], [f"The fleet is modelled nationally, for {alternative}."]
    zone = next(name for name, roads in ZONES.items() if roads == roads_of(area))
    given = {
        "base fleet": [key[-1] for key in data.tables["base_fleet"] if key[0] == area],
        "Euro shares": [key[-1] for key in data.tables["euro_share"] if key[0] == zone],
    }
    for what, years in given.items():
        if years:
            changes.append(f"{what} of the data set")
            held = "" if min(years) <= year <= max(years) else f" Its nearest year stands for {year}."
            notes.append(f"The data set gives the {what} for {min(years)} to {max(years)} in its place.{held}")
    sizes = bespoke.read_size_shares(own.size_shares, year) if own.size_shares else {}
    euros = bespoke.read_euro_shares(own.euro_shares, year) if own.euro_shares else {}
    fleet, leads = with_size_shares(fleet, sizes), dict[str, float]()
    if own.base_fleet:
        base = bespoke.read_base_fleet(own.base_fleet, area, year)
        plug_in_share = data.rule("plug_in_electric_share")
        fleet = (
            with_tag_shares(fleet, base.shares, plug_in_share) if base.is_tag else with_base_shares(fleet, base.shares)
        )
    if own.survey and own.survey_year is not None:
        require_year(own.survey_year, "survey's year")
        fleet, leads = fleets.with_survey(fleet, bespoke.read_euro_shares(own.survey, own.survey_year), own.survey_year)
        notes += [
            f"In the survey, {name} is {abs(lead):.1f} years {'behind' if lead < 0 else 'ahead of'} the national fleet."
            for name, lead in leads.items()
        ]
    fleet = with_euro_shares(fleet, euros)
    changes += [path.name for path in astuple(own) if isinstance(path, Path)]
    if area != "england" and not all(given.values()):
        changes.append(f"assumed for {area}")
        how = "the national one, some years ahead, with taxis and TfL buses" if area == "london" else "the UK's"
        notes.append(f"The fleet for {area} is assumed: where you have not given it, it is {how}.")
    label = "; ".join([f"{alternative.policy}/{alternative.scenario}", *changes])
    return DescribedFleet(fleet, label, notes, tuple(sizes | leads | euros))


def eft_emissions(network: Network, method: EftMethod, progress: Progress | None = None) -> Emissions:
    values = np.empty((len(network), len(MEASURES)))
    for part in _parts(len(network), "Calculating", progress):
        values[part] = method.emissions(network[part]).values
    return Emissions(values, method.data)


def run_links(
    path: Path,
    file: LinkFile,
    data: DataSet,
    described: DescribedFleet,
    pollutants: tuple[str, ...],
    progress: Progress | None = None,
) -> LinkRun:
    method, year = EftMethod(data, described.fleet), described.fleet.year
    emissions = eft_emissions(file.network, method, progress)
    heading, *warnings = file_notes(path, file, year)
    notes = [heading, f"Data set: {data.name}. {DISCLAIMER}", *described.notes, *warnings]
    if absent := _absent(described.changed, file.network, described.fleet):
        notes.append(f"Warning: No link has any {', '.join(absent)}, so your shares for them have no effect.")
    if clamped := int(np.count_nonzero(emissions["clamped"])):
        notes.append(
            f"Warning: On {count_of_links(clamped)} the speed was clamped to the range of some vehicles' curves."
        )
    return LinkRun(path.name, file.network, file.area, method, described.label, emissions, pollutants, data.name, notes)


def _absent(traffic: Sequence[str], network: Network, fleet: Fleet) -> list[str]:
    """Those of which no link has a vehicle."""
    is_present = np.zeros(len(CATEGORIES), dtype=bool)
    for name, vehicles in network.vehicles.items() if traffic else ():
        is_present |= fleet.split(name)[np.unique(network.road[vehicles > 0])].any(axis=0)
    return [name.removeprefix("all_") for name in traffic if not (members(name) & is_present).any()]


def file_notes(path: Path, file: LinkFile, year: int) -> Iterator[str]:
    """What the file is, and then its warnings."""
    yield f"{path.name}: {count_of_links(len(file.network))} ({file.layout}), {file.area}, {year}."
    yield from (f"Warning: {note}" for note in file.notes)
    if file.year not in (None, year):
        yield f"Warning: The sheet's option box says {file.year}, but this run is for {year}."


def count_of_links(count: int) -> str:
    return "1 link" if count == 1 else f"{count:,} links"


def _parts(links: int, task: str, progress: Progress | None) -> Iterator[slice]:
    for start in range(0, links, LINKS_AT_A_TIME):
        yield slice(start, start + LINKS_AT_A_TIME)
        if progress:
            progress(task, min(start + LINKS_AT_A_TIME, links), links)
