"""Wear, the exhaust of trains, ships and aircraft, and the VOC split."""

from collections.abc import Mapping

from tcm.model.vocabulary import EXHAUST, PHASES, VOC_SPECIES, WEAR_PROCESSES
from tools.seed.collector import EEA, GUIDE, NOT_SEEN, Seed
from tools.seed.exhaust import GUIDEBOOK, PUBLISHED_CLASS
from tools.seed.figures import Figures
from tools.seed.fuels import Fuel
from tools.seed.guide import Guide

AXLES = {"bus_mini": 2, "bus_urban": 2, "bus_coach": 2, "truck_medium": 2, "truck_heavy": 5}
HALF_LOAD = 0.5
LANDING_TAKE_OFF_KM = 30
NON_ROAD = "lifecycle/non_road_emission_factors"


def add_wear(seed: Seed, figures: Figures) -> None:
    published = seed.source("emep-wear", "published", f"{GUIDEBOOK} 2016, 1.A.3.b.vi-vii, Tier 2", EEA)
    citation = (
        f"{GUIDEBOOK} 2016, 1.A.3.b.vi-vii, Tier 2, at half load, with five axles for heavy trucks and two for the rest"
    )
    heavy = seed.source("emep-wear-heavy", "derived", citation, EEA)
    for vehicle_class, (vehicle, _) in PUBLISHED_CLASS.items():
        for process in WEAR_PROCESSES:
            if vehicle_class in AXLES and process != "road":
                (row,) = figures.rows("road/non_exhaust_heavy", process=process)
                axles = AXLES[vehicle_class] if row["multiplier_is_per_axle"] == "yes" else 1
                load = float(row["load_intercept"]) + float(row["load_slope"]) * HALF_LOAD
                seed.add(
                    "wear",
                    vehicle_class,
                    process,
                    float(row["car_tsp_g_per_km"]) * float(row["multiplier"]) * axles * load,
                    heavy,
                )
            else:
                match = {
                    "edition": "2016",
                    "vehicle": "hgv_bus_coach" if vehicle_class in AXLES else vehicle,
                    "process": process,
                }
                seed.add(
                    "wear",
                    vehicle_class,
                    process,
                    figures.value("road/non_exhaust_tsp", "tsp_g_per_km", **match),
                    published,
                )
    columns = ("low_speed_kmh", "factor_below", "high_speed_kmh", "factor_above", "slope_between", "intercept_between")
    for process in WEAR_PROCESSES:
        sizes = [
            figures.value("road/pm_size_fractions", "fraction", process=process, size=size, fraction_of="TSP")
            for size in ("PM10", "PM2.5")
        ]
        rows = figures.rows("road/non_exhaust_speed", process=process)
        seed.add(
            "wear_process",
            process,
            *sizes,
            *([rows[0][name] for name in columns] if rows else (0, 1, 0, 1, 0, 1)),
            published,
        )


