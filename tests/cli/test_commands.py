"""The commands as a user types them."""

import csv
import io
import json
import subprocess
import sys

import pytest

from tcm import resources

CO2 = (
    "select year, sum(tonnes)/1e6 from result_emissions "
    "where policy='none' and pollutant='co2' and stage='direct' group by year"
)


def test_the_first_run_creates_seeds_and_reports(cli, tmp_path):
    result = cli("run")
    assert result.exit_code == 0 and (tmp_path / "tcm.db").is_file()
    assert "Creating" in result.stderr and "Creating" not in result.stdout
    assert all(words in result.stdout for words in ("road_co2", "Mt CO2", "billion GBP 2025", "2050"))


def test_a_query_prints_the_same_rows_in_each_format(cli, results_file):
    table, as_csv, as_json = (
        cli("--db", results_file, "query", CO2, "--format", f).stdout for f in ("table", "csv", "json")
    )
    rows = [[int(year), float(mt)] for year, mt in list(csv.reader(io.StringIO(as_csv)))[1:]]
    assert [year for year, _ in rows] == list(range(1995, 2051))
    assert [list(record.values()) for record in json.loads(as_json)] == rows
    assert table.splitlines()[2].split() == ["1995", f"{rows[0][1]:.1f}"]


def test_a_query_can_be_a_file_and_the_database_can_come_from_the_environment(cli, results_file, monkeypatch):
    monkeypatch.setenv("TCM_DB", str(results_file))
    assert "manufacture" in cli("query", resources.EXAMPLES / "02_life_cycle_of_cars.sql").stdout


@pytest.mark.parametrize(
    ("kind", "word"),
    [
        ("scenarios", "reference"),
        ("policies", "none"),
        ("regions", "uk"),
        ("runs", "tdm"),
        ("views", "result_fleet"),
        ("sources", "assumed"),
    ],
)
def test_lists(cli, results_file, kind, word):
    assert word in cli("--db", results_file, "list", kind).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("run", "-s", "refrence"), "Did you mean 'reference'?"),
        (("run", "-r", "atlantis"), "no region 'atlantis'"),
        (("run", "-p", "nonee"), "Did you mean 'none'?"),
        (("query", "selec 1"), "syntax error"),
        (("query", ""), "not a query"),
        (("query", "missing.sql"), "no file missing.sql"),
        (("load", "nowhere"), "no such file"),
    ],
)
def test_a_mistake_gives_a_short_message(cli, seeded_copy, arguments, message):
    result = cli("--db", seeded_copy, *arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


def test_reading_does_not_create_a_database(cli, tmp_path):
    result = cli("query", "select 1")
    assert result.exit_code == 1 and "tcm run" in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_is_not_a_database_is_left_alone(cli, tmp_path):
    (tmp_path / "tcm.db").write_text("my notes, " * 100)
    assert "not a database" in cli("run").stderr
    assert (tmp_path / "tcm.db").read_text() == "my notes, " * 100


def test_help_loads_nothing_heavy():
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "tcm", "--help"], capture_output=True, text=True, check=True
    ).stderr
    assert "click" in imports
    assert not any(name in imports for name in ("numpy", "sqlalchemy", "pandas"))
