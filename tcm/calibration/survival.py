"""Service lives that give the observed sales and ages."""

import numpy as np
from scipy.optimize import brentq, least_squares

from tcm.calibration.measured import Measured, through_the_years
from tcm.model.arrays import Floats
from tcm.model.stock.scrappage import mean_age_years, new_vehicles, scrappage_curve, steady_age_shares
from tcm.model.tables import Inputs

LEAST_SCALE, GREATEST_SCALE = 0.3, 3.0
# Years of error in mean age that are worth a factor of e in a scale. It settles what the ages leave open.
PULL_TO_PRINTED_CURVE = 0.2


class _Cohorts:
    """One fleet's turnover, which does not depend on its technologies."""

    def __init__(self, inputs: Inputs, fleet: int, required: Floats) -> None:
        self._required, self._growth = required, inputs["past_sales_growth"][fleet]
        self._life, self._steepness, self._shift = (
            inputs[name][:, fleet].reshape(-1, 1, 1) for name in ("service_life_years", "steepness", "age_shift_years")
        )
        sales = inputs.optional("observed_new_vehicles")[:, fleet]
        observed = np.flatnonzero(~np.isnan(sales))
        self.last_fitted = int(observed.max(initial=0))
        self._sales = through_the_years(sales)

    def _scrappage(self, year: int, life_scale: float, shape: float) -> Floats:
        curve = scrappage_curve(self._life[year] * life_scale, self._steepness[year] * shape, self._shift[year] * shape)
        return np.asarray(curve[0])

    def _scale_for_sales(self, year: int, last: Floats, shape: float) -> float:
        def excess(scale: float) -> float:
            surviving = last[:-1] @ (1 - self._scrappage(year, scale, shape)[1:, 0])
            return float(self._required[year] - surviving - self._sales[year])

        # Sales that no service life can give are left to show as a miss.
        if excess(LEAST_SCALE) <= 0:
            return LEAST_SCALE
        if excess(GREATEST_SCALE) >= 0:
            return GREATEST_SCALE
        return float(brentq(excess, LEAST_SCALE, GREATEST_SCALE, xtol=1e-9))

    def run(self, first_scale: float, shape: float) -> tuple[Floats, Floats]:
        """The life scale and the mean age in each year."""
        scales = [first_scale]
        by_age = [self._required[0] * steady_age_shares(self._scrappage(0, first_scale, shape), self._growth)[:, 0]]
        for year in range(1, len(self._required)):
            last = by_age[-1]
            scales.append(self._scale_for_sales(year, last, shape) if year <= self.last_fitted else scales[-1])
            surviving = last[:-1] * (1 - self._scrappage(year, scales[-1], shape)[1:, 0])
            sales = new_vehicles(self._required[year], last.sum(), last.sum() - surviving.sum())
            by_age.append(np.append(sales, surviving))
        return np.array(scales), mean_age_years(np.array(by_age))

    def fit(self, ages: Floats) -> tuple[Floats, float]:
        """Ages alone cannot tell a longer life from a wider spread, so the shape moves only where sales are known."""
        known = ~np.isnan(ages)

        def scales(logs: Floats) -> tuple[float, float]:
            return float(np.exp(logs[0])), float(np.exp(logs[1])) if self.last_fitted else 1.0

        def errors(logs: Floats) -> Floats:
            return np.append((self.run(*scales(logs))[1] - ages)[known], PULL_TO_PRINTED_CURVE * logs)

        bounds = np.log([LEAST_SCALE, GREATEST_SCALE])
        first_scale, shape = scales(least_squares(errors, [0.0, 0.0], bounds=tuple(bounds), diff_step=1e-5).x)
        return self.run(first_scale, shape)[0], shape


def fit_survival(run: Measured) -> dict[str, Floats]:
    inputs = run.inputs
    ages, sales = inputs.optional("observed_mean_age_years"), inputs.optional("observed_new_vehicles")
    life, steepness = np.full(ages.shape, np.nan), np.full(ages.shape[1], np.nan)
    for fleet in np.flatnonzero(~(np.isnan(ages) & np.isnan(sales)).all(axis=0)):
        cohorts = _Cohorts(inputs, int(fleet), run.outputs["interface_vsm_fleet"]["required_vehicles"][:, fleet])
        scales, shape = cohorts.fit(ages[:, fleet])
        life[: cohorts.last_fitted + 1, fleet] = scales[: cohorts.last_fitted + 1]
        steepness[fleet] = shape if cohorts.last_fitted else np.nan
    return {"service_life_scale": life, "steepness_scale": steepness}
