"""common_*: the names that every other table uses, and the record of each run."""

from tcm.db.schema.keys import ALTERNATIVE, KEYS, common_table
from tcm.db.schema.spec import Field, TableSpec, positive, text
from tcm.model.chain import STAGES
from tcm.model.vocabulary import ROAD_TYPES

BASES = ("published", "derived", "calibrated", "assumed")

DESCRIPTION = text("description", "What it is")
UNIT = text("unit", "Unit of the value")
SERVICE = text("service", "What is carried", ("passenger", "freight"))
SCOPE = text("scope", "Whether the trip stays within the region", ("domestic", "international"))
SIZE = text("size", "Size of vehicle")
DRIVETRAIN = text("drivetrain", "ice, hev, phev, bev, fcev, or electric for trains fed by wire or rail")

DEFINITIONS = (
    common_table(
        "source",
        "Where inputs come from.",
        text("basis", "Printed by a publisher, arithmetic on such figures, fitted, or our judgement", BASES),
        text("citation", "The publication, the arithmetic, or the reason for the assumption"),
        text("licence", "Terms of the original"),
    ),
    common_table(
        "region",
        "The places that can be run, and their totals.",
        DESCRIPTION,
        KEYS["region"].named("counts_towards", "Total that it is part of; blank if within another part", nullable=True),
    ),
    common_table(
        "scenario",
        "Background scenarios. One stores only the rows that differ from its parent's.",
        KEYS["scenario"].named("parent", "Scenario that supplies every other row", nullable=True),
        DESCRIPTION,
    ),
    common_table(
        "policy",
        "Policy packages.",
        DESCRIPTION,
        text("file_name", "File that it was loaded from, for messages"),
        text("definition", "The package, as TOML"),
    ),
    common_table("vehicle_type", "Kinds of vehicle.", DESCRIPTION),
    common_table("market", "Groups of modes between which demand shifts.", DESCRIPTION),
    common_table(
        "mode",
        "Modes of transport.",
        KEYS["vehicle_type"],
        SERVICE,
        SCOPE,
        KEYS["market"].named("market", "Market within which demand shifts; blank for none", nullable=True),
    ),
    common_table(
        "segment",
        "Journey segments.",
        text("road_type", "Kind of road; blank off the road", ROAD_TYPES[1:], nullable=True),
        DESCRIPTION,
    ),
    common_table("journey", "The segments of each mode (guide Table 4)."),
    common_table("fleet", "Fleets.", KEYS["mode"]),
    common_table("vehicle_class", "Vehicle classes.", KEYS["fleet"], SIZE),
    common_table("fuel", "Fuels. Electricity is counted in kWh and all others in litres.", DESCRIPTION),
    common_table(
        "technology",
        "Vehicle technologies (guide Table 24). A region has those that input_technology lists for it.",
        KEYS["vehicle_class"],
        KEYS["fuel"],
        DRIVETRAIN,
        text("vintage", "Emission standard or generation"),
        DESCRIPTION,
    ),
    common_table("pollutant", "Pollutants.", DESCRIPTION),
    common_table("curve", "Sets of speed curves that technologies refer to.", DESCRIPTION),
    common_table("speed_band", "Speed brackets.", positive("speed_kmh", "Speed that stands for the band", "km/h")),
    common_table("body", "Material make-ups that technologies refer to.", DESCRIPTION),
    common_table("material", "Materials.", DESCRIPTION),
    common_table("generator", "Ways of generating electricity.", DESCRIPTION),
    common_table("primary_source", "Natural sources of energy.", DESCRIPTION),
    common_table("indicator", "Impact indicators (guide Table 17).", UNIT, DESCRIPTION),
    common_table("assessment", "Sets of warming potentials.", DESCRIPTION),
    common_table("headline", "The figures of result_summary.", UNIT, DESCRIPTION),
)

RUN = TableSpec(
    "common_run",
    "One row for each stored alternative.",
    ALTERNATIVE,
    (),
    (),
    (
        text("version", "Version of tcm that made it"),
        text("run_at", "When it was made, in UTC (ISO 8601)"),
        text("first_stage", "Stage that the latest run began from", tuple(STAGES)),
        text("money_unit", "Currency and price year of its costs and revenue"),
        text("input_fingerprint", "SHA-256 of the inputs that it was made from"),
        Field("checked_edition", "Edition of the inputs that it was last compared with", kind="integer", nullable=True),
        text(
            "checked_fingerprint",
            "SHA-256 of its inputs in that edition; if it differs, the run is stale",
            nullable=True,
        ),
    ),
)
EDIT = TableSpec(
    "common_edit",
    "The stored tables of an alternative that were changed after its run. Triggers fill it.",
    ALTERNATIVE,
    (),
    (text("edited_table", "Table that was changed"),),
    (),
)
EDITION = TableSpec(
    "common_edition",
    "One row, which triggers move on whenever an input or a definition changes.",
    (),
    (),
    (Field("edition", "Count of changes", kind="integer"),),
    (),
)
