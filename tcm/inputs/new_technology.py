"""A technology defined by reference to another, with scaling factors (guide 2.1.4).

It is expanded as it is loaded into ordinary rows, which can then be queried and edited like any others.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from tcm.db.rows import Values
from tcm.db.schema import INPUTS, TABLES
from tcm.db.schema.keys import KEYS
from tcm.db.schema.spec import TableSpec, amount, text
from tcm.errors import InputError
from tcm.inputs.scenario import ScenarioRows

_DEFINITION, _EXHAUST = TABLES["common_technology"], TABLES["input_emission_scale"]
_POLLUTANTS = [name for name in KEYS["quantity"].choices if name != "energy"]
_SCALED = {
    "price_scale": ("list_price",),
    "consumption_scale": (
        "cost_consumption_per_100km",
        "rated_litres_per_100km",
        "rated_kwh_per_100km",
        "rated_co2_g_per_km",
    ),
    "mass_scale": ("body_mass_kg",),
    "battery_scale": ("battery_kwh",),
}
_SCALE_OF = {column: scale for scale, columns in _SCALED.items() for column in columns}
_OVERRIDDEN = [
    *_DEFINITION.values,
    *(each for each in TABLES["input_technology"].values if each.name not in _SCALE_OF),
]
_SCALES = [*_SCALED, "exhaust_scale", *(f"{name}_scale" for name in _POLLUTANTS)]
_OPTIONAL = [
    replace(each, nullable=True)
    for each in (*_OVERRIDDEN, *(amount(name, "Over the other technology's", "ratio") for name in _SCALES))
]
OPTIONAL_COLUMNS = [each.name for each in _OPTIONAL]
NEW_TECHNOLOGY = TableSpec(
    "new_technology",
    "Technologies to add as scaled copies of others. A blank keeps the other's value.",
    (KEYS["scenario"], KEYS["region"]),
    (),
    (text("technology", "Name of the new technology"),),
    (KEYS["technology"].named("like", "Technology that it refers to"), *_OPTIONAL),
    (KEYS["source"],),
)


def expand(row: Values, existing: ScenarioRows) -> dict[str, list[Values]]:
    """By table: a copy of every row that the other technology has in the scenario."""
    given: dict[str, Any] = {
        name: value for name, value in zip(NEW_TECHNOLOGY.column_names, row, strict=True) if value is not None
    }
    like = given["like"]
    if like == given["technology"]:
        raise InputError("a technology cannot refer to itself. Give the new one a name of its own.")
    if not any(each["technology"] == like for each in existing.dicts("input_technology")):
        raise InputError(f"'{like}' is not in input_technology for this scenario and region. Refer to one that is.")
    given.setdefault("description", f"Like {like}")
    found = defaultdict(list)
    for table in (_DEFINITION, *(table for table in INPUTS if "technology" in table.key_names)):
        originals = [each for each in existing.dicts(table.name) if each["technology"] == like]
        if table is _EXHAUST:
            originals = list(_scaled_exhaust(originals, given, existing.dicts("input_horizon")[0]["first_year"]))
        for original in originals:
            copy: dict[str, Any] = original | given
            for column in (column for column in original if column in _SCALE_OF and copy[column] is not None):
                copy[column] = original[column] * given.get(_SCALE_OF[column], 1.0)
            found[table.name].append(tuple(copy[name] for name in table.column_names))
    return found


def _scaled_exhaust(
    originals: list[dict[str, Any]], given: Mapping[str, Any], first_year: int
) -> Iterator[dict[str, Any]]:
    for quantity in _POLLUTANTS:
        scale = given.get(f"{quantity}_scale", given.get("exhaust_scale"))
        unscaled: list[dict[str, Any]] = (
            [] if scale is None else [{"year": first_year, "quantity": quantity, "emission_scale": 1.0}]
        )
        for row in [each for each in originals if each["quantity"] == quantity] or unscaled:
            yield row | {"emission_scale": row["emission_scale"] * (1.0 if scale is None else scale)}
