"""Energy use and exhaust emissions as functions of average speed."""

from collections.abc import Sequence

import numpy as np

from tcm.model.arrays import Floats, ratio
from tcm.model.tables import Inputs

RATIONAL_COEFFICIENTS = ("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "reduction_factor")
POLYNOMIAL_COEFFICIENTS = tuple(f"c{power}" for power in range(10))


def polynomial_factor(speed_kmh: Floats, coefficients: Sequence[Floats]) -> Floats:
    """Equation 32. The coefficients run from the constant upwards."""
    return np.asarray(sum(coefficient * speed_kmh**power for power, coefficient in enumerate(coefficients)))


def rational_factor(speed_kmh: Floats, coefficients: Sequence[Floats]) -> Floats:
    """The form in which the EMEP/EEA guidebook publishes its curves, in the order of RATIONAL_COEFFICIENTS."""
    alpha, beta, gamma, delta, epsilon, zeta, eta, reduction = coefficients
    numerator = alpha * speed_kmh**2 + beta * speed_kmh + gamma + delta / speed_kmh
    return ratio(numerator, epsilon * speed_kmh**2 + zeta * speed_kmh + eta) * (1 - reduction)


def curve_values(inputs: Inputs, speed_kmh: Floats) -> Floats:
    """[curve, quantity, road type, speed], with speeds clamped to each curve's range. NaN where there is no curve.

    A road type's own row comes before the row for all roads, and a polynomial before a rational curve.
    """

    def evaluate(names: Sequence[str], limit: str) -> tuple[Floats, list[Floats]]:
        low, high = (inputs.optional(f"{limit}{end}_speed_kmh")[..., None] for end in ("min", "max"))
        return np.clip(speed_kmh, low, high), [inputs.optional(name)[..., None] for name in names]

    def for_each_road(values: Floats) -> Floats:
        return np.where(np.isnan(values), values[:, :, :1], values)

    values = for_each_road(rational_factor(*evaluate(RATIONAL_COEFFICIENTS, "")))
    if not np.isnan(inputs.optional("c0")).all():
        polynomial = for_each_road(polynomial_factor(*evaluate(POLYNOMIAL_COEFFICIENTS, "polynomial_")))
        values = np.where(np.isnan(polynomial), values, polynomial)
    return np.maximum(values, 0.0)
