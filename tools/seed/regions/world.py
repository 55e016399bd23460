"""What the Roadmap's regions share: people and income, the demand curves, and the 2005 parameters of each mode."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares

from tcm.model.demand.curves import gompertz, price_adjusted_income
from tools.seed.collector import NOT_SEEN
from tools.seed.figures import Figures, Series
from tools.seed.regions.collector import EXTRACT, FIRST_YEAR, LAST_YEAR, PRICE_YEAR, RegionSeed, rounded
from tools.seed.regions.names import ROADMAP_REGIONS

YEARS = range(FIRST_YEAR, LAST_YEAR + 1, 5)
LAST_ESTIMATE = 2010
VEHICLES_A_HEAD = (-3.20579, -5.4e-5)
# The Roadmap's modes behind each fitted curve, and its printed limit, in km a head.
CURVES = {
    "car": (("ldv",), 11_000),
    "bus": (("bus",), 1_000),
    "motorcycle": (("two_wheeler", "three_wheeler"), 2_000),
    "freight": (("light_truck", "medium_truck", "heavy_truck"), 8_000),
}


def series(figures: Figures, file: str, **match: str) -> Series:
    return {int(row["year"]): float(row["value"]) for row in figures.rows(file, **match)}


def spliced(early: Series, late: Series) -> Series:
    """The levels of one to 2010, and then the growth of the other."""
    return {
        year: early[year] if year <= LAST_ESTIMATE else early[LAST_ESTIMATE] * late[year] / late[LAST_ESTIMATE]
        for year in YEARS
    }


class World:
    def __init__(self, figures: Figures) -> None:
        self.figures = figures

    def driver(self, name: str, variable: str) -> Series:
        return spliced(
            series(self.figures, "world/population_gdp_ssp", region=name, scenario="SSP2", variable=variable),
            series(self.figures, "world/population_gdp_ssp2_recent", region=name, variable=variable),
        )

    def petrol_price(self, name: str) -> float:
        return self.figures.value("world/fuel_price", region=name, year=str(PRICE_YEAR), variable="petrol_price")

    def traffic(self, name: str, mode: str) -> Series:
        """The Roadmap's own, in km."""
        billions = series(self.figures, "world/roadmap_vehicle_km", region=name, mode=mode)
        return {year: 1e9 * each for year, each in billions.items()}

    def sources_of(self, name: str) -> list[str]:
        return [row["source_region"] for row in self.figures.rows("world/mode_parameters_region_match", region=name)]

    def total(self, sources: list[str], mode: str, variable: str, sizes: tuple[str, ...] | None = None) -> float:
        return sum(float(row["value"]) for row in self._davis(sources, mode, variable, sizes))

    def mean(self, sources: list[str], mode: str, variable: str, sizes: tuple[str, ...] | None = None) -> float:
        """Weighted by traffic."""
        rows = self._davis(sources, mode, variable, sizes)
        weights = [self.total([row["source_region"]], mode, "vehicle_km", (row["size_class"],)) for row in rows]
        return float(np.average([float(row["value"]) for row in rows], weights=weights))

    def _davis(
        self, sources: list[str], mode: str, variable: str, sizes: tuple[str, ...] | None
    ) -> list[dict[str, str]]:
        rows = self.figures.rows("world/mode_parameters_2005", mode=mode, variable=variable)
        return [row for row in rows if row["source_region"] in sources and (not sizes or row["size_class"] in sizes)]

    def part_of_sources(self, name: str) -> float:
        """Regions that share a region of the database divide it by their GDP."""
        sharing = [each for each in ROADMAP_REGIONS if self.sources_of(each) == self.sources_of(name)]
        return self.driver(name, "gdp_ppp")[2005] / sum(self.driver(each, "gdp_ppp")[2005] for each in sharing)

    @cached_property
    def curves(self) -> dict[str, tuple[float, float, float]]:
        return {curve: (limit, *self._fit(modes)) for curve, (modes, limit) in CURVES.items()}

    def _fit(self, modes: tuple[str, ...]) -> tuple[float, float]:
        """Least squares on the logarithm of growth since 2010, each region weighted by the root of its traffic."""
        years = [year for year in YEARS if year >= LAST_ESTIMATE]

        def table(value: Callable[[str, int], float]) -> np.ndarray:
            return np.array([[value(name, year) for year in years] for name in ROADMAP_REGIONS])

        people = table(lambda name, year: self.driver(name, "population")[year])
        income = 1e3 * table(lambda name, year: self.driver(name, "gdp_ppp")[year]) / people
        price_ratio = np.array([[self.petrol_price(name) / self.petrol_price("US")] for name in ROADMAP_REGIONS])
        income = price_adjusted_income(income, gompertz(income, 1.0, *VEHICLES_A_HEAD), price_ratio)
        km = table(lambda name, year: sum(self.traffic(name, mode)[year] for mode in modes))
        weight = (km / km.sum(axis=0)) ** 0.25

        def residuals(logs: np.ndarray) -> np.ndarray:
            error = np.log(people * gompertz(income, 1.0, *-np.exp(logs)) / km)
            return np.ravel((error - error[:, :1]) * weight)

        # The bounds keep the intercept and rate within an order of magnitude of those that the Roadmap prints.
        fitted = least_squares(residuals, np.log([3.0, 7e-5]), bounds=(np.log([0.1, 5e-6]), np.log([10.0, 7e-4])))
        intercept, rate = (float(f"{-each:.4g}") for each in np.exp(fitted.x))
        return intercept, rate


def add_curve(seed: RegionSeed, world: World, mode: str, curve: str, load: float, fuel: str) -> None:
    citation = f"Fitted by tools.seed, one curve for all regions, to vehicle-km for 2015-2050 in the {EXTRACT}"
    source = seed.source("roadmap-curve-fit", "calibrated", citation, NOT_SEEN)
    limit, *coefficients = world.curves[curve]
    seed.add("demand_curve", mode, rounded(limit * (1 if curve == "freight" else load)), *coefficients, fuel, source)


def add_economy(seed: RegionSeed, world: World, millions: Series, billions: Series, petrol_price: float) -> None:
    citation = "SSP2 in the SSP database v9 (IIASA, 2013) to 2010, then the growth of SSP2 in IMAGE 3.4 (PBL)"
    source = seed.source("ssp2", "derived", citation, NOT_SEEN)
    for year in YEARS:
        seed.add("economy", year, rounded(1e6 * millions[year]), rounded(1e9 * billions[year]), source)
    citation = "World Bank WDI EP.PMP.SGAS.CD for 2010, by population: the pump price, taxes included, held constant"
    source = seed.source("pump-price", "derived", citation, "CC BY 4.0")
    seed.add("fuel_price", FIRST_YEAR, "petrol", petrol_price, PRICE_YEAR, source)
    source = seed.assumed("other-pump-prices", "Diesel and biofuels cost what petrol does at the pump")
    for fuel in ("diesel", "bioethanol", "biodiesel"):
        seed.add("fuel_price", FIRST_YEAR, fuel, petrol_price, PRICE_YEAR, source)
    source = seed.roadmap("income", "section 4.H; the US price is the World Bank's for 2010")
    seed.add("income_adjustment", *VEHICLES_A_HEAD, world.petrol_price("US"), PRICE_YEAR, source)


def add_drivers(seed: RegionSeed, world: World, name: str) -> None:
    add_economy(seed, world, world.driver(name, "population"), world.driver(name, "gdp_ppp"), world.petrol_price(name))
