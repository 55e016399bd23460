"""Fuel prices and today's taxes."""

import re
from collections.abc import Mapping

from tcm.model.vocabulary import BUYERS
from tools.seed.collector import FIRST_YEAR, OGL, PRICE_YEAR, Seed
from tools.seed.figures import Figures
from tools.seed.fuels import Fuel
from tools.seed.guide import Guide

# Per litre in 2025 prices: before tax, and duty. None is the duty of road diesel.
OTHER_FUELS = {
    "gas_oil": (0.60, 0.10),
    "marine_oil": (0.50, 0.0),
    "jet_fuel": (0.55, 0.0),
    "bio_jet_fuel": (1.60, 0.0),
    "lpg": (0.55, 0.16),
    "cng": (0.15, 0.04),
    "biomethane": (0.20, 0.04),
    "biomethanol": (0.70, None),
    "bioethanol": (0.75, None),
    "e85": (0.75, None),
    "biodiesel": (1.10, None),
    "hydrogen": (0.60, 0.0),
    "liquid_hydrogen": (0.80, 0.0),
}
ZERO_RATED = ("marine_oil", "jet_fuel", "bio_jet_fuel")
DOMESTIC_VAT = 0.05
ANNUAL_TAX = {"motorcycle": 80, "van": 335, "bus": 330, "truck": 650}
FIRST_YEAR_RATES_FROM = 2017


def add_prices(seed: Seed, guide: Guide, figures: Figures, fuels: Mapping[str, Fuel]) -> None:
    uk = figures.uk
    vat = {year: percent / 100 for year, percent in uk["vat_june"].items()}
    hmrc = seed.source("hmrc-rates", "published", "HMRC fuel duty and standard VAT, the rates in force in June", OGL)
    pump = seed.source("desnz-pump", "derived", "DESNZ Quarterly Energy Prices 4.1.2, less June's VAT and duty", OGL)
    tag = seed.source("tag-fuel", "published", "DfT TAG data book v2.03, A1.3.7, resource cost", OGL)
    for fuel in ("petrol", "diesel"):
        duty = uk[f"duty_june_{fuel}"]
        for year, pence in uk[f"pump_price_{fuel}"].items():
            seed.add("fuel_price", year, fuel, (pence / (1 + vat[year]) - duty[year]) / 100, year, pump)
        seed.add(
            "fuel_price",
            2035,
            fuel,
            figures.value("tag/fuel_prices", "resource_cost_gbp_per_l", fuel=fuel, year="2035"),
            2023,
            tag,
        )
        for year, pence in duty.items():
            seed.add("fuel_duty", year, fuel, pence / 100, year, hmrc)
    source = seed.source(
        "desnz-electricity", "derived", "DESNZ domestic electricity prices, read as pence per kWh with 5% VAT", OGL
    )
    for year, pence in uk["electricity_price_domestic"].items():
        seed.add("fuel_price", year, "electricity", pence / 100 / (1 + DOMESTIC_VAT), year, source)

    assumed = seed.assumed(
        "other-fuel-prices", "Round prices and duties of about 2025, from memory, constant in real terms"
    )
    for fuel, (price, own_duty) in OTHER_FUELS.items():
        seed.add("fuel_price", PRICE_YEAR, fuel, price, PRICE_YEAR, assumed)
        rate = uk["duty_june_diesel"][PRICE_YEAR] / 100 if own_duty is None else own_duty
        seed.add("fuel_duty", PRICE_YEAR, fuel, rate, PRICE_YEAR, assumed)
    seed.add(
        "fuel_vat",
        FIRST_YEAR,
        "electricity",
        DOMESTIC_VAT,
        seed.assumed("electricity-vat", "Vehicles charge at the home rate"),
    )
    changes = [year for year in vat if vat.get(year - 1) != vat[year] or vat.get(year + 1, vat[year]) != vat[year]]
    for year in changes:
        seed.add("vehicle_vat", year, vat[year], hmrc)
    for fuel in ("petrol", "diesel", *(name for name in OTHER_FUELS if name not in ZERO_RATED)):
        for year in changes:
            seed.add("fuel_vat", year, fuel, vat[year], hmrc)
    seed.add("company_car_tenure", 3, seed.assumed("company-cars", "A usual lease"))
    _add_vehicle_duty(seed, guide, figures, fuels)


def _add_vehicle_duty(seed: Seed, guide: Guide, figures: Figures, fuels: Mapping[str, Fuel]) -> None:
    uk = figures.uk
    standard = uk["ved_car_standard"]
    annual = seed.assumed(
        "vehicle-duty",
        "DVLA's 2025 standard rate for cars and remembered rates for the rest, in real terms in every year",
    )
    citation = "DVLA first-year rates less the standard rate, by the CO2 of Table 24's consumption; 2024's from 2017"
    first_year = seed.source("first-year-duty", "derived", citation, OGL)
    # The upper end of each band, or its lower end for the open one.
    bands = sorted(
        (int(re.findall(r"\d+", name.removesuffix("_gco2_km"))[-1]) + 1000 * ("over" in name), rates)
        for name, rates in uk.items()
        if name.startswith("ved_first_year")
    )
    for each in (each for each in guide.technologies if each.on_road):
        seed.add(
            "circulation_tax",
            PRICE_YEAR,
            each.name,
            ANNUAL_TAX.get(each.vehicle_type, standard[PRICE_YEAR]),
            PRICE_YEAR,
            annual,
        )
        if (
            each.vehicle_type != "car"
            or each.fuel == "electricity"
            or (each.final_year or 9999) <= FIRST_YEAR_RATES_FROM
        ):
            continue
        # Gas litres in Table 24 are not real litres, and no gas car is bought.
        co2_g_per_km = 0 if each.fuel == "cng" else round(each.consumption * 10 * fuels[each.fuel].co2_kg_per_litre)
        rates = next(rates for upper, rates in bands if co2_g_per_km <= upper)
        extra = {year: max(rates[year] - standard[year], 0) for year in (2024, PRICE_YEAR)}
        if extra[PRICE_YEAR]:
            for buyer in BUYERS:
                for year, rate_year in (
                    (FIRST_YEAR_RATES_FROM - 1, 0),
                    (FIRST_YEAR_RATES_FROM, 2024),
                    (2024, 2024),
                    (PRICE_YEAR, PRICE_YEAR),
                ):
                    seed.add(
                        "purchase_tax", year, each.name, buyer, extra.get(rate_year, 0), rate_year or year, first_year
                    )
