"""The table descriptions as SQLAlchemy tables, with their keys and CHECK constraints.

A run does not need these. They are what migrations are generated from and tested against.
"""

import sqlalchemy as sa

from tcm.db.schema import RUN, TABLES
from tcm.db.schema.spec import LARGEST_NUMBER, Field, TableSpec

TYPES: dict[str, type[sa.types.TypeEngine]] = {"number": sa.Double, "integer": sa.Integer, "text": sa.Text}  # type: ignore[type-arg]


def build_metadata() -> sa.MetaData:
    metadata = sa.MetaData()
    for spec in TABLES.values():
        columns = [sa.Column(f.name, TYPES[f.kind], nullable=f.nullable, autoincrement=False) for f in spec.fields]
        checks = [sa.CheckConstraint(rule, name=f"{f.name}_is_valid") for f in spec.fields if (rule := check_sql(f))]
        key = sa.PrimaryKeyConstraint(*spec.key_names, name=f"{spec.name}_key")
        # Without a rowid SQLite keeps rows in key order, so one alternative is one stretch of the file.
        sa.Table(spec.name, metadata, *columns, key, *foreign_keys(spec), *checks, sqlite_with_rowid=False)
    return metadata


def check_sql(field: Field) -> str:
    if field.choices:
        return f"{field.name} IN ({', '.join(repr(choice) for choice in field.choices)})"
    if field.kind == "text":
        return ""
    # Both ends are always bounded. That refuses infinity, PostgreSQL's NaN, and text in a SQLite number column.
    limits = field.limits
    if not any(">" in operator for operator, _ in limits):
        limits.insert(0, (">", -LARGEST_NUMBER))
    if not any("<" in operator for operator, _ in limits):
        limits.append(("<", LARGEST_NUMBER))
    return " AND ".join(f"{field.name} {operator} {bound:g}" for operator, bound in limits)


def foreign_keys(spec: TableSpec) -> list[sa.ForeignKeyConstraint]:
    targets: list[tuple[list[str], str, list[str]]] = []
    covered: list[str] = []
    if spec.scope == RUN.scope and spec != RUN:
        targets.append((RUN.key_names, RUN.name, RUN.key_names))
        covered += RUN.key_names
    if "journey" in spec.axes and spec.name != "common_journey":
        targets.append((["mode", "segment"], "common_journey", ["mode", "segment"]))
        covered += ["mode", "segment"]
    targets += [
        ([field.name], f"common_{field.references}", [field.references])
        for field in spec.fields
        if field.references and field.name not in covered
    ]
    return [
        sa.ForeignKeyConstraint(columns, [f"{table}.{key}" for key in keys], name=f"{columns[0]}_is_known")
        for columns, table, keys in targets
    ]
