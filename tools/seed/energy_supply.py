"""Electricity generation, and the primary energy behind every fuel."""

from tcm.model.arrays import MJ_PER_KWH
from tools.seed.collector import FIRST_YEAR, NOT_SEEN, OECD, OGL, Seed
from tools.seed.figures import Figures, at
from tools.seed.materials import AIR_POLLUTANTS, ITF

FILE = "lifecycle/electricity_generation"
PRIMARY_SOURCES = {
    "lignite": "Lignite",
    "hard_coal": "Hard coal",
    "natural_gas": "Natural gas",
    "crude_oil": "Crude oil",
    "uranium": "Heat from uranium",
    "hydro": "Water power",
    "biomass": "Biomass",
    "wind_and_sun": "Wind, wave and solar power",
}
# The generator's primary source, and its name in the ITF's figures.
GENERATORS = {
    "coal": ("hard_coal", "coal"),
    "gas": ("natural_gas", "gas"),
    "oil": ("crude_oil", "oil"),
    "nuclear": ("uranium", "nuclear"),
    "hydro": ("hydro", "other_renewables"),
    "biomass": ("biomass", "biomass"),
    "wind": ("wind_and_sun", "other_renewables"),
    "solar": ("wind_and_sun", "other_renewables"),
    "imports": ("uranium", "nuclear"),
}
RENEWABLE_SPLIT = {
    "hydro": {1996: 0.60, 2007: 0.26, 2015: 0.08, 2024: 0.04},
    "biomass": {1996: 0.32, 2007: 0.47, 2015: 0.35, 2024: 0.28},
    "wind": {1996: 0.08, 2007: 0.27, 2015: 0.48, 2024: 0.58},
    "solar": {1996: 0.0, 2007: 0.0, 2015: 0.09, 2024: 0.10},
}
BIOFUEL_PRIMARY = {"biomass": 1.8, "natural_gas": 0.3}
ASSUMED_PRIMARY = {
    **dict.fromkeys(("gas_oil", "marine_oil", "jet_fuel", "lpg"), {"crude_oil": 1.15}),  # noqa: RUF024
    **dict.fromkeys(("cng", "natural_gas"), {"natural_gas": 1.15}),  # noqa: RUF024
    **dict.fromkeys(("biomethane", "biomethanol", "bioethanol", "biodiesel", "bio_jet_fuel"), BIOFUEL_PRIMARY),
    "e85": {"biomass": 1.4, "natural_gas": 0.25, "crude_oil": 0.25},
    "hydrogen": {"wind_and_sun": 1.7},
    "liquid_hydrogen": {"wind_and_sun": 2.0},
}


def add_energy_supply(seed: Seed, figures: Figures) -> None:
    for name, description in PRIMARY_SOURCES.items():
        seed.define("primary_source", name, description)
    itf = seed.source("itf-2020", "published", ITF, OECD)
    extra = seed.source(
        "itf-fuel-energy", "derived", f"{ITF}: upstream energy plus the fuel's own, all as crude oil", OECD
    )
    for fuel in ("petrol", "diesel"):
        upstream = figures.value("lifecycle/fuel_pathways", fuel=fuel, quantity="upstream_energy_extra")
        seed.add("fuel_primary_energy", fuel, "crude_oil", 1 + upstream, extra)
    source = seed.assumed("fuel-primary-energy", "Round figures; hydrogen is renewable, as Table 14's low CO2 implies")
    for fuel, by_source in ASSUMED_PRIMARY.items():
        for primary_source, mj_per_mj in by_source.items():
            seed.add("fuel_primary_energy", fuel, primary_source, mj_per_mj, source)

    imports = seed.assumed("imported-electricity", "Imports count as nuclear, since the guide's are mainly French")
    life_cycle = seed.source(
        "ipcc-generation", "published", "IPCC (2014) life-cycle CO2e by generator; UK POST for oil", NOT_SEEN
    )
    citation = "EMEP/EEA guidebook 2023, 1.A.1.a, Tier 1 over Ecofys (2018) efficiencies; these overstate abated plant"
    stack = seed.source("emep-generation", "derived", citation, NOT_SEEN)
    for generator, (primary_source, itf_name) in GENERATORS.items():
        seed.define("generator", generator, generator.capitalize())
        is_import = generator == "imports"
        ghg = figures.value(FILE, technology="nuclear" if is_import else generator, scope="life_cycle")
        seed.add("generation_emission", generator, "co2", ghg, imports if is_import else life_cycle)
        primary = figures.value(FILE, technology=itf_name, quantity="primary_energy")
        seed.add("generation_primary_energy", generator, primary_source, primary, imports if is_import else itf)
        for row in figures.rows(FILE, technology=generator, scope="stack", unit="g/kWh of electricity"):
            seed.add("generation_emission", generator, AIR_POLLUTANTS[row["quantity"]], row["value"], stack)
    source = seed.assumed(
        "biomass-stack", "Biomass plant emits coal plant's particles, with EMEP/EEA's NOx and SO2 at 37% efficiency"
    )
    for name in ("NOx", "SO2", "PM10", "PM2.5"):
        like = "coal" if name.startswith("PM") else "biomass"
        g_per_gj = figures.value(FILE, technology=like, quantity=name, unit="g/GJ of fuel", source="EMEP/EEA 2023")
        seed.add("generation_emission", "biomass", AIR_POLLUTANTS[name], g_per_gj * MJ_PER_KWH / 1e3 / 0.37, source)
    seed.add("grid_loss", FIRST_YEAR, 0.1, seed.guide("grid-losses", "Energy Supply"))
    _add_mix(seed, figures)


def _add_mix(seed: Seed, figures: Figures) -> None:
    uk = figures.uk
    citation = (
        "DESNZ DUKES 5.6. Fossil generation is divided into coal and gas so as to give the sector's reported emissions"
    )
    observed = seed.source("dukes-mix", "derived", citation, OGL)
    renewables = seed.assumed("renewable-split", "DUKES 5.6's renewable generation, divided in shares from memory")
    coal_g, gas_g = (figures.value(FILE, technology=name, scope="stack", quantity="GHG") for name in ("coal", "gas"))
    for year, fossil in uk["generation_fossil"].items():
        renewable, low_carbon = uk["generation_renewable"][year], uk["generation_low_carbon_incl_renewable"][year]
        coal = fossil * (uk["ghg_electricity_supply"][year] * 1e6 / fossil - gas_g) / (coal_g - gas_g)
        for generator, gwh in {"coal": coal, "gas": fossil - coal, "nuclear": low_carbon - renewable}.items():
            seed.add("generation_mix", year, generator, gwh / (fossil + low_carbon), observed)
        for generator, shares in RENEWABLE_SPLIT.items():
            seed.add(
                "generation_mix", year, generator, renewable * at(shares, year) / (fossil + low_carbon), renewables
            )
