"""Fleet rules, capacities and survival: the guide's Tables 5 to 12, and observed fleets."""

from dataclasses import dataclass, field

import numpy as np

from tools.seed.collector import FIRST_YEAR, GUIDE, LAST_YEAR, NOT_SEEN, OGL, Seed
from tools.seed.definitions import FLEETS, vehicle_type_of
from tools.seed.figures import Figures, Series, at
from tools.seed.guide import CLASSES, ROAD_SEGMENTS, Guide, figure

GUIDE_YEAR = 2008
CAR_SEATS = 5
RULES = {
    "car": "ownership",
    "van": "gdp",
    "truck": "gdp",
    "aircraft": "trips",
    "train": "investment",
    "ship": "constant",
}
RULE_HEADROOM = {"van": 1.3, "truck": 1.3, "train": 2.0, "ship": 2.0}
ROAD_TRIP_KM = {"urban": 5, "rural": 15, "motorway": 60}
NATIONAL_FREIGHT_TRAIN_SHARE = 0.05

# The fleets in the order of each table's rows, and how many cells of text come before its numbers.
TABLE_ROWS = {
    5: (1, ["motorcycle"]),
    6: (2, ["bus_urban", "bus_mini", "bus_coach"]),
    7: (1, ["van", "truck_medium", "truck_heavy"]),
    8: (2, ["aircraft_short_haul", "aircraft_medium_haul", "aircraft_long_haul", "aircraft_supersonic"]),
    9: (2, ["aircraft_freight_short_haul", "aircraft_freight_medium_haul", "aircraft_freight_long_haul"]),
    10: (1, ["train_light", "train_regional", "train_intercity", "train_high_speed", "train_freight_regional"]),
    11: (1, ["ship_inland", "ship_coastal", "ship_maritime"]),
}


@dataclass
class Fleet:
    """`rest` holds the table's further columns: annual km or trips first."""

    capacity: float
    load_factor: Series
    rest: list[float]
    source: str
    allocation: float = 1.0
    vehicles: Series = field(default_factory=dict)

    def load(self, year: int) -> float:
        return self.capacity * at(self.load_factor, year)


def add_fleets(seed: Seed, guide: Guide, figures: Figures) -> dict[str, Fleet]:
    fleets = _read_fleets(seed, guide, figures)
    rule_source = seed.assumed("fleet-rules", "The guide's rule for each fleet, from the end of its observed series")
    _observe_fleets(fleets, figures)
    citation = (
        f"DfT licensed vehicles (rounded except for cars); Great Britain x {figures.gb_to_uk} for the UK. Trucks are "
        "divided by size as Table 7 of the guide implies, and 1995 takes the figure of 1996"
    )
    observed = seed.source("dft-stock", "derived", citation, OGL)
    for name, fleet in fleets.items():
        vehicle_type = vehicle_type_of(name)
        seed.add(
            "fleet_rule", name, RULES.get(vehicle_type, "distance"), max(fleet.vehicles, default=None), rule_source
        )
        for year, vehicles in fleet.vehicles.items():
            seed.add("given_fleet", year, name, vehicles, observed)
        for year, load_factor in fleet.load_factor.items():
            seed.add("capacity", year, name, fleet.capacity, load_factor, fleet.source)
        _add_use(seed, name, fleet)
        _add_allocation(seed, name, fleet)
    _add_survival(seed, guide)
    _add_buyers(seed)
    return fleets


