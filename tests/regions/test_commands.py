"""The regions as a user meets them."""

import csv
import html
import io
import json
import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import tcm
from tcm.api.workbench import Workbench
from tcm.errors import TcmError
from tcm.results.quantities import QUANTITIES, Selection
from tcm.web.app import create_app
from tcm.web.guards import Access
from tests.regions.figures import page, table_after
from tests.support import execute, scalar

BUSES = 'name = "buses"\n[[measure]]\nkind = "activity"\nvehicle_type = "bus"\nscale = { 2001 = 0.5 }\n'


@pytest.fixture(scope="module")
def world_file(regions_file, tmp_path_factory):
    """Three years of every region, the UK and South Africa too."""
    folder = tmp_path_factory.mktemp("world")
    location = Path(shutil.copy(regions_file, folder))
    database = tcm.connect(location)
    execute(location, "UPDATE input_horizon SET last_year = 2002")
    (folder / "buses.toml").write_text(BUSES)
    with pytest.warns(UserWarning, match="no effect in international-shipping"):
        database.run(policy=folder / "buses.toml", region="world")
    database.run(policy="none", region=["world", "south-africa", "uk"])
    return location


def browse(location):
    return create_app(location, Access(), lambda message: None).test_client().get


def words(response):
    assert response.status_code == 200
    return html.unescape(re.sub(r"<script.*?</script>|<[^>]*>", "", response.text, flags=re.DOTALL))


def test_regions_are_listed_before_they_are_loaded_and_loading_leaves_the_uk_current(results_copy):
    database = tcm.connect(results_copy)
    assert {"world", "us", "eu27", "south-africa"} <= {row[0] for row in database.listing("regions").rows}
    assert scalar(database, "SELECT count(*) FROM input_technology WHERE region != 'uk'") == 0
    database.run(policy="none", region="international-shipping")
    assert scalar(database, "SELECT count(DISTINCT region) FROM input_horizon") == 19
    assert [each.status for each in database.statuses()] == ["current", "current"]


def test_the_total_counts_each_place_once_and_has_no_money(world_file):
    database, where = tcm.connect(world_file), "policy = 'none' AND year = 2001"
    parts = database.query(f"SELECT region, value FROM result_summary WHERE {where} AND headline = 'road_co2'")
    total = database.query(f"SELECT * FROM result_total WHERE {where}").set_index("headline")
    assert len(parts) == 18 and total.regions["road_co2"] == 16
    assert total.value["road_co2"] == approx(parts.query("region not in ('uk', 'south-africa')").value.sum())
    assert set(database.query("SELECT DISTINCT region FROM result_tax_revenue").region) == {"uk"}
    assert not {"tax_revenue", "life_cycle_ghg"} & set(total.index)


def test_a_total_needs_every_region_and_never_adds_currencies(world_file, tmp_path):
    path = Path(shutil.copy(world_file, tmp_path))
    database = tcm.connect(path)
    database.delete(policy="buses", region="japan")
    assert set(database.query("SELECT DISTINCT policy FROM result_total").policy) == {"none"}
    execute(path, "INSERT INTO common_region VALUES ('pair', 'Two places', NULL)")
    execute(path, "UPDATE common_region SET counts_towards = 'pair' WHERE region IN ('uk', 'south-africa')")
    execute(path, "INSERT INTO result_headline VALUES ('none', 'reference', 'south-africa', 2001, 'tax_revenue', 1)")
    with pytest.warns(UserWarning, match="edited"):
        pair = database.query("SELECT * FROM result_total WHERE region = 'pair'")
    assert set(pair.year) == {2000, 2001, 2002}
    assert "road_co2" in set(pair.headline) and not {"tax_revenue", "life_cycle_ghg"} & set(pair.headline)


