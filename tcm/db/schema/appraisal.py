"""Stored appraisals of road schemes."""

from tcm.db.schema import databooks
from tcm.db.schema.keys import KEYS
from tcm.db.schema.named import inputs_table
from tcm.db.schema.spec import Field, TableSpec, amount, number, positive, share, text, year
from tcm.links.appraisal.reconciliation import STEPS
from tcm.links.appraisal.vocabulary import ESTIMATES, METHODS

_MONEY = "GBP, as common_appraisal.money"
_CASE = text("scheme_case", "The without-scheme case, or a with-scheme one")
_METHOD = text("method", "How emissions were worked out", METHODS)
_YEAR, _MODELLED_YEAR = KEYS["year"], year("year", "Modelled year")
_SOURCE_ID = text("source_id", "The link's own name")
_DATABOOK = text("databook", "The data book, and whether it is the official one")
_KM = amount("vehicle_km", "Traffic", "vehicle-km a year")
_CO2E = number("co2e_t", "Emissions. The EFT method's exhaust is CO2, biofuel included", "tonnes a year")
_USE = (_KM, number("litres", "Fuel", "litres a year"), number("kwh", "Electricity", "kWh a year"), _CO2E)
_CHANGE = number("change_t", "Emissions less those without the scheme", "tonnes")

APPRAISAL = TableSpec(
    "common_appraisal",
    "One row for each stored appraisal.",
    (),
    (),
    (text("appraisal", "Name of the scheme"),),
    (
        text("description", "What the scheme is"),
        text("file_name", "The scheme file"),
        text("definition", "Its text"),
        _DATABOOK,
        text("fleet", "The national alternative that completed the data book and gave the EFT method its fleet"),
        text("without_scheme", "The case against which changes are measured"),
        year("first_year", "Opening year"),
        year("last_year", "End of the appraisal period"),
        text("money", "Price year, unit of account and year of present values"),
        text("version", "Version of tcm that made it"),
        text("run_at", "When it was made, in UTC (ISO 8601)"),
    ),
)
APPRAISAL_INPUT = inputs_table(APPRAISAL, "appraisal")


def _output(name: str, description: str, keys: tuple[Field, ...], *values: Field) -> TableSpec:
    scope = (Field("appraisal", "Stored appraisal", kind="text", references="appraisal"),)
    return TableSpec(name, description, scope, (), keys, values)


SUMMARY = _output(
    "result_appraisal_summary",
    "Each with-scheme case less the without-scheme case, over the appraisal period.",
    (_CASE, _METHOD),
    number("opening_year_change_t", "Change in emissions in the opening year", "tonnes"),
    _CHANGE,
    number("untraded_change_t", "The part of it from exhausts", "tonnes"),
    number("traded_change_t", "The part of it from power stations", "tonnes"),
    number("litres_change", "Change in fuel", "litres"),
    number("kwh_change", "Change in electricity", "kWh"),
    *(
        number(f"carbon_benefit_{name}", f"Present value at {name} carbon values; negative if emissions rise", _MONEY)
        for name in ESTIMATES
    ),
    number("fuel_cost_change", "Present value of the change in fuel and electricity, before tax", _MONEY),
    number("fuel_duty_change", "Present value of the change in duty", _MONEY),
    _DATABOOK,
)
YEARS = _output(
    "result_appraisal_year",
    "Each case in each year of the appraisal period. Money is not discounted.",
    (_CASE, _METHOD, _YEAR),
    text("traffic", "Where the year's traffic comes from", ("modelled", "interpolated", "extrapolated")),
    *_USE,
    number("untraded_t", "Emissions from exhausts", "tonnes a year"),
    number("traded_t", "Emissions from power stations", "tonnes a year"),
    _CHANGE,
    *(number(f"carbon_cost_{name}", f"Emissions at {name} carbon values", _MONEY) for name in ESTIMATES),
    number("fuel_cost", "Fuel and electricity, before tax", _MONEY),
    number("fuel_duty", "Duty", _MONEY),
    positive("discount_factor", "Turns the year's money into a present value", "ratio"),
)
RECONCILIATION = _output(
    "result_appraisal_reconciliation",
    "The methods side by side. The causes between two methods add up to the gap from the first to the second.",
    (_CASE, _YEAR, text("step", "A method's result, or a cause of the gap to the next", STEPS)),
    number("co2e_t", "The step in this case's emissions", "tonnes a year"),
    number("change_t", "The same less the without-scheme case's", "tonnes a year"),
)
VEHICLES = _output(
    "result_appraisal_vehicle",
    "Each year by vehicle and fuel.",
    (_CASE, _METHOD, _YEAR, databooks.VEHICLE, databooks.FUEL),
    *_USE,
)
PERIODS = _output(
    "result_appraisal_period",
    "Each modelled year by period, annualised.",
    (_CASE, _METHOD, _MODELLED_YEAR, text("period", "Modelled period")),
    *_USE,
)
LINKS = _output(
    "result_appraisal_link",
    "Each link in each modelled year, over all periods.",
    (_CASE, _MODELLED_YEAR, _SOURCE_ID),
    _KM,
    amount("speed_kmh", "Distance over time", "km/h").named("speed_kmh", "Distance over time", nullable=True),
    number("litres", "Fuel, by the TAG link method", "litres a year"),
    number("kwh", "Electricity, by the same", "kWh a year"),
    number("co2e_t", "Emissions, by the same", "tonnes a year"),
    Field("eft_co2e_t", "Emissions by the EFT method, if it was run", "tonnes a year", nullable=True),
)
LINK_CHANGES = _output(
    "result_appraisal_link_change",
    "What each link adds to the change over the appraisal period, by the TAG link method.",
    (_CASE, _SOURCE_ID),
    Field("place", "1 for the largest change, up or down", kind="integer", minimum=1),
    text("found_in", "The cases that have the link", ("both", "with_scheme", "without_scheme")),
    number("without_t", "Emissions without the scheme", "tonnes"),
    number("with_t", "Emissions with it", "tonnes"),
    _CHANGE,
    share("share_of_changes", "Size of the change over the sum of all links' sizes"),
)
NOTES = _output(
    "result_appraisal_note",
    "Warnings, and notes on what was assumed.",
    (Field("note", "Position, from 1", kind="integer", minimum=1),),
    text("kind", "A warning bears on whether the result can be relied on", ("warning", "note")),
    text("topic", "What it is about"),
    text("message", "The text"),
)
PARAMETERS = _output(
    "interface_appraisal_parameter",
    "The data book's rows that the appraisal used, those derived from the national model included.",
    (
        text("parameter", "Table after input_tag_, and column"),
        text("item", "Vehicle, fuel or sector; blank if there is none"),
        Field("year", "Calendar year, or start of a discount band; 0 if there is none", kind="integer", minimum=0),
    ),
    number("value", "Value, in the unit of its column"),
    year("price_year", "Year of its prices, if it is money", nullable=True),
    text("databook", "The book that the row is from"),
    KEYS["source"],
)
OUTPUTS = (SUMMARY, YEARS, RECONCILIATION, VEHICLES, PERIODS, LINKS, LINK_CHANGES, NOTES, PARAMETERS)
TABLES = (*databooks.LOADABLE, APPRAISAL, APPRAISAL_INPUT, *OUTPUTS)
