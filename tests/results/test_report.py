"""The report and single charts. tests/web draws them in a browser."""

import json
import re
import shutil
from collections import defaultdict
from xml.etree import ElementTree

import pytest

import tcm
from tcm.db.query import Table
from tcm.results.pages import signed
from tcm.results.quantities import QUANTITIES, TOTAL, Selection
from tcm.results.trends import wedge_chart
from tcm.run.stored import Alternative
from tests.support import execute, seed_rows

pytestmark = pytest.mark.filterwarnings("ignore::tcm.errors.TcmWarning")

TWO_MEASURES = """
name = "two"
[[measure]]
name = "<b>duty</b>"
kind = "fuel_duty"
add = { 1996 = 0.3 }
[[measure]]
kind = "activity"
vehicle_type = "car"
scale = { 1996 = 0.8 }
"""
ENSEMBLE = """
name = "spread"
policies = ["none"]
members = 8
[[vary]]
name = "traffic"
distribution = "normal"
mean = 1.0
sd = 0.05
[[vary.measure]]
kind = "activity"
vehicle_type = "car"
scale = { 1996 = "x" }
"""


@pytest.fixture(scope="module")
def stored_file(brief_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    path = shutil.copy(brief_file, folder)
    (folder / "two.toml").write_text(TWO_MEASURES)
    (folder / "spread.toml").write_text(ENSEMBLE)
    tcm.connect(path).run(policy=folder / "two.toml")
    tcm.connect(path).ensemble(folder / "spread.toml")
    return path


@pytest.fixture(scope="module")
def stored(stored_file):
    return tcm.connect(stored_file)


@pytest.fixture(scope="module")
def page(stored, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "report.html"
    stored.report(path)
    return path.read_text("utf-8")


def charts(page, title=""):
    found = map(json.loads, re.findall(r'<script type="application/json">(.*?)</script>', page))
    return [each for each in found if each["title"]["text"].startswith(title)]


def series(chart):
    return {each["name"]: each for each in chart["data"]["values"]}


def headline(database, name, policy="none"):
    sql = "SELECT year, value FROM result_summary WHERE headline = ? AND policy = ? ORDER BY year"
    return dict(database.query_rows(sql, (name, policy)).rows)


def test_each_breakdown_adds_up_to_the_headline_that_the_model_worked_separately(stored):
    runs, checked = stored.chosen_runs("none"), 0
    for name, quantity in QUANTITIES.items():
        if expected := headline(stored, name):
            checked += 1
            for by in (*quantity.breakdowns, TOTAL):
                assert stored.trends(Selection(quantity, by), runs).trends[0].totals == pytest.approx(expected), (
                    name,
                    by,
                )
    assert checked >= 14


def test_the_report_has_every_section_and_stands_alone(page):
    markup = re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)
    headings = re.findall(r"<h2[^>]*>(.*?)</h2>", markup)
    assert " | ".join(headings) == (
        "Headlines | Emissions | Wedges by measure | Uncertainty | Demand | Sales and stock | Energy | "
        "Air pollutants | Revenue | External costs | What was run, on which data"
    )
    assert all(each.startswith(("#", "data:")) for each in re.findall(r'(?:href|src)="([^"]*)"', markup))
    assert "<b>duty</b>" not in page and "&lt;b&gt;duty" in markup
    assert all(chart["encoding"]["y"]["axis"]["title"] for chart in charts(page))
    assert len(page.encode()) < 1_500_000


def test_a_name_has_one_colour_throughout_and_none_repeats_in_a_chart(page):
    colours = defaultdict(set)
    for chart in charts(page):
        assert len({each["colour"] for each in series(chart).values()}) == len(series(chart)), chart["title"]
        for name, each in series(chart).items():
            colours[name].add(each["colour"])
    assert {"Car", "Diesel", "two"} <= colours.keys()
    assert {name for name, used in colours.items() if len(used) > 1} == set()


def test_the_wedges_sum_to_the_difference_between_the_stored_runs(page, stored):
    (chart,) = charts(page, "Direct CO2, domestic: change by measure")
    wedges, (before, after) = series(chart), (headline(stored, "domestic_co2", each) for each in ("none", "two"))
    summed = [a + b for a, b in zip(wedges["<b>duty</b>"]["value"], wedges["activity"]["value"], strict=True)]
    assert summed == pytest.approx([after[year] - before[year] for year in wedges["activity"]["year"]], rel=1e-5)
    assert summed[-1] < -10


def test_a_rounding_error_is_no_change():
    error = 0.1 + 0.2 - 0.3
    assert [signed(each) for each in (error, -error, 0.00025)] == ["0", "0", "+0.0002500"]
    shares = Table(["headline", "period", "change"], [("domestic_co2", "2030", error)])
    assert wedge_chart(shares, "domestic_co2", "none", Alternative("two", "reference", "uk")) is None


def test_the_fan_has_the_ensembles_percentiles(page, stored):
    (chart,) = charts(page, "Direct CO2, domestic: range of 8 futures")
    sql = "SELECT p5, p25, p50, p75, p95 FROM result_ensemble_percentiles WHERE headline = 'domestic_co2' ORDER BY year"
    outer, inner, median = series(chart).values()
    drawn = [outer["low"][-1], inner["low"][-1], median["value"][-1], inner["value"][-1], outer["value"][-1]]
    assert drawn == pytest.approx(stored.query_rows(sql).rows[-1], rel=1e-6)
    assert drawn == sorted(set(drawn)) and "stale" not in chart["title"]["text"]


def test_observed_history_is_the_sum_of_the_inventorys_modes(stored, page):
    road = {"motorcycle", "car", "bus", "van", "truck"}
    rows = [row for row in seed_rows("input_observed_co2") if row["year"] == "1996" and row["region"] == "uk"]
    (chart,) = stored.trends(Selection(QUANTITIES["road_co2"]), stored.chosen_runs()).charts
    assert chart.observed.name == "Observed"
    assert chart.observed.by_year[1996] == pytest.approx(
        sum(float(row["observed_co2_t"]) for row in rows if row["mode"] in road) / 1e6
    )
    assert any(name.startswith("Observed") for name in series(charts(page, "Direct CO2, domestic, by")[0]))


def test_stale_results_are_marked_and_what_is_absent_is_not_drawn_as_zero(stored_file, tmp_path, cli):
    path = shutil.copy(stored_file, tmp_path / "tcm.db")
    execute(path, "UPDATE input_fuel_price SET fuel_price = 2 * fuel_price")
    execute(path, "DELETE FROM interface_lceim_tax_revenue WHERE policy = 'two'")
    execute(path, "DELETE FROM result_headline WHERE policy = 'two' AND headline IN ('tax_revenue', 'life_cycle_ghg')")
    assert "are stale" in cli("report", "out.html").stderr
    written = (tmp_path / "out.html").read_text("utf-8")
    assert "are stale" in written and "No wedges for policy two" in written
    assert "futures (stale)" in written
    assert "Tax revenue: not modelled for two." in written and '"quiet">not modelled<' in written
    assert len(charts(written, "Tax revenue")) == len(charts(written, "Life-cycle CO2, by stage")) == 1
    assert [list(series(each)) for each in charts(written, "Well-to-wheel CO2, by stage")] == [
        ["Direct", "Fuel supply"]
    ]
    direct, instead = (series(charts(written, title)[0]) for title in ("Direct CO2, domestic", "Well-to-wheel CO2"))
    assert list(instead) == ["two"] and instead["two"]["colour"] == direct["two"]["colour"]


def test_money_in_two_units_never_shares_an_axis(stored_file, tmp_path):
    path = shutil.copy(stored_file, tmp_path / "tcm.db")
    execute(path, "UPDATE common_run SET money_unit = 'ZAR 2010' WHERE policy = 'two'")
    database = tcm.connect(path)
    found = database.trends(Selection(QUANTITIES["tax_revenue"]), database.chosen_runs())
    assert [len(chart.figure.traces) for chart in found.charts] == [1, 1]
    cards = [card for card in database.cards(database.chosen_runs()) if card.quantity.name == "tax_revenue"]
    assert [[entry.percent for entry in card.entries] for card in cards] == [[None], [None]]


def test_single_charts_save_as_png_and_svg(stored_file, tmp_path, cli):
    assert cli("--db", stored_file, "report", "a.png", "-p", "two", "--chart", "energy", "--by", "fuel").exit_code == 0
    assert (tmp_path / "a.png").read_bytes()[:4] == b"\x89PNG"
    for by, label in (("measure", "<b>duty</b>"), ("ensemble", "5% to 95%"), ("total", "two")):
        assert cli("--db", stored_file, "report", "a.svg", "--by", by).exit_code == 0
        assert {label, "Mt CO2"} <= set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("out.pdf", "must end in .html"),
        ("nowhere/out.html", "There is no folder"),
        ("out.html -p adopted", "policy 'adopted'"),
        ("out.html --by fuel", "are for one chart"),
        ("out.png --chart enrgy", "Did you mean 'energy'"),
        ("out.png --by fuels", "Did you mean 'fuel'"),
        ("out.png --by fuel", "makes 2 charts"),
        ("out.png --period 2100-2110", "nothing to draw"),
        ("out.png --by measure -p none", "Choose two policies"),
    ],
)
def test_a_mistake_gets_a_message_and_no_file(stored_file, tmp_path, cli, arguments, message):
    result = cli("--db", stored_file, "report", *arguments.split())
    assert result.exit_code == 1 and message in result.stderr
    assert not list(tmp_path.iterdir())
