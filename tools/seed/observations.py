"""The statistics that calibration fits, and the published figures that nothing is fitted to."""

from tools.seed.collector import FIRST_YEAR, NOT_SEEN, OGL, Seed
from tools.seed.figures import Figures

ROAD_SERIES = {"motorcycle": "motorcycle", "car": "car", "bus": "bus", "van": "van", "truck": "hgv"}
# The series to add up, and any other mode that they cover.
CO2_SERIES: dict[str, tuple[str, str | None]] = {
    **{mode: (name, None) for mode, name in ROAD_SERIES.items()},
    "passenger_rail": ("rail_diesel_intercity rail_diesel_regional", None),
    "freight_rail": ("rail_diesel_freight", None),
    "domestic_air": ("air_domestic", "domestic_air_freight"),
    "international_air": ("air_international", "international_air_freight"),
    "coastal_shipping": ("shipping_coastal", None),
    "international_shipping": ("shipping_international", None),
}
FLEETS_OF_AGE = {"car": "car", "van": "van", "hgv": "truck_medium truck_heavy", "bus": "bus_urban bus_mini bus_coach"}
LAST_YEAR_WITHOUT_MILD_HYBRIDS = 2018
PANDEMIC_AND_RECOVERY = range(2020, 2024)
AIR_QUALITY_TOLERANCE = 20


def add_observations(seed: Seed, figures: Figures) -> None:
    uk, to_uk = figures.uk, figures.gb_to_uk
    traffic = seed.source("observed-traffic", "derived", f"DfT TRA0101, Great Britain x {to_uk} for the UK", OGL)
    for mode, name in ROAD_SERIES.items():
        for year, km in uk[f"vkm_{name}"].items():
            seed.add("observed_traffic", year, mode, km * 1e9 * to_uk, traffic)
    inventory = seed.source("observed-co2", "derived", "NAEI 1990-2023, fossil carbon x 44/12, summed by mode", OGL)
    for mode, (names, also_covers) in CO2_SERIES.items():
        for year in uk["co2_car"]:
            tonnes = sum(uk[f"co2_{name}"][year] for name in names.split()) * 1e6
            seed.add("observed_co2", year, mode, tonnes, also_covers, inventory)
    citation = (
        "DfT mean ages, as reported in the trade press. That of cars in 1994 stands for 1995; one serves all sizes"
    )
    ages = seed.source("observed-ages", "derived", citation, OGL)
    for name, fleets in FLEETS_OF_AGE.items():
        for fleet in fleets.split():
            for year, age in uk[f"mean_age_{name}"].items():
                seed.add("observed_age", max(year, FIRST_YEAR), fleet, age, ages)
    pandemic = seed.assumed("pandemic", "Lockdowns and the recovery from them say nothing about income and travel")
    for year in PANDEMIC_AND_RECOVERY:
        seed.add("trend_weight", year, 0, pandemic)
    _add_sales(seed, figures)
    _add_statistics(seed, figures)
    _add_projections(seed, figures)


def _add_sales(seed: Seed, figures: Figures) -> None:
    uk = figures.uk
    citation = (
        f"DfT VEH1153, Great Britain x {figures.gb_to_uk} for the UK. Hybrids are left out after "
        f"{LAST_YEAR_WITHOUT_MILD_HYBRIDS}, when the series begins to count mild hybrids"
    )
    dft = seed.source("observed-sales", "derived", citation, OGL)
    smmt = seed.source(
        "smmt-sales", "derived", "SMMT New Car CO2 reports: UK registrations and diesel's share", NOT_SEEN
    )
    early = uk["new_car_total_smmt"]
    diesel = {year: percent / 100 for year, percent in uk["new_car_diesel_share_smmt"].items()}
    diesel |= {year: thousands / early[year] for year, thousands in uk["new_car_diesel_smmt"].items()}
    for year, thousands in early.items():
        seed.add("observed_sales", year, "car", thousands * 1e3, smmt)
        seed.add("observed_sales_share", year, "car", "diesel", diesel[year], smmt)
    for year, thousands in uk["new_car_total"].items():
        seed.add("observed_sales", year, "car", thousands * 1e3 * figures.gb_to_uk, dft)
        for powertrain, name in {
            "battery": "bev",
            "plug_in_hybrid": "phev",
            "hybrid": "hev",
            "diesel": "diesel",
        }.items():
            if powertrain != "hybrid" or year <= LAST_YEAR_WITHOUT_MILD_HYBRIDS:
                seed.add("observed_sales_share", year, "car", powertrain, uk[f"new_car_{name}"][year] / thousands, dft)
    iea = seed.source(
        "iea-sales", "derived", "IEA Global EV Data 2024, with plug-in hybrids read as battery", "CC BY 4.0"
    )
    for mode in ("van", "bus", "truck"):
        for year, percent in uk[f"ev_sales_share_{mode}"].items():
            seed.add("observed_sales_share", year, mode, "battery", percent / 100, iea)


