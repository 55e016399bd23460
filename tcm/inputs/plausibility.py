"""Effective inputs that are allowed, but so large that they are most likely in per cent or in pence."""

from collections.abc import Iterator

import numpy as np

from tcm.db.schema import INPUT_FIELDS
from tcm.model.tables import Inputs

GREATEST_GROWTH = {"gdp_growth": 0.2, "demand_growth": 0.3}
# As multiples of the median fuel price before tax, so that they hold in any currency.
GREATEST_CHARGE = {"fuel_duty": 5.0, "road_charge": 3.0}


def implausible_values(inputs: Inputs) -> Iterator[str]:
    """They may come from a row or from a measure."""
    prices = inputs.optional("fuel_price")
    usual_price = float(np.median(prices[prices > 0])) if (prices > 0).any() else np.inf
    limits = GREATEST_GROWTH | {name: times * usual_price for name, times in GREATEST_CHARGE.items()}
    for name, limit in limits.items():
        values = np.nan_to_num(inputs.optional(name))
        if abs(values).max(initial=0.0) > limit:
            cell = np.unravel_index(abs(values).argmax(), values.shape)
            unit = INPUT_FIELDS[name].unit.format(money=inputs.labels("currency").item())
            yield (
                f"{name} reaches {values[cell]:.3g} in {inputs.structure.years[cell[0]]}, which is unusually large. "
                f"Check the unit: {unit}."
            )