def add_non_road(seed: Seed, guide: Guide, figures: Figures, fuels: Mapping[str, Fuel]) -> None:
    def factors(mode: str, fuel: str, phase: str, source: str) -> dict[str, float]:
        return {
            row["pollutant"]: float(row["value"])
            for row in figures.rows(NON_ROAD, mode=mode, fuel=fuel, phase=phase, source=source)
        }

    def greet_per_kg(mode: str, fuel: str, phase: str, like: str) -> dict[str, float]:
        gj_per_kg = fuels[like].mj_per_litre / fuels[like].kg_per_litre / 1e3
        return {name: factors(mode, fuel, phase, "GREET")[name] * gj_per_kg for name in ("CH4", "N2O")}

    citation = (
        f"{GUIDEBOOK} 2023, Tier 1 (1.A.3.a, c and d; ships as gas oil); EUROCONTROL whole-flight factors for cruise; "
        "CH4 and N2O from GREET, or FuelEU Maritime for ships; VOC is NMVOC plus CH4"
    )
    source = seed.source("non-road-exhaust", "derived", citation, f"{NOT_SEEN}; EUROCONTROL CC BY 4.0")
    jet = greet_per_kg("aircraft", "jet_fuel", "whole_flight", "jet_fuel")
    landing = factors("aircraft", "jet_fuel", "landing_and_take_off", "EMEP/EEA 2023") | jet
    cruise = factors("aircraft", "jet_fuel", "whole_flight", "EUROCONTROL") | jet
    published = {
        ("train", "gas_oil", "cruise"): factors("rail", "diesel", "all", "EMEP/EEA 2023")
        | greet_per_kg("rail", "diesel", "all", "gas_oil"),
        ("ship", "marine_oil", "cruise"): factors("ship", "gas_oil", "all", "EMEP/EEA 2023")
        | factors("ship", "gas_oil", "all", "FuelEU Maritime"),
        ("aircraft", "jet_fuel", "cruise"): cruise | {"PM10": cruise["volatile_PM"]},
        ("aircraft", "jet_fuel", "landing_take_off"): landing | {"PM10": landing["PM"]},
    }
    for key, by_name in published.items():
        voc = by_name.get("HC") or by_name["NMVOC"] + by_name["CH4"]
        values = by_name["NOx"], by_name["PM10"], by_name["CO"], voc, by_name["CH4"], by_name["N2O"]
        for quantity, value in zip(EXHAUST, values, strict=True):
            seed.add("non_road_exhaust", *key, quantity, value, source)

    source = seed.assumed("hydrogen-aircraft", "The NOx of jet fuel per MJ, and no other exhaust")
    jet_mj, hydrogen_mj = (
        fuels[name].mj_per_litre / fuels[name].kg_per_litre for name in ("jet_fuel", "liquid_hydrogen")
    )
    for phase in PHASES:
        for quantity in EXHAUST:
            nox = published["aircraft", "jet_fuel", phase]["NOx"] * hydrogen_mj / jet_mj
            seed.add(
                "non_road_exhaust", "aircraft", "liquid_hydrogen", phase, quantity, nox * (quantity == "nox"), source
            )

    airliner = next(each for each in guide.technologies if each.name == "aircraft_medium_haul-jet_fuel-ice-standard2")
    flight_kg_per_km = airliner.consumption / 100 * fuels["jet_fuel"].kg_per_litre
    citation = (
        f"The 30 km of {GUIDE}; an A320's fuel per cycle ({GUIDEBOOK} 2023) against a medium-haul aircraft of Table 24"
    )
    source = seed.source("landing-take-off", "derived", citation, NOT_SEEN)
    seed.add(
        "landing_take_off",
        "aircraft",
        LANDING_TAKE_OFF_KM,
        landing["fuel_burnt"] / LANDING_TAKE_OFF_KM / flight_kg_per_km,
        source,
    )


def add_voc_split(seed: Seed, guide: Guide, figures: Figures) -> None:
    file = "lifecycle/voc_speciation"
    citation = "Exhaust NMVOC species in carculator-utils 1.3.5; benzene from US EPA OMEGA"
    published = seed.source("voc-species", "published", citation, "BSD-3-Clause; EPA licence not seen")
    borrowed = seed.assumed(
        "voc-species", "The split of the nearest road engine; 2% benzene for light and 0.1% for heavy diesels"
    )
    for vehicle_type, fuel in dict.fromkeys((each.vehicle_type, each.fuel) for each in guide.technologies):
        if fuel == "electricity" or "hydrogen" in fuel:
            continue
        is_diesel = fuel in ("diesel", "biodiesel", "gas_oil", "marine_oil", "jet_fuel")
        like = "petrol_car" if not is_diesel else "diesel_car" if vehicle_type in ("car", "van") else "diesel_truck"
        for species in VOC_SPECIES:
            rows = figures.rows(file, vehicle=like, species=species)
            share = rows[0]["value"] if rows else 0.02 if like == "diesel_car" else 0.001
            seed.add(
                "voc_split",
                vehicle_type,
                fuel,
                species,
                share,
                published if rows and like == f"{fuel}_{vehicle_type}" else borrowed,
            )
