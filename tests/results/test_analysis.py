"""compare and explain."""

import csv
import io
import shutil

import numpy as np
import pytest
from pytest import approx

import tcm
from tcm.results.shapley import exact_shapley, sampled_shapley
from tests.policy.runs import measure
from tests.support import edit, scalar

# Ships answer to nothing else, and sulphur to nothing at all, so these effects can be worked on paper.
HALF = measure("activity", 'name = "half"; mode = "international_shipping"; scale = { 2030 = 0.5 }')
THRIFTY = measure("tyres", 'name = "thrifty"; mode = "international_shipping"; saving = { 2030 = 0.2 }')
SULPHUR = measure("fuel_sulphur", "scale = { 2030 = 0.5 }")


@pytest.fixture(scope="module")
def folder(results_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("analysis")
    shutil.copy(results_file, folder / "tcm.db")
    (folder / "ships.toml").write_text(HALF + THRIFTY + SULPHUR)
    tcm.connect(folder / "tcm.db").run(policy=[folder / "ships.toml", "adopted"])
    return folder


@pytest.fixture(scope="module")
def database(folder):
    return tcm.connect(folder / "tcm.db")


def co2(database, policy, year, where="1 = 1"):
    return scalar(
        database,
        f"SELECT sum(tonnes) FROM result_emissions WHERE policy = '{policy}' AND year IN ({year}) "
        f"AND stage = 'direct' AND pollutant = 'co2' AND {where}",
    )


SHIPS = "vehicle_type = 'ship' AND scope = 'international'"


def gloves(players):
    """One left glove and two right ones; only a pair is worth anything. The textbook answer is 2/3, 1/6, 1/6."""
    return np.array(float(0 in players and len(players) > 1))


def test_shapley_values_of_the_glove_game():
    assert exact_shapley(3, gloves) == approx([2 / 3, 1 / 6, 1 / 6])
    shares, errors = sampled_shapley(3, gloves, 200)
    assert shares.sum() == approx(1) and (errors > 0).all()
    assert (abs(shares - [2 / 3, 1 / 6, 1 / 6]) < 3 * errors).all()


def test_differences_are_those_in_sql(database):
    frame = database.compare("none", "adopted", years=[2040], period=(2030, 2032)).differences.to_frame()
    by_cell = frame.set_index(["headline", "period"])["difference"]
    for period, years in (("2040", "2040"), ("2030-2032", "2030, 2031, 2032")):
        before, after = (co2(database, policy, years, "scope = 'domestic'") for policy in ("none", "adopted"))
        assert by_cell["domestic_co2", period] == approx((after - before) / 1e6)
    assert {"road_vehicle_km", "cars", "energy", "life_cycle_ghg", "tax_revenue", "external_costs"} <= set(
        frame["headline"]
    )


@pytest.mark.parametrize("samples", [None, 4])
def test_each_measure_gets_its_shapley_share_and_the_shares_sum(database, samples):
    result = database.compare(
        "none", "ships", years=[2030], headlines="international_co2", by_measure=True, samples=samples
    )
    shares = result.by_measure.to_frame()
    # Alone they save 50% and 20%; second, 40% and 10%.
    ships_mt = co2(database, "none", 2030, SHIPS) / 1e6
    assert shares[shares["period"] == "2030"]["change"].tolist() == approx(
        [-0.45 * ships_mt, -0.15 * ships_mt, 0], rel=1e-3, abs=1e-9
    )
    totals = result.differences.to_frame().set_index("period")["difference"]
    assert shares.groupby("period")["change"].sum().to_dict() == approx(totals.to_dict())


def test_dropped_and_changed_measures_are_causes_too(database, folder):
    (folder / "other.toml").write_text(HALF.replace("0.5", "0.25"))
    result = database.compare(
        "ships", folder / "other.toml", years=[2030], headlines="international_co2", by_measure=True
    )
    assert [row[3:5] for row in result.by_measure.rows[:3]] == [
        ("half", "changed"),
        ("thrifty", "removed"),
        ("fuel_sulphur", "removed"),
    ]
    assert sum(row[5] for row in result.by_measure.rows[:3]) == approx(result.differences.rows[0][5])


def test_without_switches_a_lever_off(database):
    (row, _) = database.compare(
        "ships", "ships", years=[2030], headlines="international_co2", without="half"
    ).differences.rows
    assert row[5] == approx(0.4 * co2(database, "none", 2030, SHIPS) / 1e6, rel=1e-3)


def test_a_budget_gives_the_headroom_and_the_year_that_it_runs_out(database):
    two_years, three_years = (
        co2(database, "none", years, "scope = 'domestic'") / 1e6 for years in ("2030, 2031", "2030, 2031, 2032")
    )
    first, _ = database.compare("none", "adopted", budget_mt=two_years + 1, period=(2030, 2032)).budget.rows
    assert first[4:] == approx((three_years, two_years + 1, two_years + 1 - three_years, "2032"))


def test_the_steps_multiply_through_to_the_tonnes_in_sql(database):
    result = database.explain(2030, vehicle_type="car", fuel="diesel")
    demand, load, traffic, share, vehicles, each_km, km, mj_per_km, mj, g_per_mj, _, tonnes = (
        row[2] for row in result.steps.rows[:12]
    )
    assert (demand / load, traffic * share, vehicles * each_km, km * mj_per_km) == approx((traffic, km, km, mj))
    assert (
        mj * g_per_mj / 1e6 == approx(tonnes) == co2(database, "none", 2030, "vehicle_type = 'car' AND fuel = 'diesel'")
    )
    assert demand == approx(
        scalar(
            database,
            "SELECT sum(passenger_km) FROM result_demand WHERE policy = 'none' AND year = 2030 AND mode = 'car'",
        )
    )
    bases = {source: basis for _, source, basis, *_ in result.sources.rows}
    assert bases["guide-table-14"] == "published" and "assumed" in bases.values()
    assert "non-road-exhaust" not in bases and "guide-table-11" not in bases


def test_a_change_of_known_causes_is_split_among_them(database):
    result = database.explain(2030, "ships", against_policy="none", mode="international_shipping")
    effects, start = {name: tonnes for name, tonnes, _ in result.change.rows}, co2(database, "none", 2030, SHIPS)
    assert effects["activity"] + effects["mode"] == approx(-0.45 * start, rel=0.05)
    assert effects["efficiency"] == approx(-0.15 * start, rel=0.05)
    assert effects["fuel_carbon"] == approx(0, abs=1e-3 * start)
    assert ("policy", "half") in [row[:2] for row in result.sources.rows]


@pytest.mark.parametrize("against", [{"against_year": 1995}, {"against_policy": "none"}])
def test_the_split_is_exact_when_technologies_come_and_go(database, against):
    start, *effects, end = database.explain(2050, "adopted", **against).change.rows
    assert [name for name, *_ in effects] == ["activity", "mode", "technology", "efficiency", "fuel_carbon"]
    assert (
        start[1] + sum(tonnes for _, tonnes, _ in effects)
        == approx(co2(database, "adopted", 2050), rel=1e-10)
        == end[1]
    )
    assert effects[2][1] < 0


def test_the_commands_print_one_table_as_csv(cli, folder):
    for arguments, first_column in (
        (("compare", "none", "adopted"), "headline"),
        (("compare", "none", "adopted", "--budget", "1000", "--period", "2026-2040"), "alternative"),
        (("explain", "--year", "2030", "--segment", "urban", "--pollutant", "nox"), "step"),
        (("explain", "--year", "2030", "--against-year", "2020", "--vehicle-type", "van"), "effect"),
    ):
        rows = list(csv.reader(io.StringIO(cli("--db", folder / "tcm.db", *arguments, "--format", "csv").stdout)))
        assert rows[0][0] == first_column and len(rows) > 2 and len(set(map(len, rows))) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("compare", "none", "adopted", "--year", "2200"), "outside the years"),
        (("compare", "none", "adopted", "--without", "zev_car"), "Did you mean 'zev_cars'?"),
        (("compare", "none", "adopted", "--budget", "100"), "needs its period"),
        (("compare", "none", "adopted", "--headline", "co2"), "no annual headline"),
        (("compare", "none", "none", "--by-measure"), "same measures"),
        (("explain", "--year", "1900"), "outside the run"),
        (("explain", "--year", "2030", "--fuel", "deisel"), "Did you mean 'diesel'?"),
        (("explain", "--year", "2030", "--vehicle-type", "ship", "--fuel", "petrol"), "matches nothing"),
    ],
)
def test_a_mistake_gives_a_short_message(cli, folder, arguments, message):
    result = cli("--db", folder / "tcm.db", *arguments)
    assert result.exit_code == 1 and message in result.stderr


