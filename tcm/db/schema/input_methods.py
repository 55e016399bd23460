"""input_*: the choice of methods, and the tables of those that need less data than the guide's."""

from tcm.db.schema.keys import KEYS, input_table
from tcm.db.schema.spec import MONEY, Field, amount, positive, share, text
from tcm.model.vocabulary import MAXIMUM_AGE_YEARS, STANDARD_EXHAUST


def _coefficients(prefix: str) -> tuple[Field, Field]:
    return (
        Field(f"{prefix}_intercept", "IP of the curve", below=0),
        Field(f"{prefix}_rate", "GRP of the curve", "per dollar of GDP a head", maximum=0),
    )


METHOD = (
    input_table(
        "method",
        "The methods of a region. With no row it has the first of each.",
        "",
        text("choice_method", "cost: Equation 26; given: input_sales_share, with no costs", ("cost", "given")),
        text("factor_method", "speed: speed curves; standard: input_exhaust_per_km or _per_mj", ("speed", "standard")),
        text("extent", "How much of the life cycle has data", ("life_cycle", "well_to_wheel")),
    ),
)

DEMAND = (
    input_table(
        "economy",
        "People and income, for demand curves. Its GDP also stands in where input_gdp_growth has no rows.",
        "year",
        positive("population", "Population", "people"),
        positive("gdp_ppp", "GDP, in the money that the curves were fitted in", "2005 US dollars at purchasing power"),
    ),
    input_table(
        "demand_curve",
        "Demand a head = limit x exp(intercept x exp(rate x income)). Only its change after the given years is used.",
        "mode",
        positive("curve_limit_km", "UBL of the curve", "passenger-km or tonne-km a head"),
        *_coefficients("curve"),
        KEYS["fuel"].named("curve_fuel", "Fuel whose price adjusts income; blank for none", nullable=True),
    ),
    input_table(
        "demand_remainder",
        "For a mode that has only what others leave of its curve: the Gompertz curve of their share.",
        "mode",
        *_coefficients("others"),
    ),
    input_table(
        "income_adjustment",
        "How the price of fuel adjusts income: the Gompertz curve of vehicles a head, and the price that is neutral.",
        "",
        *_coefficients("vehicles"),
        positive("reference_fuel_price", "Pump price in the United States", f"{MONEY} per litre"),
    ),
    input_table(
        "demand_growth",
        "Growth rates, for the growth method.",
        "year mode",
        Field("demand_growth", "Growth over the year before", "fraction", above=-1, below=1),
    ),
)

STOCK = (
    input_table(
        "given_sales",
        "Sales under the sales rule, those before the first year included. There are none before a fleet's first row.",
        "sale_year fleet",
        amount("given_new_vehicles", "Vehicles sold in the year", "vehicles"),
    ),
    input_table(
        "age_limit",
        "The end of the survival curve.",
        "fleet",
        Field("oldest_age_years", "Greatest age in use", "years", "integer", minimum=1, default=MAXIMUM_AGE_YEARS),
    ),
    input_table(
        "mileage_decay",
        "A geometric fall in use with age, in place of or beside input_mileage_decline.",
        "fleet",
        Field(
            "mileage_decay", "Fall in distance from each year to the next", "fraction", minimum=0, below=1, default=0
        ),
    ),
    input_table(
        "sales_share",
        "Given choices. The technologies of a powertrain that are on sale divide its share by their preference.",
        "year vehicle_class powertrain",
        share("sales_share", "Share of the class's sales"),
        sums_to_one_over="powertrain",
    ),
    input_table(
        "efficiency_trend",
        "The consumption of each year's new vehicles, for a whole fleet. Each cohort keeps its values for life.",
        "year fleet",
        positive("engine_trend", "Test-cycle consumption with an engine over the rated figure", "ratio", default=1),
        positive("electric_trend", "The same with only a motor", "ratio", default=1),
        positive("in_use_ratio", "Consumption in use over that on the test cycle", "ratio", default=1),
    ),
)

DIRECT = tuple(
    input_table(
        f"exhaust_per_{unit.lower()}",
        description,
        "technology",
        *(
            amount(f"standard_{name}_g_per_{unit.lower()}", f"Exhaust {name}", f"g per {unit}")
            for name in STANDARD_EXHAUST
        ),
    )
    for unit, description in (
        ("km", "Exhaust by emission standard, with the engine running."),
        ("MJ", "The same by the fuel burnt. A row here replaces that of input_exhaust_per_km."),
    )
)

POWER = (
    input_table(
        "plant_efficiency",
        "Power stations that burn fuel.",
        "year generator",
        Field("plant_efficiency", "Electricity over the energy in the fuel", "fraction", above=0, maximum=1),
    ),
    input_table(
        "plant_emission",
        "Their emissions before input_plant_control. These add to those of input_generation_emission.",
        "generator pollutant",
        amount("plant_g_per_mj", "Emissions", "g per MJ of fuel"),
    ),
    input_table(
        "plant_control",
        "Their emission controls.",
        "year generator pollutant",
        share("plant_control_share", "Share removed", default=0),
    ),
)

TABLES = (*METHOD, *DEMAND, *STOCK, *DIRECT, *POWER)
