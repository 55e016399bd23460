"""Stored results as charts: a quantity through the years, each measure's wedge, and an ensemble's fan."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import cycle

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.model.vocabulary import FIXED_AXES
from tcm.results.charts import Band, Chart, extent
from tcm.results.figures import Figure, Trace
from tcm.results.history import observed_history
from tcm.results.pages import LEAST_CHANGE, as_label, in_prose, short_names
from tcm.results.palette import INK, LONG_SEQUENCE, SEQUENCE, colours
from tcm.results.quantities import QUANTITIES, REGION, TOTAL, Selection, read_amounts
from tcm.results.runs import Run, stored_parts
from tcm.run.stored import Alternative

_OUTER_BAND, _INNER_BAND = "CCE3F0", "80B9D9"


@dataclass(frozen=True)
class Trend:
    """One alternative's amounts, by label and year. There are none where the quantity is not modelled."""

    run: Run
    name: str
    unit: str
    amounts: dict[str, dict[int, float]]
    sql: str

    @property
    def totals(self) -> dict[int, float]:
        years = next(iter(self.amounts.values()), {})
        return {year: sum(each[year] for each in self.amounts.values()) for year in years}


@dataclass(frozen=True)
class Trends:
    selection: Selection
    trends: list[Trend]
    charts: list[Chart]

    def table(self) -> Table:
        """With every digit, and years across."""
        years = sorted({year for trend in self.trends for year in trend.totals})
        rows = [
            (*asdict(trend.run.alternative).values(), label, trend.unit, *map(values.get, years))
            for trend in self.trends
            if trend.amounts
            for label, values in (*(() if self.selection.by == TOTAL else trend.amounts.items()), (TOTAL, trend.totals))
        ]
        by = "part" if self.selection.by == REGION else self.selection.by
        return Table(["policy", "scenario", "region", by, "unit", *map(str, years)], rows)


def read_trends(connection: Connection, selection: Selection, runs: Sequence[Run], among: Sequence[Run] = ()) -> Trends:
    """Totals share a chart within a region and unit. A breakdown has a chart for each alternative.

    Runs take the names and colours that they have `among` those of the whole page.
    """
    names = short_names([run.alternative for run in among or runs])
    amounts = [read_amounts(connection, selection, run) for run in runs]
    colour_of = _colours(connection, selection.by, {label for each in amounts for label in each}, runs)
    trends = [
        Trend(
            run,
            names[run.alternative],
            selection.unit(run),
            {label: each[label] for label in colour_of if label in each},
            selection.sql(run),
        )
        for run, each in zip(runs, amounts, strict=True)
    ]
    comparable: dict[tuple[str, str], list[Trend]] = defaultdict(list)
    for trend in (trend for trend in trends if trend.amounts):
        comparable[trend.run.alternative.region, trend.unit].append(trend)

    title = selection.quantity.title + "".join(f", {in_prose(name)}" for name in selection.only.values())
    line_colour = colours("alternative", [*names.values()])
    charts = []
    for (_, unit), group in comparable.items():
        histories = [observed_history(connection, selection, trend.run) for trend in group]
        if selection.by == TOTAL:
            lines = [Trace(trend.name, line_colour[trend.name], trend.totals) for trend in group]
            observed = next(filter(None, histories), None)
            charts.append(Chart(Figure(title, unit, False, lines), _shared([t.run for t in group]), observed))
            continue
        figures = [
            Figure(
                f"{title}, by {in_prose(selection.by)}",
                unit,
                True,
                [
                    Trace(as_label(label, selection.by), colour_of[label], values)
                    for label, values in trend.amounts.items()
                ],
            )
            for trend in group
        ]
        lows, highs = zip(*map(extent, figures), strict=True)
        charts += [
            Chart(figure, _shared([trend.run]), observed, reach=(min(lows), max(highs)))
            for figure, trend, observed in zip(figures, group, histories, strict=True)
        ]
    return Trends(selection, trends, charts)


