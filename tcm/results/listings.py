"""What a database holds."""

from sqlalchemy.engine import Connection

from tcm.db.query import Table, run_query
from tcm.db.schema import INPUTS
from tcm.db.schema.views import DETAIL_VIEWS, VIEWS
from tcm.errors import TcmError, suggestion
from tcm.results.measures import kinds_table

_SOURCE_USES = " UNION ALL ".join(f"SELECT source FROM {table.name}" for table in INPUTS)
_QUERIES = {
    "scenarios": "SELECT scenario, parent, description FROM common_scenario ORDER BY scenario",
    "policies": "SELECT policy, description FROM common_policy ORDER BY policy",
    "regions": "SELECT region, description FROM common_region ORDER BY region",
    "runs": "SELECT policy, scenario, region, run_at, first_stage, version FROM common_run ORDER BY 1, 2, 3",
    "sources": f"""
        SELECT s.source, s.basis, count(u.source) AS input_rows, s.citation, s.licence
        FROM common_source AS s LEFT JOIN ({_SOURCE_USES}) AS u ON u.source = s.source
        GROUP BY s.source, s.basis, s.citation, s.licence ORDER BY s.basis DESC, s.source""",
}


def listing(connection: Connection, kind: str) -> Table:
    if kind == "views":
        views = [(v.name, v.description, ", ".join(f.name for f in v.fields)) for v in (*VIEWS, *DETAIL_VIEWS)]
        return Table(["view", "description", "columns"], list(views))
    if kind == "measures":
        return kinds_table()
    if kind not in _QUERIES:
        raise TcmError(f"There is no list of '{kind}'. {suggestion(kind, [*_QUERIES, 'views', 'measures'])}")
    return run_query(connection, _QUERIES[kind])
