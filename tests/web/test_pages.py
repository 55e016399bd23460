"""The pages' answers to good and bad requests, without a browser."""

import html
import re
import tomllib
from html.parser import HTMLParser
from urllib.parse import urlencode

import pytest
from werkzeug.datastructures import MultiDict

import tcm
from tcm import resources
from tcm.api.workbench import Workbench
from tcm.db.schema import INPUTS
from tcm.policy.kinds import KINDS, example_of
from tcm.policy.package import parse_package
from tcm.results.quantities import QUANTITIES
from tcm.web import tables
from tests.support import execute, scalar

pytestmark = pytest.mark.filterwarnings("ignore::tcm.errors.TcmWarning")
NONE = {"policy": "none", "scenario": "reference", "region": "uk"}


def text(response):
    return html.unescape(re.sub(r"<[^>]*>", "", response.text))


class Submission(HTMLParser):
    """What a browser would send for a page's controls as they stand."""

    def __init__(self, page):
        super().__init__()
        self.form, self._select = MultiDict(), None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.form.add(given["name"], given.get("value", ""))
        self._select = given["name"] if tag == "select" else self._select if tag in ("option", "optgroup") else None
        if tag == "option" and self._select and ("selected" in given or self._select not in self.form):
            self.form[self._select] = given["value"]


def resubmit(visitor, address, page, **changes):
    return visitor.post(address, Submission(page.text).form.to_dict(flat=False) | changes)


def settings(definition):
    """A selector's words may come back in another order, and an empty table is left out."""
    measures = [step.measure for step in parse_package(definition, "package.toml").steps]
    return [
        (
            each.kind,
            {key: sorted(value) if isinstance(value, list) else value for key, value in each.model_dump().items()},
        )
        for each in measures
    ]


def test_every_page_answers_on_both_databases(visit, brief):
    visitor = visit(brief)
    year = scalar(tcm.connect(brief), "SELECT max(year) FROM result_summary")
    paths = [f"/tables?table={name}" for name in ("result_emissions", "interface_vsm_num_veh&page=2", "common_policy")]
    paths += ["/", "/compare", "/scenarios", "/scenarios/grid", "/policies", "/policies/edit", "/run", "/sql", "/links"]
    paths += [
        f"/tables?table=result_fleet&is.year={year}&is.fuel=o'%25:x",
        "/download/table.csv",
        "/download/table.xlsx",
    ]
    paths += [f"/explain?{urlencode(NONE)}&show={name}&year={year}&vehicle_type=car" for name in ("energy", "cars")]
    paths += [f"/explain?{urlencode(NONE)}&show=passenger_km&vehicle_type=walk", "/compare/comparison.csv"]
    for path in paths:
        response = visitor.get(path)
        assert response.status_code == 200 and b'role="alert"' not in response.data, path


def test_every_quantity_has_a_page_and_every_shape_of_input_table_a_grid(visit, brief_copy):
    visitor = visit(brief_copy)
    visitor.post("/scenarios", {"name": "mine", "parent": "reference"})
    for name, quantity in QUANTITIES.items():
        assert f"{quantity.title}, by" in visitor.get("/", show=name).text
    shapes = {(len(each.scope), bool(each.axes), *sorted({f.kind for f in each.values})): each for each in INPUTS}
    for table in shapes.values():
        assert "Check and save" in visitor.get("/scenarios/grid", scenario="mine", table=table.name).text


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("/?show=energi", "Did you mean 'energy'"),
        ("/?from=soon", "'soon' is not a year"),
        ("/?from=2040&to=2030", "ends before it begins"),
        ("/?region=mars", "no region 'mars'"),
        ("/?vehicle_type=walk", "is not modelled in uk under none"),
        ("/?policy=adopted", "have not been run"),
        ("/?show=%00", "null character"),
        ("/explain?policy=adopted&scenario=reference&region=uk&show=cars", "policy 'adopted'"),
        ("/explain?policy=none&scenario=reference&region=uk&show=cars&year=1066", "outside the run"),
        ("/compare?to=2199", "outside the years"),
        ("/tables?table=common_run;drop", "no table"),
        ("/tables?is.year=soon", "must be a whole number"),
        ("/sql?sql=delete from common_run", "can only read"),
        ("/sql?sql=select 1) /*", "leaves a quotation or a comment open"),
        ("/links/results?upload=gone", "no longer held"),
    ],
)
def test_a_bad_address_says_what_is_wrong(visit, brief_file, path, message):
    assert message in text(visit(brief_file).get(path))


def test_sql_is_limited_in_rows_and_time_and_cannot_write(visit, brief, monkeypatch):
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT {} FROM n; -- for ever"
    table, has_more = Workbench(brief).query_limited(endless.format("i"), 3, 60)
    assert (table.rows, has_more) == ([(1,), (2,), (3,)], True)
    assert Workbench(brief).query_limited("/* one */ SELECT ';'", 1, 60)[0].rows == [(";",)]
    visitor = visit(brief)
    monkeypatch.setattr(tables, "MOST_ROWS_SAVED", 5)
    assert "more than 5 rows" in text(visitor.get("/sql/query.csv", sql=endless.format("i")))
    assert "can only read" in text(visitor.get("/sql", sql="DELETE FROM result_headline"))
    assert scalar(tcm.connect(brief), "SELECT count(*) FROM result_headline") > 0
    monkeypatch.setattr(tables, "MOST_SECONDS", 0.2)
    assert "stopped after 0.2 seconds" in text(visitor.get("/sql", sql=endless.format("max(i)")))


