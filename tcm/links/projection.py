"""From national traffic to the fleet of an area's roads in one year."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tcm.errors import InputError
from tcm.links.data_set import DataSet, Key
from tcm.links.fleet import Fleet, Shares, in_stages, normalised, with_base_shares, with_size_shares
from tcm.links.national import SEGMENTS, NationalTraffic
from tcm.links.vocabulary import (
    CATEGORIES,
    EURO_6_STAGES,
    EURO_6_UNSTAGED,
    EUROS,
    MOST_SIZES,
    ROADS,
    ZERO_EXHAUST,
    ZONES,
    members,
    nearest_category,
)
from tcm.model.arrays import Floats, Integers

SURVEY_STEPS_PER_YEAR = 10
SMALLEST_SURVEYED_SHARE = 0.005
# A number-plate survey does not tell the stages of Euro 6 apart. [Euro class, surveyed class]
_SURVEYED = np.array([[name[:5] == other for other in dict.fromkeys(e[:5] for e in EUROS)] for name in EUROS], float)


def in_years(years: Integers, values: Floats, wanted: Floats | float) -> Floats:
    """Values [year, ...] at any years, whole or not: linear between, and flat beyond."""
    weights = np.array([np.interp(wanted, years, unit) for unit in np.eye(len(years))])
    return np.tensordot(weights, values, axes=(0, 0))


def years_ahead(years: Integers, national: Floats, surveyed: Floats, survey_year: int) -> float:
    """How many years later the national Euro shares [year, Euro class] come closest to the surveyed ones."""
    steps = np.arange(years[0] * SURVEY_STEPS_PER_YEAR, years[-1] * SURVEY_STEPS_PER_YEAR + 1)
    candidates = steps / SURVEY_STEPS_PER_YEAR
    # Without a floor, a survey with no old vehicles would match only the year in which the very last is scrapped.
    as_old, as_old_surveyed = (
        np.maximum(np.cumsum(shares @ _SURVEYED, axis=-1), SMALLEST_SURVEYED_SHARE)
        for shares in (in_years(years, national, candidates), surveyed)
    )
    misfit = ((as_old - as_old_surveyed) ** 2).sum(axis=1)
    best = candidates[misfit <= misfit.min() + 1e-9] - survey_year
    return float(best[np.argmin(np.abs(best))])


class AreaFleets:
    """The modelled fleet on each road type in every year, with any shares that the data set has in its place."""

    def __init__(self, national: NationalTraffic, data: DataSet, area: str) -> None:
        self._national, self._data, self._area, self._years = national, data, area, national.years
        roads = [data.row("road", road) for road in ROADS]
        by_road = [
            in_years(
                self._years,
                national.vehicle_km[:, SEGMENTS.index(road["national_road"])],
                self._years + road["years_ahead"],
            )
            for road in roads
        ]
        self._vehicle_km = np.stack(by_road, axis=1)
        self._taxi_share, self._tfl_share = (
            np.array([[road[name]] for road in roads]) for name in ("taxi_share", "tfl_share")
        )
        self._euro = _euro_shares(self._vehicle_km)
        given = data.groups("euro_share", 2)
        for zone, traffic in sorted(given, key=lambda key: -members(key[1]).sum()):
            shares = _series(given[zone, traffic], EUROS, self._years)
            self._euro[:, np.isin(ROADS, ZONES[zone])[:, None] & members(traffic)] = shares[:, None]

    def fleet(self, year: int) -> Fleet:
        if year not in self._years:
            raise InputError(f"The national model runs from {self._years[0]} to {self._years[-1]}, not to {year}.")
        at = int(year - self._years[0])
        category_km = self._vehicle_km[at].sum(axis=-1)
        taxis = normalised(_as_body(category_km, "lgv", "taxi"))
        cars, buses = (category_km * [each.body == body for each in CATEGORIES] for body in ("car", "bus"))
        base = category_km + self._taxi_share * (taxis * cars.sum(axis=1, keepdims=True) - cars)
        base += self._tfl_share * (_as_body(category_km, "bus", "tfl_bus") - buses)
        fleet = Fleet(
            year,
            normalised(base),
            normalised(category_km) + taxis,
            self._euro[at],
            np.zeros((len(CATEGORIES), MOST_SIZES)),
            self._national.odometer_km[at],
            float(self._national.grid_g_co2e_per_kwh[at]),
        )
        sizes = self._data.groups("size_share", 1)
        fleet = with_size_shares(
            fleet, {traffic: {size: share for (size,), share in shares.items()} for (traffic,), shares in sizes.items()}
        )
        given = {}
        for (area, road), shares in self._data.groups("base_fleet", 2).items():
            if area == self._area:
                labels = tuple(dict.fromkeys(label for label, _ in shares))
                given[road] = dict(zip(labels, _series(shares, labels, self._years)[at], strict=True))
        return with_base_shares(fleet, given)

    def with_survey(
        self, fleet: Fleet, by_traffic: Mapping[str, Shares], survey_year: int
    ) -> tuple[Fleet, dict[str, float]]:
        """The fleet with each surveyed group kept as far ahead of the nation as it was, and those leads in years."""
        euro, leads = fleet.euro.copy(), {}
        for traffic in sorted(by_traffic, key=lambda name: -members(name).sum()):
            burning = members(traffic) & [each.fuel is not None for each in CATEGORIES]
            if not burning.any():
                raise InputError(f"The survey has {traffic}, which has no engine and so no Euro class.")
            # The first road type is urban, outside London. A little weight keeps categories with no traffic in play.
            weights = normalised(self._vehicle_km[:, 0, burning].sum(axis=-1) + 1e-9)
            national = np.einsum("yc,yce->ye", weights, self._euro[:, 0, burning])
            shares = by_traffic[traffic]
            leads[traffic] = lead = years_ahead(self._years, national, in_stages(shares, national[0]), survey_year)
            if fleet.year != survey_year:
                shares = _unstaged(in_years(self._years, national, fleet.year + lead))
            # To have few older vehicles is no sign of having stages of Euro 6 that the nation has yet to buy.
            euro[:, burning] = in_stages(shares, in_years(self._years, national, fleet.year + min(lead, 0)))
        return replace(fleet, euro=euro), leads


def _unstaged(euro: Floats) -> Shares:
    shares = dict(zip(EUROS, euro.tolist(), strict=True))
    shares[EURO_6_UNSTAGED] = sum(shares.pop(stage) for stage in EURO_6_STAGES)
    return shares


def _series(shares: Mapping[Key, float], labels: tuple[str, ...], years: Integers) -> Floats:
    """[year, label] from shares by label and key year. A label that a key year lacks is zero in it."""
    key_years = sorted({year for _, year in shares})
    values = np.array([[shares.get((label, year), 0.0) for label in labels] for year in key_years])
    return in_years(np.array(key_years), normalised(values), years.astype(float))


def _as_body(category_km: Floats, source: str, target: str) -> Floats:
    """The traffic of one body, moved to the nearest categories of another."""
    moved = np.zeros_like(category_km)
    for at, each in enumerate(CATEGORIES):
        if each.body == source:
            moved[:, nearest_category(target, each.fuel or "", each.drivetrain)] += category_km[:, at]
    return moved


def _euro_shares(vehicle_km: Floats) -> Floats:
    """A category with no traffic is like others of its vehicle and engine, else of its vehicle, else new."""
    shares = np.zeros_like(vehicle_km)
    for at, category in enumerate(CATEGORIES):
        weights = np.eye(len(EUROS))[EUROS.index("euro6d" if category.fuel else ZERO_EXHAUST)]
        peers = [each.vehicle == category.vehicle and bool(each.fuel) == bool(category.fuel) for each in CATEGORIES]
        same_engine = peers & np.array([each.engine == category.engine for each in CATEGORIES])
        for pool in (peers, same_engine, [at]):
            pooled = vehicle_km[:, :, pool].sum(axis=2)
            weights = np.where(pooled.any(axis=-1, keepdims=True), pooled, weights)
        shares[:, :, at] = normalised(weights)
    return shares
