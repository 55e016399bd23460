"""The matrix method: each pair of zones is one journey at its mean speed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tcm.links.appraisal.consumption import MOMENTS_SHAPE, moments_of, small_change_moments
from tcm.links.appraisal.databook import DataBook
from tcm.links.appraisal.vocabulary import Stream
from tcm.model.arrays import Floats

# Small enough to stay in the processor's cache, which more than halves the time.
CELLS_AT_ONCE = 1 << 15


@dataclass(frozen=True)
class Matrix:
    """`values` are [origin, destination], in the file's unit. A list of cells need not name every zone."""

    zones: tuple[str, ...]
    values: Floats
    names_every_zone: bool

    def on(self, zones: Sequence[str]) -> Floats:
        return on_zones(self.values, self.zones, zones, 0.0)


def on_zones(values: Floats, own: Sequence[str], zones: Sequence[str], absent: float) -> Floats:
    """A square array in the order of other zones."""
    if own == zones:
        return values
    positions = {zone: at for at, zone in enumerate(own)}
    order = [positions.get(zone, len(own)) for zone in zones]
    return np.pad(values, (0, 1), constant_values=absent).take(order, axis=0).take(order, axis=1)


@dataclass(frozen=True)
class Assessed:
    """One user class in one period. Trips are vehicles, and `moments` are for the matrices' own hours."""

    moments: Floats
    small_change: Floats
    speed_kmh: Floats  # [origin, destination]; NaN where there is no time or distance
    trips: float
    unassessed_trips: float
    unassessed_within_zones: float
    largest_unassessed: tuple[int, int]


def assess(
    stream: Stream,
    matrices: tuple[Floats, Floats, Floats],
    scales: tuple[float, float, float],
    book: DataBook,
    speed_before_kmh: Floats | None,
    small_kmh: float,
) -> Assessed:
    """`matrices` are trips, times and distances, which `scales` turn into vehicles, hours and km."""
    shape = matrices[0].shape
    cells = [each.reshape(-1) for each in matrices]
    before = None if speed_before_kmh is None else speed_before_kmh.reshape(-1)
    moments, small_change = np.zeros((2, *MOMENTS_SHAPE))
    speeds = np.empty(cells[0].size)
    total, lost, largest = 0.0, 0.0, (0.0, 0)
    for start in range(0, len(speeds), CELLS_AT_ONCE):
        part = slice(start, start + CELLS_AT_ONCE)
        trips, hours, km = (np.multiply(each[part], by, dtype=float) for each, by in zip(cells, scales, strict=True))
        total += trips.sum()
        with np.errstate(all="ignore"):
            speed = km / hours
        unknown = np.flatnonzero(~((speed > 0) & (speed < np.inf)))
        if len(unknown):
            lost += trips[unknown].sum()
            worst = unknown[trips[unknown].argmax()]
            largest = max(largest, (trips[worst], start + worst))
        km[unknown], speed[unknown] = 0.0, 1.0
        vehicle_km = {stream: trips * km}
        moments += moments_of(vehicle_km, speed, book)
        speed[unknown] = np.nan
        speeds[part] = speed
        if before is not None:
            small_change += small_change_moments(vehicle_km, speed, before[part], small_kmh, book)
    by_pair = speeds.reshape(shape)
    within = float(matrices[0].diagonal()[np.isnan(by_pair.diagonal())].sum(dtype=float)) * scales[0]
    return Assessed(moments, small_change, by_pair, total, lost, within, divmod(int(largest[1]), shape[1]))
