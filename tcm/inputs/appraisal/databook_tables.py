"""Turning the labelled numbers of each TAG table into a data book's series."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from tcm.db.schema import TABLES
from tcm.db.schema.databooks import PREFIX
from tcm.errors import InputError
from tcm.inputs.appraisal.labelled import Figure, Words
from tcm.links.appraisal.databook import COEFFICIENTS, PRICES, SHARES, Key
from tcm.links.appraisal.vocabulary import BOUNDS, ENGINES, ESTIMATES, FUELS, LIGHT_VEHICLES, SECTORS, VEHICLES

PENCE_PER_POUND = 100
_NOT_ROAD = {"rail", "oil", "generation", "average"}

Found = dict[Key, list[dict[str, Any]]]
# The series and column that a figure belongs in, and what to multiply it by.
Meaning = tuple[Key, str, float] | None


def only(words: Words, choices: Sequence[str]) -> str | None:
    found = [each for each in choices if each in words]
    return found[0] if len(found) == 1 else None


def engine_of(words: Words) -> tuple[str, str] | None:
    """The data book leaves the fuel out of a diesel lorry's or bus's name."""
    vehicle = only(words, VEHICLES)
    fuel = only(words, FUELS) or (None if vehicle in LIGHT_VEHICLES else "diesel")
    return (vehicle, fuel) if vehicle and fuel and (vehicle, fuel) in ENGINES and not words & _NOT_ROAD else None


def _road_fuel(words: Words) -> str | None:
    return None if words & _NOT_ROAD else only(words, FUELS)


def _gathered(figures: Iterable[Figure], meaning: Callable[[Words], Meaning]) -> Found:
    """Where a table repeats a block, in other prices say, the first stands."""
    cells: dict[Key, dict[Any, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    problems = []
    for figure in figures:
        if not (meant := meaning(figure.words)):
            continue
        key, column, scale = meant
        field = next((each for each in TABLES[PREFIX + key[0]].values if each.name == column), None)
        if not math.isfinite(figure.value):
            problems.append(f"{figure.place}: this is not a number.")
        elif field and (limit := field.broken_limit(figure.value * scale)):
            problems.append(f"{figure.place}: {column} is {figure.value * scale:g}, but must be {limit}.")
        cells[key][figure.year].setdefault(column, figure.value * scale)
    if problems:
        raise InputError(problems)
    return {key: [{"year": year, **rows[year]} for year in sorted(rows)] for key, rows in cells.items()}


def _zero_where_blank(found: Found, columns: Sequence[str]) -> Found:
    """A row of nothing but zeros and blanks is one that the book does not give."""
    filled = {
        key: [dict.fromkeys(columns, 0.0) | row for row in rows if any(map(row.get, columns))]
        for key, rows in found.items()
    }
    return {key: rows for key, rows in filled.items() if rows}


def curves(figures: Iterable[Figure]) -> Found:
    def meaning(words: Words) -> Meaning:
        engine, coefficient = engine_of(words), only(words, COEFFICIENTS)
        return (("curve", *engine), coefficient, 1) if engine and coefficient and not only(words, BOUNDS) else None

    return _zero_where_blank(_gathered(figures, meaning), COEFFICIENTS)


def speed_limits(figures: Iterable[Figure]) -> Found:
    def meaning(words: Words) -> Meaning:
        engine, bound = engine_of(words), next((each for each in BOUNDS if each in words), None)
        return (("speed_limit", *engine, bound), "speed_kmh", 1) if engine and bound else None

    return _gathered((each for each in figures if each.value), meaning)


def efficiency(figures: Iterable[Figure]) -> Found:
    """From the annual changes in per cent, which every version has."""

    def meaning(words: Words) -> Meaning:
        engine = None if words & {"cumulative", "index", "factor", "factors"} else engine_of(words)
        return (("efficiency", *engine), "change", 0.01) if engine else None

    found: Found = {}
    for key, rows in _gathered(figures, meaning).items():
        found[key] = [{"year": rows[0]["year"] - 1, "consumption_index": 1.0}]
        for row in rows:
            if row["change"] <= -1:
                raise InputError(f"The change in efficiency of {' '.join(key[1:])} in {row['year']} is -100% or less.")
            years = row["year"] - found[key][-1]["year"]
            index = found[key][-1]["consumption_index"] * (1 + row["change"]) ** years
            found[key].append({"year": row["year"], "consumption_index": index})
    return found


def fleet(figures: Iterable[Figure]) -> Found:
    def meaning(words: Words) -> Meaning:
        vehicle, fuel = only(words, VEHICLES), _road_fuel(words)
        return (("fleet", vehicle), f"{fuel}_share", 1) if vehicle and fuel else None

    return _zero_where_blank(_gathered(figures, meaning), SHARES)


def carbon(figures: Iterable[Figure]) -> Found:
    return _gathered(
        figures, lambda words: (("carbon", fuel), "kg_co2e_per_unit", 1) if (fuel := _road_fuel(words)) else None
    )


def fuel_prices(figures: Iterable[Figure]) -> Found:
    def meaning(words: Words) -> Meaning:
        fuel, part = _road_fuel(words), only(words, ("resource", "duty", "vat"))
        if not fuel or part in (None, "vat") or not words & {"p", "pence"}:
            return None
        return ("fuel_price", fuel), PRICES[part == "duty"], 1 / PENCE_PER_POUND

    return _zero_where_blank(_gathered(figures, meaning), PRICES)


def carbon_values(figures: Iterable[Figure]) -> Found:
    """Since 2021 there is one series for both sectors."""

    def meaning(words: Words) -> Meaning:
        estimate = None if "market" in words else only(words, ESTIMATES)
        return (("carbon_value", only(words, SECTORS) or SECTORS[0]), estimate, 1) if estimate else None

    found = _gathered(figures, meaning)
    untraded = found.get(("carbon_value", SECTORS[0]))
    return {("carbon_value", sector): untraded for sector in SECTORS} | found if untraded else {}


def discount_rates(figures: Iterable[Figure]) -> Found:
    found = _gathered(figures, lambda words: None if "health" in words else (("discount_rate",), "discount_rate", 1))
    return {key: [{**row, "from_year": row["year"]} for row in rows] for key, rows in found.items()}


def deflator(figures: Iterable[Figure]) -> Found:
    return _gathered(
        figures, lambda words: (("deflator",), "deflator", 1) if "deflator" in words and "growth" not in words else None
    )
