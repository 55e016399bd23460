"""The equations, against published check values and sums worked apart from them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tcm.links.appraisal.completion import carried_shares, completed, modelled_series
from tcm.links.appraisal.consumption import KG, KM, UNITS, USE_SHAPE, by_place, moments_of, response, use_of
from tcm.links.appraisal.reconciliation import reconcile
from tcm.links.appraisal.valuation import discount_factors, traffic_weights
from tcm.links.appraisal.vocabulary import ENGINES
from tests.appraisal.schemes import litres_per_km

YEARS = np.arange(2010, 2111)


def test_the_check_values_of_data_book_v2_03(book):
    default = book("default")
    year_10, year_30, year_60 = discount_factors(np.array([2033, 2053, 2083]), default.discount_rates, 2023, 2023)
    assert (round(year_10, 4), round(year_60, 4)) == (0.7089, 0.1468)
    assert year_30 == pytest.approx(0.3562784106023024, rel=1e-12)
    assert default.price_change(2019, 2023) == pytest.approx(1.1866905702068459, rel=1e-6)
    assert default.market_price_factor == 1.19


def test_carbon_values_meet_the_data_books_own_points(book):
    central = book("default").carbon_values(np.array([2023, 2025, 2030, 2040, 2050]), 2023)[:, 0, 1]
    assert central == pytest.approx([284.79, 293.53, 316.57, 368.22, 427.34], abs=0.011)


def test_discount_bands_count_from_the_current_year():
    factors = discount_factors(np.array([2008, 2010, 2055, 2056]), {0: 0.035, 31: 0.03}, 2010, 2025)
    assert factors == pytest.approx([1.035**2, 1, 1.035**-45, 1.035**-45 / 1.03])


def test_traffic_is_linear_between_modelled_years_and_grows_after_them():
    flows = traffic_weights([2030, 2040], np.array([2028, 2030, 2033, 2040, 2042]), 0.01) @ [100, 200]
    assert flows == pytest.approx([100, 100, 130, 200, 204.02])


@given(st.lists(st.tuples(st.floats(0, 1e4), st.floats(1, 200)), min_size=1, max_size=8))
def test_moments_give_what_the_equation_gives_link_by_link(example, links):
    wsp, (km, speed_kmh) = example.run.book, np.transpose(links)
    streams, in_2023 = {("car", "petrol"): km}, response(wsp, np.array([2023]))
    expected = km * litres_per_km(speed_kmh.clip(10, 130))
    assert by_place(streams, speed_kmh, wsp, in_2023[0], UNITS)[:, 0] == pytest.approx(expected)
    assert use_of(moments_of(streams, speed_kmh, wsp), in_2023)[..., UNITS].sum() == pytest.approx(expected.sum())


def test_a_mixed_flow_of_cars_in_2035_follows_the_published_rows(book):
    default = book("default")
    moments = moments_of({("car", "any"): np.array([1000.0])}, np.array([50.0]), default)
    use = use_of(moments, response(default, np.array([2035])))[0, 0]
    petrol = 356.94219 * litres_per_km(50, (0.40733269, 0.0865648, -0.00098607578, 6.5307005e-06))
    diesel = 89.981703 * litres_per_km(50, (0.49539112, 0.071026835, -0.00068329794, 5.384422e-06))
    assert use[:2, UNITS] == pytest.approx([petrol, diesel], rel=1e-5)
    assert use[:2, KG] == pytest.approx([petrol * 2.114308, diesel * 2.382624], rel=1e-5)
    assert use[2, KM] == pytest.approx(553.075, rel=1e-5)


@pytest.mark.parametrize("name", ["default", "v1.23"])
def test_a_bundled_book_is_complete_and_plausible_in_every_year(book, name):
    complete = book(name)
    assert complete.fleet_shares(YEARS).sum(axis=-1) == pytest.approx(1)
    assert complete.fleet_shares(YEARS).min() >= 0
    assert 0 < complete.kg_co2e_per_unit(YEARS).min() < complete.kg_co2e_per_unit(YEARS).max() < 2.8
    assert (complete.fuel_prices(YEARS, 2023)[..., 0] > 0.05).all()
    for engine in ENGINES:
        moments = moments_of({engine: np.ones(1)}, np.array([60.0]), complete)
        per_km = use_of(moments, response(complete, YEARS))[..., UNITS].sum(axis=(1, 2))
        assert per_km.min() > 0.02 and per_km.max() < (3 if engine[1] == "electric" else 0.7), engine


def test_the_default_grid_is_the_models_and_is_marked_derived(book, database):
    rows = book("default").rows("carbon", "electric")
    (basis,) = database.query("SELECT basis FROM common_source WHERE source = ?", [rows[0]["source"]])["basis"]
    assert basis == "derived"


def test_modelled_series_agree_with_a_stored_run(results, inputs, outputs):
    series = modelled_series(inputs, outputs, 2023)
    by_fuel = results.query(
        "SELECT fuel, sum(vehicle_km) AS km FROM result_traffic WHERE vehicle_type = 'van' AND year = 2015 GROUP BY 1"
    ).set_index("fuel")["km"]
    (vans,) = (row for row in series["fleet", "lgv"] if row["year"] == 2015)
    assert vans["diesel_share"] == pytest.approx(by_fuel["diesel"] / by_fuel.sum(), abs=0.01)
    (co2,) = results.query("SELECT g_per_kwh FROM interface_lceim_grid WHERE year = 2015 AND pollutant = 'co2'").iloc[0]
    (grid,) = (row for row in series["carbon", "electric"] if row["year"] == 2015)
    assert co2 <= 1e3 * grid["kg_co2e_per_unit"] < 1.15 * co2


def test_published_rows_stand_and_are_carried_on_by_the_models_trend():
    def rows(source, **values):
        return [{"year": int(year[1:]), "kg_co2e_per_unit": each, "source": source} for year, each in values.items()]

    key = ("carbon", "diesel")
    modelled = {key: rows("model", y2020=3.0, y2023=2.0, y2030=9.0, y2035=4.0, y2040=3.0)}
    series = completed({key: rows("book", y2023=2.5, y2035=2.4)}, modelled, "mine")[key]
    assert [row["kg_co2e_per_unit"] for row in series] == pytest.approx([3.75, 2.5, 2.4, 1.8])
    assert [row["source"] for row in series] == ["model", "book", "book", "model"]


def test_liquid_fuels_shrink_as_the_models_do():
    shares = carried_shares(np.array([0.3, 0.1, 0.6]), np.array([0.25, 0.25, 0.5]), np.array([0.125, 0.125, 0.75]))
    assert shares == pytest.approx([0.15, 0.05, 0.8])


def cars(petrol_km, litres_per_km=0.06, kg_per_litre=2.0, electric_km=0.0):
    use = np.zeros(USE_SHAPE)
    use[0, 0] = petrol_km, petrol_km * litres_per_km, petrol_km * litres_per_km * kg_per_litre
    use[0, 2] = electric_km, electric_km * 0.2, electric_km * 0.02
    return use


@pytest.mark.parametrize(
    ("method", "use", "cause", "tonnes"),
    [
        ("tuba_matrix", cars(9e5), "traffic_covered", 12),
        ("tuba_matrix", cars(1e6, litres_per_km=0.05), "speed_averaging", 20),
        ("eft", cars(1e6, kg_per_litre=2.2), "carbon_per_litre", 12),
        ("eft", cars(1e6, litres_per_km=0.07), "fuel_curves", 20),
        ("eft", cars(5e5, electric_km=5e5), "fleet_mix", -50),
    ],
)
def test_a_single_difference_is_put_down_to_its_own_cause(method, use, cause, tonnes):
    steps = reconcile({"tag_link": cars(1e6), method: use})
    causes = {name: float(value) for name, value in steps.items() if name not in ("tag_link", method)}
    assert causes == pytest.approx(dict.fromkeys(causes, 0) | {cause: tonnes}, abs=1e-9)