def _colours(connection: Connection, label: str, present: set[str], runs: Sequence[Run]) -> dict[str, str]:
    """Dealt among all the names that there are, so that a user's own fuel keeps its colour from chart to chart."""
    names = [*FIXED_AXES.get(label, ())] or sorted(present)
    if label == REGION:
        names = sorted({each.region for each in stored_parts(runs)})
    if label in ("vehicle_type", "fuel"):
        names = sorted(connection.scalars(sa.select(sa.column(label)).select_from(sa.table(f"common_{label}"))))
    dealt = colours(label, names) if label in ("vehicle_type", "fuel", "drivetrain", "stage") else _in_turn(names)
    return {name: colour for name, colour in dealt.items() if name in present}


def _in_turn(names: Sequence[str]) -> dict[str, str]:
    return dict(zip(names, cycle(LONG_SEQUENCE)))


def _shared(runs: Sequence[Run]) -> str:
    parts = [asdict(run.alternative) for run in runs]
    text = ", ".join(f"{key} {name}" for key, name in parts[0].items() if all(each[key] == name for each in parts))
    return text[:1].upper() + text[1:]


def line_chart(title: str, unit: str, subtitle: str, lines: Mapping[str, Mapping[int, float]]) -> Chart:
    colour_of = colours("alternative", list(lines))
    return Chart(
        Figure(title, unit, False, [Trace(name, colour_of[name], {**lines[name]}) for name in lines]), subtitle
    )


def wedge_chart(by_measure: Table, headline: str, against: str, alternative: Alternative) -> Chart | None:
    """From the yearly rows of a comparison by measure. There is none if no measure moves the headline."""
    changes: dict[str, dict[int, float]] = defaultdict(dict)
    rows = [dict(zip(by_measure.columns, row, strict=True)) for row in by_measure.rows]
    rows = [row for row in rows if row["headline"] == headline and row["period"].isdigit()]
    moved = [int(row["period"]) for row in rows if abs(row["change"]) >= LEAST_CHANGE]
    if not moved:
        return None
    for row in (row for row in rows if int(row["period"]) >= min(moved) - 1):
        name = row["measure"] if row["action"] == "added" else f"{row['measure']} ({row['action']})"
        changes[name][int(row["period"])] = row["change"]
    net = {year: sum(each[year] for each in changes.values()) for year in next(iter(changes.values()))}
    traces = [Trace(name, colour, changes[name]) for name, colour in _in_turn(list(changes)).items()]
    place = f"scenario {alternative.scenario}, region {alternative.region}"
    sampled = "; sampled" if any(row["standard_error"] for row in rows) else ""
    return Chart(
        Figure(f"{QUANTITIES[headline].title}: change by measure", rows[0]["unit"], True, traces),
        f"{alternative.policy} against {against}, {place}{sampled}",
        lines=[Trace("Net change", INK, net)],
    )


def fan_charts(
    connection: Connection, selection: Selection, runs: Sequence[Run], is_stale: Callable[[str], bool]
) -> list[Chart]:
    """One for each ensemble of each alternative. Ensembles keep only the headlines."""
    if selection.only:
        return []
    statement = sa.text(
        "SELECT ensemble, year, p5, p25, p50, p75, p95, members, unit FROM result_ensemble_percentiles "
        "WHERE policy = :policy AND scenario = :scenario AND region = :region AND headline = :headline ORDER BY 1, 2"
    )
    charts = []
    for run in runs:
        ensembles = defaultdict(list)
        for row in connection.execute(statement, {**asdict(run.alternative), "headline": selection.quantity.name}):
            if selection.covers(row.year):
                ensembles[row.ensemble].append(row)
        for name, rows in ensembles.items():
            p5, p25, p50, p75, p95 = ({row.year: float(row[at]) for row in rows} for at in range(2, 7))
            title = f"{selection.quantity.title}: range of {rows[0].members:,} futures" + " (stale)" * is_stale(name)
            charts.append(
                Chart(
                    Figure(title, rows[0].unit, False, [Trace("Median", SEQUENCE[0], p50)]),
                    f"{_shared([run])}, ensemble {name}",
                    bands=[Band("5% to 95%", _OUTER_BAND, p5, p95), Band("25% to 75%", _INNER_BAND, p25, p75)],
                )
            )
    tops = {c.figure.unit: 0.0 for c in charts}
    for chart in charts:
        tops[chart.figure.unit] = max(tops[chart.figure.unit], *chart.bands[0].high.values())
    return [replace(chart, reach=(0.0, tops[chart.figure.unit])) for chart in charts]
