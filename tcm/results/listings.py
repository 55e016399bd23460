"""What a database holds."""

from dataclasses import astuple

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table, run_query
from tcm.db.schema import INPUTS, RUN, ensembles, links
from tcm.db.schema.views import DETAIL_VIEWS, VIEWS
from tcm.errors import TcmError, suggestion
from tcm.results.measures import kinds_table
from tcm.run.status import run_statuses

_SOURCE_USES = " UNION ALL ".join(f"SELECT source FROM {table.name}" for table in (*INPUTS, *links.INPUTS))
_QUERIES = {
    "scenarios": "SELECT scenario, parent, description FROM common_scenario ORDER BY scenario",
    "policies": "SELECT policy, description FROM common_policy ORDER BY policy",
    "regions": "SELECT region, description FROM common_region ORDER BY region",
    "sources": f"""
        SELECT s.source, s.basis, count(u.source) AS input_rows, s.citation, s.licence
        FROM common_source AS s LEFT JOIN ({_SOURCE_USES}) AS u ON u.source = s.source
        GROUP BY s.source, s.basis, s.citation, s.licence ORDER BY s.basis DESC, s.source""",
}


def listing(connection: Connection, kind: str) -> Table:
    if kind == "views":
        views = [
            (v.name, v.description, ", ".join(f.name for f in v.fields))
            for v in (*VIEWS, *DETAIL_VIEWS, *ensembles.VIEWS)
        ]
        return Table(["view", "description", "columns"], list(views))
    if kind == "measures":
        return kinds_table()
    if kind == "runs":
        return _runs(connection)
    if kind not in _QUERIES:
        raise TcmError(f"There is no list of '{kind}'. {suggestion(kind, [*_QUERIES, 'runs', 'views', 'measures'])}")
    return run_query(connection, _QUERIES[kind])


def _runs(connection: Connection) -> Table:
    details = ["run_at", "first_stage", "version"]
    records = {tuple(row[key] for key in RUN.key_names): row for row in rows.select_dicts(connection, RUN)}
    listed = []
    for each in run_statuses(connection):
        key = astuple(each.alternative)
        listed.append((*key, each.status, *(records[key][name] for name in details), ", ".join(each.edited_tables)))
    return Table([*RUN.key_names, "status", *details, "edited_tables"], listed)
