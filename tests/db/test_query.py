"""Queries read and do nothing else, on both databases."""

import pytest

import tcm
from tests.support import scalar


@pytest.fixture(params=["sqlite", "postgres"])
def database(request):
    if request.param == "sqlite":
        return tcm.connect(request.getfixturevalue("seeded_copy"))
    return tcm.connect(request.getfixturevalue("new_postgres")(request.getfixturevalue("postgres_results_url")))


def test_writes_are_refused(database):
    count = "SELECT count(*) FROM input_gdp_growth"
    before = scalar(database, count)
    for sql in (
        "DELETE FROM input_gdp_growth",
        "DELETE FROM input_gdp_growth RETURNING year",
        "DROP TABLE input_gdp_growth",
        "CREATE TABLE mine (x int)",
        "SELECT 1; DELETE FROM input_gdp_growth",
        "COMMIT; DELETE FROM input_gdp_growth",
        "PRAGMA query_only = OFF",
    ):
        with pytest.raises(tcm.DatabaseError):
            database.query(sql)
    assert scalar(database, count) == before > 0


def test_percent_signs_and_colons_are_plain_text(database):
    frame = database.query("SELECT fuel, ':year' AS note FROM common_fuel WHERE fuel LIKE 'pet%'")
    assert frame.to_dict("records") == [{"fuel": "petrol", "note": ":year"}]


def test_a_mistake_is_explained(database):
    with pytest.raises(tcm.DatabaseError, match="result_emisions"):
        database.query("SELECT * FROM result_emisions")
