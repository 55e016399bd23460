"""Fuel properties, blends, sulphur and well-to-tank factors."""

from dataclasses import dataclass

from tools.seed.collector import FIRST_YEAR, GUIDE, NOT_SEEN, Seed
from tools.seed.figures import Figures
from tools.seed.guide import Guide, fuel_name

E85_ETHANOL_VOLUME = 0.85
# By mass, from the formulae of propane, methane, methanol, ethanol and methyl oleate.
CARBON_SHARE = {"lpg": 0.8171, "biomethane": 0.7487, "biomethanol": 0.3749, "bioethanol": 0.5214, "biodiesel": 0.7697}
IPCC_NAMES = {"petrol": "petrol_mineral", "diesel": "diesel_mineral", "jet_fuel": "jet_fuel", "cng": "natural_gas"}
SAME_AS = {"gas_oil": "diesel", "marine_oil": "diesel"}
BIOFUELS = ("biomethane", "biomethanol", "bioethanol", "biodiesel", "bio_jet_fuel")
SULPHUR_MG_PER_KG = {
    "petrol": {1995: 500, 2000: 150, 2001: 50, 2007: 50, 2009: 10},
    "diesel": {1995: 2000, 1997: 500, 2000: 50, 2007: 50, 2009: 10},
    "gas_oil": {2007: 2000, 2008: 1000, 2011: 1000, 2012: 10},
    "marine_oil": {2006: 20000, 2010: 10000, 2014: 10000, 2015: 5000, 2019: 5000, 2020: 2000},
    "jet_fuel": {FIRST_YEAR: 420},
    **{fuel: {FIRST_YEAR: 10} for fuel in ("lpg", "cng", "e85", "biodiesel")},
    **{fuel: {FIRST_YEAR: 0} for fuel in ("biomethanol", "hydrogen", "liquid_hydrogen")},
}
UPSTREAM_POLLUTANTS = {
    "CO": "co",
    "VOC": "nmvoc",
    "NOx": "nox",
    "SOx": "so2",
    "PM2.5": "pm25 pm10",
    "CH4": "ch4",
    "N2O": "n2o",
    "benzene": "benzene",
    "formaldehyde": "formaldehyde",
}


@dataclass
class Fuel:
    kg_per_litre: float
    mj_per_litre: float
    co2_kg_per_kg: float = 0.0

    @property
    def co2_kg_per_litre(self) -> float:
        return self.kg_per_litre * self.co2_kg_per_kg


def add_fuels(seed: Seed, guide: Guide, figures: Figures) -> dict[str, Fuel]:
    table_14 = {fuel_name(row[0]): row[1:] for row in guide.table("Table 14")}
    table_14 |= {name: table_14[like] for name, like in SAME_AS.items()}
    fuels = {name: Fuel(float(row[2]), float(row[3])) for name, row in table_14.items()}
    _add_supply(seed, figures, table_14, fuels)

    density = figures.value("lifecycle/fuel_properties", fuel="bioethanol", quantity="density")
    heat = figures.value("lifecycle/fuel_properties", fuel="bioethanol", quantity="net_calorific_value")
    ethanol = fuels["bioethanol"] = Fuel(density, density * heat)
    fuels["e85"].mj_per_litre = (
        E85_ETHANOL_VOLUME * ethanol.mj_per_litre + (1 - E85_ETHANOL_VOLUME) * fuels["petrol"].mj_per_litre
    )
    citation = "The calorific value of 85% bioethanol and 15% petrol, in place of Table 14's, which is near petrol's"
    sources = {"bioethanol": _desnz(seed), "e85": seed.source("e85-energy", "derived", citation, NOT_SEEN)}
    sources |= dict.fromkeys(
        SAME_AS, seed.assumed("off-road-diesel", "Table 14's diesel, which the guide's trains and ships burn")
    )
    for name, fuel in fuels.items():
        seed.add(
            "fuel_property",
            name,
            fuel.kg_per_litre,
            fuel.mj_per_litre,
            sources.get(name) or seed.guide("table-14", "Table 14"),
        )
    _add_carbon(seed, figures, fuels)
    _add_blends(seed, figures)
    source = seed.assumed(
        "sulphur", "UK and marine limits and their dates, from memory; jet fuel at 0.84 g of SO2 per kg"
    )
    for name, by_year in SULPHUR_MG_PER_KG.items():
        for year, mg_per_kg in by_year.items():
            seed.add("sulphur", year, name, mg_per_kg, source)
    seed.add("co2_method", "rated", seed.guide("table-26", "Table 26"))
    return fuels


def _desnz(seed: Seed) -> str:
    return seed.source(
        "desnz-factors", "derived", "DESNZ, UK Government GHG conversion factors 2025, units converted", NOT_SEEN
    )


