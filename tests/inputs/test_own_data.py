"""Dumping, editing and loading, and the checks on the way."""

import re
import subprocess
import sys

import openpyxl
import pytest

import tcm
from tcm.api import data
from tcm.db.connection import Store
from tcm.db.schema import TABLES
from tcm.inputs import sheet_rows
from tcm.inputs.effective import effective_inputs
from tcm.inputs.importers import Importer, Loaded
from tcm.inputs.load import stored_tables
from tests.support import execute, scalar

pytestmark = pytest.mark.filterwarnings("ignore::tcm.TcmWarning")
CAR = "car_medium-petrol-ice-euro1"


def tables(location):
    with Store(location).reading() as connection:
        return {name: set(rows) for name, rows in stored_tables(connection).items()}


@pytest.fixture
def load(brief_copy, tmp_path):
    def load_texts(files, **options):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tcm.connect(brief_copy).load(*(tmp_path / name for name in files), **options)

    return load_texts


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_dump_then_load_changes_nothing(brief_copy, tmp_path, name):
    execute(
        brief_copy,
        "INSERT INTO common_scenario VALUES ('=1+1', 'reference', '''-é, \"x\"')",
        "INSERT INTO input_gdp_growth VALUES ('=1+1', 'uk', 2026, 0.1 + 0.2 - 0.29, 'ons-gdp')",
    )
    database, before = tcm.connect(brief_copy), tables(brief_copy)
    database.dump(tmp_path / name, None)
    loaded = database.load(tmp_path / name)
    assert sum(each.unchanged for each in loaded) == sum(map(len, before.values()))
    assert tables(brief_copy) == before and database.statuses()[0].status == "current"
    with pytest.raises(tcm.TcmError, match="may hold your edits"):
        database.dump(tmp_path / name)


def test_an_edited_workbook_becomes_a_scenario_of_the_changed_rows(brief_copy, tmp_path, cli):
    cli("--db", brief_copy, "dump", "in.xlsx")
    book = openpyxl.load_workbook(tmp_path / "in.xlsx")
    (row,) = (row for row in book["input_gdp_growth"].iter_rows() if row[2].value == 1996)
    row[3].value = 0.07
    book.save(tmp_path / "in.xlsx")
    assert "changed values still cite" in cli("--db", brief_copy, "load", "in.xlsx", "-s", "boom").stderr
    own = [(name, row[:4]) for name, rows in tables(brief_copy).items() for row in rows if row[0] == "boom"]
    assert own[1:] == [("input_gdp_growth", ("boom", "uk", 1996, 0.07))] and own[0][1][1] == "reference"


def test_a_region_copied_from_a_dump_gives_the_same_results(brief, tmp_path):
    database = tcm.connect(brief)
    database.dump(tmp_path / "uk", region="uk")
    database.load(tmp_path / "uk", region="twin")
    database.run(policy="none", region="twin")
    sql = "SELECT value FROM result_summary WHERE region = '{}' ORDER BY year, headline"
    assert database.query_rows(sql.format("twin")).rows == database.query_rows(sql.format("uk")).rows != []
    assert {each.status for each in database.statuses()} == {"current"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "input_fuel_duty.csv",
            "region,year,fuel,fuel_duty,price_year\nuk,2040,petrol,0.7,2020\nuk,2045,petrol,1,2020",
        ),
        ("Fuel duty.csv", "My duty\n\nRegion;Fuel;Price Year;2040;2042;2045\nUK;Petrol;2020;£0,70;;£1\n\nSource: me"),
        (
            "x.tsv",
            "YEAR\tregion\tfuel\tFuel duty (GBP)\tprice_year\n2040\tuk\tpetrol\t.7\t2020\n2045\tuk\tpetrol\t1\t2020",
        ),
    ],
)
def test_years_down_or_across_and_any_spelling(load, brief_copy, name, text):
    load({name: text}, scenario="mine")
    own = {row[:6] for row in tables(brief_copy)["input_fuel_duty"] if row[0] == "mine"}
    assert own == {("mine", "uk", 2040, "petrol", 0.7, 2020), ("mine", "uk", 2045, "petrol", 1, 2020)}
    assert (f"user:{name}", "assumed") in {row[:2] for row in tables(brief_copy)["common_source"]}


def test_years_across_in_a_table_with_several_values(load, brief_copy):
    first, second = value_names("input_household_structure")
    load({"household_structure.csv": f"region,input,2040\nuk,{first},0.5\nuk,{second},0.25\n"}, scenario="mine")
    assert ("mine", "uk", 2040, 0.5, 0.25) in {row[:5] for row in tables(brief_copy)["input_household_structure"]}


