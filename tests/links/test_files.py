"""Link files as users have them, good and bad."""

import numpy as np
import pytest
from openpyxl import Workbook

import tcm
from tcm.inputs.links.count_points import CountPointOptions
from tcm.inputs.links.link_files import read_links, speeds_by_road_kmh
from tcm.links.vocabulary import CATEGORY_NAMES, ROADS
from tests.links.networks import BASIC, HEADER

TAIL = "Taxi (black cab),LGV,Rigid HGV,Artic HGV,Bus and Coach,Motorcycle"
# As the guide lists them.
ALL_TYPES = (
    "Petrol Cars,Petrol Hybrid Cars,Petrol Plugin Hybrid Cars,Diesel Cars,Diesel Hybrid Cars,Electric Cars,"
    "Petrol Taxis (black cabs),Petrol Hybrid Taxis (black cabs),Diesel Taxis (black cabs),Electric Taxis (black cabs),"
    "Petrol LGVs,Petrol Hybrid LGVs,Petrol Plugin Hybrid LGVs,Diesel LGVs,Electric LGVs,Rigid HGVs,Electric Rigid HGVs,"
    "Artic HGVs,Electric Artic HGVs,Conventional Buses,Hybrid Buses,Electric Buses,Biogas Buses,Conventional Coaches,"
    "Hybrid Coaches,Electric Coaches,Biogas Coaches,Conventional TfL Buses,Hybrid TfL Buses,Electric TfL Buses,"
    "Biogas TfL Buses,Motorcycles (Petrol & Electric),Bioethanol Cars,LPG Cars,Bioethanol LGVs,LPG LGVs,"
    "Biodiesel Rigid HGVs,Biodiesel Artic HGVs,Biodiesel Bus,Biomethane Bus,Biodiesel Coaches"
)
SPEEDS = CountPointOptions({"urban": 40, "rural": 70, "motorway": 100, "minor": 30})


def evenly(vehicles):
    names = vehicles.split(",")
    header = HEADER.replace("% HDV", ",".join(f"% {name}" for name in names))
    return header + f"a,Urban (Not London),1000,{','.join([f'{100 / len(names):.2f}'] * len(names))},50,24,1\n"


@pytest.mark.parametrize(
    ("vehicles", "layout", "first"),
    [
        ("Car,Taxi (black cab),LGV,HGV,Bus and Coach,Motorcycle", "Detailed Option 1", "all_car"),
        (f"Car,{TAIL}", "Detailed Option 2", "all_car"),
        (f"Petrol Car,Diesel Car,Electric Car,{TAIL}", "Detailed Option 3", "all_petrol_car"),
        (
            f"Petrol Car,Diesel Car,Electric Car,{TAIL.replace('LGV', 'Petrol LGV,Diesel LGV,Electric LGV')}",
            "Detailed Option 4",
            "all_petrol_car",
        ),
        (ALL_TYPES, "All Vehicle Types", "petrol_car"),
    ],
)
def test_each_format_is_known_and_rounding_loses_no_vehicle(write, vehicles, layout, first):
    file = read_links(write(evenly(vehicles)))
    assert (file.layout, next(iter(file.network.vehicles))) == (layout, first)
    assert len(file.network.vehicles) == vehicles.count(",") + 1
    assert sum(file.network.vehicles.values()) == pytest.approx(1000)
    assert vehicles != ALL_TYPES or set(file.network.vehicles) == set(CATEGORY_NAMES)


def test_the_table_below_the_option_boxes(tmp_path):
    book = Workbook()
    book.active.append(["About this tool"])
    sheet = book.create_sheet("Input Data")
    for row in (["Primary Inputs", None, "Pollutants"], ["Area", "Scotland", "NOx", "Y"], ["Year", 2019], []):
        sheet.append(row)
    sheet.append([*HEADER.strip().split(","), "% Gradient", "Flow Direction", "% Load"])
    sheet.append([101, "Rural (not London)", 500, 10, 60, 1, 2, 8, "Down Hill", 100])
    book.save(tmp_path / "eft.xlsx")
    file = read_links(tmp_path / "eft.xlsx")
    link = file.network
    assert (file.area, file.year, file.layout, link.source_id[0]) == ("scotland", 2019, "Basic Split", "101")
    assert [link.vehicles["all_hdv"], link.vehicles["all_ldv"], link.uphill_share, link.load_pct] == [50, 450, 0, 100]
    assert "counts as 6%" in file.notes[0]


def test_units_in_headers(write):
    links = read_links(write(BASIC.replace("(kph)", "(mph)").replace("(km)", "(miles)"))).network
    assert (links.speed_kmh[0], links.length_km[0]) == pytest.approx((51.499, 1.28748), rel=1e-5)
    assert speeds_by_road_kmh({"London - Inner": "20 mph"}) == {"london_inner": pytest.approx(32.187, rel=1e-4)}
    with pytest.raises(tcm.InputError, match=r"unit of column 'Link Length \(ft\)' is unknown"):
        read_links(write(BASIC.replace("(km)", "(ft)")))