def test_the_pages_show_the_total_by_region_and_lead_to_one_regions_explanation(world_file):
    database, get = tcm.connect(world_file), browse(world_file)
    stored = database.query_rows(
        "SELECT region, value FROM result_summary WHERE policy = 'none' AND year = 2001 AND headline = 'road_co2' "
        "AND region NOT IN ('uk', 'south-africa')"
    )
    expected = dict(stored.rows) | {"total": sum(value for _, value in stored.rows)}
    table = get("/download/table.csv?region=world&policy=none&show=road_co2&by=region").data.decode("utf-8-sig")
    assert {row["part"]: float(row["2001"]) for row in csv.DictReader(io.StringIO(table))} == approx(expected)

    explained = get("/explain?policy=none&scenario=reference&region=world&show=road_co2&year=2001").text
    assert f'id="figure">{expected["total"]:,.0f}<' in explained
    sql = html.unescape(re.search(r"<pre>(.*?)</pre>", explained, re.DOTALL)[1])
    assert database.query_rows(sql).rows == [(2001, approx(expected["total"]))]
    us = words(get(html.unescape(re.search(r'href="(/explain[^"]*region=us&[^"]*)"', explained)[1])))
    assert f"{expected['us']:,.0f} Mt CO2" in us and "From demand to emissions" in us

    assert f"{expected['total']:,.0f}" in words(get("/compare?region=world&to=2001"))
    assert "world (total of 17)" in words(get("/run"))
    assert get("/download/table.xlsx?region=world&policy=none").data[:2] == b"PK"
    for form in (get(path).text for path in ("/scenarios/grid", "/policies/edit")):
        assert '<option value="us"' in form and '<option value="world"' not in form


def test_a_report_takes_a_total_in_place_of_its_regions(world_file, tmp_path):
    database = tcm.connect(world_file)
    assert [run.alternative.region for run in database.chosen_runs("none")] == ["uk", "south-africa", "world"]
    database.report(tmp_path / "world.html", "none", region="world")
    written = (tmp_path / "world.html").read_text("utf-8")
    sql = "SELECT sum(value) FROM result_summary WHERE policy = 'none' AND year = 2002 AND headline = 'energy'"
    energy_pj = scalar(database, f"{sql} AND region NOT IN ('uk', 'south-africa')")
    assert f'"figure">{energy_pj:,.0f}<' in written and "Tax revenue: not modelled" in written
    assert "in world for: vehicle costs and tax revenue" in written
    assert (
        scalar(database, "SELECT input_fingerprint FROM common_run WHERE region = 'japan' AND policy = 'none'")
        in written
    )
    (chart,) = database.trends(
        Selection(QUANTITIES["well_to_wheel_co2"], "region"), database.chosen_runs("none", region="world")
    ).charts
    assert len({trace.colour for trace in chart.figure.traces}) == 17


def test_a_total_is_shown_only_for_what_all_of_its_regions_have(world_file, tmp_path):
    path = Path(shutil.copy(world_file, tmp_path))
    database = tcm.connect(path)
    database.delete(policy="buses", region="japan")
    with pytest.raises(TcmError, match="until it has been run for japan"):
        database.chosen_runs("buses", region="world")
    assert [run.alternative.policy for run in database.chosen_runs(region="world")] == ["none"]
    assert "world" not in {run.alternative.region for run in database.chosen_runs()}

    execute(path, "INSERT INTO common_region VALUES ('pair', 'Two places', NULL)")
    execute(path, "UPDATE common_region SET counts_towards = 'pair' WHERE region IN ('uk', 'south-africa')")
    execute(path, "INSERT INTO result_headline VALUES ('none', 'reference', 'south-africa', 2001, 'tax_revenue', 1)")
    pair = database.chosen_runs(region="pair")
    trends = {name: database.trends(Selection(each), pair).trends[0] for name, each in QUANTITIES.items()}
    absent = {name for name, trend in trends.items() if not trend.amounts}
    assert absent == {"life_cycle_co2", "life_cycle_ghg", "nmvoc", "tax_revenue", "external_costs"}
    with pytest.warns(UserWarning, match="edited"):
        assert database.query(trends["cars"].sql).year.tolist() == [2000, 2001, 2002]
    assert "region pair are edited" in words(browse(path)("/?region=pair"))


def test_a_region_without_revenue_or_roads_still_has_headlines_and_wedges(world_file):
    database, get = tcm.connect(world_file), browse(world_file)
    sql = "SELECT value FROM result_summary WHERE year = 2002 AND policy = '{}' AND region = '{}' AND headline = '{}'"
    before, after = (scalar(database, sql.format(policy, "india", "domestic_co2")) for policy in ("none", "buses"))
    chart = json.loads(re.search(r'application/json">(.*?)</script>', get("/compare/wedges?region=india").text)[1])
    assert chart["data"]["values"][0]["value"][-1] == approx(after - before)
    shipping = scalar(database, sql.format("none", "international-shipping", "international_co2"))
    shown = get("/?region=international-shipping").text
    assert re.search(rf'class="figure"[^>]*>{shipping:,.1f}<', shown) and "Direct CO2, international, by" in shown


