"""South Africa: the 24 classes of the parc paper, each a fleet that is built from its sales."""

from typing import NamedTuple

from tools.seed.collector import NOT_SEEN
from tools.seed.figures import Figures
from tools.seed.regions.collector import FIRST_YEAR, LONG_AGO, PAPER, PRICE_YEAR, ROAD_SEGMENTS, RegionSeed
from tools.seed.regions.road import ANNUAL_SAVING, add_battery, add_engines, add_trend, steady_trend
from tools.seed.regions.world import World, add_curve, add_economy, series, spliced

PAPER_YEAR, LAST_CLASS_YEAR = 2014, 2017
CALIBRATION = "University of Cape Town, vehicle parc calibration v10.04 (2021; GitHub brunomerven/SATIMGE_Veda)"


class Printed(NamedTuple):
    """One class in Tables 1 to 10. The last four are the paper's results, which no run reads."""

    life_years: float
    steepness: float
    new_km: float
    new_litres_per_100km: float
    capacity: float
    load_factor: float
    mean_age_years: float
    mean_km: float
    mean_litres_per_100km: float
    load: float


CLASSES = {
    "CarDiesel": Printed(23, 3.0, 21_000, 7.4, 1.4, 1, 6.0, 16_748, 8.1, 1.4),
    "CarGasoline": Printed(24, 2.7, 21_000, 7.8, 1.4, 1, 10.5, 14_457, 8.2, 1.4),
    "CarHybridDiesel": Printed(22, 3.0, 21_000, 5.8, 1.4, 1, 0.3, 20_726, 5.8, 1.4),
    "CarHybridGasoline": Printed(22, 3.0, 21_000, 6.0, 1.4, 1, 3.0, 18_715, 6.1, 1.4),
    "CarElectric": Printed(20, 3.0, 21_000, 2.2, 1.4, 1, 0.7, 20_417, 2.2, 1.4),
    "BusDiesel": Printed(30, 3.5, 40_000, 28.3, 25, 1, 12.5, 26_136, 32.6, 25),
    "MBTDiesel": Printed(23.4, 3.0, 40_000, 12.7, 14, 1, 3.3, 35_371, 13.3, 14),
    "MBTGasoline": Printed(23.4, 3.0, 40_000, 13.7, 14, 1, 13.0, 25_243, 14.4, 14),
    "SUVDiesel": Printed(23, 3.0, 24_000, 10.8, 1.4, 1, 4.6, 20_209, 11.5, 1.4),
    "SUVGasoline": Printed(23, 3.0, 24_000, 13.5, 1.4, 1, 5.4, 19_646, 13.8, 1.4),
    "SUVHybridGasoline": Printed(22, 3.0, 24_000, 6.9, 1.4, 1, 3.5, 20_899, 7.0, 1.4),
    "MotoGasoline": Printed(22, 3.0, 10_000, 4.9, 1.1, 1, 7.5, 7_610, 5.1, 1.1),
    "LCVDiesel": Printed(23, 4, 30_800, 11.3, 1.0, 0.40, 7.9, 20_397, 12.4, 0.4),
    "LCVGasoline": Printed(23, 3, 28_000, 14.3, 1.0, 0.40, 11.6, 18_417, 15.0, 0.4),
    "HCV1Gasoline": Printed(23, 4, 50_000, 16.5, 3.0, 0.45, 20.2, 10_311, 17.8, 1.5),
    "HCV1Diesel": Printed(23, 3, 55_000, 15.6, 3.3, 0.45, 8.7, 37_517, 17.3, 1.4),
    "HCV2Diesel": Printed(23, 3, 55_000, 19.4, 5.0, 0.50, 9.1, 27_195, 21.2, 2.5),
    "HCV3Diesel": Printed(23, 2, 77_000, 22.2, 9.1, 0.55, 9.0, 51_398, 24.6, 5.0),
    "HCV4Diesel": Printed(23, 3, 93_500, 25.5, 13.2, 0.60, 9.3, 60_800, 28.6, 7.9),
    "HCV5Diesel": Printed(23, 3, 106_700, 28.3, 16.8, 0.65, 9.1, 62_461, 31.2, 10.9),
    "HCV6Diesel": Printed(23, 3, 111_100, 41.7, 26.6, 0.78, 7.5, 69_225, 44.9, 20.7),
    "HCV7Diesel": Printed(23, 2, 111_100, 38.3, 24.5, 0.76, 7.8, 67_875, 41.5, 18.6),
    "HCV8Diesel": Printed(23, 2, 111_100, 40.0, 25.2, 0.73, 4.6, 82_501, 42.0, 18.4),
    "HCV9Diesel": Printed(23, 2, 111_100, 46.7, 30.0, 0.73, 8.3, 62_214, 51.6, 21.9),
}
# Mode, size, and the Roadmap's mode whose exhaust factors it takes.
KINDS = {
    "Car": ("car", "average", "ldv"),
    "SUV": ("car", "suv", "ldv"),
    "Bus": ("bus", "average", "bus"),
    "MBT": ("bus", "mini", "light_truck"),
    "Moto": ("motorcycle", "average", "two_wheeler"),
    "LCV": ("van", "average", "light_truck"),
    **{f"HCV{number}": ("truck", "medium", "medium_truck") for number in (1, 2)},
    **{f"HCV{number}": ("truck", "heavy", "heavy_truck") for number in range(3, 10)},
}
LONG_HAUL = ("HCV6", "HCV7", "HCV8", "HCV9")
CURVES = {"car": "car", "bus": "bus", "motorcycle": "motorcycle", "van": "freight", "truck": "freight"}
STANDARD_YEARS = {"euro2": 2008}


