"""The tables of a link run. Those with rows for each link come a part at a time, to keep memory flat."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcm.errors import TcmError, suggestion
from tcm.links.emissions import PM_SOURCES, Emissions
from tcm.links.network import Network
from tcm.links.vocabulary import (
    CATEGORIES,
    CATEGORY_NAMES,
    EUROS,
    HIGHEST_KMH,
    LOWEST_KMH,
    POLLUTANTS,
    ROADS,
    SIZES,
    TRAFFIC,
    roads_of,
)
from tcm.model.arrays import GRAMS_PER_TONNE, Floats, ratio
from tcm.run.links import LinkRun, Progress

Columns = dict[str, NDArray[Any]]

UNITS = ("g_per_km", "g_per_km_per_s", "kg_per_year")
BY_LINK = ("emissions", "vehicles", "apportionment", "pm-sources", "no2", "energy")
SUMMARIES = ("no2-summary", "co2-summary", "fleet", "euro", "sizes", "factors")
LITRES = ("petrol_litres", "diesel_litres", "other_litres")
FACTOR_STEP_KMH = 5
ALL_VEHICLES = "all_vehicles"
_SUBTOTALS = {ALL_VEHICLES: CATEGORY_NAMES, "all_ldv": TRAFFIC["all_ldv"], "all_hdv": TRAFFIC["all_hdv"]}


def in_unit(g_per_km: Floats, network: Network, unit: str) -> Floats:
    if unit == "g_per_km":
        return g_per_km
    return g_per_km * (network.per_second if unit == "g_per_km_per_s" else network.per_year / 1e3)


def of_rows(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> Columns:
    return {name: np.array([row[at] for row in rows], dtype=object) for at, name in enumerate(names)}


class LinkTables:
    """`unit` is that of the tables by vehicle and by source of particles."""

    names: tuple[str, ...] = (*BY_LINK, *SUMMARIES)
    data_column = "data_set"

    def __init__(self, run: LinkRun, unit: str = UNITS[0], progress: Progress | None = None) -> None:
        if unit not in UNITS:
            raise TcmError(f"There is no unit '{unit}'. {suggestion(unit, UNITS)}")
        self.run, self._unit, self.progress = run, unit, progress
        self._roads = [ROADS.index(road) for road in roads_of(run.area)]

    def parts(self, name: str) -> Iterator[Columns]:
        """Every row ends with the year, area, data set and fleet."""
        run = self.run
        context = {"year": run.year, "area": run.area, self.data_column: run.data_set, "fleet": run.fleet_label}
        for columns in self.bare_parts(name):
            rows = len(next(iter(columns.values())))
            yield columns | {key: np.full(rows, value, dtype=object) for key, value in context.items()}

    def bare_parts(self, name: str) -> Iterator[Columns]:
        if name not in self.names:
            raise TcmError(f"There is no table '{name}'. {suggestion(name, self.names)}")
        build = getattr(self, name.replace("-", "_"))
        if name in BY_LINK:
            return (build(*part) for part in self.run.parts(f"Writing {name}", self.progress))
        return iter([build()])

    def emissions(self, network: Network, emissions: Emissions) -> Columns:
        grams = {pollutant: emissions[pollutant] for pollutant in self.run.pollutants}
        return by_pollutant(
            network, {name: {unit: in_unit(g, network, unit) for unit in UNITS} for name, g in grams.items()}
        )

    def vehicles(self, network: Network, emissions: Emissions) -> Columns:
        grams = self._by_vehicle(network)
        values = {
            name: {key: in_unit(g, network, self._unit) for key, g in each.items()} for name, each in grams.items()
        }
        return by_pollutant(network, values, self._unit)

    def apportionment(self, network: Network, emissions: Emissions) -> Columns:
        grams = self._by_vehicle(network)
        values = {
            name: {key: 100 * ratio(g, each[ALL_VEHICLES]) for key, g in each.items()} for name, each in grams.items()
        }
        return by_pollutant(network, values, "percent")

    def pm_sources(self, network: Network, emissions: Emissions) -> Columns:
        def by_source(pollutant: str) -> dict[str, Floats]:
            grams = {"total": emissions[pollutant]} | {
                each: emissions.particles(pollutant, each) for each in PM_SOURCES
            }
            return {key: in_unit(g, network, self._unit) for key, g in grams.items()}

        return by_pollutant(network, {name: by_source(name) for name in ("pm10", "pm25")}, self._unit)

    def no2(self, network: Network, emissions: Emissions) -> Columns:
        nox, no2 = emissions["nox"], emissions["no2"]
        return _ids(network) | {"nox_g_per_km": nox, "no2_g_per_km": no2, "no2_fraction": ratio(no2, nox, np.nan)}

    def energy(self, network: Network, emissions: Emissions) -> Columns:
        return _ids(network) | self._yearly_energy(network, emissions)

    def no2_summary(self) -> Columns:
        """Each link counts by its NOx per km and second and, in the weighted figure, by its length as well."""
        network, emissions = self.run.network, self.run.emissions
        rows = []
        for name, weight in (
            ("plain", network.per_second),
            ("length_weighted", network.per_second * network.length_km),
        ):
            no2, nox = (np.nansum(emissions[each] * weight) for each in ("no2", "nox"))
            rows.append((name, int(np.isfinite(weight).sum()), float(ratio(no2, nox, np.nan))))
        return of_rows(("mean", "links", "no2_fraction"), rows)

    def co2_summary(self) -> Columns:
        """Over the links that have a length."""
        totals: dict[str, dict[str, float]] = {}
        for network, emissions in self.run.parts("Summing CO2", self.progress):
            for name, part in (*self.run.method.by_category(network), (ALL_VEHICLES, emissions)):
                sums = totals.setdefault(name, {})
                for key, values in self._yearly_energy(network, part).items():
                    sums[key] = sums.get(key, 0.0) + float(np.nansum(values))
        has_length = np.isfinite(self.run.network.length_km).any()
        rows = [
            (name, *(value if has_length else np.nan for value in sums.values()))
            for name, sums in totals.items()
            if any(sums.values()) or name == ALL_VEHICLES
        ]
        return of_rows(("vehicle", *totals[ALL_VEHICLES]), rows)

    def fleet(self) -> Columns:
        base = self.run.method.fleet.base
        rows = [
            (ROADS[road], name, float(base[road, at])) for road in self._roads for at, name in enumerate(CATEGORY_NAMES)
        ]
        return of_rows(("road", "category", "share"), [row for row in rows if row[-1]])

    def euro(self) -> Columns:
        shares = self.run.method.fleet.euro
        rows = [
            (ROADS[road], each.name, euro, share)
            for road in self._roads
            for at, each in enumerate(CATEGORIES)
            for euro, share in zip(EUROS, shares[road, at].tolist(), strict=True)
            if share and each.fuel
        ]
        return of_rows(("road", "category", "euro", "share"), rows)

    def sizes(self) -> Columns:
        rows = [
            (each.name, size, share)
            for each, shares in zip(CATEGORIES, self.run.method.fleet.size.tolist(), strict=True)
            for size, share in zip(SIZES[each.vehicle], shares, strict=False)
            if share
        ]
        return of_rows(("category", "size", "share"), rows)

    def factors(self) -> Columns:
        method = self.run.method
        speeds = np.arange(LOWEST_KMH, HIGHEST_KMH + 1, FACTOR_STEP_KMH, dtype=float)
        chosen, grams = np.searchsorted(method.factors.speed_kmh, speeds), (*POLLUTANTS, "no2")
        rows = []
        for road in self._roads:
            for at, name in enumerate(CATEGORY_NAMES):
                one = Emissions(method.factors.of_category(at, road)[chosen], method.data)
                values = [speeds, *(one[each] for each in grams), sum(one[each] for each in LITRES), one["kwh"]]
                rows += [(ROADS[road], name, *row) for row in np.column_stack(values).tolist()]
        names = (
            "road",
            "category",
            "speed_kmh",
            *(f"{each}_g_per_km" for each in grams),
            "litres_per_km",
            "kwh_per_km",
        )
        return of_rows(names, rows)

    def _yearly_energy(self, network: Network, emissions: Emissions) -> Columns:
        kwh = emissions["kwh"] * network.per_year
        exhaust_t = emissions["co2"] * network.per_year / GRAMS_PER_TONNE
        charging_t = kwh * self.run.method.fleet.grid_g_co2e_per_kwh / GRAMS_PER_TONNE
        return {
            **{f"{name}_per_year": emissions[name] * network.per_year for name in LITRES},
            "kwh_per_year": kwh,
            "exhaust_co2_t_per_year": exhaust_t,
            "charging_co2e_t_per_year": charging_t,
            "total_co2e_t_per_year": exhaust_t + charging_t,
        }

    def _by_vehicle(self, network: Network) -> dict[str, dict[str, Floats]]:
        """By pollutant: the subtotals, and each category that the run's traffic can hold."""
        run, grams = self.run, dict[str, dict[str, Floats]]()
        possible = sum(run.method.fleet.split(traffic)[self._roads].sum(axis=0) for traffic in network.vehicles)
        shown = {CATEGORY_NAMES[at] for at in np.flatnonzero(possible)}
        for name, emissions in run.method.by_category(network):
            for pollutant in run.pollutants:
                columns = grams.setdefault(pollutant, {total: np.zeros(len(network)) for total in _SUBTOTALS})
                for total in (total for total, names in _SUBTOTALS.items() if name in names):
                    columns[total] += emissions[pollutant]
                if name in shown:
                    columns[name] = emissions[pollutant].copy()
        return grams


def _ids(network: Network) -> Columns:
    return {"source_id": network.source_id, **network.labels}


def by_pollutant(network: Network, values: Mapping[str, Mapping[str, Floats]], unit: str | None = None) -> Columns:
    """A row for each link and pollutant, in the order of the links."""
    columns = {name: np.repeat(labels, len(values)) for name, labels in _ids(network).items()}
    columns["pollutant"] = np.tile(np.array(list(values), dtype=object), len(network))
    if unit:
        columns["unit"] = np.full(len(network) * len(values), unit, dtype=object)
    for name in next(iter(values.values())):
        columns[name] = np.column_stack([each[name] for each in values.values()]).ravel()
    return columns
