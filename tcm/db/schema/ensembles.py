"""The tables and views of ensembles."""

from dataclasses import replace

from tcm.db.schema.common import UNIT
from tcm.db.schema.keys import KEYS
from tcm.db.schema.spec import Field, TableSpec, amount, number, share, text, year
from tcm.db.schema.views import ViewSpec
from tcm.model.vocabulary import ANNUAL_HEADLINES

PERCENTILES = (5, 25, 50, 75, 95)

ENSEMBLE = Field("ensemble", "Name of the ensemble", kind="text", references="ensemble")
MEMBER = Field("member", "Number of the member, from 0", kind="integer", minimum=0)
MEMBERS = Field("members", "Members behind the figures", kind="integer", minimum=0)
FACTOR = text("factor", "What is varied, as the specification names it")
AGAINST = text("against_policy", "Policy that is subtracted, member by member; blank for the level itself")
FIRST_YEAR = year("first_year", "First year of the budget; `year` is its last")
_POLICY, _HEADLINE, _YEAR = KEYS["policy"], KEYS["headline"], KEYS["year"]
_SPREAD = (*(number(f"p{each}", f"{each}th percentile") for each in PERCENTILES), number("mean", "Mean"), MEMBERS)
_BUDGET = (amount("budget", "The budget, in the headline's unit"), share("probability", "Share of members within it"))
_VARIANCE = (
    number("variance_share", "First-order share of variance; sampling error can take it below 0", "fraction"),
    amount("margin", "Half the width of its 95% interval, by bootstrap", "fraction"),
)


def _table(name: str, description: str, keys: tuple[Field, ...], values: tuple[Field, ...]) -> TableSpec:
    return TableSpec(name, description, (ENSEMBLE,), (), keys, values)


RECORD = TableSpec(
    "common_ensemble",
    "One row for each ensemble.",
    (replace(ENSEMBLE, references=None),),
    (),
    (),
    (
        KEYS["scenario"],
        KEYS["region"],
        MEMBERS.named("planned_members", "Members in the specification"),
        text("money_unit", "Currency and price year of its costs and revenue"),
        text("input_fingerprint", "SHA-256 of the specification, the inputs, the policies and the version of tcm"),
        text("file_name", "File that it was read from, for messages"),
        text("definition", "The specification, as TOML"),
    ),
)
DRAW = _table("interface_ensemble_draw", "Each member's draws.", (MEMBER, FACTOR), (number("value", "Value drawn"),))
OUTCOME = _table(
    "interface_ensemble_member",
    "The members that have been run.",
    (MEMBER, _POLICY),
    (text("error", "Why it failed; blank if it did not", nullable=True),),
)
HEADLINE = _table(
    "interface_ensemble_headline",
    "Each member's annual headlines, in the units of common_headline. One that the region lacks is blank.",
    (MEMBER, _POLICY, _YEAR),
    tuple(Field(name, f"The headline {name}", nullable=True) for name in ANNUAL_HEADLINES),
)
SPREAD = _table(
    "interface_ensemble_spread", "Percentiles over the members.", (_POLICY, AGAINST, _HEADLINE, _YEAR), _SPREAD
)
BUDGET = _table(
    "interface_ensemble_budget",
    "The chance of keeping within each budget.",
    (_POLICY, _HEADLINE, FIRST_YEAR, _YEAR, _BUDGET[0]),
    (_BUDGET[1], MEMBERS),
)
DRIVER = _table(
    "interface_ensemble_driver",
    "What drives the range of the cumulative headlines in the last year.",
    (_POLICY, AGAINST, _HEADLINE, _YEAR, FACTOR),
    _VARIANCE,
)
STATISTICS = (SPREAD, BUDGET, DRIVER)
TABLES = (RECORD, DRAW, OUTCOME, HEADLINE, *STATISTICS)

VIEWS = (
    ViewSpec("result_ensemble_percentiles", "The range of each headline.", (ENSEMBLE, _HEADLINE, UNIT), _SPREAD),
    ViewSpec(
        "result_ensemble_effects",
        "The range of each policy's effect against the ensemble's first, from paired members.",
        (ENSEMBLE, AGAINST, _HEADLINE, UNIT),
        _SPREAD,
    ),
    ViewSpec(
        "result_ensemble_budgets", BUDGET.description, (ENSEMBLE, _HEADLINE, FIRST_YEAR, UNIT), (*_BUDGET, MEMBERS)
    ),
    ViewSpec("result_ensemble_drivers", DRIVER.description, (ENSEMBLE, AGAINST, _HEADLINE, FACTOR), _VARIANCE),
)
