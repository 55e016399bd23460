"""One database, with the bundled data books and link data, that every appraisal here shares."""

import shutil

import pytest

import tcm
from tcm.api import Database
from tcm.db.connection import Store
from tcm.inputs.appraisal.databooks import read_databook
from tcm.run.appraisal.national import NationalModel
from tcm.run.stored import Alternative


@pytest.fixture(scope="session")
def appraisal_file(seeded_file, tmp_path_factory):
    return shutil.copy(seeded_file, tmp_path_factory.mktemp("appraisal") / "tcm.db")


@pytest.fixture(scope="session")
def database(appraisal_file):
    return Database(appraisal_file, report=lambda message: None)


@pytest.fixture(scope="session")
def example(database):
    return database.appraise()


@pytest.fixture(scope="session")
def national(appraisal_file, example):
    with Store(appraisal_file).reading() as connection:
        return NationalModel(connection, Alternative("adopted", "reference", "uk"))


@pytest.fixture(scope="session")
def book(appraisal_file, national):
    """Reads a data book by name."""
    modelled = national.series(2023)

    def read(name, price_year=None):
        with Store(appraisal_file).reading() as connection:
            return read_databook(connection, name, lambda _: modelled, price_year)

    return read


@pytest.fixture
def appraise(database, national, tmp_path, monkeypatch):
    """Writes a scheme and its files, and appraises it. The national model is worked only once."""
    monkeypatch.setattr("tcm.run.appraisal.national.NationalModel", lambda *_: national)

    def run(scheme, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        (tmp_path / "scheme.toml").write_text(scheme)
        return database.appraise(tmp_path / "scheme.toml")

    return run


@pytest.fixture
def refused(appraise):
    """The message with which a scheme is refused."""

    def message(scheme, **files):
        with pytest.raises(tcm.TcmError) as error:
            appraise(scheme, **files)
        return str(error.value)

    return message
