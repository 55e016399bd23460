"""A user's own TAG data book."""

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

from tcm.errors import InputError
from tcm.links.appraisal.vocabulary import FUELS, VEHICLES
from tests.appraisal.schemes import ALL_DAY, LINKS, ONE_YEAR, TABLE_7, TAG_ONLY, column, petrol_links, warned

SCHEME = ONE_YEAR + TAG_ONLY + ALL_DAY + LINKS
ROAD = petrol_links(("1", 100, 20, 0.5))


def in_year(year):
    return np.array([year])


def write_book(path, sheets, top=22):
    """Each sheet is rows from column A, below a block of notes."""
    workbook = Workbook()
    workbook.active.append(["Table A 1.3.9"])
    workbook.active.append(["Table A 3.3"])
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in [
            ["May 2031 v9.1"],
            ["Price year:", 2023],
            ["", "", "", "", "Feeds Table A 3.3"],
            *[[]] * (top - 3),
            *rows,
        ]:
            sheet.append(row)
    workbook.save(path)
    return path


def years(*rows):
    return [[None, year, None, *values] for year, *values in rows]


def headings(*rows):
    return [[None, "Year" if row is rows[-1] else None, None, *row] for row in rows]


SHARES = headings(["Cars", None, None, "OGV1"], ["Petrol", "Diesel", "Electric", "Diesel", "Electric"])
CURRENT_LAYOUT = {
    "A1.3.9": [
        ["Table A 1.3.9: petrol, diesel or electric"],
        *SHARES,
        *years((2020, 0.6, 0.4, 0, 1, 0), (2030, 0.4, 0.2, 0.4, 0.9, 0.1)),
    ],
    "A1.3.11": [
        *headings(["Petrol Car1", *[None] * 3, "Electric Car", *[None] * 3, "OGV1"], list("abcd" * 3)),
        *years(
            *(
                (year, 1, 0.1, -0.001, 1e-5, None, kwh, None, None, 2, 0.2, 0, 0)
                for year, kwh in ((2020, 0.2), (2030, 0.1))
            )
        ),
    ],
    "A3.4": [
        *headings(["Factor cost", None, None, "Market prices"], ["Low", "Central", "High"] * 2),
        *years((2020, 1, 2, 3, 7, 8, 9), (2030, 2, 4, 6, 7, 8, 9)),
    ],
}


@pytest.mark.parametrize("top", [22, 9])
def test_tables_are_found_by_their_labels_wherever_they_are(database, book, tmp_path, top):
    database.load(write_book(tmp_path / "book.xlsx", CURRENT_LAYOUT, top))
    mine = book("v9.1")
    assert mine.fleet_shares(in_year(2025))[0, [0, 2]].ravel() == pytest.approx([0.5, 0.3, 0.2, 0, 0.95, 0.05])
    curves = mine.curves(in_year(2025))[0]
    assert [*curves[0, 0], *curves[0, 2], *curves[2, 1]] == pytest.approx(
        [1, 0.1, -0.001, 1e-5, 0, 0.15, 0, 0, 2, 0.2, 0, 0]
    )
    assert mine.carbon_values(in_year(2030), 2023).tolist() == [[[2, 4, 6]] * 2]
    assert mine.label([("fleet", "car")]) == "v9.1 (imported)"
    assert "in part not the official" in mine.label([("fleet", "car"), ("carbon", "petrol")])


@pytest.mark.parametrize(
    ("rows", "name", "message"),
    [
        (years((2020, 60, 40, 0, 1, 0), (2030, 0.4, 0.2, 0.4, 1, 0)), "bad", "cell D25: petrol_share is 60"),
        (years((2020, 0.5, 0.4, 0, 1, 0), (2030, 0.4, 0.2, 0.4, 1, 0)), "bad", "car in 2020 add up to 0.9"),
        (years((2020, "lots", 0.4, 0, 1, 0), (2030, 0.4, 0.2, 0.4, 1, 0)), "bad", "cell D25: this is not a number"),
        ([], "bad", "looks like table A1.3.9"),
        (CURRENT_LAYOUT["A1.3.9"][3:], "default", "bundled data book"),
    ],
)
def test_a_bad_book_is_refused_and_nothing_is_kept(database, example, tmp_path, rows, name, message):
    with pytest.raises(InputError, match=message):
        database.load(write_book(tmp_path / "book.xlsx", {"A1.3.9": SHARES + rows}), name=name)
    assert database.query("SELECT * FROM common_databook WHERE databook = 'bad'").empty