def test_each_kinds_example_and_each_shipped_package_come_back_from_their_forms_unchanged(visit, brief_copy, tmp_path):
    file = tmp_path / "every.toml"
    file.write_text('name = "every"\n' + "\n".join(map(example_of, KINDS.values())))
    tcm.connect(brief_copy).load(file)
    visitor = visit(brief_copy)
    for path in (file, *resources.SEED_DATA.glob("policies/*.toml")):
        page = visitor.get("/policies/edit", policy=tomllib.loads(path.read_text())["name"])
        assert settings(resubmit(visitor, "/policies/edit", page, action="download").text) == settings(path.read_text())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": ""}, "Give the package a name"),
        ({"name": "adopted"}, "comes with tcm"),
        ({"name": "taken"}, "already a package"),
        ({"0.operation.value": ["lots", "1"]}, "Measure 1: add cannot be 'lots'"),
        ({"0.operation.key": ["2030", "2030"]}, "Measure 1: 2030 is given twice"),
        (
            {"0.operation.key": ["1990"], "0.operation.value": ["-9"]},
            "Measure 1 (fuel_duty): it takes fuel_duty out of",
        ),
    ],
)
def test_a_bad_package_is_refused_by_measure_and_not_stored(visit, brief_copy, changes, message):
    Workbench(brief_copy).save_policy('name = "taken"', "reference", "uk")
    visitor, stored = visit(brief_copy), Workbench(brief_copy).defined("policy")
    page = visitor.post("/policies/edit", {"name": "mine", "action": "add", "new_kind": "fuel_duty"})
    assert message in text(resubmit(visitor, "/policies/edit", page, action="save", **changes))
    assert Workbench(brief_copy).defined("policy") == stored


def test_stale_results_are_marked_and_run_again_and_a_failed_run_says_why(visit, brief_copy):
    visitor = visit(brief_copy)
    assert "are stale" not in visitor.get("/").text
    execute(brief_copy, "UPDATE input_fuel_price SET fuel_price = 1.1 * fuel_price")
    assert "are stale" in visitor.get("/").text and 'badge stale">stale' in visitor.get("/run").text
    visitor.post("/run/stale", {})
    visitor.wait_for_runs()
    assert "are stale" not in visitor.get("/").text

    assert "no policy 'file.toml'" in text(visitor.post("/run", NONE | {"policy": "file.toml"}))
    execute(brief_copy, "UPDATE input_segment_share SET segment_share = segment_share / 2")
    visitor.post("/run", NONE)
    visitor.wait_for_runs()
    assert "Make them total 1" in visitor.get("/run").text
    visitor.post("/run/delete", NONE)
    assert "no results yet" in visitor.get("/").text


def test_a_scenarios_rows_can_be_added_confirmed_and_undone_but_a_shipped_one_is_kept(visit, brief_copy):
    visitor, database = visit(brief_copy), Workbench(brief_copy)
    assert "already a scenario" in visitor.post("/scenarios", {"name": "Reference", "parent": "reference"}).text
    visitor.post("/scenarios", {"name": "=mine", "parent": "reference"})
    address = "/scenarios/grid?table=input_fuel_price&is.fuel=petrol&scenario="
    row = {"new-0.year": "2033", "new-0.fuel": "petrol", "new-0.fuel_price": "700", "new-0.price_year": "2025"}
    assert "Copy it, and edit the copy" in visitor.post(address + "reference", row).text
    address += "%3Dmine"
    assert "Did you mean 'petrol'" in text(visitor.post(address, row | {"new-0.fuel": "petrl"}))
    assert "The unusual values are right" in visitor.post(address, row).text
    assert database.own_rows("=mine", "uk") == {}
    assert "Saved" in visitor.post(address, row | {"accept_outliers": "yes"}, follow_redirects=True).text
    assert database.assumptions("=mine", "uk", "input_fuel_price")[2033, "petrol"].row["fuel_price"] == 700
    resubmit(visitor, address, visitor.get(address), action="undo", undo='[2033, "petrol"]')
    assert database.own_rows("=mine", "uk") == {}


def test_an_undo_that_would_break_shares_is_refused(brief_copy):
    database, table = Workbench(brief_copy), "input_segment_share"
    database.copy_scenario("mine", "reference")
    rows = database.assumptions("mine", "uk", table)
    first, second = sorted(key for key in rows if key[1] == "car")[:2]
    edits = [
        {
            "year": str(key[0]),
            "mode": key[1],
            "segment": key[2],
            "segment_share": str(rows[key].row["segment_share"] + by),
        }
        for key, by in ((first, 0.05), (second, -0.05))
    ]
    database.edit_scenario("mine", "uk", table, edits)
    with pytest.raises(tcm.InputError, match="Make them total 1"):
        database.undo_edits("mine", "uk", table, [first])
    assert database.own_rows("mine", "uk") == {table: 2}
