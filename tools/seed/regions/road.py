"""The Roadmap's seven road modes."""

from statistics import mean

from tools.seed.collector import NOT_SEEN
from tools.seed.figures import Figures, Series, at
from tools.seed.regions.collector import (
    DAVIS,
    EXTRACT,
    FIRST_YEAR,
    LAST_YEAR,
    LONG_AGO,
    PAPER,
    ROAD_SEGMENTS,
    RegionSeed,
    rounded,
)
from tools.seed.regions.world import LAST_ESTIMATE, World, add_curve, series

# Mode, size, demand curve, survival curve, and the name in the table of standards.
FLEETS = {
    "ldv": ("car", "average", "car", "LDV", "ldv"),
    "bus": ("bus", "average", "bus", "HDT", "bus"),
    "two_wheeler": ("motorcycle", "average", "motorcycle", "MCs", "two_wheeler"),
    "three_wheeler": ("three_wheeler", "three_wheeler", "motorcycle", "MCs", "three_wheeler"),
    "light_truck": ("van", "average", "freight", "HDT", "truck"),
    "medium_truck": ("truck", "medium", "freight", "HDT", "truck"),
    "heavy_truck": ("truck", "heavy", "freight", "HDT", "truck"),
}
# Table 12: T, b and g.
SURVIVAL = {
    "LDV": (16.0, 1.9, 4.0),
    "HDT": (20.0, 1.8, 2.0),
    "Rail": (29.0, 2.5, 0.0),
    "Aviation": (26.0, 4.1, 7.0),
    "MCs": (8.5, 6.0, 0.0),
}
TRUCK_SIZES = {
    "light_truck": ("0-1t", "0-2t", "0-2.7t", "0-3.5t", "0-4.5t"),
    "medium_truck": ("1-6t", "2-5t", "5-9t", "2.7-4.5t", "4.5-12t", "3.5-16t", "4.5-15t", "6-14t", "6-15t"),
    "heavy_truck": ("9-16t", "6-30t", ">12t", ">14t", ">15t", "16-32t", ">32t"),
}
# Where the database has no such class, or a figure that is not credible, another region's stands in.
STAND_INS = {
    ("Japan", "bus"): "Western Europe",
    ("Japan", "heavy_truck"): "Western Europe",
    ("China", "light_truck"): "India",
    ("South Korea", "light_truck"): "Japan",
    ("South Korea", "medium_truck"): "Western Europe",
    ("South Korea", "heavy_truck"): "Western Europe",
}
ASSUMED_ANNUAL_KM = {"bus": 40_000, "light_truck": 20_000, "medium_truck": 30_000, "heavy_truck": 60_000}
STANDARDS = ("uncontrolled", *(f"euro{number}" for number in range(1, 7)))
EXHAUST = ("NOx", "PM", "CO", "CH4", "N2O", "BC")
DIESEL_OVER_PETROL, ELECTRIC_OVER_ENGINE = 0.85, 0.3
PLUG_IN_FUEL_RATIO, PLUG_IN_ELECTRIC_SHARE, BATTERY_SHARE_OF_PLUG_INS = 0.75, 0.4, 0.7
CAR_IN_USE_RATIO, ANNUAL_SAVING = 1.15, 0.005
EV_AREAS = {"EU-27": "European Union (27, without the UK)"}


def add_survival(seed: RegionSeed, fleet: str, curve: str) -> None:
    seed.add("survival", FIRST_YEAR, fleet, *SURVIVAL[curve], seed.roadmap("survival", "Tables 12 and 13"))
    seed.add("age_limit", fleet, 40, seed.roadmap("survival", "Tables 12 and 13"))


def add_trend(seed: RegionSeed, fleet: str, engine: Series, source: str, in_use_ratio: float = 1.0) -> None:
    """Electric vehicles improve at half the rate, as in the Roadmap."""
    for year, index in engine.items():
        seed.add("efficiency_trend", year, fleet, rounded(index), rounded(index**0.5), in_use_ratio, source)


