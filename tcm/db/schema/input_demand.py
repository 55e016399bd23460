"""input_*: the run's frame, its drivers, and demand."""

from tcm.db.schema.keys import input_table
from tcm.db.schema.spec import Field, amount, index, number, positive, share, text, year
from tcm.model.vocabulary import DEMAND_METHODS

TABLES = (
    input_table(
        "horizon",
        "The years to run.",
        "",
        year("first_year", "Base year"),
        year("last_year", "Last year"),
    ),
    input_table(
        "currency",
        "The money of all results.",
        "",
        text("currency", "ISO currency code"),
        year("result_price_year", "Year whose prices results are in"),
    ),
    input_table(
        "price_index",
        "The general price level, which brings each money input to the price year of the results.",
        "year",
        positive("price_index", "Price level", "index"),
    ),
    input_table(
        "gdp_growth",
        "Economic growth.",
        "year",
        Field("gdp_growth", "Real GDP growth over the year before", "fraction", above=-1, below=1),
    ),
    input_table("households", "Households.", "year", positive("households", "Number of households", "households")),
    input_table(
        "demand_method",
        "The modes of a region, and how each one's demand is found.",
        "mode",
        text(
            "demand_method",
            "forecast: Equation 1; simulation: input_demand throughout; gompertz: input_demand_curve; "
            "growth: input_demand_growth",
            DEMAND_METHODS,
        ),
        year("demand_given_until_year", "Last year that a forecast takes from input_demand", nullable=True),
    ),
    input_table(
        "demand",
        "Observed or simulated demand.",
        "year mode",
        amount("given_demand_km", "Demand", "passenger-km or tonne-km"),
    ),
    input_table(
        "segment_share",
        "Where each mode's demand travels.",
        "year journey",
        share("segment_share", "Share of the mode's demand", default=0),
        sums_to_one_over="mode",
    ),
    input_table(
        "activity_index",
        "A change in the level of demand. It does not compound.",
        "year journey",
        index("activity_index", "Demand over what it would otherwise be"),
    ),
    input_table(
        "gdp_elasticity",
        "Income elasticities (guide Figure 4).",
        "year mode",
        number("gdp_elasticity", "Elasticity of demand to GDP"),
    ),
    input_table(
        "household_elasticity",
        "Population elasticities.",
        "year mode",
        number("household_elasticity", "Elasticity of demand to the number of households", default=0),
    ),
    input_table(
        "cost_elasticity",
        "Cost elasticities of modes (guide Figure 5).",
        "year mode",
        amount("cost_elasticity", "Fall in demand for a rise in the mode's cost; positive", default=0),
    ),
    input_table(
        "cost_response",
        "Which costs move demand, and how soon. The guide counts all of them, at once.",
        "mode",
        share("standing_cost_weight", "Weight of price, upkeep and annual taxes beside running costs", default=1),
        share("cost_adjustment_share", "Share of the response still to come that is made each year", default=1),
    ),
    input_table(
        "market_elasticity",
        "Cost elasticities of whole markets (guide Figure 5).",
        "year market",
        amount("market_cost_elasticity", "Fall in total demand for a rise in mean cost; positive"),
    ),
)
