"""Everything between the curves and a link's emissions: fuels, hybrids, ageing, failures, primary NO2 and wear."""

from itertools import product

from tcm.links.vocabulary import CATEGORIES, CURVE_QUANTITIES, EUROS, HEAVY_VEHICLES, SIZES
from tcm.model.vocabulary import WEAR_PROCESSES
from tools.seed.collector import EEA, NOT_SEEN, OGL
from tools.seed.exhaust import GUIDEBOOK
from tools.seed.figures import Figures
from tools.seed.links.collector import EFT_GUIDE, WSP_NOTE, LinkSeed

LIGHT_VEHICLES = ("car", "lgv")
EURO_6 = ("euro6", "euro6d_temp", "euro6d", "euro7")
AXLES = {"rigid_hgv": (2, 2, 2, 2, 3, 3, 4, 4), "artic_hgv": (3, 4, 4, 5, 6), "bus": (2, 2, 3), "coach": (2, 3)}
KWH_PER_KM = {"lgv": 0.3, "rigid_hgv": 1.0, "artic_hgv": 1.5, "bus": 1.2, "coach": 1.2, "motorcycle": 0.05}
HYBRID_LOW_SPEED_SCALE = 0.75
OTHER_FUEL_SCALES = {"biodiesel": {"nox": 1.1, "pm": 0.6}, "e85": {"pm": 0.8}}


def add_coefficients(seed: LinkSeed, figures: Figures) -> None:
    _add_energy(seed, figures)
    _add_scales(seed)
    _add_ageing(seed, figures)
    _add_failures(seed)
    _add_no2(seed, figures)
    _add_wear(seed, figures)


def _add_energy(seed: LinkSeed, figures: Figures) -> None:
    citation = f"{WSP_NOTE}, Tables 3 and 5 and section 5.1.7: the toolkit's E10 petrol and B7 diesel"
    source = seed.source("wsp-fuels", "published", citation, NOT_SEEN)
    seed.put("fuel", "petrol", 42.82, 2.964, 1.34, source)
    seed.put("fuel", "diesel", 42.594, 3.169, 1.204, source)
    source = seed.assumed("other-fuels", "Round figures close to the national model's fuels; gas is at 200 bar")
    seed.put("fuel", "lpg", 46, 3.0, 1.85, source)
    seed.put("fuel", "e85", 29, 2.07, 1.27, source)
    seed.put("fuel", "biodiesel", 37.2, 2.82, 1.12, source)
    seed.put("fuel", "biomethane", 48, 2.74, 6.25, source)
    reason = "The toolkit's factors are not published. None to 2023, as WSP's Table 11 implies, then 10% less by 2050"
    for year, scale in ((2023, 1), (2050, 0.9)):
        seed.put("efficiency", year, scale, seed.assumed("efficiency", reason))
    source = seed.source("tag-electric-car", "published", "DfT TAG data book May 2023 (v1.21), A1.3.8, for 2015", OGL)
    seed.put("electricity", "car", figures.value("tag/fuel_curves", "b", vehicle="car", fuel="electric"), source)
    for vehicle, kwh in KWH_PER_KM.items():
        seed.put("electricity", vehicle, kwh, seed.assumed("electricity", "Round figures from memory"))


def _add_scales(seed: LinkSeed) -> None:
    source = seed.source("wsp-hybrids", "published", f"{WSP_NOTE}, section 4.1.2", NOT_SEEN)
    seed.put("rule", "hybrid_speed_kmh", 50, source)
    seed.put("rule", "plug_in_electric_share", 0.32, source)
    hybrids = seed.assumed("hybrids", "The toolkit's reductions are not published. A quarter less at low speeds")
    other_fuels = seed.assumed("other-fuel-exhaust", "Round figures from memory for pure biodiesel and E85")
    for category in CATEGORIES:
        for quantity in CURVE_QUANTITIES if category.drivetrain in ("hev", "phev") else ():
            seed.put("scale", category.name, quantity, 1, HYBRID_LOW_SPEED_SCALE, hybrids)
        for quantity, scale in OTHER_FUEL_SCALES.get(category.fuel or "", {}).items():
            seed.put("scale", category.name, quantity, scale, scale, other_fuels)
    reason = "The toolkit's factors are not published. Sulphur-free blends take 5% off older engines' NOx or particles"
    source = seed.assumed("fuel-quality", reason)
    for vehicle, euro in product(LIGHT_VEHICLES, EUROS[1:4]):
        seed.put("fuel_scale", vehicle, "petrol", euro, "nox", 0.95, source)
    for vehicle, euro in product((*LIGHT_VEHICLES, *HEAVY_VEHICLES), EUROS[:4]):
        seed.put("fuel_scale", vehicle, "diesel", euro, "pm", 0.95, source)


