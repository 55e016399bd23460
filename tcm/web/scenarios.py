"""Copying a scenario, and editing its assumptions in a grid."""

import json
import re
from collections.abc import Sequence

from flask import Blueprint, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO
from tcm.api.workbench.assumptions import INPUT_TABLES, CellError, Key, shipped_scenarios, without_file
from tcm.db.schema import INPUTS_BY_TOPIC
from tcm.db.schema.spec import MONEY, Field, TableSpec
from tcm.errors import TcmError
from tcm.web.context import database, here, one_of, problems_of
from tcm.web.tables import FILTER

pages = Blueprint("scenarios", __name__, url_prefix="/scenarios")

ROWS_ON_A_PAGE = 100
OUTLIER_ADVICE = "load with --accept-outliers"
# What the guide's forms edit (its Figures 4, 5, 17, 24 and 26), and the main drivers.
OFTEN_CHANGED = {
    "input_gdp_growth": "GDP growth",
    "input_economy": "Population and GDP",
    "input_demand_growth": "Growth of demand",
    "input_fuel_price": "Fuel prices",
    "input_gdp_elasticity": "Income elasticities",
    "input_cost_elasticity": "Cost elasticities",
    "input_speed_curve": "Base emission factors",
    "input_exhaust_per_km": "Exhaust by standard",
    "input_rated_speed": "Speed profiles",
    "input_speed": "Speed changes by year",
    "input_generation_mix": "Electricity generation",
    "input_casualty_value": "Accident costs",
    "input_impact_potential": "Impact potentials",
}
# Tables of changes, which have no rows until somebody makes one.
_START_EMPTY = {"input_speed"}


@pages.get("")
def show(problems: Sequence[str] = ()) -> str:
    scenarios = database().defined("scenario")
    parent = one_of("parent", scenarios, DEFAULT_SCENARIO)
    return render_template(
        "scenarios.html", scenarios=scenarios, shipped=shipped_scenarios(), parent=parent, problems=problems
    )


@pages.post("")
def copy() -> Response | str:
    name = request.form["name"].strip()
    try:
        database().copy_scenario(name, request.form["parent"], request.form.get("description", ""))
    except TcmError as error:
        return show(problems_of(error))
    return redirect(url_for("scenarios.grid", scenario=name), 303)


def _place() -> tuple[str, str]:
    db = database()
    scenario = one_of("scenario", db.defined("scenario"), DEFAULT_SCENARIO)
    return scenario, one_of("region", db.defined("region"), DEFAULT_REGION)


def _tables(scenario: str, region: str) -> tuple[TableSpec, dict[str, str], set[str]]:
    """The one asked for, the often changed that drive this region, and those that it never reads."""
    unread, empty = database().idle_tables(scenario, region, OFTEN_CHANGED.keys() - _START_EMPTY)
    offered = {name: label for name, label in OFTEN_CHANGED.items() if name not in unread | empty}
    return INPUT_TABLES[one_of("table", INPUT_TABLES, next(iter(offered), ""))], offered, unread


def _editable(table: TableSpec) -> list[Field]:
    return [field for field in (*table.values, *table.provenance) if field.name != "source"]


