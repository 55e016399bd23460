"""The command, the stored tables and the workbook."""

import csv
import io
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from openpyxl import load_workbook

import tcm
from tcm.api import Database
from tcm.api.appraisal import EXAMPLE_SCHEME
from tcm.cli import appraisal as command
from tcm.results.appraisal.tables import BUILDERS
from tests.appraisal.schemes import ALL_DAY, LINKS, ONE_YEAR, TAG_ONLY, petrol_links
from tests.support import edit, scalar

NOT_OFFICIAL = "not the official TAG data book"


def test_it_works_in_an_empty_folder_and_gives_a_copy_of_the_example(cli, tmp_path):
    first = cli("appraise")
    assert first.exit_code == 0 and "speed_averaging" in first.stdout and NOT_OFFICIAL in first.stdout
    assert "disagree in sign" in first.stderr and "Warning" not in first.stdout
    assert cli("appraise", "--example", "mine").exit_code == 0
    assert "already there" in cli("appraise", "--example", "mine").stderr
    again = cli("appraise", "mine/scheme.toml", "--databook", "default", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(again.stdout)))
    assert len(rows) == 6 and {row["databook"] for row in rows} == {f"default ({NOT_OFFICIAL})"}
    assert scalar(tcm.connect(tmp_path / "tcm.db"), "SELECT count(*) FROM result_appraisal_summary") == 6


def test_the_example_travels_in_the_wheel_beside_the_seed_data():
    shipped = {each.distribution_path for each in WheelBuilder(str(EXAMPLE_SCHEME.parents[2])).recurse_included_files()}
    wanted = {f"tcm/_bundled/examples/five-links/{each.name}" for each in EXAMPLE_SCHEME.parent.iterdir()}
    assert wanted | {"tcm/_bundled/seed_data/tag/input_tag_curve.csv"} <= {Path(each).as_posix() for each in shipped}


def test_a_plain_database_has_no_data_book_and_imports_no_appraisal(results):
    assert scalar(results, "SELECT count(*) FROM input_tag_curve") == 0
    code = "import sys, tcm.api; print([m for m in sys.modules if m.startswith(('tcm.run.appraisal', 'openmatrix'))])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "[]"


def test_every_table_is_stored_and_names_its_data_book(example, database):
    assert tuple(BUILDERS) == command.TABLES
    for name, (spec, _) in BUILDERS.items():
        table = example.rows(name)
        assert (
            scalar(database, f"SELECT count(*) FROM {spec.name} WHERE appraisal = 'five-links'") == len(table.rows) > 0
        )
        assert all(NOT_OFFICIAL in row[-1] for row in table.rows)


def test_the_stored_years_add_up_to_the_summary(example, database):
    by_year = database.query(
        "SELECT sum((w.carbon_cost_central - s.carbon_cost_central) * s.discount_factor) AS benefit "
        "FROM result_appraisal_year AS s JOIN result_appraisal_year AS w USING (appraisal, method, year) "
        "WHERE appraisal = 'five-links' AND s.scheme_case = 'scheme-1' AND w.scheme_case = 'without' "
        "GROUP BY method ORDER BY method"
    )
    summary = example.frame().query("scheme_case == 'scheme-1'").sort_values("method")
    assert by_year["benefit"].tolist() == pytest.approx(summary["carbon_benefit_central"].tolist())


def test_postgres_gives_the_same_results(example, new_postgres):
    postgres = Database(new_postgres(), report=lambda message: None)
    postgres.appraise()
    stored = postgres.query("SELECT change_t FROM result_appraisal_summary ORDER BY 1")["change_t"]
    assert stored.tolist() == pytest.approx(sorted(example.frame()["change_t"]))


def test_the_workbook_has_the_results_the_warnings_charts_and_top_links(example, tmp_path):
    example.write(tmp_path / "a.xlsx")
    workbook = load_workbook(tmp_path / "a.xlsx")
    assert workbook.sheetnames[:3] == ["Summary", "Charts", "Top links"]
    rows = list(workbook["Summary"].values)
    text = " ".join(str(row[0]) for row in rows)
    assert NOT_OFFICIAL in text and "disagree in sign" in text
    opening = next(row for row in rows if str(row[0]).startswith("Emissions in the opening year"))
    assert [round(each) for each in opening[1:3]] == [19, -36]
    assert list(workbook["Top links"].values)[1][:3] == ("scheme-1", "3", 1)
    assert all(NOT_OFFICIAL in sheet.oddFooter.left.text for sheet in workbook)
    assert sum(name.startswith("xl/charts/chart") for name in zipfile.ZipFile(tmp_path / "a.xlsx").namelist()) == 8


def test_names_stay_text_and_an_input_is_never_overwritten(appraise, tmp_path):
    road = petrol_links(("=1+1", 100, 60, 1))
    result = appraise('name = "=x\'; --"\n' + ONE_YEAR + TAG_ONLY + ALL_DAY + LINKS, dm=road, ds=road)
    result.write(tmp_path / "a.xlsx")
    workbook = load_workbook(tmp_path / "a.xlsx")
    assert workbook["Top links"]["B2"].value == "=1+1"
    assert not any(cell.data_type == "f" for sheet in workbook for row in sheet for cell in row)
    with pytest.raises(tcm.TcmError, match="own inputs"):
        result.write(tmp_path / "dm.csv")
    assert (tmp_path / "dm.csv").read_text() == road


def test_an_edit_to_a_bundled_book_is_kept_and_checked(example, appraisal_file, tmp_path):
    path = shutil.copy(appraisal_file, tmp_path / "edited.db")
    edit(path, "UPDATE input_tag_fleet SET petrol_share = 0.1 WHERE databook = 'v1.23'")
    with pytest.raises(tcm.InputError, match=r"fleet shares of car in 2023 add up to 0\.58"):
        tcm.connect(path).appraise()
