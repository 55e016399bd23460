"""Emissions of road links. The rest is imported when it is called for, so that other commands start no slower."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location, Names, as_list
from tcm.api.runs import Runs
from tcm.errors import TcmError, suggestion
from tcm.inputs.links.data_sets import data_set_names, has_link_seed, load_link_seed, read_data_set
from tcm.links.data_set import DataSet
from tcm.links.vocabulary import POLLUTANTS, ROADS

if TYPE_CHECKING:
    from tcm.results.links.result import LinkResult
    from tcm.run.links import Progress

# Like the toolkit's own projections, it has the policies that are already law.
DEFAULT_FLEET = "adopted"


class Links(Runs):
    def links(
        self,
        path: Location,
        year: int,
        *,
        area: str | None = None,
        pollutants: Names = POLLUTANTS,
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
        """Emissions of the links in a file, by the method of the Emissions Factors Toolkit. `name` stores the run.

        The arguments are the options of `tcm links`. A new database is created and seeded first.
        """
        from tcm.inputs.links.count_points import CountPointOptions
        from tcm.inputs.links.link_files import known_road, read_links, speeds_by_road_kmh
        from tcm.results.links.result import LinkResult
        from tcm.results.links.stored import sources_of, store_link_run
        from tcm.results.links.tables import LinkTables
        from tcm.run.links import Bespoke, area_fleets, described_fleet, require_year, run_links

        require_year(year)
        chosen = _known_pollutants(pollutants)
        if name is not None and not name.strip():
            raise TcmError("A stored run's name cannot be blank.")
        data = self._link_data(data_set)
        assumed_kmh = {road: data.row("road", road)["speed_kmh"] for road in ROADS}
        road = None if road_type is None else known_road(road_type)
        counts = CountPointOptions(speeds_by_road_kmh(speeds or {}), assumed_kmh, road, count_year)
        file = read_links(Path(path), area, require_length, counts)
        files = [None if each is None else Path(each) for each in (base_fleet, euro_shares, size_shares, survey)]
        own = Bespoke(files[0], files[1], files[2], files[3], survey_year)
        with self._reading() as connection:
            if fleet in data_set_names(connection) and fleet != DEFAULT_FLEET:
                self._report(f"{os.fspath(fleet)} is a data set. To use it, give it to --data-set, not --fleet.")
        (alternative,) = self._alternatives(fleet, scenario, DEFAULT_REGION)
        with self._reading() as connection:
            fleets, sources = area_fleets(connection, alternative, data, file.area), sources_of(connection, data)
        described = described_fleet(fleets, alternative, data, file.area, year, own)
        run = run_links(Path(path), file, data, described, chosen, progress)
        for note in run.notes:
            self._report(note)
        if name is not None:
            with self._writing() as connection:
                store_link_run(connection, name, LinkTables(run, progress=progress))
            self._report(f"Stored as link_run '{name}'. Query result_link_emissions and the interface_link_* tables.")
        return LinkResult(run, sources, [each for each in (Path(path), self._store.path, *files) if each], progress)

    def _link_data(self, names: Names) -> DataSet:
        self._create_if_new()
        with self._reading() as connection:
            if has_link_seed(connection):
                return read_data_set(connection, as_list(names))
        self._report("Loading the road-link data")
        with self._writing() as connection:
            load_link_seed(connection)
        return self._link_data(names)


def _known_pollutants(given: Names) -> tuple[str, ...]:
    names = as_list(each.strip().lower().replace(".", "") for each in as_list(given))
    for name in names:
        if name not in POLLUTANTS:
            raise TcmError(f"There is no pollutant '{name}'. {suggestion(name, POLLUTANTS)}")
    return tuple(names) or POLLUTANTS
