"""What an analyst does, in real Chromium. The `page` fixture refuses console errors and outside requests."""

import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import tcm
from tests.support import scalar

HTML_NAME = "</script><img src=x onerror=alert(1)>\"'&{{7*7}}"
PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
CLEAN_LINKS = "SourceID,Road Type,Traffic Flow,% HDV,Speed (kph),No of Hours,Link Length (km)\n"


def settled(page):
    expect(page.locator("figure.chart:not(.drawn), [aria-busy=true]")).to_have_count(0)


def go(page, name):
    page.get_by_role("navigation", name="Pages").get_by_role("link", name=name).click()


def downloaded(page, control, folder):
    with page.expect_download() as download:
        control.click()
    path = Path(folder, download.value.suggested_filename)
    download.value.save_as(path)
    return path


def number(locator):
    return float(locator.inner_text().replace(",", ""))


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        tables = ("common_source", "common_scenario", "input_generation_mix", "input_fuel_price")
        return [connection.execute(f"SELECT * FROM {table}").fetchall() for table in tables]


def test_from_an_empty_folder_to_the_same_number_in_page_workbook_and_sql(served_from_nothing, page, tmp_path):
    page.goto(served_from_nothing)
    go(page, "Policies")
    page.get_by_role("link", name="New package").click()
    page.get_by_label("Package name").fill("dearer fuel")
    page.get_by_label("Kind of measure").select_option("fuel_duty")
    page.get_by_role("button", name="Add measure").click()
    page.get_by_label("Change: value").nth(1).fill("0.55")
    expect(page.locator("#preview pre")).to_contain_text("2035 = 0.55")
    settled(page)
    previewed = number(page.locator("#preview tr", has_text="Direct CO2, domestic").locator("td").nth(2))
    file = downloaded(page, page.get_by_role("button", name="Download TOML"), tmp_path)
    assert tomllib.loads(file.read_text())["measure"] == [
        {"kind": "fuel_duty", "fuel": ["diesel", "petrol"], "add": {"2027": 0.0, "2035": 0.55}}
    ]

    page.get_by_role("button", name="Save and run").click()
    page.get_by_role("row", name="dearer fuel").get_by_role("link", name="Compare").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("dearer fuel against none")
    figures = page.get_by_role("row", name="Direct CO2, domestic").get_by_role("link")
    without, shown = number(figures.nth(0)), number(figures.nth(1))
    assert shown == previewed < without
    figures.nth(1).click()
    assert number(page.locator("#figure")) == shown
    page.get_by_role("link", name="Run this query").click()
    in_sql = number(page.get_by_role("region", name="Result of the query").locator("td").last)

    page.goto(f"{served_from_nothing}/?policy=dearer+fuel")
    workbook = downloaded(page, page.get_by_role("link", name="Download the workbook"), tmp_path)
    rows = CalamineWorkbook.from_path(workbook).get_sheet_by_name("Summary").to_python()
    (in_workbook,) = [row[-1] for row in rows if "domestic_co2" in row and "dearer fuel" in row]
    stored = scalar(
        tcm.connect(tmp_path / "tcm.db"),
        "SELECT value FROM result_summary WHERE policy = 'dearer fuel' AND headline = 'domestic_co2' AND year = 2050",
    )
    assert [in_sql, in_workbook] == pytest.approx([stored, stored], rel=1e-12)
    assert shown == float(f"{stored:.4g}")


def test_a_bad_edit_shows_its_message_and_stores_nothing_and_a_good_one_is_kept(serve, page, brief_copy):
    page.goto(f"{serve(brief_copy)}/scenarios")
    page.get_by_label("New name").fill("my future")
    page.get_by_role("button", name="Copy and edit").click()
    page.get_by_role("link", name="Electricity generation").click()
    before = dump(brief_copy)
    cell, save = page.locator("tbody input[data-was]").first, page.get_by_role("button", name="Check and save")

    cell.fill("1.5")
    save.click()
    expect(page.locator("tbody td", has=page.locator("[aria-invalid]"))).to_contain_text("must be <= 1")
    expect(cell).to_be_focused()
    cell.fill("0.99")
    save.click()
    expect(page.get_by_role("alert")).to_contain_text("Make them total 1")
    expect(page.get_by_role("alert")).not_to_contain_text(".csv")
    expect(cell).to_have_value("0.99")
    assert dump(brief_copy) == before

    page.get_by_role("link", name="Fuel prices").click()
    page.get_by_label("Fuel", exact=False).and_(page.locator("select")).select_option("petrol")
    page.wait_for_url("**is.fuel=petrol*")
    cell.fill("0.7")
    cell.press("ArrowDown")
    page.keyboard.type("0.8")
    page.get_by_label("year, new row", exact=True).evaluate(
        PASTE, "2041\tpetrol\t0.9\t2025\r\n2042\tpetrol\t1\t2025\r\n"
    )
    page.get_by_label("Source or reason").fill("Our own outlook")
    save.click()
    expect(page.locator("#saved")).to_be_visible()
    assert tcm.connect(brief_copy).query_rows(
        "SELECT fuel, fuel_price, basis, citation FROM input_fuel_price JOIN common_source USING (source) "
        "WHERE scenario = 'my future' ORDER BY year"
    ).rows == [("petrol", price, "assumed", "Our own outlook") for price in (0.7, 0.8, 0.9, 1.0)]


