"""Survival, scrappage and sales, Equations 2 and 23 to 25."""

import numpy as np

from tcm.model.arrays import Floats
from tcm.model.tables import Inputs
from tcm.model.vocabulary import MAXIMUM_AGE_YEARS

# What is left of a cohort is scrapped once the curve falls below this share.
NEGLIGIBLE_SURVIVAL = 1e-6


def log_survival(age_years: Floats, service_life_years: Floats, steepness: Floats, age_shift_years: Floats) -> Floats:
    """Equation 23, in logs because the share itself underflows. The guide's shift is minus the steepness."""
    return np.asarray(-((np.maximum(age_years - age_shift_years, 0.0) / service_life_years) ** steepness))


def scrappage_probability(log_survival_now: Floats, log_survival_a_year_younger: Floats) -> Floats:
    """Equation 24."""
    return np.asarray(-np.expm1(log_survival_now - log_survival_a_year_younger))


def new_vehicles(required: Floats, last_total: Floats, scrapped: Floats) -> Floats:
    """Equations 2 and 25. When the need falls faster than vehicles are scrapped, sales stop and the surplus stays."""
    return np.maximum(required - (last_total - scrapped), 0.0)


def scrappage_by_age(inputs: Inputs) -> Floats:
    """[year, age, fleet]: the chance of being scrapped on reaching each age. At the oldest it is 1."""
    ages = np.arange(MAXIMUM_AGE_YEARS + 1.0)[:, None]
    parameters = (inputs[name][:, None, :] for name in ("service_life_years", "steepness", "age_shift_years"))
    logs = log_survival(ages, *parameters)
    probability = np.zeros_like(logs)
    probability[:, 1:] = scrappage_probability(logs[:, 1:], logs[:, :-1])
    spent = logs - logs[:, :1] < np.log(NEGLIGIBLE_SURVIVAL)
    spent[:, -1] = True
    probability[spent] = 1.0
    oldest_age = int(spent.all(axis=(0, 2)).argmax())
    return probability[:, : oldest_age + 1]


def steady_age_shares(probability: Floats, sales_growth: Floats) -> Floats:
    """[age, fleet]: the ages of a fleet whose sales have grown at a steady rate."""
    ages = np.arange(len(probability))[:, None]
    weights = np.cumprod(1 - probability, axis=0) / (1 + sales_growth) ** ages
    return np.asarray(weights / weights.sum(axis=0))
