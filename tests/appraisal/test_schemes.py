"""Whole appraisals: years, periods, money, warnings, and mistakes in the scheme file."""

import numpy as np
import pytest

from tests.appraisal.schemes import (
    ALL_DAY,
    HEAD,
    KG_PER_LITRE,
    LINKS,
    MATRICES,
    ONE_YEAR,
    TAG_ONLY,
    column,
    litres_per_km,
    pairs,
    petrol_links,
    warned,
)

SIMPLE = ONE_YEAR + TAG_ONLY + ALL_DAY + LINKS
ROAD = petrol_links(("a", 100, 60, 1))
PERIODS = '[[period]]\nname = "am"\nhours = 3\nannualisation = 253\n[[period]]\nname = "rest"\nannualisation = 8001\n'
FLAT_BOOK = {
    "common_databook": "databook,description,origin\nflat,Round figures,imported\n",
    "common_source": "source,basis,citation,licence\nround,assumed,For a test,MIT\n",
    "input_tag_curve": "databook,vehicle,fuel,year,a,b,c,d,caveat,source\n"
    "flat,car,petrol,2000,0,0.1,0,0,,round\nflat,car,petrol,2200,0,0.1,0,0,,round\n"
    "flat,car,electric,2000,0,0.2,0,0,,round\nflat,car,electric,2200,0,0.2,0,0,,round\n",
    "input_tag_fleet": "databook,vehicle,year,petrol_share,diesel_share,electric_share,source\n"
    "flat,car,2030,1,0,0,round\nflat,car,2080,0.5,0,0.5,round\n",
    "input_tag_carbon": "databook,fuel,year,kg_co2e_per_unit,source\n"
    "flat,petrol,2030,2,round\nflat,electric,2030,0.1,round\n",
    "input_tag_fuel_price": "databook,fuel,year,resource_cost,duty,price_year,source\n"
    "flat,petrol,2030,0.7,0.5,2023,round\nflat,electric,2030,0.3,0,2023,round\n",
    "input_tag_carbon_value": "databook,sector,year,low,central,high,price_year,source\n"
    "flat,untraded,2030,100,200,300,2023,round\nflat,traded,2030,10,20,30,2023,round\n",
}


def test_sixty_years_of_tonnes_and_money_against_a_plain_loop(appraise, database, tmp_path):
    (tmp_path / "book").mkdir()
    for name, text in FLAT_BOOK.items():
        (tmp_path / "book" / f"{name}.csv").write_text(text)
    database.load(tmp_path / "book")
    scheme = HEAD.replace("v1.23", "flat") + TAG_ONLY + "modelled_years = [2040, 2030]\ntraffic_growth = 0.01\n"
    scheme += 'price_year = 2019\npresent_value_year = 2025\nunit_of_account = "market_prices"\n'
    flows = {"dm2030": 100, "dm2040": 100, "ds2030": 110, "ds2040": 130}
    files = {name: f"id,Car,Speed (kph),Length (km)\na,{flow},50,2\n" for name, flow in flows.items()}
    result = appraise(scheme + ALL_DAY + '[[links]]\nfile = "{case}{year}.csv"\n', **files)

    expected, factor = np.zeros(6), 1.035**-4
    for year in range(2030, 2090):
        factor /= 1.035 if year <= 2055 else 1.03
        km = 2 * 8760 * (10 + 2 * (year - 2030) if year <= 2040 else 30 * 1.01 ** (year - 2040))
        electric = min((year - 2030) / 100, 0.5)
        litres, kwh, money = km * (1 - electric) * 0.1, km * electric * 0.2, factor * 1.19 * 81.1085 / 96.2507
        carbon = -(litres * 2e-3 * 200 + kwh * 1e-4 * 20) * money
        expected += (
            litres * 2e-3,
            kwh * 1e-4,
            carbon,
            carbon * 1.5,
            (litres * 0.7 + kwh * 0.3) * money,
            litres * 0.5 * money,
        )
    names = (
        "untraded_change_t traded_change_t carbon_benefit_central carbon_benefit_high fuel_cost_change fuel_duty_change"
    )
    assert result.frame()[names.split()].iloc[0].tolist() == pytest.approx(expected)
    assert column(result, "link-changes", "change_t") == pytest.approx([expected[:2].sum()])
    kinds = column(result, "years", "traffic", scheme_case="ds")
    assert [kinds[at] for at in (0, 1, 10, 11)] == ["modelled", "interpolated", "modelled", "extrapolated"]


