"""Listing policy packages, and building one from forms."""

import tomllib

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO
from tcm.api.reports import BASELINE
from tcm.api.workbench.packages import DRAFT, policy_file_name, shipped_policies
from tcm.errors import InputError, TcmError
from tcm.policy.kinds import KINDS, KINDS_BY_SUBJECT
from tcm.policy.package import parse_package
from tcm.results.cards import card_headlines
from tcm.results.quantities import QUANTITIES
from tcm.run.stored import Alternative
from tcm.web import measure_forms
from tcm.web.context import database, download, jobs, one_of, problems_of
from tcm.web.measure_forms import Document, as_toml, by_measure, read_form

pages = Blueprint("policies", __name__, url_prefix="/policies")


@pages.get("")
def show() -> str:
    return render_template("policies.html", policies=database().defined("policy"), shipped=shipped_policies())


@pages.get("/toml")
def toml() -> Response:
    policies = database().defined("policy")
    name = one_of("policy", policies, BASELINE)
    return _as_file(name, policies[name]["definition"])


@pages.get("/edit")
def edit() -> str:
    """A new package, a stored one, or with `copy` a new one like a stored one."""
    if "policy" not in request.args:
        return _editor({"name": "", "extends": [BASELINE], "measure": []}, "")
    policies = database().defined("policy")
    name = one_of("policy", policies, BASELINE)
    definition = policies[name]["definition"]
    extends = parse_package(definition, policies[name]["file_name"]).extends
    document = {"measure": [], **tomllib.loads(definition), "name": name, "extends": extends}
    if "copy" in request.args or name in shipped_policies():
        return _editor(document | {"name": f"{name}-copy"}, "")
    has_comments = any(line.lstrip().startswith("#") or " # " in line for line in definition.splitlines())
    return _editor(document, name, has_comments=has_comments)


@pages.post("/edit")
def change() -> Response | str:
    (document, problems), original = read_form(request.form), request.form.get("original", "")
    action, _, position = request.form.get("action", "").partition(":")
    measures, focus = document["measure"], None
    if action == "add":
        measures.append(measure_forms.example(one_of("new_kind", KINDS, "fuel_duty")))
        focus = len(measures) - 1
    elif action == "remove":
        document["measure"] = [measure for at, measure in enumerate(measures) if str(at) != position]
    elif action in ("save", "run", "download") and not problems:
        try:
            return _finish(action, document, original)
        except TcmError as error:
            problems = _explained(error, document)
    return _editor(document, original, problems=problems, focus=focus)


@pages.post("/preview")
def preview() -> str:
    document, problems = read_form(request.form)
    if problems or not document["measure"]:
        return render_template("preview.html", problems=problems)
    # A package can be tried out before it has a name.
    document["name"] = document["name"] or "unnamed package"
    try:
        found = database().preview_policy(as_toml(document), *_place())
    except TcmError as error:
        raise InputError(_explained(error, document)) from error
    headlines = card_headlines(found.after)
    return render_template(
        "preview.html", preview=found, headlines=headlines, quantities=QUANTITIES, toml=as_toml(document)
    )


def _finish(action: str, document: Document, original: str) -> Response:
    db, definition = database(), as_toml(document)
    if not document["name"]:
        raise TcmError("Give the package a name.")
    if action == "download":
        return _as_file(parse_package(definition, DRAFT).name, definition)
    scenario, region = _place()
    name = db.save_policy(definition, scenario, region, replace=document["name"] == original)
    if action == "save":
        return redirect(url_for("policies.show", saved=name), 303)
    baseline = Alternative(BASELINE, scenario, region)
    jobs().submit([*([] if baseline in db.stored() else [baseline]), Alternative(name, scenario, region)])
    return redirect(url_for("runs.show"), 303)


def _place() -> tuple[str, str]:
    db = database()
    scenario = one_of("scenario", db.defined("scenario"), DEFAULT_SCENARIO)
    return scenario, one_of("region", db.single_regions(), DEFAULT_REGION)


def _explained(error: TcmError, document: Document) -> list[str]:
    return [by_measure(problem, as_toml(document)) for problem in problems_of(error)]


def _as_file(name: str, definition: str) -> Response:
    return download(policy_file_name(name), lambda path: path.write_bytes(definition.encode()))


def _editor(document: Document, original: str, **more: object) -> str:
    db = database()
    return render_template(
        "policy.html",
        document=document,
        original=original,
        kinds=KINDS,
        kinds_by_subject=KINDS_BY_SUBJECT,
        controls=measure_forms.controls,
        words=db.measure_words(),
        defined={kind: db.defined(kind) for kind in ("policy", "scenario")},
        regions=db.single_regions(),
        place=_place(),
        **more,
    )
