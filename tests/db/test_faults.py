"""Kills, races, locks and bad databases, with real processes."""

import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

import tcm
from tcm import resources
from tcm.db import migrate
from tcm.db.connection import WRITER_LOCK
from tcm.db.schema import TABLES
from tests.support import execute, other_tool, scalar

pytestmark = pytest.mark.filterwarnings("ignore::tcm.TcmWarning")
DOUBLE_PRICES = "UPDATE input_fuel_price SET fuel_price = fuel_price * 2"
SECOND_REVISION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{head}"

def upgrade():
    for table in ("common_run", "input_gdp_growth"):
        with op.batch_alter_table(table, recreate="always" if op.get_bind().dialect.name == "sqlite" else "auto") as t:
            t.add_column(sa.Column("remark", sa.Text))
"""
# Runs the command line, and at the nth call of a function acts first. A small cache makes SQLite write to the file
# before it commits, as a large run does.
INTERRUPTED = """
import os, signal, sys
from tcm.cli import main
from tcm.db import rows, watch
signal.signal(signal.SIGINT, signal.default_int_handler)
original, calls = {function}, []
def interrupted(connection, *arguments):
    if rows.is_sqlite(connection):
        connection.exec_driver_sql("PRAGMA cache_size = 5")
    calls.append(1)
    if len(calls) == {nth}:
        {action}
    return original(connection, *arguments)
{function} = interrupted
{setup}
main()
"""
KILL = "os.kill(os.getpid(), signal.SIGKILL)"


def start(location, *arguments, script="from tcm.cli import main; main()"):
    environment = os.environ | {"PYTHONPATH": str(Path(tcm.__file__).parent.parent)}
    command = [sys.executable, "-c", script, "--db", str(location), *map(str, arguments)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, env=environment, text=True, **pipes)


def finish(process):
    _, errors = process.communicate(timeout=120)
    assert "Traceback" not in errors
    return process.returncode, errors


def interrupted(function, nth, action=KILL, setup=""):
    return INTERRUPTED.format(function=function, nth=nth, action=action, setup=setup)


def state(location):
    with other_tool(location) as connection:
        tables = [sorted(map(repr, connection.execute(f"SELECT * FROM {name}"))) for name in TABLES]
    return hashlib.sha256(repr(tables).encode()).hexdigest()


@pytest.fixture
def later_migrations(tmp_path):
    folder = Path(shutil.copytree(resources.MIGRATIONS, tmp_path / "migrations"))
    (folder / "versions" / "9000_remarks.py").write_text(SECOND_REVISION.format(head=migrate.HEAD))
    return folder


def test_a_kill_or_ctrl_c_leaves_the_earlier_state_whole(brief, tmp_path, later_migrations):
    execute(brief, DOUBLE_PRICES)
    before = state(brief)
    (tmp_path / "input_gdp_growth.csv").write_text("region,year,gdp_growth\nuk,1996,0.01\n")
    later = (
        "import pathlib; from tcm import resources; from tcm.db import migrate; "
        f"resources.MIGRATIONS, migrate.HEAD = pathlib.Path({str(later_migrations)!r}), '9000'"
    )
    for command, script in (
        (("run", "-p", "none"), interrupted("rows.insert", 12)),
        (("run", "-p", "none"), interrupted("watch.start", 1)),
        (("load", tmp_path / "input_gdp_growth.csv", "-s", "new"), interrupted("rows.insert", 3)),
        (("upgrade",), interrupted("watch.start", 1, setup=later)),
    ):
        assert finish(start(brief, *command, script=script))[0] == -signal.SIGKILL
        # tcm is the first to open it, and so has to roll the journal back.
        assert [each.status for each in tcm.connect(brief).statuses()] == ["stale"]
        assert state(brief) == before
    code, errors = finish(
        start(brief, "run", script=interrupted("rows.insert", 5, "signal.raise_signal(signal.SIGINT)"))
    )
    assert (code, "Aborted" in errors, state(brief)) == (1, True, before)


def test_a_reader_never_sees_half_an_alternative(brief):
    database, total = tcm.connect(brief), "SELECT sum(tonnes) FROM result_emissions WHERE pollutant = 'co2'"
    before = scalar(database, total)
    execute(
        brief,
        "UPDATE input_rated_consumption SET rated_litres_per_100km = 3 * rated_litres_per_100km, "
        "rated_co2_g_per_km = 3 * rated_co2_g_per_km",
    )
    script = interrupted("rows.insert", 17, "print(flush=True); input()").replace("cache_size = 5", "cache_size")
    process = start(brief, "run", "-p", "none", script=script)
    process.stdout.readline()
    assert scalar(database, total) == pytest.approx(before, rel=1e-12)
    process.stdin.write("\n")
    assert finish(process)[0] == 0 and scalar(database, total) > 1.5 * before


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_two_first_runs_at_once_both_finish_even_after_a_killed_one(kind, tmp_path, request):
    location = tmp_path / "new.db" if kind == "sqlite" else request.getfixturevalue("new_postgres")()
    assert finish(start(location, "run", script=interrupted("rows.insert", 60)))[0] == -signal.SIGKILL
    # Three years are enough, and quicker.
    script = (
        "from tcm.cli import main; from tcm.model import structure; from tcm.inputs import resolve; "
        "resolve.Structure = lambda years, *rest: structure.Structure(years[:3], *rest); main()"
    )
    finished = [finish(each) for each in [start(location, "run", "-p", p, script=script) for p in ("none", "adopted")]]
    assert [code for code, _ in finished] == [0, 0], finished
    assert sum("Creating" in errors for _, errors in finished) == 1
    assert [each.status for each in tcm.connect(location).statuses()] == ["current", "current"]


def test_a_held_lock_is_explained(brief, cli, monkeypatch):
    monkeypatch.setenv("TCM_LOCK_WAIT", "0.1")
    with other_tool(brief) as connection:
        connection.execute(f"SELECT pg_advisory_lock({WRITER_LOCK})" if isinstance(brief, str) else "BEGIN IMMEDIATE")
        assert "is locked by another program" in cli("--db", brief, "run", "-p", "none").stderr
        assert cli("--db", brief, "list", "runs").exit_code == 0


def test_a_full_disk_is_explained_and_changes_nothing(brief):
    before, script = state(brief), "from tcm.cli import main; "
    if isinstance(brief, str):
        # The server's disk cannot be filled from here, so a trigger raises the error that it would.
        execute(
            brief,
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'",
            "CREATE TRIGGER no_room AFTER INSERT ON result_headline EXECUTE FUNCTION no_room()",
        )
    else:
        script += f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({brief.stat().st_size},) * 2); "
    code, errors = finish(start(brief, "run", "-p", "adopted", script=script + "main()"))
    assert code == 1 and "the disk is full" in errors
    assert state(brief) == before


def test_a_read_only_database_can_be_read_and_says_why_it_cannot_be_run(brief, cli):
    if isinstance(brief, str):
        with other_tool(brief) as connection:
            name = connection.info.dbname
        execute(brief, f"ALTER DATABASE {name} SET default_transaction_read_only = on")
    else:
        # Permissions do not bind root. SQLite opens read-only a file whose write version is above 2.
        with brief.open("r+b") as file:
            file.seek(18)
            file.write(b"\3")
    assert "is read-only" in cli("--db", brief, "run", "-p", "none").stderr
    assert cli("--db", brief, "dump", "out").exit_code == 0


def test_a_foreign_database_is_left_alone(cli, tmp_path, new_postgres):
    for location in (tmp_path / "other.db", new_postgres()):
        execute(location, "CREATE TABLE invoices (x int)")
        for command in (("run",), ("upgrade",), ("query", "select 1")):
            assert (
                "not a tcm database: it holds other tables, such as invoices" in cli("--db", location, *command).stderr
            )


def test_a_damaged_file_or_missing_folder_is_explained(cli, brief_copy):
    brief_copy.write_bytes(brief_copy.read_bytes()[: brief_copy.stat().st_size // 2])
    for command in ("run", "check"):
        assert "is damaged" in cli("--db", brief_copy, command).stderr
    assert "its folder exists" in cli("--db", "nowhere/tcm.db", "run").stderr


@pytest.mark.parametrize(
    ("url", "message"),
    [
        ("postgresql://me:s3cret@/db?host={folder}", "cannot be reached"),
        ("postgresql://me@/db?host={folder}&password=s3cret", "cannot be reached"),
        ("postgresql://me:a@s3cret@/db?host={folder}", "%40"),
        ("postgresql:me:s3cret@db", "cannot be read"),
        ("dbname=db password=s3cret", "cannot be read"),
    ],
)
def test_a_password_is_never_shown_or_stored(cli, tmp_path, url, message):
    result = cli("--db", url.format(folder=tmp_path), "run")
    assert message in result.stderr and "s3cret" not in result.output
    assert list(tmp_path.iterdir()) == []


def test_a_query_cannot_write_files_attach_or_load(brief, tmp_path):
    target = tmp_path / "made"
    statements = (
        [f"COPY (SELECT 1) TO '{target}'", "LOAD 'plpgsql'", "DO 'BEGIN END'", f"SELECT lo_export(1, '{target}')"]
        if isinstance(brief, str)
        else [f"ATTACH '{target}' AS other", f"VACUUM INTO '{target}'", f"SELECT load_extension('{target}')"]
    )
    for sql in statements:
        with pytest.raises(tcm.DatabaseError, match="can only read"):
            tcm.connect(brief).query_rows(sql)
    with pytest.raises(tcm.DatabaseError):
        tcm.connect(brief).query_rows("EXPLAIN SELECT 1; SELECT 2")
    assert tcm.connect(brief).query_rows("EXPLAIN SELECT 1").rows and not target.exists()


def test_an_upgrade_keeps_results_and_the_users_own_objects(brief, cli, later_migrations, monkeypatch):
    own = [
        "CREATE TABLE mine AS SELECT 7 AS x",
        "CREATE VIEW my_view AS SELECT sum(value) AS total FROM result_summary, input_gdp_growth",
    ]
    if isinstance(brief, Path):
        own.append("CREATE TRIGGER my_trigger AFTER UPDATE ON input_gdp_growth BEGIN UPDATE mine SET x = 8; END")
    execute(brief, *own)
    before, total, head = state(brief), scalar(tcm.connect(brief), "SELECT total FROM my_view"), migrate.HEAD
    assert "up to date" in cli("--db", brief, "upgrade").stderr
    monkeypatch.setattr(resources, "MIGRATIONS", later_migrations)
    monkeypatch.setattr(migrate, "HEAD", "9000")
    assert "Run `tcm upgrade`" in cli("--db", brief, "run").stderr

    database = tcm.connect(brief)
    backup = database.upgrade()
    assert scalar(database, "SELECT total FROM my_view") == pytest.approx(total, rel=1e-12)
    assert (scalar(database, "SELECT x FROM mine"), scalar(database, "SELECT count(remark) FROM common_run")) == (7, 0)
    assert [each.status for each in database.statuses()] == ["current"]
    execute(brief, "UPDATE input_gdp_growth SET gdp_growth = 0")
    assert [each.status for each in database.statuses()] == ["stale"]
    if isinstance(brief, Path):
        assert state(backup) == before and scalar(database, "SELECT x FROM mine") == 8
        with pytest.raises(sqlite3.IntegrityError):
            execute(brief, "UPDATE input_gdp_growth SET gdp_growth = 50")

    monkeypatch.setattr(migrate, "HEAD", head)
    for command in ("run", "upgrade"):
        assert "from a newer tcm" in cli("--db", brief, command).stderr
