"""The sheets of stored ensembles."""

from collections.abc import Iterator

from openpyxl import Workbook
from sqlalchemy.engine import Connection

from tcm.db.query import run_query
from tcm.db.schema import ensembles
from tcm.results.workbook_tables import write_table


def has_ensembles(connection: Connection) -> bool:
    return bool(run_query(connection, f"SELECT 1 FROM {ensembles.SPREAD.name} LIMIT 1").rows)


def write_ensembles(workbook: Workbook, connection: Connection) -> Iterator[tuple[list[str], str]]:
    """Writes a sheet for each view that has rows, and yields its titles and description."""
    for view in ensembles.VIEWS:
        order = ", ".join(["ensemble", "policy", *(field.name for field in view.labels[1:]), "year"])
        table = run_query(connection, f"SELECT * FROM {view.name} ORDER BY {order}")
        if table.rows:
            title = view.name.removeprefix("result_").replace("_", " ").capitalize()
            yield write_table(workbook, title, table), f"{view.description} From {view.name}."