def test_a_policy_named_with_html_stays_text_on_every_page_and_in_the_report(serve, page, brief_copy, tmp_path):
    address = serve(brief_copy)
    page.goto(f"{address}/policies/edit")
    page.get_by_label("Package name").fill(HTML_NAME)
    page.get_by_label("Description").fill(HTML_NAME)
    page.get_by_role("button", name="Add measure").click()
    page.get_by_text("More settings").click()
    page.get_by_role("textbox", name="Name", exact=True).fill(HTML_NAME)
    page.get_by_label("Change: year").first.fill("1990")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("rowheader", name=HTML_NAME)).to_be_visible()

    def stays_text(where="main"):
        settled(page)
        assert HTML_NAME in page.locator(where).first.text_content()
        assert page.locator("img").count() == 0

    for path in ("/run", "/policies", "/sql?sql=select policy from common_run", "/compare?wedges=1", "/?by=total"):
        page.goto(address + path)
        stays_text()
    page.locator(".plot").first.hover()
    stays_text(".tooltip")
    picture = downloaded(page, page.get_by_role("button", name="as SVG").first, tmp_path).read_text()
    assert "&lt;/script&gt;" in picture and "<img" not in picture

    page.goto(downloaded(page, page.get_by_role("link", name="Download a report"), tmp_path).as_uri())
    stays_text()
    wedges = page.locator("figure.chart", has=page.locator("svg", has_text="change by measure")).first
    wedges.locator(".plot").focus()
    assert HTML_NAME in wedges.locator(".tooltip").inner_text()
    assert page.locator("figure.chart svg").count() == page.locator("figure.chart").count() > 20
    assert downloaded(page, wedges.get_by_role("button", name="as PNG"), tmp_path).read_bytes()[:4] == b"\x89PNG"


def test_results_work_by_keyboard_fit_a_laptop_and_have_an_address(serve, page, results_file, results):
    address = serve(results_file)
    page.goto(address)
    page.get_by_role("combobox", name="Breakdown").focus()
    page.keyboard.press("ArrowDown")
    page.wait_for_url("**by=fuel*")
    expect(page.get_by_role("combobox", name="Breakdown")).to_be_focused()
    settled(page)
    page.locator(".plot").first.focus()
    page.keyboard.press("ArrowLeft")
    diesel = scalar(
        results,
        "SELECT sum(tonnes) / 1e6 FROM result_emissions WHERE year = 2049 AND fuel = 'diesel' "
        "AND pollutant = 'co2' AND stage = 'direct' AND scope = 'domestic'",
    )
    expect(page.locator(".tooltip")).to_contain_text("2049, Mt CO2")
    assert number(page.locator(".tooltip div", has_text="Diesel").first.locator("b")) == float(f"{diesel:.4g}")

    for path in ("/", "/compare", "/scenarios/grid?table=input_speed_curve", "/run", "/tables", "/sql", "/links"):
        page.goto(address + path)
        settled(page)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path


def test_a_link_file_shows_its_problems_and_then_its_results(serve, page, results_copy, tmp_path):
    page.goto(f"{serve(results_copy)}/links")
    file = tmp_path / "my links.csv"

    def upload(rows):
        file.write_text(CLEAN_LINKS + rows)
        page.locator("input[type=file]").set_input_files(file)
        page.get_by_label("Year").fill("2030")
        page.get_by_role("button", name="Work out emissions").click()

    upload("A,Urban (not London),-5,5,32,24,1\nB,Urban (not London),100,5,400,24,1\n")
    expect(page.get_by_role("alert").get_by_role("listitem")).to_have_count(2)
    expect(page.get_by_role("alert")).to_contain_text("my links.csv")
    upload("<b>A</b>,Urban (not London),12000,5,32,24,0.8\n")
    expect(page.get_by_role("cell", name="<b>A</b>")).to_have_count(4)
    tcm.connect(results_copy).links(file, 2030).write(tmp_path / "direct.csv")
    saved = downloaded(page, page.get_by_role("link", name="CSV"), tmp_path)
    assert saved.read_text() == (tmp_path / "direct.csv").read_text()
