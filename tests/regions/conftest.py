"""A database with the data of every region, and each region's inputs and results in memory."""

import shutil
from functools import cache

import pytest

import tcm
from tcm.db.connection import Store
from tcm.inputs.effective import Effective
from tcm.inputs.load import stored_tables
from tcm.inputs.scenario import Scenarios
from tcm.model.chain import run_chain
from tcm.policy.package import steps_of


class Regions:
    def __init__(self, path):
        with Store(path).reading() as connection:
            self.scenarios = Scenarios.of(stored_tables(connection))
        self.roadmap = sorted(
            name
            for name, _, total in self.scenarios.definitions["common_region"]
            if total == "world" and name != "international-shipping"
        )
        self.effective, self.outputs = cache(self._effective), cache(self._outputs)

    def _effective(self, region, measures="", scenario="reference"):
        steps = steps_of("test", {"test": (f'name = "test"\n{measures}', "test.toml")}, [region])
        return Effective(self.scenarios.rows(scenario, region), steps)

    def inputs(self, *key):
        return self.effective(*key).inputs

    def _outputs(self, *key):
        return run_chain(self.inputs(*key))


@pytest.fixture(scope="session")
def regions_file(seeded_file, tmp_path_factory):
    """Do not change it."""
    path = shutil.copy(seeded_file, tmp_path_factory.mktemp("regions"))
    tcm.connect(path).check(region="international-shipping")
    return path


@pytest.fixture(scope="session")
def regions(regions_file):
    return Regions(regions_file)
