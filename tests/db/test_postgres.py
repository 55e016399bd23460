"""The same commands on a real PostgreSQL."""

import numpy as np
import pytest

import tcm
from tcm import resources
from tcm.db.schema import OUTPUTS
from tcm.db.schema.views import DETAIL_VIEWS, VIEWS

EXAMPLES = sorted(resources.EXAMPLES.glob("*.sql"))


def assert_agree(first, second):
    assert first.columns == second.columns and len(first.rows) == len(second.rows)
    for ours, theirs in zip(zip(*first.rows, strict=True), zip(*second.rows, strict=True), strict=True):
        if isinstance(ours[0], str | None):
            assert ours == theirs
        else:
            np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=0)


def in_order(database, sql):
    table = database.query_rows(sql)
    table.rows.sort(key=lambda row: [value for value in row if not isinstance(value, float)])
    return table


def test_every_table_and_view_agrees_with_sqlite(results, postgres_results_url):
    postgres = tcm.connect(postgres_results_url)
    queries = [f"SELECT * FROM {table.name}" for table in OUTPUTS]
    queries += [f"SELECT * FROM {view.name} WHERE year IN (1995, 2020, 2050)" for view in (*VIEWS, *DETAIL_VIEWS)]
    for sql in queries:
        assert_agree(in_order(results, sql), in_order(postgres, sql))


def test_there_are_a_dozen_examples():
    assert len(EXAMPLES) >= 12


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_answers_alike_on_both(results, postgres_results_url, path):
    sql = path.read_text()
    assert sql.startswith("-- ") and results.query_rows(sql).rows
    assert_agree(in_order(results, sql), in_order(tcm.connect(postgres_results_url), sql))


def test_the_commands_work_on_a_url(cli, new_postgres, postgres_results_url):
    url = new_postgres(postgres_results_url)
    summary = (
        "--db",
        url,
        "query",
        "SELECT * FROM result_summary WHERE policy = 'none' ORDER BY year, headline",
        "--format",
        "csv",
    )
    before = cli(*summary).stdout
    for command in (("run", "-p", "none", "--from", "lceim"), ("load",), ("list", "sources"), ("list", "runs")):
        assert cli("--db", url, *command).exit_code == 0
    assert cli(*summary).stdout == before
    assert before.count("\n") > 1000
