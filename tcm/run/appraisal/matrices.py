"""The matrix method on a scheme's files, which are read a few at a time."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from pathlib import Path

import numpy as np

from tcm.errors import InputError
from tcm.inputs.appraisal.matrices import read_matrix, some_of
from tcm.inputs.appraisal.scheme import Scheme
from tcm.inputs.appraisal.scheme_tables import HOURS_PER_UNIT, KM_PER_UNIT, MATRICES, MatrixSource, UserClass
from tcm.links.appraisal.databook import DataBook
from tcm.links.appraisal.matrices import Assessed, Matrix, assess, on_zones
from tcm.run.appraisal.traffic import Note, Traffic, warning

# User classes often share their times and distances, and cases their trips.
MATRICES_KEPT = 6
# pandas parses outside the interpreter's lock. More at once would take too much memory.
FILES_AT_ONCE = 2


@dataclass
class _Losses:
    """Trips a year, summed over the modelled years."""

    trips: float = 0.0
    unassessed: float = 0.0
    within_zones: float = 0.0
    largest: tuple[float, str] = (0.0, "")

    def add(self, assessed: Assessed, per_year: float, zones: Sequence[str], what: str) -> None:
        self.trips += per_year * assessed.trips
        self.unassessed += per_year * assessed.unassessed_trips
        self.within_zones += per_year * assessed.unassessed_within_zones
        origin, destination = (zones[at] for at in assessed.largest_unassessed)
        self.largest = max(self.largest, (assessed.unassessed_trips, f"from zone {origin} to {destination} in {what}"))


def matrix_traffic(scheme: Scheme, book: DataBook, report: Callable[[str], None]) -> Traffic:
    traffic, read = Traffic.empty(scheme), lru_cache(MATRICES_KEPT)(read_matrix)
    losses: dict[tuple[str, int], _Losses] = defaultdict(_Losses)
    mismatches: dict[str, str] = {}
    cells = product(enumerate(scheme.modelled_years), enumerate(scheme.periods), scheme.user_classes)
    for (year_at, year), (period_at, period), user_class in cells:
        if user_class is scheme.user_classes[0]:
            report(f"Reading the matrices of {year}, {period.name}")
        without: tuple[str, Matrix, Assessed] | None = None
        for case_at, case in enumerate(scheme.cases):
            sources = [scheme.sources[kind][case, year, period.name, user_class.name] for kind in MATRICES]
            with ThreadPoolExecutor(FILES_AT_ONCE) as pool:
                trips, time, distance = pool.map(
                    lambda each: read(Path(each.file), each.format, each.matrix, each.lookup), sources
                )
            names = [_described(source) for source in sources]
            others = [(names[1], time), (names[2], distance), *([without[:2]] if without else [])]
            for name, other in others:
                for zones, message in _mismatches(
                    names[0], trips, name, other, is_skim=other is time or other is distance
                ):
                    mismatches.setdefault(zones, message)
            before = without and on_zones(without[2].speed_kmh, without[1].zones, trips.zones, np.nan)
            arrays = trips.values, time.on(trips.zones), distance.on(trips.zones)
            small_kmh = scheme.settings.small_speed_change_kmh
            assessed = assess(user_class.stream, arrays, _scales(sources, user_class), book, before, small_kmh)
            _require_usable(assessed, names)
            traffic.moments[case_at, year_at, period_at] += period.annualisation * assessed.moments
            traffic.small_change[case_at, year_at, period_at] += period.annualisation * assessed.small_change
            losses[case, year].add(assessed, period.annualisation, trips.zones, f"{period.name}, {user_class.name}")
            without = without or (names[0], trips, assessed)
    traffic.notes.extend(warning("zones", message) for message in mismatches.values())
    traffic.notes.extend(_loss_note(*key, each) for key, each in losses.items() if each.unassessed)
    return traffic


def _described(source: MatrixSource) -> str:
    return f"{source.file} ({source.matrix})" if source.matrix else source.file


def _scales(sources: Sequence[MatrixSource], user_class: UserClass) -> tuple[float, float, float]:
    trips, time, distance = sources
    per_vehicle = 1.0 if trips.unit == "vehicles" else getattr(user_class, f"{trips.unit}_per_vehicle")
    return (
        trips.factor / per_vehicle,
        time.factor * HOURS_PER_UNIT[time.unit],
        distance.factor * KM_PER_UNIT[distance.unit],
    )


def _mismatches(name: str, trips: Matrix, other_name: str, other: Matrix, is_skim: bool) -> list[tuple[str, str]]:
    """A list of trips may leave out a zone that has none. Each message comes with its zones, to be given only once."""
    found = []
    if trips.zones != other.zones:
        for has, first, lacks, second, matters in (
            (name, trips, other_name, other, is_skim or other.names_every_zone),
            (other_name, other, name, trips, trips.names_every_zone),
        ):
            known = set(second.zones)
            if matters and (odd := some_of([zone for zone in first.zones if zone not in known])):
                found.append((odd, f"The zones do not match: {has} has {odd}, which {lacks} lacks."))
    return found


def _require_usable(assessed: Assessed, names: Sequence[str]) -> None:
    if not np.isfinite([assessed.trips, assessed.moments.sum()]).all():
        raise InputError(f"{names[0]}: some of its trips are not finite numbers. Replace them with 0.")
    if assessed.trips and not assessed.moments.any():
        raise InputError(
            f"{names[0]}: none of its trips has both a time in {names[1]} and a distance in {names[2]}. "
            "Check that the zones match."
        )


def _loss_note(case: str, year: int, losses: _Losses) -> Note:
    percent = 100 * losses.unassessed / losses.trips
    return warning(
        "trips_not_assessed",
        f"{case}, {year}: {losses.unassessed:,.0f} vehicle trips a year ({percent:.3g}%) "
        f"have no time or no distance, and add nothing to the matrix result. {losses.within_zones:,.0f} of them are "
        f"within a zone. Many go {losses.largest[1]}.",
    )