def test_compare_warns_of_stale_results(cli, folder, tmp_path):
    shutil.copy(folder / "tcm.db", tmp_path)
    assert "stale" not in cli("compare", "none", "adopted").stderr.lower()
    edit(tmp_path / "tcm.db", "UPDATE input_gdp_growth SET gdp_growth = 0.02 WHERE year = 2026")
    assert "stale" in cli("compare", "none", "adopted").stderr.lower()


def test_python_takes_years_as_people_write_them(folder):
    database = tcm.connect(folder / "tcm.db")
    plain = database.compare("none", "adopted", years=[2030], period=(2026, 2040))
    assert database.compare("none", "adopted", years=2030, period="2026-2040") == plain
    with pytest.raises(tcm.TcmError, match="is not a year"):
        database.explain(2030.5)
    with pytest.raises(tcm.TcmError, match="is not a period"):
        database.compare("none", "adopted", period=2030)


def test_less_travel_on_a_selected_segment_is_activity(database, folder):
    (folder / "quiet.toml").write_text(measure("activity", 'segment = "motorway"; scale = { 2030 = 0.8 }'))
    rows = database.explain(2030, folder / "quiet.toml", against_policy="none", segment="motorway").change.rows
    effects = {name: tonnes / rows[0][1] for name, tonnes, _ in rows}
    assert [effects[name] for name in ("activity", "mode", "technology")] == approx([-0.2, 0, 0], abs=2e-3)
