import pytest

from tcm.db.connection import Store
from tcm.inputs.effective import Effective, policy_steps
from tcm.inputs.scenario import read_scenario
from tcm.policy.package import steps_of
from tcm.run.idle_measures import doubtful_measures
from tests.policy.runs import measure

NOTHING = "changes nothing in uk in 1995-2050."


@pytest.fixture(scope="module")
def stored(seeded_file):
    with Store(seeded_file).reading() as connection:
        return read_scenario(connection, "reference", "uk"), policy_steps(connection, "adopted")


@pytest.mark.parametrize(
    ("measures", "expected"),
    [
        ([measure("fuel_duty", "add = { 2130 = 0.1 }")], [f"measure fuel_duty {NOTHING}"]),
        ([measure("carbon_tax", "scale = { 2030 = 2 }")], [f"measure carbon_tax {NOTHING}"]),
        ([measure("sales_mandate", 'drivetrain = "bev"; share = { 2060 = 1 }')], [f"measure sales_mandate {NOTHING}"]),
        ([measure("carbon_tax", "set = { 2030 = 50 }"), measure("carbon_tax", "scale = { 2040 = 2 }")], []),
        ([measure("fuel_duty", "add = { 2025 = 0.1 }")], []),
        ([measure("fuel_duty", "add = { 2020 = 0.1 }")], ["measure fuel_duty changes fuel_duty from 2020"]),
    ],
)
def test_a_measure_that_cannot_act_is_named(stored, measures, expected):
    steps = steps_of("test", {"test": ("".join(measures), "test.toml")}, ["uk"])
    assert [doubt.split(", but")[0] for doubt in doubtful_measures(Effective(stored[0], steps))] == expected


def test_adopted_raises_no_doubt(stored):
    assert list(doubtful_measures(Effective(*stored))) == []