def test_the_real_workbook_of_2014(outside_data, database, book, appraise):
    path = outside_data / "appraisal" / "webtag_databook_v1_3b_2014_values.xlsx"
    database.load(path)
    old, sheets = book("v1.3b"), pd.read_excel(path, None, header=None, engine="calamine")

    def cells(sheet, row, columns):
        return pytest.approx([sheets[sheet].iat[row - 1, ord(letter) - ord("A")] for letter in columns])

    assert old.curves(in_year(2010))[0, 0, 0].tolist() == cells("Fuel consumption", 27, "DEFG")
    assert old.curves(in_year(2010))[0, 4, 1].tolist() == cells("Fuel consumption", 33, "DEFG")
    assert [old.curves(in_year(2011))[0, 0, 2, 1]] == cells("Fuel consumption", 36, "E")
    assert [old.speed_limits_kmh[4, 1, 1]] == cells("Fuel consumption", 33, "H")
    diesel_2010, diesel_2011 = old.curves(np.array([2010, 2011]))[:, 1, 1, 0]
    assert [100 * (diesel_2011 / diesel_2010 - 1)] == cells("VoC Efficiency", 31, "H")
    assert old.fleet_shares(in_year(2100))[0, :2].ravel().tolist() == cells("VoC Mileage %", 126, "DEFGHI")
    assert old.kg_co2e_per_unit(in_year(2015))[0].tolist() == cells("CO2", 32, "DEG")
    assert old.carbon_values(in_year(2017), 2014).ravel().tolist() == cells("GHG", 34, "GHIDEF")
    # The sheet's own conversion of the traded values to 2010 prices checks the deflator.
    assert old.carbon_values(in_year(2017), 2010)[0, 1].tolist() == cells("GHG", 34, "JKL")
    assert (100 * old.fuel_prices(in_year(2012), 2010)).ravel().tolist() == cells("A1.3.7", 30, "DIEJGL")
    assert old.discount_rates == {0: 0.035, 31: 0.03, 76: 0.025, 126: 0.02, 201: 0.015, 301: 0.01}
    assert {each.added + each.replaced for each in database.load(path)} == {0}
    assert column(appraise(SCHEME.replace("v1.23", "v1.3b"), dm=ROAD, ds=ROAD), "years", "litres")[0] > 0


def test_the_real_tables_of_v1_23(outside_data, database, book, appraise):
    folder = outside_data / "appraisal" / "tag_v1_23"
    database.load(*sorted(folder.iterdir()), name="may-2024")
    real = book("may-2024", 2010)
    assert real.curves(in_year(2023))[0, 0, 0] == pytest.approx(TABLE_7, abs=5e-8)
    assert real.fleet_shares(in_year(2023))[0, 0].round(2).tolist() == [0.51, 0.41, 0.07]
    assert real.speed_limits_kmh[3, 1].tolist() == [12, 85]
    prices = pd.read_csv(folder / "A1_3_7_prices.csv").query("year == 2030 and mode != 'Rail'")
    prices = prices.set_index(["fuel_type", "component"])["value"]
    expected = [
        prices[fuel, part] / 100 for fuel in ("Petrol", "Diesel", "Electricity") for part in ("Resource Cost", "Duty")
    ]
    assert real.fuel_prices(in_year(2030), 2010).ravel() == pytest.approx(expected)
    scheme = SCHEME.replace("v1.23", "may-2024")
    result = appraise(scheme, dm=ROAD, ds=ROAD)
    # Table 8 was worked with these unrounded coefficients.
    assert column(result, "years", "litres")[0] == pytest.approx(40966.47, abs=0.01)
    assert "Set databook_price_year" in warned(result, "databook")
    assert not warned(appraise("databook_price_year = 2010\n" + scheme), "databook")


def test_base_curves_and_efficiency_give_the_published_forecast_curves(outside_data, database, book, tmp_path):
    folder = outside_data / "appraisal" / "tag_v1_23"
    pd.read_csv(folder / "A1_3_8_base_curves.csv").assign(year=2015).to_csv(tmp_path / "base.csv", index=False)
    database.load(tmp_path / "base.csv", folder / "A1_3_10_efficiency.csv", name="base")
    published = pd.read_csv(folder / "A1_3_11_forecast_curves.csv").query("year == 2060").set_index("vehicle_type")
    curves = book("base").curves(in_year(2060))[0]
    for label, vehicle, fuel in (
        ("Petrol Car", "car", "petrol"),
        ("OGV2 (Diesel)", "ogv2", "diesel"),
        ("Electric LGV", "lgv", "electric"),
    ):
        assert curves[VEHICLES.index(vehicle), FUELS.index(fuel)] == pytest.approx(published.loc[label].tolist()[1:])
