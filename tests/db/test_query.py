"""Queries read and do nothing else, on both databases."""

import sqlite3
from contextlib import closing

import pytest

import tcm
from tcm.db.schema.views import DETAIL_VIEWS, VIEWS
from tests.support import NONE, scalar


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


def steps_of(path, view):
    """SQLite's count of its own steps, in thousands, which unlike time is the same on every run."""
    steps = []
    with closing(sqlite3.connect(path)) as connection:
        connection.set_progress_handler(lambda: steps.append(1), 1000)
        rows = connection.execute(f"SELECT * FROM {view} WHERE {NONE}").fetchall()
    return len(steps), rows


def test_a_view_of_one_alternative_does_not_read_the_others(brief_file, brief_copy):
    tcm.connect(brief_copy).run(policy="adopted")
    for view in (view.name for view in (*VIEWS, *DETAIL_VIEWS)):
        (alone, rows), (among_two, same_rows) = steps_of(brief_file, view), steps_of(brief_copy, view)
        assert rows == same_rows and among_two <= 1.1 * alone + 1, view
