"""The TAG link method and the EFT method on a scheme's link files."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from tcm.errors import InputError, TcmError
from tcm.inputs.appraisal.matrices import some_of
from tcm.inputs.appraisal.scheme import Cell, Scheme
from tcm.inputs.links.columns import LinkFile, LinkOptions
from tcm.inputs.links.count_points import CountPointOptions
from tcm.inputs.links.link_files import known_road, read_links
from tcm.links.appraisal.consumption import KG, UNITS, USE_SHAPE, by_place, moments_of, response, small_change_moments
from tcm.links.appraisal.databook import DataBook
from tcm.links.appraisal.flows import GRAMS_PER_KG, EftUse, by_stream, speed_profile
from tcm.links.appraisal.valuation import interpolation_weights
from tcm.links.appraisal.vocabulary import EFT, ELECTRIC
from tcm.links.data_set import DataSet
from tcm.links.emissions import EftMethod
from tcm.links.vocabulary import FIRST_YEAR, LAST_YEAR, ROADS
from tcm.model.arrays import KG_PER_TONNE, Floats, Integers, Labels, Mask, ratio
from tcm.run.appraisal.cautions import about_unclassed_vehicles
from tcm.run.appraisal.national import NationalModel
from tcm.run.appraisal.traffic import Note, Traffic, warning
from tcm.run.links import DISCLAIMER, Bespoke, described_fleet, eft_emissions

# The EFT method is run with the fleet of each modelled year and of every fifth year, and is linear between them.
EFT_STEP_YEARS = 5
LINK_COLUMNS = ("vehicle_km", "vehicle_hours", "litres", "kwh", "co2e_t", "eft_co2e_t")


@dataclass(frozen=True)
class ByLink:
    """Links with one id, such as the two directions of a road, are added up."""

    source_id: Labels
    is_present: Mask  # [case, modelled year, period, link]
    modelled: Floats  # [case, modelled year, column of LINK_COLUMNS, link]
    whole_period_t: Floats  # [case, link]


def nearest_eft_year(year: int) -> int:
    return min(max(year, FIRST_YEAR), LAST_YEAR)


class SchemeLinks:
    def __init__(self, scheme: Scheme, data: DataSet, national: NationalModel, report: Callable[[str], None]) -> None:
        self._scheme = scheme
        self._files = _read_files(scheme, data, report)
        areas = sorted({file.area for file in self._files.values()})
        if len(areas) > 1:
            raise InputError(f"{scheme.path}: its link files are of different areas: {', '.join(areas)}. Set `area`.")
        fleets = national.fleets(data, areas[0])
        described = cache(lambda year: described_fleet(fleets, national.alternative, data, areas[0], year, Bespoke()))
        self._eft = cache(lambda year: EftMethod(data, described(year).fleet))
        self._eft_notes = [
            f"EFT method: data set {data.name}. {DISCLAIMER}",
            *described(nearest_eft_year(scheme.modelled_years[0])).notes,
            f"Its fleet after {LAST_YEAR} is that of {LAST_YEAR}.",
        ]
        positions: dict[str, int] = {}
        self._codes = {
            cell: np.array([positions.setdefault(each, len(positions)) for each in file.network.source_id.tolist()])
            for cell, file in self._files.items()
        }
        self._ids = np.array(list(positions), dtype=object)

    def _cells(self) -> Iterator[tuple[tuple[int, int, int], Cell, Floats]]:
        """With what turns each link's vehicles into vehicle-km a year. The without-scheme case comes first."""
        scheme = self._scheme
        cells = product(enumerate(scheme.modelled_years), enumerate(scheme.periods), enumerate(scheme.cases))
        for (m, year), (p, period), (c, case) in cells:
            cell = case, year, period.name
            yield (c, m, p), cell, self._files[cell].network.per_year * period.share_of_year

    def tag(self, book: DataBook, years: Integers, weights: Floats) -> tuple[Traffic, ByLink]:
        """`weights` are those of `traffic_weights`."""
        scheme, traffic, count = self._scheme, Traffic.empty(self._scheme), len(self._ids)
        shape = traffic.moments.shape[:3]
        links = ByLink(
            self._ids,
            np.zeros((*shape, count), dtype=bool),
            np.zeros((*shape[:2], len(LINK_COLUMNS), count)),
            np.zeros((shape[0], count)),
        )
        in_modelled_year = response(book, np.array(scheme.modelled_years))
        over_period = np.tensordot(weights.T, response(book, years), axes=1)
        before_kmh: Floats = np.zeros(count)
        for at, cell, scale in self._cells():
            network, codes, method = self._files[cell].network, self._codes[cell], self._eft(nearest_eft_year(cell[1]))
            streams, speed_kmh = by_stream(network, method.fleet, scale), network.speed_kmh
            units, kg = (by_place(streams, speed_kmh, book, in_modelled_year[at[1]], each) for each in (UNITS, KG))
            km, eft_g = np.sum(list(streams.values()), axis=0), np.full(len(network), np.nan)
            if EFT in scheme.methods:
                emissions = eft_emissions(network, method)
                eft_g = (emissions["co2"] + emissions["kwh"] * method.fleet.grid_g_co2e_per_kwh) * scale
            columns = (
                *(km, km / speed_kmh, units[:, :ELECTRIC].sum(axis=1), units[:, ELECTRIC]),
                *(kg.sum(axis=1) / KG_PER_TONNE, eft_g / GRAMS_PER_KG / KG_PER_TONNE),
            )
            by_id = np.array([np.bincount(codes, each, count) for each in columns])
            links.modelled[at[:2]] += by_id
            links.is_present[at][codes] = True
            whole_kg = by_place(streams, speed_kmh, book, over_period[at[1]], KG).sum(axis=1)
            links.whole_period_t[at[0]] += np.bincount(codes, whole_kg, count) / KG_PER_TONNE
            traffic.moments[at] = moments_of(streams, speed_kmh, book)
            mean_kmh = ratio(by_id[0], by_id[1], np.nan)
            if at[0] == 0:
                before_kmh = mean_kmh
            small_kmh = scheme.settings.small_speed_change_kmh
            traffic.small_change[at] = small_change_moments(
                streams, mean_kmh[codes], before_kmh[codes], small_kmh, book
            )
        traffic.notes.extend([*self._file_notes(), *self._missing_links(links.is_present)])
        traffic.notes.extend(about_unclassed_vehicles(file.network for file in self._files.values()))
        return traffic, links

    def eft(self, years: Integers) -> tuple[Floats, list[Note]]:
        """[case, modelled year, period, year, vehicle, fuel, quantity]: each traffic with the fleet of each year."""
        scheme = self._scheme
        wanted = (year for year in years.tolist() if year % EFT_STEP_YEARS == 0 or year in scheme.modelled_years)
        fleet_years = sorted(set(map(nearest_eft_year, (*wanted, int(years[0]), int(years[-1])))))
        speeds_kmh = self._eft(fleet_years[0]).factors.speed_kmh
        profiles = {
            at: speed_profile(self._files[cell].network, scale, speeds_kmh) for at, cell, scale in self._cells()
        }
        use = np.zeros((len(scheme.cases), len(scheme.modelled_years), len(scheme.periods), len(years), *USE_SHAPE))
        for year, weights in zip(fleet_years, interpolation_weights(fleet_years, years).T, strict=True):
            in_year = EftUse(self._eft(year))
            for at, profile in profiles.items():
                use[at] += np.multiply.outer(weights, in_year.of(profile))
        return use, [Note("note", "eft", " ".join(self._eft_notes))]

    @property
    def longest_hours(self) -> float:
        return max(float(file.network.hours.max()) for file in self._files.values())

    def _file_notes(self) -> Iterator[Note]:
        """What several files have in common is said once."""
        files: dict[str, dict[str, None]] = {}
        for cell, file in self._files.items():
            for note in file.notes:
                files.setdefault(note, {})[self._scheme.sources["links"][cell].file] = None
        return (warning("link_files", f"{some_of(list(names), 2)}: {note}") for note, names in files.items())

    def _missing_links(self, is_present: Mask) -> Iterator[Note]:
        cases = self._scheme.cases
        for at, case in enumerate(cases):
            in_year, base = is_present[at].any(axis=1), is_present[0].any(axis=1)
            for absent, where in (
                (in_year & ~base, f"in {case} but not in {cases[0]}, and count as new roads"),
                (base & ~in_year, f"in {cases[0]} but not in {case}, and count as closed"),
                (in_year & ~is_present[at].all(axis=1), f"in only some periods of {case}, and are empty in the rest"),
            ):
                if names := self._ids[absent.any(axis=0)].tolist():
                    yield warning("missing_links", f"These links are {where}: {some_of(names)}.")


def _read_files(scheme: Scheme, data: DataSet, report: Callable[[str], None]) -> dict[Cell, LinkFile]:
    """Reports the faults of every file at once."""
    assumed_kmh = {road: data.row("road", road)["speed_kmh"] for road in ROADS}
    hours = {period.name: period.hours for period in scheme.periods}

    @cache
    def read(file: str, road_type: str | None, period_hours: float) -> LinkFile:
        counts = CountPointOptions({}, assumed_kmh, None if road_type is None else known_road(road_type))
        return read_links(Path(file), scheme.settings.area, True, counts, LinkOptions(period_hours, any_speed=True))

    report("Reading the links")
    files, problems = {}, list[str]()
    for cell, source in scheme.sources["links"].items():
        try:
            files[cell] = read(source.file, source.road_type, hours[cell[2]])
        except TcmError as error:
            problems += error.problems if isinstance(error, InputError) else [f"{scheme.path}: {error}"]
    if problems:
        raise InputError(list(dict.fromkeys(problems)))
    return files
