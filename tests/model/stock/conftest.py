import pytest

from tests.model.cells import reader


@pytest.fixture
def read(inputs, outputs):
    return reader(inputs, outputs)