def test_every_bad_row_is_reported_at_once(write):
    rows = {
        "a,Urban,100,60,30,50,24,1": "add up to 90",
        "b,Urban,-1,60,40,50,24,1": "negative",
        "c,Urban,100,60,40,141,24,1": "outside 5 to 140",
        "d,Urban,100,60,40,50,0,1": "outside 1 to 24",
        "e,Lane,100,60,40,50,24,1": "'Lane' is not a road type",
        "f,Urban,100,60,40,50,24,": "need a link length",
        "g,London - Inner,100,60,40,50,24,1": "not a road type of the area england",
        "h,Urban,many,60,40,50,24,1": "not a number",
    }
    with pytest.raises(tcm.InputError) as error:
        read_links(write(HEADER.replace("% HDV", "% Car,% LGV") + "\n".join(rows)), needs_length=True)
    assert len(error.value.problems) == len(rows)
    for row, fault in enumerate(rows.values(), 2):
        assert any(f"row {row}" in problem and fault in problem for problem in error.value.problems), fault


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no table of links"),
        (HEADER, "no links below"),
        (BASIC.replace("% HDV", "% Trams"), "not a kind of vehicle"),
        (BASIC.replace("% HDV", "Notes"), "no column divides the flow"),
        (BASIC.replace("No of Hours", "Notes"), "no column 'No of Hours'"),
        (BASIC.replace("Road Type", "Notes"), "no column 'Road Type'"),
    ],
)
def test_files_that_are_not_links(write, text, message):
    with pytest.raises(tcm.InputError, match=message):
        read_links(write(text))


def test_duplicates_and_missing_lengths_warn(write):
    notes = " ".join(read_links(write(BASIC + "007,Urban,1,5,30,24,\n")).notes)
    assert "Duplicate SourceID, such as '007', on 1 link (row 4)" in notes and "No length" in notes


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"{HEADER.strip()},Slope\na,Urban,100,5,50,24,1,4\n", "not read: 'Slope'."),
        ("id,Car,M/C,Heavy,Speed,Hours,Length\na,100,3,20,50,1,1\n", "not read: 'M/C', 'Heavy'."),
        (f"{HEADER}a,Urban,100,0.05,50,24,1\nbus lane,Urban,100,1,50,24,1\n", "No % HDV is above 1."),
        (f"{HEADER.strip()},% Gradient\na,Urban,100,5,50,24,1,0.04\n", "No gradient is above 0.3%."),
    ],
)
def test_what_may_have_been_lost_or_misread_is_warned_of(write, text, warning):
    assert warning in " ".join(read_links(write(text)).notes)
    assert read_links(write(BASIC)).notes == []


def count_points(*roads, header="count_point_id,year,road_name,road_type,link_length_km"):
    counts = (
        "two_wheeled_motor_vehicles,cars_and_taxis,buses_and_coaches,LGVs,HGVs_2_rigid_axle,HGVs_3_rigid_axle,"
        "HGVs_4_or_more_rigid_axle,HGVs_3_or_4_articulated_axle,HGVs_5_articulated_axle,HGVs_6_articulated_axle"
    )
    return f"{header},{counts}\n" + "".join(f"{road},1,900,2,80,1,2,3,4,5,6\n" for road in roads)


def test_only_the_chosen_year_s_counts_are_warned_of_or_need_a_length(write):
    path = write(count_points("1,2018,A61,Major,", "2,2018,U,Minor,", "1,2019,A61,Major,2"))
    file = read_links(path, needs_length=True, counts=CountPointOptions({}, {"urban": 35}, count_year=2019))
    assert (file.network.length_km.tolist(), file.network.speed_kmh.tolist()) == ([2], [35])
    assert ["on 1 link (row 4)" in note for note in file.notes] == [True, True, False]


def test_the_older_layout_has_major_and_minor_roads_too(write):
    roads = "1,M5,TM", "2,A30,TR", "3,A38,PU", "4,B3212,BR", "5,U,UU"
    speeds = CountPointOptions({"motorway": 100, "major": 60, "minor": 30}, {"urban": 35, "rural": 70})
    links = read_links(write(count_points(*roads, header="CP,Road,RoadCategory")), counts=speeds).network
    assert links.speed_kmh.tolist() == [100, 60, 60, 30, 30]


def test_in_london_only_the_m25_has_the_motorway_fleet(write):
    path = write(count_points("1,2019,M25,Major,2", "2,2019,M4,Major,1", "3,2019,A40,Major,1"))
    links = read_links(path, area="london", counts=CountPointOptions({"london_motorway": 100, "major": 40})).network
    assert [ROADS[at] for at in links.road] == ["london_motorway", "london_outer", "london_outer"]
    assert links.speed_kmh.tolist() == [100, 100, 40]


def test_count_points(write):
    path = write(count_points("1,2019,A1(M),Major,2", "2,2019,A61,Major,1", "3,2019,U,Minor,", "3,2018,U,Minor,"))
    links = read_links(path, counts=CountPointOptions(SPEEDS.speeds_kmh, road="rural", count_year=2019)).network
    assert [ROADS[at] for at in links.road] == ["motorway", "rural", "rural"]
    assert links.speed_kmh.tolist() == [100, 70, 30]
    assert [each[0] for each in links.vehicles.values()] == [1, 900, 2, 80, 6, 15]


@pytest.mark.parametrize(("name", "rows", "no_length"), [("leeds", 5416, 1292), ("devon_old_layout", 3682, 0)])
def test_real_count_points_run_as_they_are(outside_data, database, name, rows, no_length):
    result = database.links(outside_data / "road" / f"dft_aadf_{name}.csv", 2025, pollutants="nox")
    table = result.frame()
    assert (len(table), table["kg_per_year"].isna().sum()) == (rows, no_length)
    assert np.isfinite(table["g_per_km"]).all()
    assert any("No length" in note and "1,292 links" in note for note in result.notes) == bool(no_length)
    assert any("speed is assumed" in note for note in result.notes)
