"""The economy, households and car ownership."""

from tcm.model.vocabulary import LOCATIONS, OWNERSHIP_LEVELS
from tools.seed.collector import FIRST_YEAR, LAST_YEAR, OGL, PRICE_YEAR, Seed
from tools.seed.figures import Figures, Series, at

# Share of households and its saturation, urban and then non-urban.
OWNERSHIP = (((0.65, 1.0), (0.78, 1.0)), ((0.17, 0.7), (0.27, 0.8)), ((0.03, 0.3), (0.04, 0.4)))
HOUSEHOLD_SHRINKAGE = 0.002


def price_levels(figures: Figures) -> Series:
    inflation = figures.uk["cpi_inflation"] | {PRICE_YEAR + 1: figures.uk["cpi_inflation_forecast"][PRICE_YEAR + 1]}
    levels = {FIRST_YEAR: 1.0}
    for year in range(FIRST_YEAR + 1, PRICE_YEAR + 2):
        levels[year] = levels[year - 1] * (1 + inflation[year] / 100)
    return {year: 100 * level / levels[PRICE_YEAR] for year, level in levels.items()}


def add_drivers(seed: Seed, figures: Figures) -> None:
    seed.add("currency", "GBP", PRICE_YEAR, seed.assumed("price-year", "The latest whole year of observed prices"))
    cpi = seed.source("ons-cpi", "derived", "ONS CPI inflation (D7G7), chained; OBR forecast for 2026", OGL)
    for year, level in price_levels(figures).items():
        seed.add("price_index", year, level, cpi)

    growth = figures.uk["gdp_real_growth"]
    for year, percent in growth.items():
        seed.add("gdp_growth", year, percent / 100, seed.source("ons-gdp", "published", "ONS, real GDP growth", OGL))
    long_run = seed.assumed("gdp-growth", "1.5% a year, a round figure for long-run UK growth")
    seed.add("gdp_growth", max(growth) + 1, 0.015, long_run)

    households = {year: thousands * 1e3 for year, thousands in figures.uk["households"].items()}
    observed = seed.source("uk-households", "published", "BEIS, Energy Consumption in the UK; ONS for 2022-23", OGL)
    projected = seed.assumed("households", "The OBR's population growth, plus 0.2% a year for smaller households")
    last_observed = max(households)
    for year in range(last_observed + 1, LAST_YEAR + 1):
        households[year] = households[year - 1] * (
            1 + at(figures.uk["population_growth"], year) / 100 + HOUSEHOLD_SHRINKAGE
        )
    for year, number in households.items():
        seed.add("households", year, number, observed if year <= last_observed else projected)
    _add_ownership(seed, figures, households)


def _add_ownership(seed: Seed, figures: Figures, households: Series) -> None:
    source = seed.guide("ownership", "Passenger cars")
    for level, by_location in zip(OWNERSHIP_LEVELS, OWNERSHIP, strict=True):
        for location, (share, saturation) in zip(LOCATIONS, by_location, strict=True):
            seed.add("ownership", level, location, share, saturation, source)
    for journey in (
        ("bus", "rural"),
        ("bus", "motorway"),
        ("passenger_rail", "regional_rail"),
        ("passenger_rail", "intercity_rail"),
    ):
        seed.add("public_transport", *journey, 1, source)

    urban, non_urban = (sum(level[location][0] for level in OWNERSHIP) for location in (0, 1))
    cars_per_household = figures.uk["stock_car"][FIRST_YEAR] * 1e3 * figures.gb_to_uk / households[FIRST_YEAR]
    citation = "The share at which the guide's base-year ownership gives the licensed cars of 1995"
    source = seed.source("urban-households", "derived", citation, OGL)
    seed.add("urban_households", FIRST_YEAR, (non_urban - cars_per_household) / (non_urban - urban), source)

    source = seed.assumed("household-structure", "Round figures from memory of UK population statistics")
    for year, driving_age, multi_person in ((1995, 0.78, 0.72), (2025, 0.81, 0.70), (2050, 0.84, 0.68)):
        seed.add("household_structure", year, driving_age, multi_person, source)

    citation = (
        "ONS real household disposable income per head (from a copy of weak provenance) x population / households"
    )
    source = seed.source("household-income", "derived", citation, OGL)
    per_head = figures.uk["real_household_disposable_income_per_head"]
    years = [year for year in per_head if year in figures.uk["population"]]
    for year in years:
        seed.add(
            "household_income",
            year,
            per_head[year] * figures.uk["population"][year] / at(households, year),
            2023,
            source,
        )
    seed.add("income_horizon", max(years), source)
