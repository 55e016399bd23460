"""The workbook, read back and held against SQL. Short horizons keep it quick."""

import errno
import os
import shutil
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

import tcm
from tcm.db.connection import Store
from tcm.db.query import Table
from tcm.db.schema import INPUTS
from tcm.db.schema.common import BASES
from tcm.db.schema.views import VIEWS
from tcm.errors import TcmError
from tcm.model.vocabulary import HEADLINES
from tcm.results import figures, workbook, workbook_tables
from tcm.results.workbook import write_workbook
from tcm.run.stored import Alternative

SHORT = Alternative("none", "reference", "uk")
LONG = Alternative("=1+1", "reference", "uk")
LAST_YEARS = {SHORT.policy: 1997, LONG.policy: 1999}
SHEETS = {
    "result_summary": "Summary",
    "result_demand": "Demand",
    "result_fleet": "Fleet",
    "result_traffic": "Traffic",
    "result_energy": "Energy",
    "result_emissions": "Emissions",
    "result_impacts": "Impacts",
    "result_primary_energy": "Primary energy",
    "result_external_costs": "External costs",
    "result_tax_revenue": "Tax revenue",
}
SMALL = {"views": ["result_summary"]}


def run_both(location):
    database = tcm.connect(location)
    database.load()
    with Store(location).writing() as connection:
        connection.exec_driver_sql("INSERT INTO common_policy VALUES ('=1+1', 'A bell: \a', 'sum.toml', '')")
    for policy, last_year in LAST_YEARS.items():
        with Store(location).writing() as connection:
            connection.exec_driver_sql(f"UPDATE input_horizon SET last_year = {last_year}")
        database.run(policy=policy)
    return location


def write(location, path, **options):
    with Store(location).reading() as connection:
        write_workbook(connection, path, **options)
    return path


def change(path, sql):
    with closing(sqlite3.connect(path)) as connection, connection:
        assert connection.execute(sql).rowcount


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def charts(book):
    return {chart.title.tx.rich.p[0].r[0].t: chart for chart in book["Charts"]._charts}


def cells_at(book, formula):
    title, address = formula.rsplit("!", 1)
    found = book[title.strip("'")][address.replace("$", "")]
    return [cell.value for cell in found[0]] if isinstance(found, tuple) else found.value


def drawn(book, chart):
    """What Excel would plot, found by following the chart's references."""
    return {
        (cells_at(book, series.tx.strRef.f), year): value
        for series in chart.series
        for year, value in zip(cells_at(book, series.cat.numRef.f), cells_at(book, series.val.numRef.f), strict=True)
        if value
    }


def assert_sheet_equals_sql(book, location, view):
    names = [field.name for field in view.fields if field.kind == "text"]
    table = tcm.connect(location).query_rows(f"SELECT * FROM {view.name}")
    in_sql = {
        (*(row[name] for name in names), field.name, row["year"]): row[field.name]
        for row in (dict(zip(table.columns, row, strict=True)) for row in table.rows)
        for field in view.values
        if row[field.name]
    }
    in_sheet = [
        ((*(row[name] for name in names), row.get("quantity", view.values[0].name), year), value)
        for row in records(book[SHEETS[view.name]])
        for year, value in row.items()
        if isinstance(year, int) and value
    ]
    assert len(in_sheet) == len(in_sql) > 0
    assert dict(in_sheet) == pytest.approx(in_sql, rel=1e-12, abs=0)


@pytest.fixture(scope="module")
def stored(seeded_file, tmp_path_factory):
    return run_both(Path(shutil.copy(seeded_file, tmp_path_factory.mktemp("workbook"))))


@pytest.fixture
def editable(stored, tmp_path_factory):
    return Path(shutil.copy(stored, tmp_path_factory.mktemp("editable")))


@pytest.fixture(scope="module")
def book(stored):
    tcm.connect(stored).export(stored.with_name("results.xlsx"))
    return openpyxl.load_workbook(stored.with_name("results.xlsx"))


@pytest.fixture
def export(stored, tmp_path):
    return lambda location=stored, **options: openpyxl.load_workbook(write(location, tmp_path / "out.xlsx", **options))


