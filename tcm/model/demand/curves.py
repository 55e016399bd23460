"""Demand that follows income along a Gompertz curve, as in section 4.H of the ICCT Roadmap."""

import numpy as np

from tcm.model.arrays import Floats, Mask, ratio
from tcm.model.fuels import describe_fuels
from tcm.model.stock.costs import carbon_tax_per_litre
from tcm.model.tables import Inputs


def gompertz(income: Floats, limit: Floats | float, intercept: Floats | float, rate: Floats | float) -> Floats:
    """The Roadmap's UBL x exp(IP x exp(GRP x income))."""
    return np.asarray(limit * np.exp(intercept * np.exp(rate * income)))


def price_adjusted_income(income: Floats, vehicles_per_person: Floats, fuel_price_ratio: Floats) -> Floats:
    """Those who have a vehicle are poorer in proportion to the price of fuel."""
    exposed = np.minimum(vehicles_per_person, 1.0)
    return np.asarray(income * (1 - exposed + exposed / fuel_price_ratio))


def curve_demand_km(inputs: Inputs, follows: Mask) -> tuple[Floats, Floats]:
    """[year, mode]: demand on each curve, at the reference price of fuel and at the region's own.

    Only their changes are used. A mode that does not follow a curve has zeros.
    """
    people = inputs["population"][:, None]
    income = inputs["gdp_ppp"][:, None] / people
    own = [inputs.needed(f"curve_{name}", follows) for name in ("limit_km", "intercept", "rate")]
    others = [inputs.optional(f"others_{name}") for name in ("intercept", "rate")]

    def on_curve(each_income: Floats) -> Floats:
        left_by_others = 1 - np.nan_to_num(gompertz(each_income, 1.0, *others))
        return np.asarray(people * gompertz(each_income, *own) * left_by_others * follows)

    return on_curve(income), on_curve(_adjusted_income(inputs, income, follows))


def _adjusted_income(inputs: Inputs, income: Floats, follows: Mask) -> Floats:
    is_priced = follows & np.not_equal(inputs.labels("curve_fuel", where=False), np.array(None))
    if not is_priced.any():
        return income
    fuel = inputs.choice("curve_fuel", "fuel", where=False)
    before_vat = (
        inputs.needed("fuel_price", fuel.any(is_priced))
        + inputs["fuel_duty"]
        + carbon_tax_per_litre(inputs, describe_fuels(inputs))
    )
    price_ratio = ratio(fuel.spread(before_vat * (1 + inputs["fuel_vat_rate"])), inputs["reference_fuel_price"])
    vehicles = gompertz(income, 1.0, inputs["vehicles_intercept"], inputs["vehicles_rate"])
    # Free fuel would make income endless. The curve has long since levelled out by then.
    return price_adjusted_income(income, vehicles, np.where(is_priced, np.maximum(price_ratio, 1e-3), 1.0))