def add_south_africa(seed: RegionSeed, world: World) -> None:
    figures = world.figures
    early, late = "SSP2, SSP database v9 (2013), OECD Env-Growth", "SSP2 baseline, IMAGE 3.4 (PBL)"
    millions, billions = (
        spliced(*(series(figures, "south_africa/population_gdp", variable=name, source=each) for each in (early, late)))
        for name in ("population", "gdp_ppp")
    )
    add_economy(seed, world, millions, billions, figures.value("south_africa/petrol_price", year=str(PRICE_YEAR)))
    recent = series(figures, "south_africa/new_vehicle_sales_total_recent")
    for mode, curve in CURVES.items():
        seed.add_mode(mode, "gompertz", max(recent), ROAD_SEGMENTS)
        load = {"car": 1.4, "bus": 14, "motorcycle": 1.1}.get(mode, 1)
        add_curve(seed, world, mode, curve, load, "diesel" if curve == "freight" else "petrol")
    for name, printed in CLASSES.items():
        fleet = _add_class(seed, figures, name, printed, max(recent))
        _add_sales(seed, figures, name, fleet, recent)
    source = seed.source("sapia", "published", f"SAPIA's sales as assigned to transport in {CALIBRATION}", NOT_SEEN)
    for fuel in ("petrol", "diesel"):
        for year, litres in series(figures, "south_africa/road_fuel_sales", fuel=fuel).items():
            if year <= LAST_CLASS_YEAR:
                seed.add("benchmark", year, f"road_{fuel}_million_litres", litres, "statistic", None, 10, source)


def _add_class(seed: RegionSeed, figures: Figures, name: str, printed: Printed, until: int) -> str:
    kind = next(each for each in KINDS if name.startswith(each))
    mode, size, like = KINDS[kind]
    fuel = "diesel" if "Diesel" in name else "petrol" if "Gasoline" in name else "electricity"
    is_hybrid = "Hybrid" in name
    fleet = "_".join(["za", kind.lower(), *["hybrid"] * is_hybrid, fuel.replace("electricity", "electric")])
    paper = seed.source("parc-paper", "published", f"{PAPER}, Tables 1 to 10 and their text", NOT_SEEN)
    seed.add_fleet(fleet, mode, size, "sales", until)
    seed.add("survival", FIRST_YEAR, fleet, printed.life_years, printed.steepness, 0, paper)
    seed.add("annual_km", FIRST_YEAR, fleet, printed.new_km, paper)
    seed.add("mileage_decay", fleet, 0.082 if kind in LONG_HAUL else 0.049, paper)
    seed.add("capacity", FIRST_YEAR, fleet, printed.capacity, printed.load_factor, paper)
    seed.add("fleet_benchmark", PAPER_YEAR, fleet, *printed[-4:], paper)

    # The paper gives its electric car in litres of petrol.
    mj_per_km = (
        printed.new_litres_per_100km / 100 * seed.fuel("diesel" if fuel == "diesel" else "petrol", "mj_per_litre")
    )
    if fuel == "electricity":
        seed.add_technology((fleet, fuel, "bev"), "standard", (LONG_AGO, None), mj_per_km, paper)
    else:
        reason = f"Consumption from {PAPER}, Tables 6 and 7. No exhaust standard until Euro 2 in 2008, from memory"
        line = (fleet, fuel, "hev" if is_hybrid else "ice")
        add_engines(seed, figures, line, like, STANDARD_YEARS, mj_per_km, seed.assumed("parc-engines", reason))
        add_battery(seed, fleet, mj_per_km)
    powertrain = "hybrid" if is_hybrid else {"diesel": "diesel", "petrol": "other", "electricity": "battery"}[fuel]
    seed.add("sales_share", FIRST_YEAR, fleet, powertrain, 1, seed.structure)

    saving = 0.015 if fuel == "diesel" and like not in ("ldv", "light_truck") else 0.005
    add_trend(seed, fleet, {FIRST_YEAR: (1 - saving) ** (FIRST_YEAR - PAPER_YEAR), PAPER_YEAR: 1.0}, paper)
    reason = f"New vehicles use {ANNUAL_SAVING:.1%} less each year after 2014"
    later = {year: index for year, index in steady_trend(PAPER_YEAR).items() if year > PAPER_YEAR}
    add_trend(seed, fleet, later, seed.assumed("parc-efficiency", reason))
    return fleet


def _add_sales(seed: RegionSeed, figures: Figures, name: str, fleet: str, recent: dict[int, float]) -> None:
    file = "south_africa/new_vehicle_sales"
    sales = series(figures, file, vehicle_class=name)
    source = seed.source("parc-sales", "published", CALIBRATION, NOT_SEEN)
    for year, vehicles in sales.items():
        seed.add("given_sales", year, fleet, vehicles, source)
    rows = figures.rows(file, year=str(LAST_CLASS_YEAR))
    total = sum(float(row["value"]) for row in rows if row["vehicle_class"] != "MotoGasoline")
    source = seed.assumed("parc-recent-sales", "Each class moves from 2017 with NAAMSA's total sales, as in the press")
    for year, vehicles in recent.items():
        seed.add("given_sales", year, fleet, round(sales[LAST_CLASS_YEAR] * vehicles / total), source)
