"""`tcm links --method tag`."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

import tcm
from tcm.api.appraisal import EXAMPLE_SCHEME
from tests.appraisal.schemes import litres_per_km
from tests.support import scalar

WSP_LINKS = EXAMPLE_SCHEME.parent / "links-without.csv"
BY_CLASS = "id,Cars,LGV,OGV 1,OGV2,PSV,Speed (kph),Hours,Length (km)\na,800,100,30,40,30,95,1,2\nb,0,0,0,0,0,3,1,1\n"


def test_table_8_from_the_command_line(cli, example, appraisal_file):
    options = "--year", 2023, "--method", "tag", "--databook", "v1.23", "--format", "csv"
    rows = list(csv.DictReader(io.StringIO(cli("--db", appraisal_file, "links", WSP_LINKS, *options).stdout)))
    assert [float(row["kg_per_year"]) for row in rows] == pytest.approx([86440, 237440, 277630, 53270, 62040], rel=2e-4)
    assert float(rows[0]["g_per_km_per_s"]) == pytest.approx(100 * litres_per_km(20) * 2110 / 3600)
    assert {(row["pollutant"], row["databook"]) for row in rows} == {("co2e", "v1.23 (not the official TAG data book)")}


def test_flows_by_class_follow_the_factors_shown_and_are_stored(database, tmp_path):
    (tmp_path / "links.csv").write_text(BY_CLASS)
    result = database.links(tmp_path / "links.csv", 2060, method="tag", name="by-class")
    factors = result.frame("factors")
    speed_kmh = np.clip(95, factors["lowest_kmh"], factors["highest_kmh"])
    flow = factors["vehicle"].map({"car": 800, "lgv": 100, "ogv1": 30, "ogv2": 40, "psv": 30})
    units = 2 * 8760 * flow * factors["share"] * litres_per_km(speed_kmh, [factors[name] for name in "abcd"])
    kg, electric = units * factors["kg_co2e_per_unit"], factors["fuel"] == "electric"
    names = ["kg_per_year", "untraded_kg_per_year", "traded_kg_per_year", "litres_per_year", "kwh_per_year"]
    busy, empty = result.frame()[names].to_numpy().tolist()
    expected = [kg.sum(), kg[~electric].sum(), kg[electric].sum(), units[~electric].sum(), units[electric].sum()]
    assert busy == pytest.approx(expected) and min(busy) > 0 and empty == [0] * 5
    by_vehicle = result.frame("vehicles", "kg_per_year")
    assert by_vehicle["ogv2"][0] == pytest.approx(kg[factors["vehicle"] == "ogv2"].sum())
    assert "On 1 link the speed was held" in " ".join(result.notes) and "since replaced" in " ".join(result.notes)
    stored = "SELECT sum(kg_per_year) FROM result_link_emissions WHERE link_run = 'by-class' AND pollutant = 'co2e'"
    assert scalar(database, stored) == pytest.approx(kg.sum())
    result.write(tmp_path / "out.xlsx")
    assert "not the official" in str(list(load_workbook(tmp_path / "out.xlsx")["About"].values))


def test_the_efts_columns_give_what_the_same_flows_by_class_give(database, tmp_path):
    (tmp_path / "class.csv").write_text("id,Car,LGV,OGV2,PSV,Speed,Hours,Length\na,800,100,60,40,50,1,2\n")
    (tmp_path / "eft.csv").write_text(
        "SourceID,Road Type,Traffic Flow,% Car,% Taxi,% LGV,% Artic HGV,% Bus and Coach,Speed,Hours,Length\n"
        "a,Rural,1000,75,5,10,6,4,50,1,2\n"
    )
    by_class, eft = (database.links(tmp_path / f"{name}.csv", 2030, method="tag") for name in ("class", "eft"))
    assert eft.frame()["kg_per_year"][0] == pytest.approx(by_class.frame()["kg_per_year"][0])
    assert "counts them as cars" in " ".join(eft.notes)


def test_the_real_solent_counts_run_as_they_are(outside_data, database):
    path = outside_data / "appraisal" / "solent" / "AADFdirected.csv"
    counts = pd.read_csv(path)
    result = database.links(path, 2023, method="tag", speeds={"urban": 40, "rural": 70, "motorway": 100})
    assert result.frame()["source_id"].tolist() == counts["CP"].astype(str).tolist()
    assert np.sum(list(result.run.network.vehicles.values()), axis=0) == pytest.approx(counts["FdAll_MV"], abs=5)
    assert result.run.network.length_km == pytest.approx(counts["LenNet"])
    assert (result.frame()["g_per_km"] / counts["FdAll_MV"]).between(100, 500).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"databook": "v1.23"}, "Add --method tag"),
        ({"method": "tag", "databook": "v123"}, "Did you mean 'v1.23'"),
        ({"method": "tag", "pollutants": "nox"}, "Choose from: co2e"),
        ({"method": "tag", "base_fleet": "fleet.csv"}, "for the EFT method"),
        ({"method": "tuba"}, "no method 'tuba'"),
    ],
)
def test_options_that_do_not_fit_the_method(database, options, message):
    with pytest.raises(tcm.TcmError, match=message):
        database.links(WSP_LINKS, 2023, **options)


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("Car,HGV", "100,20", "Divide it into OGV1 and OGV2"),
        ("Car", "100,50,1,1\nTotal,100", "row 3, column 'id': a row of totals"),
        ("Traffic Flow,Car,LGV", "900,80,20", "do not add up to 900"),
    ],
)
def test_flows_by_class_that_would_miscount_traffic_are_refused(database, tmp_path, columns, cells, message):
    (tmp_path / "links.csv").write_text(f"id,{columns},Speed,Hours,Length\na,{cells},50,1,1\n")
    with pytest.raises(tcm.InputError, match=message):
        database.links(tmp_path / "links.csv", 2030, method="tag")
