"""`tcm links` and its outputs."""

import csv
import io
import json

import numpy as np
import pytest
from openpyxl import load_workbook

import tcm
from tcm.cli.links import TABLES
from tcm.results.links.files import SHEETS
from tcm.results.links.tables import BY_LINK, SUMMARIES
from tests.links.networks import BASIC
from tests.support import scalar

AWKWARD = BASIC + '"=1+1, ""the bends""",Motorway (not London),0,5,130,24,\n'


@pytest.fixture(scope="module")
def result(links_file, tmp_path_factory):
    path = tmp_path_factory.mktemp("result") / "links.csv"
    path.write_text(AWKWARD)
    return tcm.connect(links_file).links(path, 2030)


def test_in_an_empty_folder(cli, write):
    ran = cli("links", write(AWKWARD), "--year", 2025, "--format", "csv", "--pollutant", "PM2.5", "--pollutant", "nox")
    rows = list(csv.DictReader(io.StringIO(ran.stdout)))
    ids = ("High Street", "007", '=1+1, "the bends"')
    assert [(row["source_id"], row["pollutant"]) for row in rows] == [(a, b) for a in ids for b in ("pm25", "nox")]
    for row, hours, km in ((rows[0], 24, 0.8), (rows[3], 1, 2.5)):
        assert float(row["g_per_km_per_s"]) == pytest.approx(float(row["g_per_km"]) / 3600 / hours)
        assert float(row["kg_per_year"]) == pytest.approx(float(row["g_per_km_per_s"]) * km * 3600 * 8760 / 1000)
    assert (rows[5]["g_per_km"], rows[5]["kg_per_year"], rows[5]["data_set"]) == ("0.0", "", "default")
    assert "not Defra's" in ran.stderr and "policy adopted" in ran.stderr and "clamped" not in ran.stderr


def test_clamped_speeds_are_counted(cli, database, write):
    ran = cli("links", write(BASIC + "a,Motorway,9,5,130,24,1\nb,Urban,9,5,5,24,1\n"), "--year", 2025)
    assert "On 2 links the speed was clamped" in ran.stderr and "data set default" in ran.stdout


def test_the_tables_agree(result):
    assert set(TABLES) == {*BY_LINK, *SUMMARIES} == set(SHEETS)
    whole, vehicles = result.frame(), result.frame("vehicles", "kg_per_year")
    categories = vehicles.columns[6:-4]
    assert vehicles[categories].sum(axis=1)[:8].tolist() == pytest.approx(whole["kg_per_year"][:8].tolist())
    assert result.frame("apportionment")[categories].sum(axis=1).tolist() == pytest.approx([100] * 8 + [0] * 4)
    particles = result.frame("pm-sources")[["exhaust", "tyre", "brake", "road"]].sum(axis=1)
    assert particles.tolist() == pytest.approx(whole.query("pollutant in ('pm10', 'pm25')")["g_per_km"].tolist())
    summary = result.frame("co2-summary").set_index("vehicle").iloc[:, :7]
    assert summary.iloc[:-1].sum().tolist() == pytest.approx(summary.loc["all_vehicles"].tolist())
    exhaust_t = whole.query("pollutant == 'co2'")["kg_per_year"].sum() / 1e3
    assert summary.loc["all_vehicles", "exhaust_co2_t_per_year"] == pytest.approx(exhaust_t)
    no2 = result.frame("no2")[:2]
    rates = no2["nox_g_per_km"] / [24, 1]
    expected = [np.average(no2["no2_fraction"], weights=rates * km) for km in ([1, 1], [0.8, 2.5])]
    assert result.frame("no2-summary")["no2_fraction"].tolist() == pytest.approx(expected)


def test_charging_takes_the_national_grid(results_copy, write):
    database = tcm.connect(results_copy)
    energy = database.links(write(BASIC), 2030, fleet="none").frame("energy")
    co2 = scalar(database, "SELECT g_per_kwh FROM interface_lceim_grid WHERE year = 2030 AND pollutant = 'co2'")
    assert co2 * 0.999 < energy["charging_co2e_t_per_year"][0] * 1e6 / energy["kwh_per_year"][0] < co2 * 1.5


def test_files(result, tmp_path):
    for name in ("out.xlsx", "out.json"):
        result.write(tmp_path / name)
    book = load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["About", *SHEETS.values(), "Sources"]
    records, rows = json.loads((tmp_path / "out.json").read_text()), list(book["Output"].iter_rows(min_row=2))
    assert [row[4].value for row in rows] == pytest.approx([record["kg_per_year"] for record in records])
    assert (rows[-1][0].data_type, rows[4][0].value) == ("s", "007")


def test_many_links_come_in_parts(database, write, monkeypatch):
    whole = database.links(write(AWKWARD), 2030)
    monkeypatch.setattr("tcm.run.links.LINKS_AT_A_TIME", 2)
    told, text = [], io.StringIO()
    database.links(write(AWKWARD), 2030, name="parts", progress=lambda *each: told.append(each)).write_csv(text)
    monkeypatch.undo()
    whole.write_csv(expected := io.StringIO())
    assert text.getvalue() == expected.getvalue()
    assert told[:2] == [("Calculating", 2, 3), ("Calculating", 3, 3)]
    assert scalar(database, "SELECT max(link) FROM result_link_emissions") == 3


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_a_stored_run_can_be_worked_again_in_sql(request, write, kind):
    location = request.getfixturevalue("new_postgres")() if kind == "postgres" else None
    database = tcm.connect(location) if location else request.getfixturevalue("database")
    database.links(write(AWKWARD), 2030, name="it's mine")
    database.links(write(BASIC.replace(",5,32,", ",0,30,")), 2025, name="it's mine")
    assert scalar(database, "SELECT count(*) FROM result_link_emissions") == 8
    assert scalar(database, "SELECT year FROM common_link_run") == 2025
    light_g_per_km = """
        SELECT sum(s.share * f.nox_g_per_km) / sum(s.share)
        FROM interface_link_fleet s JOIN interface_link_factor f USING (link_run, road, category)
        WHERE road = 'urban' AND speed_kmh = 30
          AND category NOT LIKE '%hgv' AND category NOT LIKE '%bus' AND category NOT LIKE '%coach'"""
    stored = scalar(database, "SELECT g_per_km FROM result_link_emissions WHERE link = 1 AND pollutant = 'nox'")
    assert stored == pytest.approx(12000 * scalar(database, light_g_per_km))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--year", 2051], "2018 to 2050"),
        (["--area", "Scotlnd"], "Did you mean 'scotland'"),
        (["--pollutant", "so2"], "no pollutant"),
        (["--fleet", "nothing"], "nothing"),
        (["--data-set", "v12"], "no data set 'v12'"),
        (["--table", "energy"], "row 4"),
        (["--speed", "40"], "urban=40"),
        (["--speed", "urban=40"], "for DfT count points"),
        (["--survey-year", 2020], "both --survey and --survey-year"),
        (["-o", "links.csv"], "own inputs"),
        (["-o", "out.pdf"], "must end in"),
    ],
)
def test_mistakes(cli, database, write, options, message):
    ran = cli("links", write(AWKWARD), "--year", 2025, *options)
    assert ran.exit_code == 1 and message in ran.stderr and not ran.stdout