def test_the_pages_say_what_a_region_lacks_and_which_measures_do_nothing_there(world_file):
    get = browse(world_file)
    for path in ("/?region=us", "/compare?region=us"):
        assert "in us for: vehicle costs and tax revenue; NMVOC and particles from wear" in words(get(path))
    assert "No data" not in words(get("/?region=uk"))
    grant = 'name = "grant"\n[[measure]]\nkind = "purchase_tax"\nadd = { 2001 = -3000 }\n'
    (warning,) = Workbench(world_file).preview_policy(grant, "reference", "us").warnings
    assert "purchase_tax of grant has no effect in us" in warning


def test_the_roadmaps_traffic_to_2050_is_not_called_observed(world_file):
    database = tcm.connect(world_file)
    runs = database.chosen_runs("none", region=["uk", "india"])
    uk, india = database.trends(Selection(QUANTITIES["road_vehicle_km"]), runs).charts
    assert (uk.observed.name, india.observed.name) == ("Observed", "Published projection")


def test_the_grid_offers_the_tables_that_drive_the_region(world_file):
    get = browse(world_file)
    india, uk = (words(get(f"/scenarios/grid?region={region}")) for region in ("india", "uk"))
    assert "Population and GDP in reference" in india and "Speed profiles" not in india
    assert "GDP growth in reference" in uk and "Speed changes by year" in uk and "Exhaust by standard" not in uk
    assert "moves no result there" in words(get("/scenarios/grid?region=india&table=input_speed_curve"))


def test_pollutants_without_data_have_no_rows(world_file):
    found = tcm.connect(world_file).query(
        "SELECT DISTINCT region, pollutant FROM result_emissions "
        "WHERE policy = 'none' AND region IN ('uk', 'us') AND pollutant IN ('nmvoc', 'black_carbon')"
    )
    assert set(map(tuple, found.values)) == {("uk", "nmvoc"), ("us", "black_carbon")}


def test_compare_and_explain(world_file):
    database = tcm.connect(world_file)
    change = database.compare("none", "buses", region="world", years=[2001], headlines="passenger_km").differences
    buses = "SELECT sum(passenger_km) FROM result_demand WHERE policy = 'none' AND year = 2001 AND mode = 'bus'"
    expected = scalar(database, f"{buses} AND region NOT IN ('uk', 'south-africa')")
    assert change.to_frame().difference[0] == approx(-expected / 2e9)
    shares = database.compare("none", "buses", region="india", by_measure=True).by_measure.to_frame()
    assert set(shares.headline) == {"domestic_co2"}
    explained = database.explain(2001, region="india", pollutant="black_carbon", vehicle_type="bus")
    assert [row[1] for row in explained.steps.rows[-2:]] == ["plus fuel_supply", "gives well-to-wheel black_carbon"]
    assert {"roadmap-exhaust", "roadmap-survival"} <= {row[1] for row in explained.sources.rows}


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda database: database.explain(2001, region="world"), "is a total"),
        (lambda database: database.explain(2001, region="us", pollutant="nmvoc"), "in this region"),
        (lambda database: database.compare("none", "buses", region="world", by_measure=True), "not in a total"),
        (lambda database: database.compare("none", "buses", region="us", headlines="tax_revenue"), "no such figure"),
        (lambda database: database.calibrate(region="us"), "cannot be calibrated"),
    ],
)
def test_what_cannot_be_done_is_said(world_file, ask, message):
    with pytest.raises(TcmError, match=message):
        ask(tcm.connect(world_file))


def test_a_run_says_what_is_absent_and_which_measures_do_nothing(cli, world_file, tmp_path):
    shutil.copy(world_file, tmp_path / "tcm.db")
    (tmp_path / "grant.toml").write_text('[[measure]]\nkind = "purchase_tax"\nadd = { 2001 = -3000 }\n')
    result = cli("run", "-r", "us", "-p", "grant.toml", "-p", "adopted")
    assert "in us for: vehicle costs and tax revenue" in result.stderr
    assert "purchase_tax of grant has no effect in us" in result.stderr and "of adopted" not in result.stderr
    assert "road_co2" in result.stdout and "tax_revenue" not in result.stdout
    values = tcm.connect(tmp_path / "tcm.db").query(
        "SELECT value FROM result_summary "
        "WHERE region = 'us' AND policy != 'buses' AND headline = 'energy' AND year = 2002"
    )
    assert len(values) == 3 and values.value.nunique() == 1


def test_a_later_stage_starts_from_tables_with_blank_columns(world_file, tmp_path):
    database = tcm.connect(shutil.copy(world_file, tmp_path))
    sql = "SELECT value FROM result_summary WHERE region = 'us' AND policy = 'none' ORDER BY year, headline"
    before = database.query(sql).value.tolist()
    for stage in ("deem", "lceim"):
        database.run(policy="none", region="us", from_stage=stage)
        assert database.query(sql).value.tolist() == approx(before)