def value_names(table):
    return [field.name for field in TABLES[table].values]


def test_a_technology_by_reference_is_a_scaled_copy(load, brief_copy):
    header = "region,technology,like,price_scale,consumption_scale,nox_scale"
    load({"new_technology.csv": f"{header}\nuk,lean,{CAR},1.1,80%,0.5\n"}, scenario="mine")
    database = tcm.connect(brief_copy)
    database.run("mine", "none")

    def ratio(column, table, where):
        sql = f"SELECT {column} FROM {table} WHERE scenario = 'mine' AND year = 1996 AND {where} AND technology = "
        return scalar(database, f"{sql}'lean'") / scalar(database, f"{sql}'{CAR}'")

    keys = "policy, scenario, region, year, technology, segment"
    per_km = f"interface_deem_emissions JOIN interface_vsm_veh_km USING ({keys})"
    for pollutant, expected in (("co2", 0.8), ("nox", 0.5), ("co", 1)):
        assert ratio(f"{pollutant}_t / vehicle_km", per_km, "segment = 'urban'") == pytest.approx(expected, rel=1e-9)
    with Store(brief_copy).reading() as connection:
        inputs = effective_inputs(connection, "none", "mine", "uk").inputs
    new, old = inputs["list_price"][inputs.structure["technology"].locate(["lean", CAR])]
    assert new == pytest.approx(1.1 * old)
    assert {each.status for each in database.statuses()} == {"current"}


def test_all_problems_come_at_once_with_their_places(load, brief_copy):
    before = tables(brief_copy)
    files = {
        "input_households.csv": 'region,year,households\nuk,2060,"1,234"\nuk,2061,\nukk,2062,5\n',
        "input_gdp_growth.csv": "region,year,gdp_grwth\nuk,2030,0\n",
        "buyer_share.csv": "region,year,fleet,buyer,buyer_share\nuk,1996,car,private,0.5\nuk,1996,car,fleet,0.4\n",
        "input_fuel_duty.csv": "region,year,fuel,fuel_duty,price_year\nuk,2040,petrol,580,2020\n",
        "input_fuel_price.csv": "region,year,fuel,fuel_price,price_year\n",
    }
    with pytest.raises(tcm.InputError) as caught:
        load(files, scenario="mine")
    for expected in (
        "input_households.csv, row 2, column 'households': '1,234' is ambiguous",
        "input_households.csv, row 3, column 'households': it is blank",
        "row 4, column 'region': 'ukk' is not in common_region",
        "input_gdp_growth.csv, row 1: column 'gdp_grwth' is unknown. Did you mean 'gdp_growth'?",
        "buyer_share.csv, rows 2, 3: ",
        "total 0.9.",
        "input_fuel_duty.csv, row 2: ",
        "times its neighbours",
        "input_fuel_price.csv: there are no rows",
    ):
        assert expected in str(caught.value)
    assert tables(brief_copy) == before


def test_an_outlier_can_be_accepted_and_mended(load):
    text = "region,year,households\nuk,2000,{}\n"
    with pytest.raises(tcm.InputError, match="1/1,000 of"):
        load({"households.csv": text.format(24400)}, scenario="reference")
    load({"households.csv": text.format(24400)}, scenario="reference", accept_outliers=True)
    assert load({"households.csv": text.format(24400000)}, scenario="reference")[-1].replaced == 1


def test_a_scenario_cannot_be_its_own_ancestor(load):
    with pytest.raises(tcm.InputError, match="row 2: Scenario 'a' is its own ancestor"):
        load({"common_scenario.csv": "scenario,parent,description\na,b,x\nb,a,x\n"})


def test_check_and_run_name_every_missing_key_and_a_load_can_mend_them_one_by_one(brief_copy, cli, load):
    assert cli("--db", brief_copy, "check").exit_code == 0
    execute(
        brief_copy,
        "DELETE FROM input_fuel_price WHERE fuel = 'diesel'",
        "DELETE FROM input_material_emission WHERE material = 'steel'",
    )
    for command in ("check", "run"):
        result = cli("--db", brief_copy, command)
        assert result.exit_code == 1 and "fuel diesel" in result.stderr and "material steel" in result.stderr
    load({"fuel_price.csv": "scenario,region,year,fuel,fuel_price,price_year\nguide-2010,uk,2000,diesel,0.5,2020\n"})
    assert "fuel diesel" not in cli("--db", brief_copy, "check").stderr


