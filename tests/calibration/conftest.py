import pytest

from tcm.calibration.measured import Measured
from tcm.db.connection import Store
from tcm.inputs.scenario import read_scenario


@pytest.fixture(scope="session")
def stored(seeded_file):
    with Store(seeded_file).reading() as connection:
        return read_scenario(connection, "reference", "uk")


@pytest.fixture(scope="session")
def run(inputs):
    return Measured(inputs)