def _add_statistics(seed: Seed, figures: Figures) -> None:
    uk = figures.uk

    def add(name: str, series: dict[int, float], source: str, tolerance: float | None = None) -> None:
        for year, value in series.items():
            seed.add("benchmark", year, name, value, "statistic", None, tolerance, source)

    defra = seed.source("defra-road", "published", "Defra, emissions of air pollutants by source", OGL)
    for name in ("nox", "pm25", "pm10", "nmvoc"):
        add(f"road_{name}_kt", uk[f"road_{name}"], defra, AIR_QUALITY_TOLERANCE if name in ("nox", "pm25") else None)
    for fuel in ("petrol", "diesel"):
        add(f"road_{fuel}_co2_mt", uk[f"co2_road_{fuel}"], "observed-co2")
    ecuk = seed.source("ecuk-energy", "published", "BEIS, Energy Consumption in the UK, 2016, at second hand", OGL)
    for name, series in {"car": "car", "bus": "bus", "train": "rail"}.items():
        add(f"{name}_energy_twh", uk[f"energy_{series}"], ecuk)
    desnz = seed.source("desnz-ghg", "published", "DESNZ territorial emissions; 2025 is provisional", OGL)
    later = {year: each for year, each in uk["ghg_domestic_transport"].items() if year not in uk["co2_car"]}
    add("domestic_ghg_mt", later, desnz)
    add(
        "car_mean_age_years",
        uk["mean_age_car_smmt"],
        seed.source("smmt-age", "published", "SMMT, age of cars", NOT_SEEN),
    )
    stock = seed.source("dft-stock-shares", "derived", "DfT VEH0203 and VEH1103a: licensed cars by fuel over all", OGL)
    for name, series, first in (("diesel", "diesel", FIRST_YEAR), ("battery", "bev", 2019)):
        cars = uk[f"stock_car_{series}"]
        add(f"car_{name}_stock_share", {y: 100 * cars[y] / uk["stock_car"][y] for y in cars if y >= first}, stock)


def _add_projections(seed: Seed, figures: Figures) -> None:
    reported = "as reported in the trade press"
    cb7 = seed.source(
        "ccc-seventh-budget", "published", f"Climate Change Committee, Seventh Carbon Budget, {reported}", NOT_SEEN
    )
    cb6 = seed.source(
        "ccc-sixth-budget", "published", f"Climate Change Committee, Sixth Carbon Budget, {reported}", NOT_SEEN
    )
    nrtp = seed.source(
        "nrtp-core", "published", f"DfT National Road Traffic Projections, core, England and Wales, {reported}", OGL
    )
    tag = seed.source("tag-fleet", "published", "DfT TAG data book v2.03, A1.3.9", OGL)
    projections = [
        ("surface_ghg_mt", "cb7_surface_transport_ghg", cb7),
        ("surface_ghg_mt", "cb6_surface_transport_ghg", cb6),
        ("road_traffic_billion_km", "nrtp_traffic_core_change_since_2025", nrtp),
        ("road_co2_mt", "nrtp_co2_core_change_since_2025", nrtp),
    ]
    for mode in ("car", "van"):
        projections += [
            (f"{mode}_battery_stock_share", f"cb7_electric_fleet_share_{mode}", cb7),
            (f"{mode}_battery_sales_share", f"cb7_electric_sales_share_{mode}", cb7),
            (f"{mode}_electric_km_share", f"tag_vkm_share_{mode}_electric", tag),
        ]
    for name, series, source in projections:
        for year, value in figures.uk[series].items():
            seed.add("benchmark", year, name, value, "projection", 2025 if source == nrtp else None, None, source)
