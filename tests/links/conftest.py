"""One database with the link data, and the modelled fleet, for all these tests."""

import shutil
from pathlib import Path

import pytest

import tcm
from tcm.db.connection import Store
from tcm.inputs.bundled import LINKS, load_once
from tcm.inputs.links.data_sets import read_data_set
from tcm.run.links import area_fleets
from tcm.run.stored import Alternative


@pytest.fixture(scope="session")
def links_file(seeded_file, tmp_path_factory):
    """Do not change it."""
    path = Path(shutil.copy(seeded_file, tmp_path_factory.mktemp("links")))
    with Store(path).writing() as connection:
        load_once(connection, LINKS)
    return path


@pytest.fixture(scope="session")
def data(links_file):
    with Store(links_file).reading() as connection:
        return read_data_set(connection)


@pytest.fixture(scope="session")
def fleets(links_file, data):
    with Store(links_file).reading() as connection:
        return area_fleets(connection, Alternative("adopted", "reference", "uk"), data, "england")


@pytest.fixture(scope="session")
def fleet(fleets):
    return fleets.fleet(2025)


@pytest.fixture
def database(links_file, tmp_path):
    """A copy that the test may change: tcm.db in its own folder, where `cli` finds it."""
    return tcm.connect(shutil.copy(links_file, tmp_path / "tcm.db"))


@pytest.fixture
def write(tmp_path):
    def written(text, name="links.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written