@pages.get("/grid")
def grid(**outcome: object) -> str:
    db, (scenario, region) = database(), _place()
    table, often_changed, unread = _tables(scenario, region)
    assumptions = db.assumptions(scenario, region, table.name)
    names = [field.name for field in table.axis_keys]
    equal = {name: text for name in names if (text := request.args.get(FILTER + name))}
    # Each series stays together, unless the rows of one year are shares of a whole.
    by_series = names[:1] == ["year"] and not table.sums_to_one_over
    keys = sorted(assumptions, key=lambda key: (*key[1:], key[0]) if by_series else key)
    keys = [key for key in keys if all(str(assumptions[key].row[name]) == text for name, text in equal.items())]
    page_count = max(-(-len(keys) // ROWS_ON_A_PAGE), 1)
    number = min(max(request.args.get("page", 1, type=int), 1), page_count)
    currency = next(
        (each.row["currency"] for each in db.assumptions(scenario, region, "input_currency").values()), "money"
    )
    return render_template(
        "grid.html",
        scenario=scenario,
        region=region,
        table=table,
        fields=_editable(table),
        units={field.name: field.unit.replace(MONEY, currency) for field in table.fields},
        rows={json.dumps(key): assumptions[key] for key in keys[(number - 1) * ROWS_ON_A_PAGE :][:ROWS_ON_A_PAGE]},
        present={name: sorted({key[at] for key in assumptions}) for at, name in enumerate(names)},
        allowed={
            f.name: f.choices or [*db.defined(f.references or "")]
            for f in (*table.axis_keys, *table.values)
            if f.choices or f.references
        },
        new_rows=_new_rows() or ["new-0"],
        equal=equal,
        paging={"number": number, "count": page_count, "rows": len(keys)},
        is_shipped=scenario in shipped_scenarios(),
        own_rows={} if scenario in shipped_scenarios() else db.own_rows(scenario, region),
        defined={kind: db.defined(kind) for kind in ("scenario", "source")},
        regions=db.single_regions(),
        often_changed=often_changed,
        is_unread=table.name in unread,
        topics=INPUTS_BY_TOPIC,
        **{"typed": {}, "faults": {}, **outcome},
    )


@pages.post("/grid")
def save() -> Response | str:
    db, (scenario, region) = database(), _place()
    table = _tables(scenario, region)[0]
    keys: dict[str, Key] = {json.dumps(key): key for key in db.assumptions(scenario, region, table.name)}
    edits = _edits(table, keys)
    try:
        if request.form.get("action") == "undo":
            if not (undone := [keys[row] for row in request.form.getlist("undo") if row in keys]):
                raise TcmError("Tick the rows to undo.")
            if edits:
                raise TcmError("Some cells have unsaved changes. Save them or put them back, and then undo.")
            db.undo_edits(scenario, region, table.name, undone)
        elif edits:
            db.edit_scenario(
                scenario,
                region,
                table.name,
                [*edits.values()],
                request.form.get("reason", ""),
                accept_outliers="accept_outliers" in request.form,
            )
        else:
            raise TcmError("No cell has changed.")
    except CellError as error:
        faults = {f"{[*edits][at]}.{column}": fault for (at, column), fault in error.faults.items()}
        return grid(typed=request.form, faults=faults, problems=["Correct the marked cells."], refused=True)
    except TcmError as error:
        problems = [each.replace(OUTLIER_ADVICE, "tick the box below and save again") for each in problems_of(error)]
        return grid(typed=request.form, problems=problems, refused=True, has_outliers=problems != problems_of(error))
    if doubts := [without_file(line) for line in g.reported if line.startswith("Warning")]:
        return grid(doubts=doubts, saved=True)
    return redirect(here("scenarios.grid") + "#saved", 303)


def _edits(table: TableSpec, keys: dict[str, Key]) -> dict[str, dict[str, str]]:
    """Only cells that the user changed, so that a page left open does not undo somebody's later edit."""
    form, edits = request.form, {}
    for row, key in keys.items():
        cells = {field.name: f"{row}.{field.name}" for field in _editable(table) if f"{row}.{field.name}" in form}
        if changed := {name: form[cell] for name, cell in cells.items() if form[cell] != form.get(f"{cell}.was")}:
            edits[row] = {field.name: str(part) for field, part in zip(table.axis_keys, key, strict=True)} | changed
    for row in _new_rows():
        added = {field.name: form.get(f"{row}.{field.name}", "") for field in (*table.axis_keys, *_editable(table))}
        edits |= {row: added} if any(text.strip() for text in added.values()) else {}
    return edits


def _new_rows() -> list[str]:
    return list(dict.fromkeys(found[1] for name in request.form if (found := re.match(r"(new-\d+)\.", name))))