def _read_fleets(seed: Seed, guide: Guide, figures: Figures) -> dict[str, Fleet]:
    fleets = {}
    for table, (skip, names) in TABLE_ROWS.items():
        for name, row in zip(names, guide.table(f"Table {table}"), strict=True):
            capacity, load_factor, *rest = map(figure, row[skip:])
            fleets[name] = Fleet(
                capacity, {GUIDE_YEAR: load_factor}, rest, seed.guide(f"table-{table}", f"Table {table}")
            )
    for name in ("bus_urban", "bus_coach"):
        fleets[name].load_factor[LAST_YEAR] = 0.30

    uk = figures.uk
    occupancy = uk["pkm_car_van_taxi"][FIRST_YEAR] / (uk["vkm_car"][FIRST_YEAR] + uk["vkm_van"][FIRST_YEAR])
    citation = "DfT: passenger-km over vehicle-km of cars and vans in 1995, in five seats; vehicle-km over cars in 2019"
    annual_km = uk["vkm_car"][2019] / uk["stock_car"][2019] * 1e6
    fleets["car"] = Fleet(
        CAR_SEATS, {GUIDE_YEAR: occupancy / CAR_SEATS}, [annual_km], seed.source("car-use", "derived", citation, OGL)
    )

    medium, heavy = fleets["truck_medium"], fleets["truck_heavy"]
    km_per_tonne_km = uk["vkm_hgv"][GUIDE_YEAR] * figures.gb_to_uk / uk["tkm_road"][GUIDE_YEAR]
    per_medium, per_heavy = 1 / medium.load(GUIDE_YEAR), 1 / heavy.load(GUIDE_YEAR)
    medium.allocation = (km_per_tonne_km - per_heavy) / (per_medium - per_heavy)
    heavy.allocation = 1 - medium.allocation

    regional = fleets["train_freight_regional"]
    fleets["train_freight_national"] = Fleet(
        regional.capacity,
        regional.load_factor,
        regional.rest,
        _freight_train_source(seed),
        NATIONAL_FREIGHT_TRAIN_SHARE,
    )
    regional.allocation = 1 - NATIONAL_FREIGHT_TRAIN_SHARE
    unlisted = seed.assumed(
        "unlisted-aircraft", "Round figures for aircraft that the guide gives no row; neither has demand"
    )
    fleets["aircraft_general"] = Fleet(4, {GUIDE_YEAR: 0.5}, [200, 200], unlisted, allocation=0)
    fleets["aircraft_freight_supersonic"] = Fleet(12, {GUIDE_YEAR: 0.73}, [639, 6000], unlisted)
    return {name: fleets[name] for name in FLEETS}


def licensed_vehicles(figures: Figures, series: str) -> Series:
    in_gb = {year: thousands * 1e3 * figures.gb_to_uk for year, thousands in figures.uk[series].items()}
    in_uk = {year: thousands * 1e3 for year, thousands in figures.uk[f"{series}_uk"].items()}
    return {year: vehicles for year, vehicles in sorted((in_uk | in_gb).items()) if year >= FIRST_YEAR}


def _observe_fleets(fleets: dict[str, Fleet], figures: Figures) -> None:
    fleets["car"].vehicles = licensed_vehicles(figures, "stock_car")
    fleets["van"].vehicles = licensed_vehicles(figures, "stock_van")
    trucks = {name: fleets[name] for name in ("truck_medium", "truck_heavy")}
    needed = {name: fleet.allocation / fleet.load(GUIDE_YEAR) / fleet.rest[0] for name, fleet in trucks.items()}
    for name, fleet in trucks.items():
        fleet.vehicles = {
            year: total * needed[name] / sum(needed.values())
            for year, total in licensed_vehicles(figures, "stock_hgv").items()
        }


def _add_use(seed: Seed, name: str, fleet: Fleet) -> None:
    vehicle_type, segments = vehicle_type_of(name), FLEETS[name][1]
    if vehicle_type == "aircraft":
        seed.add("annual_trips", GUIDE_YEAR, name, fleet.rest[0], fleet.source)
        seed.add("rated_trip", name, segments[0], fleet.rest[1], fleet.source)
        return
    seed.add("annual_km", GUIDE_YEAR, name, fleet.rest[0], fleet.source)
    if vehicle_type in RULE_HEADROOM:
        source = seed.assumed(
            "use-ceiling", "1.3 times the guide's annual km for goods vehicles; twice for trains and ships"
        )
        seed.add("maximum_annual_km", name, fleet.rest[0] * RULE_HEADROOM[vehicle_type], source)
    if vehicle_type in ("van", "truck"):
        seed.add("fleet_regression", name, *fleet.rest[1:], fleet.source)
    if vehicle_type == "train":
        price, investment = fleet.rest[1:]
        source = fleet.source if fleet.allocation == 1 else _freight_train_source(seed)
        seed.add("investment", GUIDE_YEAR, name, investment * 1e6 * fleet.allocation, price * 1e6, GUIDE_YEAR, source)
    if segments[0] in ROAD_SEGMENTS:
        source = seed.assumed(
            "road-trips", "Round trip lengths, under which about a quarter of car distance is run cold"
        )
        for segment, trip_km in ROAD_TRIP_KM.items():
            seed.add("rated_trip", name, segment, trip_km, source)