def steady_trend(first_year: int, annual_saving: float = ANNUAL_SAVING, start: float = 1.0) -> Series:
    return {first_year: start, LAST_YEAR: start * (1 - annual_saving) ** (LAST_YEAR - first_year)}


def add_road(seed: RegionSeed, world: World, name: str) -> None:
    traffic = {fleet: km for fleet in FLEETS if any((km := world.traffic(name, fleet)).values())}
    loads = {fleet: _add_fleet(seed, world, name, fleet) for fleet in traffic}
    extract = seed.source("roadmap-traffic", "published", f"{EXTRACT}; units inferred", NOT_SEEN)
    carried = seed.source("roadmap-activity", "derived", f"Vehicle-km in the {EXTRACT}, times input_capacity", NOT_SEEN)
    if "three_wheeler" in traffic:
        seed.define("mode", "three_wheeler", "motorcycle", "passenger", "domestic", "passenger")
        for segment in ROAD_SEGMENTS:
            seed.define("journey", "three_wheeler", segment)
    for mode in dict.fromkeys(FLEETS[fleet][0] for fleet in traffic):
        fleets = [fleet for fleet in traffic if FLEETS[fleet][0] == mode]
        seed.add_mode(mode, "gompertz", LAST_ESTIMATE, ROAD_SEGMENTS)
        curve = FLEETS[fleets[0]][2]
        add_curve(seed, world, mode, curve, loads[fleets[0]], "petrol" if curve in ("car", "motorcycle") else "diesel")
        for year in traffic[fleets[0]]:
            if mode_km := sum(traffic[fleet][year] for fleet in fleets):
                seed.add("observed_traffic", year, mode, mode_km, extract)
            if year > LAST_ESTIMATE:
                continue
            demand = {fleet: traffic[fleet][year] * loads[fleet] for fleet in fleets}
            seed.add("demand", year, mode, sum(demand.values()), carried)
            for fleet in fleets if len(fleets) > 1 or year == FIRST_YEAR else ():
                for segment in ROAD_SEGMENTS:
                    seed.add("fleet_allocation", year, fleet, segment, demand[fleet] / sum(demand.values()), carried)


def _add_fleet(seed: RegionSeed, world: World, name: str, fleet: str) -> float:
    """Returns the load."""
    mode, size, _, survival, _ = FLEETS[fleet]
    stand_in = STAND_INS.get((name, fleet))
    sources, sizes = [stand_in] if stand_in else world.sources_of(name), TRUCK_SIZES.get(fleet)

    def parameter(variable: str) -> float:
        return rounded(world.mean(sources, "truck" if sizes else fleet, variable, sizes))

    source = seed.source("davis", "derived", f"{DAVIS}: means by traffic over the nearest regions and sizes", "ECL-2.0")
    if stand_in:
        source = seed.assumed("davis-stand-in", f"{DAVIS}: another region's, where its own is missing or not credible")
    seed.add_fleet(fleet, mode, size)
    seed.add("capacity", FIRST_YEAR, fleet, parameter("load_factor"), 1, source)
    if fleet in ASSUMED_ANNUAL_KM:
        seed.add("annual_km", FIRST_YEAR, fleet, ASSUMED_ANNUAL_KM[fleet], annual_km_source(seed))
    else:
        seed.add("annual_km", FIRST_YEAR, fleet, parameter("annual_km"), source)
    add_survival(seed, fleet, survival)
    reason = f"The Roadmap prints no mileage by age, so the rates are those for South Africa in {PAPER}"
    seed.add("mileage_decay", fleet, 0.082 if fleet == "heavy_truck" else 0.049, seed.assumed("world-decay", reason))
    _add_technologies(seed, world, name, fleet, parameter("energy_per_vehicle_km"))
    return parameter("load_factor")


def annual_km_source(seed: RegionSeed) -> str:
    return seed.assumed("world-annual-km", "Round figures. They set the number of vehicles, and not the traffic")


