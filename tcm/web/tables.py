"""Browsing tables and views, and read-only SQL."""

from flask import Blueprint, render_template, request
from werkzeug.wrappers import Response

from tcm import resources
from tcm.errors import TcmError
from tcm.web.context import database, download, one_of, problems_of

pages = Blueprint("tables", __name__)

ROWS_ON_A_PAGE = 100
MOST_ROWS_SHOWN = 1000
MOST_ROWS_SAVED = 100_000
MOST_SECONDS = 10
FAMILIES = {"result": "Results", "interface": "Interface tables", "input": "Inputs", "common": "Definitions"}
# Keeps a column's filter apart from the page's own arguments.
FILTER = "is."


def _families() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {title: [] for title in (*FAMILIES.values(), "Others")}
    for name in database().relations():
        found[FAMILIES.get(name.partition("_")[0], "Others")].append(name)
    return {title: names for title, names in found.items() if names}


@pages.get("/tables")
def show() -> str:
    db, families = database(), _families()
    relation = db.relation(one_of("table", db.relations(), "result_summary"))
    equal = {name.removeprefix(FILTER): text for name, text in request.args.items() if name.startswith(FILTER) and text}
    number = min(max(request.args.get("page", 1, type=int), 1), 10**9)
    found: dict[str, object]
    try:
        sql = db.selecting(relation, equal)
        paged = f"{sql} LIMIT {ROWS_ON_A_PAGE + 1} OFFSET {(number - 1) * ROWS_ON_A_PAGE}"
        table, has_more = db.query_limited(paged, ROWS_ON_A_PAGE, MOST_SECONDS)
        found = {"sql": sql, "table": table, "has_more": has_more, "first_row": (number - 1) * ROWS_ON_A_PAGE + 1}
    except TcmError as error:
        found = {"problems": problems_of(error)}
    return render_template(
        "tables.html", families=families, relation=relation, equal=equal, number=number, stale=_stale(), **found
    )


@pages.get("/sql")
def query() -> str:
    sql, found = request.args.get("sql", ""), dict[str, object]()
    if sql.strip():
        try:
            found["table"], found["has_more"] = database().query_limited(sql, MOST_ROWS_SHOWN, MOST_SECONDS)
        except TcmError as error:
            found["problems"] = problems_of(error)
    examples = {
        path.stem.partition("_")[2]: path.read_text("utf-8") for path in sorted(resources.EXAMPLES.glob("*.sql"))
    }
    limits = {"rows": MOST_ROWS_SHOWN, "seconds": MOST_SECONDS, "saved": MOST_ROWS_SAVED}
    return render_template(
        "sql.html", families=_families(), sql=sql, examples=examples, limits=limits, stale=_stale(), **found
    )


@pages.get("/sql/<any(query.csv, query.xlsx):name>")
def save(name: str) -> Response:
    db = database()
    table, has_more = db.query_limited(request.args["sql"], MOST_ROWS_SAVED, MOST_SECONDS)
    if has_more:
        raise TcmError(
            f"That is more than {MOST_ROWS_SAVED:,} rows. Narrow it, or use `tcm export`, which has no limit."
        )
    return download(name, lambda path: db.save_table(table, path))


def _stale() -> int:
    return sum(each.status != "current" for each in database().statuses())
