"""A message that remembers which rows it is about, so that a load can name their file."""

from collections.abc import Mapping
from typing import Any, Self

from tcm.db.rows import Values
from tcm.db.schema.spec import TableSpec


class Problem(str):
    """`keys` are the values that the rows at fault have in common."""

    table: str
    keys: Mapping[str, Any]
    column: str | None

    def __new__(
        cls, text: str, table: str = "", keys: Mapping[str, Any] | None = None, column: str | None = None
    ) -> Self:
        problem = super().__new__(cls, text)
        problem.table, problem.keys, problem.column = table, keys or {}, column
        return problem

    @classmethod
    def of_row(cls, table: TableSpec, row: Values, column: str | None, message: str) -> Self:
        keys = dict(zip(table.key_names, row, strict=False))
        place = ", ".join(f"{name} {value}" for name, value in keys.items())
        return cls(
            f"{table.name} ({place}){f', column {column}' if column else ''}: {message}", table.name, keys, column
        )
