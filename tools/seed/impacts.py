"""Impact potentials and the values of damage."""

from tools.seed.collector import FIRST_YEAR, NOT_SEEN, OGL, PRICE_YEAR, Seed
from tools.seed.definitions import MODES
from tools.seed.energy_supply import PRIMARY_SOURCES
from tools.seed.figures import Figures
from tools.seed.guide import ROAD_SEGMENTS

POTENTIALS = "lifecycle/impact_potentials"
INDICATORS = {
    "gwp20": ("t CO2e", "Global warming over 20 years"),
    "gwp100": ("t CO2e", "Global warming over 100 years"),
    "gwp500": ("t CO2e", "Global warming over 500 years"),
    "abiotic_depletion": ("TJ", "Fossil energy taken from the ground (AD)"),
    "ozone_creation": ("t ethylene eq", "Photochemical ozone creation (POCP)"),
    "human_toxicity": ("million m3 of air", "Air needed to dilute emissions to limit values; stands in for HCA"),
    "acidification": ("t SO2 eq", "Acidification (AP)"),
    "nutrification": ("t PO4 eq", "Nutrification (NP)"),
    "primary_energy": ("TJ", "Primary energy from all sources"),
    "land_use": ("m2", "Land taken by new route"),
}
CATEGORIES = {
    "acidification": "acidification",
    "eutrophication": "nutrification",
    "POCP": "ozone_creation",
    "air_pollution_critical_volume": "human_toxicity",
}
SUBSTANCES = {
    "SO2": "so2",
    "SOx": "so2",
    "NOx": "nox",
    "NO2": "nox",
    "N2O": "n2o",
    "CO": "co",
    "CH4": "ch4",
    "VOC": "nmvoc",
    "dust": "pm10",
}
NMVOC_OZONE_POTENTIAL = 0.4
PEOPLE_PER_KM2 = {
    "urban": 3000,
    "rural": 250,
    "motorway": 500,
    "light_rail": 4000,
    "regional_rail": 1000,
    "intercity_rail": 600,
    "high_speed_rail": 400,
    "freight_rail": 500,
    "short_haul": 300,
    "medium_haul": 80,
    "long_haul": 30,
    "supersonic": 30,
    "inland": 500,
    "coastal": 50,
    "maritime": 10,
}
ROAD_TRAFFIC = {
    "motorcycle": "vkm_motorcycle",
    "car": "vkm_car",
    "bus": "vkm_bus",
    "van": "vkm_van",
    "truck": "vkm_hgv",
}
ACCIDENTS_PER_CASUALTY = 0.79
DEATHS_PER_BILLION_KM = {"train": 40, "aircraft": 2, "ship": 200}
NOISE_PENCE_PER_KM = {"motorcycle": 4, "car": 1.5, "van": 2, "bus": 8, "truck": 10, "train": 60, "aircraft": 20}
NOISE_SHARE = {"rural": 0.1, "motorway": 0.2, "short_haul": 4.0, "long_haul": 0.6}


def add_impacts(seed: Seed, figures: Figures) -> None:
    for name, (unit, description) in INDICATORS.items():
        seed.define("indicator", name, unit, description)
    ipcc = seed.source(
        "ipcc-gwp", "published", "IPCC assessment reports, as in the globalwarmingpotentials package", "CC0"
    )
    for assessment in ("SAR", "TAR", "AR4", "AR5", "AR6"):
        seed.define("assessment", assessment.lower(), f"IPCC {assessment}")
        for horizon in ("GWP20", "GWP100", "GWP500"):
            rows = figures.rows(POTENTIALS, category=horizon, source=f"IPCC {assessment}")
            weights = {row["substance"].lower(): row["value"] for row in rows if row["substance"] in ("CH4", "N2O")}
            for pollutant, weight in ({"co2": "1", **weights} if weights else {}).items():
                seed.add("warming_potential", assessment.lower(), horizon.lower(), pollutant, weight, ipcc)
    seed.add("assessment", "tar", seed.guide("table-15", "Table 15, whose potentials are those of IPCC 2001"))

    citation = "French order of 23 December 2013 (ETLL1331233A), annex III; critical volumes inverted, NOx as NO2"
    order = seed.source("impact-potentials", "derived", citation, "Official legal text")
    reason = "0.4 for NMVOC as a whole, from memory; its three listed species add only their difference from that"
    nmvoc = seed.assumed("nmvoc-ozone", reason)
    seed.add("impact_potential", "ozone_creation", "nmvoc", NMVOC_OZONE_POTENTIAL, nmvoc)
    for category, indicator in CATEGORIES.items():
        for row in figures.rows(POTENTIALS, category=category):
            substance, value = row["substance"], float(row["value"])
            if substance in ("benzene", "ethylene", "formaldehyde"):
                seed.add("impact_potential", indicator, substance, value - NMVOC_OZONE_POTENTIAL, nmvoc)
            elif substance in SUBSTANCES:
                seed.add(
                    "impact_potential",
                    indicator,
                    SUBSTANCES[substance],
                    1 / value if indicator == "human_toxicity" else value,
                    order,
                )
    totals = seed.source("plain-sums", "derived", "A weight of 1: the indicator is a plain sum", "None needed")
    for source in PRIMARY_SOURCES:
        seed.add("resource_potential", "primary_energy", source, 1, totals)
    for source in ("lignite", "hard_coal", "natural_gas", "crude_oil"):
        seed.add("resource_potential", "abiotic_depletion", source, 1, totals)
    for conversion in ("undeveloped_to_cultivated", "undeveloped_to_built", "cultivated_to_built"):
        seed.add("land_potential", "land_use", conversion, 1, totals)
    _add_damage(seed, figures)
    _add_casualties(seed, figures)


