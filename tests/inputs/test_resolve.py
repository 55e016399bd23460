"""From stored rows to the inputs of a run."""

import pytest

from tcm.db.connection import Store
from tcm.errors import InputError
from tcm.inputs.consistency import checked
from tcm.inputs.resolve import money_unit, resolve
from tcm.inputs.scenario import read_scenario
from tests.support import edit

SOURCE = "'assumed-gdp-growth'"


def effective(path, scenario="reference"):
    with Store(path).reading() as connection:
        return checked(resolve(read_scenario(connection, scenario, "uk")))


def in_years(inputs, name, *years):
    return inputs[name][inputs.structure["year"].locate(years)].tolist()


def test_a_series_is_linear_between_key_years_and_flat_beyond(seeded_copy):
    edit(
        seeded_copy,
        f"INSERT INTO input_cold_start_index VALUES ('reference', 'uk', 2000, 2, {SOURCE})",
        f"INSERT INTO input_cold_start_index VALUES ('reference', 'uk', 2010, 1, {SOURCE})",
    )
    assert in_years(effective(seeded_copy), "cold_start_index", 1995, 2000, 2004, 2050) == pytest.approx([2, 2, 1.6, 1])


def test_a_scenario_takes_every_other_row_from_its_ancestors(seeded_copy):
    edit(
        seeded_copy,
        "INSERT INTO common_scenario VALUES ('child', 'reference', '-'), ('grandchild', 'child', '-')",
        f"INSERT INTO input_gdp_growth VALUES ('child', 'uk', 2026, 0.03, {SOURCE})",
        f"INSERT INTO input_gdp_growth VALUES ('child', 'uk', 2030, 0.05, {SOURCE})",
        f"INSERT INTO input_gdp_growth VALUES ('grandchild', 'uk', 2030, -0.01, {SOURCE})",
    )
    assert in_years(effective(seeded_copy, "grandchild"), "gdp_growth", 2009, 2026, 2028, 2040) == pytest.approx(
        [-0.045, 0.03, 0.01, -0.01]
    )
    assert in_years(effective(seeded_copy), "gdp_growth", 2026, 2040) == [0.015, 0.015]


def test_money_comes_to_one_price_year(inputs, seeded_copy):
    # Table 24's GBP 15,000 of 2007. ONS's CPI was 81.8 in 2007 and 138.4 in 2025; ours is chained from rounded rates.
    car = inputs.structure["technology"].positions["car_medium-petrol-ice-euro4"]
    assert inputs["list_price"][car] == pytest.approx(15000 * 138.4 / 81.8, rel=0.005)
    edit(seeded_copy, "UPDATE input_currency SET result_price_year = 2007")
    rebased = effective(seeded_copy)
    assert (rebased["list_price"][car], money_unit(rebased)) == (15000, "GBP 2007")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("UPDATE common_scenario SET parent = 'reference' WHERE scenario = 'reference'", "its own ancestor"),
        ("DELETE FROM input_price_index WHERE year = 2007", "input_price_index has no row for 2007"),
        ("DELETE FROM input_horizon", "input_horizon has no row"),
        ("UPDATE input_horizon SET last_year = 1990", "ends before it begins"),
        ("DELETE FROM input_fleet_rule WHERE fleet = 'van'", "needs a row for the fleet of van"),
        ("UPDATE input_size_share SET size_share = 0.5 WHERE vehicle_class = 'car_medium'", r"fleet car total 0\.9\."),
        ("DELETE FROM input_fleet_allocation WHERE fleet = 'bus_coach'", "mode bus, segment motorway total 0"),
        (
            "UPDATE input_technology SET final_sale_year = 1900 WHERE technology LIKE 'van-lpg%3'",
            "first_sale_year is above",
        ),
    ],
)
def test_inconsistent_inputs_are_named(seeded_copy, statement, message):
    edit(seeded_copy, statement)
    with pytest.raises(InputError, match=message):
        effective(seeded_copy)
