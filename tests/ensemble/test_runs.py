"""Ensembles in a database: their results, resuming, replay, workers, and solving."""

import os
import shutil
import socket
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import tcm
from tcm.db.schema import ensembles
from tests.policy.runs import measure
from tests.support import edit, scalar

# International flights answer to nothing else, so the draw scales their demand and nothing more.
SPEC = """
name = "small"
policies = ["none", "half"]
members = 12

[[budget]]
headline = "international_co2"
period = [2030, 2030]
mt = {budget}

[[vary]]
name = "flights"
distribution = "uniform"
low = 0.5
high = 1.5

[[vary.measure]]
kind = "activity"
mode = "international_air"
scale = {{ 2030 = "x" }}
"""
HALF = measure("tyres", 'name = "thrift"; mode = "international_air"; saving = { 2030 = 0.5 }')
MEMBERS = (
    "SELECT member, policy, year, international_co2, life_cycle_ghg FROM interface_ensemble_headline ORDER BY 1, 2, 3"
)
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(tcm.__file__).parent.parent)}


def prepare(location, folder):
    (folder / "half.toml").write_text(HALF)
    (folder / "small.toml").write_text(SPEC.format(budget=45))
    database = tcm.connect(location)
    database.load(folder / "half.toml")
    return database


@pytest.fixture(scope="module")
def folder(seeded_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ensemble")
    prepare(shutil.copy(seeded_file, folder / "tcm.db"), folder).ensemble(folder / "small.toml")
    return folder


@pytest.fixture(scope="module")
def serial(folder):
    return tcm.connect(folder / "tcm.db")


def assert_same_members(database, serial):
    ours, theirs = database.query(MEMBERS), serial.query(MEMBERS)
    assert ours.iloc[:, :3].equals(theirs.iloc[:, :3]) and len(ours) == 12 * 2 * 56
    np.testing.assert_allclose(ours.iloc[:, 3:], theirs.iloc[:, 3:], rtol=1e-9)


def test_members_are_paired_and_the_views_summarise_them(serial):
    draws = serial.query("SELECT value FROM interface_ensemble_draw ORDER BY member")["value"]
    co2 = (
        serial.query(MEMBERS).query("year == 2030").pivot(index="member", columns="policy", values="international_co2")
    )
    assert np.corrcoef(draws, co2["none"])[0, 1] > 0.999
    where = "WHERE year = 2030 AND headline = 'international_co2'"
    assert serial.query_rows(
        f"SELECT p50, mean, members FROM result_ensemble_percentiles {where} AND policy = 'none'"
    ).rows == [approx((co2["none"].median(), co2["none"].mean(), 12))]
    assert scalar(serial, f"SELECT p95 FROM result_ensemble_effects {where}") == approx(
        (co2["half"] - co2["none"]).quantile(0.95)
    )
    chance = scalar(serial, f"SELECT probability FROM result_ensemble_budgets {where} AND policy = 'none'")
    assert chance == approx((co2["none"] <= 45).mean()) and 0 < chance < 1
    assert scalar(serial, "SELECT count(*) FROM interface_vsm_num_veh") == 0
    for view in ensembles.VIEWS:
        assert serial.query_rows(f"SELECT * FROM {view.name}").columns == [field.name for field in view.fields]


def test_the_workbook_has_the_ensemble_even_with_no_stored_runs(serial, tmp_path):
    serial.export(tmp_path / "range.xlsx")
    header, *sheet = load_workbook(tmp_path / "range.xlsx", read_only=True)["Ensemble percentiles"].values
    row = next(row for row in sheet if {"none", "domestic_co2", 2040} <= set(row))
    in_sql = "SELECT p95 FROM result_ensemble_percentiles "
    in_sql += "WHERE policy = 'none' AND headline = 'domestic_co2' AND year = 2040"
    assert row[header.index("p95")] == approx(scalar(serial, in_sql))


def test_alternatives_run_in_processes_equal_those_run_here(seeded_copy, results):
    tcm.connect(seeded_copy).run(policy=["none", "adopted"], jobs=2)
    summary = "SELECT value FROM result_summary WHERE policy = 'none' ORDER BY year, headline"
    np.testing.assert_allclose(tcm.connect(seeded_copy).query(summary), results.query(summary), rtol=1e-9)
    assert [each.status for each in tcm.connect(seeded_copy).statuses()] == ["current", "current"]


def test_a_replayed_member_is_a_full_alternative_with_the_same_headlines(folder, tmp_path, serial):
    database = tcm.connect(shutil.copy(folder / "tcm.db", tmp_path))
    assert [each.policy for each in database.replay("small", 7)] == ["small-7-none", "small-7-half"]
    stored = scalar(
        serial,
        "SELECT life_cycle_ghg FROM interface_ensemble_headline WHERE member = 7 AND policy = 'half' AND year = 2040",
    )
    replayed = (
        "SELECT value FROM result_summary WHERE policy = 'small-7-half' AND year = 2040 AND headline = 'life_cycle_ghg'"
    )
    assert scalar(database, replayed) == approx(stored, rel=1e-12)


def test_a_new_budget_needs_no_new_runs_but_new_inputs_do(folder, tmp_path):
    path = Path(shutil.copy(folder / "tcm.db", tmp_path))
    (tmp_path / "small.toml").write_text(SPEC.format(budget=1000))
    result = tcm.connect(path).ensemble(tmp_path / "small.toml")
    assert (result.members_run, [row[-1] for row in result.budgets.rows]) == (0, [1, 1])
    edit(path, "UPDATE input_gdp_growth SET gdp_growth = 0.02 WHERE year = 2026")
    assert tcm.connect(path).ensembles().rows == [("small", "reference", "uk", "stale", 12, 12, 0)]
    with pytest.raises(tcm.TcmError, match="--restart"):
        tcm.connect(path).ensemble("small")
    assert tcm.connect(path).ensemble("small", members=1, restart=True).members_run == 1


def test_a_failed_member_is_reported_and_the_others_kept(cli, folder, tmp_path):
    shutil.copy(folder / "tcm.db", tmp_path)
    grid = '[[vary]]\nname = "effort"\ndistribution = "grid"\nvalues = [0, 1, 3]\nstrength_of = "thrift"'
    (tmp_path / "effort.toml").write_text(f'policies = ["none", "half"]\n{grid}')
    result = cli("ensemble", "effort.toml")
    assert result.exit_code == 0 and "Member 2 under half" in result.stderr and "saving cannot be 1.5" in result.stderr
    database = tcm.connect("tcm.db")
    assert scalar(database, "SELECT max(members) FROM result_ensemble_percentiles WHERE ensemble = 'effort'") == 2
    cli("ensemble", "effort", "--delete")
    assert database.query_rows("SELECT DISTINCT ensemble FROM interface_ensemble_draw").rows == [("small",)]


def test_the_shipped_ensemble_runs(cli, seeded_copy):
    assert "cumulative_domestic_co2" in cli("--db", seeded_copy, "ensemble", "uk", "--members", "1").stdout
    assert "add --members 1000 --restart" in cli("--db", seeded_copy, "ensemble", "uk").stderr


def wait_until(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.05)


def stored_members(database):
    return scalar(database, "SELECT count(DISTINCT member) FROM interface_ensemble_member")


def start(*arguments):
    return subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)],
        env=ENVIRONMENT,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def test_it_resumes_after_a_kill_without_repeating_work(seeded_copy, tmp_path, serial):
    database = prepare(seeded_copy, tmp_path)
    process = start("tcm", "--db", seeded_copy, "ensemble", tmp_path / "small.toml")
    wait_until(lambda: stored_members(database), process)
    process.kill()
    process.wait()
    done = stored_members(database)
    assert 0 < done < 12
    assert database.ensemble("small", jobs=2).members_run == 12 - done
    assert_same_members(database, serial)


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(new_postgres, tmp_path, serial):
    import distributed

    url = new_postgres()
    database = prepare(url, tmp_path)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, local = (
        f"tcp://127.0.0.1:{port}",
        ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"),
    )
    worker = (
        "distributed.cli.dask_worker",
        address,
        *local,
        "--nthreads",
        1,
        "--no-nanny",
        "--local-directory",
        tmp_path,
    )
    processes = [
        start("distributed.cli.dask_scheduler", *local, "--port", port),
        start(*worker, "--name", "doomed"),
        start(*worker),
    ]
    try:
        with distributed.Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            (doomed,) = (at for at, info in client.scheduler_info()["workers"].items() if info["name"] == "doomed")
            processes.append(
                run := start("tcm", "--db", url, "ensemble", tmp_path / "small.toml", "--scheduler", address)
            )
            wait_until(lambda: client.processing()[doomed], run)
            processes[1].kill()
        assert run.wait(180) == 0
        database.run(policy="half", scheduler=address)
        assert [each.status for each in database.statuses()] == ["current"]
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert_same_members(database, serial)


