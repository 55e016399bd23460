"""The regions beside their publications and beside statistics. Each miss is named here and in docs/regions.md."""

import csv

import numpy as np
import pytest
from scipy.optimize import brentq

import tcm
from tests.regions import tables
from tests.regions.figures import page, table_after
from tools.seed.regions.south_africa import CLASSES

MISSES = {
    "mean age": {"hcv1_petrol"},
    "distance a year": {
        *("bus_diesel", "car_diesel", "car_petrol", "mbt_petrol", "moto_petrol", "lcv_petrol"),
        *("lcv_diesel", "hcv1_petrol", "hcv2_diesel", "hcv5_diesel"),
    },
    "consumption": {"car_diesel", "lcv_diesel"},
    "load": {"hcv1_diesel", "hcv1_petrol"},
}


@pytest.fixture(scope="module")
def south_africa(regions_file):
    return tcm.connect(regions_file).validate(region="south-africa", by_year=True).to_frame()


def documented(opening):
    return table_after(page("regions.md"), opening)[1]


@pytest.mark.parametrize(
    ("kind", "target"), [("mean age", 0.5), ("distance a year", 5), ("consumption", 5), ("load", 5)]
)
def test_the_papers_classes_are_reproduced_but_for_those_listed(south_africa, kind, target):
    rows = south_africa[south_africa.series.str.endswith(kind)]
    # The sales tables have no diesel hybrids.
    assert len(rows) == (24 if kind == "load" else 23)
    missed = rows[rows.error.abs() > target].series
    assert {name.split()[0].removeprefix("za_") for name in missed} == MISSES[kind]


def test_the_papers_mean_mileage_of_light_vehicles_implies_a_slower_decay_than_it_prints(outside_data):
    path = outside_data.parent / "figures" / "south_africa" / "new_vehicle_sales.csv"
    if not path.is_file():
        pytest.skip("the published figures are not beside TCM_OUTSIDE_DATA")
    with path.open(encoding="utf-8") as file:
        sales = [row for row in csv.DictReader(file) if int(row["year"]) <= 2014]

    def implied_decay(name):
        printed = CLASSES[name]
        age, sold = np.array(
            [(2014 - int(row["year"]), float(row["value"])) for row in sales if row["vehicle_class"] == name]
        ).T
        stock = sold * np.exp(-((age / printed.life_years) ** printed.steepness))
        return brentq(
            lambda rate: printed.new_km * np.average((1 - rate) ** age, weights=stock) - printed.mean_km, 0, 1
        )

    for name in ("BusDiesel", "CarDiesel", "CarGasoline", "MBTGasoline", "MotoGasoline", "LCVGasoline"):
        assert 0.038 <= implied_decay(name) <= 0.041
    for name, rate in {"LCVDiesel": 0.058, "HCV1Gasoline": 0.088, "HCV2Diesel": 0.093, "HCV5Diesel": 0.068}.items():
        assert implied_decay(name) == pytest.approx(rate, abs=5e-4)


def test_fuel_sales_are_within_a_tenth_from_2012_and_missed_in_some_years_before(south_africa):
    rows = south_africa.query("check == 'not fitted'")
    assert len(rows) == 36
    missed = rows[rows.error.abs() > 10]
    assert missed.year.max() == 2011
    assert missed.groupby("series").size().to_dict() == {
        "road_diesel_million_litres": 4,
        "road_petrol_million_litres": 11,
    }


def test_the_page_has_south_africas_tables(south_africa):
    assert documented("### The parc paper in 2014") == tables.parc_rows(south_africa)
    assert documented("### Fuel sales") == tables.fuel_rows(south_africa)


def test_road_co2_against_edgar(regions, outside_data):
    errors = {name: abs(pair[1] / pair[0] - 1) for name, pair in tables.edgar_and_model(regions, outside_data).items()}
    assert (errors.pop("world") < 0.1).all()
    # The aim is 12 of the 16 in 2005 and in 2010, so it is missed by one in each.
    assert sum(each < 0.2 for each in errors.values()).tolist() == [11, 11, 10]
    assert documented("### Road CO2") == tables.edgar_rows(regions, outside_data)


def test_traffic_is_the_roadmaps_to_2010_and_labelled_as_fit_afterwards(regions_file):
    database = tcm.connect(regions_file)
    summary = database.validate(region="world").to_frame()
    assert summary.groupby("check").years.agg(set).to_dict() == {"read in": {"2000-2010"}, "fit": {"2015-2050"}}
    assert summary.query("check == 'read in'").met.tolist() == ["yes"] * 17
    assert documented("### Road traffic") == tables.traffic_rows(database)


def test_the_page_has_the_shares_of_traffic_by_age(regions, outside_data):
    assert documented("### Traffic by age") == tables.age_rows(regions, outside_data)
