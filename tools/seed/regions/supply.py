"""Fuels and electricity in the regions other than the UK."""

from collections.abc import Sequence

from tcm.model.arrays import MJ_PER_KWH
from tools.seed.collector import NOT_SEEN
from tools.seed.figures import Figures
from tools.seed.regions.collector import FIRST_YEAR, RegionSeed, rounded
from tools.seed.regions.names import SOUTH_AFRICA

POWER = "lifecycle/electricity_generation"
BIOFUELS = {"petrol": "bioethanol", "diesel": "biodiesel", "jet_fuel": "bio_jet_fuel"}
# Percent by volume.
BLENDS: dict[str, dict[str, dict[int, float]]] = {
    "us": {"petrol": {2000: 1.3, 2005: 2.9, 2010: 9.3, 2015: 10}, "diesel": {2005: 0, 2010: 0.5, 2020: 5}},
    "canada": {"petrol": {2000: 0.5, 2005: 1, 2010: 4.5, 2020: 7}},
    "brazil": {"petrol": {2000: 40, 2005: 38, 2010: 50}, "diesel": {2005: 0, 2010: 5, 2020: 11}},
    "eu27": {"petrol": {2000: 0, 2005: 1, 2010: 4.5, 2020: 6}, "diesel": {2000: 0.5, 2005: 1.5, 2010: 5.5, 2020: 7}},
    "china": {"petrol": {2000: 0, 2010: 2}},
    "india": {"petrol": {2005: 0, 2015: 2, 2020: 5, 2025: 18}},
}
# The Roadmap's three tiers of leaders and laggards. The rest are in the third.
TIERS = dict.fromkeys(("us", "canada", "eu27", "japan", "south-korea", "australia"), 1) | dict.fromkeys(
    ("china", "india", "brazil", "mexico", "russia", "non-eu-europe", SOUTH_AFRICA), 2
)
ROAD_SULPHUR = {1: {2000: 350, 2005: 50, 2010: 10}, 2: {2000: 2000, 2010: 350, 2020: 50}, 3: {2000: 3000, 2030: 500}}
CONTROLS = {"nox": 0.5, "so2": 0.85}
CONTROLS_COMPLETE = {1: 2015, 2: 2030, 3: 2045}
COAL_SHARE_OF_FOSSIL = {
    **{"us": 0.3, "canada": 0.2, "mexico": 0.3, "brazil": 0.25, "rest-of-latin-america": 0.15, "eu27": 0.35},
    **{"russia": 0.3, "non-eu-europe": 0.65, "china": 0.95, "japan": 0.48, "india": 0.96, "south-korea": 0.52},
    **{"australia": 0.7, "rest-of-asia-pacific": 0.55, "middle-east": 0.45, "africa": 0.45, SOUTH_AFRICA: 0.97},
}
NON_FOSSIL = ("hydro", "nuclear", "wind", "solar")
PLANT_FACTORS = {
    "GREET": {"CO2": "co2", "CH4": "ch4", "N2O": "n2o", "BC": "black_carbon"},
    "EMEP/EEA 2023": {"NOx": "nox", "SO2": "so2", "CO": "co", "PM10": "pm10", "PM2.5": "pm25"},
}
UPSTREAM = ("co2", "ch4", "n2o", "co", "nox", "so2", "pm10", "pm25")
BLACK_CARBON_SHARE_OF_PM25 = 0.15


def add_supply(seed: RegionSeed, figures: Figures, grid_g_per_kwh: float) -> None:
    fuels = [fuel for fuel in BIOFUELS if fuel != "jet_fuel" or seed.region != SOUTH_AFRICA]
    add_fuel_supply(seed, [*fuels, *(BIOFUELS[fuel] for fuel in fuels)])
    blends = seed.assumed("world-blends", "Round figures from memory for the largest users of biofuel; none elsewhere")
    sulphur = seed.assumed("world-sulphur", "Round figures from memory, for three groups of regions")
    for fuel in fuels:
        seed.add("blend_fuel", fuel, BIOFUELS[fuel], seed.structure)
        for year, percent in BLENDS.get(seed.region, {}).get(fuel, {}).items():
            seed.add("blend", year, fuel, percent / 100, blends)
        path = {FIRST_YEAR: 600} if fuel == "jet_fuel" else ROAD_SULPHUR[TIERS.get(seed.region, 3)]
        for year, mg_per_kg in path.items():
            seed.add("sulphur", year, fuel, mg_per_kg, sulphur)
    _add_grid(seed, figures, grid_g_per_kwh)


