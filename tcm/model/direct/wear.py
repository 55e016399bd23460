"""Particles from tyres, brakes and the road surface, by the method of the EMEP/EEA guidebook."""

import numpy as np

from tcm.model.arrays import Floats, Mask
from tcm.model.tables import Inputs

WEAR_SPEED_COEFFICIENTS = (
    "wear_low_speed_kmh",
    "wear_factor_below",
    "wear_high_speed_kmh",
    "wear_factor_above",
    "wear_slope",
    "wear_intercept",
)


def wear_speed_factor(
    speed_kmh: Floats, low_kmh: Floats, below: Floats, high_kmh: Floats, above: Floats, slope: Floats, intercept: Floats
) -> Floats:
    return np.where(speed_kmh < low_kmh, below, np.where(speed_kmh > high_kmh, above, slope * speed_kmh + intercept))


def wear_g_per_km(inputs: Inputs, on_road: Mask) -> dict[str, Floats]:
    """[year, operation] for each size of particle."""
    structure = inputs.structure
    inputs, by_year = inputs.in_years_of_change("speed_share")
    speed_kmh = structure["speed_band"]["speed_kmh"].astype(float)
    by_band = wear_speed_factor(speed_kmh[:, None], *(inputs[name] for name in WEAR_SPEED_COEFFICIENTS))
    by_profile = inputs.needed("speed_share", False) @ by_band
    speed_factor = by_profile[:, structure.operation_type.index, structure.operation_segment.index]
    classes = structure.operation_technology.then(structure.technology_class)
    particles = classes.spread(inputs.needed("wear_g_per_km", classes.any(on_road)[:, None]), axis=0) * on_road[:, None]
    particles = particles * speed_factor
    pm10_share = inputs["wear_pm10_share"]
    return {
        "pm10": by_year(particles @ pm10_share),
        "pm25": by_year(particles @ inputs["wear_pm25_share"]),
        "pm_over10": by_year(particles @ (1 - pm10_share)),
    }
