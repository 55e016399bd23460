"""A chart as a Vega-Lite specification, and as a picture."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tcm.errors import TcmError
from tcm.results.figures import Figure, Trace
from tcm.results.palette import GRID, INK

PICTURE_WIDTH, HEIGHT = 720, 270
LEGEND_WIDTH, LONGEST_LABEL, KEY_WIDTH, PIXELS_PER_LETTER = 440, 200, 26, 5.8
FONT = "Helvetica, Arial, Liberation Sans, sans-serif"
MOST_YEARS_AS_BARS = 12


@dataclass(frozen=True)
class Band:
    name: str
    colour: str
    low: dict[int, float]
    high: dict[int, float]


@dataclass(frozen=True)
class Chart:
    """A figure, with `bands` behind it and `lines` and `observed` points over it.

    The vertical axis takes in `reach`, so that charts which stand side by side can share a scale.
    """

    figure: Figure
    subtitle: str = ""
    observed: Trace | None = None
    lines: Sequence[Trace] = ()
    bands: Sequence[Band] = ()
    reach: tuple[float, float] = (0.0, 0.0)

    @property
    def file_stem(self) -> str:
        return re.sub(r"[^a-z0-9]+", "-", f"{self.figure.title} {self.subtitle}".lower()).strip("-")[:80]

    def specification(self, width: int | str = "container") -> dict[str, Any]:
        """Users' names go in only as data and titles, never as field names or expressions, so they stay text."""
        figure, years = self.figure, self.figure.years
        values = [value for trace in figure.traces for value in trace.by_year.values()]
        as_bars = figure.stacked and (min(values) < 0 or len(years) <= MOST_YEARS_AS_BARS)
        main = "bar" if as_bars else "area" if figure.stacked else "line"
        series = [
            *(_series("band", Trace(band.name, band.colour, band.high), band.low) for band in self.bands),
            *(_series(main, trace) for trace in figure.traces),
            *(_series("line", trace) for trace in self.lines),
            *([_series("point", self.observed)] if self.observed else []),
        ]
        heights = [*self.reach, *(extent(figure) if figure.stacked else ())]
        heights += [value for each in series for value in (*each["value"], *each["low"])]
        margin = 0.5 if as_bars or len(years) == 1 else 0
        return {
            "title": {"text": figure.title, "subtitle": self.subtitle},
            "description": f"{figure.title}, in {figure.unit}. {self.subtitle}",
            "usermeta": {"unit": figure.unit, "file": self.file_stem, "sum": figure.stacked and not self.lines},
            "width": width,
            "height": HEIGHT,
            "autosize": {"type": "fit-x", "contains": "padding"},
            "data": {"values": [each | {"order": at} for at, each in enumerate(series)]},
            "transform": [{"flatten": ["year", "value", "low"]}],
            "encoding": {
                "x": {
                    "field": "year",
                    "type": "quantitative",
                    "scale": {"domain": [years[0] - margin, years[-1] + margin], "nice": False, "zero": False},
                    "axis": {"title": None, "format": "d", "grid": False, "values": _ticks(years)},
                },
                "y": {
                    "field": "value",
                    "type": "quantitative",
                    "axis": {"title": figure.unit, "tickCount": 6, "domain": False, "ticks": False, "format": ",~r"},
                    "scale": {"domain": [min(heights), max(heights)], "nice": True},
                    "stack": None,
                },
                "color": {
                    "field": "name",
                    "type": "nominal",
                    "scale": {"domain": [each["name"] for each in series], "range": [e["colour"] for e in series]},
                },
            },
            "layer": [_layer(mark, len(years)) for mark in dict.fromkeys(["key", *(e["mark"] for e in series)])],
            "config": _style([each["name"] for each in series]),
        }


