"""What every page draws on: the database, the background runs, and the request's arguments."""

import tempfile
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

from flask import current_app, g, request, send_file, url_for
from werkzeug.wrappers import Response

from tcm.api.workbench import Workbench
from tcm.errors import InputError, TcmError, suggestion
from tcm.web.jobs import Jobs


def database() -> Workbench:
    """What it reports during a request collects in `g.reported`."""
    if "database" not in g:
        g.reported = []
        g.database = Workbench(current_app.config["TCM_LOCATION"], g.reported.append)
    opened: Workbench = g.database
    return opened


def jobs() -> Jobs:
    found: Jobs = current_app.config["TCM_JOBS"]
    return found


def year_in(values: Mapping[str, str], name: str) -> int | None:
    text = values.get(name, "").strip()
    if text and not (len(text) == 4 and text.isascii() and text.isdigit()):
        raise TcmError(f"'{text}' is not a year. Write one such as 2030.")
    return int(text) if text else None


def one_of(name: str, known: Collection[str], usual: str) -> str:
    """The request's argument or, with none, the usual choice if there is such, and else the first."""
    given = request.values.get(name) or (usual if usual in known else next(iter(known), ""))
    if given not in known:
        raise TcmError(f"There is no {name.replace('_', ' ')} '{given}' to show. {suggestion(given, known)}")
    return given


def here(endpoint: str | None = None, **changes: Any) -> str:
    """This page's address, or another's with the same arguments, with some changed."""
    kept = {name: values for name, values in request.args.lists() if not name.startswith("_") and name != "endpoint"}
    return url_for(endpoint or request.endpoint or "", **{**kept, **changes})


def problems_of(error: TcmError) -> list[str]:
    return [*map(str, error.problems)] if isinstance(error, InputError) else [str(error)]


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="tcm-") as folder:
        yield Path(folder)


def download(name: str, write: Callable[[Path], object]) -> Response:
    with scratch_folder() as folder:
        write(folder / name)
        return send_file(BytesIO((folder / name).read_bytes()), as_attachment=True, download_name=name)