def test_solving_finds_the_strength_worked_on_paper(serial, folder):
    # Flights emit in proportion to their fuel, so a cut of a fifth in them is 0.4 of a measure that halves it.
    compared = serial.compare("none", "half", years=[2030], headlines="international_co2", by_measure=True)
    none, half = compared.differences.rows[0][3:5]
    solution = serial.solve("half", none - 0.4 * (none - half), (2030, 2030), headline="international_co2")
    assert solution.strength == approx(0.4, rel=1e-6)
    assert tomllib.loads(solution.package)["measure"][0]["saving"] == approx({"2030": 0.2})


def test_solving_says_when_nothing_in_the_range_will_do(cli, folder):
    result = cli(
        "--db", folder / "tcm.db", "solve", "half", "--target", "1", "--period", "2030-2031", "--between", "0", "1"
    )
    assert result.exit_code == 1 and "No strength of thrift from 0 to 1 gives 1" in result.stderr


@pytest.mark.parametrize("strength", [-0.4, 0.3, 0.7])
def test_solving_cuts_a_range_whose_lower_end_cannot_run_and_keeps_within_the_target(serial, strength):
    # A saving must be above -1, so this one's strength must be above -2.
    compared = serial.compare("none", "half", years=[2030], headlines="international_co2", by_measure=True)
    none, half = compared.differences.rows[0][3:5]
    target = none - strength * (none - half)
    solution = serial.solve("half", target, (2030, 2030), headline="international_co2", between=(-5, 1))
    assert solution.strength == approx(strength, rel=1e-6) and solution.achieved <= target


