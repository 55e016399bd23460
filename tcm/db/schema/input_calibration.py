"""input_*: observations, which no run reads, and the factors that `tcm calibrate` derives from them."""

from dataclasses import replace

from tcm.db.schema.keys import KEYS, input_table
from tcm.db.schema.spec import amount, index, number, positive, share, text, year

OBSERVATIONS = (
    input_table(
        "observed_traffic",
        "Observed traffic, to which the elasticities are fitted; in the world's regions, the Roadmap's projection too. "
        "A run takes its history from input_demand.",
        "year mode",
        positive("observed_vehicle_km", "Traffic", "vehicle-km"),
        interpolated=False,
    ),
    input_table(
        "observed_sales",
        "Observed sales, to which each year's service life is fitted.",
        "year fleet",
        positive("observed_new_vehicles", "Vehicles sold in the year", "vehicles"),
        interpolated=False,
    ),
    input_table(
        "observed_age",
        "Observed ages, to which the survival curve is fitted.",
        "year fleet",
        positive("observed_mean_age_years", "Mean age at the end of the year", "years"),
        interpolated=False,
    ),
    input_table(
        "observed_sales_share",
        "Observed choices, to which preferences are fitted.",
        "year mode powertrain",
        share("observed_sales_share", "Share of the mode's new vehicles"),
        interpolated=False,
    ),
    input_table(
        "observed_co2",
        "The inventory's fossil CO2, to which fuel use is scaled.",
        "year mode",
        positive("observed_co2_t", "Direct fossil CO2", "tonnes"),
        KEYS["mode"].named("also_covers", "Another mode that the figure includes", nullable=True),
        interpolated=False,
    ),
    input_table(
        "observed_exhaust",
        "The inventory's other exhaust emissions, to which the model's are scaled.",
        "year mode quantity",
        positive("observed_exhaust_t", "Exhaust emissions, without wear; rows for energy are not used", "tonnes"),
        interpolated=False,
    ),
    input_table(
        "trend_weight",
        "Years that say little about ownership or elasticities, such as those of a pandemic.",
        "year",
        share("trend_weight", "Weight of the year in those fits", default=1),
        interpolated=False,
    ),
    input_table(
        "benchmark",
        "Published figures that `tcm validate` sets beside the model. Nothing is fitted to them.",
        "year benchmark",
        number("benchmark_value", "Value, in the unit that ends the benchmark's name, or else in per cent"),
        text("benchmark_kind", "A statistic, or somebody's projection", ("statistic", "projection")),
        year("benchmark_base_year", "If given, the value is the change since this year in per cent", nullable=True),
        replace(amount("benchmark_tolerance", "Error aimed at; blank for none", "per cent"), nullable=True),
        interpolated=False,
    ),
    input_table(
        "fleet_benchmark",
        "Published means of each fleet that `tcm validate` sets beside the model. Nothing is fitted to them.",
        "year fleet",
        amount("benchmark_age_years", "Age, counted as 0 in the year of sale", "years"),
        positive("benchmark_annual_km", "Distance a year", "km"),
        positive("benchmark_litres_per_100km", "Consumption; electricity as petrol", "litres per 100 km"),
        positive("benchmark_load", "Load", "passengers or tonnes"),
        interpolated=False,
    ),
)

FACTORS = (
    input_table(
        "gdp_elasticity_shift",
        "Calibration of demand.",
        "mode",
        number("gdp_elasticity_shift", "Added to input_gdp_elasticity in every year", default=0),
    ),
    input_table(
        "service_life_scale",
        "Calibration of scrappage.",
        "year fleet",
        positive("service_life_scale", "Service life over that of input_survival", "ratio", default=1),
    ),
    input_table(
        "steepness_scale",
        "Calibration of the spread of ages at scrapping.",
        "fleet",
        positive("steepness_scale", "Steepness and age shift over those of input_survival", "ratio", default=1),
    ),
    input_table(
        "preference_scale",
        "Calibration of technology choice.",
        "year mode powertrain",
        index("preference_scale", "Preference over that of input_technology"),
    ),
    input_table(
        "exhaust_scale",
        "Calibration of exhaust emissions by mode (guide 2.1.5).",
        "year mode quantity",
        index("exhaust_scale", "Emissions over the unscaled ones; has no effect on energy"),
    ),
)

TABLES = (*OBSERVATIONS, *FACTORS)
