from math import exp

import numpy as np
import pytest
from pytest import approx

from tcm.model.arrays import Grouping
from tcm.model.stock import choice
from tests.model.cells import seed, seed_rows, technologies

CAR = "car_medium-petrol-ice-euro4"


def probability(preference, cost, classes):
    grouping = Grouping(np.array(classes), max(classes) + 1)
    return choice.choice_probability(np.array(preference, dtype=float), np.array(cost, dtype=float), 10.0, grouping)


def test_equation_26_choice_probability():
    # 3 exp(-11) against exp(-10), which is 3/e = 1.103638 against 1.
    assert probability([3, 1], [1100, 1000], [0, 0]) == approx([0.524633, 0.475367], abs=1e-6)


def test_equation_26_is_normalised_within_each_class():
    shares = probability([3, 1, 594001, 594001], [1100, 1000, 50, 50], [0, 0, 1, 1])
    assert shares == approx([0.524633, 0.475367, 0.5, 0.5], abs=1e-6)


def test_equation_26_a_technology_with_no_preference_does_not_set_the_least_cost():
    assert probability([3, 1, 0], [1100, 1000, 1], [0, 0, 0]) == approx([0.524633, 0.475367, 0], abs=1e-6)


def test_equation_26_stays_finite_for_costs_far_apart():
    assert probability([1, 1], [1, 1e6], [0, 0]) == approx([1, 0])


def test_equation_29_new_vehicles_by_technology():
    assert choice.new_vehicles_by_technology(2000, np.array([0.7, 0.3])) == approx([1400, 600])


def test_preference_rises_along_a_logistic_read_at_the_end_of_the_year():
    # With L(x) = 1 / (1 + exp(-x)), the end of 2012 is 30% of the way:
    # (L(-2) - L(-5)) / (L(5) - L(-5)) = (0.119203 - 0.006693) / 0.986614
    years = np.array([2009.0, 2012.0, 2014.0, 2019.0, 2040.0])
    assert choice.preference_maturity(years, 2010.0, 2020.0, 10.0) == approx([0, 0.114036, 0.5, 1, 1], abs=1e-6)


def preference(name, year):
    (row,) = seed_rows("technology", technology=name)
    if not int(row["first_sale_year"]) <= year < int(row["final_sale_year"] or 9999):
        return 0.0
    entry, maturity = int(row["entry_year"]), int(row["maturity_year"])
    progress = min(max((year + 1 - entry) / max(maturity - entry, 1), 0), 1)
    rate = seed("preference_curve", "preference_steepness")
    start, now, end = (1 / (1 + exp(-rate * (at - 0.5))) for at in (0, progress, 1))
    return float(row["preference"]) * (now - start) / (end - start)


@pytest.mark.parametrize("buyer", ["private", "fleet"])
def test_choice_probabilities_of_the_run(read, buyer):
    offered = [name for name in technologies(vehicle_class="car_medium") if preference(name, 2007) > 0]
    cost = {name: read("vsm_choice", "annual_cost", year=2007, technology=name, buyer=buyer) for name in offered}
    weight = {name: preference(name, 2007) * exp(-10 * cost[name] / min(cost.values())) for name in offered}
    actual = {name: read("vsm_choice", "probability", year=2007, technology=name, buyer=buyer) for name in offered}
    assert len(offered) > 2
    assert actual == approx({name: each / sum(weight.values()) for name, each in weight.items()})


def test_sales_of_the_run_are_split_by_size_then_buyer_then_technology(inputs, read):
    cars = [name for name in inputs.structure["technology"].positions if name.startswith("car_")]
    sales = read("vsm_num_veh", "number_of_vehicles", year=2007, technology=cars, vehicle_category="new")
    share = sum(
        seed("buyer_share", "buyer_share", 2007, fleet="car", buyer=buyer)
        * read("vsm_choice", "probability", year=2007, technology=CAR, buyer=buyer)
        for buyer in ("private", "fleet")
    )
    actual = read("vsm_num_veh", "number_of_vehicles", year=2007, technology=CAR, vehicle_category="new")
    assert actual == approx(sales * 0.6 * share)


def test_the_final_year_of_sale_is_exclusive_and_a_blank_one_is_open(read):
    def sales(name, year):
        return read("vsm_num_veh", "number_of_vehicles", year=year, technology=name, vehicle_category="new")

    # Table 24 ends Euro 3 in 2005, and gives the last motorcycle no end.
    assert sales("car_medium-petrol-ice-euro3", 2004) > 0
    assert sales("car_medium-petrol-ice-euro3", 2005) == 0
    assert sales("motorcycle-petrol-ice-economic", 2050) > 0


def test_a_cohort_older_than_every_technology_takes_the_earliest(read):
    # These were built in 1975, and no high-speed train is on sale before 1990.
    cell = {"year": 1995, "age": 20}
    cohort = read("vsm_stock_by_age", "vehicles", technology=technologies(vehicle_class="train_high_speed"), **cell)
    earliest = read(
        "vsm_stock_by_age", "vehicles", technology="train_high_speed-electricity-electric-standard1", **cell
    )
    assert earliest == cohort > 0
