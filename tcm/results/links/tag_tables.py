"""The tables of a link run by the TAG method."""

from collections.abc import Iterator

import numpy as np

from tcm.errors import TcmError
from tcm.links.appraisal.databook import COEFFICIENTS
from tcm.links.appraisal.tag_method import TagMethod
from tcm.links.appraisal.vocabulary import BOUNDS, ENGINES, FUELS, VEHICLES
from tcm.links.emissions import Emissions
from tcm.links.network import Network
from tcm.model.arrays import Floats
from tcm.results.links.tables import ALL_VEHICLES, LITRES, UNITS, Columns, LinkTables, by_pollutant, in_unit, of_rows

_RENAMED = {"exhaust_co2_t_per_year": "untraded_co2e_t_per_year", "charging_co2e_t_per_year": "traded_co2e_t_per_year"}


class TagTables(LinkTables):
    names = ("emissions", "vehicles", "co2-summary", "energy", "factors")
    data_column = "databook"

    def bare_parts(self, name: str) -> Iterator[Columns]:
        if name not in self.names and name in LinkTables.names:
            raise TcmError(f"The TAG method has no table '{name}'. Choose from: {', '.join(self.names)}.")
        parts = super().bare_parts(name)
        return ({_RENAMED.get(key, key): part[key] for key in part if key != "other_litres_per_year"} for part in parts)

    def emissions(self, network: Network, emissions: Emissions) -> Columns:
        """CO2e is that of exhausts, which is untraded, and of electricity, which is traded."""
        untraded, traded = self._grams(emissions)
        values = {unit: in_unit(untraded + traded, network, unit) for unit in UNITS} | {
            "untraded_kg_per_year": in_unit(untraded, network, "kg_per_year"),
            "traded_kg_per_year": in_unit(traded, network, "kg_per_year"),
            "litres_per_year": sum(emissions[name] for name in LITRES) * network.per_year,
            "kwh_per_year": emissions["kwh"] * network.per_year,
        }
        return by_pollutant(network, {self.run.pollutants[0]: values})

    def vehicles(self, network: Network, emissions: Emissions) -> Columns:
        parts = (ALL_VEHICLES, emissions), *self.run.method.by_category(network)
        values = {name: in_unit(np.add(*self._grams(part)), network, self._unit) for name, part in parts}
        return by_pollutant(network, {self.run.pollutants[0]: values}, self._unit)

    def factors(self) -> Columns:
        assert isinstance(self.run.method, TagMethod)
        book, year = self.run.method.book, np.array([self.run.year])
        shares, curves, carbon = book.fleet_shares(year)[0], book.curves(year)[0], book.kg_co2e_per_unit(year)[0]
        rows = []
        for vehicle, fuel in ENGINES:
            at = VEHICLES.index(vehicle), FUELS.index(fuel)
            values = shares[at], *curves[at], *book.speed_limits_kmh[at], carbon[at[1]]
            rows.append((vehicle, fuel, *map(float, values)))
        return of_rows(
            ("vehicle", "fuel", "share", *COEFFICIENTS, *(f"{each}_kmh" for each in BOUNDS), "kg_co2e_per_unit"), rows
        )

    def _grams(self, emissions: Emissions) -> tuple[Floats, Floats]:
        return emissions["co2"], emissions["kwh"] * self.run.method.fleet.grid_g_co2e_per_kwh
