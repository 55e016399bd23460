"""Rail and aviation in the Roadmap's regions."""

from tools.seed.collector import NOT_SEEN
from tools.seed.figures import Figures
from tools.seed.regions.collector import DAVIS, FIRST_YEAR, LONG_AGO, RegionSeed, rounded
from tools.seed.regions.road import ANNUAL_SAVING, add_survival, add_trend, annual_km_source, steady_trend
from tools.seed.regions.world import World, series

DATA_YEAR = 2005
# Fleet, segment, the database's name, and an assumed distance a year.
MODES = {
    "passenger_rail": ("passenger_train", "intercity_rail", "passenger_rail", 150_000),
    "freight_rail": ("freight_train", "freight_rail", "freight_rail", 100_000),
    "domestic_air": ("domestic_aircraft", "short_haul", "aviation_domestic", 1_500_000),
    "international_air": ("international_aircraft", "long_haul", "aviation_international", 3_000_000),
}
PASSENGER_KM_A_HEAD, ROAD_SHARE = (30_000, -4.55045, -7.5e-5), (-0.10112, -1.8e-5)
AIRCRAFT_SAVING = 0.01


def add_non_road(seed: RegionSeed, world: World, name: str) -> None:
    sources = world.sources_of(name)
    citation = f"{DAVIS}. Regions that share one of its regions divide it by GDP, and 2000 is scaled back with GDP"
    source = seed.source("davis-non-road", "derived", citation, "ECL-2.0")
    for mode, (fleet, segment, listed, annual_km) in MODES.items():
        activity, traffic = (world.total(sources, listed, each) for each in ("activity", "vehicle_km"))
        if not activity:
            continue
        is_rail = mode.endswith("rail")
        until = _add_demand(seed, world, name, mode, 1e9 * activity * world.part_of_sources(name), source)
        seed.add_mode(mode, "gompertz" if is_rail else "forecast", until, {segment: 1})
        seed.add_fleet(fleet, mode, fleet.partition("_")[0])
        seed.add("fleet_allocation", FIRST_YEAR, fleet, segment, 1, seed.structure)
        seed.add("capacity", FIRST_YEAR, fleet, rounded(activity / traffic), 1, source)
        seed.add("annual_km", FIRST_YEAR, fleet, annual_km, annual_km_source(seed))
        add_survival(seed, fleet, "Rail" if is_rail else "Aviation")
        reason = f"After 2005 new trains use {ANNUAL_SAVING:.1%} less each year, and aircraft {AIRCRAFT_SAVING:.0%}"
        trend = steady_trend(DATA_YEAR, ANNUAL_SAVING if is_rail else AIRCRAFT_SAVING)
        add_trend(seed, fleet, trend, seed.assumed("non-road-efficiency", reason))
        if is_rail:
            _add_rail_curve(seed, world, mode)
            _add_trains(seed, world, sources, listed, fleet, source)
            continue
        seed.add("gdp_elasticity", FIRST_YEAR, mode, 1, seed.roadmap("aviation", "section 4.E"))
        mj_per_km = world.total(sources, listed, "energy") / traffic
        aircraft = seed.add_technology((fleet, "jet_fuel", "ice"), "standard", (LONG_AGO, None), mj_per_km, source)
        add_exhaust_per_mj(seed, world.figures, aircraft, "aircraft")
        seed.add("sales_share", FIRST_YEAR, fleet, "other", 1, seed.structure)


def _add_demand(seed: RegionSeed, world: World, name: str, mode: str, demand_km: float, source: str) -> int:
    """Returns the last given year."""
    gdp = world.driver(name, "gdp_ppp")
    by_year = {year: demand_km * gdp[year] / gdp[DATA_YEAR] for year in (FIRST_YEAR, DATA_YEAR)}
    if mode.endswith("rail") and (observed := series(world.figures, "world/china_activity", region=name, mode=mode)):
        # The pandemic's years would be a false base for the curve.
        by_year = {year: 1e9 * billions for year, billions in observed.items() if FIRST_YEAR <= year < 2020}
        source = seed.source("china-rail", "published", "National Bureau of Statistics of China (2021)", NOT_SEEN)
    for year, km in by_year.items():
        seed.add("demand", year, mode, rounded(km), source)
    return max(by_year)


def _add_rail_curve(seed: RegionSeed, world: World, mode: str) -> None:
    if mode == "passenger_rail":
        source = seed.roadmap("passenger-curves", "section 4.H")
        seed.add("demand_curve", mode, *PASSENGER_KM_A_HEAD, "petrol", source)
        seed.add("demand_remainder", mode, *ROAD_SHARE, source)
    else:
        reason = (
            "The Roadmap's rail freight coefficients are illegible, so the curve is road freight's, on plain income"
        )
        seed.add("demand_curve", mode, *world.curves["freight"], None, seed.assumed("rail-freight-curve", reason))


def _add_trains(seed: RegionSeed, world: World, sources: list[str], listed: str, fleet: str, source: str) -> None:
    energy, electricity, traffic = (
        world.total(sources, listed, each) for each in ("energy", "electricity", "vehicle_km")
    )
    share = world.mean(sources, listed, "electric_share_of_activity") if electricity else 0.0
    if share < 1:
        mj_per_km = (energy - electricity) / (traffic * (1 - share))
        train = seed.add_technology((fleet, "diesel", "ice"), "standard", (LONG_AGO, None), mj_per_km, source)
        add_exhaust_per_mj(seed, world.figures, train, "rail")
        seed.add("sales_share", FIRST_YEAR, fleet, "diesel", round(1 - share, 6), source)
    if share:
        mj_per_km = electricity / (traffic * share)
        seed.add_technology((fleet, "electricity", "electric"), "standard", (LONG_AGO, None), mj_per_km, source)
        seed.add("sales_share", FIRST_YEAR, fleet, "other", round(share, 6), source)


def add_exhaust_per_mj(seed: RegionSeed, figures: Figures, technology: str, mode: str) -> None:
    source = seed.source("greet-non-road", "derived", "Argonne's GREET, per MJ; PM2.5 stands for particles", NOT_SEEN)
    g_per_gj = (
        figures.value("lifecycle/non_road_emission_factors", mode=mode, pollutant=name, source="GREET")
        for name in ("NOx", "PM2.5", "CO", "CH4", "N2O", "BC")
    )
    seed.add("exhaust_per_mj", technology, *(each / 1e3 for each in g_per_gj), source)
