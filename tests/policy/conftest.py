import pytest

from tests.policy.runs import Run


@pytest.fixture(scope="session")
def base(inputs):
    return Run(inputs)
