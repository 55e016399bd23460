"""One series of the model beside the published one."""

from dataclasses import dataclass, field

import numpy as np

from tcm.model.arrays import Floats, Integers, ratio

# How much the model knew of the series.
READ_IN, FIT, UNFITTED, BACKTEST, OUTLOOK = "read in", "fit", "not fitted", "back-test", "outlook"
REPRODUCED = "reproduced"
BEFORE_SCALING, FLAT, TREND = "before_scaling", "flat", "trend"


@dataclass(frozen=True)
class Comparison:
    """`published` is NaN in the years that are not compared. `rivals` are other estimates of the same series."""

    check: str
    series: str
    unit: str
    years: Integers
    published: Floats
    model: Floats
    target: float | None = None
    rivals: dict[str, Floats] = field(default_factory=dict)
    source: str = ""
    compared_after: int = 0

    @property
    def error_unit(self) -> str:
        """Shares and ages are compared by their difference, and all else by their ratio."""
        return "points" if self.unit.startswith("%") else "years" if self.unit == "years" else "%"

    @property
    def is_compared(self) -> np.ndarray[tuple[int], np.dtype[np.bool_]]:
        return np.asarray(~np.isnan(self.published) & (self.years > self.compared_after))

    def errors(self, estimate: Floats) -> Floats:
        """In each year that is compared."""
        difference = (estimate - self.published)[self.is_compared]
        return 100 * ratio(difference, self.published[self.is_compared]) if self.error_unit == "%" else difference

    def mean_error(self, estimate: Floats) -> float:
        return float(np.abs(self.errors(estimate)).mean())

    def worst_error(self, estimate: Floats) -> float:
        return float(max(self.errors(estimate), key=abs))

    @property
    def is_met(self) -> bool | None:
        """A back-test is judged on its mean and must beat the naive forecasts. All else must hold in every year."""
        if self.target is None:
            return None
        if self.check == BACKTEST:
            return self.mean_error(self.model) <= min([self.target, *map(self.mean_error, self.rivals.values())])
        return abs(self.worst_error(self.model)) <= self.target