def _add_technologies(seed: RegionSeed, world: World, name: str, fleet: str, mean_mj_per_km: float) -> None:
    figures, in_use_ratio = world.figures, CAR_IN_USE_RATIO if fleet == "ldv" else 1.0
    diesel = series(figures, "world/roadmap_diesel_share", region=name, mode=fleet) or {FIRST_YEAR: 0.0}
    petrol_mj = mean_mj_per_km / in_use_ratio / (1 - at(diesel, 2005) * (1 - DIESEL_OVER_PETROL))
    reason = (
        f"Energy per km from {DAVIS}, split so that diesel uses {DIESEL_OVER_PETROL} of petrol's, and for cars brought "
        f"to the test cycle. Years of standards from the {EXTRACT}, with India's and China's later laws"
    )
    source = seed.assumed("world-engines", reason)
    lines = {("petrol", "ice"): petrol_mj} if min(diesel.values()) < 1 else {}
    lines |= {("diesel", "ice"): petrol_mj * DIESEL_OVER_PETROL} if any(diesel.values()) else {}
    for (fuel, drivetrain), mj_per_km in lines.items():
        years = _standard_years(figures, name, fleet, fuel)
        add_engines(seed, figures, (fleet, fuel, drivetrain), fleet, years, mj_per_km, source)
    add_battery(seed, fleet, mean_mj_per_km / in_use_ratio)
    plug_ins: Series = {FIRST_YEAR: 0.0}
    if fleet == "ldv":
        _add_plug_in(seed, figures, petrol_mj, mean_mj_per_km / in_use_ratio)
        percent = series(figures, "world/ev_sales_share", region=name, area=EV_AREAS.get(name, _area(name)))
        plug_ins = {2010: 0.0} | {year: each / 100 for year, each in percent.items()} if percent else plug_ins
        _add_car_trend(seed, figures, name, petrol_mj)
    else:
        reason = f"New vehicles use {ANNUAL_SAVING:.1%} less each year after 2005"
        add_trend(seed, fleet, steady_trend(2005), seed.assumed("world-efficiency", reason))
    _add_shares(seed, fleet, diesel, plug_ins)


def _area(name: str) -> str:
    """A region of many countries has no series of its own."""
    return "United States" if name == "US" else name


def _add_shares(seed: RegionSeed, fleet: str, diesel: Series, plug_ins: Series) -> None:
    reason = (
        f"Diesel's share of traffic in the {EXTRACT} stands for its share of sales. Plug-in cars are the IEA's Global "
        f"EV Outlook to 2025, {BATTERY_SHARE_OF_PLUG_INS:.0%} of them battery, then constant; none where it has no data"
    )
    source = seed.assumed("world-sales-shares", reason)
    years = sorted({*diesel, *plug_ins})
    plugged = [at(plug_ins, year) for year in years]
    on_diesel = [at(diesel, year) * (1 - each) for year, each in zip(years, plugged, strict=True)]
    shares = {
        "battery": [each * BATTERY_SHARE_OF_PLUG_INS for each in plugged],
        "plug_in_hybrid": [each * (1 - BATTERY_SHARE_OF_PLUG_INS) for each in plugged],
        "diesel": on_diesel,
        "other": [1 - each - other for each, other in zip(plugged, on_diesel, strict=True)],
    }
    for powertrain, by_year in shares.items():
        for year, share in zip(years if len(set(by_year)) > 1 else years[:1], by_year, strict=False):
            if any(by_year):
                seed.add("sales_share", year, fleet, powertrain, round(share, 6), source)


def _standard_years(figures: Figures, name: str, fleet: str, fuel: str) -> dict[str, int]:
    """Petrol buses and trucks have no years of their own, and take those of cars."""
    mode = "ldv" if fuel == "petrol" and FLEETS[fleet][3] == "HDT" else FLEETS[fleet][4]
    rows = figures.rows("world/emission_standard_years", region=name, mode=mode, fuel=_published(fuel))
    return {_vintage(row["standard"]): int(row["value"]) for row in rows}


def _published(fuel: str) -> str:
    return "gasoline" if fuel == "petrol" else fuel


