"""Native Excel charts, and the sheet of figures that they refer to."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)
from openpyxl.worksheet.pagebreak import Break

from tcm.results.figures import Figure, Section, Trace
from tcm.results.palette import GRID, INK
from tcm.results.workbook_cells import HEADER, HEADING, YEAR_HEADER, Sheet, printable

CHARTS = "Charts"
CHART_DATA = "Chart data"

# Charts stand in columns A and C.
_COLUMN_WIDTHS = (85, 2, 85, 2)
_CHART_HEIGHT_ROWS = 22
_LINE_WIDTH_EMU = 25_400  # 2 points
_YEARS_PER_LABEL = 5
# In sixty-thousandths of a degree.
_LEVEL, _UPRIGHT = 0, -90 * 60_000


def write_charts(workbook: Workbook, sections: Sequence[Section]) -> None:
    """The charts come first in the workbook, and their figures last."""
    page = Sheet(workbook, CHARTS, _COLUMN_WIDTHS, position=0)
    page.present_as_page()
    page.worksheet.page_setup.orientation = "portrait"
    figures = [figure for section in sections for figure in section.figures]
    name_width = max(len(trace.name) for figure in figures for trace in figure.traces) + 2
    data = Sheet(workbook, CHART_DATA, [max(name_width, 24), *[10] * max(len(figure.years) for figure in figures)])
    data.worksheet.freeze_panes = "B1"
    for section in sections:
        if page.rows_written:
            page.worksheet.row_breaks.append(Break(id=page.rows_written))
        page.append([section.heading], HEADING)
        for first in range(0, len(section.figures), 2):
            for column, figure in zip((0, 2), section.figures[first : first + 2], strict=False):
                chart = _chart(figure, data.worksheet, _write_figures(data, figure))
                corner = AnchorMarker(col=column, row=page.rows_written)
                opposite = AnchorMarker(col=column + 1, row=page.rows_written + _CHART_HEIGHT_ROWS)
                chart.anchor = TwoCellAnchor(_from=corner, to=opposite)
                page.worksheet.add_chart(chart)
            for _ in range(_CHART_HEIGHT_ROWS + 1):
                page.append()
    page.worksheet.print_area = f"A1:D{page.rows_written}"


def _write_figures(data: Sheet, figure: Figure) -> int:
    """Returns the row of the years. Each trace has a row below it."""
    data.append([figure.title], HEADING)
    data.append([data.cell(figure.unit, HEADER), *(data.cell(year, YEAR_HEADER) for year in figure.years)])
    years_row = data.rows_written
    for trace in figure.traces:
        data.append([trace.name, *map(trace.by_year.get, figure.years)])
    data.append()
    return years_row


def _chart(figure: Figure, worksheet: Any, years_row: int) -> Any:
    # Columns rather than areas, because they stack credits below zero.
    chart: Any = BarChart(grouping="stacked", overlap=100, gapWidth=15) if figure.stacked else LineChart()
    chart.varyColors = False
    years = figure.years
    for row, trace in enumerate(figure.traces, years_row + 1):
        series = _styled_series(trace, figure.stacked)
        name = StrData(ptCount=1, pt=[StrVal(idx=0, v=printable(trace.name))])
        series.tx = SeriesLabel(strRef=StrRef(str(Reference(worksheet, min_col=1, min_row=row)), strCache=name))
        series.cat = AxDataSource(numRef=_numbers(worksheet, years_row, years))
        series.val = NumDataSource(numRef=_numbers(worksheet, row, [trace.by_year.get(year) for year in years]))
        chart.series.append(series)
    chart.title = _title(figure.title, 12, bold=True)
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(solidFill=GRID))
    chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _small_text()
    _draw_axes(chart, figure)
    return chart


def _styled_series(trace: Trace, stacked: bool) -> Series:
    if stacked:
        fill = GraphicalProperties(solidFill=trace.colour, ln=LineProperties(noFill=True))
        return Series(spPr=fill, invertIfNegative=False)
    line = GraphicalProperties(ln=LineProperties(solidFill=trace.colour, w=_LINE_WIDTH_EMU))
    return Series(spPr=line, marker=Marker("none"), smooth=False)


def _numbers(worksheet: Any, row: int, values: Sequence[float | None]) -> NumRef:
    """With a copy of the values, for previewers that do not look up cells."""
    cells = Reference(worksheet, min_col=2, max_col=len(values) + 1, min_row=row)
    points = [NumVal(idx=at, v=value) for at, value in enumerate(values) if value is not None]
    return NumRef(str(cells), numCache=NumData(formatCode="General", ptCount=len(values), pt=points))


def _draw_axes(chart: Any, figure: Figure) -> None:
    for axis, title, rotation in ((chart.x_axis, "Year", _LEVEL), (chart.y_axis, figure.unit, _UPRIGHT)):
        # Excel hides an axis unless told otherwise.
        axis.delete = False
        axis.title, axis.txPr = _title(title, 10, rotation=rotation), _small_text()
        axis.spPr = GraphicalProperties(ln=LineProperties(solidFill="888888"))
        axis.majorTickMark = "out"
    chart.x_axis.axPos, chart.x_axis.tickLblPos = "b", "low"
    chart.x_axis.tickLblSkip = chart.x_axis.tickMarkSkip = _YEARS_PER_LABEL if len(figure.years) > 15 else 1
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=GRID))
    values = [value for trace in figure.traces for value in trace.by_year.values()]
    chart.y_axis.number_format = "#,##0" if max(values) >= 100 else "General"
    chart.y_axis.numFmt.sourceLinked = False
    if min(values) >= 0:
        chart.y_axis.scaling.min = 0


def _title(words: str, size_points: int, bold: bool = False, rotation: int = _LEVEL) -> Title:
    font = CharacterProperties(sz=size_points * 100, b=bold, solidFill=INK)
    paragraph = Paragraph(ParagraphProperties(defRPr=font), r=[RegularTextRun(rPr=font, t=printable(words))])
    # Without overlay=False, Excel draws the title on top of the plot.
    return Title(tx=Text(rich=RichText(RichTextProperties(rot=rotation), p=[paragraph])), overlay=False)


def _small_text() -> RichText:
    font = CharacterProperties(sz=900, solidFill=INK)
    # Without r=[], openpyxl adds an empty run of text, which does not belong among text properties.
    paragraph = Paragraph(ParagraphProperties(defRPr=font), endParaRPr=font, r=[])
    # No rotation is set, because LibreOffice would then break each year into a column of digits.
    return RichText(p=[paragraph])
