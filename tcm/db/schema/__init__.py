"""Every table and view, by family."""

from tcm.db.schema import (
    appraisal,
    common,
    ensembles,
    input_calibration,
    input_demand,
    input_direct,
    input_lifecycle,
    input_methods,
    input_prices,
    input_stock,
    interface,
    links,
)
from tcm.db.schema.spec import Field, TableSpec

DEFINITIONS = common.DEFINITIONS
RUN = common.RUN
EDIT = common.EDIT
EDITION = common.EDITION
EFFECTIVE_INPUT = interface.EFFECTIVE_INPUT
STAGE_TABLES = interface.STAGE_TABLES
INPUTS_BY_TOPIC: dict[str, tuple[TableSpec, ...]] = {
    "demand": input_demand.TABLES,
    "stock": input_stock.TABLES,
    "prices": input_prices.TABLES,
    "direct": input_direct.TABLES,
    "life cycle": input_lifecycle.TABLES,
    "methods": input_methods.TABLES,
    "calibration": input_calibration.TABLES,
}
INPUTS = tuple(table for tables in INPUTS_BY_TOPIC.values() for table in tables)
OUTPUTS = tuple(table for tables in STAGE_TABLES.values() for table in tables)
INPUT_FIELDS: dict[str, Field] = {field.name: field for table in INPUTS for field in table.values}

# In an order in which they can be filled: a table comes after those that it refers to.
TABLES: dict[str, TableSpec] = {
    table.name: table for table in (*DEFINITIONS, *INPUTS, RUN, EDIT, EDITION, EFFECTIVE_INPUT, *OUTPUTS)
}
TABLES |= {table.name: table for table in ensembles.TABLES}
TABLES |= {table.name: table for table in links.TABLES}
TABLES |= {table.name: table for table in appraisal.TABLES}