def _add_ageing(seed: LinkSeed, figures: Figures) -> None:
    source = seed.assumed(
        "ageing",
        f"The urban mileage correction of the {GUIDEBOOK}, extended by us: Euro 5 and 6 age as Euro 3 and 4, vans as "
        "large cars, and by 63 km/h it has faded away from Euro 3 on, as we remember the guidebook's road factors",
    )
    seed.put("rule", "ageing_urban_speed_kmh", 19, source)
    seed.put("rule", "ageing_road_speed_kmh", 63, source)
    for vehicle, euro in product(LIGHT_VEHICLES, EUROS[1:-1]):
        is_early = euro in ("euro1", "euro2")
        for size in SIZES[vehicle]:
            (row,) = figures.rows(
                "road/mileage_degradation_urban",
                segment=size if vehicle == "car" else SIZES["car"][-1],
                euro="Euro 1-2" if is_early else "Euro 3-4",
                pollutant="NOx",
            )
            line = row["per_km"], row["intercept"], row["cap_km"]
            seed.put("ageing", vehicle, "petrol", size, euro, "nox", *line, int(is_early), source)


def _add_failures(seed: LinkSeed) -> None:
    source = seed.assumed(
        "failures", "The toolkit's rates are not published. Round figures, falling with each standard"
    )
    catalysts = {"euro1": 0.05, "euro2": 0.05, "euro3": 0.02, "euro4": 0.02, "euro5": 0.01} | dict.fromkeys(
        EURO_6, 0.005
    )
    for vehicle in LIGHT_VEHICLES:
        for euro, share in catalysts.items():
            seed.put("failure", vehicle, "petrol", euro, "nox", share, "pre_euro", source)
        for euro in ("euro5", *EURO_6):
            seed.put("failure", vehicle, "diesel", euro, "pm", 0.01, "euro4", source)
        for euro in EURO_6:
            seed.put("failure", vehicle, "diesel", euro, "nox", 0.005, "euro5", source)


def _add_no2(seed: LinkSeed, figures: Figures) -> None:
    citation = "NAEI primary NO2 factors for road transport (base 2016), fleet averages"
    published = seed.source("naei-no2", "published", citation, OGL)
    for row in figures.rows("road/uk_primary_no2"):
        for vehicle in row["vehicle"].split("_and_"):
            seed.put("no2", vehicle, row["fuel"], row["year"], row["f_no2"], published)
    for vehicle, engine in (("car", "lpg"), ("bus", "cng"), ("coach", "cng")):
        seed.put("no2", vehicle, engine, 2018, 0.03, seed.assumed("gas-no2", "Gas engines are like petrol engines"))


def _add_wear(seed: LinkSeed, figures: Figures) -> None:
    tier_2 = f"{GUIDEBOOK} 2016, 1.A.3.b.vi-vii, Tier 2"
    published = seed.source("emep-wear", "published", tier_2, EEA)
    by_axles = seed.assumed("axles", f"{tier_2}, with our own count of axles for each weight")
    by_load = seed.source("emep-wear-heavy", "derived", f"{tier_2}, multiplied out", EEA)
    for (vehicle, sizes), process in product(SIZES.items(), WEAR_PROCESSES):
        for at, size in enumerate(sizes):
            if vehicle in AXLES and process != "road":
                (row,) = figures.rows("road/non_exhaust_heavy", process=process)
                per_axle = row["multiplier_is_per_axle"] == "yes"
                grams = (
                    float(row["car_tsp_g_per_km"]) * float(row["multiplier"]) * (AXLES[vehicle][at] if per_axle else 1)
                )
                line = grams * float(row["load_intercept"]), grams * float(row["load_slope"])
                seed.put("wear", vehicle, size, process, *line, by_axles if per_axle else by_load)
            else:
                match = {"edition": "2016", "vehicle": "hgv_bus_coach" if vehicle in AXLES else vehicle}
                grams = figures.value("road/non_exhaust_tsp", "tsp_g_per_km", process=process, **match)
                seed.put("wear", vehicle, size, process, grams, 0, published)
    source = seed.source("wear-sizes", "published", f"{tier_2}; PM2.5 from {EFT_GUIDE}, Appendix A", EEA)
    columns = ("low_speed_kmh", "factor_below", "high_speed_kmh", "factor_above", "slope_between", "intercept_between")
    for process in WEAR_PROCESSES:
        rows = figures.rows("road/non_exhaust_speed", process=process)
        fractions = (
            figures.value("road/pm_size_fractions", "fraction", process=process, size=size, fraction_of=whole)
            for size, whole in (("PM10", "TSP"), ("PM2.5", "PM10"))
        )
        by_speed = [rows[0][column] for column in columns] if rows else [0, 1, 0, 1, 0, 1]
        seed.put("wear_process", process, *by_speed, *fractions, source)
