"""The few headline figures that open the report and the Results page."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy.engine import Connection

from tcm.results.pages import short_names
from tcm.results.quantities import QUANTITIES, Quantity
from tcm.results.runs import Run
from tcm.results.summary import headline_rows
from tcm.run.stored import Alternative

CARDS = ("domestic_co2", "life_cycle_ghg", "energy", "road_nox", "tax_revenue", "external_costs")


@dataclass(frozen=True)
class Entry:
    """`value` is None where the figure is not modelled. `percent` is the change from the card's first entry."""

    alternative: Alternative
    name: str
    value: float | None
    percent: float | None


@dataclass(frozen=True)
class Card:
    quantity: Quantity
    year: int
    unit: str
    entries: list[Entry]


def read_cards(connection: Connection, runs: Sequence[Run], year: int | None = None) -> list[Card]:
    """For the runs of one region, in the year given or else the last that all of them reach."""
    year = min(each for each in (year, *(run.years[-1] for run in runs)) if each)
    names = short_names([run.alternative for run in runs])
    stored = {
        each: {name: (unit, value) for name, unit, at, value in headline_rows(connection, each) if at == year}
        for each in names
    }
    cards = []
    for headline in CARDS:
        found = {each: rows[headline] for each, rows in stored.items() if headline in rows}
        for unit in dict.fromkeys(unit for unit, _ in found.values()):
            cells = {each: found.get(each, (unit, None)) for each in names}
            values = {each: value for each, (its_unit, value) in cells.items() if its_unit == unit}
            first = next(iter(values.values()))
            entries = [
                Entry(each, names[each], value, _percent(first, value) if at else None)
                for at, (each, value) in enumerate(values.items())
            ]
            cards.append(Card(QUANTITIES[headline], year, unit, entries))
    return cards


def _percent(first: float | None, second: float | None) -> float | None:
    return 100 * (second - first) / abs(first) if first and second is not None else None