def test_periods_are_annualised_by_their_own_hours(appraise):
    scheme = ONE_YEAR + TAG_ONLY + PERIODS + '[[links]]\nfile = "{period}.csv"\n'
    by_class = "id,Car,Speed (kph),Length (km)\na,900,30,2\n"
    result = appraise(scheme, am=by_class, rest=petrol_links(("a", 100, 80, 2)))
    assert column(result, "periods", "vehicle_km", scheme_case="dm") == pytest.approx([900 * 2 * 253, 100 * 2 * 8001])
    assert column(result, "periods", "co2e_t", period="rest")[0] == pytest.approx(
        200 * 8001 * litres_per_km(80) * KG_PER_LITRE / 1e3
    )
    assert not warned(result, "annualisation") + warned(result, "daily_speed")
    assert "cover 2,277 hours" in warned(appraise(scheme.replace("8001", "1518")), "annualisation")
    daily = petrol_links(("a", 2400, 80, 2)).replace(",1,2\n", ",24,2\n")
    assert warned(appraise(scheme, rest=daily), "daily_speed")


def test_the_entry_that_names_most_stands(appraise):
    scheme = ONE_YEAR + TAG_ONLY + ALL_DAY + '[[links]]\nfile = "old.csv"\n[[links]]\ncase = "ds"\nfile = "new.csv"\n'
    result = appraise(scheme, old=ROAD, new=petrol_links(("a", 150, 60, 1)))
    assert column(result, "years", "vehicle_km") == pytest.approx([876000, 1314000])


def test_links_missing_from_one_case_are_counted_and_reported(appraise):
    result = appraise(
        SIMPLE, dm=petrol_links(("a", 100, 60, 1), ("old", 10, 60, 1)), ds=ROAD + "bypass,Rural,50,100,60,1,1\n"
    )
    message = warned(result, "missing_links")
    assert "count as new roads: bypass." in message and "count as closed: old." in message
    assert column(result, "link-changes", "found_in") == ["with_scheme", "without_scheme", "both"]
    assert column(result, "summary", "litres_change") == pytest.approx([40 * 8760 * litres_per_km(60)])


@pytest.mark.parametrize(("flow", "speed", "is_warned"), [(100, 32, True), (100, 40, False), (150, 32, False)])
def test_a_result_that_rests_on_small_changes_of_speed(appraise, flow, speed, is_warned):
    result = appraise(SIMPLE, dm=petrol_links(("a", 100, 30, 1)), ds=petrol_links(("a", flow, speed, 1)))
    assert bool(warned(result, "small_speed_changes")) == is_warned


