"""input_*: fleets, household ownership and technologies."""

from dataclasses import replace

from tcm.db.schema.keys import input_table
from tcm.db.schema.spec import MONEY, Field, amount, index, number, positive, share, text, year
from tcm.model.vocabulary import FLEET_RULES

FLEETS = (
    input_table(
        "fleet_rule",
        "The fleets of a region, and what sets the size of each.",
        "fleet",
        text("fleet_rule", "Equation 3, 12 and 14, 18, 15, 19 or 21, or input_given_sales, in order", FLEET_RULES),
        year(
            "fleet_given_until_year", "Last year of input_given_fleet or _sales to use; blank for none", nullable=True
        ),
    ),
    input_table("given_fleet", "Observed fleets.", "year fleet", amount("given_vehicles", "Fleet", "vehicles")),
    input_table(
        "fleet_momentum",
        "How a fleet leaves its given years, under the ownership, distance or trips rule.",
        "fleet",
        share("fleet_momentum", "Share of last year's growth beyond the rule that carries on", default=0),
    ),
    input_table(
        "fleet_allocation",
        "Which fleet carries each segment of a mode.",
        "year fleet segment",
        share("allocation_share", "The fleet's share of the mode's demand on the segment", default=0),
    ),
    input_table(
        "capacity",
        "Capacities and loads (guide Tables 5 to 11).",
        "year fleet",
        positive("capacity", "Capacity of a vehicle", "passengers or tonnes"),
        Field("load_factor", "Mean share of capacity in use", "fraction", above=0, maximum=1),
    ),
    input_table(
        "load_index",
        "Changes in load by segment.",
        "year journey",
        positive("load_index", "Load over that of input_capacity", "ratio", default=1),
    ),
    input_table(
        "annual_km",
        "The usual use of a vehicle, for costs and for the distance rule. Under the sales rule, that of a new one.",
        "year fleet",
        positive("annual_km", "Distance a year", "km"),
    ),
    input_table(
        "annual_trips",
        "The use of an aircraft (guide Tables 8 and 9), in place of input_annual_km.",
        "year fleet",
        positive("annual_trips", "Trips a year", "trips"),
    ),
    input_table(
        "maximum_annual_km",
        "A ceiling on use. The fleet grows beyond its rule to stay within it.",
        "fleet",
        positive("maximum_annual_km", "Greatest mean distance a year", "km"),
    ),
    input_table(
        "fleet_regression",
        "The coefficients of Equation 15 (guide Table 7).",
        "fleet",
        number("fleet_trend", "Growth a year with GDP flat (beta)", "fraction"),
        number("fleet_gdp_coefficient", "Growth per unit of GDP growth (gamma)"),
    ),
    input_table(
        "investment",
        "Investment in rolling stock (guide Table 10).",
        "year fleet",
        amount("investment", "Spending on new vehicles a year", MONEY),
        positive("investment_per_vehicle", "Spending that buys one vehicle", MONEY),
    ),
    input_table(
        "survival",
        "The survival curve of Equation 23 (guide Table 12).",
        "year fleet",
        positive("service_life_years", "Characteristic service life", "years"),
        positive("steepness", "Failure steepness"),
        number("age_shift_years", "Subtracted from age; the guide's is minus the steepness", "years"),
    ),
    input_table(
        "past_sales",
        "Sets the ages of the base year's fleet.",
        "fleet",
        Field("past_sales_growth", "Growth in sales a year before the base year", "fraction", above=-1, default=0),
    ),
    input_table(
        "mileage_decline",
        "How use falls with age (Equation 31).",
        "fleet",
        share("mileage_decline", "Fall in annual distance per year of age", default=0),
    ),
    input_table(
        "mileage_index",
        "Technologies that are driven further than others of their age. The fleet's traffic is unchanged.",
        "technology",
        positive("mileage_index", "Weight in the sharing of traffic", "ratio", default=1),
    ),
    input_table(
        "size_share",
        "Sizes of new vehicles.",
        "year vehicle_class",
        share("size_share", "Share of the fleet's sales", default=0),
        sums_to_one_over="fleet",
    ),
    input_table(
        "buyer_share",
        "Who buys new vehicles.",
        "year fleet buyer",
        share("buyer_share", "Share of the fleet's sales", default=0),
        sums_to_one_over="buyer",
    ),
    input_table(
        "discount_rate",
        "How buyers weigh price against running costs.",
        "year fleet buyer",
        share("discount_rate", "Rate a year in the annuity of Equation 27"),
    ),
)

