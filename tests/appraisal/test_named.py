"""Listing, deleting and dumping link runs, appraisals, data sets and data books."""

import csv
import io
import shutil

import pytest

import tcm
from tcm.api import Database
from tcm.db.schema import TABLES
from tcm.inputs.reader import text_sheet
from tcm.run import links as link_runs
from tests.support import edit, execute, scalar, seed_rows

LINKS = "SourceID,Road Type,Traffic Flow,% HDV,Speed (kph),No of Hours,Link Length (km)\nA,Rural,1000,5,60,24,2\n"
OWN_SETS = (
    "INSERT INTO common_data_set VALUES ('mine', 'Mine')",
    "INSERT INTO input_link_fuel SELECT 'mine', fuel, mj_per_kg, co2_kg_per_kg, litres_per_kg, source "
    "FROM input_link_fuel",
    "INSERT INTO common_databook VALUES ('book', 'Mine', 'partial')",
    "INSERT INTO input_tag_market_price SELECT 'book', 1.2, source FROM input_tag_market_price",
)


def quiet(location):
    return Database(location, report=lambda message: None)


@pytest.fixture(scope="module")
def named_file(seeded_file, tmp_path_factory):
    """Link run eft reads data set mine, and link run tag and the appraisal read data book book."""
    folder = tmp_path_factory.mktemp("named")
    path, links = shutil.copy(seeded_file, folder / "tcm.db"), folder / "links.csv"
    links.write_text(LINKS)
    database = quiet(path)
    database.dump_data_set(folder / "set", "default")
    database.dump_databook(folder / "book", "default")
    execute(path, *OWN_SETS)
    database.links(links, 2025, name="eft", data_set="mine", fleet="none")
    database.links(links, 2025, name="tag", method="tag", databook="book")
    database.appraise(databook="book")
    return path


@pytest.fixture
def path(named_file, tmp_path):
    """A copy, where `cli` finds it."""
    (tmp_path / "links.csv").write_text(LINKS)
    return shutil.copy(named_file, tmp_path / "tcm.db")


def listed(location, kind, column):
    table = quiet(location).listing(kind)
    return {row[0]: row[table.columns.index(column)] for row in table.rows}


def stale(location):
    found = {}
    for kind in ("link-runs", "appraisals"):
        for row in quiet(location).listing(kind).rows:
            assert row[1] == ("stale" if row[-1] else "current")
            found |= {row[0]: row[-1]} if row[-1] else {}
    return found


def rows_under(location, key, name):
    tables = [table.name for table in TABLES.values() if table.key_names[:1] == [key]]
    counts = " + ".join(f"(SELECT count(*) FROM {table} WHERE {key} = '{name}')" for table in tables)
    return scalar(quiet(location), f"SELECT {counts}")


def test_listings_show_what_is_stored(path, cli):
    runs = list(csv.DictReader(io.StringIO(cli("list", "link-runs", "--format", "csv").stdout)))
    assert [(run["link_run"], run["status"], run["year"]) for run in runs] == [
        ("eft", "current", "2025"),
        ("tag", "current", "2025"),
    ]
    assert listed(path, "appraisals", "status") == {"five-links": "current"}
    assert listed(path, "data-sets", "bundled") == {"default": "yes", "eft-v8-euro": "yes", "mine": "no"}
    assert listed(path, "data-sets", "input_rows")["mine"] == len(seed_rows("input_link_fuel"))
    assert listed(path, "databooks", "used_by")["book"] == "link run 'tag', appraisal 'five-links'"
    with pytest.raises(tcm.TcmError, match="Did you mean 'link-runs'"):
        quiet(path).listing("link_runs")


def test_bundled_sets_are_listed_before_they_are_loaded(seeded_file):
    assert listed(seeded_file, "databooks", "input_rows") == {"default": 0, "v1.23": 0}
    assert listed(seeded_file, "link-runs", "status") == {}


@pytest.mark.parametrize(
    ("change", "runs", "cause"),
    [
        ("UPDATE input_link_fuel SET mj_per_kg = 40 WHERE data_set = 'mine'", "eft", "data set mine"),
        ("DELETE FROM input_link_no2", "eft tag five-links", "data set default"),
        ("UPDATE common_databook SET origin = 'imported' WHERE databook = 'book'", "tag five-links", "data book book"),
        ("UPDATE input_tag_deflator SET deflator = 2 * deflator", "tag five-links", "data book default"),
        ("UPDATE input_horizon SET last_year = 2040", "eft tag five-links", "scenario reference"),
        ("DELETE FROM common_policy WHERE policy = 'adopted'", "tag five-links", "policy adopted"),
        (
            "UPDATE common_policy SET definition = 'name = \"adopted\"' WHERE policy = 'adopted'",
            "tag five-links",
            "policy adopted",
        ),
        ("DELETE FROM common_link_run_input WHERE link_run = 'tag'", "tag", "not recorded"),
        ("UPDATE common_data_set SET description = 'Other words'", "", ""),
        ("DELETE FROM input_link_euro_share WHERE data_set = 'eft-v8-euro'", "", ""),
    ],
)
def test_a_change_in_sql_makes_stale_only_what_read_it(path, change, runs, cause):
    edit(path, change)
    assert stale(path) == dict.fromkeys(runs.split(), cause)


