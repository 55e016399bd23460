"""International shipping. The Roadmap starts from the IMO's emissions, so activity is worked back from them."""

import numpy as np
from scipy.optimize import brentq

from tools.seed.collector import NOT_SEEN, REFERENCE
from tools.seed.figures import Figures, Series
from tools.seed.regions.collector import DAVIS, FIRST_YEAR, LAST_YEAR, LONG_AGO, RegionSeed
from tools.seed.regions.non_road import add_exhaust_per_mj
from tools.seed.regions.road import add_trend, annual_km_source
from tools.seed.regions.supply import add_fuel_supply
from tools.seed.regions.world import series

MODE, FLEET, FUEL, FILE = "international_shipping", "ocean_ship", "marine_oil", "world/shipping_aviation_co2"
LIFE_YEARS, IMO_BASE_YEAR = 30, 2008
NEW_SHIP_INDEX = {2014: 1.0, 2015: 0.95, 2019: 0.95, 2020: 0.85, 2024: 0.85, 2025: 0.75}
SULPHUR_MG_PER_KG = {2019: 25_000, 2020: 5_000}
YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 1)


def fleet_index(activity: np.ndarray) -> np.ndarray:
    """Mean consumption by year, where each ship lasts 30 years and growth is met by new ones (Roadmap Table 9)."""
    new_index = np.interp(YEARS, list(NEW_SHIP_INDEX), list(NEW_SHIP_INDEX.values()))
    ships, indices, means = np.full(LIFE_YEARS, activity[0] / LIFE_YEARS), np.ones(LIFE_YEARS), [1.0]
    for needed, index in zip(activity[1:], new_index[1:], strict=False):
        ships, indices = np.append(max(needed - ships[:-1].sum(), 0), ships[:-1]), np.append(index, indices[:-1])
        means.append(ships @ indices / ships.sum())
    return np.array(means)


def add_shipping(seed: RegionSeed, figures: Figures) -> None:
    mj_per_km, load = (
        figures.value("world/mode_parameters_2005", source_region="USA", mode="shipping_international", variable=name)
        for name in ("energy_per_vehicle_km", "load_factor")
    )
    history = series(figures, FILE, series=MODE, source="CEDS v2025_03_18")
    co2_mt = {year: mt for year, mt in history.items() if year >= FIRST_YEAR}
    seed.add_mode(MODE, "growth", max(co2_mt), {"maritime": 1})
    seed.add_fleet(FLEET, MODE, "maritime")
    source = seed.source("davis-ships", "derived", DAVIS, "ECL-2.0")
    seed.add("fleet_allocation", FIRST_YEAR, FLEET, "maritime", 1, seed.structure)
    seed.add("capacity", FIRST_YEAR, FLEET, load, 1, source)
    seed.add("annual_km", FIRST_YEAR, FLEET, 100_000, annual_km_source(seed))
    ship = seed.add_technology((FLEET, FUEL, "ice"), "standard", (LONG_AGO, None), mj_per_km, source)
    add_exhaust_per_mj(seed, figures, ship, "ship")
    seed.add("sales_share", FIRST_YEAR, FLEET, "other", 1, seed.structure)

    marine = seed.roadmap("marine", "section 4.F and Table 9")
    # The curve is flat up to its shift, so no ship leaves before the age limit.
    seed.add("survival", FIRST_YEAR, FLEET, LIFE_YEARS, 1, LIFE_YEARS, marine)
    seed.add("age_limit", FLEET, LIFE_YEARS - 1, marine)
    add_trend(seed, FLEET, NEW_SHIP_INDEX, marine)
    reason = "About 2.5% as sold, from memory, and then the cap of 0.5% from 2020 that the Roadmap cites"
    for year, sulphur in SULPHUR_MG_PER_KG.items():
        seed.add("sulphur", year, FUEL, sulphur, seed.assumed("bunker-sulphur", reason))
    add_fuel_supply(seed, [FUEL])

    (carbon,) = seed.base.find("fuel_carbon", fuel=FUEL)
    kg_per_km = mj_per_km / seed.fuel(FUEL, "mj_per_litre") * seed.fuel(FUEL, "kg_per_litre")
    _add_activity(seed, figures, co2_mt, 1e9 * load / (kg_per_km * float(carbon["co2_kg_per_kg"])))


def _add_activity(seed: RegionSeed, figures: Figures, co2_mt: Series, tonne_km_per_mt: float) -> None:
    """Activity is counted in the megatonnes that ships of before 2015 would emit."""
    emitted = activity = np.array(list(co2_mt.values()))
    for _ in range(20):
        activity = emitted / fleet_index(activity)
    citation = "The tonne-km that give the CO2 of international shipping in CEDS v2025_03_18 (PNNL), by tools.seed"
    source = seed.source("ceds-shipping", "calibrated", citation, "CC BY 4.0")
    for year, each in zip(co2_mt, activity, strict=True):
        seed.add("demand", year, MODE, float(each * tonne_km_per_mt), source)

    def excess_in_2050(growth: float, percent: float) -> float:
        whole = np.append(activity, activity[-1] * (1 + growth) ** np.arange(1, len(YEARS) - len(activity) + 1))
        return float(whole[-1] * fleet_index(whole)[-1]) - percent / 100 * co2_mt[IMO_BASE_YEAR]

    low, high = (figures.value(FILE, series=f"shipping_business_as_usual_{end}") for end in ("low", "high"))
    citation = (
        f"The steady growth that brings CO2 in 2050 to {low:g}%, {high:g}% or their mean of that in 2008: the range in "
        "the Fourth IMO GHG Study 2020. By tools.seed"
    )
    source = seed.source("imo-range", "calibrated", citation, NOT_SEEN)
    for scenario, percent in ((REFERENCE, (low + high) / 2), ("shipping-low", low), ("shipping-high", high)):
        if scenario != REFERENCE:
            seed.begin(scenario, REFERENCE, f"International shipping emits {percent:g}% of its 2008 CO2 in 2050")
        seed.add("demand_growth", max(co2_mt) + 1, MODE, brentq(excess_in_2050, -0.05, 0.1, (percent,)), source)
    seed.scenario = REFERENCE
