"""Stored runs: resuming from a stage, and independence of one alternative from another."""

import sqlite3
from contextlib import closing

import pytest

import tcm
from tcm.db.schema import OUTPUTS
from tests.support import NONE, edit, scalar

CO2_2030 = f"SELECT sum(tonnes) FROM result_emissions WHERE {NONE} AND year = 2030 AND pollutant = 'co2'"
CAR = "technology = 'car_medium-petrol-ice-euro9'"


def assert_same_rows(path, other, where="1 = 1"):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("ATTACH ? AS other", [str(other)])
        for table in OUTPUTS:
            ours, theirs = (f"SELECT * FROM {schema}.{table.name} WHERE {where}" for schema in ("main", "other"))
            assert connection.execute(ours).fetchall() == connection.execute(theirs).fetchall(), table.name


@pytest.mark.parametrize("stage", ["deem", "lceim"])
def test_starting_from_a_stage_equals_a_full_run(results_copy, results_file, stage):
    edit(results_copy, "DELETE FROM interface_lceim_emissions", "UPDATE result_headline SET value = 0")
    if stage == "deem":
        edit(results_copy, "DELETE FROM interface_deem_energy")
    tcm.connect(results_copy).run(policy="none", from_stage=stage)
    assert_same_rows(results_copy, results_file)


def test_deem_responds_to_edited_traffic(results_copy):
    database, row = tcm.connect(results_copy), f"{NONE} AND year = 2030 AND {CAR} AND segment = 'urban'"
    before, row_tonnes = (
        scalar(database, f"{CO2_2030} AND stage = 'direct'"),
        scalar(database, f"SELECT co2_t FROM interface_deem_emissions WHERE {row}"),
    )
    edit(results_copy, f"UPDATE interface_vsm_veh_km SET vehicle_km = 3 * vehicle_km WHERE {row}")
    database.run(policy="none", from_stage="deem")
    assert scalar(database, f"{CO2_2030} AND stage = 'direct'") - before == pytest.approx(2 * row_tonnes)


def test_lceim_responds_to_edited_sales_and_emissions(results_copy):
    database, row = tcm.connect(results_copy), f"{NONE} AND year = 2030 AND {CAR}"
    made = f"SELECT co2_t FROM interface_lceim_emissions WHERE {row} AND stage = 'manufacture'"
    made_before, direct_before = scalar(database, made), scalar(database, f"{CO2_2030} AND stage = 'direct'")
    edit(
        results_copy,
        f"UPDATE interface_vsm_num_veh SET number_of_vehicles = 2 * number_of_vehicles WHERE {row}",
        f"UPDATE interface_deem_emissions SET co2_t = co2_t + 1e6 WHERE {row} AND segment = 'rural'",
    )
    database.run(policy="none", from_stage="lceim")
    assert scalar(database, made) == pytest.approx(2 * made_before)
    assert scalar(database, f"{CO2_2030} AND stage = 'direct'") - direct_before == pytest.approx(1e6)


def test_an_interface_row_that_the_inputs_do_not_cover_is_refused(results_copy):
    edit(
        results_copy,
        f"UPDATE interface_vsm_veh_km SET segment = 'coastal' WHERE year = 2030 AND {CAR} AND segment = 'urban'",
    )
    with pytest.raises(
        tcm.InputError, match="interface_vsm_veh_km has a row for 2030, car_medium-petrol-ice-euro9, coastal"
    ):
        tcm.connect(results_copy).run(policy="none", from_stage="deem")


def test_starting_midway_needs_a_stored_run(seeded_copy):
    with pytest.raises(tcm.TcmError, match="Run it whole first"):
        tcm.connect(seeded_copy).run(policy="none", from_stage="deem")


def test_running_another_scenario_first_changes_nothing(seeded_copy, results_file):
    edit(
        seeded_copy,
        "INSERT INTO common_scenario VALUES ('boom', 'reference', 'Faster growth')",
        "INSERT INTO input_gdp_growth VALUES ('boom', 'uk', 2026, 0.04, 'assumed-gdp-growth')",
    )
    database = tcm.connect(seeded_copy)
    database.run(scenario=["boom", "reference"], policy="none")
    assert_same_rows(seeded_copy, results_file, "scenario = 'reference'")
    boom, reference = database.query(
        "SELECT value FROM result_summary WHERE year = 2050 AND headline = 'tonne_km' ORDER BY scenario"
    )["value"]
    assert boom > 1.3 * reference


def test_a_run_that_fails_leaves_the_earlier_results(results_copy, results_file):
    edit(results_copy, "DELETE FROM input_material_emission WHERE material = 'steel'")
    with pytest.raises(tcm.InputError, match="material steel"):
        tcm.connect(results_copy).run(policy="none")
    assert_same_rows(results_copy, results_file)


def test_a_shorter_run_replaces_all_of_a_longer_one(results_copy):
    edit(results_copy, "UPDATE input_horizon SET last_year = 2000")
    database = tcm.connect(results_copy)
    database.run(policy="none")
    assert {scalar(database, f"SELECT max(year) FROM {table.name}") for table in OUTPUTS} - {None} == {2000}