def _vintage(standard: str) -> str:
    return standard.replace("Bharat Stage VI", "Euro 6").lower().replace(" ", "")


def add_engines(
    seed: RegionSeed,
    figures: Figures,
    line: tuple[str, str, str],
    like: str,
    years: dict[str, int],
    mj_per_km: float,
    source: str,
) -> None:
    """A technology for each standard. The last is there even if it is not adopted, for a policy to bring in."""
    years = {"uncontrolled": LONG_AGO, STANDARDS[-1]: LAST_YEAR + 1} | years
    for vintage in (each for each in STANDARDS if each in years):
        later = [years[each] for each in STANDARDS[STANDARDS.index(vintage) + 1 :] if each in years]
        if not later or min(later) > years[vintage]:
            technology = seed.add_technology(
                line, vintage, (years[vintage], min(later, default=None)), mj_per_km, source
            )
            _add_exhaust(seed, figures, technology, like, line[1], vintage)


def _add_exhaust(seed: RegionSeed, figures: Figures, technology: str, like: str, fuel: str, vintage: str) -> None:
    file, source = "world/roadmap_emission_factors", seed.source("roadmap-exhaust", "published", EXTRACT, NOT_SEEN)
    rows = figures.rows(file, mode=like, fuel=_published(fuel))
    if not rows:
        rows = figures.rows(file, mode="light_truck", fuel=_published(fuel))
        source = seed.assumed(
            "petrol-heavy-exhaust", "Petrol buses and trucks take the Roadmap's light trucks' factors"
        )
    by_pollutant = {row["pollutant"]: row["value"] for row in rows if _vintage(row["standard"]) == vintage}
    seed.add("exhaust_per_km", technology, *(by_pollutant[name] for name in EXHAUST), source)


def _electric_source(seed: RegionSeed) -> str:
    reason = (
        f"A battery vehicle uses {ELECTRIC_OVER_ENGINE} of its class's energy. A plug-in hybrid runs "
        f"{PLUG_IN_ELECTRIC_SHARE:.0%} of its distance like one, and the rest on {PLUG_IN_FUEL_RATIO} of the petrol"
    )
    return seed.assumed("world-electric", reason)


def add_battery(seed: RegionSeed, fleet: str, engine_mj_per_km: float) -> None:
    mj_per_km = ELECTRIC_OVER_ENGINE * engine_mj_per_km
    seed.add_technology((fleet, "electricity", "bev"), "standard", (2010, None), mj_per_km, _electric_source(seed))


def _add_plug_in(seed: RegionSeed, figures: Figures, petrol_mj: float, mean_mj: float) -> None:
    source = _electric_source(seed)
    name = seed.add_technology(("ldv", "petrol", "phev"), "euro6", (2010, None), PLUG_IN_FUEL_RATIO * petrol_mj, source)
    _add_exhaust(seed, figures, name, "ldv", "petrol", "euro6")
    for segment in ROAD_SEGMENTS:
        seed.add("electric_share", name, segment, PLUG_IN_ELECTRIC_SHARE, source)
        seed.add(
            "rated_consumption", name, segment, None, rounded(ELECTRIC_OVER_ENGINE * mean_mj / 0.036), None, source
        )


def _add_car_trend(seed: RegionSeed, figures: Figures, name: str, petrol_mj: float) -> None:
    rows = figures.rows("world/new_car_fuel_economy_2017", region=name, powertrain="petrol")
    in_2017 = mean(float(row["value"]) for row in rows) / 100 * seed.fuel("petrol", "mj_per_litre") / petrol_mj
    reason = (
        f"Flat to 2005, straight to the GFEI's petrol cars of 2017 (the mean of the region's countries that it lists), "
        f"then {ANNUAL_SAVING:.1%} less a year. In use, {CAR_IN_USE_RATIO} of that: the EU's ratio for 2005 in {PAPER}"
    )
    trend = {2005: 1.0} | steady_trend(2017, start=in_2017)
    add_trend(seed, "ldv", trend, seed.assumed("world-car-efficiency", reason), CAR_IN_USE_RATIO)
