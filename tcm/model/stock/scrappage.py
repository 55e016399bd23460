"""Survival, scrappage and sales, Equations 2 and 23 to 25."""

import numpy as np

from tcm.model.arrays import Floats, ratio
from tcm.model.tables import Inputs
from tcm.model.vocabulary import MAXIMUM_AGE_YEARS

# What is left of a cohort is scrapped once the curve falls below this share.
NEGLIGIBLE_SURVIVAL = 1e-6
# A gap smaller than this share of the fleet is rounding, and would be stored as a cohort.
ROUNDING_SHARE = 1e-13


def log_survival(age_years: Floats, service_life_years: Floats, steepness: Floats, age_shift_years: Floats) -> Floats:
    """Equation 23, in logs because the share itself underflows. The guide's shift is minus the steepness."""
    return np.asarray(-((np.maximum(age_years - age_shift_years, 0.0) / service_life_years) ** steepness))


def scrappage_probability(log_survival_now: Floats, log_survival_a_year_younger: Floats) -> Floats:
    """Equation 24."""
    return np.asarray(-np.expm1(log_survival_now - log_survival_a_year_younger))


def new_vehicles(required: Floats, last_total: Floats, scrapped: Floats) -> Floats:
    """Equations 2 and 25. When the need falls faster than vehicles are scrapped, sales stop and the surplus stays."""
    lacking = required - (last_total - scrapped)
    return np.where(lacking > ROUNDING_SHARE * required, lacking, 0.0)


def scrappage_curve(service_life_years: Floats, steepness: Floats, age_shift_years: Floats) -> Floats:
    """[year, age, fleet] from parameters [year, fleet]: the chance of being scrapped on reaching each age."""
    ages = np.arange(MAXIMUM_AGE_YEARS + 1.0)[:, None]
    logs = log_survival(ages, service_life_years[:, None], steepness[:, None], age_shift_years[:, None])
    probability = np.zeros_like(logs)
    probability[:, 1:] = scrappage_probability(logs[:, 1:], logs[:, :-1])
    spent = logs - logs[:, :1] < np.log(NEGLIGIBLE_SURVIVAL)
    spent[:, -1] = True
    probability[spent] = 1.0
    return probability


def scrappage_by_age(inputs: Inputs) -> Floats:
    """The calibrated curves, up to the first age at which every vehicle is scrapped."""
    probability = scrappage_curve(
        inputs["service_life_years"] * inputs["service_life_scale"],
        inputs["steepness"] * inputs["steepness_scale"],
        inputs["age_shift_years"] * inputs["steepness_scale"],
    )
    probability = np.where(np.arange(MAXIMUM_AGE_YEARS + 1)[:, None] > inputs["oldest_age_years"], 1.0, probability)
    oldest_age = int((probability == 1).all(axis=(0, 2)).argmax())
    return probability[:, : oldest_age + 1]


def mean_age_years(vehicles_by_age: Floats) -> Floats:
    """At the year's end, when the year's sales are half a year old on average. Age is the last axis."""
    return ratio(vehicles_by_age @ (np.arange(vehicles_by_age.shape[-1]) + 0.5), vehicles_by_age.sum(axis=-1))


def steady_age_shares(probability: Floats, sales_growth: Floats) -> Floats:
    """[age, fleet]: the ages of a fleet whose sales have grown at a steady rate."""
    ages = np.arange(len(probability))[:, None]
    weights = np.cumprod(1 - probability, axis=0) / (1 + sales_growth) ** ages
    return np.asarray(weights / weights.sum(axis=0))
