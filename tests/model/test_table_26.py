"""Table 26 of the guide, through the whole calculation of factors."""

import numpy as np
import pytest

from tcm.model.direct.factors import direct_factors
from tcm.model.fuels import describe_fuels
from tests.model.cells import changed
from tests.support import seed_rows

PRINTED = [row for row in seed_rows("input_rated_consumption") if row["source"] == "guide-table-26"]


def factors(inputs):
    structure = inputs.structure
    on_road = structure.operation_segment.spread(structure.is_road)
    unchanged = np.ones(structure.shape(("year", "technology")))
    return direct_factors(inputs, describe_fuels(inputs), on_road, unchanged)


def printed(column):
    return np.array([float(row[column] or 0) for row in PRINTED])


@pytest.fixture(scope="module")
def rows(inputs):
    return inputs.structure["operation"].locate((row["technology"], row["segment"]) for row in PRINTED)


@pytest.fixture(scope="module")
def unblended(inputs):
    return changed(inputs, "blend_share", 0)


def test_every_row_and_road_type_to_its_printed_precision(unblended, rows):
    result = factors(changed(changed(unblended, "co2_method", "rated"), "litre_correction", 1))
    assert len(rows) == 484 * 3
    for modelled, column, half_a_digit in (
        (result["fuel_litres_per_km"] * 100, "rated_litres_per_100km", 0.05),
        (result["electricity_kwh_per_km"] * 100, "rated_kwh_per_100km", 0.05),
        (result["co2_g_per_km"] + result["co2_biogenic_g_per_km"], "rated_co2_g_per_km", 0.5),
    ):
        assert abs(modelled[:, rows] - printed(column)).max() < half_a_digit


def test_co2_from_the_fuel_burnt_stays_near_the_printed_co2(unblended, rows):
    result = factors(unblended)
    co2 = (result["co2_g_per_km"] + result["co2_biogenic_g_per_km"])[0, rows]
    assert co2 == pytest.approx(printed("rated_co2_g_per_km"), rel=0.06)


def test_a_gas_car_uses_the_energy_that_its_co2_implies(unblended):
    # 229 g/km at 56.1 g/MJ is 4.08 MJ/km. Its printed litres would give 15.
    operation = unblended.structure["operation"].positions["car_medium-cng-ice-standard1", "urban"]
    assert factors(unblended)["fuel_mj_per_km"][0, operation] == pytest.approx(4.08, rel=0.03)


def test_other_speeds_move_consumption_off_the_printed_figure(unblended):
    crawl = changed(unblended, "speed_share", 0, vehicle_type="car", segment="urban")
    crawl = changed(crawl, "speed_share", 1, vehicle_type="car", segment="urban", speed_band="005_to_015")
    urban, rural = unblended.structure["operation"].locate(
        ("car_medium-petrol-ice-euro4", s) for s in ("urban", "rural")
    )
    litres = factors(crawl)["fuel_litres_per_km"][0] * 100
    assert litres[urban] > 10.1 * 1.3
    assert litres[rural] == pytest.approx(7.1)


@pytest.mark.parametrize(
    ("technology", "segment", "figures"),
    [
        ("motorcycle-petrol-ice-standard1", "urban", ("5.3", "", "124")),
        ("car_medium-petrol-phev-euro5", "urban", ("", "15.1", "")),
        ("car_medium-petrol-phev-euro5", "motorway", ("6.2", "", "143")),
        # Twins, which the two tables list in different orders.
        ("car_small-biomethanol-fcev-2015", "rural", ("6.9", "", "77")),
        ("car_small-biomethanol-fcev-2030", "rural", ("5.6", "", "62")),
        ("bus_urban-hydrogen-fcev-2035", "urban", ("44.6", "", "")),
        # The row that breaks over a page.
        ("van-e85-ice-euro4", "motorway", ("8.7", "", "212")),
        ("truck_heavy-liquid_hydrogen-ice-euro4", "motorway", ("133", "", "")),
    ],
)
def test_the_seed_data_has_the_figures_on_the_page(technology, segment, figures):
    (row,) = (row for row in PRINTED if (row["technology"], row["segment"]) == (technology, segment))
    assert (row["rated_litres_per_100km"], row["rated_kwh_per_100km"], row["rated_co2_g_per_km"]) == figures
