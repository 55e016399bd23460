"""A TAG data book as series of rows, and its values in any years."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tcm.errors import InputError
from tcm.links.appraisal.vocabulary import BOUNDS, ENGINES, ESTIMATES, FUELS, SECTORS, VEHICLES
from tcm.model.arrays import Floats, Integers, Mask, ratio

COEFFICIENTS = ("a", "b", "c", "d")
SHARES = tuple(f"{fuel}_share" for fuel in FUELS)
PRICES = ("resource_cost", "duty")
NOT_OFFICIAL = "not the official TAG data book"

Row = Mapping[str, Any]
# A table's name after input_tag_, then the keys other than the data book and the year.
Key = tuple[str, ...]
Series = Mapping[Key, Sequence[Row]]


def between_key_years(rows: Sequence[Row], columns: Sequence[str], years: Integers) -> Floats:
    """[year, column]: linear between the rows' years, and flat beyond."""
    key_years = [row["year"] for row in rows]
    return np.stack([np.interp(years, key_years, [row[name] for row in rows]) for name in columns], axis=-1)


@dataclass(frozen=True)
class DataBook:
    """Each series is in order of year. Every row names its `databook`, which may be the one beneath this."""

    name: str
    is_imported: bool
    series: Series

    def rows(self, *key: str) -> Sequence[Row]:
        if key not in self.series:
            item = f" for {' '.join(key[1:])}" if key[1:] else ""
            raise InputError(f"Data book {self.name} has no row in input_tag_{key[0]}{item}. Add one.")
        return self.series[key]

    @cached_property
    def speed_limits_kmh(self) -> Floats:
        """[vehicle, fuel, lowest and highest]."""
        limits = np.zeros((len(VEHICLES), len(FUELS), len(BOUNDS)))
        for vehicle, fuel in ENGINES:
            lowest, highest = (self.rows("speed_limit", vehicle, fuel, bound)[0]["speed_kmh"] for bound in BOUNDS)
            if lowest > highest:
                raise InputError(f"Data book {self.name} has a lowest speed above the highest for {fuel} {vehicle}.")
            limits[VEHICLES.index(vehicle), FUELS.index(fuel)] = lowest, highest
        return limits

    def curves(self, years: Integers) -> Floats:
        """[year, vehicle, fuel, coefficient]. Outside its key years a curve moves with the efficiency index."""
        curves = np.zeros((len(years), len(VEHICLES), len(FUELS), len(COEFFICIENTS)))
        for vehicle, fuel in ENGINES:
            rows, efficiency = self.rows("curve", vehicle, fuel), self.rows("efficiency", vehicle, fuel)
            nearest = years.clip(rows[0]["year"], rows[-1]["year"])
            index, anchor = (between_key_years(efficiency, ["consumption_index"], each) for each in (years, nearest))
            curve = between_key_years(rows, COEFFICIENTS, years) * index / anchor
            curves[:, VEHICLES.index(vehicle), FUELS.index(fuel)] = curve
        return curves

    def fleet_shares(self, years: Integers) -> Floats:
        """[year, vehicle, fuel]. Published shares miss 1 by their rounding, so they are scaled to it."""
        shares = np.stack([between_key_years(self.rows("fleet", each), SHARES, years) for each in VEHICLES], axis=1)
        return ratio(shares, shares.sum(axis=-1, keepdims=True))

    def kg_co2e_per_unit(self, years: Integers) -> Floats:
        """[year, fuel]."""
        return np.hstack([between_key_years(self.rows("carbon", fuel), ["kg_co2e_per_unit"], years) for fuel in FUELS])

    def fuel_prices(self, years: Integers, price_year: int) -> Floats:
        """[year, fuel, resource cost and duty]."""
        return np.stack([self._money(("fuel_price", fuel), PRICES, years, price_year) for fuel in FUELS], axis=1)

    def carbon_values(self, years: Integers, price_year: int) -> Floats:
        """[year, sector, estimate], per tonne."""
        return np.stack([self._money(("carbon_value", each), ESTIMATES, years, price_year) for each in SECTORS], axis=1)

    @property
    def discount_rates(self) -> dict[int, float]:
        """By the first year of each band, counted from the current year."""
        return {row["from_year"]: row["discount_rate"] for row in self.rows("discount_rate")}

    @property
    def price_year(self) -> int:
        return int(self.rows("carbon_value", SECTORS[0])[0]["price_year"])

    @property
    def market_price_factor(self) -> float:
        return float(self.rows("market_price")[0]["market_price_factor"])

    def price_change(self, from_year: int, to_year: int) -> float:
        if from_year == to_year:
            return 1.0
        levels = {row["year"]: row["deflator"] for row in self.rows("deflator")}
        if from_year not in levels or to_year not in levels:
            raise InputError(
                f"The deflator of data book {self.name} runs from {min(levels)} to {max(levels)}, so it cannot turn "
                f"{from_year} prices into {to_year} prices. Choose another price_year, or add to input_tag_deflator."
            )
        return float(levels[to_year] / levels[from_year])

    def _money(self, key: Key, columns: Sequence[str], years: Integers, price_year: int) -> Floats:
        converted = [
            {**row, **{name: row[name] * self.price_change(row["price_year"], price_year) for name in columns}}
            for row in self.rows(*key)
        ]
        return between_key_years(converted, columns, years)

    def keys_used(self, has_traffic: Mask, years: Integers, with_money: bool) -> list[Key]:
        """The series on which a result rests, given which [vehicle, fuel] have traffic."""
        engines = [each for each in ENGINES if has_traffic[VEHICLES.index(each[0]), FUELS.index(each[1])]]
        keys = [key for engine in engines for key in self._engine_keys(*engine, years)]
        if with_money:
            keys += self.price_keys(np.asarray(has_traffic.any(axis=0)))
            keys += [*(("carbon_value", sector) for sector in SECTORS), ("discount_rate",), ("deflator",)]
        return sorted(set(keys))

    @staticmethod
    def price_keys(is_used: Mask) -> list[Key]:
        return [("fuel_price", fuel) for fuel, used in zip(FUELS, is_used, strict=True) if used]

    def _engine_keys(self, vehicle: str, fuel: str, years: Integers) -> Iterator[Key]:
        curve = self.rows("curve", vehicle, fuel)
        yield from (("curve", vehicle, fuel), ("fleet", vehicle), ("carbon", fuel))
        if years.min() < curve[0]["year"] or years.max() > curve[-1]["year"]:
            yield "efficiency", vehicle, fuel
        if any(row[name] for row in curve for name in "acd"):
            yield from (("speed_limit", vehicle, fuel, bound) for bound in BOUNDS)

    def borrowed(self, keys: Sequence[Key]) -> list[Key]:
        """Those that this book lacks, and takes from the one beneath."""
        return [key for key in keys if self.rows(*key)[0]["databook"] != self.name]

    def label(self, keys: Sequence[Key]) -> str:
        """How every output names the book."""
        if not self.is_imported:
            return f"{self.name} ({NOT_OFFICIAL})"
        return f"{self.name} (imported{f'; in part {NOT_OFFICIAL}' if self.borrowed(keys) else ''})"

    def caveats(self, keys: Sequence[Key]) -> list[str]:
        """What the rows themselves warn of, each with the vehicles that it touches."""
        vehicles: dict[str, dict[str, None]] = {}
        for key in keys:
            for caveat in filter(None, (row.get("caveat") for row in self.rows(*key))):
                vehicles.setdefault(caveat, {})[key[1].upper()] = None
        return [f"{', '.join(names)}: {caveat}" for caveat, names in vehicles.items()]
