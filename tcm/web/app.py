"""The application: its pages, its templates, and what it shows when something is wrong."""

from collections.abc import Callable
from importlib.metadata import version

import jinja2
from flask import Flask, abort, g, render_template, request, send_from_directory
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location
from tcm.api.runs import DEFAULT_POLICIES
from tcm.api.workbench import Workbench
from tcm.errors import TcmError
from tcm.results import pages
from tcm.run.stored import Alternative
from tcm.web import comparing, links, policies, results, runs, scenarios, tables
from tcm.web.context import here, problems_of
from tcm.web.guards import MOST_UPLOAD_MB, Access, guard
from tcm.web.jobs import Jobs

_A_YEAR_S = 365 * 24 * 3600


def create_app(location: Location | None, access: Access, report: Callable[[str], None]) -> Flask:
    """A database with no results starts on the default alternatives, so that there is soon something to see."""
    database, jobs = Workbench(location, report), Jobs(location)
    database.prepare()
    if not database.stored():
        jobs.submit(Alternative(policy, DEFAULT_SCENARIO, DEFAULT_REGION) for policy in DEFAULT_POLICIES)

    app = Flask(__name__)
    app.config.update(TCM_LOCATION=location, TCM_JOBS=jobs)
    app.jinja_loader = jinja2.FileSystemLoader([f"{app.root_path}/templates", pages.TEMPLATES])
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters.update(pages.FILTERS)
    app.jinja_env.globals.update(
        here=here, jobs=jobs, database_name=database.name, library_version=version("vl-convert-python")
    )
    guard(app, access)
    for page in (results, comparing, scenarios, policies, runs, tables, links):
        app.register_blueprint(page.pages)
    app.add_url_rule("/assets/<name>", "asset", _asset)
    app.register_error_handler(TcmError, _mistake)
    app.register_error_handler(HTTPException, _refusal)

    @app.before_request
    def count_runs() -> None:
        """Before the page reads anything, so that it watches for any run that ends meanwhile."""
        g.pending = jobs.pending

    @app.before_request
    def refuse_null_characters() -> None:
        """PostgreSQL cannot hold one, and nobody types one."""
        if any("\0" in text for values in request.values.listvalues() for text in values):
            abort(400, "The request holds a null character.")

    return app


def _asset(name: str) -> Response:
    if name != "vega.js":
        return send_from_directory(pages.ASSETS, name)
    # Its address carries its version.
    return Response(
        pages.chart_library(), mimetype="text/javascript", headers={"Cache-Control": f"max-age={_A_YEAR_S}"}
    )


def _mistake(error: TcmError) -> tuple[str, int]:
    """A part of a page takes the message as its content."""
    if request.headers.get("X-Part"):
        return render_template("problems.html", problems=problems_of(error)), 200
    return render_template("error.html", heading="That cannot be shown", problems=problems_of(error)), 400


def _refusal(error: HTTPException) -> tuple[str, int]:
    message = error.description
    if isinstance(error, RequestEntityTooLarge):
        message = f"That is too large: an upload may hold {MOST_UPLOAD_MB} MB. `tcm links` takes larger files."
    if isinstance(error, InternalServerError):
        message = "tcm failed. The window that started it has the details."
    template = "problems.html" if request.headers.get("X-Part") else "error.html"
    return render_template(template, heading=error.name, problems=[message]), error.code or 500
