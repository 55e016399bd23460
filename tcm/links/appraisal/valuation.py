"""From modelled years to the whole appraisal period, and from tonnes and litres to present values."""

from collections.abc import Mapping, Sequence

import numpy as np

from tcm.links.appraisal.consumption import KG, UNITS
from tcm.links.appraisal.vocabulary import ELECTRIC
from tcm.model.arrays import KG_PER_TONNE, Floats, Integers


def interpolation_weights(known_years: Sequence[int], years: Integers) -> Floats:
    """[year, known year]: linear between the known years, and flat beyond."""
    return np.stack([np.interp(years, known_years, unit) for unit in np.eye(len(known_years))], axis=1)


def traffic_weights(modelled_years: Sequence[int], years: Integers, growth_per_year: float) -> Floats:
    """[year, modelled year]: how much of each modelled year's traffic a year has. It grows after the last."""
    growth = (1 + growth_per_year) ** np.maximum(years - modelled_years[-1], 0)
    return np.asarray(interpolation_weights(modelled_years, years) * growth[:, None])


def discount_factors(years: Integers, rates: Mapping[int, float], present_value_year: int, current_year: int) -> Floats:
    """Green Book discounting, compounded year by year. The bands of `rates` count from the current year."""
    span = np.arange(min(years.min(), present_value_year), max(years.max(), present_value_year) + 1)
    starts = sorted(rates)
    band = (np.searchsorted(starts, span - current_year, side="right") - 1).clip(0)
    compounded = np.cumprod(1 + np.array([rates[start] for start in starts])[band])
    return np.asarray(compounded[present_value_year - span[0]] / compounded[years - span[0]])


def tonnes_by_sector(use: Floats) -> Floats:
    """[year, sector]. Power stations are in the emissions trading scheme, and exhausts are not."""
    by_fuel = use[..., KG].sum(axis=-2) / KG_PER_TONNE
    return np.stack([by_fuel[..., :ELECTRIC].sum(axis=-1), by_fuel[..., ELECTRIC]], axis=-1)


def carbon_cost(use: Floats, values_per_tonne: Floats) -> Floats:
    """[year, estimate]."""
    return np.asarray(np.einsum("ys,yse->ye", tonnes_by_sector(use), values_per_tonne))


def fuel_cost(use: Floats, prices: Floats) -> Floats:
    """[year, resource cost and duty]."""
    return np.asarray(np.einsum("yvf,yfp->yp", use[..., UNITS], prices))
