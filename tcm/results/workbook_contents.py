"""The first sheet: what was run, what each sheet holds, and how far the inputs are sourced."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from datetime import UTC, datetime

from openpyxl import Workbook

from tcm.db.query import Table
from tcm.db.schema.common import BASES
from tcm.results.runs import Run
from tcm.results.workbook_cells import HEADER, HEADING, LEFT, TITLE, WARNING, Sheet
from tcm.run.status import RunStatus
from tcm.version import __version__

WORKBOOK_TITLE = "Transport carbon model: results"

_RUN_HEADER = (
    "Policy",
    "Scenario",
    "Region",
    "Years",
    "Money unit",
    "Version",
    "Run at (UTC)",
    "Run from",
    "Input fingerprint (SHA-256)",
)
_LEAST_WIDTHS = (20, 13, 10, 11, 14, 10, 20, 11, 70)
_MEANINGS = {
    "published": "Printed by a publisher",
    "derived": "Arithmetic on published figures",
    "calibrated": "Fitted to observations",
    "assumed": "A judgement, for which Sources gives the reason",
}
_INDEPENDENCE = "tcm is an independent implementation of published methods. Their publishers have not endorsed it."
_NOTES = (
    "A series that is zero in every year is left out. A blank is a year that the alternative does not cover.",
    "Cells hold unrounded values. Very small ones are shown in scientific notation, so 0 means zero.",
)


def write_contents(
    workbook: Workbook, runs: Sequence[Run], sheets: Mapping[str, str], sources: Table, statuses: Sequence[RunStatus]
) -> None:
    """`sheets` gives the description of each of the workbook's other sheets."""
    records = [_record(run) for run in runs]
    widths = [max([least, *(len(record[at]) + 2 for record in records)]) for at, least in enumerate(_LEAST_WIDTHS)]
    titles = workbook.sheetnames
    page = Sheet(workbook, "Contents", widths, position=0)
    page.present_as_page()
    page.append([WORKBOOK_TITLE], TITLE)
    page.append([f"Exported by tcm {__version__} on {datetime.now(UTC):%Y-%m-%d at %H:%M} UTC."])
    page.append([_INDEPENDENCE])

    _begin_table(page, "What was run", _RUN_HEADER)
    for record in records:
        page.append(record)
    for each in statuses:
        if each.is_stale:
            page.append([f"Stale: the inputs of {each.alternative} have changed since it was run."], WARNING)
        if each.edited_tables:
            page.append(
                [f"Edited: {each.alternative} rests on edited rows of {', '.join(each.edited_tables)}."], WARNING
            )

    _begin_table(page, "Sheets", ["Sheet", "What it holds"])
    for title in titles:
        page.append([page.link(title), sheets[title]])
    page.append()
    for note in _NOTES:
        page.append([note])

    _begin_table(
        page, "Basis of the inputs, over the whole database at the time of export", ["Basis", "Input rows", "Meaning"]
    )
    counts: Counter[str] = Counter()
    for source in (dict(zip(sources.columns, row, strict=True)) for row in sources.rows):
        counts[source["basis"]] += source["input_rows"]
    for basis in BASES:
        count = page.cell(counts[basis], LEFT)
        count.number_format = "#,##0"
        page.append([basis, count, _MEANINGS[basis]])


def _record(run: Run) -> tuple[str, ...]:
    years = f"{run.years[0]}-{run.years[-1]}" if run.years else ""
    run_at = run.run_at.replace("T", " ").removesuffix("+00:00")
    how = (run.money_unit, run.version, run_at, run.first_stage, run.input_fingerprint)
    return (*astuple(run.alternative), years, *how)


def _begin_table(page: Sheet, heading: str, header: Sequence[str]) -> None:
    page.append()
    page.append([heading], HEADING)
    page.append([*header, *[""] * (len(_RUN_HEADER) - len(header))], HEADER)
