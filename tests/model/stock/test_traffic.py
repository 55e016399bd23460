import numpy as np
from pytest import approx

from tcm.model.stock import feedback, traffic
from tests.model.cells import changed, journeys, rerun, seed, technologies

CAR = "car_medium-petrol-ice-euro4"


def test_equation_30_traffic_pro_rata():
    # 1 million km x 30 / 120
    assert traffic.traffic_pro_rata(1e6, 30, 120) == approx(250000)


def test_equation_31_age_weight():
    # 1 + 0.01 x (10.5 - age)
    assert traffic.mileage_weight(np.array([0, 10, 40]), 0.01, 21) == approx([1.105, 1.005, 0.705])


def test_equation_31_age_weight_is_never_negative():
    # 1 + 0.05 x (10.5 - 40) = -0.475
    assert traffic.mileage_weight(40, 0.05, 21) == 0


def test_relative_cost_is_1_where_either_year_has_no_traffic():
    assert feedback.relative_cost(np.array([0.41, 0, 0.4]), np.array([0.4, 0.4, 0])) == approx([1.025, 1, 1])


def test_equation_31_is_normalised_to_the_fleets_traffic(inputs, read):
    cars = [name for name in inputs.structure["technology"].positions if name.startswith("car_")]
    half_life = seed("survival", "service_life_years", 2010, fleet="car") / 2
    weight = {age: 1 + 0.01 * (half_life - age) for age in range(40)}
    total = sum(
        weight[age] * read("vsm_stock_by_age", "vehicles", year=2010, technology=cars, age=age) for age in weight
    )
    load = seed("capacity", "capacity", 2010, fleet="car") * seed("capacity", "load_factor", 2010, fleet="car")
    km = seed("demand", "given_demand_km", 2010, mode="car") / load
    cell = {"year": 2010, "technology": CAR, "age": 3}
    expected = km * weight[3] * read("vsm_stock_by_age", "vehicles", **cell) / total
    assert read("vsm_stock_by_age", "vehicle_km", **cell) == approx(expected)


def test_equation_30_shares_a_segment_by_numbers_of_vehicles(read):
    name = "van-diesel-ice-euro4"
    vans = read("vsm_num_veh", "number_of_vehicles", year=2010, technology=name, vehicle_category="total")
    share = vans / seed("given_fleet", "given_vehicles", 2010, fleet="van")
    km = read("tdm_demand", "tonne_km", year=2010, journey=("van", "rural")) / (1.6 * 0.11)
    assert read("vsm_veh_km", "vehicle_km", year=2010, operation=(name, "rural")) == approx(km * share)


def test_the_cost_fed_back_is_annual_cost_weighted_by_traffic_per_tonne_km(read):
    # Vans pay no VAT or purchase tax, so an old one's annuity is that of a new one.
    spending = sum(
        read("vsm_choice", "annual_cost", year=2010, technology=name, buyer="fleet")
        / 20073
        * read("vsm_stock_by_age", "vehicle_km", year=2010, technology=name)
        for name in technologies(vehicle_class="van")
    )
    expected = spending / read("tdm_demand", "tonne_km", year=2010, journey=journeys("van"))
    assert read("vsm_relative_cost", "cost_per_unit", year=2010, mode="van") == approx(expected)


def test_a_cohort_keeps_the_consumption_it_was_sold_with(inputs):
    read = rerun(changed(inputs, "consumption_index", 0.5, year=2007, technology=CAR))
    cell = {"year": 2012, "technology": CAR}
    share = read("vsm_stock_by_age", "vehicle_km", age=5, **cell) / read("vsm_stock_by_age", "vehicle_km", **cell)
    # Table 26 gives 7.1 litres on rural roads, of 32.18 MJ each.
    expected = 0.071 * 32.18 * (1 - 0.5 * share)
    assert read("deem_factor", "fuel_mj_per_km", year=2012, operation=(CAR, "rural")) == approx(expected)