def add_fuel_supply(seed: RegionSeed, fuels: Sequence[str]) -> None:
    reason = (
        "One set for every region, as in the Roadmap. It is the set that the UK has: European figures for CO2 and US "
        f"ratios for the rest. Black carbon is {BLACK_CARBON_SHARE_OF_PM25:.0%} of PM2.5"
    )
    source = seed.assumed("world-fuel-supply", reason)
    for fuel in fuels:
        rows = seed.base.find("fuel_supply", fuel=fuel)
        factors = {row["pollutant"]: float(row["supply_g_per_mj"]) for row in rows if row["pollutant"] in UPSTREAM}
        factors["black_carbon"] = BLACK_CARBON_SHARE_OF_PM25 * factors["pm25"]
        for pollutant, g_per_mj in factors.items():
            seed.add("fuel_supply", FIRST_YEAR, fuel, pollutant, rounded(g_per_mj), source)
        if seed.base.find("uptake_credit", fuel=fuel):
            seed.add("uptake_credit", fuel, 1, source)


def _add_grid(seed: RegionSeed, figures: Figures, g_per_kwh: float) -> None:
    seed.add("grid_loss", FIRST_YEAR, 0.08, seed.roadmap("grid-losses", "Appendix C, the default"))
    life_cycle = seed.source("ipcc-non-fossil", "published", "IPCC (2014) life-cycle CO2e by generator", NOT_SEEN)
    co2 = {name: figures.value(POWER, technology=name, scope="life_cycle") for name in (*NON_FOSSIL, "biomass")}
    for name, each in co2.items():
        seed.add("generation_emission", name, "co2", each, life_cycle)
    co2 |= {plant: _add_plant(seed, figures, plant) for plant in ("coal", "gas")}

    coal = COAL_SHARE_OF_FOSSIL[seed.region]
    fossil_g = coal * co2["coal"] + (1 - coal) * co2["gas"]
    other_g = sum(co2[name] for name in NON_FOSSIL) / len(NON_FOSSIL)
    fossil = (g_per_kwh - other_g) / (fossil_g - other_g)
    reason = (
        "The fossil share that gives Ember's latest CO2e per kWh, held for all years. Coal's part of it is from "
        "memory (it stands for oil too), and the rest is split evenly"
    )
    shares = {"coal": fossil * coal, "gas": fossil * (1 - coal)} | dict.fromkeys(NON_FOSSIL, (1 - fossil) / 4)
    for generator, share in shares.items():
        seed.add("generation_mix", FIRST_YEAR, generator, share, seed.assumed("world-mix", reason))


def _add_plant(seed: RegionSeed, figures: Figures, plant: str) -> float:
    """Returns its CO2 per kWh."""
    efficiency = figures.value(POWER, technology=plant, quantity="efficiency")
    seed.add(
        "plant_efficiency", FIRST_YEAR, plant, efficiency, seed.source("ecofys", "published", "Ecofys (2018)", NOT_SEEN)
    )
    citation = "EMEP/EEA guidebook 2023, 1.A.1.a, Tier 1; Argonne's GREET for greenhouse gases and black carbon"
    source = seed.source("plant-factors", "derived", citation, NOT_SEEN)
    g_per_mj = {
        pollutant: figures.value(POWER, technology=plant, quantity=name, unit="g/GJ of fuel", source=publisher) / 1e3
        for publisher, names in PLANT_FACTORS.items()
        for name, pollutant in names.items()
    }
    for pollutant, each in g_per_mj.items():
        seed.add("plant_emission", plant, pollutant, each, source)
    reason = "Coal plant gains NOx and SO2 controls over 15 years, in three tiers as in the Roadmap; our own levels"
    complete = CONTROLS_COMPLETE[TIERS.get(seed.region, 3)]
    for pollutant, share in CONTROLS.items() if plant == "coal" else ():
        for year, each in ((complete - 15, 0), (complete, share)):
            seed.add("plant_control", year, plant, pollutant, each, seed.assumed("plant-controls", reason))
    return g_per_mj["co2"] * MJ_PER_KWH / efficiency