def test_the_workbook_has_countries_totals_and_coverage(world_file, tmp_path):
    database = tcm.connect(world_file)
    database.export(tmp_path / "world.xlsx", policy="none")
    book = openpyxl.load_workbook(tmp_path / "world.xlsx", read_only=True)

    def in_2001(sheet):
        header, *rows = book[sheet].values
        return {row[2:5]: row[header.index(2001)] for row in rows}

    countries, totals = in_2001("Country"), in_2001("World totals")
    members = {key[0] for key in countries} - {"uk", "south-africa"}
    cars = sum(countries.get((region, "CO2, well-to-wheel", "car"), 0) for region in members)
    assert len(members) == 17 and totals["world", "CO2, well-to-wheel", "car"] == approx(cars)
    direct = totals["world", "Headlines", "domestic_co2"] + totals["world", "Headlines", "international_co2"]
    assert totals["world", "All modes, tank-to-wheel", "co2"] == approx(1e3 * direct)
    coverage = {row[1]: row[3] for row in book["Coverage"].values}
    assert coverage["uk"] == "black carbon" and "external costs" in coverage["us"]
    database.export(tmp_path / "two.xlsx", policy="none", region=["us", "uk"])
    assert "World totals" not in openpyxl.load_workbook(tmp_path / "two.xlsx", read_only=True).sheetnames


def test_postgres_gives_the_same_total(world_file, new_postgres):
    location = new_postgres()
    database = tcm.connect(location)
    database.load()
    execute(
        location, "UPDATE common_region SET counts_towards = NULL WHERE region NOT IN ('us', 'international-shipping')"
    )
    database.check(region="international-shipping")
    execute(location, "UPDATE input_horizon SET last_year = 2002")
    database.run(policy="none", region="world")
    sql = "SELECT sum(value) FROM {} WHERE policy = 'none' AND headline = 'international_co2' AND year = 2002"
    expected = scalar(
        tcm.connect(world_file), sql.format("result_summary") + " AND region IN ('us', 'international-shipping')"
    )
    assert scalar(database, sql.format("result_total")) == approx(expected)
    (trend,) = database.trends(Selection(QUANTITIES["international_co2"], "region"), database.chosen_runs()).trends
    assert trend.totals[2002] == approx(expected)
    assert scalar(database, "SELECT count(*) FROM result_emissions WHERE region = 'us' AND pollutant = 'nmvoc'") == 0


def test_the_page_on_your_own_country(cli, regions_file, tmp_path):
    shutil.copy(regions_file, tmp_path / "tcm.db")
    text = page("your-own-country.md")
    dump, *later = (shlex.split(line) for line in re.findall(r"^    tcm (.*)", text, re.MULTILINE))
    assert cli(*dump).exit_code == 0

    book = openpyxl.load_workbook(tmp_path / "examplia.xlsx")
    assert "input_speed_curve" not in book.sheetnames

    def refill(name, rows):
        header = [cell.value for cell in book[name][1]]
        book[name].delete_rows(2, book[name].max_row)
        for row in rows:
            book[name].append([row.get(column) for column in header])

    _, (source,) = table_after(text, "first add yours to `common_source`")
    book["common_source"].append(source)
    ours = {"scenario": "reference", "region": "mexico", "source": source[0]}
    for name in ("input_economy", "input_demand_method", "input_demand", "input_generation_mix"):
        header, rows = table_after(text, f"\n`{name}`")
        refill(name, [ours | dict(zip(header, row, strict=True)) for row in rows])
    for name in ("input_fleet_rule", "input_technology"):
        header, *rows = book[name].values
        refill(
            name,
            [
                dict(zip(header, row, strict=True))
                for row in rows
                if not re.match(r"freight_train|\w+_aircraft", row[2])
            ],
        )
    refill("input_observed_traffic", [])
    book.save(tmp_path / "examplia.xlsx")

    for command in later:
        result = cli(*command)
        assert result.exit_code == 0, result.stderr
    database = tcm.connect(tmp_path / "tcm.db")
    demand = database.query("SELECT mode, sum(passenger_km) AS km FROM result_demand WHERE year = 2010 GROUP BY mode")
    assert dict(demand.values)["car"] == approx(14.5e9) and len(demand) == 6
    assert scalar(database, "SELECT counts_towards FROM common_region WHERE region = 'examplia'") is None
    assert scalar(database, "SELECT max(population) FROM input_economy WHERE region = 'mexico'") > 1e8
