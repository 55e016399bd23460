"""The appraisal workbook: a page of results and warnings, charts, and then every table."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, cycle
from pathlib import Path
from typing import TYPE_CHECKING

from openpyxl import Workbook

from tcm.db.query import Table
from tcm.links.appraisal.vocabulary import EFT, ESTIMATES, FUELS, LINK, MATRIX, METHODS
from tcm.results.appraisal.tables import BUILDERS
from tcm.results.figures import Figure, Section, Trace
from tcm.results.palette import SEQUENCE, colours
from tcm.results.workbook import saving
from tcm.results.workbook_cells import HEADER, HEADING, TITLE, WRAPPED, YEAR_HEADER, Sheet, printable
from tcm.results.workbook_charts import write_charts
from tcm.results.workbook_tables import write_table
from tcm.version import __version__

if TYPE_CHECKING:
    from tcm.results.appraisal.result import AppraisalResult

METHOD_NAMES = {LINK: "TAG link method", MATRIX: "TUBA matrix method", EFT: "EFT method"}
TOP_LINKS = 50
SHEETS = {
    "years": "Years",
    "periods": "Periods",
    "vehicles": "Vehicles",
    "reconciliation": "Reconciliation by year",
    "parameters": "Parameters",
}
_WIDTHS = (58, 26, 26, 26, 16, 16)
_LINE_POINTS = 15


def write_workbook(result: "AppraisalResult", path: Path) -> None:
    with saving(path) as workbook:
        workbook.properties.title, workbook.properties.creator = printable(f"Carbon appraisal of {result.name}"), "tcm"
        if (changes := result.bare_rows("link-changes")).rows:
            top = [row for row in changes.rows if row[changes.columns.index("place")] <= TOP_LINKS]
            write_table(workbook, "Top links", Table(changes.columns, top))
        write_table(workbook, "Methods side by side", result.side_by_side(of_changes=False))
        for name, title in SHEETS.items():
            write_table(workbook, title, result.bare_rows(name))
        write_table(workbook, "Sources", result.sources, prose=True)
        write_table(workbook, "Definitions", _definitions(), prose=True)
        lines = [(line,) for line in result.run.scheme.definition.split("\n")]
        write_table(workbook, "Scheme file", Table([result.run.scheme.path.name], lines))
        # Each puts itself first.
        write_charts(workbook, list(_sections(result)))
        _write_summary(workbook, result)
        for sheet in workbook.worksheets:
            # A lone ampersand starts a code in a footer.
            footer = printable(f"Data book: {result.databook}")[:200].replace("&", "&&")
            sheet.HeaderFooter.oddFooter.left.text = footer  # type: ignore[union-attr]


def _write_summary(workbook: Workbook, result: "AppraisalResult") -> None:
    run, scheme = result.run, result.run.scheme
    page = Sheet(workbook, "Summary", _WIDTHS, position=0)
    page.present_as_page()

    def paragraph(text: str) -> None:
        row = page.rows_written + 1
        page.worksheet.row_dimensions[row].height = _LINE_POINTS * max(len(textwrap.wrap(text, sum(_WIDTHS))), 1)
        page.worksheet.merged_cells.add(f"A{row}:F{row}")
        page.append([text], WRAPPED)

    def header(first: str, others: list[str]) -> None:
        page.append([page.cell(first, HEADER), *(page.cell(each, YEAR_HEADER) for each in others)])

    def heading(text: str) -> None:
        page.append()
        page.append([text], HEADING)

    page.append([f"Carbon appraisal of {result.name}"], TITLE)
    for text in filter(None, (scheme.settings.description, f"Data book: {result.databook}.")):
        paragraph(text)
    paragraph(f"{scheme.years[0]} to {scheme.years[-1]}. Money is {run.valuation.description}. By tcm {__version__}.")
    heading("Warnings and notes")
    for note in sorted(run.notes, key=lambda note: note.kind != "warning"):
        paragraph(str(note))
    summary, steps = result.bare_rows("summary"), result.side_by_side()
    for case in scheme.cases[1:]:
        heading(f"{case} less {scheme.cases[0]}")
        own = [dict(zip(summary.columns, row, strict=True)) for row in summary.rows if row[0] == case]
        header("", [METHOD_NAMES[row["method"]] for row in own])
        for column, label in _SUMMARY_ROWS.items():
            page.append([label, *(round(row[column], 6) for row in own)])
        if len(steps.columns) > 3:
            page.append()
            columns = [row for row in steps.rows if row[0] == case]
            years = (row[1] if row[1].isdigit() else "Whole period" for row in columns)
            header("From one method to the next, tonnes", list(years))
            for at, step in enumerate(steps.columns[2:], 2):
                page.append([METHOD_NAMES.get(step, f"    {step.replace('_', ' ')}"), *(row[at] for row in columns)])


_SUMMARY_ROWS = {
    "opening_year_change_t": "Emissions in the opening year, tonnes CO2e",
    "change_t": "Emissions over the period, tonnes CO2e",
    "untraded_change_t": "    untraded, from exhausts",
    "traded_change_t": "    traded, from power stations",
    "litres_change": "Fuel, litres",
    "kwh_change": "Electricity, kWh",
    **{f"carbon_benefit_{name}": f"Carbon benefit at {name} values, present value, GBP" for name in ESTIMATES},
    "fuel_cost_change": "Cost of fuel and electricity before tax, present value, GBP",
    "fuel_duty_change": "Fuel duty, present value, GBP",
}


def _sections(result: "AppraisalResult") -> Iterator[Section]:
    run, years = result.run, result.bare_rows("years")
    series: dict[tuple[str, str, str], dict[int, float]] = defaultdict(dict)
    for case, method, year, *values in years.rows:
        for column, value in zip(years.columns[3:], values, strict=True):
            series[case, method, column][year] = value
    by_fuel: dict[tuple[str, str, str], dict[int, float]] = defaultdict(lambda: dict.fromkeys(run.scheme.years, 0.0))
    for case, method, year, _, fuel, *_, tonnes in result.bare_rows("vehicles").rows:
        by_fuel[case, method, fuel][year] += tonnes
    without, first = run.scheme.cases[0], next(iter(run.use))
    fuel_colours = list(colours("fuel", ["petrol", "diesel", "electricity"]).values())

    def by_method(case: str, column: str, cumulative: bool = False) -> list[Trace]:
        traces = []
        for method in run.use:
            values = series[case, method, column]
            drawn = dict(zip(values, accumulate(values.values()), strict=True)) if cumulative else values
            traces.append(Trace(METHOD_NAMES[method], SEQUENCE[METHODS.index(method)], drawn))
        return traces

    fuels = [
        Trace(fuel, colour, by_fuel[without, first, fuel]) for fuel, colour in zip(FUELS, fuel_colours, strict=True)
    ]
    fuels = [trace for trace in fuels if any(trace.by_year.values())] or fuels
    yield Section(
        f"{without}. Data book: {result.databook}",
        [
            Figure(f"Emissions of {without}", "tonnes CO2e", False, by_method(without, "co2e_t")),
            Figure(f"Emissions by fuel, {METHOD_NAMES[first]}", "tonnes CO2e", True, fuels),
        ],
    )
    for case in run.scheme.cases[1:]:
        benefits = []
        for estimate, colour in zip(ESTIMATES, cycle(SEQUENCE[len(METHODS) :]), strict=False):
            cost, base = (series[each, first, f"carbon_cost_{estimate}"] for each in (case, without))
            factors = series[case, first, "discount_factor"]
            benefits.append(Trace(estimate, colour, {year: (base[year] - cost[year]) * factors[year] for year in cost}))
        yield Section(
            f"{case} less {without}. Data book: {result.databook}",
            [
                Figure(f"Change in emissions, {case}", "tonnes CO2e", False, by_method(case, "change_t")),
                Figure(f"Cumulative change, {case}", "tonnes CO2e", False, by_method(case, "change_t", True)),
                Figure(f"Discounted carbon benefit, {METHOD_NAMES[first]}", "GBP", False, benefits),
            ],
        )


def _definitions() -> Table:
    titles = {"link-changes": "Top links", **SHEETS}
    return Table(
        ["sheet", "column", "meaning", "unit"],
        [
            (title, field.name, field.description, field.unit.split(",")[0])
            for name, title in titles.items()
            for field in BUILDERS[name][0].fields[1:]
        ],
    )
