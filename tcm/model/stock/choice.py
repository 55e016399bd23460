"""Which technologies buyers choose, Equations 26 and 29."""

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, Grouping, Integers, Mask, ratio
from tcm.model.methods import methods_of
from tcm.model.structure import Structure
from tcm.model.tables import Inputs


def preference_maturity(year: Floats, entry_year: Floats, maturity_year: Floats, steepness: float) -> Floats:
    """The S-curve of the guide's Figure 12: a logistic from 0 at entry to 1 at maturity, read at the year's end.

    Read at the year's start, it would leave each new Euro standard unsold in the year that the last one is withdrawn.
    """
    progress = np.clip(ratio(year + 1 - entry_year, maturity_year - entry_year, otherwise=year >= entry_year), 0, 1)
    return np.asarray(0.5 + 0.5 * np.tanh(steepness * (progress - 0.5) / 2) / np.tanh(steepness / 4))


def choice_probability(preference: Floats, annual_cost: Floats, cost_sensitivity: float, classes: Grouping) -> Floats:
    """Equation 26, within each class. Technology is the last axis; one with no preference is not on offer."""
    offered = preference > 0
    cheapest = classes.spread(classes.min(np.where(offered, annual_cost, np.inf)))
    # Measured from the cheapest, whose term is then 1, so the sum cannot underflow to zero.
    excess = np.where(offered, ratio(annual_cost, cheapest, otherwise=1.0) - 1, 0.0)
    return classes.shares(preference * np.exp(-cost_sensitivity * excess))


def new_vehicles_by_technology(class_sales: Floats, probability: Floats) -> Floats:
    """Equation 29."""
    return class_sales * probability


def on_sale(inputs: Inputs, years: Integers) -> Mask:
    """[year, technology]. The final year is exclusive, and a blank one is open."""
    return np.asarray((years >= inputs["first_sale_year"]) & ~(years >= inputs.optional("final_sale_year")))


def given_shares(inputs: Inputs, years: Integers) -> Floats:
    """[year, technology]: each powertrain's given share, among those of its technologies that are on sale.

    Years before the run have the shares of its first.
    """
    structure = inputs.structure
    classes, powertrains = structure.shape(("vehicle_class", "powertrain"))
    cell = structure.technology_class.index * powertrains + structure.technology_powertrain.index
    weights = np.nan_to_num(inputs.optional("preference"), nan=1.0) * on_sale(inputs, years)
    shares = inputs.optional("sales_share")
    inputs.refuse_missing("sales_share", np.isnan(shares).all(axis=-1, keepdims=True) & (np.arange(powertrains) == 0))
    shares = np.nan_to_num(shares).reshape(len(shares), -1)[np.maximum(years.max(axis=1) - structure.years[0], 0)]
    line = Grouping(cell, classes * powertrains)
    unsold = (shares > 0) & (line.sum(weights) == 0) & (years.max(axis=1) >= structure.years[0])[:, None]
    for year, at in np.argwhere(unsold)[:1]:
        raise InputError(
            f"input_sales_share gives a share to {structure['powertrain'].describe(at % powertrains)} of "
            f"{structure['vehicle_class'].describe(at // powertrains)} in {years[year].max()}, but input_technology "
            "has none on sale then. Change one of them."
        )
    return np.asarray(line.spread(shares) * line.shares(weights))


def preferences(inputs: Inputs, years: Integers) -> Floats:
    """P of Equation 26 [year, technology], for years shaped [year, 1] or [year, technology].

    Given shares are the special case in which cost counts for nothing, so bans and mandates work on them too.
    """
    if not methods_of(inputs).has_costs:
        return given_shares(inputs, years)
    maturity = preference_maturity(
        years * 1.0, inputs["entry_year"], inputs["maturity_year"], float(inputs["preference_steepness"])
    )
    return inputs["preference"] * maturity * on_sale(inputs, years)


def preference_adjustment(inputs: Inputs) -> Floats:
    """[year, technology]: what calibration, scenario and policy make of P."""
    structure = inputs.structure
    calibrated = inputs["preference_scale"][:, structure.technology_mode.index, structure.technology_powertrain.index]
    return inputs["preference_index"] * calibrated


def probabilities(inputs: Inputs, preference: Floats, annual_cost: Floats) -> Floats:
    """[year, technology, buyer]."""
    by_buyer = np.moveaxis(annual_cost, -1, 0)
    sensitivity = float(inputs.needed("cost_sensitivity", methods_of(inputs).has_costs))
    classes = inputs.structure.technology_class
    return np.moveaxis(choice_probability(preference, by_buyer, sensitivity, classes), 0, -1)


def past_probabilities(inputs: Inputs, base_annual_cost: Floats, ages: int) -> Floats:
    """[age, technology, buyer]: how the first year's fleet was chosen, at the first year's costs.

    A cohort older than every technology of its class takes the earliest.
    """
    structure = inputs.structure
    classes = structure.technology_class
    first_offer = np.where(
        inputs.optional("preference") == 0, np.inf, np.fmax(inputs["first_sale_year"], inputs.optional("entry_year"))
    )
    earliest = np.nan_to_num(classes.spread(classes.min(first_offer)), posinf=0).astype(np.intp)
    vintage = np.maximum(structure.years[0] - np.arange(ages)[:, None], earliest)
    preference = preferences(inputs, vintage) * preference_adjustment(inputs)[0]
    return probabilities(inputs, preference, np.broadcast_to(base_annual_cost, (ages, *base_annual_cost.shape)))


def refuse_empty_classes(structure: Structure, year: int, empty: Mask) -> None:
    """Vehicles that are needed must be some technology, or they would be lost."""
    if empty.any():
        raise InputError(
            [
                f"No technology of vehicle class {name} is on sale in {year}, but vehicles are needed. "
                "Check any sales ban, input_technology and input_preference_index."
                for name in structure["vehicle_class"]["vehicle_class"][empty]
            ]
        )


def refuse_negative_costs(structure: Structure, annual_cost: Floats) -> None:
    """Equation 26 divides by the least cost, so below zero it would send buyers to the dearest."""
    if annual_cost.min() < 0:
        year, technology, _ = np.argwhere(annual_cost < 0)[0]
        raise InputError(
            f"Tax relief makes {structure['technology'].describe(technology)} cost less than nothing a year in "
            f"{structure.years[year]}. Lower the relief in company_car_tax."
        )
