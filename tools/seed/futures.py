"""Three contrasting futures. Between them they move every variable of the guide's Table 1."""

from collections import defaultdict
from typing import Any

from tcm.db.schema import TABLES
from tools.seed.collector import LAST_YEAR, PRICE_YEAR, REFERENCE, Seed
from tools.seed.definitions import MODES
from tools.seed.figures import at

LAST_OBSERVED = PRICE_YEAR
OIL = ("petrol", "diesel", "gas_oil", "marine_oil", "jet_fuel", "lpg")
BIOMASS = ("biodiesel", "bioethanol", "e85", "biomethane", "biomethanol", "marine_methanol", "bio_jet_fuel")


class Future:
    """Each change grows from nothing in the last observed year to its full size in 2050."""

    def __init__(self, seed: Seed, name: str, description: str) -> None:
        seed.begin(name, REFERENCE, description)
        self._seed, self._source = seed, seed.assumed(name, f"Round figures for a story, not a forecast. {description}")

    def add(self, table: str, *cells: Any) -> None:
        self._seed.add(table, *cells, self._source)

    def scale(self, table: str, factor: float, **match: str) -> None:
        """Scale the inherited series that match, at each of their later key years."""
        spec, by_series = TABLES[f"input_{table}"], defaultdict(list)
        column = spec.values[0].name
        for row in sorted(self._seed.find(table, **match), key=lambda row: row["year"]):
            by_series[tuple(row[key.name] for key in spec.axis_keys[1:])].append(row)
        for rows in by_series.values():
            later = {row["year"]: row for row in rows if row["year"] > LAST_OBSERVED}
            held = {year: rows[-1] for year in (LAST_OBSERVED, LAST_YEAR) if year > rows[-1]["year"]}
            for year, row in (later | held).items():
                value = float(row[column]) * at({LAST_OBSERVED: 1, LAST_YEAR: factor}, year)
                self._seed.restate(table, row, **{"year": year, column: value, "source": self._source})

    def index(self, table: str, factor: float, **keys: str) -> None:
        """The same for an index, which is 1 where it has no rows."""
        if self._seed.find(table, **keys):
            self.scale(table, factor, **keys)
        else:
            self.add(table, LAST_OBSERVED, *keys.values(), 1)
            self.add(table, LAST_YEAR, *keys.values(), factor)

    def journeys(self, table: str, **factors: float) -> None:
        for mode, factor in factors.items():
            for segment in MODES[mode][2]:
                self.index(table, factor, mode=mode, segment=segment)

    def fuel_prices(self, oil: float, gas: float, biomass: float, electricity: float) -> None:
        for fuels, factor in ((OIL, oil), (("cng",), gas), (BIOMASS, biomass), (("electricity",), electricity)):
            for fuel in fuels:
                self.scale("fuel_price", factor, fuel=fuel)

    def cars_on_sale(self) -> list[str]:
        return [
            row["technology"]
            for row in self._seed.find("technology")
            if row["technology"].startswith("car_") and (row["final_sale_year"] or LAST_YEAR) > LAST_OBSERVED
        ]

    def car_speeds(self, segment: str, bands: int) -> None:
        """Half the distance moves into the next band up or down."""
        rows = self._seed.find("rated_speed", vehicle_type="car", segment=segment)
        moved = [row["rated_speed_share"] / 2 for row in rows]
        for position, row in enumerate(rows):
            moved[min(max(position + bands, 0), len(rows) - 1)] += row["rated_speed_share"] / 2
        for row, share in zip(rows, moved, strict=True):
            self.add("speed", LAST_OBSERVED, "car", segment, row["speed_band"], row["rated_speed_share"])
            self.add("speed", LAST_YEAR, "car", segment, row["speed_band"], share)

    def car_segments(self, **shares: float) -> None:
        for row in sorted(self._seed.find("segment_share", mode="car"), key=lambda row: row["year"])[-len(shares) :]:
            self.add("segment_share", LAST_OBSERVED, "car", row["segment"], row["segment_share"])
            self.add("segment_share", LAST_YEAR, "car", row["segment"], shares[row["segment"]])

    def generation(self, **shares: float) -> None:
        for row in self._seed.find("generation_mix", year=LAST_OBSERVED):
            start, end = row["generation_share"], shares.get(row["generator"], 0)
            for year in (2035, LAST_YEAR):
                self.add("generation_mix", year, row["generator"], at({LAST_OBSERVED: start, LAST_YEAR: end}, year))


def add_futures(seed: Seed) -> None:
    future = Future(seed, "high-growth", "Faster growth, cheap fuel and cars, and more travel for each pound of GDP")
    future.add("gdp_growth", LAST_OBSERVED + 1, 0.023)
    future.scale("households", 1.06)
    future.fuel_prices(oil=0.75, gas=0.75, biomass=0.9, electricity=0.85)
    for name in future.cars_on_sale():
        factor = {"car_small": 0.95, "car_medium": 0.9, "car_large": 0.85}[name.partition("-")[0]]
        future.index("vehicle_price_index", factor, technology=name)
    for mode in ("car", "international_air", "van", "truck"):
        future.scale("gdp_elasticity", 1.5, mode=mode)
    future.journeys("activity_index", international_shipping=1.4, international_air_freight=1.2)
    future.journeys("load_index", car=0.93)
    future.car_segments(urban=0.3, rural=0.45, motorway=0.25)
    future.car_speeds("motorway", +1)
    future.generation(gas=0.2, nuclear=0.15, hydro=0.01, biomass=0.04, wind=0.5, solar=0.1)

    future = Future(seed, "dear-energy", "Slow growth, dear fuel, fuller vehicles, and freight moving to rail")
    future.add("gdp_growth", LAST_OBSERVED + 1, 0.007)
    future.scale("households", 0.97)
    future.fuel_prices(oil=2.2, gas=2.0, biomass=1.6, electricity=1.2)
    future.journeys("load_index", car=1.05, van=1.1, truck=1.1)
    future.journeys("activity_index", truck=0.95, freight_rail=1.5, international_shipping=0.8)
    future.car_speeds("motorway", -1)
    future.car_speeds("rural", -1)
    future.generation(gas=0.01, nuclear=0.25, hydro=0.01, biomass=0.03, wind=0.57, solar=0.13)

    future = Future(seed, "local-living", "Shorter trips, more of them on foot, by cycle and by public transport")
    future.journeys("activity_index", walk=1.5, cycle=3, bus=1.5, passenger_rail=1.25, car=0.78)
    future.journeys("activity_index", domestic_air=0.6, international_air=0.75)
    for mode in ("car", "international_air", "van", "truck"):
        future.scale("gdp_elasticity", 0.5, mode=mode)
    future.journeys("load_index", car=1.1, bus=1.2)
    future.car_segments(urban=0.38, rural=0.45, motorway=0.17)
    future.index("cold_start_index", 1.15)
    # Less idling in emptier streets.
    for name in (name for name in future.cars_on_sale() if "petrol-ice" in name or "diesel-ice" in name):
        future.index("in_use_index", 0.96, technology=name, segment="urban")