def test_solving_does_not_sum_a_fleet_over_years(serial):
    with pytest.raises(tcm.TcmError, match="cars cannot be summed over years"):
        serial.solve("half", 35, (2030, 2031), headline="cars")


def grid_spec(folder, values, *lines):
    path = folder / "grid.toml"
    path.write_text(
        "\n".join(['policies = ["half"]\n[[vary]]\nname = "g"\ndistribution = "grid"', f"values = {values}", *lines])
    )
    return path


def test_a_grid_can_vary_a_year(seeded_copy, tmp_path):
    database = prepare(seeded_copy, tmp_path)
    ban = 'kind = "sales_ban"', 'drivetrain = "ice"', 'from_year = "x"'
    assert not database.ensemble(grid_spec(tmp_path, [2030, 2035], "[[vary.measure]]", *ban)).failures.rows
    co2 = database.query("SELECT member, year, road_co2 FROM interface_ensemble_headline").set_index(["member", "year"])
    assert co2.road_co2[0, 2029] == co2.road_co2[1, 2029] and co2.road_co2[0, 2030] < co2.road_co2[1, 2030]


def test_an_ensemble_runs_though_its_middle_member_cannot(seeded_copy, tmp_path):
    summary = prepare(seeded_copy, tmp_path).ensemble(grid_spec(tmp_path, [1, 2, 3], 'strength_of = "thrift"'))
    assert [member for member, *_ in summary.failures.rows] == [1, 2]


def test_a_drawn_measure_for_another_region_is_refused(serial, tmp_path):
    lines = "[[vary.measure]]", 'kind = "activity"', 'region = "UK"', 'scale = { 2030 = "x" }'
    with pytest.raises(tcm.TcmError, match="line 8: it would do nothing"):
        serial.ensemble(grid_spec(tmp_path, [1, 2], *lines))
