"""The few headline figures that open the report and the Results page."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy.engine import Connection

from tcm.results.pages import short_names
from tcm.results.quantities import QUANTITIES, Quantity
from tcm.results.runs import Run
from tcm.results.summary import headline_rows
from tcm.run.stored import Alternative

# In order of interest. The later ones come in where a region lacks some of the earlier.
_CARDS = (
    *("domestic_co2", "life_cycle_ghg", "energy", "road_nox", "tax_revenue", "external_costs"),
    *("international_co2", "road_vehicle_km", "road_pm25"),
)
_COMPARED = ("domestic_co2", "tax_revenue", "international_co2")
MOST_CARDS, MOST_COMPARED = 6, 2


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


def card_headlines(present: Collection[str]) -> list[str]:
    return [name for name in _CARDS if name in present][:MOST_CARDS]


def leading_quantity(runs: Sequence[Run]) -> str:
    """What to show when nothing is asked for."""
    return next(iter(compared_headlines(runs)), _COMPARED[0])


def compared_headlines(runs: Sequence[Run]) -> list[str]:
    """Those to chart, and to share among the measures, when these runs are set side by side."""
    return [name for name in _COMPARED if all(name in run.headlines for run in runs)][:MOST_COMPARED]


def read_cards(connection: Connection, runs: Sequence[Run], year: int | None = None) -> list[Card]:
    """For the runs of one region, in the year given or else the last that all of them reach."""
    year = min(each for each in (year, *(run.years[-1] for run in runs)) if each)
    names = short_names([run.alternative for run in runs])
    stored = {
        each: {name: (unit, value) for name, unit, at, value in headline_rows(connection, each) if at == year}
        for each in names
    }
    cards = []
    for headline in card_headlines({name for run in runs for name in run.headlines}):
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
