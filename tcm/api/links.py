"""Emissions of road links. The rest is imported when it is called for, so that other commands start no slower."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from tcm.api.arguments import as_year
from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location, Names, as_list
from tcm.api.runs import Runs
from tcm.errors import TcmError, suggestion
from tcm.inputs import bundled
from tcm.inputs.links.data_sets import data_set_names, read_data_set
from tcm.inputs.named_sets import DATA_SETS, DATABOOKS
from tcm.links.data_set import DataSet
from tcm.links.vocabulary import POLLUTANTS, ROADS
from tcm.run.named import LINK_RUNS, Fingerprints, fleet_fingerprints, record_inputs, set_fingerprints

if TYPE_CHECKING:
    from tcm.results.links.result import LinkResult
    from tcm.run.links import Progress

# Like the toolkit's own projections, it has the policies that are already law.
DEFAULT_FLEET = "adopted"
METHODS = ("eft", "tag")
TAG_YEARS = range(1990, 2101)


class Links(Runs):
    def links(
        self,
        path: Location,
        year: int,
        *,
        method: str = METHODS[0],
        databook: str | None = None,
        area: str | None = None,
        pollutants: Names = (),
        fleet: Location = DEFAULT_FLEET,
        scenario: str = DEFAULT_SCENARIO,
        data_set: Names = (),
        base_fleet: Location | None = None,
        euro_shares: Location | None = None,
        size_shares: Location | None = None,
        survey: Location | None = None,
        survey_year: int | None = None,
        speeds: Mapping[str, float | str] | None = None,
        road_type: str | None = None,
        count_year: int | None = None,
        require_length: bool = False,
        name: str | None = None,
        progress: "Progress | None" = None,
    ) -> "LinkResult":
        """Emissions of the links in a file, by the Emissions Factors Toolkit's method or TAG's. `name` stores the run.

        The arguments are the options of `tcm links`. A new database is created and seeded first.
        """
        from tcm.inputs.appraisal.databooks import read_databook
        from tcm.inputs.links.columns import LinkOptions
        from tcm.inputs.links.count_points import CountPointOptions
        from tcm.inputs.links.link_files import known_road, read_links, speeds_by_road_kmh
        from tcm.results.links.result import LinkResult, tables_of
        from tcm.results.links.stored import sources_of, store_link_run
        from tcm.run.appraisal.national import NationalModel
        from tcm.run.appraisal.tag_links import run_tag_links
        from tcm.run.links import Bespoke, area_fleets, described_fleet, require_year, run_links

        if method not in METHODS:
            raise TcmError(f"There is no method '{method}'. {suggestion(method, METHODS)}")
        is_tag, year = method == "tag", as_year(year)
        if is_tag:
            _check_tag_options(year, base_fleet or euro_shares or size_shares or survey or survey_year)
        elif databook is not None:
            raise TcmError("A data book is for the TAG method. Add --method tag.")
        else:
            require_year(year)
        chosen = _known_pollutants(pollutants, ("co2e",) if is_tag else POLLUTANTS)
        if name is not None and not name.strip():
            raise TcmError("A stored run's name cannot be blank.")
        data, read = self._link_data(data_set)
        assumed_kmh = {road: data.row("road", road)["speed_kmh"] for road in ROADS}
        road = None if road_type is None else known_road(road_type)
        counts = CountPointOptions(speeds_by_road_kmh(speeds or {}), assumed_kmh, road, count_year)
        file = read_links(Path(path), area, require_length, counts, LinkOptions(any_speed=is_tag))
        files = [None if each is None else Path(each) for each in (base_fleet, euro_shares, size_shares, survey)]
        own = Bespoke(files[0], files[1], files[2], files[3], survey_year)
        with self._reading() as connection:
            if fleet in data_set_names(connection) and fleet != DEFAULT_FLEET:
                self._report(f"{os.fspath(fleet)} is a data set. To use it, give it to --data-set, not --fleet.")
        (alternative,) = self._alternatives(fleet, scenario, DEFAULT_REGION)
        if is_tag:
            databook = self._databook_named(databook or "default")
            with self._reading() as connection:
                national = NationalModel(connection, alternative)
                book = read_databook(connection, databook, national.series)
                read |= set_fingerprints(connection, DATABOOKS, [databook]) | fleet_fingerprints(
                    connection, alternative
                )
            run = run_tag_links(Path(path), file, year, book, national, data, progress)
        else:
            with self._reading() as connection:
                fleets = area_fleets(connection, alternative, data, file.area)
                read |= {} if name is None else fleet_fingerprints(connection, alternative)
            described = described_fleet(fleets, alternative, data, file.area, year, own)
            run = run_links(Path(path), file, data, described, chosen, progress)
        with self._reading() as connection:
            sources = sources_of(connection, run.method.rows_used(file.network))
        for note in run.notes:
            self._report(note)
        if name is not None:
            with self._writing() as connection:
                store_link_run(connection, name, tables_of(run, progress=progress))
                record_inputs(connection, LINK_RUNS, name, read)
            self._report(f"Stored as link_run '{name}'. Query result_link_emissions and the interface_link_* tables.")
        return LinkResult(run, sources, [each for each in (Path(path), self._store.path, *files) if each], progress)

    def _link_data(self, names: Names) -> tuple[DataSet, Fingerprints]:
        self._load_once(bundled.LINKS, "the road-link data")
        with self._reading() as connection:
            layers = as_list(names)
            return read_data_set(connection, layers), set_fingerprints(connection, DATA_SETS, layers)

    def _databook_named(self, name: str) -> str:
        from tcm.inputs.appraisal.databooks import require_databook

        self._load_once(bundled.TAG, "the bundled data books")
        with self._reading() as connection:
            require_databook(connection, name)
        return name


def _check_tag_options(year: int, own_fleet: object) -> None:
    if year not in TAG_YEARS:
        raise TcmError(f"The year must be from {TAG_YEARS[0]} to {TAG_YEARS[-1]}, not {year}.")
    if own_fleet:
        raise TcmError("Fleet files are for the EFT method. The TAG method takes its fleet from the data book.")


def _known_pollutants(given: Names, known: tuple[str, ...]) -> tuple[str, ...]:
    names = as_list(each.strip().lower().replace(".", "") for each in as_list(given))
    for name in names:
        if name not in known:
            raise TcmError(f"There is no pollutant '{name}'. {suggestion(name, known)}")
    return tuple(names) or known
