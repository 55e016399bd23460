"""Comparisons with published figures, as tables and charts."""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from tcm.calibration.comparison import (
    BACKTEST,
    BEFORE_SCALING,
    FIT,
    FLAT,
    OUTLOOK,
    READ_IN,
    REPRODUCED,
    TREND,
    UNFITTED,
    Comparison,
)
from tcm.db.query import Table
from tcm.errors import TcmError
from tcm.results.destination import replacing
from tcm.results.palette import GRID, INK, SEQUENCE

TITLES = {
    READ_IN: "Read in: the model is given these series, so agreement checks only its arithmetic",
    FIT: "Fit: the model is calibrated to these series, so agreement is not prediction",
    REPRODUCED: "Reproduced: a publication's results, worked again from its inputs",
    UNFITTED: "Not fitted: statistics that calibration never sees",
    BACKTEST: "Back-test: projected with no outcome after the split, beside two naive forecasts",
    OUTLOOK: "Outlook: the model beside other people's projections",
}
RIVALS = (BEFORE_SCALING, FLAT, TREND)
# Errors smaller than this are rounding in the stored inputs.
DECIMALS = 2


def _rounded(value: float) -> float:
    return round(value, DECIMALS) + 0.0


def summary_table(comparisons: Sequence[Comparison]) -> Table:
    """A row for each series, with the values of its last year. Mean errors are of absolute values."""
    columns = ["check", "series", "years", "unit", "published", "model", "mean_error", "worst_error"]
    columns += ["worst_before_scaling", "flat_mean_error", "trend_mean_error", "error_unit", "target", "met", "source"]
    rows = []
    for each in comparisons:
        years, model = each.years[each.is_compared], each.model
        measures = zip(RIVALS, (each.worst_error, each.mean_error, each.mean_error), strict=True)
        rows.append(
            (
                each.check,
                each.series,
                "-".join(map(str, dict.fromkeys((years[0], years[-1])))),
                each.unit,
                *(float(values[each.is_compared][-1]) for values in (each.published, model)),
                _rounded(each.mean_error(model)),
                _rounded(each.worst_error(model)),
                *(_rounded(error(each.rivals[name])) if name in each.rivals else None for name, error in measures),
                each.error_unit,
                each.target,
                {True: "yes", False: "no", None: None}[each.is_met],
                each.source or None,
            )
        )
    return Table(columns, list(rows))


def yearly_table(comparisons: Sequence[Comparison]) -> Table:
    rows = [
        (
            each.check,
            each.series,
            int(each.years[at]),
            each.unit,
            float(each.published[at]),
            float(each.model[at]),
            *(float(each.rivals[name][at]) if name in each.rivals else None for name in RIVALS),
            _rounded(float(error)),
            each.error_unit,
        )
        for each in comparisons
        for at, error in zip(np.flatnonzero(each.is_compared), each.errors(each.model), strict=True)
    ]
    return Table(["check", "series", "year", "unit", "published", "model", *RIVALS, "error", "error_unit"], list(rows))


def sections(table: Table) -> list[tuple[str, Table]]:
    """A titled table for each check, without the columns that it leaves blank."""
    parts = []
    for check, group in groupby(table.rows, key=lambda row: row[0]):
        rows = list(group)
        kept = [at for at in range(1, len(table.columns)) if any(row[at] is not None for row in rows)]
        parts.append(
            (TITLES[check], Table([table.columns[at] for at in kept], [tuple(row[at] for at in kept) for row in rows]))
        )
    return parts


def write_charts(comparisons: Sequence[Comparison], folder: Path) -> list[Path]:
    """An SVG for each check, with a panel for each series. A back-test's targets also get one of their own."""
    import vl_convert

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise TcmError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    charts = {check: [each for each in comparisons if each.check == check] for check in TITLES}
    charts["back-test targets"] = [each for each in charts[BACKTEST] if each.target]
    paths = []
    for name, members in charts.items():
        if members:
            paths.append(folder / f"{re.sub(r'[^a-z]', '-', name)}.svg")
            with replacing(paths[-1]) as file:
                file.write(vl_convert.vegalite_to_svg(_chart(members)).encode())
    return paths


def _chart(comparisons: Sequence[Comparison]) -> dict[str, Any]:
    import altair as alt

    points = {}
    for each in comparisons:
        shown = each.years <= (np.inf if each.check == OUTLOOK else each.years[each.is_compared][-1])
        for name, values in {"published": each.published, "model": each.model, **each.rivals}.items():
            for at in np.flatnonzero(shown & ~np.isnan(values)):
                key = (f"{each.series}, {each.unit}".replace("_", " "), name.replace("_", " "), int(each.years[at]))
                points[key] = dict(
                    zip(("panel", "line", "year", "value"), (*key, round(float(values[at]), 4)), strict=True)
                )
    panels, lines = (list(dict.fromkeys(str(key[at]) for key in points)) for at in (0, 1))
    base = alt.Chart().encode(
        x=alt.X("year:Q", title=None, axis=alt.Axis(format="d", tickCount=5), scale=alt.Scale(nice=False)),
        y=alt.Y("value:Q", title=None, scale=alt.Scale(zero=False)),
        color=alt.Color(
            "line:N",
            title=None,
            scale=alt.Scale(domain=lines, range=[f"#{each}" for each in (INK, *SEQUENCE)]),
            legend=alt.Legend(orient="top"),
        ),
    )
    layers = alt.layer(
        base.mark_line().transform_filter(alt.datum.line != "published"),
        base.mark_circle(size=22, opacity=1).transform_filter(alt.datum.line == "published"),
        data={"values": list(points.values())},
    ).properties(width=230, height=160)
    chart = layers.facet(
        alt.Facet("panel:N", title=None, sort=panels, header=alt.Header(labelFontSize=12)),
        columns=3,
        title=TITLES[comparisons[0].check],
    )
    return dict(chart.resolve_scale(x="independent", y="independent").configure_axis(gridColor=f"#{GRID}").to_dict())