def _add_damage(seed: Seed, figures: Figures) -> None:
    citation = "DESNZ, Valuation of energy use and GHG emissions for appraisal (2023), table 3, central"
    source = seed.source("desnz-carbon-values", "published", citation, "Crown copyright; licence not seen")
    for row in figures.rows("tag/carbon_values_desnz"):
        seed.add("carbon_value", row["year"], row["central"], row["price_year"], source)
    defra = seed.source(
        "defra-damage", "published", "Defra, Air quality damage costs (2025), national average, central", NOT_SEEN
    )
    away = seed.assumed(
        "indirect-damage",
        "Defra's national averages, with a quarter for PM2.5, which is mostly released far from people",
    )
    local = seed.assumed(
        "local-damage", "Round shares: primary particles harm those nearby, and sulphur mostly those far off"
    )
    for name, pollutant, local_share in (
        ("NOx", "nox", 0.5),
        ("SO2", "so2", 0.1),
        ("PM2.5", "pm25", 0.8),
        ("VOC", "nmvoc", 0),
    ):
        cost = figures.value(
            "lifecycle/air_pollutant_damage_costs", pollutant=name, applies_to="UK national average", case="central"
        )
        seed.add("direct_damage", PRICE_YEAR, pollutant, cost, 2025, defra)
        seed.add("indirect_damage", PRICE_YEAR, pollutant, cost / 4 if pollutant == "pm25" else cost, 2025, away)
        seed.add("local_damage", pollutant, local_share, local)
    source = seed.assumed(
        "population-density", "Round densities beside each segment, and where the average tonne is emitted"
    )
    seed.add("mean_population_density", 1000, source)
    for segment, density in PEOPLE_PER_KM2.items():
        seed.add("population_density", segment, density, source)

    source = seed.assumed(
        "noise", "Round figures. The urban car's is near the EU external cost handbook's for dense traffic"
    )
    for mode, (vehicle_type, _, segments) in MODES.items():
        for segment in segments if vehicle_type in NOISE_PENCE_PER_KM else ():
            seed.add(
                "noise_cost",
                mode,
                segment,
                NOISE_PENCE_PER_KM[vehicle_type] * NOISE_SHARE.get(segment, 1) / 100,
                PRICE_YEAR,
                source,
            )


def _add_casualties(seed: Seed, figures: Figures) -> None:
    uk = figures.uk
    tag = seed.source("tag-casualties", "published", "DfT TAG data book v2.03, A4.1.1", OGL)
    for severity in ("fatal", "serious", "slight"):
        seed.add(
            "casualty_value",
            2023,
            severity,
            figures.value("tag/casualty_values", "gbp", severity=severity, per="casualty"),
            2023,
            tag,
        )
    collision = sum(
        float(row["gbp"]) for row in figures.rows("tag/casualty_values", severity="slight", per="collision")
    )
    citation = "DfT TAG data book v2.03, A4.1.3: police, damage and insurance costs of a slight collision"
    seed.add(
        "casualty_value", 2023, "accident", collision, 2023, seed.source("tag-collisions", "derived", citation, OGL)
    )

    killed, severe, injured = (
        uk[name][2025] for name in ("killed_all", "killed_or_serious_adjusted", "all_severities")
    )
    per_death = {
        "accident": injured * ACCIDENTS_PER_CASUALTY / killed,
        "fatal": 1.0,
        "serious": (severe - killed) / killed,
        "slight": (injured - severe) / killed,
    }
    citation = "DfT RAS0101 deaths over traffic: car and motorcycle users' own, and all others shared by vehicle-km"
    deaths = seed.source("dft-deaths", "derived", citation, OGL)
    injuries = seed.assumed(
        "injuries", "The death rate x 2025's injuries per death, with 0.79 accidents per casualty from memory"
    )
    elsewhere = seed.assumed("non-road-casualties", "Round death rates, with the road's injuries per death")
    for mode, (vehicle_type, _, segments) in MODES.items():
        rates = (
            {FIRST_YEAR: float(DEATHS_PER_BILLION_KM[vehicle_type])} if vehicle_type in DEATHS_PER_BILLION_KM else {}
        )
        for year in uk["killed_all"] if mode in ROAD_TRAFFIC else ():
            own = {"car": uk["killed_car_occupant"][year], "motorcycle": uk["killed_motorcyclist"][year]}
            shared = (uk["killed_all"][year] - sum(own.values())) / uk["vkm_total"][year]
            rates[year] = own.get(mode, 0) / uk[ROAD_TRAFFIC[mode]][year] + shared
        for severity, ratio in per_death.items():
            source = elsewhere if segments != ROAD_SEGMENTS else deaths if severity == "fatal" else injuries
            for year, rate in rates.items():
                seed.add("casualty_rate", year, mode, severity, rate * ratio, source)
