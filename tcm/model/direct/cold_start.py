"""The extra energy and emissions of a cold engine, by the method of the EMEP/EEA guidebook."""

from collections.abc import Sequence

import numpy as np

from tcm.model.arrays import Floats

COLD_SHARE_COEFFICIENTS = ("cold_constant", "cold_per_km", "cold_per_degree", "cold_per_km_degree")


def cold_share_of_distance(trip_km: Floats, temperature_c: Floats, coefficients: Sequence[Floats]) -> Floats:
    """The guidebook's beta, in the order of COLD_SHARE_COEFFICIENTS. A long trip has none to speak of."""
    constant, per_km, per_degree, per_km_degree = coefficients
    return np.clip(constant + per_km * trip_km + (per_degree + per_km_degree * trip_km) * temperature_c, 0.0, 1.0)


def cold_to_hot_ratio(
    speed_kmh: Floats, temperature_c: Floats, per_kmh: Floats, per_degree: Floats, constant: Floats
) -> Floats:
    return np.maximum(per_kmh * speed_kmh + per_degree * temperature_c + constant, 1.0)


def cold_start_excess(cold_share: Floats, warm_up_share: Floats, hot_factor: Floats, cold_ratio: Floats) -> Floats:
    """Per km of all driving. `warm_up_share` shortens the cold distance for catalysts that light off sooner."""
    return cold_share * np.maximum(warm_up_share, 0.0) * hot_factor * (cold_ratio - 1)
