"""Choosing what to export, and the CSV and IAMC formats."""

import openpyxl
import pandas as pd
import pytest

import tcm
from tcm.results import csv_files
from tests.support import execute, scalar

pytestmark = pytest.mark.filterwarnings("ignore::tcm.TcmWarning")
ODD = "=x'; DROP TABLE common_run; --%s"
CO2 = "Emissions|CO2|Energy|Demand|Transportation"


def test_a_view_as_csv_has_every_row_and_digit(brief, tmp_path):
    database = tcm.connect(brief)
    database.export(tmp_path / "energy.csv", views="energy")
    expected = database.query("SELECT * FROM result_energy ORDER BY year, vehicle_type, fuel, scope")
    written = pd.read_csv(tmp_path / "energy.csv")
    pd.testing.assert_frame_equal(written, expected, check_dtype=False, rtol=1e-12)


def test_an_odd_name_selects_its_alternative_and_stays_text(brief_copy, tmp_path, cli):
    execute(brief_copy, "INSERT INTO common_scenario VALUES ('{}', 'reference', 'x')".format(ODD.replace("'", "''")))
    tcm.connect(brief_copy).run(ODD, "none")
    execute(brief_copy, "UPDATE input_gdp_growth SET gdp_growth = 0", "UPDATE result_headline SET value = 1")
    for name in ("out.csv", "out.xlsx"):
        assert cli("--db", brief_copy, "export", name, "-s", ODD, "--view", "summary").exit_code == 0
    assert set(pd.read_csv(tmp_path / "out.csv")["scenario"]) == {f"'{ODD}"}
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert {(cell.value, cell.data_type) for cell in book["Summary"]["B"][1:]} == {(ODD, "s")}
    notes = [str(cell.value).partition(":")[0] for cell in book["Contents"]["A"]]
    assert (notes.count("Stale"), notes.count("Edited")) == (1, 1)


def test_a_query_is_exported_even_with_no_results(seeded_file, tmp_path):
    for name, read in (("q.csv", pd.read_csv), ("q.xlsx", lambda path: pd.read_excel(path, engine="openpyxl"))):
        tcm.connect(seeded_file).export(tmp_path / name, query="SELECT 'é' AS name, -1.5 AS value")
        assert read(tmp_path / name).to_dict("records") == [{"name": "é", "value": -1.5}]


def test_a_failed_folder_export_leaves_every_earlier_file(brief_file, tmp_path, monkeypatch):
    (tmp_path / "result_summary.csv").write_text("earlier")
    encoded = csv_files._encoded
    monkeypatch.setattr(csv_files, "_encoded", lambda table: 1 / 0 if "tonnes" in table.columns else encoded(table))
    with pytest.raises(ZeroDivisionError):
        tcm.connect(brief_file).export(tmp_path, file_format="csv")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"result_summary.csv": "earlier"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("out.pdf",), "must end in .xlsx or .csv"),
        (("out.csv", "--view", "energy", "--view", "fleet"), "name a folder"),
        (("out.csv", "--view", "result_enrgy"), "Did you mean 'result_energy'?"),
        (("out.csv", "-p", "adopted"), "No results are stored for policy 'adopted'"),
        (("out.csv", "--query", "DELETE FROM common_run"), "can only read"),
        (("out.csv", "--format", "iamc", "--view", "inputs"), "no IAMC variables"),
    ],
)
def test_mistakes(cli, brief_file, tmp_path, arguments, message):
    assert message in cli("--db", brief_file, "export", *arguments).stderr
    assert list(tmp_path.iterdir()) == []


def test_iamc_totals_agree_with_the_headlines(brief_file, tmp_path):
    database = tcm.connect(brief_file)
    database.export(tmp_path / "iamc.csv", file_format="iamc")
    frame = pd.read_csv(tmp_path / "iamc.csv").set_index("Variable")
    assert frame.index.is_unique
    assert list(frame.columns) == ["Model", "Scenario", "Region", "Unit", "1995", "1996", "1997"]
    for variable, unit, headline, factor in (
        (CO2, "Mt CO2/yr", "domestic_co2", 1),
        ("Emissions|CO2|Energy|Demand|Bunkers", "Mt CO2/yr", "international_co2", 1),
        ("Final Energy|Transportation", "EJ/yr", "energy", 1e-3),
        ("Energy Service|Transportation|Passenger", "billion pkm/yr", "passenger_km", 1),
        ("Stocks|Transportation|Car", "million", "cars", 1),
    ):
        value = scalar(database, f"SELECT value FROM result_summary WHERE year = 1996 AND headline = '{headline}'")
        assert tuple(frame.loc[variable, ["Unit", "1996"]]) == (unit, pytest.approx(value * factor))


@pytest.mark.parametrize("name", ["iamc.csv", "iamc.xlsx"])
def test_pyam_reads_it_and_finds_that_the_parts_add_up(brief_file, tmp_path, name):
    pyam = pytest.importorskip("pyam", reason="pyam-iamc holds pandas below 3, so the dev extra leaves it out")
    tcm.connect(brief_file).export(tmp_path / name, file_format="iamc")
    frame = pyam.IamDataFrame(tmp_path / name)
    assert (frame.scenario, frame.region, frame.year) == (["reference/none"], ["uk"], [1995, 1996, 1997])
    for variable in (CO2, "Final Energy|Transportation", "Stocks|Transportation|Car"):
        assert frame.filter(variable=f"{variable}|*").variable and frame.check_aggregate(variable) is None
    assert frame.filter(variable=CO2).convert_unit("Mt CO2/yr", "kt CO2/yr").unit == ["kt CO2/yr"]
