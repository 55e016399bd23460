"""Data books in the database, and laying one over the default."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import TABLES
from tcm.db.schema.databooks import DATABOOK, INPUTS, PREFIX
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.importers import Loaded
from tcm.links.appraisal.completion import completed
from tcm.links.appraisal.databook import SHARES, DataBook, Key, Row, Series
from tcm.links.appraisal.vocabulary import ENGINES

DEFAULT = "default"
BUNDLED = (DEFAULT, "v1.23")
# Shares printed as whole percentages can miss 1 by this much.
SHARE_ROUNDING = 0.015
_ORDERED_BY = ("year", "from_year")


def require_databook(connection: Connection, name: str) -> str:
    """Returns its origin."""
    origins = {row["databook"]: row["origin"] for row in rows.select_dicts(connection, DATABOOK)}
    if name not in origins:
        raise TcmError(f"There is no data book '{name}'. {suggestion(name, origins)}")
    return str(origins[name])


def stored_series(connection: Connection, name: str) -> dict[Key, list[Row]]:
    series: dict[Key, list[Row]] = defaultdict(list)
    for table in INPUTS:
        keys = [key for key in table.key_names[1:] if key not in _ORDERED_BY]
        stored = rows.select_dicts(connection, table, {"databook": name})
        for row in sorted(stored, key=lambda row: [row[key] for key in table.key_names]):
            series[table.name.removeprefix(PREFIX), *(row[key] for key in keys)].append(row)
    if problems := [f"Data book {name}: {each}" for key in series for each in share_problems(key, series[key])]:
        raise InputError(problems)
    return dict(series)


def share_problems(key: Key, series: Sequence[Row]) -> list[str]:
    if key[0] != "fleet":
        return []
    return [
        f"the fleet shares of {key[1]} in {row['year']} add up to {total:.4g}, not 1."
        for row in series
        if abs((total := sum(row[name] for name in SHARES)) - 1) > SHARE_ROUNDING
    ] + [
        f"TAG has no petrol {key[1]}, but its share in {row['year']} is not 0."
        for row in series
        if row["petrol_share"] and (key[1], "petrol") not in ENGINES
    ]


def read_databook(
    connection: Connection, name: str, modelled: Callable[[int], Series], price_year: int | None = None
) -> DataBook:
    """`modelled` gives the national model's series in a year's prices. `price_year` is for rows that state none."""
    is_imported = require_databook(connection, name) == "imported"
    default, modelled = stored_series(connection, DEFAULT), cache(modelled)
    from_model = modelled(DataBook(DEFAULT, False, default).price_year)
    series = completed(default, from_model, DEFAULT)
    own: dict[Key, Sequence[Row]] = {}
    for key, given in stored_series(connection, name).items() if name != DEFAULT else ():
        dated = [
            {**row, "price_year": row["price_year"] or price_year} if "price_year" in row else row for row in given
        ]
        # Money in unknown prices cannot be used, and the default's stands.
        if all(row.get("price_year", True) for row in dated):
            own[key] = dated
    if not is_imported:
        own = completed(own, {key: each for key, each in from_model.items() if key in own}, name)
    return DataBook(name, is_imported, series | own)


def has_undated_money(connection: Connection, name: str) -> bool:
    return any(row.get("price_year", True) is None for each in stored_series(connection, name).values() for row in each)


def store_databook(
    connection: Connection, path: Path, name: str, description: str, series: Mapping[Key, Sequence[Mapping[str, Any]]]
) -> list[Loaded]:
    """Each series replaces the book's own, so that a book can be loaded a file at a time."""
    source = f"databook-{name}-{path.name}"
    citation = f"{description}, loaded from {path.name}"
    rows.upsert(connection, TABLES["common_source"], [(source, "published", citation, "The publisher's terms")])
    rows.upsert(connection, DATABOOK, [(name, description, "imported")])
    report = []
    for table in INPUTS:
        keys = [key for key in table.key_names[1:] if key not in _ORDERED_BY]
        stored, new = [], []
        for key in (key for key in series if PREFIX + key[0] == table.name):
            scope = {"databook": name, **dict(zip(keys, key[1:], strict=True))}
            stored += rows.select(connection, table, scope)
            rows.delete(connection, table, scope)
            new += [tuple(map({**row, **scope, "source": source}.get, table.column_names)) for row in series[key]]
        rows.insert(connection, table, new)
        if new:
            known = {row[: len(table.keys)] for row in stored}
            added, unchanged = sum(row[: len(table.keys)] not in known for row in new), len({*new} & {*stored})
            report.append(Loaded(table.name, added, len(new) - added - unchanged, unchanged, 0))
    return report
