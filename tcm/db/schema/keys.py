"""The key columns, each described once, and the makers of the three kinds of table."""

from tcm.db.schema.spec import Field, TableSpec, key_names_of, text, year
from tcm.model.vocabulary import FIXED_AXES, MAXIMUM_AGE_YEARS

_DEFINED = {
    "policy": "Policy package",
    "scenario": "Background scenario",
    "region": "Country or group of countries",
    "source": "Where the row's values come from",
    "vehicle_type": "Kind of vehicle",
    "market": "Modes that compete for the same demand",
    "mode": "Way of carrying people or goods, with its own demand",
    "segment": "Kind of road, railway, flight or voyage",
    "fleet": "Vehicles whose total number one rule sets",
    "vehicle_class": "Vehicles of one type and size, among which buyers choose",
    "technology": "Vehicle of one class, fuel, drivetrain and vintage",
    "fuel": "Fuel or energy carrier",
    "pollutant": "Substance emitted",
    "curve": "Set of speed curves",
    "speed_band": "Range of speeds",
    "body": "Material make-up of a vehicle",
    "material": "Material",
    "generator": "Way of generating electricity",
    "primary_source": "Natural source of energy",
    "indicator": "Impact indicator",
    "assessment": "IPCC assessment report",
    "headline": "Headline figure",
}
_FIXED = {
    "buyer": "Kind of buyer",
    "ownership_level": "Cars in the household",
    "location": "Where the household lives",
    "vehicle_category": "Whether sold in the year, scrapped in it, or in use at its end",
    "quantity": "Energy, or an exhaust pollutant",
    "road_type": "Kind of road",
    "phase": "Part of a trip; trains and ships only cruise",
    "wear_process": "What wears",
    "voc_species": "Compound within NMVOC",
    "vehicle_stage": "Stage of the vehicle's own life",
    "stage": "Life-cycle stage",
    "land_conversion": "Change of land use",
    "severity": "An accident, or a casualty of one severity",
    "category": "Kind of damage",
    "tax": "Tax or charge",
    "powertrain": "Group of technologies in sales statistics; diesel leaves out hybrids",
    "benchmark": "Figure that the model is compared with",
}
KEYS: dict[str, Field] = {
    **{name: Field(name, meaning, kind="text", references=name) for name, meaning in _DEFINED.items()},
    **{name: text(name, meaning, FIXED_AXES[name]) for name, meaning in _FIXED.items()},
    "year": year("year", "Calendar year"),
    "sale_year": year("sale_year", "Year of sale, which may be before the run begins"),
    "age": Field("age", "Age; 0 in the year of sale", "years", "integer", minimum=0, maximum=MAXIMUM_AGE_YEARS),
}
ALTERNATIVE = (KEYS["policy"], KEYS["scenario"], KEYS["region"])
PRICE_YEAR = year("price_year", "Year whose prices the row is in; a run converts it with input_price_index")


def _keys(axes: tuple[str, ...]) -> tuple[Field, ...]:
    return tuple(KEYS[name] for name in key_names_of(axes))


def common_table(name: str, description: str, *values: Field) -> TableSpec:
    keys = tuple(field if field.name != name else text(name, field.description) for field in _keys((name,)))
    return TableSpec(f"common_{name}", description, (), (name,), keys, values)


def input_table(
    name: str,
    description: str,
    axes: str,
    *values: Field,
    regional: bool = True,
    interpolated: bool = True,
    sums_to_one_over: str | None = None,
) -> TableSpec:
    """Physical constants are not `regional`: they hold for every region of a scenario."""
    scope = (KEYS["scenario"], KEYS["region"]) if regional else (KEYS["scenario"],)
    provenance = (PRICE_YEAR, KEYS["source"]) if any(field.is_money for field in values) else (KEYS["source"],)
    names = tuple(axes.split())
    return TableSpec(
        f"input_{name}", description, scope, names, _keys(names), values, provenance, interpolated, sums_to_one_over
    )


def output_table(name: str, description: str, axes: str, *values: Field) -> TableSpec:
    names = ("year", *axes.split())
    return TableSpec(name, description, ALTERNATIVE, names, _keys(names), values)