def extent(figure: Figure) -> tuple[float, float]:
    """The lowest and highest points of a stack."""
    columns = [[trace.by_year.get(year, 0.0) for trace in figure.traces] for year in figure.years]
    lows, highs = ([sum(bound(value, 0.0) for value in column) for column in columns] for bound in (min, max))
    return min(lows), max(highs)


def picture(chart: Chart, path: Path) -> bytes:
    import vl_convert

    specification = chart.specification(PICTURE_WIDTH)
    if path.suffix.lower() == ".svg":
        return vl_convert.vegalite_to_svg(specification, allowed_base_urls=[]).encode()
    if path.suffix.lower() == ".png":
        return vl_convert.vegalite_to_png(specification, scale=2, allowed_base_urls=[])
    raise TcmError(f"A chart's name must end in .png or .svg, and '{path.name}' does not.")


def _series(mark: str, trace: Trace, low: dict[int, float] | None = None) -> dict[str, Any]:
    """Whole series, and not a record for each point, keep a report small."""
    years = sorted(trace.by_year)
    values, lows = (
        [float(f"{each[year]:.7g}") for year in years] if each else [] for each in (trace.by_year, low or {})
    )
    return {"mark": mark, "name": trace.name, "colour": f"#{trace.colour}", "year": years, "value": values, "low": lows}


def _ticks(years: Sequence[int]) -> list[int]:
    step = 1 if len(years) <= 10 else 5 if len(years) <= 40 else 10
    return [year for year in years if year % step == 0]


def _layer(mark: str, year_count: int) -> dict[str, Any]:
    only = {"filter": {"field": "mark", "equal": mark}}
    stack = {"stack": "value", "groupby": ["year"], "sort": [{"field": "order"}], "as": ["low", "value"]}
    sides = [{"calculate": "datum.year + 0.42", "as": "end"}, {"calculate": "datum.year - 0.42", "as": "year"}]
    span = {"y2": {"field": "low"}}
    layers: dict[str, dict[str, Any]] = {
        # Draws nothing, but gives the legend filled squares whatever the other marks are.
        "key": {"transform": [only], "mark": {"type": "square", "opacity": 1}},
        "band": {"transform": [only], "mark": "area", "encoding": span},
        "area": {"transform": [only, stack], "mark": "area", "encoding": span},
        "bar": {"transform": [only, stack, *sides], "mark": "rect", "encoding": {**span, "x2": {"field": "end"}}},
        "line": {"transform": [only], "mark": {"type": "line", "strokeWidth": 2.2, "point": year_count == 1}},
        "point": {
            "transform": [only],
            "mark": {"type": "circle", "size": 30, "opacity": 1, "stroke": "white", "strokeWidth": 0.8},
        },
    }
    return layers[mark]


def _legend_columns(names: Sequence[str]) -> int:
    """As many as fit the narrowest chart, since Vega does not wrap a legend."""
    widths = [min(PIXELS_PER_LETTER * len(name), LONGEST_LABEL) + KEY_WIDTH for name in names]
    counts = range(1, len(names) + 1)
    return max(count for count in counts if sum(max(widths[at::count]) for at in range(count)) <= LEGEND_WIDTH)


def _style(names: Sequence[str]) -> dict[str, Any]:
    ink, grid = f"#{INK}", f"#{GRID}"
    text = {"labelColor": ink, "titleColor": ink, "labelFontSize": 12, "titleFontSize": 12}
    return {
        "font": FONT,
        "background": "white",
        "view": {"stroke": None},
        "mark": {"aria": False},
        "title": {"anchor": "start", "color": ink, "fontSize": 15, "subtitleColor": ink, "offset": 12, "limit": 520},
        "axis": {**text, "gridColor": grid, "titleFontWeight": "normal", "labelPadding": 5},
        "legend": {
            **text,
            "title": None,
            "orient": "bottom",
            "columns": _legend_columns(names),
            "labelLimit": LONGEST_LABEL,
            "symbolType": "square",
            "symbolStrokeWidth": 0,
            "offset": 12,
        },
    }
