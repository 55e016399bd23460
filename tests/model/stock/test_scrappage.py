from math import exp

import numpy as np
from pytest import approx

from tcm.model.stock import scrappage
from tests.model.cells import changed, seed, technologies


def log_car_survival(age):
    return scrappage.log_survival(np.asarray(age, dtype=float), 21.0, 7.0, -7.0)


def survival(fleet, year, age):
    life, steepness, shift = (
        seed("survival", name, year, fleet=fleet) for name in ("service_life_years", "steepness", "age_shift_years")
    )
    return exp(-(((age - shift) / life) ** steepness))


def test_equation_02_new_vehicles():
    # 1050 - 1000 + 80
    assert scrappage.new_vehicles(1050, 1000, 80) == 130


def test_equation_23_survival():
    # Table 12's car. Age 7: exp(-(14/21)^7) = exp(-128/2187). Age 14: exp(-1).
    assert np.exp(log_car_survival([7, 14])) == approx([0.943152, 0.367879], abs=1e-6)


def test_equation_23_a_service_life_of_21_is_a_mean_life_of_12_6_years():
    # 21 x Gamma(1 + 1/7) - 7 = 21 x 0.935438 - 7
    assert np.exp(log_car_survival(np.arange(0.005, 60, 0.01))).sum() * 0.01 == approx(12.644, abs=0.002)


def test_equation_24_scrappage_probability():
    # 1 - exp(-(1 - (20/21)^7)) = 1 - exp(-0.289319)
    assert scrappage.scrappage_probability(log_car_survival(14), log_car_survival(13)) == approx(0.251227, abs=1e-6)


def test_equation_24_is_1_where_survival_underflows():
    # (67/21)^7 is about 3400, and exp(-3400) is 0 in floating point.
    assert scrappage.scrappage_probability(log_car_survival(60), log_car_survival(59)) == 1


def test_equation_25_new_vehicles_stop_at_zero():
    # 950 - (1000 - 80) = 30, and 800 - (1000 - 80) would be -120.
    assert scrappage.new_vehicles(np.array([950, 800]), 1000, 80) == approx([30, 0])


def test_the_oldest_age_is_scrapped_even_if_the_curve_would_keep_it(inputs):
    probability = scrappage.scrappage_by_age(changed(inputs, "service_life_years", 1000.0))
    assert probability[:, -2].max() < 0.01
    assert (probability[:, -1] == 1).all()


def test_service_life_can_vary_by_year(inputs):
    longer = changed(inputs, "service_life_years", 21.0, fleet="car")
    longer = changed(changed(longer, "steepness", 7.0), "age_shift_years", -7.0)
    longer = changed(longer, "service_life_years", 42.0, year=1996, fleet="car")
    at_14 = scrappage.scrappage_by_age(longer)[:2, 14, inputs.structure["fleet"].positions["car"]]
    # Twice the life divides the exponent by 2^7: 1 - exp(-0.289319 / 128)
    assert at_14 == approx([0.251227, 0.002258], abs=1e-6)


def test_the_ages_of_a_steadily_growing_fleet():
    # Survival 1, 0.5, 0 over sales 1, 1/1.25, ... gives weights 1, 0.4, 0.
    shares = scrappage.steady_age_shares(np.array([[0.0], [0.5], [1.0]]), np.array([0.25]))
    assert shares.ravel() == approx([5 / 7, 2 / 7, 0])


def test_a_cohort_of_the_run_decays_along_its_curve(read):
    name = "car_medium-petrol-ice-euro4"
    left = read("vsm_stock_by_age", "vehicles", year=2007, technology=name, age=0)
    for age in range(1, 15):
        left *= survival("car", 2007 + age, age) / survival("car", 2007 + age, age - 1)
    assert read("vsm_stock_by_age", "vehicles", year=2021, technology=name, age=14) == approx(left)


def test_scrapping_is_dated_in_the_year_whose_sales_replace_it(read):
    vans = technologies(vehicle_class="van")
    lost = sum(
        read("vsm_stock_by_age", "vehicles", year=2009, technology=vans, age=age)
        * (1 - survival("van", 2010, age + 1) / survival("van", 2010, age))
        for age in range(35)
    )
    last, now = (seed("given_fleet", "given_vehicles", year, fleet="van") for year in (2009, 2010))
    cell = {"year": 2010, "technology": vans}
    assert read("vsm_num_veh", "number_of_vehicles", vehicle_category="scrapped", **cell) == approx(lost)
    assert read("vsm_num_veh", "number_of_vehicles", vehicle_category="new", **cell) == approx(now - last + lost)
