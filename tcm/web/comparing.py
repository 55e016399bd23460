"""Two alternatives side by side."""

from dataclasses import astuple, replace

from flask import Blueprint, render_template, request
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO
from tcm.api.reports import BASELINE
from tcm.errors import TcmError
from tcm.results.cards import compared_headlines
from tcm.results.comparison import Comparison
from tcm.results.quantities import QUANTITIES, Selection
from tcm.results.runs import Run, stored_parts
from tcm.run.stored import Alternative
from tcm.web.context import database, download, one_of, year_in
from tcm.web.results import explanation_address

pages = Blueprint("comparing", __name__, url_prefix="/compare")


def _sides(stored: list[Alternative]) -> list[Alternative]:
    region = one_of("region", dict.fromkeys(each.region for each in stored), DEFAULT_REGION)
    stored = [each for each in stored if each.region == region]
    policies, scenarios = sorted({each.policy for each in stored}), sorted({each.scenario for each in stored})
    a = Alternative(one_of("policy_a", policies, BASELINE), one_of("scenario_a", scenarios, DEFAULT_SCENARIO), region)
    others = [each for each in stored if each != a]
    usual = min(others, key=lambda each: each.scenario != a.scenario, default=a)
    return [
        a,
        Alternative(
            one_of("policy_b", policies, usual.policy), one_of("scenario_b", scenarios, usual.scenario), region
        ),
    ]


def _runs(sides: list[Alternative]) -> list[Run]:
    """Looking must not write, so an alternative that is not stored is refused before `compare` would run it."""
    return [database().chosen_runs(*astuple(side))[0] for side in dict.fromkeys(sides)]


def _compare(runs: list[Run]) -> tuple[Comparison, tuple[int, int]]:
    db, a, b = database(), runs[0].alternative, runs[-1].alternative
    first = year_in(request.args, "from") or max(run.years[0] for run in runs)
    last = year_in(request.args, "to") or min(run.years[-1] for run in runs)
    scenarios = [a.scenario, b.scenario]
    return db.compare(a.policy, b.policy, scenarios, a.region, years=[last], period=(first, last)), (first, last)


@pages.get("")
def show() -> str:
    db = database()
    if not (stored := db.showable()):
        return render_template("no_results.html")
    sides = _sides(stored)
    form = {"sides": sides, "stored": stored, "missing": [side for side in dict.fromkeys(sides) if side not in stored]}
    if form["missing"]:
        return render_template("compare.html", **form)
    runs = _runs(sides)
    comparison, period = _compare(runs)
    figures: dict[str, dict[bool, dict[str, object]]] = {}
    for row in comparison.differences.rows:
        cell = dict(zip(comparison.differences.columns, row, strict=True))
        figures.setdefault(cell["headline"], {})[cell["period"].isdigit()] = cell
    shown = [
        Selection(QUANTITIES[name], first_year=period[0], last_year=period[1]) for name in compared_headlines(runs)
    ]
    return render_template(
        "compare.html",
        **form,
        period=period,
        is_total=bool(runs[0].parts),
        figures=figures,
        quantities=QUANTITIES,
        charts=[chart for each in shown for chart in db.trends(each, runs).charts],
        warnings=db.run_warnings(runs),
        absences=db.absences(runs),
        explanation_address=explanation_address,
    )


@pages.get("/wedges")
def wedges() -> str:
    db = database()
    a, b = sides = _sides(db.showable())
    runs = _runs(sides)
    _, (first, last) = _compare(runs)
    if a.scenario != b.scenario:
        raise TcmError("A change can be shared among measures only within one scenario.")
    charts = db.wedges(a.policy, b, range(first, last + 1), compared_headlines(runs))
    return render_template("wedges.html", charts=charts)


@pages.get("/<any(comparison.csv, comparison.xlsx):name>")
def save(name: str) -> Response:
    db = database()
    sides = _sides(db.showable())
    runs = _runs(sides)
    table = _compare(runs)[0].differences
    names = {"a": f"a: {sides[0]}", "b": f"b: {sides[1]}"}
    named = replace(table, columns=[names.get(column, column) for column in table.columns])
    return download(name, lambda path: db.save_table(named, path, stored_parts(runs)))