OWNERSHIP = (
    input_table(
        "ownership",
        "Car ownership in the base year.",
        "ownership_level location",
        Field("base_household_share", "Share of households at this level", "fraction", above=0, maximum=1),
        Field("base_saturation", "Share that ownership tends to", "fraction", above=0, maximum=1),
    ),
    input_table(
        "ownership_elasticity",
        "The parameters of Equation 9.",
        "",
        amount("ownership_elasticity", "Response of ownership to income over car price (e0)"),
        number("ownership_elasticity_spread", "How the response differs between locations (g)"),
    ),
    input_table(
        "household_income",
        "Income.",
        "year",
        positive("household_income", "Mean disposable income of a household a year", MONEY),
    ),
    input_table(
        "income_horizon",
        "Where the given income ends.",
        "",
        year("income_given_until_year", "After this year income grows with GDP per household"),
    ),
    input_table(
        "urban_households",
        "Where households live.",
        "year",
        share("urban_household_share", "Share of households in urban areas"),
    ),
    input_table(
        "household_structure",
        "What limits car ownership. Only changes from the base year matter.",
        "year",
        Field("driving_age_share", "Share of people old enough to drive", "fraction", above=0, maximum=1),
        Field("multi_person_share", "Share of households of two or more", "fraction", above=0, maximum=1),
    ),
    input_table(
        "parking_supply",
        "Parking in towns (Equation 5). Only changes from the base year matter.",
        "year",
        positive("parking_index", "Parking available", "index", default=1),
    ),
    input_table(
        "public_transport",
        "The journeys that count as public transport outside towns (Equation 6).",
        "journey",
        share("public_transport_weight", "Share of the journey's passenger-km that counts", default=0),
    ),
)

TECHNOLOGIES = (
    input_table(
        "technology",
        "The technologies of a region (guide Table 24).",
        "technology",
        year("first_sale_year", "First year on sale"),
        year("final_sale_year", "First year no longer on sale; blank if it stays", nullable=True),
        amount(
            "cost_consumption_per_100km",
            "Consumption for costs; with factors by standard, for energy too",
            "litres or kWh per 100 km",
        ),
        replace(positive("list_price", "Purchase price before tax; blank with given choices", MONEY), nullable=True),
        replace(amount("preference", "P at maturity; comparable only within a class"), nullable=True),
        year("entry_year", "Year when preference starts to rise", nullable=True),
        year("maturity_year", "Year by which it has reached P", nullable=True),
    ),
    input_table(
        "choice",
        "The constants of technology choice.",
        "",
        amount("cost_sensitivity", "c of Equation 26"),
    ),
    input_table(
        "preference_curve",
        "The S-curve from entry to maturity.",
        "",
        positive("preference_steepness", "Logistic growth rate times the years from entry to maturity"),
    ),
    input_table(
        "preference_index",
        "Changes in preference.",
        "year technology",
        index("preference_index", "Preference over that of input_technology"),
    ),
    input_table(
        "vehicle_price_index",
        "Changes in vehicle prices.",
        "year technology",
        index("vehicle_price_index", "Price before tax over the list price"),
    ),
    input_table(
        "consumption_index",
        "Changes in the efficiency of new vehicles. Each cohort keeps its value for life.",
        "year technology",
        index("consumption_index", "Consumption of a vehicle sold in the year over the rated figure"),
    ),
)

TABLES = (*FLEETS, *OWNERSHIP, *TECHNOLOGIES)
