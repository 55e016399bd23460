"""What a database holds."""

from collections import Counter
from dataclasses import astuple

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table, run_query
from tcm.db.schema import INPUTS_BY_TOPIC, RUN, TABLES, databooks, ensembles, links
from tcm.db.schema.common import BASES
from tcm.db.schema.views import DETAIL_VIEWS, VIEWS
from tcm.errors import TcmError, suggestion
from tcm.results.measures import kinds_table
from tcm.results.named_listings import NAMED_LISTINGS
from tcm.run.status import run_statuses

_STAGES = {**INPUTS_BY_TOPIC, "links": links.INPUTS, "appraisal": databooks.INPUTS}
_QUERIES = {
    "scenarios": "SELECT scenario, parent, description FROM common_scenario ORDER BY scenario",
    "policies": "SELECT policy, description FROM common_policy ORDER BY policy",
    "regions": "SELECT region, description, counts_towards FROM common_region ORDER BY region",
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
    if kind == "sources":
        return _with_totals(sources_table(connection))
    if kind in NAMED_LISTINGS:
        return NAMED_LISTINGS[kind](connection)
    if kind not in _QUERIES:
        kinds = [*_QUERIES, *NAMED_LISTINGS, "runs", "sources", "views", "measures"]
        raise TcmError(f"There is no list of '{kind}'. {suggestion(kind, kinds)}")
    return run_query(connection, _QUERIES[kind])


def sources_table(connection: Connection) -> Table:
    """Each source, with the input rows that cite it in each stage, over every scenario and region."""
    uses = " UNION ALL ".join(
        f"SELECT source, '{stage}', count(*) FROM {table.name} GROUP BY source"
        for stage, tables in _STAGES.items()
        for table in tables
    )
    counts: Counter[tuple[str, str]] = Counter()
    for source, stage, count in connection.exec_driver_sql(uses):
        counts[source, stage] += count
    listed = []
    for source, basis, *notes in rows.select(connection, TABLES["common_source"]):
        by_stage = [counts[source, stage] for stage in _STAGES]
        listed.append((source, basis, *by_stage, sum(by_stage), *notes))
    listed.sort(key=lambda row: (BASES.index(row[1]), row[0]))
    stages = [stage.replace(" ", "_") for stage in _STAGES]
    return Table(["source", "basis", *stages, "input_rows", "citation", "licence"], listed)


def _with_totals(sources: Table) -> Table:
    """Last, where a terminal leaves them in view."""
    counted = range(2, sources.columns.index("citation"))
    totals = [
        ("(total)", basis, *(sum(row[at] for row in sources.rows if row[1] == basis) for at in counted), None, None)
        for basis in BASES
    ]
    return Table(sources.columns, [*sources.rows, *totals])


def _runs(connection: Connection) -> Table:
    details = ["run_at", "first_stage", "version"]
    records = {tuple(row[key] for key in RUN.key_names): row for row in rows.select_dicts(connection, RUN)}
    listed = []
    for each in run_statuses(connection):
        key = astuple(each.alternative)
        listed.append((*key, each.status, *(records[key][name] for name in details), ", ".join(each.edited_tables)))
    return Table([*RUN.key_names, "status", *details, "edited_tables"], listed)