def _add_carbon(seed: Seed, figures: Figures, fuels: dict[str, Fuel]) -> None:
    ipcc = seed.source("ipcc-carbon", "derived", "IPCC 2006 Guidelines: default CO2 per MJ x MJ per kg", NOT_SEEN)
    chemistry = seed.source(
        "fuel-chemistry", "derived", "The carbon in each fuel's chemical formula, burnt to CO2", "None needed"
    )
    sources = dict.fromkeys(fuels, chemistry)
    for name, share in CARBON_SHARE.items():
        fuels[name].co2_kg_per_kg = share * 44.009 / 12.011
    for name, like in {**{name: name for name in IPCC_NAMES}, **SAME_AS, "bio_jet_fuel": "jet_fuel"}.items():
        per_mj, per_kg = (
            figures.value("lifecycle/fuel_properties", fuel=IPCC_NAMES[like], quantity=quantity, source="IPCC 2006")
            for quantity in ("combustion_co2", "net_calorific_value")
        )
        fuels[name].co2_kg_per_kg, sources[name] = per_mj * per_kg / 1e3, ipcc
    from_ethanol = E85_ETHANOL_VOLUME * fuels["bioethanol"].co2_kg_per_litre
    e85_kg_per_litre = from_ethanol + (1 - E85_ETHANOL_VOLUME) * fuels["petrol"].co2_kg_per_litre
    fuels["e85"].co2_kg_per_kg = e85_kg_per_litre / fuels["e85"].kg_per_litre
    for name, fuel in fuels.items():
        biogenic = from_ethanol / e85_kg_per_litre if name == "e85" else float(name in BIOFUELS)
        seed.add("fuel_carbon", name, fuel.co2_kg_per_kg, biogenic, sources[name])


def _add_blends(seed: Seed, figures: Figures) -> None:
    pairs = seed.assumed("blend-fuels", "The usual biofuel for each fossil fuel")
    for name, additive in (
        ("petrol", "bioethanol"),
        *((each, "biodiesel") for each in ("diesel", *SAME_AS)),
        ("jet_fuel", "bio_jet_fuel"),
        ("cng", "biomethane"),
    ):
        seed.add("blend_fuel", name, additive, pairs)
    citation = (
        "Biofuel shares in carculator-utils 1.3.5 to 2018, read as by volume; then DfT's renewable share of all road "
        "fuel, for petrol and diesel alike; none before 2005"
    )
    source = seed.source("biofuel-blends", "derived", citation, "BSD-3-Clause; Open Government Licence v3.0")
    for name in ("petrol", "diesel"):
        percent = {2004: 0.0} | figures.uk[f"biofuel_share_{name}"] | figures.uk["renewable_share_road_and_nrmm_fuel"]
        for year, each in percent.items():
            seed.add("blend", year, name, each / 100, source)


def _add_supply(seed: Seed, figures: Figures, table_14: dict[str, list[str]], fuels: dict[str, Fuel]) -> None:
    converted = seed.source("table-14-per-mj", "derived", f"{GUIDE}, Table 14, converted to g per MJ", NOT_SEEN)
    co2_g_per_mj = {}
    for name, (embedded, unit, _, _) in table_14.items():
        per_mj = fuels[name].kg_per_litre / fuels[name].mj_per_litre if unit == "kg/ton" else 1e-3
        co2_g_per_mj[name] = float(embedded) * per_mj
        seed.add("fuel_supply", FIRST_YEAR, name, "co2", co2_g_per_mj[name], converted)
        if float(embedded) < 0:
            seed.add("uptake_credit", name, 1, converted)
    for name in ("bioethanol", "natural_gas"):
        co2_g_per_mj[name] = figures.value("lifecycle/fuel_ghg_uk", fuel=name, stage="well_to_tank", unit="gCO2e/MJ")
        seed.add("fuel_supply", FIRST_YEAR, name, "co2", co2_g_per_mj[name], _desnz(seed))

    reason = (
        "US EPA OMEGA ratios to upstream CO2 for US petrol, applied per MJ to every liquid fuel; PM10 taken as PM2.5"
    )
    source = seed.assumed("upstream-pollutants", reason)
    liquids = [
        name for name in co2_g_per_mj if name not in ("cng", "biomethane", "natural_gas") and "hydrogen" not in name
    ]
    for name in liquids:
        for row in figures.rows("lifecycle/fuel_upstream_pollutants", scope="whole upstream chain"):
            for pollutant in UPSTREAM_POLLUTANTS[row["pollutant"]].split():
                # Bioethanol's factor is CO2e, which holds these two already.
                if name != "bioethanol" or pollutant not in ("ch4", "n2o"):
                    seed.add(
                        "fuel_supply",
                        FIRST_YEAR,
                        name,
                        pollutant,
                        float(row["value"]) * co2_g_per_mj["petrol"] / 1e3,
                        source,
                    )
