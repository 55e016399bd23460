"""TAG's fuel equation, on any number of links or pairs of zones.

The equation is linear in its coefficients. So traffic is summed once into `moments`, an array [given, vehicle, fuel,
term], to which the parameters of any year can then be applied. `given` is 0 for traffic that the fleet shares divide
and 1 for traffic whose fuel was stated. The result, a `use`, is an array [..., vehicle, fuel, KM or UNITS or KG].
"""

from collections.abc import Iterator, Mapping

import numpy as np

from tcm.links.appraisal.databook import COEFFICIENTS, DataBook
from tcm.links.appraisal.vocabulary import ANY_FUEL, ENGINES, FUELS, VEHICLES, Stream
from tcm.model.arrays import Floats, Integers

# Vehicle-km times 1/v, 1, v and v squared; then the vehicle-km whose speed was outside the curve's limits.
DISTANCE_TERM, CLAMPED_TERM = 1, len(COEFFICIENTS)
MOMENTS_SHAPE = (2, len(VEHICLES), len(FUELS), CLAMPED_TERM + 1)
# Units are litres, or kWh for electricity.
KM, UNITS, KG = range(3)
USE_SHAPE = (len(VEHICLES), len(FUELS), 3)


def units_per_km(speed_kmh: Floats, a: float, b: float, c: float, d: float) -> Floats:
    """TAG unit A1.3: litres or kWh per km at an average speed."""
    return a / speed_kmh + b + (c + d * speed_kmh) * speed_kmh


def speed_moments(vehicle_km: Floats, speed_kmh: Floats, lowest_kmh: float, highest_kmh: float) -> Floats:
    """What each coefficient of `units_per_km` multiplies, summed over traffic."""
    within = speed_kmh.clip(lowest_kmh, highest_kmh)
    times_speed = vehicle_km * within
    terms = (vehicle_km / within, vehicle_km, times_speed, times_speed * within, vehicle_km * (within != speed_kmh))
    return np.array([term.sum() for term in terms])


def cells_of(stream: Stream) -> Iterator[tuple[int, int, int]]:
    """The [given, vehicle, fuel] that a stream of traffic falls in."""
    vehicle, stated = stream
    for fuel in FUELS:
        if stated in (ANY_FUEL, fuel) and (vehicle, fuel) in ENGINES:
            yield int(stated != ANY_FUEL), VEHICLES.index(vehicle), FUELS.index(fuel)


def moments_of(vehicle_km: Mapping[Stream, Floats], speed_kmh: Floats, book: DataBook) -> Floats:
    moments = np.zeros(MOMENTS_SHAPE)
    for stream, km in vehicle_km.items():
        by_limits: dict[tuple[float, ...], Floats] = {}
        for cell in cells_of(stream):
            limits = tuple(book.speed_limits_kmh[cell[1:]])
            if limits not in by_limits:
                by_limits[limits] = speed_moments(km, speed_kmh, *limits)
            moments[cell] = by_limits[limits]
    return moments


def response(book: DataBook, years: Integers) -> Floats:
    """[year, given, vehicle, fuel, term, KM or UNITS or KG]: the use that one unit of each moment causes."""
    per_moment = np.zeros((len(years), *MOMENTS_SHAPE[1:], 3))
    per_moment[..., DISTANCE_TERM, KM] = 1
    per_moment[..., :CLAMPED_TERM, UNITS] = book.curves(years)
    per_moment[..., KG] = per_moment[..., UNITS] * book.kg_co2e_per_unit(years)[:, None, :, None]
    return np.stack([per_moment * book.fleet_shares(years)[..., None, None], per_moment], axis=1)


def use_of(moments: Floats, by_year: Floats) -> Floats:
    """[year, vehicle, fuel, quantity], from a `response`."""
    return np.asarray(np.einsum("gvft,ygvftq->yvfq", moments, by_year))


def clamped_share(moments: Floats, one_year: Floats) -> float:
    """The share of distance whose speed was held to a curve's limit."""
    weights = one_year[..., DISTANCE_TERM, KM]
    total = (moments[..., DISTANCE_TERM] * weights).sum()
    return float((moments[..., CLAMPED_TERM] * weights).sum() / total) if total else 0.0


def by_place(
    vehicle_km: Mapping[Stream, Floats], speed_kmh: Floats, book: DataBook, one_year: Floats, quantity: int
) -> Floats:
    """[link, fuel]: UNITS or KG on each link, from one year of a `response` or a weighted sum of years."""
    amounts = np.zeros((len(FUELS), len(speed_kmh)))
    for stream, km in vehicle_km.items():
        for cell in cells_of(stream):
            within = speed_kmh.clip(*book.speed_limits_kmh[cell[1:]])
            amounts[cell[2]] += km * units_per_km(within, *one_year[cell][:CLAMPED_TERM, quantity])
    return amounts.T


def small_change_moments(
    vehicle_km: Mapping[Stream, Floats], speed_kmh: Floats, before_kmh: Floats, small_kmh: float, book: DataBook
) -> Floats:
    """The change in the moments that is due to changes of speed under `small_kmh`. An unknown speed is NaN."""
    change = np.abs(speed_kmh - before_kmh)
    small = np.flatnonzero((change < small_kmh) & (change > 0))
    km = {stream: each[small] for stream, each in vehicle_km.items()}
    return moments_of(km, speed_kmh[small], book) - moments_of(km, before_kmh[small], book)
