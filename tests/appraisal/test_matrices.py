"""Matrix files in every format, and the matrix method."""

import numpy as np
import openmatrix
import pandas as pd
import pytest
from openpyxl import Workbook

from tcm.errors import InputError
from tcm.inputs.appraisal.matrices import read_matrix
from tests.appraisal.schemes import ALL_DAY, MATRICES, ONE_YEAR, column, litres_per_km, pairs, warned

ZONES, VALUES = ("1", "2", "30"), [[0, 1.5, 2], [3, 0, 4.25], [0, 6, 0]]
SCHEME = ONE_YEAR + ALL_DAY + MATRICES
CELLS = "1,2,1.5\n1,30,2\n2,1,3\n2,30,4.25\n30,2,6\n"
FILES = {
    "square": ("square", "zone,1,2,30\n1,0,1.5,2\n2,3,0,4.25\n30,0,6,0\n"),
    "blank corner, title and cells": ("square", "AM trips\n\n,1,2,30\n1,,1.5,2\n2,3,,4.25\n30,,6,\n"),
    "columns in another order": ("square", "o,30,001,2\n1,2,0,1.5\n2,4.25,3,0\n30,0,0,6\n"),
    "totals": ("square", "o,1,2,30,Total\n1,0,1.5,2,3.5\n2,3,0,4.25,7.25\n30,0,6,0,6\nTotal,3,7.5,6.25,16.75\n"),
    "decimal commas": ("square", "o;1;2;30\n1;0;1,5;2\n2;3;0;4,25\n30;0;6;0\n"),
    "list": ("list", "Origin,Destination,Trips\n" + CELLS),
    "list by other names": ("list", "total,dest_taz,orig_taz\n1.5,2,1\n2,30,1\n3,1,2\n4.25,30,2\n6,2,30\n"),
    "list with remarks": ("list", "o,d,trips,remarks\n" + CELLS.replace("\n", ",checked\n")),
    "tuba 2 from Excel": ("tuba2", "sep=;\n" + CELLS.replace(",", ";").replace(".", ",")),
    "tuba 1": ("tuba1", "1,0,1.5,2\n2,3,0,4.25\n30,0,6,0\n"),
    "tuba 1 with trailing commas": ("tuba1", "1,0,1.5,2,\r\n2,3,0,4.25,\r\n30,0,6,0,\r\n"),
    "tuba 2": ("tuba2", CELLS),
    "tuba 3": ("tuba3", "".join(f"{o:>9}{d:>8}{1:>8}{v:>12}\n" for o, d, v in (x.split(",") for x in CELLS.split()))),
}


def read(tmp_path, layout, text, name=None):
    (tmp_path / "m.csv").write_text(text)
    return read_matrix(tmp_path / "m.csv", layout, name)


def write_omx(path, zones=None, **matrices):
    with openmatrix.open_file(str(path), "w") as file:
        for name, values in matrices.items():
            file[name] = np.array(values, dtype=np.float32)
        if zones:
            file.create_mapping("taz", zones)


@pytest.mark.parametrize("name", FILES)
def test_every_text_format_gives_the_same_matrix(tmp_path, name):
    matrix = read(tmp_path, *FILES[name])
    assert (matrix.zones, matrix.values.tolist()) == (ZONES, VALUES)


def test_omx_and_a_workbook_give_it_too(tmp_path):
    write_omx(tmp_path / "m.omx", [1, 2, 30], trips=VALUES, other=np.ones((3, 3)))
    workbook = Workbook()
    for row in [[None, 1, 2, 30], *([int(zone), *values] for zone, values in zip(ZONES, VALUES, strict=True))]:
        workbook.active.append(row)
    workbook.save(tmp_path / "m.xlsx")
    for matrix in (read_matrix(tmp_path / "m.omx", "omx", "trips"), read_matrix(tmp_path / "m.xlsx", "square")):
        assert (matrix.zones, matrix.values.tolist()) == (ZONES, VALUES)
    with pytest.raises(InputError, match="Did you mean 'trips'"):
        read_matrix(tmp_path / "m.omx", "omx", "trps")


def test_tuba_1_without_names_and_a_level_of_tuba_3(tmp_path):
    assert read(tmp_path, "tuba1", "0,1\n2,3\n").zones == ("1", "2")
    assert read(tmp_path, "tuba3", " 1 2 1 5.0\n 1 2 2 7.0\n", "2").values.tolist() == [[0, 7], [0, 0]]


@pytest.mark.parametrize("layout", ["square", "tuba1", "tuba2", "list"])
def test_a_file_large_enough_for_the_quick_reader(tmp_path, layout):
    count = 560 if layout in ("square", "tuba1") else 400
    values = np.random.default_rng(1).integers(1, 10**6, (count, count)) / 100
    if layout in ("square", "tuba1"):
        lines = [",".join(map(str, [zone, *row])) for zone, row in enumerate(values.tolist(), 1)]
    else:
        lines = [f"{o + 1},{d + 1},{values[o, d]}" for o, d in np.ndindex(values.shape)]
    header = {"square": ["," + ",".join(map(str, range(1, count + 1)))], "list": ["o,d,trips"]}.get(layout, [])
    np.testing.assert_allclose(read(tmp_path, layout, "\n".join(header + lines)).values, values, rtol=1e-14)