@pytest.mark.parametrize("view", VIEWS, ids=lambda view: view.name)
def test_numbers_equal_sql(book, stored, view):
    assert_sheet_equals_sql(book, stored, view)


def test_numbers_equal_sql_on_postgresql(new_postgres, export):
    url = run_both(new_postgres())
    book = export(url)
    for view in VIEWS:
        assert_sheet_equals_sql(book, url, view)


@pytest.mark.parametrize("title", SHEETS.values())
def test_a_view_is_ready_to_filter_and_is_blank_only_beyond_the_horizon(book, title):
    sheet = book[title]
    assert sheet[sheet.freeze_panes].row == 2
    assert sheet.auto_filter.ref == sheet.dimensions
    for row in records(sheet):
        covered = [year for year, value in row.items() if isinstance(year, int) and value is not None]
        assert covered == list(range(1995, LAST_YEARS[row["policy"]] + 1))
        assert any(row[year] for year in covered)
        assert row["unit"] and "{" not in row["unit"]


def test_each_quantity_has_its_unit(book):
    units = {row["quantity"]: row["unit"] for row in records(book["Energy"])}
    assert units.items() >= {"energy_pj": "PJ", "fuel_litres": "litres", "electricity_kwh": "kWh"}.items()


def test_headlines_are_in_the_model_s_order(book):
    assert tuple(row["headline"] for row in records(book["Summary"]) if row["policy"] == "none") == HEADLINES


def test_contents_says_what_was_run(book, stored):
    rows = {row[0]: row for row in book["Contents"].values}
    runs = tcm.connect(stored).query_rows(
        "SELECT policy, version, money_unit, input_fingerprint, run_at FROM common_run"
    )
    assert len(runs.rows) == 2
    for policy, *facts, run_at in runs.rows:
        assert {*facts, run_at[:19].replace("T", " "), f"1995-{LAST_YEARS[policy]}"} <= set(rows[policy])
    assert any("independent implementation" in str(first) for first in rows)


def test_contents_counts_input_rows_by_basis(book, stored):
    counts = dict.fromkeys(BASES, 0)
    with closing(sqlite3.connect(stored)) as connection:
        for table in INPUTS:
            for (basis,) in connection.execute(f"SELECT basis FROM {table.name} JOIN common_source USING (source)"):
                counts[basis] += 1
    assert {row[0]: row[1] for row in book["Contents"].values if row[0] in BASES} == counts


def test_contents_links_to_every_other_sheet(book):
    links = [row for row in book["Contents"].rows if row[0].hyperlink]
    assert book.sheetnames == ["Contents", "Charts", *SHEETS.values(), "Chart data", "Definitions", "Sources"]
    assert [row[0].hyperlink.location for row in links] == [f"'{title}'!A1" for title in book.sheetnames[1:]]
    assert all(row[1].value for row in links)


def test_sources_are_all_listed(book, stored):
    expected = tcm.connect(stored).query_rows("SELECT source, basis, citation FROM common_source").rows
    assert {(row["source"], row["basis"], row["citation"]) for row in records(book["Sources"])} == set(expected)


def test_no_name_becomes_a_formula(book):
    named = {
        (sheet.title, cell.data_type) for sheet in book for row in sheet.rows for cell in row if cell.value == "=1+1"
    }
    assert named == {(title, "s") for title in book.sheetnames if title not in ("Charts", "Sources")}
    assert {"kind": "policy", "name": "=1+1", "meaning": "A bell: \ufffd"} in records(book["Definitions"])


