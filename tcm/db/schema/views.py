"""result_*: what each view in sql/views holds."""

from dataclasses import dataclass

from tcm.db.schema import interface
from tcm.db.schema.common import DRIVETRAIN, SCOPE, SERVICE, SIZE, UNIT
from tcm.db.schema.keys import ALTERNATIVE, KEYS
from tcm.db.schema.spec import MONEY, Field, amount, number, text


@dataclass(frozen=True)
class ViewSpec:
    """After the alternative and the year come `labels`, which tell the rows apart, and then `values`."""

    name: str
    description: str
    labels: tuple[Field, ...]
    values: tuple[Field, ...]

    @property
    def fields(self) -> tuple[Field, ...]:
        """A unit column is a label that stands last."""
        labels = [field for field in self.labels if field != UNIT]
        return (*ALTERNATIVE, KEYS["year"], *labels, *self.values, *([UNIT] if UNIT in self.labels else []))


_TYPE, _MODE, _SEGMENT = KEYS["vehicle_type"], KEYS["mode"], KEYS["segment"]
_VEHICLE = (_TYPE, SIZE, KEYS["fuel"], DRIVETRAIN)

VIEWS = (
    ViewSpec(
        "result_summary",
        "Headline figures, annual and cumulative from the first year.",
        (KEYS["headline"], UNIT),
        (interface.VALUE,),
    ),
    ViewSpec(
        "result_demand",
        "Passenger and freight demand.",
        (_TYPE, _SEGMENT, _MODE, SERVICE, SCOPE),
        (interface.PASSENGER_KM, interface.TONNE_KM),
    ),
    ViewSpec(
        "result_fleet",
        "Vehicles sold, scrapped and in use.",
        _VEHICLE,
        (
            interface.NEW_VEHICLES,
            amount("scrapped_vehicles", "Vehicles scrapped in the year", "vehicles"),
            interface.TOTAL_VEHICLES,
        ),
    ),
    ViewSpec("result_traffic", "Traffic.", (*_VEHICLE, _SEGMENT), (interface.VEHICLE_KM,)),
    ViewSpec(
        "result_energy",
        "Energy used by vehicles. A plug-in hybrid's electricity is under the fuel electricity.",
        (_TYPE, KEYS["fuel"], SCOPE),
        (
            amount("energy_pj", "Energy", "PJ"),
            amount("biofuel_pj", "The part of it that comes from plants", "PJ"),
            interface.FUEL_LITRES,
            interface.ELECTRICITY_KWH,
        ),
    ),
    ViewSpec(
        "result_emissions",
        "Emissions by life-cycle stage. The stages add up to the life-cycle total.",
        (*_VEHICLE, SCOPE, KEYS["stage"], KEYS["pollutant"]),
        (number("tonnes", "Emissions", "tonnes"),),
    ),
    ViewSpec(
        "result_impacts", "Impact indicators over the life cycle.", (_TYPE, KEYS["indicator"], UNIT), (interface.VALUE,)
    ),
    ViewSpec(
        "result_primary_energy",
        "Primary energy over the life cycle.",
        (_TYPE, KEYS["primary_source"]),
        (amount("primary_energy_pj", "Primary energy", "PJ"),),
    ),
    ViewSpec(
        "result_external_costs",
        "External costs over the life cycle.",
        (_TYPE, KEYS["category"], UNIT),
        (number("cost", "Cost, direct and indirect", MONEY),),
    ),
    ViewSpec("result_tax_revenue", "Revenue from taxes and charges.", (_TYPE, KEYS["tax"], UNIT), (interface.REVENUE,)),
)

TOTAL_VIEW = ViewSpec(
    "result_total",
    "The headlines of each total of regions, such as world, once all of them have been run.",
    (KEYS["headline"], UNIT),
    (interface.VALUE, Field("regions", "Regions that have the headline", kind="integer")),
)

# Too fine for a sheet of the workbook, or with a sheet of another form.
DETAIL_VIEWS = (
    TOTAL_VIEW,
    ViewSpec(
        "result_inputs",
        "The effective inputs of each run by year, beside the scenario's own values.",
        (interface.INPUT, interface.ITEM),
        (interface.EFFECTIVE_VALUE, interface.SCENARIO_VALUE),
    ),
    ViewSpec(
        "result_traffic_by_age",
        "Traffic by technology, age and segment.",
        (*_VEHICLE, KEYS["technology"], text("vintage", "Emission standard or generation"), KEYS["age"], _SEGMENT),
        (interface.VEHICLE_KM,),
    ),
)

# The result views stand on this one.
TECHNOLOGY_VIEW = "common_technology_detail"
