import numpy as np
import pytest

import tcm
from tcm.calibration.calibrate import CALIBRATED_TABLES
from tcm.calibration.fits import elasticity_shift
from tests.support import edit, scalar


def factors(database, scenario="reference"):
    return {
        (table, *row[2:-2]): row[-2]
        for table in CALIBRATED_TABLES
        for row in database.query_rows(f"SELECT * FROM {table} WHERE scenario = '{scenario}'").rows
    }


def test_it_reproduces_the_shipped_factors_from_none(seeded_copy):
    database = tcm.connect(seeded_copy)
    shipped = factors(database)
    edit(
        seeded_copy,
        "UPDATE input_ownership_elasticity SET ownership_elasticity = 5",
        "UPDATE input_energy_scale SET energy_scale = 3 WHERE scenario = 'reference'",
        "DELETE FROM input_service_life_scale",
        "DELETE FROM input_preference_scale",
    )
    database.calibrate()
    assert len(shipped) > 500
    assert factors(database) == pytest.approx(shipped, rel=1e-3)


def test_a_users_own_observations_in_a_child_scenario(seeded_copy, cli):
    edit(
        seeded_copy,
        "INSERT INTO common_scenario VALUES ('mine', 'reference', '-')",
        "INSERT INTO input_observed_co2 SELECT 'mine', region, year, mode, observed_co2_t * 1.2, also_covers, source "
        "FROM input_observed_co2 WHERE mode = 'international_air'",
        "INSERT INTO input_observed_exhaust VALUES ('mine', 'uk', 2005, 'truck', 'nox', 100000, 'observed-co2')",
    )
    database = tcm.connect(seeded_copy)
    before = factors(database)
    assert "input_exhaust_scale" in cli("--db", seeded_copy, "calibrate", "-s", "mine", "--until", 2011).stdout
    mine = factors(database, "mine")
    assert factors(database) == before
    key = ("input_energy_scale", 2005, "international_air")
    assert mine[key] == pytest.approx(1.2 * before[key], rel=1e-3)
    # The parent's later factors must not show through.
    assert mine["input_energy_scale", 2020, "car"] == mine["input_energy_scale", 2011, "car"]
    database.run(scenario="mine", policy="none")
    nox = "SELECT sum(tonnes) FROM result_emissions WHERE year = 2005 AND vehicle_type = 'truck' AND pollutant = 'nox'"
    assert scalar(database, f"{nox} AND stage = 'direct'") == pytest.approx(100000, rel=1e-3)


def test_the_elasticity_is_drawn_towards_the_guides_by_a_worked_amount():
    # Ten years of 2% growth, with traffic growing 1% more than expected: 0.002 / (0.004 + 0.0025).
    years = np.ones((10, 1))
    assert elasticity_shift(0.01 * years, 0.02 * years, years) == pytest.approx([0.307692], abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("calibrate", "--until", 1990), "1997 or later"),
        (("calibrate", "-s", "guide-2010"), "has no observations"),
        (("calibrate", "-s", "refrence"), "Did you mean 'reference'?"),
        (("validate", "--backtest", 2030), "by 2025"),
        (("validate", "--backtest", 1900), "1997 or later"),
        (("validate", "--backtest", 2007, "--to", 2007), "must end after"),
        (("validate", "--to", 2019), "--backtest"),
    ],
)
def test_a_mistake_gets_a_message(seeded_copy, cli, arguments, words):
    result = cli("--db", seeded_copy, *arguments)
    assert result.exit_code != 0
    assert words in result.stderr
