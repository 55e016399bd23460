"""The Results page, its downloads, and the explanation of one figure."""

from dataclasses import asdict, dataclass, replace

from flask import Blueprint, render_template, request, url_for
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO
from tcm.api.reports import BASELINE
from tcm.errors import TcmError
from tcm.results.cards import leading_quantity
from tcm.results.figures import MOST_ALTERNATIVES
from tcm.results.quantities import QUANTITIES_BY_SUBJECT, REGION, TOTAL, Selection, quantity_named
from tcm.results.runs import Run, stored_parts
from tcm.run.stored import Alternative
from tcm.web.context import database, download, one_of, year_in

pages = Blueprint("results", __name__)

POLICIES_AT_FIRST = 4
MOST_YEARS_SHOWN = 14


@dataclass(frozen=True)
class Choice:
    """What the address asks for, and what else there is in its region."""

    region: str
    regions: list[str]
    policies: dict[str, bool]
    scenarios: dict[str, bool]
    runs: list[Run]
    selection: Selection
    breakdowns: tuple[str, ...]

    def ticked(self, names: dict[str, bool]) -> list[str]:
        return [name for name, is_ticked in names.items() if is_ticked]


def _choice(stored: list[Alternative]) -> Choice:
    regions = list(dict.fromkeys(each.region for each in stored))
    region = one_of("region", regions, DEFAULT_REGION)
    stored = [each for each in stored if each.region == region]
    scenarios = _ticks("scenario", {each.scenario for each in stored}, DEFAULT_SCENARIO, 1)
    policies = _ticks("policy", {each.policy for each in stored}, BASELINE, POLICIES_AT_FIRST)
    local = database().chosen_runs(region=region)
    runs = [run for run in local if policies.get(run.alternative.policy) and scenarios.get(run.alternative.scenario)]
    quantity = quantity_named(request.args.get("show") or leading_quantity(local))
    # Changing the quantity in the form leaves the earlier one's breakdown in the address.
    by, breakdowns = request.args.get("by", ""), (*quantity.breakdowns_of(local[0]), TOTAL)
    selection = Selection(
        quantity,
        by if by in breakdowns else breakdowns[0],
        {"vehicle_type": vehicles} if (vehicles := request.args.get("vehicle_type")) else {},
        year_in(request.args, "from"),
        year_in(request.args, "to"),
    )
    return Choice(region, sorted(regions), policies, scenarios, runs, selection, breakdowns)


def _ticks(kind: str, names: set[str], usual: str, count: int) -> dict[str, bool]:
    ordered = sorted(names, key=lambda name: (name != usual, name))
    ticked = set(request.args.getlist(kind)) or ordered[:count]
    return {name: name in ticked for name in ordered}


def explanation_address(alternative: Alternative, show: str, year: int, **only: str) -> str:
    return url_for("results.explain", **{**asdict(alternative), "show": show, "year": year, **only})


@pages.get("/")
def show() -> str:
    db = database()
    if not (stored := db.showable()):
        return render_template("no_results.html")
    choice = _choice(stored)
    runs = choice.runs[:MOST_ALTERNATIVES]
    trends = db.trends(choice.selection, runs)
    years = sorted({year for trend in trends.trends for year in trend.totals})
    if len(years) > MOST_YEARS_SHOWN and not request.args.get("every_year"):
        years = [year for year in years if year % 5 == 0 or year in (years[0], years[-1])]
    return render_template(
        "results.html",
        choice=choice,
        left_out=len(choice.runs) - len(runs),
        quantities=QUANTITIES_BY_SUBJECT,
        vehicle_types=db.defined("vehicle_type"),
        cards=db.cards(runs, choice.selection.last_year) if runs else [],
        trends=trends,
        fans=db.fans(choice.selection, runs),
        years=years,
        warnings=db.run_warnings(runs),
        absences=db.absences(runs),
        explanation_address=explanation_address,
    )


@pages.get("/download/<any(table.csv, table.xlsx, results.xlsx, report.html):name>")
def save(name: str) -> Response:
    db = database()
    choice = _choice(db.showable())
    if not choice.runs:
        raise TcmError("None of those alternatives has been run.")
    alternatives = [run.alternative for run in choice.runs]
    policies, scenarios = [each.policy for each in alternatives], [each.scenario for each in alternatives]
    if name == "report.html":
        return download(name, lambda path: db.report(path, policies, scenarios, choice.region))
    if name == "results.xlsx":
        return download(name, lambda path: db.export(path, policy=policies, scenario=scenarios, region=choice.region))
    table = db.trends(choice.selection, choice.runs).table()
    file_name = name.replace("table", choice.selection.quantity.name)
    return download(file_name, lambda path: db.save_table(table, path, stored_parts(choice.runs)))


@pages.get("/explain")
def explain() -> str:
    db, arguments = database(), request.args
    (run,) = db.chosen_runs(arguments["policy"], arguments["scenario"], arguments["region"])
    quantity, year = quantity_named(arguments["show"]), year_in(arguments, "year") or run.years[-1]
    if year not in run.years:
        raise TcmError(f"{year} is outside the run, which covers {run.years[0]}-{run.years[-1]}.")
    only = {name: arguments[name] for name in ("vehicle_type", *quantity.breakdowns) if name in arguments}
    selection = Selection(quantity, TOTAL, only, year, year)
    (figure,) = db.trends(selection, [run]).trends
    labels = [label for label in quantity.breakdowns_of(run) if label not in only]
    parts = {label: db.trends(replace(selection, by=label), [run]).trends[0].amounts for label in labels}
    return render_template(
        "explain.html",
        run=run,
        selection=selection,
        figure=figure,
        regions=parts.pop(REGION, {}),
        parts={label: amounts for label, amounts in parts.items() if len(amounts) > 1},
        explanation=db.explain_figure(selection, run.alternative, year),
        warnings=db.run_warnings([run]),
        explanation_address=explanation_address,
    )
