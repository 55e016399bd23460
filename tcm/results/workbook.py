"""Stored results as an Excel workbook."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path

from openpyxl import Workbook
from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import RUN
from tcm.db.schema.views import VIEWS, ViewSpec
from tcm.errors import TcmError, suggestion
from tcm.results.destination import refuse_the_database, replacing
from tcm.results.figures import MOST_ALTERNATIVES, headline_figures
from tcm.results.listings import sources_table
from tcm.results.runs import Run, stored_runs
from tcm.results.series import read_series
from tcm.results.workbook_charts import CHART_DATA, CHARTS, write_charts
from tcm.results.workbook_contents import WORKBOOK_TITLE, write_contents
from tcm.results.workbook_definitions import definitions
from tcm.results.workbook_ensembles import has_ensembles, write_ensembles
from tcm.results.workbook_regions import write_regions
from tcm.results.workbook_tables import write_table, write_view
from tcm.run.status import run_statuses
from tcm.run.stored import Alternative


def write_workbook(
    connection: Connection,
    path: Path,
    *,
    alternatives: Sequence[Alternative] | None = None,
    views: Sequence[str] | None = None,
    query: Table | None = None,
) -> None:
    """Write every stored alternative and every view, or those given. A `query` stands in for the views not named."""
    refuse_the_database(connection, path)
    if path.suffix.lower() != ".xlsx":
        raise TcmError(f"A workbook's name must end in .xlsx, and '{path.name}' does not.")
    with_ensembles = (alternatives, views, query) == (None, None, None) and has_ensembles(connection)
    if views is None:
        views = [view.name for view in VIEWS] if query is None else []
    specs = _views_named(views)
    if not specs and query is None:
        raise TcmError("Choose at least one view to export.")
    only_ensembles = with_ensembles and not rows.select(connection, RUN)
    runs, specs = ([], []) if only_ensembles else (stored_runs(connection, alternatives), specs)
    with saving(path) as workbook:
        _fill(workbook, connection, runs, specs, query, with_ensembles)


@contextmanager
def saving(path: Path) -> Iterator[Workbook]:
    """An empty workbook, which takes the place of `path` if the block succeeds."""
    with replacing(path) as file:
        workbook = Workbook(write_only=True)
        try:
            yield workbook
            # Zipped in memory, because openpyxl leaves its archive open if the disk fills.
            archive = BytesIO()
            workbook.save(archive)
        except BaseException:
            _abandon(workbook)
            raise
        file.write(archive.getbuffer())


def _views_named(names: Sequence[str]) -> list[ViewSpec]:
    known = {view.name: view for view in VIEWS}
    for name in names:
        if name not in known:
            raise TcmError(f"There is no sheet for the view '{name}'. {suggestion(name, known)}")
    return [known[name] for name in dict.fromkeys(names)]


def _fill(
    workbook: Workbook,
    connection: Connection,
    runs: list[Run],
    views: list[ViewSpec],
    query: Table | None,
    with_ensembles: bool,
) -> None:
    workbook.properties.title, workbook.properties.creator = WORKBOOK_TITLE, "tcm"
    results = {view.name: [each for run in runs for each in read_series(connection, view, run)] for view in views}
    sources = sources_table(connection)
    sheets: dict[str, str] = {}

    def describe(titles: list[str], description: str) -> None:
        sheets.update({title: f"{titles[0]}, continued." for title in titles[1:]} | {titles[0]: description})

    if query is not None:
        describe(write_table(workbook, "Query", query), "The result of a query.")
    for view in views:
        describe(write_view(workbook, view, runs, results[view.name]), f"{view.description} From {view.name}.")
    for titles, description in write_regions(workbook, connection, runs, results) if views else ():
        describe(titles, description)
    for titles, description in write_ensembles(workbook, connection) if with_ensembles else ():
        describe(titles, description)
    if sections := headline_figures(runs, results):
        write_charts(workbook, sections)
        extent = f", for the first {MOST_ALTERNATIVES} alternatives" if len(runs) > MOST_ALTERNATIVES else ""
        describe([CHARTS], f"Headline results{extent}.")
        describe([CHART_DATA], "The figures that the charts draw.")
    meanings = definitions(connection, runs, views)
    describe(write_table(workbook, "Definitions", meanings, prose=True), "What the names and columns mean.")
    describe(write_table(workbook, "Sources", sources, prose=True), "Where the inputs come from, and their licences.")
    write_contents(workbook, runs, sheets, sources, run_statuses(connection, [run.alternative for run in runs]))


def _abandon(workbook: Workbook) -> None:
    """An unfinished sheet would print a traceback of its own when it is collected."""
    for worksheet in workbook.worksheets:
        with suppress(Exception):
            worksheet.close()
