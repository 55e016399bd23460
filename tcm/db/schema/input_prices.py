"""input_*: prices, taxes and charges."""

from tcm.db.schema.keys import input_table
from tcm.db.schema.spec import MONEY, amount, number, positive, share

PER_FUEL_UNIT = f"{MONEY} per litre or kWh"

TABLES = (
    input_table(
        "ownership_cost",
        "The costs of keeping a vehicle.",
        "fleet",
        positive("economic_life_years", "Years over which the price is spread in Equation 27", "years"),
        share("upkeep_share", "Insurance and maintenance a year, as a share of the price before tax"),
        share("vat_share", "Share of VAT that owners cannot reclaim"),
    ),
    input_table("fuel_price", "Fuel prices.", "year fuel", amount("fuel_price", "Price before tax", PER_FUEL_UNIT)),
    input_table("fuel_duty", "Fuel duty.", "year fuel", amount("fuel_duty", "Duty", PER_FUEL_UNIT, default=0)),
    input_table(
        "carbon_tax",
        "Fuel tax by carbon content.",
        "year fuel",
        amount("carbon_tax", "Tax on the fossil CO2 from burning the fuel", f"{MONEY} per tonne", default=0),
    ),
    input_table("fuel_vat", "VAT on fuel.", "year fuel", share("fuel_vat_rate", "Rate on price and duty", default=0)),
    input_table("vehicle_vat", "VAT on vehicles.", "year", share("vehicle_vat_rate", "Rate on the price", default=0)),
    input_table(
        "purchase_tax",
        "Taxes and rebates on purchase.",
        "year technology buyer",
        number("purchase_tax", "Tax on a new vehicle; negative for a rebate", MONEY, default=0),
    ),
    input_table(
        "circulation_tax",
        "The annual vehicle tax.",
        "year technology",
        amount("circulation_tax", "Tax on each vehicle a year", MONEY, default=0),
    ),
    input_table(
        "company_car_tax",
        "Tax that falls on fleet buyers alone.",
        "year technology",
        number("company_car_tax", "Tax on each company vehicle a year; negative for relief", MONEY, default=0),
    ),
    input_table(
        "company_car_tenure",
        "How long company car tax is paid.",
        "",
        amount("company_car_years", "Years that a fleet buyer keeps a vehicle", "years", default=0),
    ),
    input_table(
        "road_charge",
        "Charges by distance.",
        "year operation",
        amount("road_charge", "Charge", f"{MONEY} per vehicle-km", default=0),
    ),
    input_table(
        "parking_charge",
        "Parking charges.",
        "year technology",
        amount("parking_charge", "Charges on each vehicle a year", MONEY, default=0),
    ),
)