def test_a_change_during_a_run_is_stale_until_it_is_undone(path, monkeypatch):
    run_links, scale = link_runs.run_links, "UPDATE input_link_fuel SET mj_per_kg = mj_per_kg * {}"

    def interrupted(*arguments):
        edit(path, scale.format(2))
        return run_links(*arguments)

    monkeypatch.setattr(link_runs, "run_links", interrupted)
    quiet(path).links(path.parent / "links.csv", 2025, name="eft")
    assert stale(path)["eft"] == "data set default"
    edit(path, scale.format(0.5))
    assert stale(path) == {}
    assert listed(path, "data-sets", "used_by")["mine"] == ""


def test_delete_removes_every_row_of_one_and_none_of_another(path, cli):
    kept = rows_under(path, "link_run", "tag")
    assert "Deleted link run 'eft'" in cli("delete", "--link-run", "eft", "--data-set", "mine").stderr
    assert cli("delete", "--appraisal", "five-links").exit_code == 0
    for key, name in (("link_run", "eft"), ("data_set", "mine"), ("appraisal", "five-links")):
        assert rows_under(path, key, name) == 0
    assert rows_under(path, "link_run", "tag") == kept > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--appraisal", "five-link"), "Did you mean 'five-links'?"),
        (("--data-set", "mien"), "Did you mean 'mine'?"),
        (("--databook", "book"), "is used by link run 'tag', appraisal 'five-links'"),
        (("--databook", "v1.23"), "comes with tcm"),
        (("-p", "none"), "separate command"),
    ],
)
def test_a_refused_delete_removes_nothing(path, cli, options, message):
    before = rows_under(path, "link_run", "eft")
    result = cli("delete", "--link-run", "eft", *options)
    assert result.exit_code == 1
    assert message in result.stderr
    assert rows_under(path, "link_run", "eft") == before


def test_delete_on_postgres(new_postgres, tmp_path):
    url, links = new_postgres(), tmp_path / "links.csv"
    links.write_text(LINKS)
    database = quiet(url)
    database.load()
    execute(url, OWN_SETS[0])
    database.links(links, 2025, name="eft", data_set="mine", fleet="none")
    with pytest.raises(tcm.TcmError, match="There is no stored appraisal"):
        database.delete_named(link_run="eft", appraisal="absent")
    assert listed(url, "link-runs", "status") == {"eft": "current"}
    assert listed(url, "data-sets", "used_by")["mine"] == "link run 'eft'"
    assert database.delete_named(link_run="eft", data_set="mine") == ["link run 'eft'", "data set 'mine'"]
    assert rows_under(url, "link_run", "eft") == rows_under(url, "data_set", "mine") == 0


@pytest.mark.parametrize(
    ("option", "name", "target"),
    [
        ("--data-set", "mine", "out"),
        ("--data-set", "eft-v8-euro", "out.xlsx"),
        ("--databook", "default", "out.xlsx"),
    ],
)
def test_dump_then_load_changes_nothing(path, cli, option, name, target):
    assert cli("dump", target, option, name).exit_code == 0
    assert "Nothing changes" in cli("load", target).stderr
    assert stale(path) == {}


def test_an_edited_copy_loads_under_its_new_name(path, cli):
    cli("dump", "copy", "--data-set", "mine", "--as", "double")
    file = path.parent / "copy" / "input_link_fuel.csv"
    header, *fuels = csv.reader(file.read_text().splitlines())
    at = header.index("co2_kg_per_kg")
    doubled = [[*row[:at], str(2 * float(row[at])), *row[at + 1 :]] for row in fuels]
    file.write_text("\n".join(map(",".join, [header, *doubled])))
    assert cli("load", "copy").exit_code == 0
    assert stale(path) == {}
    quiet(path).links("links.csv", 2025, name="double", data_set="double", fleet="none")
    co2 = "SELECT kg_per_year FROM result_link_emissions WHERE pollutant = 'co2' AND link_run = '{}'"
    assert scalar(quiet(path), co2.format("double")) == pytest.approx(2 * scalar(quiet(path), co2.format("eft")))


def test_a_copied_book_loads_into_another_database(path, seeded_copy, cli):
    cli("dump", "copy.xlsx", "--databook", "default", "--as", "copy")
    assert cli("--db", seeded_copy, "load", "copy.xlsx").exit_code == 0
    assert rows_under(seeded_copy, "databook", "copy") == rows_under(path, "databook", "default")


def test_a_copy_cannot_overwrite_a_set_by_mistake(path, cli):
    assert "already a data set 'default'" in cli("dump", "out", "--data-set", "mine", "--as", "Default").stderr
    assert "Did you mean 'book'?" in cli("dump", "out", "--databook", "bok").stderr
    assert "dumped alone" in cli("dump", "out", "--databook", "book", "--all").stderr
    cli("dump", "out.xlsx", "--data-set", "mine")
    assert "already there" in cli("dump", "out.xlsx", "--data-set", "mine").stderr
    assert "its rows are for data set 'mine'" in cli("load", "out.xlsx", "--name", "other").stderr


def test_text_in_memory_is_read_as_a_sheet(tmp_path):
    table = text_sheet(tmp_path / "absent.csv", b"origin;trips\n1;2,5\n").table(["origin", "trips"])
    assert table.numbers("trips").tolist() == [2.5]
