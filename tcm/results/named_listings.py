"""The listings of link runs, appraisals, link data sets and data books."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table
from tcm.inputs.named_sets import DATA_SETS, DATABOOKS, SetKind
from tcm.run.named import APPRAISALS, LINK_RUNS, RunKind, changed_inputs, dependants


def _runs(kind: RunKind, details: Sequence[str], connection: Connection) -> Table:
    changes, listed = changed_inputs(connection, kind), []
    details = [*details, "run_at", "version"]
    for record in sorted(rows.select_dicts(connection, kind.record), key=lambda row: row[kind.key]):
        changed = changes.get(record[kind.key], ["not recorded"])
        status = "stale" if changed else "current"
        listed.append((record[kind.key], status, *map(record.get, details), ", ".join(map(str, changed))))
    return Table([kind.key, "status", *details, "changed_inputs"], listed)


def _sets(kind: SetKind, connection: Connection) -> Table:
    counts: Counter[str] = Counter()
    for table in kind.tables:
        for name, count in connection.exec_driver_sql(f"SELECT {kind.key}, count(*) FROM {table.name} GROUP BY 1"):
            counts[name] += count
    bundled, details, listed = kind.bundled_records(), kind.record.column_names[1:], []
    for name, record in sorted(kind.records(connection).items()):
        users = ", ".join(dependants(connection, kind, name))
        listed.append((name, "yes" if name in bundled else "no", counts[name], users, *map(record.get, details)))
    return Table([kind.key, "bundled", "input_rows", "used_by", *details], listed)


NAMED_LISTINGS: dict[str, Callable[[Connection], Table]] = {
    "link-runs": partial(_runs, LINK_RUNS, ("file_name", "year", "area", "data_set", "fleet")),
    "appraisals": partial(_runs, APPRAISALS, ("file_name", "first_year", "last_year", "databook", "fleet")),
    "data-sets": partial(_sets, DATA_SETS),
    "databooks": partial(_sets, DATABOOKS),
}
