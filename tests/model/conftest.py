"""The wiring of the models is tested on the guide's tables, whose values the tests can quote."""

import pytest

from tcm.model.chain import run_chain
from tests.model.cells import changed, reader


@pytest.fixture(scope="session")
def inputs(guide_inputs):
    """With CO2 from the fuel burnt and the latest potentials, so that those paths are tested too."""
    return changed(changed(guide_inputs, "co2_method", "fuel"), "chosen_assessment", "ar6")


@pytest.fixture(scope="session")
def outputs(inputs):
    return run_chain(inputs)


@pytest.fixture
def read(inputs, outputs):
    return reader(inputs, outputs)