@pytest.mark.parametrize(
    ("title", "unit", "name", "total", "source"),
    [
        (
            "Direct CO2 by vehicle type, domestic",
            "Mt CO2",
            "vehicle_type",
            "sum(tonnes) / 1e6",
            "result_emissions WHERE pollutant = 'co2' AND stage = 'direct' AND scope = 'domestic'",
        ),
        (
            "Life-cycle CO2 by stage, with international",
            "Mt CO2",
            "stage",
            "sum(tonnes) / 1e6",
            "result_emissions WHERE pollutant = 'co2'",
        ),
        ("Energy by fuel, domestic", "PJ", "fuel", "sum(energy_pj)", "result_energy WHERE scope = 'domestic'"),
        (
            "Car sales by drivetrain",
            "million cars",
            "drivetrain",
            "sum(new_vehicles) / 1e6",
            "result_fleet WHERE vehicle_type = 'car'",
        ),
        (
            "Freight demand, domestic",
            "billion tonne-km",
            "vehicle_type",
            "sum(tonne_km) / 1e9",
            "result_demand WHERE scope = 'domestic'",
        ),
    ],
)
def test_a_chart_refers_to_cells_that_equal_sql(book, stored, title, unit, name, total, source):
    chart = charts(book)[f"{title}: none"]
    table = tcm.connect(stored).query_rows(
        f"SELECT {name}, year, {total} FROM {source} AND policy = 'none' GROUP BY 1, 2"
    )
    assert drawn(book, chart) == pytest.approx({(name, year): value for name, year, value in table.rows if value})
    assert chart.y_axis.title.tx.rich.p[0].r[0].t == unit


def test_lines_compare_alternatives_over_their_own_years(book, stored):
    table = tcm.connect(stored).query_rows("SELECT policy, year, value FROM result_summary WHERE headline = 'energy'")
    chart = charts(book)["Energy, domestic"]
    assert chart.tagname == "lineChart"
    assert drawn(book, chart) == pytest.approx({(policy, year): value for policy, year, value in table.rows})


def test_axes_are_visible_and_a_name_keeps_its_own_colour(book):
    fills = defaultdict(set)
    for chart in charts(book).values():
        assert chart.x_axis.delete is False and chart.y_axis.delete is False
        colours = {
            cells_at(book, series.tx.strRef.f): (series.spPr.solidFill or series.spPr.ln.solidFill).srgbClr
            for series in chart.series
        }
        assert len(set(colours.values())) == len(chart.series)
        for name, colour in colours.items():
            fills[name].add(colour)
    assert {"car", "diesel", "none"} <= set(fills)
    assert all(len(colours) == 1 for colours in fills.values())


def test_different_money_does_not_share_an_axis(editable, export):
    change(editable, "UPDATE common_run SET money_unit = 'EUR 2020' WHERE policy = 'none'")
    book = export(editable, **SMALL)
    units = {chart.y_axis.title.tx.rich.p[0].r[0].t: len(chart.series) for chart in book["Charts"]._charts}
    assert (units["billion EUR 2020"], units["PJ"]) == (1, 2)


def test_alternatives_beyond_the_charts_are_still_in_the_tables(export, monkeypatch):
    for module in (figures, workbook):
        monkeypatch.setattr(module, "MOST_ALTERNATIVES", 1)
    book = export(views=["result_demand"])
    assert len(charts(book)) == 2
    assert {row["policy"] for row in records(book["Demand"])} == set(LAST_YEARS)
    assert any("for the first 1 alternatives" in str(row[1]) for row in book["Contents"].values)


def test_a_selection_leaves_out_the_rest(export):
    book = export(alternatives=[SHORT], views=["result_energy", "result_summary"])
    assert book.sheetnames == ["Contents", "Charts", "Energy", "Summary", "Chart data", "Definitions", "Sources"]
    assert list(charts(book)) == ["Energy by fuel, domestic"]
    assert next(book["Energy"].values)[-3:] == (1995, 1996, 1997)
    assert not any(LONG.policy in row for sheet in book for row in sheet.values)


def test_alternatives_keep_the_order_given(export):
    policies = [row["policy"] for row in records(export(alternatives=[SHORT, LONG, SHORT], **SMALL)["Summary"])]
    assert policies == [SHORT.policy] * len(HEADLINES) + [LONG.policy] * len(HEADLINES)


def test_an_empty_view_has_only_its_header(editable, export):
    change(editable, "DELETE FROM interface_tdm_demand")
    book = export(editable, views=["result_demand"])
    assert book["Demand"].max_row == 1
    assert "Charts" not in book


def test_a_query_stands_in_for_the_views(export):
    book = export(query=Table(["=name", "year", "tonnes"], [("car", 2030, 1.5), ("bus", 2031, None)]))
    assert book.sheetnames == ["Contents", "Query", "Definitions", "Sources"]
    assert list(book["Query"].values) == [("=name", "year", "tonnes"), ("car", 2030, 1.5), ("bus", 2031, None)]
    assert book["Query"]["A1"].data_type == "s"


