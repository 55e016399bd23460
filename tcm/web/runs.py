"""Starting runs, watching them, and the state of what is stored."""

from itertools import product

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO
from tcm.errors import TcmError, suggestion
from tcm.run.stored import Alternative
from tcm.web.context import database, jobs

pages = Blueprint("runs", __name__, url_prefix="/run")

KINDS = ("policy", "scenario", "region")
_USUAL = {"policy": [], "scenario": [DEFAULT_SCENARIO], "region": [DEFAULT_REGION]}


def _page(problems: list[str]) -> str:
    return render_template(
        "run.html",
        defined={kind: database().defined(kind) for kind in KINDS},
        ticked={kind: request.values.getlist(kind) or _USUAL[kind] for kind in KINDS},
        problems=problems,
        **_state(),
    )


def _state() -> dict[str, object]:
    """The runs are counted first, so that a page which says that all is done has every result."""
    db, pending = database(), jobs().pending
    # Totals come before the many regions that make them up.
    singles = db.single_regions()
    regions = sorted(
        {each.region for each in db.showable()}, key=lambda name: (name != DEFAULT_REGION, name in singles, name)
    )
    runs = db.chosen_runs(region=regions) if regions else []
    return {"pending": pending, "runs": runs, "statuses": db.run_states(runs)}


@pages.get("")
def show() -> str:
    return _page([])


@pages.get("/state")
def state() -> str:
    return render_template("run_state.html", **_state())


@pages.get("/progress")
def progress() -> dict[str, int]:
    return {"pending": jobs().pending, "total": len(jobs().batch)}


@pages.post("")
def start() -> Response | str:
    names = {kind: request.form.getlist(kind) for kind in KINDS}
    if problems := [f"Choose at least one {kind}." for kind in KINDS if not names[kind]]:
        return _page(problems)
    # `run` would take an unknown policy for the name of a file.
    for kind in KINDS:
        known = database().defined(kind)
        for name in (name for name in names[kind] if name not in known):
            raise TcmError(f"There is no {kind} '{name}'. {suggestion(name, known)}")
    jobs().submit(Alternative(*each) for each in product(*names.values()))
    return redirect(url_for("runs.show"), 303)


@pages.post("/stale")
def renew() -> Response:
    jobs().submit(each.alternative for each in database().statuses() if each.is_stale)
    return redirect(url_for("runs.show"), 303)


@pages.post("/cancel")
def cancel() -> Response:
    jobs().cancel_waiting()
    return redirect(url_for("runs.show"), 303)


@pages.post("/delete")
def delete() -> Response:
    database().delete(*(request.form[kind] for kind in KINDS))
    return redirect(url_for("runs.show"), 303)
