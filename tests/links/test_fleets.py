"""The modelled fleet, and users' own."""

from dataclasses import replace

import numpy as np
import pytest

import tcm
from tcm.inputs.links import bespoke
from tcm.links.fleet import with_base_shares, with_euro_shares, with_tag_shares
from tcm.links.projection import years_ahead
from tcm.links.vocabulary import CATEGORY_NAMES, EUROS, ROADS, members
from tests.links.networks import BASIC, HEADER

CARS = CATEGORY_NAMES[:6]
DIESEL_CAR = CATEGORY_NAMES.index("diesel_car")


def test_the_fleet_is_the_national_model_s_traffic(results_copy, write):
    database = tcm.connect(results_copy)
    result = database.links(write(BASIC), 2030, fleet="none")
    traffic = database.query("SELECT * FROM result_traffic_by_age WHERE year = 2030 AND segment = 'rural'")
    diesel = traffic.query("vehicle_type == 'car' and fuel == 'diesel' and drivetrain == 'ice'")
    rural = result.frame("fleet").query("road == 'rural'").set_index("category")["share"]
    assert rural["diesel_car"] == pytest.approx(diesel["vehicle_km"].sum() / traffic["vehicle_km"].sum())
    euro = result.frame("euro").query("road == 'rural' and category == 'diesel_car'").set_index("euro")["share"]
    assert euro["euro5"] == pytest.approx(
        diesel.query("vintage == 'euro5'")["vehicle_km"].sum() / diesel["vehicle_km"].sum()
    )


def test_a_national_policy_shows_on_a_local_road(database, write):
    policy = 'name = "all-electric"\n[[measure]]\nkind = "sales_mandate"\nvehicle_type = "van"\ndrivetrain = ["bev"]\n'
    fleets = ("none", write(policy + "share = { 2026 = 1.0 }\n", "all-electric.toml"))
    without, under = (database.links(write(BASIC), 2035, fleet=each, pollutants="co2").frame() for each in fleets)
    assert (under["g_per_km"] < without["g_per_km"]).all()
    assert under["fleet"][0] == "all-electric/reference"


def test_london_has_taxis_and_is_said_to_be_assumed(database, write):
    result = database.links(write(HEADER + "Strand,London - Central,1000,5,20,24,1\n"), 2025)
    central = result.frame("fleet").query("road == 'london_central'").set_index("category")["share"]
    assert central.filter(like="taxi").sum() == pytest.approx(central.filter(like="_car").sum() / 3)
    assert "tfl_bus" in central and "bus" not in central
    assert "assumed for london" in result.frame()["fleet"][0]


def test_wsp_table_2(fleet):
    naei = dict(zip(CARS, (47, 5, 9, 24, 2, 15), strict=True))
    tag = {"car": {"petrol": 0.42, "diesel": 0.22, "electric": 0.36}}
    mixed = with_tag_shares(with_base_shares(fleet, {"urban": naei}), tag, 0.32)
    # The table's inputs and results are both rounded to whole percentages.
    assert 100 * mixed.base[0, :6] == pytest.approx([34, 3, 10, 21, 1, 30], abs=0.75)
    assert mixed.base[1:] @ members("all_car") == pytest.approx(fleet.base[1:] @ members("all_car"))


def test_tag_rigids_are_ogv1_up_to_26_tonnes(fleet):
    mixed = with_tag_shares(fleet, {"ogv1": {"electric": 1}, "ogv2": {"diesel": 1}}, 0.32)
    electric = mixed.split("all_rigid_hgv")[:, CATEGORY_NAMES.index("electric_rigid_hgv")]
    assert electric == pytest.approx(0.293026 + 0.047601 + 0.019040 + 0.117407 + 0.177692, rel=1e-5)


def test_bespoke_files_reach_the_result(database, write):
    result = database.links(
        write(BASIC),
        2025,
        base_fleet=write("Road Type,Vehicle,Share\nUrban,Conventional Diesel Car,90%\nUrban,Coaches,10%\n", "base.csv"),
        euro_shares=write("Vehicle,Euro,Share\nDiesel Car,Euro 4,25\nDiesel Car,6 d-temp,75\n", "euro.csv"),
        size_shares=write("Vehicle,Size,Share\nRigid HGV,3.5-7.5 t,1\n", "size.csv"),
    )
    urban = "road == 'urban' and category == 'diesel_car'"
    assert result.frame("fleet").query(urban)["share"].item() == pytest.approx(0.9)
    assert result.frame("euro").query(urban)[["euro", "share"]].values.tolist() == [
        ["euro4", 0.25],
        ["euro6d_temp", 0.75],
    ]
    assert result.frame("sizes").query("category == 'rigid_hgv'")["size"].tolist() == ["Rigid <=7.5 t"]
    assert result.frame()["fleet"][0].endswith("base.csv; euro.csv; size.csv")


def test_shares_that_reach_no_link_are_warned_of(database, write):
    """Central London's buses are all TfL's."""
    euro = write("vehicle,euro,share\nBus,VI,1\nRigid HGV,VI,1\n", "euro.csv")
    result = database.links(write(HEADER + "Strand,London - Central,1000,5,20,24,1\n"), 2025, euro_shares=euro)
    assert "Warning: No link has any bus, so your shares for them have no effect." in result.notes


