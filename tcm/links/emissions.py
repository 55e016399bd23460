"""The toolkit's method on a network: the fleet is collapsed into tables by speed, and each link looks its own up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from tcm.links.data_set import DataSet, Row
from tcm.links.factors import MEASURES, Factors
from tcm.links.fleet import Fleet
from tcm.links.network import Network
from tcm.links.vocabulary import CATEGORY_NAMES, HALF_LOAD_PCT, LEVEL_PCT, LOADS_PCT, SLOPES_PCT, members
from tcm.model.arrays import Floats, Integers
from tcm.model.vocabulary import WEAR_PROCESSES

PM_SOURCES = ("exhaust", *WEAR_PROCESSES)


@dataclass(frozen=True)
class Emissions:
    """Amounts per km of road, from all the vehicles that pass in each link's hours."""

    values: Floats  # [link, measure]
    data: DataSet

    def __getitem__(self, name: str) -> Floats:
        """One of MEASURES or POLLUTANTS."""
        if name in ("pm10", "pm25"):
            return np.asarray(sum(self.particles(name, source) for source in PM_SOURCES))
        return self.values[:, MEASURES.index(name)]

    def particles(self, pollutant: str, source: str) -> Floats:
        """Exhaust particles are all finer than 2.5 micrometres."""
        is_whole = pollutant == "pm10" or source == "exhaust"
        return self[source] * (1.0 if is_whole else float(self.data.row("wear_process", source)["pm25_of_pm10"]))


def node_weights(values: Floats, nodes: Sequence[int]) -> dict[int, Floats]:
    """Each node's weight in linear interpolation. Beyond the ends the last node stands, which caps a gradient."""
    return {node: np.interp(values, nodes, unit) for node, unit in zip(nodes, np.eye(len(nodes)), strict=True)}


class EftMethod:
    """Keeps its tables, so a large network can be given a part at a time."""

    def __init__(self, data: DataSet, fleet: Fleet) -> None:
        self.data, self.fleet, self.factors = data, fleet, Factors(data, fleet)
        self._tables: dict[tuple[str, int, int, int], Floats] = {}

    def emissions(self, network: Network) -> Emissions:
        values = np.zeros((len(network), len(MEASURES)))
        lookup = Lookup(network, self.factors.speed_kmh)
        for traffic, vehicles in network.vehicles.items():
            self._add(values, lookup, traffic, vehicles)
        return Emissions(values, self.data)

    def rows_used(self, network: Network) -> list[Row]:
        """The inputs behind a network's result, each with its source."""
        return [row for table in self.data.tables.values() for row in table.values()]

    def category_vehicles(self, network: Network) -> Floats:
        """[link, category]."""
        return np.asarray(
            sum(count[:, None] * self.fleet.split(traffic)[network.road] for traffic, count in network.vehicles.items())
        )

    def by_category(self, network: Network) -> Iterator[tuple[str, Emissions]]:
        lookup = Lookup(network, self.factors.speed_kmh)
        for name, vehicles in zip(CATEGORY_NAMES, self.category_vehicles(network).T, strict=True):
            values = np.zeros((len(network), len(MEASURES)))
            self._add(values, lookup, name, vehicles)
            yield name, Emissions(values, self.data)

    def _add(self, values: Floats, lookup: "Lookup", traffic: str, vehicles: Floats) -> None:
        for (road, slope_pct, load_pct), links, weight in lookup.of(traffic):
            count = vehicles[links] * weight
            if not count.any():
                continue
            key = traffic, road, slope_pct, load_pct
            if key not in self._tables:
                self._tables[key] = self.factors.of_mix(self.fleet.split(traffic)[road], *key[1:])
            table, below, fraction = self._tables[key], lookup.below[links], lookup.fraction[links]
            values[links] += (
                table[below] * (count * (1 - fraction))[:, None] + table[below + 1] * (count * fraction)[:, None]
            )


class Lookup:
    """Where each link falls among the tabulated speeds, and its weight in each table of road, slope and load."""

    def __init__(self, network: Network, speed_kmh: Floats) -> None:
        self.below = (np.searchsorted(speed_kmh, network.speed_kmh, side="right") - 1).clip(0, len(speed_kmh) - 2)
        self.fraction = ((network.speed_kmh - speed_kmh[self.below]) / np.diff(speed_kmh)[self.below]).clip(0, 1)
        self.light: list[tuple[tuple[int, int, int], Integers, Floats]] = []
        self.heavy: list[tuple[tuple[int, int, int], Integers, Floats]] = []
        for road in np.unique(network.road).tolist():
            links = np.flatnonzero(network.road == road)
            self.light.append(((road, LEVEL_PCT, HALF_LOAD_PCT), links, np.ones(len(links))))
            up, down = (node_weights(sign * network.gradient_pct[links], SLOPES_PCT) for sign in (1, -1))
            loads, uphill = node_weights(network.load_pct[links], LOADS_PCT), network.uphill_share[links]
            for slope, load in product(SLOPES_PCT, LOADS_PCT):
                weight = (down[slope] + uphill * (up[slope] - down[slope])) * loads[load]
                if len(used := np.flatnonzero(weight)):
                    self.heavy.append(((road, slope, load), links[used], weight[used]))

    def of(self, traffic: str) -> list[tuple[tuple[int, int, int], Integers, Floats]]:
        """For each road, slope and load: its links, and their weights."""
        return self.heavy if (members(traffic) & members("all_hdv")).any() else self.light