@pytest.mark.parametrize(("row_count", "lengths"), [(0, [0]), (3, [3]), (4, [3, 1]), (6, [3, 3]), (7, [3, 3, 1])])
def test_rows_continue_on_another_sheet(export, monkeypatch, row_count, lengths):
    monkeypatch.setattr(workbook_tables, "ROWS_PER_SHEET", 4)
    monkeypatch.setattr(workbook, "sources_table", lambda *_: Table(["basis", "input_rows"], []))
    book = export(query=Table(["n"], [(n,) for n in range(row_count)]))
    parts = [records(sheet) for sheet in book if sheet.title.startswith("Query")]
    assert [len(part) for part in parts] == lengths
    assert [row["n"] for part in parts for row in part] == list(range(row_count))
    assert [row[0].value for row in book["Contents"].rows if row[0].hyperlink] == book.sheetnames[1:]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("out.csv", {}, "must end in .xlsx"),
        ("out", {}, "must end in .xlsx"),
        ("missing/out.xlsx", {}, "There is no folder"),
        ("x" * 300 + ".xlsx", SMALL, "Cannot write"),
        ("out.xlsx", {"views": ["result_flet"]}, "Did you mean 'result_fleet'"),
        ("out.xlsx", {"views": []}, "at least one view"),
        ("out.xlsx", {"alternatives": []}, "at least one alternative"),
        ("out.xlsx", {"alternatives": [Alternative("other", "reference", "uk")]}, "no results for policy other"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_mistake_is_named_and_writes_nothing(stored, tmp_path, name, options, message):
    with pytest.raises(TcmError, match=message):
        write(stored, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_database_with_no_runs_is_refused(seeded_file, tmp_path):
    with pytest.raises(TcmError, match="no results to export"):
        write(seeded_file, tmp_path / "out.xlsx")


def test_a_folder_is_refused(stored, tmp_path):
    (tmp_path / "out.xlsx").mkdir()
    with pytest.raises(TcmError, match="is a folder"):
        write(stored, tmp_path / "out.xlsx")


def test_the_database_is_never_overwritten(stored, tmp_path):
    database = Path(shutil.copy(stored, tmp_path / "model.xlsx"))
    (tmp_path / "link.xlsx").symlink_to(database)
    for path in (database, tmp_path / "link.xlsx"):
        with pytest.raises(TcmError, match="the database itself"):
            write(database, path)
    assert database.read_bytes() == stored.read_bytes()


# Permissions do not bind root, so the refusals are simulated.
@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(
    ("owner", "step", "failure", "raised", "message"),
    [
        (Path, "open", PermissionError(errno.EACCES, "Permission denied"), TcmError, "Cannot write.*denied"),
        (workbook, "write_contents", KeyboardInterrupt(), KeyboardInterrupt, None),
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), TcmError, "No space"),
        (Path, "replace", PermissionError(errno.EACCES, "Denied", "a", None, "b"), TcmError, "close it"),
    ],
)
def test_a_failure_leaves_the_earlier_file(stored, tmp_path, monkeypatch, owner, step, failure, raised, message):
    def fail(*_):
        raise failure

    path = tmp_path / "out.xlsx"
    path.write_bytes(b"earlier")
    with monkeypatch.context() as patch, pytest.raises(raised, match=message):
        patch.setattr(owner, step, fail)
        write(stored, path, **SMALL)
    assert path.read_bytes() == b"earlier"
    assert list(tmp_path.iterdir()) == [path]


def test_the_command_replaces_a_file_and_keeps_its_permissions(cli, editable, tmp_path):
    change(editable, "DELETE FROM interface_lceim_emissions")
    path = tmp_path / "Results.XLSX"
    path.write_bytes(b"earlier")
    path.chmod(0o640)
    assert cli("--db", editable, "export", path.name).exit_code == 0
    assert path.read_bytes().startswith(b"PK")
    assert path.stat().st_mode & 0o777 == 0o640