def _freight_train_source(seed: Seed) -> str:
    return seed.assumed(
        "freight-trains", "Table 10's one freight row, with 5% going to Table 24's all-electric national class"
    )


def _add_allocation(seed: Seed, name: str, fleet: Fleet) -> None:
    if name.startswith("truck"):
        citation = f"The split of tonne-km at which the loads of {GUIDE}, Table 7, give DfT's truck traffic in 2008"
        source = seed.source("truck-sizes", "derived", citation, OGL)
    elif name.startswith("train_freight"):
        source = _freight_train_source(seed)
    else:
        source = seed.guide("fleet-rules", "Vehicle ownership")
    for segment in FLEETS[name][1] if fleet.allocation else ():
        seed.add("fleet_allocation", GUIDE_YEAR, name, segment, fleet.allocation, source)


def _add_survival(seed: Seed, guide: Guide) -> None:
    printed = {row[0]: (float(row[1]), float(row[2])) for row in guide.table("Table 12") if row[1]}
    # "Tucks" is the guide's spelling.
    rows = {
        "motorcycle": "Motorcycle",
        "car": "Car",
        "bus": "Bus & coach",
        "van": "Vans",
        "truck": "Tucks",
        "ship": "Ships",
    }
    upkeep = {"motorcycle": 0.08, "car": 0.06, "van": 0.08}
    costs = seed.assumed(
        "ownership-cost",
        "Price is spread over the mean life of Table 12; upkeep is a round share; businesses reclaim VAT",
    )
    for name in FLEETS:
        kind = vehicle_type_of(name)
        life, steepness = printed[rows.get(kind) or f"{'Freight' if 'freight' in name else 'Passenger'} {kind}"]
        seed.add("survival", GUIDE_YEAR, name, life, steepness, -steepness, seed.guide("table-12", "Table 12"))
        ages = np.arange(0.005, 100, 0.01)
        mean_life = round(float(np.exp(-(((ages + steepness) / life) ** steepness)).sum() * 0.01), 1)
        seed.add("ownership_cost", name, mean_life, upkeep.get(kind, 0.10), int(kind in ("car", "motorcycle")), costs)
    growth = seed.assumed(
        "past-sales", "Sales of aircraft grew about 5% a year before 1995, and those of the rest were flat"
    )
    for name in FLEETS:
        seed.add("past_sales", name, 0.05 if vehicle_type_of(name) == "aircraft" else 0, growth)
    seed.add("mileage_decline", "car", 0.01, seed.guide("equation-31", "Equation 31"))


def _add_buyers(seed: Seed) -> None:
    source = seed.guide("buyers", "Disaggregation of the Total Number of New Vehicles by Size")
    for name in CLASSES.values():
        seed.add(
            "size_share",
            GUIDE_YEAR,
            name,
            {"car_small": 0.25, "car_medium": 0.6, "car_large": 0.15}.get(name, 1),
            source,
        )
    shares = seed.assumed(
        "buyer-shares", "The guide puts fleet and business cars at over half; motorcycles are private"
    )
    rates = seed.source(
        "discount-rates", "derived", f"{GUIDE}: its private and commercial car rates, for all vehicles", NOT_SEEN
    )
    for name in FLEETS:
        buyers = {"car": {"private": 0.45, "fleet": 0.55}, "motorcycle": {"private": 1.0}}.get(name, {"fleet": 1.0})
        for buyer, share in buyers.items():
            seed.add("buyer_share", GUIDE_YEAR, name, buyer, share, shares)
            seed.add("discount_rate", GUIDE_YEAR, name, buyer, 0.3 if buyer == "private" else 0.1, rates)
