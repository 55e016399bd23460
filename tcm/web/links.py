"""Uploading a file of road links, and its problems or its results."""

import secrets
import tempfile
import threading
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from flask import Blueprint, current_app, redirect, render_template, request, url_for
from werkzeug.utils import secure_filename
from werkzeug.wrappers import Response

from tcm.api.base import DEFAULT_SCENARIO
from tcm.api.links import DEFAULT_FLEET
from tcm.db.query import Table
from tcm.errors import InputError, TcmError
from tcm.links.vocabulary import AREAS
from tcm.results.links.files import SHEETS
from tcm.results.links.result import LinkResult
from tcm.web.context import database, download, one_of, problems_of, year_in
from tcm.web.guards import MOST_UPLOAD_MB

pages = Blueprint("links", __name__, url_prefix="/links")

UPLOADS_KEPT = 4
ROWS_SHOWN = 200
OPTIONS = ("year", "area", "fleet", "scenario")
EXAMPLE = (
    "SourceID,Road Type,Traffic Flow,% HDV,Speed (kph),No of Hours,Link Length (km)\n"
    "High Street,Urban (not London),12000,5,32,24,0.8\n"
    "Bypass,Rural (not London),24000,9,80,24,3.5\n"
)
_LOCK = threading.Lock()


@dataclass
class Upload:
    """A file and its latest result. The folder is deleted with it, or when the server stops."""

    name: str
    folder: tempfile.TemporaryDirectory[str] = field(default_factory=lambda: tempfile.TemporaryDirectory(prefix="tcm-"))
    latest: tuple[object, LinkResult] | None = None

    @property
    def path(self) -> Path:
        given = Path(self.name)
        return Path(
            self.folder.name, (secure_filename(given.stem)[:80] or "links") + "." + secure_filename(given.suffix)[:8]
        )


def _uploads() -> dict[str, Upload]:
    kept: dict[str, Upload] = current_app.extensions.setdefault("tcm_uploads", {})
    return kept


@pages.get("")
def show() -> str:
    db = database()
    return render_template(
        "links.html",
        upload=_uploads().get(request.args.get("upload", "")),
        areas=AREAS,
        defined={kind: db.defined(kind) for kind in ("policy", "scenario")},
        usual={"year": date.today().year, "fleet": DEFAULT_FLEET, "scenario": DEFAULT_SCENARIO},
        most_mb=MOST_UPLOAD_MB,
        example=EXAMPLE,
    )


@pages.post("")
def receive() -> Response:
    """With no new file, the earlier one is worked again with the new options."""
    key, file = request.form.get("upload", ""), request.files.get("file")
    if file and file.filename:
        key, upload = secrets.token_hex(8), Upload(file.filename)
        file.save(upload.path)
        with _LOCK:
            _uploads()[key] = upload
            for old in [*_uploads()][:-UPLOADS_KEPT]:
                _uploads().pop(old).folder.cleanup()
    if key not in _uploads():
        raise TcmError("Choose a file of links.")
    _uploads()[key].latest = None
    options = {name: request.form.get(name) or None for name in OPTIONS}
    return redirect(url_for("links.show", upload=key, **options), 303)  # type: ignore[arg-type]


@pages.get("/example.csv")
def example() -> Response:
    return download("links.csv", lambda path: path.write_text(EXAMPLE, "utf-8"))


@pages.get("/results")
def results() -> str:
    result, name = _result(), one_of("table", SHEETS, "emissions")
    table = result.rows(name)
    first = Table(table.columns, table.rows[:ROWS_SHOWN])
    return render_template(
        "link_results.html", result=result, tables=SHEETS, name=name, table=first, count=len(table.rows)
    )


@pages.get("/<any(emissions.csv, emissions.xlsx):name>")
def save(name: str) -> Response:
    result, table = _result(), one_of("table", SHEETS, "emissions")
    file_name = name.replace("emissions", f"links-{table}" if name.endswith(".csv") else "links")
    return download(file_name, lambda path: result.write(path, table))


def _result() -> LinkResult:
    db, upload = database(), _uploads().get(request.args.get("upload", ""))
    if upload is None:
        raise TcmError("That file is no longer held. Upload it again.")
    year, area = year_in(request.args, "year") or date.today().year, request.args.get("area") or None
    fleet = one_of("fleet", db.defined("policy"), DEFAULT_FLEET)
    scenario = one_of("scenario", db.defined("scenario"), DEFAULT_SCENARIO)
    options, latest = (year, area, fleet, scenario), upload.latest
    if latest is None or latest[0] != options:
        try:
            upload.latest = latest = options, db.links(upload.path, year, area=area, fleet=fleet, scenario=scenario)
        except TcmError as error:
            raise InputError([each.replace(str(upload.path), upload.name) for each in problems_of(error)]) from error
    return latest[1]
