"""Chosen results, in the format that a file's name or the user asks for."""

from collections.abc import Sequence
from dataclasses import astuple
from itertools import chain
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table, run_query
from tcm.db.schema import RUN
from tcm.db.schema.views import DETAIL_VIEWS, VIEWS, ViewSpec
from tcm.errors import TcmError, suggestion
from tcm.results.csv_files import write_csv, write_csv_folder
from tcm.results.destination import refuse_the_database
from tcm.results.iamc import IAMC_VIEWS, iamc_table
from tcm.results.runs import Run, stored_runs
from tcm.results.workbook import saving, write_workbook
from tcm.results.workbook_tables import write_table
from tcm.run.stored import Alternative

FORMATS = ("xlsx", "csv", "iamc")
_VIEWS = {view.name: view for view in (*VIEWS, *DETAIL_VIEWS)}


def export(
    connection: Connection,
    path: Path,
    file_format: str | None,
    alternatives: Sequence[Alternative] | None,
    views: Sequence[str],
    sql: str | None,
) -> None:
    """With no `alternatives`, all are written. With no `views` and no `sql`, every view is."""
    refuse_the_database(connection, path)
    suffix = path.suffix.lower()
    file_format = file_format or suffix.removeprefix(".")
    if file_format not in FORMATS:
        raise TcmError(f"The name '{path.name}' must end in .xlsx or .csv, unless --format is csv, for a folder.")
    if sql is not None and alternatives is not None and not views:
        raise TcmError("A query chooses its own alternatives. Put the policy, scenario or region in its WHERE clause.")
    names = [name if name in _VIEWS or f"result_{name}" not in _VIEWS else f"result_{name}" for name in views]
    for name in (name for name in names if name not in _VIEWS):
        raise TcmError(f"There is no view '{name}'. {suggestion(name, _VIEWS)}")
    query = None if sql is None else run_query(connection, sql)
    if file_format == "iamc":
        if query or suffix not in (".csv", ".xlsx"):
            raise TcmError("The IAMC format is written from views, not from a query, to a .csv or .xlsx file.")
        specs = [_VIEWS[name] for name in dict.fromkeys(names or IAMC_VIEWS)]
        _write_alone(path, "data", iamc_table(connection, stored_runs(connection, alternatives), specs))
    elif file_format == "csv":
        _export_csv(connection, path, alternatives, names, query)
    elif query and not names and suffix == ".xlsx" and not rows.select(connection, RUN):
        _write_alone(path, "Query", query)
    else:
        write_workbook(connection, path, alternatives=alternatives, views=names or None, query=query)


def _write_alone(path: Path, title: str, table: Table) -> None:
    if path.suffix.lower() == ".csv":
        write_csv(path, table)
        return
    with saving(path) as workbook:
        write_table(workbook, title, table)


def _export_csv(
    connection: Connection,
    path: Path,
    alternatives: Sequence[Alternative] | None,
    names: list[str],
    query: Table | None,
) -> None:
    is_file = path.suffix.lower() == ".csv"
    if not names and not query:
        names = ["result_summary"] if is_file else [view.name for view in VIEWS]
    if path.suffix.lower() == ".xlsx" or (is_file and len(names) + bool(query) > 1):
        raise TcmError("A .csv file holds one view or query. For several, name a folder and give --format csv.")
    runs = stored_runs(connection, alternatives) if names else []
    tables = chain(
        [("query", query)] if query else [], ((name, _view(connection, _VIEWS[name], runs)) for name in names)
    )
    if is_file:
        write_csv(path, next(tables)[1])
    else:
        write_csv_folder(path, tables)


def _view(connection: Connection, view: ViewSpec, runs: Sequence[Run]) -> Table:
    columns = [field.name for field in view.fields]
    mark = "?" if rows.is_sqlite(connection) else "%s"
    sql = (
        f"SELECT {', '.join(columns)} FROM {view.name} WHERE policy = {mark} AND scenario = {mark} AND region = {mark} "
        f"ORDER BY year, {', '.join(field.name for field in view.labels)}"
    )
    return Table(columns, [row for run in runs for row in run_query(connection, sql, astuple(run.alternative)).rows])
