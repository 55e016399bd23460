"""Which cells of an input a measure's selectors pick."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tcm.errors import suggestion
from tcm.model.arrays import Floats, Labels, Mask, ratio
from tcm.model.fuels import describe_fuels, electric_share_of_distance
from tcm.model.tables import Inputs
from tcm.policy.places import MeasureError, NothingSelected

# The axes that each axis inherits selectors from.
_PARENTS = {
    "operation": (("technology", "operation_technology"), ("segment", "operation_segment")),
    "technology": (("vehicle_class", "technology_class"),),
    "vehicle_class": (("fleet", "class_fleet"),),
    "fleet": (("mode", "fleet_mode"),),
    "journey": (("mode", "journey_mode"), ("segment", "journey_segment")),
}


def rated_engine_share(inputs: Inputs) -> Floats:
    """By technology: the share of distance run on fuel, with each of its segments weighted alike."""
    technology = inputs.structure.operation_technology
    electric = electric_share_of_distance(inputs)
    return 1 - ratio(technology.sum(electric), technology.sum(np.ones_like(electric)))


def rated_co2_g_per_km(inputs: Inputs) -> Floats:
    """By technology: tailpipe CO2 at the consumption that costs use, which stands for the test-cycle figure."""
    fuels = describe_fuels(inputs)
    litres_per_km = inputs["cost_consumption_per_100km"] * inputs["litre_correction"] / 100
    g_per_litre = inputs.structure.technology_fuel.spread(fuels.co2_g_per_mj * fuels.mj_per_litre)
    return np.asarray(litres_per_km * g_per_litre * rated_engine_share(inputs))


def attribute(inputs: Inputs, axis: str, key: str) -> Labels | None:
    """What each member of the axis has for a selector, or None if the selector does not apply to the axis."""
    structure = inputs.structure
    if axis == "technology" and key in ("co2_band", "introduced_before"):
        return rated_co2_g_per_km(inputs) if key == "co2_band" else inputs["first_sale_year"]
    if structure[axis].rows and key in structure[axis].rows[0] and key != "description":
        return structure[axis][key]
    for parent, grouping in _PARENTS.get(axis, ()):
        if (values := attribute(inputs, parent, key)) is not None:
            return np.asarray(getattr(structure, grouping).spread(values))
    return None


def select(
    inputs: Inputs, axes: Sequence[str], selectors: Mapping[str, Any], defaults: Mapping[str, Any] | None = None
) -> Mask:
    """A mask over `axes`. The user's `selectors` must name things that exist; a kind's `defaults` need not."""
    mask = np.ones(inputs.structure.shape(axes), dtype=bool)
    for key, wanted in {**(defaults or {}), **selectors}.items():
        found = [(at, values) for at, axis in enumerate(axes) if (values := attribute(inputs, axis, key)) is not None]
        if not found:
            raise MeasureError(key, f"{key} does not apply here: the input varies by {', '.join(axes) or 'nothing'}.")
        at, values = found[0]
        if key in selectors and key not in ("co2_band", "introduced_before"):
            _refuse_unknown(inputs, key, wanted, values)
        mask &= _matches(key, wanted, values).reshape([-1 if axis == at else 1 for axis in range(len(axes))])
    if not mask.any():
        chosen = "; ".join(f"{key} = {wanted}" for key, wanted in {**(defaults or {}), **selectors}.items())
        raise NothingSelected(next(iter(selectors), ""), f"the selection matches nothing ({chosen}).")
    return mask


def select_named(inputs: Inputs, key: str, axis: str, names: Sequence[str]) -> Mask:
    """The members of an axis that a key other than a selector names."""
    try:
        return select(inputs, (axis,), {axis: names})
    except MeasureError as error:
        raise type(error)(key, error.message) from None


def refuse_ungiven(inputs: Inputs, name: str, selected: Mask) -> None:
    """Adding to or scaling what is not there would do nothing, and say nothing."""
    variable = inputs.variables[name]
    if variable.has_gaps and not (selected & ~np.isnan(variable.values)).any():
        raise NothingSelected("", f"the selection matches nothing that has a {name} in {variable.table}.")


def _matches(key: str, wanted: Any, values: Labels) -> Mask:
    if key == "co2_band":
        return np.asarray((values >= wanted[0]) & (values < wanted[1]))
    if key == "introduced_before":
        return np.asarray(values < wanted)
    return np.array([value in wanted for value in values], dtype=bool)


def _refuse_unknown(inputs: Inputs, key: str, words: Sequence[str], values: Labels) -> None:
    known = {*values, *(inputs.structure[key][key] if key in ("fuel", "vehicle_type", "mode", "segment") else ())} - {
        None
    }
    for word in words:
        if word not in known and word not in inputs.structure.words.get(key, ()):
            raise MeasureError(key, f"there is no {key} '{word}'. {suggestion(word, known)}")
