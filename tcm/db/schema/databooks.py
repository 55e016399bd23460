"""TAG data books: named sets of appraisal parameters."""

from tcm.db.schema.keys import KEYS
from tcm.db.schema.spec import Field, TableSpec, amount, number, positive, share, text, year
from tcm.links.appraisal import vocabulary as names

PREFIX = "input_tag_"
VEHICLE = text("vehicle", "TAG vehicle class", names.VEHICLES)
FUEL = text("fuel", "TAG fuel", names.FUELS)
YEAR = KEYS["year"]
_PRICE_YEAR = year("price_year", "Year whose prices the row is in; blank if its file did not say", nullable=True)

DATABOOK = TableSpec(
    "common_databook",
    "Named sets of appraisal parameters. Each is laid over `default`, which is loaded when first needed.",
    (),
    (),
    (text("databook", "Name"),),
    (
        text("description", "What it is"),
        text("origin", "A partial book is carried to other years by the national model", ("partial", "imported")),
    ),
)


def _input(name: str, description: str, keys: tuple[Field, ...], *values: Field) -> TableSpec:
    scope = (Field("databook", "Named set of appraisal parameters", kind="text", references="databook"),)
    return TableSpec(PREFIX + name, description, scope, (), keys, values, (KEYS["source"],))


INPUTS = (
    _input(
        "curve",
        "Litres or kWh per km are a/v + b + cv + dv^2, with v in km/h (TAG A1.3.8 and A1.3.11).",
        (VEHICLE, FUEL, YEAR),
        *(number(name, "Coefficient") for name in "abcd"),
        text("caveat", "Warning to give whenever the curve is used", nullable=True),
    ),
    _input(
        "speed_limit",
        "A speed outside a curve's limits takes the value at the limit (TAG A1.3.8).",
        (VEHICLE, FUEL, text("bound", "Which limit", names.BOUNDS)),
        positive("speed_kmh", "Average speed", "km/h"),
    ),
    _input(
        "efficiency",
        "Carries a curve to years before its first and after its last (TAG A1.3.10).",
        (VEHICLE, FUEL, YEAR),
        positive("consumption_index", "Consumption over that of any one year", "ratio"),
    ),
    _input(
        "fleet",
        "Vehicle-km by fuel (TAG A1.3.9).",
        (VEHICLE, YEAR),
        *(share(f"{fuel}_share", "Share of distance") for fuel in names.FUELS),
    ),
    _input(
        "carbon",
        "Carbon in fuel and electricity (TAG A3.3).",
        (FUEL, YEAR),
        amount("kg_co2e_per_unit", "Emissions, with biofuel counted as zero", "kg CO2e per litre or kWh"),
    ),
    _input(
        "fuel_price",
        "Prices of fuel and electricity (TAG A1.3.7).",
        (FUEL, YEAR),
        amount("resource_cost", "Price before tax", "GBP per litre or kWh"),
        amount("duty", "Duty", "GBP per litre or kWh"),
        _PRICE_YEAR,
    ),
    _input(
        "carbon_value",
        "Values of carbon, at factor cost (TAG A3.4).",
        (text("sector", "Electricity is traded, and fuel untraded", names.SECTORS), YEAR),
        *(amount(name, f"{name.capitalize()} value", "GBP per tonne CO2e") for name in names.ESTIMATES),
        _PRICE_YEAR,
    ),
    _input(
        "discount_rate",
        "Green Book discount rates (TAG A1.1.1).",
        (Field("from_year", "Start of the band, from the current year", "years", "integer", minimum=0),),
        share("discount_rate", "Rate a year"),
    ),
    _input("deflator", "The GDP deflator.", (YEAR,), positive("deflator", "Price level", "index")),
    _input(
        "market_price",
        "The indirect tax correction.",
        (),
        positive("market_price_factor", "Market prices over factor cost", "ratio"),
    ),
)
LOADABLE = (DATABOOK, *INPUTS)
