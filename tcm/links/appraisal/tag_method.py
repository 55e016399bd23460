"""The TAG link method behind the interface of the toolkit's, so that `tcm links` can run either."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from tcm.links.appraisal.consumption import DISTANCE_TERM, KG, KM, UNITS, by_place, cells_of, response
from tcm.links.appraisal.databook import DataBook, Key
from tcm.links.appraisal.flows import GRAMS_PER_KG, by_stream
from tcm.links.appraisal.vocabulary import ELECTRIC, FUELS, VEHICLES, Stream
from tcm.links.data_set import DataSet, Row
from tcm.links.emissions import EftMethod, Emissions
from tcm.links.factors import MEASURES
from tcm.links.fleet import Fleet
from tcm.links.network import Network
from tcm.model.arrays import Floats


class TagMethod(EftMethod):
    """Of the measures, `co2` is the exhaust's CO2e. The fleet serves only to divide a group such as HDVs."""

    def __init__(self, data: DataSet, fleet: Fleet, book: DataBook, year: int) -> None:
        self.book, self._years = book, np.array([year])
        grid_g_per_kwh = GRAMS_PER_KG * float(book.kg_co2e_per_unit(self._years)[0, ELECTRIC])
        super().__init__(data, replace(fleet, year=year, grid_g_co2e_per_kwh=grid_g_per_kwh))
        self._response = response(book, self._years)[0]

    def emissions(self, network: Network) -> Emissions:
        return self._of(self._streams(network), network.speed_kmh)

    def by_category(self, network: Network) -> Iterator[tuple[str, Emissions]]:
        streams = self._streams(network)
        for vehicle in VEHICLES:
            yield (
                vehicle,
                self._of({key: each for key, each in streams.items() if key[0] == vehicle}, network.speed_kmh),
            )

    def rows_used(self, network: Network) -> list[Row]:
        return [row for key in self.keys_used(network) for row in self.book.rows(*key)]

    def keys_used(self, network: Network) -> list[Key]:
        has_traffic = np.zeros((len(VEHICLES), len(FUELS)), dtype=bool)
        for stream, vehicles in self._streams(network).items():
            for cell in cells_of(stream) if vehicles.any() else ():
                has_traffic[cell[1:]] |= self._response[cell][DISTANCE_TERM, KM] > 0
        return self.book.keys_used(has_traffic, self._years, with_money=False)

    def _streams(self, network: Network) -> dict[Stream, Floats]:
        return by_stream(network, self.fleet, np.ones(len(network)))

    def _of(self, streams: Mapping[Stream, Floats], speed_kmh: Floats) -> Emissions:
        units, kg = (by_place(streams, speed_kmh, self.book, self._response, each) for each in (UNITS, KG))
        measures = dict(zip(("petrol_litres", "diesel_litres", "kwh"), units.T, strict=True))
        measures["co2"] = GRAMS_PER_KG * kg[:, :ELECTRIC].sum(axis=1)
        measures["clamped"] = np.zeros(len(speed_kmh))
        for stream, vehicles in streams.items():
            for cell in (each for each in cells_of(stream) if each[2] != ELECTRIC):
                measures["clamped"] += vehicles * (speed_kmh.clip(*self.book.speed_limits_kmh[cell[1:]]) != speed_kmh)
        return Emissions(np.stack([measures.get(name, 0 * speed_kmh) for name in MEASURES], axis=1), self.data)
