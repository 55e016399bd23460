"""Stale and edited results, however the change was made, and deleting them."""

import pytest

import tcm
from tcm.db.connection import Store
from tcm.db.schema import OUTPUTS
from tcm.inputs.scenario import Scenarios
from tcm.run.alternative import compute, read_job, store_results
from tcm.run.stored import Alternative
from tests.support import execute, scalar

pytestmark = pytest.mark.filterwarnings("ignore::tcm.TcmWarning")
NONE = Alternative("none", "reference", "uk")
DOUBLE_PRICES = "UPDATE input_fuel_price SET fuel_price = fuel_price * 2"
EDIT_TRAFFIC = "UPDATE interface_vsm_veh_km SET vehicle_km = 2 * vehicle_km WHERE year = 1996"


def statuses(location):
    return {(each.alternative.scenario): each.status for each in tcm.connect(location).statuses()}


def test_plain_sql_makes_results_stale_and_every_reader_warns(brief, cli):
    assert statuses(brief) == {"reference": "current"}
    assert cli("--db", brief, "query", "select 1").stderr == ""
    execute(brief, DOUBLE_PRICES)
    assert "stale" in cli("--db", brief, "list", "runs").stdout
    for command in (("query", "select 1"), ("export", "out.csv")):
        assert "stale results for policy none" in cli("--db", brief, *command).stderr
    with pytest.warns(tcm.TcmWarning, match="stale"):
        tcm.connect(brief).query_rows("select 1")
    execute(brief, "UPDATE input_fuel_price SET fuel_price = fuel_price / 2")
    assert statuses(brief) == {"reference": "current"}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("UPDATE common_technology SET fuel = 'diesel' WHERE technology = 'car_small-petrol-ice-euro1'", "stale"),
        ("DELETE FROM input_gdp_growth WHERE year = 2000", "stale"),
        ("UPDATE common_scenario SET parent = 'reference' WHERE scenario = 'reference'", "stale"),
        ("UPDATE common_policy SET definition = 'not toml' WHERE policy = 'none'", "stale"),
        ("UPDATE common_policy SET definition = '# Why' || char(10) || definition", "current"),
        ("UPDATE common_technology SET description = 'Reworded'", "current"),
        ("INSERT INTO common_technology VALUES ('unused', 'car_small', 'petrol', 'ice', 'x', 'x')", "current"),
    ],
)
def test_only_a_change_that_can_matter_counts(brief_copy, change, expected):
    execute(brief_copy, change)
    assert statuses(brief_copy) == {"reference": expected}


def test_only_the_affected_alternatives_go_stale_and_can_be_deleted(brief):
    database = tcm.connect(brief)
    execute(brief, "INSERT INTO common_scenario VALUES ('child', 'reference', 'x')")
    database.run("child", "none")
    execute(brief, "INSERT INTO input_gdp_growth VALUES ('child', 'uk', 1996, 0.04, 'ons-gdp')", EDIT_TRAFFIC)
    assert statuses(brief) == {"child": "stale, edited", "reference": "edited"}
    for wrong in ({}, {"scenario": "chil"}):
        with pytest.raises(tcm.TcmError):
            database.delete(**wrong)
    database.delete(scenario="child")
    assert statuses(brief) == {"reference": "edited"}
    every = " UNION ".join(f"SELECT scenario FROM {table.name}" for table in OUTPUTS)
    assert database.query_rows(every).rows == [("reference",)]
    assert scalar(database, "SELECT count(*) FROM input_gdp_growth WHERE scenario = 'child'") == 1


def test_an_edit_marks_results_until_its_table_is_worked_again(brief):
    database = tcm.connect(brief)
    execute(brief, EDIT_TRAFFIC, "DELETE FROM interface_deem_energy WHERE year = 1996")
    assert database.statuses()[0].edited_tables == ("interface_deem_energy", "interface_vsm_veh_km")
    database.run(policy="none", from_stage="deem")
    assert database.statuses()[0].edited_tables == ("interface_vsm_veh_km",)
    database.run(policy="none")
    assert statuses(brief) == {"reference": "current"}


def test_a_table_replaced_whole_is_noticed(brief_copy):
    for table in ("input_fuel_price", "interface_tdm_driver"):
        swap = [f"CREATE TABLE copy AS SELECT * FROM {table}", f"DROP TABLE {table}"]
        execute(brief_copy, *swap, f"CREATE TABLE {table} AS SELECT * FROM copy", "DROP TABLE copy")
    execute(brief_copy, DOUBLE_PRICES)
    assert statuses(brief_copy) == {"reference": "stale, edited"}
    tcm.connect(brief_copy).run(policy="none")
    assert statuses(brief_copy) == {"reference": "current"}


def test_stages_from_different_inputs_are_current_under_neither(brief_copy):
    execute(brief_copy, DOUBLE_PRICES)
    tcm.connect(brief_copy).run(policy="none", from_stage="lceim")
    assert statuses(brief_copy) == {"reference": "stale"}
    execute(brief_copy, "UPDATE input_fuel_price SET fuel_price = fuel_price / 2")
    assert statuses(brief_copy) == {"reference": "stale"}


def test_a_change_while_a_run_computes_leaves_it_stale(brief):
    store = Store(brief)
    with store.reading() as connection:
        job = read_job(connection, NONE)
    execute(brief, DOUBLE_PRICES)
    with store.writing(names_are_known=True) as connection:
        store_results(connection, job, compute(job))
    assert statuses(brief) == {"reference": "stale"}


def test_a_query_reads_no_inputs_unless_they_changed_since_tcm_last_wrote(brief_copy, monkeypatch):
    execute(brief_copy, DOUBLE_PRICES)
    tcm.connect(brief_copy).load()
    monkeypatch.setattr(Scenarios, "rows", lambda *_: pytest.fail("read the inputs"))
    assert statuses(brief_copy) == {"reference": "stale"}
