"""Link data sets: loaded when needed, laid over each other, and imported from publishers' workbooks."""

import pytest
from openpyxl import Workbook

import tcm
from tcm.db.schema.links import INPUTS
from tcm.inputs.links import appendix_4
from tcm.inputs.reader import open_sheets
from tests.links.networks import BASIC, HEADER
from tests.support import scalar

APPENDIX_HEADER = (
    "Category,Fuel,Segment,Euro Standard,Technology,Pollutant,Mode,Road Slope,Load,Min Speed [km/h],Max Speed [km/h],"
    "Alpha,Beta,Gamma,Delta,Epsilon,Zita,Hta,Reduction Factor [%],Bio Reduction Factor [%],"
    "15,EF [g/km] or ECF [MJ/km]\n"
)
FLAT_CURVE = "Passenger Cars,Diesel,Medium,Euro 4,{},NOx,,,,10,130,0,0,{},0,0,0,1,0.25,0,15,{}\n"


def test_link_data_is_loaded_only_when_needed(seeded_copy, write):
    database = tcm.connect(seeded_copy)
    database.load()
    assert scalar(database, "SELECT count(*) FROM input_link_curve") == 0
    database.links(write(BASIC), 2025)
    used = " UNION ".join(f"SELECT source FROM {table.name}" for table in INPUTS)
    assert (
        scalar(database, f"SELECT count(*) FROM common_source WHERE source LIKE 'link-%' AND source NOT IN ({used})")
        == 0
    )
    assert "input_link_curve" in [each.table for each in database.load()]


def test_an_imported_curve_is_used_and_named(database, write):
    rows = FLAT_CURVE.format("GDI", 8, 6) + FLAT_CURVE.format("DPF", 4, 3)
    database.load(write(APPENDIX_HEADER + rows, "appendix.csv"), name="newer")
    table = database.links(
        write(HEADER.replace("HDV", "Conventional Diesel Car") + "a,Urban,10,100,60,1,1\n"),
        2025,
        pollutants="nox",
        data_set="newer",
        euro_shares=write("vehicle,euro,share\nCar,4,1\n", "euro.csv"),
        size_shares=write("vehicle,size,share\nCar,Medium,1\n", "size.csv"),
    ).frame()
    assert (table["g_per_km"].item(), table["data_set"].item()) == (pytest.approx(30), "default + newer")


def test_a_wrong_check_value_stores_nothing(database, write):
    with pytest.raises(tcm.InputError, match="row 2: its coefficients do not give"):
        database.load(write(APPENDIX_HEADER + FLAT_CURVE.format("", 4, 3.99), "appendix.csv"))
    assert scalar(database, "SELECT count(*) FROM common_data_set WHERE data_set = 'appendix'") == 0


def test_the_check_values_of_the_real_extracts(outside_data, database, write):
    paths = sorted((outside_data / "road" / "appendix4_2020_extracts").glob("*.xlsx"))
    assert len(paths) == 6
    for path in paths:
        curves = appendix_4.published_curves(appendix_4.open_table(open_sheets(path)))
        assert curves.computed == pytest.approx(curves.checked, rel=1e-9)
    assert all(each.added for each in database.load(*paths, name="2020"))
    assert (database.links(write(BASIC), 2025, data_set="2020").frame()["g_per_km"] > 0).all()


def test_a_small_naei_workbook(database, write, tmp_path):
    book = Workbook()
    book.active.title = "Basic_fleet_split"
    for row in (
        [None] * 3 + [2020, 2030],
        ["Wales", "Urban", "Electric car", 0.1, 0.5],
        [None, None, "Rigid", 0.9, 0.5],
    ):
        book.active.append(row)
    book.save(tmp_path / "naei.xlsx")
    database.load(tmp_path / "naei.xlsx")
    fleet = database.links(write(BASIC), 2025, area="Wales", data_set="naei").frame("fleet")
    assert fleet.query("road == 'urban' and category == 'electric_car'")["share"].item() == pytest.approx(0.3)


def test_the_real_naei_workbook(outside_data, database, write):
    path = outside_data / "road" / "rtp_fleet_projection_Base2013_v3.0_final.xlsx"
    database.load(path, name="naei")
    sheets = {sheet.name: sheet.rows() for sheet in open_sheets(path)}
    result = database.links(write(BASIC), 2020, data_set="naei")
    urban, euro = (result.frame(name).query("road == 'urban'") for name in ("fleet", "euro"))
    basic, rigid = sheets["Basic_fleet_split"], sheets["Rigid"]
    assert urban.query("category == 'motorcycle'")["share"].item() == pytest.approx(
        basic[21][basic[10].index(2020)], rel=1e-3
    )
    share = euro.query("category == 'rigid_hgv' and euro == 'euro5'")["share"].item()
    assert share == pytest.approx(rigid[20][rigid[14].index(2020)], rel=1e-3)
    assert (
        scalar(database, "SELECT count(DISTINCT zone || traffic) FROM input_link_euro_share WHERE data_set = 'naei'")
        == 16
    )


def test_a_user_s_own_data_set_and_the_published_euro_shares(database, write):
    database.load(
        write("data_set,description\nmine,Thirsty cars\n", "common_data_set.csv"),
        write(
            "data_set,vehicle,kwh_per_km,source\nmine,car,0.5,link-assumed-electricity\n", "input_link_electricity.csv"
        ),
    )
    result = database.links(write(BASIC), 2018, data_set=["eft-v8-euro", "mine"])
    assert set(result.frame("factors").query("category == 'electric_car'")["kwh_per_km"]) == {0.5}
    euro = result.frame("euro").query("road == 'urban' and category == 'petrol_car' and euro == 'euro4'")
    assert euro["share"].item() == pytest.approx(0.193575, rel=1e-5)