@pytest.mark.parametrize(
    ("layout", "text", "message"),
    [
        ("square", "o,1,2\n1,0,1\n3,1,0\n", "do not match: 2, 3"),
        ("square", "o,1,1\n1,0,1\n1,1,0\n", "appear twice"),
        ("square", "o,1,2\n1,0,-1\n2,1,0\n", "row 2, column '2': -1 is negative"),
        ("square", "", "zones across its top"),
        ("list", CELLS, "With none it is tuba2"),
        ("list", "o,d,a,b\n1,2,3,4\n", "say which column"),
        ("list", "o,d,trips\n", "no rows"),
        ("tuba2", "1,2,3\n2,1,many\n", "row 2, column 'value': 'many' is not a number"),
        ("tuba2", "1,2,3\n2,1,1\n1,2,4\n", "row 3: an earlier row has the same origin"),
        ("tuba2", "1,2,3\n2,1,1,5\n", "row 2: there are more than"),
        pytest.param("tuba2", "1,2,3.25\n" * 250_000 + "2,1,1,5\n", "row 250001: there are more than", id="large"),
        ("tuba2", "1,2,1,3\n", "the first has 4 cells"),
        ("tuba1", "1,2,3,4\n1,2,3,4\n", "not a square matrix"),
        ("tuba3", "1 2 1 5\n1 2 2 7\n", "say which level"),
        ("omx", CELLS, "not an OMX file"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_place(tmp_path, layout, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, layout, text)


def test_the_real_solent_and_lima_matrices_load_whole(outside_data):
    for name in ("solent/temproODM.csv", "gmns/lima/demand.csv"):
        path = outside_data / "appraisal" / name
        frame, matrix = pd.read_csv(path, dtype=str), read_matrix(path, "list")
        origin, destination, trips = frame.iloc[-1]
        assert matrix.values.sum() == frame.iloc[:, 2].astype(float).sum()
        assert matrix.values[matrix.zones.index(origin), matrix.zones.index(destination)] == float(trips)


def test_the_real_omx_skims_are_appraised_in_minutes_and_miles(outside_data, appraise, tmp_path):
    skims = outside_data / "appraisal" / "omx" / "mtc_25_zone_skims.omx"
    write_omx(tmp_path / "trips.omx", trips=np.ones((25, 25)))
    tables = MATRICES[: MATRICES.index("[[trips]]")] + "".join(
        f'[[{table}]]\nfile = "{file}"\nformat = "omx"\nmatrix = "{matrix}"\nunit = "{unit}"\n'
        for table, file, matrix, unit in (
            ("trips", "trips.omx", "trips", "vehicles"),
            ("time", skims.as_posix(), "SOV_TIME__AM", "minutes"),
            ("distance", skims.as_posix(), "SOV_DIST__AM", "miles"),
        )
    )
    with openmatrix.open_file(str(skims)) as file:
        km, hours = file["SOV_DIST__AM"][:].astype(float) * 1.609344, file["SOV_TIME__AM"][:].astype(float) / 60
    expected = 8760 * (km * litres_per_km((km / hours).clip(10, 130))).sum()
    assert column(appraise(ONE_YEAR + ALL_DAY + tables), "years", "litres") == pytest.approx([expected] * 2)


def test_units_factors_and_pcus(appraise):
    scheme = SCHEME.replace('"vehicles"', '"pcu"\nfactor = 0.5').replace('"km"', '"metres"')
    scheme = scheme.replace('fuel = "petrol"', 'fuel = "petrol"\npcu_per_vehicle = 2.5')
    result = appraise(scheme, dm=pairs((1, 2, 100, 6, 6000)), ds=pairs((1, 2, 100, 4, 6000)))
    assert column(result, "years", "litres") == pytest.approx([20 * 8760 * 6 * litres_per_km(v) for v in (60, 90)])


def test_trips_with_no_time_or_distance_are_reported(appraise):
    whole = (1, 2, 60, 6, 6)
    result = appraise(SCHEME, dm=pairs(whole), ds=pairs(whole, (1, 1, 10, 0, 0), (2, 1, 25, 0, 6), (2, 3, 5, 6, 0)))
    message = warned(result, "trips_not_assessed")
    assert "ds, 2023: 350,400 vehicle trips a year (40%)" in message
    assert "87,600 of them are within a zone" in message and "from zone 2 to 1" in message and "dm," not in message
    assert column(result, "summary", "change_t") == [0]


def test_zones_are_matched_by_name_and_those_that_do_not_match_are_reported(appraise, refused):
    scheme = SCHEME.replace('"{case}.csv"\nformat = "list"\nmatrix = "trips"', '"trips.csv"\nformat = "square"')
    skims = pairs((1, 2, 0, 6, 6), (2, 1, 0, 4, 6), (1, 7, 0, 1, 1))
    result = appraise(scheme, dm=skims, ds=skims, trips="o,9,2,1\n9,0,5,0\n2,0,0,10\n1,0,0,0\n")
    assert column(result, "years", "litres")[0] == pytest.approx(10 * 8760 * 6 * litres_per_km(90))
    assert "trips.csv has 9, which" in warned(result, "zones") and "(time) has 7, which" in warned(result, "zones")
    assert "from zone 9 to 2" in warned(result, "trips_not_assessed")
    assert "none of its trips" in refused(scheme, trips="o,A,B\nA,0,5\nB,5,0\n")


def test_times_in_the_wrong_unit_and_small_changes_of_speed_draw_warnings(appraise):
    in_seconds = pairs((1, 2, 100, 360, 6))
    assert "Check the units" in warned(appraise(SCHEME, dm=in_seconds, ds=in_seconds), "speed_limits")
    result = appraise(SCHEME, dm=pairs((1, 2, 100, 12, 6)), ds=pairs((1, 2, 100, 11.5, 6)))
    assert "by tuba_matrix" in warned(result, "small_speed_changes")