def test_mixed_traffic_by_all_three_methods(appraise, database, tmp_path):
    links = "id,Road Type,Car,LGV,OGV1,OGV2,PSV,Speed (kph),Length (km),Hours\n"
    links += "a,Rural,800,100,30,40,5,{},3,1\nb,Urban,500,50,9,2,8,25,1,1\n"
    scheme = HEAD + "modelled_years = [2032]\nappraisal_years = 25\n" + ALL_DAY + LINKS
    scheme += MATRICES.replace("{case}", "od").replace('fuel = "petrol"\n', "")
    result = appraise(scheme, dm=links.format(40), ds=links.format(70), od=pairs((1, 2, 700, 6, 4)))
    steps = result.frame("reconciliation").pivot(index=["scheme_case", "year"], columns="step", values="co2e_t")
    to_link = steps[["tuba_matrix", "traffic_covered", "speed_averaging"]].sum(axis=1)
    to_eft = steps[["tag_link", "carbon_per_litre", "fleet_mix", "fuel_curves"]].sum(axis=1)
    assert to_link.tolist() == pytest.approx(steps["tag_link"].tolist())
    assert to_eft.tolist() == pytest.approx(steps["eft"].tolist())
    by_vehicle = result.frame("vehicles").query("scheme_case == 'dm' and year == 2032").groupby(["method", "vehicle"])
    for method in ("tag_link", "eft"):
        expected_km = [8760 * km for km in (2900, 350, 99, 122, 23)]
        assert by_vehicle["vehicle_km"].sum()[method].tolist() == pytest.approx(expected_km)
    assert "OGV1, OGV2, PSV" in warned(result, "databook")

    # The collapsed links give what `tcm links` gives link by link, here in a year that was not modelled.
    alone = database.links(tmp_path / "dm.csv", 2040).frame("energy")["total_co2e_t_per_year"].sum()
    assert steps["eft"]["dm", 2040] == pytest.approx(alone)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "appraisal_years",
            "apraisal_years",
            "line 5: there is no key 'apraisal_years'. Did you mean 'appraisal_years'",
        ),
        ('"v1.23"', '"1.23"', "line 3: There is no data book '1.23'. Did you mean 'v1.23'"),
        ("annualisation =", "annualization =", "line 8: [[period]] has no key 'annualization'. Did you mean"),
        ('"minutes"', '"minuts"', "line 22: there is no unit 'minuts'. Did you mean 'minutes'"),
        ('unit = "km"\n', "", "line 23: [[distance]] needs unit"),
        ('"car"', '"ogv1"', "TAG has no curve"),
        ('"vehicles"', '"persons"', "line 9: its trips are in persons, so it needs persons_per_vehicle"),
        ("[[time]]", '[[time]]\ncase = "dm"', "no [[time]] is for case ds, year 2023, period day, user_class cars"),
        ("[[time]]", '[[time]]\nperiod = "days"', "line 19: there is no period 'days'. Did you mean 'day'"),
        ("{case}", "{csae}", "line 14: there is no placeholder {csae}. Did you mean 'case'"),
        ("{case}", "{case}x", "dmx.csv. Did you mean 'dm.csv'"),
        ("[[period]]", "[period]", "line 6: each must begin with [[period]]"),
        ('"ds"', '["ds", "dm"]', "line 2: 'dm' is the without-scheme case"),
        ("[2023]", "[2023, 2023]", "modelled_years has 2023 twice"),
        ("= 8760", "= nan", "line 8: annualisation cannot be nan"),
        ("= 8760", "= 8760\nprice_year = 2010", "goes above the first [[table]]"),
        ("appraisal_years = 1", 'methods = "eft"', "line 5: eft needs links"),
        ("appraisal_years = 1", "price_year = 2040", "cannot turn 2023 prices into 2040 prices"),
        ("appraisal_years = 1", 'fleet = "adoptd"', "line 5: There is no policy 'adoptd'"),
        ("appraisal_years = 1", 'area = "wals"', "line 5: There is no area 'wals'. Did you mean 'wales'"),
        ("= 8760", "8760", "not valid TOML"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_the_nearest_word(refused, old, new, message):
    cells = pairs((1, 2, 100, 6, 6))
    assert message in refused((ONE_YEAR + ALL_DAY + MATRICES).replace(old, new, 1), dm=cells, ds=cells)


def test_two_entries_for_one_cell_and_faults_in_two_link_files(refused):
    assert "Narrow one of them" in refused(SIMPLE + LINKS, dm=ROAD, ds=ROAD)
    message = refused(SIMPLE, dm=petrol_links(("a", -1, 60, 1)), ds=petrol_links(("a", 1, 0, 1)))
    assert "dm.csv, row 2" in message and "ds.csv, row 2" in message


def test_flows_by_class_beside_a_daily_total_are_for_24_hours(appraise):
    links = "Link ID,AADT,Car,Speed (kph),Length (km)\na,2400,2400,30,1\n"
    result = appraise(ONE_YEAR + TAG_ONLY + ALL_DAY + LINKS, dm=links, ds=links)
    assert column(result, "links", "vehicle_km", scheme_case="dm") == pytest.approx([2400 * 365])


def test_a_road_type_for_a_file_that_has_its_own_is_refused_in_the_scheme_s_terms(refused):
    links = petrol_links(("a", 100, 50, 1))
    message = refused(ONE_YEAR + ALL_DAY + LINKS + 'road_type = "urban"\n', dm=links, ds=links)
    assert "give each link's road type" in message and "--" not in message
