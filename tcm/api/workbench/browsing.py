"""Looking at what a database holds, a little at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from tcm.api import Database
from tcm.db import rows
from tcm.db.limits import run_limited
from tcm.db.query import Table
from tcm.db.schema import TABLES, views
from tcm.db.schema.spec import Field
from tcm.errors import DatabaseError, TcmError, suggestion
from tcm.inputs.regions import region_totals
from tcm.model.vocabulary import DIRECT_POLLUTANTS
from tcm.results.csv_files import write_csv
from tcm.results.explanation import Explanation
from tcm.results.quantities import Selection
from tcm.results.runs import whole_totals
from tcm.run.stored import Alternative, stored_alternatives

_SELECTORS = ("vehicle_type", "fuel", "drivetrain", "size", "segment", "scope")


@dataclass(frozen=True)
class Relation:
    """A table or a view. A user's own has no descriptions."""

    name: str
    description: str
    fields: tuple[Field, ...]


class Browsing(Database):
    @property
    def name(self) -> str:
        """Never with a password."""
        return self._store.name

    def prepare(self) -> None:
        """Create and seed the database if it is new, and refuse it if it cannot be used."""
        self._create_if_new()
        self.stored()

    def stored(self) -> list[Alternative]:
        with self._reading() as connection:
            return stored_alternatives(connection, (), (), ())

    def showable(self) -> list[Alternative]:
        """The totals whose regions are all stored, and then the stored alternatives."""
        with self._reading() as connection:
            stored = stored_alternatives(connection, (), (), ())
            return [*whole_totals(region_totals(connection), stored), *stored]

    def defined(self, kind: str) -> dict[str, dict[str, Any]]:
        """The rows of a common_* table, by name."""
        with self._reading() as connection:
            found = rows.select_dicts(connection, TABLES[f"common_{kind}"])
        return {row[kind]: row for row in sorted(found, key=lambda row: row[kind])}

    def single_regions(self) -> list[str]:
        """A total has no inputs of its own."""
        with self._reading() as connection:
            totals = region_totals(connection)
        return [name for name in self.defined("region") if name not in totals]

    def relations(self) -> list[str]:
        with self._reading() as connection:
            inspector = sa.inspect(connection)
            return sorted({*inspector.get_table_names(), *inspector.get_view_names()} - {"alembic_version"})

    def relation(self, name: str) -> Relation:
        if name not in (names := self.relations()):
            raise TcmError(f"There is no table or view '{name}'. {suggestion(name, names)}")
        described = TABLES.get(name) or next((v for v in (*views.VIEWS, *views.DETAIL_VIEWS) if v.name == name), None)
        fields = {field.name: field for field in described.fields} if described else {}
        with self._reading() as connection:
            columns = sa.inspect(connection).get_columns(name)
        return Relation(
            name,
            described.description if described else "",
            tuple(fields.get(each["name"], Field(each["name"], "", kind="text")) for each in columns),
        )

    def selecting(self, relation: Relation, equal: Mapping[str, str]) -> str:
        """SQL for the rows that have these values, with every name and value quoted."""
        conditions = []
        for field in (field for field in relation.fields if field.name in equal):
            text = equal[field.name]
            if field.kind == "integer" and not (text.isascii() and text.isdigit()):
                raise TcmError(f"{field.name} must be a whole number, not '{text}'.")
            conditions.append(sa.column(field.name) == (int(text) if field.kind == "integer" else text))
        statement = sa.select(sa.text("*")).select_from(sa.table(relation.name)).where(*conditions)
        return str(statement.compile(compile_kwargs={"literal_binds": True}))

    def query_limited(self, sql: str, most_rows: int, seconds: float) -> tuple[Table, bool]:
        """The first rows of a read-only statement, and whether there were more."""
        with self._reading() as connection:
            return run_limited(connection, sql, most_rows, seconds)

    def explain_figure(self, selection: Selection, alternative: Alternative, year: int) -> Explanation | None:
        """The path from demand to tonnes for the vehicles behind a figure. Walking has none, nor has a total."""
        picked = {**selection.quantity.where, **{name: (value,) for name, value in selection.only.items()}}
        (pollutant,) = picked.get("pollutant", DIRECT_POLLUTANTS[:1])
        selectors: dict[str, Any] = {name: names for name, names in picked.items() if name in _SELECTORS}
        if selection.quantity.view == "result_demand":
            selectors["service"] = "passenger" if selection.quantity.column == "passenger_km" else "freight"
        place = alternative.policy, alternative.scenario, alternative.region
        try:
            return self.explain(year, *place, pollutant=pollutant, **selectors)
        except DatabaseError:
            raise
        except TcmError:
            return None

    def save_table(self, table: Table, path: Path, alternatives: Sequence[Alternative] | None = None) -> None:
        """As CSV, or as a workbook that also says which runs and sources it rests on."""
        from tcm.results.workbook import saving, write_workbook
        from tcm.results.workbook_tables import write_table

        if path.suffix.lower() == ".csv":
            write_csv(path, table)
        elif self.stored():
            with self._reading() as connection:
                write_workbook(connection, path, alternatives=alternatives, query=table)
        else:
            with saving(path) as workbook:
                write_table(workbook, "Query", table)