def test_the_tag_form_is_known_by_its_fuel_column(write):
    file = write("year,vehicle,fuel,share\n2030,Cars,Petrol,0.4\n2030,Cars,Electric,0.6\n2031,Cars,Diesel,1\n")
    assert bespoke.read_base_fleet(file, "england", 2030) == bespoke.BaseFleet(
        True, {"car": {"petrol": 0.4, "electric": 0.6}}
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Diesel Car,Euro 4,0.5", "diesel car add up to 0.5"),
        ("Tram,Euro 4,1", "row 2.*not a kind of vehicle"),
        ("Diesel Car,Euro 12,1", "not a Euro class"),
        ("Diesel Car,Euro 4,0.5\nDiesel Car,Euro 4,0.5", "row 3: it repeats"),
        ("Diesel Car,Euro 4,-1\nDiesel Car,Euro 5,2", "negative"),
    ],
)
def test_bad_shares_are_refused(write, rows, message):
    with pytest.raises(tcm.InputError, match=message):
        bespoke.read_euro_shares(write(f"vehicle,euro,share\n{rows}\n"), 2025)


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        ("euro_shares", "vehicle,fuel,euro,share\nCar,Diesel,3,1", "column 'fuel'. Name the fuel with the vehicle"),
        ("euro_shares", "Road Type,vehicle,euro,share\nMotorway,Car,3,1", "column 'Road Type'"),
        ("euro_shares", "year,vehicle,euro,share\n2040,Car,3,1", "no rows for 2025"),
        ("size_shares", "vehicle,euro,size,share\nCar,3,Small,1", "column 'euro'"),
        ("size_shares", "year,vehicle,size,share\n2040,Car,Small,1", "no rows for 2025"),
        ("base_fleet", "Road Type,vehicle,fuel,share\nMotorway,Car,Electric,1", "column 'Road Type'"),
    ],
)
def test_shares_for_part_of_the_traffic_are_not_given_to_all_of_it(database, write, option, text, message):
    with pytest.raises(tcm.InputError, match=message):
        database.links(write(BASIC), 2025, **{option: write(text + "\n", "shares.csv")})


def test_a_base_fleet_may_head_its_roads_as_the_fleet_table_does(write):
    file = write("road,category,share,year\nrural,petrol_car,0.25,2025\nrural,bus,0.75,2025\n")
    assert bespoke.read_base_fleet(file, "england", 2025).shares == {"rural": {"petrol_car": 0.25, "bus": 0.75}}


def test_years_ahead_on_a_straight_line():
    years, national = np.arange(2010, 2031), np.zeros((21, len(EUROS)))
    national[:, EUROS.index("euro6d")] = np.linspace(0, 1, 21)
    national[:, EUROS.index("euro5")] = np.linspace(1, 0, 21)
    surveyed = np.array([{"euro5": 0.625, "euro6": 0.375}.get(name, 0) for name in EUROS])
    assert years_ahead(years, national, surveyed, 2020) == pytest.approx(-2.5)
    national[:, EUROS.index("euro5")] = 0.5 ** np.arange(21)
    national[:, EUROS.index("euro6d")] = 1 - 0.5 ** np.arange(21)
    # The old vehicles fall below half a per cent between 2017 and 2018.
    assert 2 < years_ahead(years, national, np.eye(len(EUROS))[EUROS.index("euro6")], 2015) < 3


def test_a_survey_stays_as_far_behind(fleets):
    surveyed = {"diesel_car": dict(zip(EUROS, fleets.fleet(2019).euro[0, DIESEL_CAR], strict=True))}
    projected, leads = fleets.with_survey(fleets.fleet(2027), surveyed, 2022)
    assert leads == {"diesel_car": pytest.approx(-3)}
    assert projected.euro[ROADS.index("urban"), DIESEL_CAR] == pytest.approx(fleets.fleet(2024).euro[0, DIESEL_CAR])


def test_in_its_own_year_a_survey_stands_as_it_is(fleets, fleet):
    projected, _ = fleets.with_survey(replace(fleet, year=2022), {"diesel_car": {"euro3": 0.4, "euro6": 0.6}}, 2022)
    shares = projected.euro[0, DIESEL_CAR]
    assert (shares[EUROS.index("euro3")], shares[EUROS.index("euro6") :].sum()) == pytest.approx((0.4, 0.6))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Euro 5,20\nDiesel Car,Euro 6,80", [0.2, 0.2, 0.2, 0.4]),
        ("Euro 5,20\nDiesel Car,Euro 6 a/b/c,80", [0.2, 0.8, 0, 0]),
        ("Euro 6,20\nDiesel Car,Euro 6 d,80", [0, 0.2, 0, 0.8]),
    ],
)
def test_euro_6_with_no_stage_is_divided_as_in_the_default_fleet(fleet, write, rows, expected):
    default = with_euro_shares(fleet, {"diesel_car": {"euro4": 6, "euro6": 1, "euro6d_temp": 1, "euro6d": 2}})
    shares = bespoke.read_euro_shares(write(f"vehicle,euro,share\nDiesel Car,{rows}\n"), 2025)
    assert with_euro_shares(default, shares).euro[0, DIESEL_CAR, 5:9] == pytest.approx(expected)


@pytest.mark.parametrize("year", [2019, 2020])
def test_a_survey_that_is_ahead_has_no_stage_before_it_is_on_sale(fleets, write, year):
    """Euro 6 d is first registered in 2021."""
    surveyed = bespoke.read_euro_shares(write("vehicle,euro,share\nDiesel Car,5,20\nDiesel Car,6,80\n"), 2019)
    projected, leads = fleets.with_survey(fleets.fleet(year), surveyed, 2019)
    assert leads["all_diesel_car"] > 2
    assert projected.euro[0, DIESEL_CAR, EUROS.index("euro6d")] == 0


def test_in_its_own_year_a_survey_keeps_the_stages_that_it_states(fleets, fleet):
    projected, _ = fleets.with_survey(fleet, {"diesel_car": {"euro6": 0.3, "euro6d": 0.7}}, fleet.year)
    assert projected.euro[0, DIESEL_CAR, 6:9] == pytest.approx([0.3, 0, 0.7])