def test_a_name_mistyped_in_sql_is_not_silently_dropped(brief_copy, cli):
    execute(brief_copy, "INSERT INTO input_fuel_duty VALUES ('reference', 'uk', 2030, 'petrl', 1, 2020, 'ons-gdp')")
    for command in ("check", "run"):
        assert "Did you mean 'petrol'?" in cli("--db", brief_copy, command).stderr


def test_checking_files_stores_nothing_and_limits_hold(load, brief_copy, monkeypatch):
    before, files = tables(brief_copy), {"gdp_growth.csv": "region,year,gdp_growth\nuk,2030,1%\nuk,2031,1%\n"}
    assert load(files, scenario="mine", dry_run=True)[-1].added == 2
    assert tables(brief_copy) == before
    monkeypatch.setattr(sheet_rows, "MOST_INPUT_ROWS", 1)
    with pytest.raises(tcm.InputError, match="over the limit"):
        load(files, scenario="mine")


def test_an_importer_takes_the_files_that_it_recognises(load, monkeypatch):
    book = Importer("Book", lambda sheets: sheets[0].name == "book", lambda _, __, name: [Loaded(name, 1, 0, 0, 0)])
    monkeypatch.setattr(data, "IMPORTERS", (book,))
    assert load({"book.csv": "anything"}, name="v2") == [Loaded("v2", 1, 0, 0, 0)]


def test_a_run_imports_neither_pandas_nor_a_workbook_library(brief_copy):
    command = [sys.executable, "-X", "importtime", "-m", "tcm", "--db", brief_copy, "run", "-p", "none"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "numpy" in imports and not any(name in imports for name in ("pandas", "calamine", "openpyxl", "alembic"))


@pytest.mark.parametrize(("first_rows", "warns"), [("", True), ("uk,2029,petrol,0,2025\n", False)])
def test_a_new_series_that_would_rewrite_history_warns(brief_copy, tmp_path, cli, first_rows, warns):
    text = f"region,year,fuel,carbon_tax,price_year\n{first_rows}uk,2030,petrol,100,2025"
    (tmp_path / "input_carbon_tax.csv").write_text(text)
    result = cli("--db", brief_copy, "load", "input_carbon_tax.csv", "-s", "mine")
    assert result.exit_code == 0 and ("add a row for 2029" in result.stderr) == warns


def test_pence_for_pounds_is_refused(load):
    with pytest.raises(tcm.InputError, match=r"57\.95 is about .* times its neighbours"):
        load({"input_fuel_duty.csv": "region,year,fuel,fuel_duty,price_year\nuk,2027,petrol,57.95,2025"}, scenario="p")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("input_gdp_growth.csv", "region,year,GDP growth (%)\nuk,2030,0.5"),
        ("input_households.csv", "region,year,households [millions]\nuk,2030,29000000"),
        ("input_fuel_duty.csv", "region,year,fuel,fuel_duty (p/litre),price_year\nuk,2027,petrol,5,2025"),
    ],
)
def test_a_header_in_another_unit_is_refused(load, name, text):
    with pytest.raises(tcm.InputError, match=r"row 1: column '.*' names a unit that is not converted"):
        load({name: text}, scenario="mine")


def test_percent_signs_in_the_cells_settle_a_percent_header(load, brief_copy):
    load({"input_gdp_growth.csv": "region,year,GDP growth (%)\nuk,2030,0.5%"}, scenario="mine")
    assert ("mine", "uk", 2030, 0.005) in {row[:4] for row in tables(brief_copy)["input_gdp_growth"]}


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ('kind = "fuel_duty"\nadd = { 1996 = 40 }', r"fuel_duty reaches 4\d.*GBP per litre"),
        ('kind = "input"\ninput = "gdp_growth"\nset = { 1996 = 0.5 }', "gdp_growth reaches 0.5 in 1996"),
        ('kind = "fuel_duty"\nadd = { 1996 = 1.5 }', None),
    ],
)
def test_a_run_warns_of_pence_and_per_cent(brief_copy, tmp_path, cli, settings, warning):
    (tmp_path / "big.toml").write_text(f'name = "big"\n[[measure]]\n{settings}\n')
    result = cli("--db", brief_copy, "run", "-p", "big.toml")
    assert result.exit_code == 0
    assert re.search(warning, result.stderr) if warning else "unusually" not in result.stderr
