"""A link run in the database, and the sources behind it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime

import numpy as np
from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.query import Table
from tcm.db.schema import TABLES
from tcm.db.schema.links import OUTPUTS, RUN
from tcm.links.data_set import Row
from tcm.links.vocabulary import ROADS
from tcm.results.links.files import rows_of
from tcm.results.links.tables import Columns, LinkTables
from tcm.version import __version__


def store_link_run(connection: Connection, name: str, tables: LinkTables) -> None:
    """Replaces any run of that name."""
    run, now = tables.run, datetime.now(UTC).isoformat(timespec="seconds")
    record = (run.file_name, run.year, run.area, run.data_set, run.fleet_label, "\n".join(run.notes), __version__, now)
    rows.upsert(connection, RUN, [(name, *record)])
    for table in OUTPUTS:
        rows.delete(connection, table, {"link_run": name})
    for table_name, columns in _parts(tables):
        table = TABLES[table_name]
        values = rows_of({column: columns[column] for column in table.column_names[1:]})
        rows.insert(connection, table, ((name, *row) for row in values))
    for table in OUTPUTS:
        rows.refresh_statistics(connection, table)


def _parts(tables: LinkTables) -> Iterator[tuple[str, Columns]]:
    if "fleet" in tables.names:
        yield "interface_link_fleet", tables.fleet()
        yield "interface_link_euro", tables.euro()
        yield "interface_link_size", tables.sizes()
        yield "interface_link_factor", tables.factors()
    done = 0
    for network, emissions in tables.run.parts("Storing", tables.progress):
        link = done + 1 + np.arange(len(network))
        done += len(network)
        yield "interface_link_network", {**vars(network), "link": link, "road": np.array(ROADS)[network.road]}
        for traffic, vehicles in network.vehicles.items():
            yield "interface_link_traffic", {"link": link, "traffic": np.full(len(link), traffic), "vehicles": vehicles}
        by_pollutant = np.repeat(link, len(tables.run.pollutants))
        yield "result_link_emissions", tables.emissions(network, emissions) | {"link": by_pollutant}
        yield "result_link_energy", tables.energy(network, emissions) | {"link": link}


def sources_of(connection: Connection, used: Iterable[Row]) -> Table:
    uses = Counter(row["source"] for row in used)
    stored = sorted(rows.select(connection, TABLES["common_source"]))
    return Table(
        ["source", "basis", "input_rows", "citation", "licence"],
        [(name, basis, uses[name], citation, licence) for name, basis, citation, licence in stored if name in uses],
    )
