"""An alternative's interface tables in the database."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, astuple, dataclass

import numpy as np
from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import RUN, TABLES
from tcm.db.schema.spec import TableSpec
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.grids import as_columns, locate, output_rows, scatter
from tcm.inputs.regions import region_totals
from tcm.model.structure import Structure
from tcm.model.tables import Output, Outputs


@dataclass(frozen=True)
class Alternative:
    policy: str
    scenario: str
    region: str

    def __str__(self) -> str:
        return f"policy {self.policy}, scenario {self.scenario}, region {self.region}"


def stored_alternatives(
    connection: Connection, policies: Collection[str], scenarios: Collection[str], regions: Collection[str]
) -> list[Alternative]:
    """Those that match, in the order of their names. No names means any."""
    stored = sorted(row[:3] for row in rows.select(connection, RUN))
    totals, known_regions = region_totals(connection), {key[2] for key in stored}
    # A total stands for whichever of its regions are stored.
    regions = [each for name in regions for each in sorted(known_regions.intersection(totals.get(name, ()))) or [name]]
    wanted = (policies, scenarios, regions)
    for at, names in enumerate(wanted):
        known = {key[at] for key in stored}
        for name in (name for name in names if name not in known):
            raise TcmError(f"No results are stored for {RUN.key_names[at]} '{name}'. {suggestion(name, known)}")
    found = [key for key in stored if all(not names or name in names for name, names in zip(key, wanted, strict=True))]
    if any(wanted) and not found:
        raise TcmError("No stored alternative has all of those names. `tcm list runs` shows what is stored.")
    return [Alternative(*key) for key in found]


class StoredOutputs(dict[str, Output]):
    """Reads each table when a stage first asks for it, a user's edits included."""

    def __init__(self, connection: Connection, structure: Structure, alternative: Alternative) -> None:
        super().__init__()
        self._connection, self._structure, self._alternative = connection, structure, alternative

    def __missing__(self, name: str) -> Output:
        table, structure = TABLES[name], self._structure
        stored = rows.select(self._connection, table, asdict(self._alternative))
        columns = as_columns(table, stored)
        positions = locate(structure, table.axes, columns, len(stored))
        if (positions < 0).any():
            strays = (
                stored[at][len(table.scope) : len(table.keys)] for at in np.flatnonzero((positions < 0).any(axis=0))
            )
            raise InputError(
                [
                    f"{name} has a row for {', '.join(map(str, key))}, which the inputs do not cover. "
                    "Delete it, or run from the start."
                    for key in strays
                ]
            )
        shape = structure.shape(table.axes)
        arrays = {field.name: np.full(shape, field.default or 0, dtype=float) for field in table.values}
        for column, array in arrays.items():
            scatter(array, positions, np.array(columns[column], dtype=float))
        return self.setdefault(name, Output(arrays))


def replace_outputs(
    connection: Connection,
    structure: Structure,
    alternative: Alternative,
    tables: Iterable[TableSpec],
    outputs: Outputs,
) -> None:
    for table in tables:
        rows.delete(connection, table, asdict(alternative))
        if table.name in outputs:
            rows.insert(connection, table, output_rows(structure, table, outputs[table.name], astuple(alternative)))
            rows.refresh_statistics(connection, table)
