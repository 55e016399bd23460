import pytest
from pytest import approx

from tcm.model.stock import fleet_size
from tests.model.cells import changed, journeys, rerun, seed, technologies

# The fleet, its journeys, and capacity x load from the guide's Tables 5 to 11.
PRINTED_LOADS = {
    "equation_11_motorcycles": ("motorcycle", journeys("motorcycle"), 1.08),  # 2 x 54%
    "equation_16_vans": ("van", journeys("van"), 0.176),  # 1.6 x 11%
    "equation_17_aircraft": ("aircraft_long_haul", ("international_air", "long_haul"), 209),  # 275 x 76%
    "equation_17_freighters": ("aircraft_freight_short_haul", ("domestic_air_freight", "short_haul"), 5.4),  # 9 x 60%
    "equation_20_trains": ("train_intercity", ("passenger_rail", "intercity_rail"), 150.5),  # 350 x 43%
    "equation_22_ships": ("ship_coastal", ("coastal_shipping", "coastal"), 11582),  # 23,164 x 0.5
}


def vehicles(read, category, vehicle_class, year):
    cell = {"year": year, "technology": technologies(vehicle_class=vehicle_class), "vehicle_category": category}
    return read("vsm_num_veh", "number_of_vehicles", **cell)


def test_equation_11_motorcycle_traffic():
    # 5.4 billion passenger-km / (2 x 0.54)
    assert fleet_size.vehicle_km(5.4e9, 2, 0.54) == approx(5e9)


def test_equation_12_motorcycles():
    assert fleet_size.vehicles_from_distance(5.272e9, 5272) == approx(1e6)


def test_equation_13_bus_traffic():
    # 19.04 billion passenger-km / (40 x 0.238 = 9.52)
    assert fleet_size.vehicle_km(19.04e9, 40, 0.238) == approx(2e9)


def test_equation_14_buses():
    # 2 billion km / 57,052
    assert fleet_size.vehicles_from_distance(2e9, 57052) == approx(35055.74)


def test_equation_15_trucks_take_gdp_growth_as_a_fraction():
    # Table 7, medium trucks, 2% growth: 100,000 x (1 - 0.020562 + 0.0143345)
    assert fleet_size.vehicles_from_gdp(1e5, -0.020562, 0.716725, 0.02) == approx(99377.25)


def test_equation_16_truck_traffic():
    # 88 billion tonne-km / (16 x 0.55)
    assert fleet_size.vehicle_km(88e9, 16, 0.55) == approx(1e10)


def test_equation_17_aircraft_traffic():
    # 6.76 billion passenger-km / (104 x 0.65)
    assert fleet_size.vehicle_km(6.76e9, 104, 0.65) == approx(1e8)


def test_equation_18_aircraft():
    # 100 million km / (782 x 500)
    assert fleet_size.vehicles_from_trips(1e8, 782, 500) == approx(255.7545)


def test_equation_19_trains():
    # Table 10, regional: 4000 - 100 scrapped + 865 / 5
    assert fleet_size.vehicles_from_investment(3900, 865e6, 5e6) == approx(4073)


def test_equation_20_train_traffic():
    # 21 billion passenger-km / (200 x 0.42)
    assert fleet_size.vehicle_km(21e9, 200, 0.42) == approx(2.5e8)


def test_equation_21_ships():
    assert fleet_size.vehicles_with_replacement(93, 7) == 100


def test_equation_22_ship_traffic():
    # 2.027 billion tonne-km / (4054 x 0.5)
    assert fleet_size.vehicle_km(2.027e9, 4054, 0.5) == approx(1e6)


@pytest.mark.parametrize(("fleet", "journey", "load"), PRINTED_LOADS.values(), ids=PRINTED_LOADS)
def test_traffic_of_the_run_is_demand_over_the_printed_load(read, fleet, journey, load):
    demand = sum(read("tdm_demand", column, year=2008, journey=journey) for column in ("passenger_km", "tonne_km"))
    assert read("vsm_fleet", "vehicle_km", year=2008, fleet=fleet) == approx(demand / load)


def test_coaches_of_the_run_follow_equations_13_and_14(read):
    # Table 6: loads rise from 23.8% in 2008 to 30% in 2050, so 26.9% half way.
    load = 40 * 0.269 * seed("load_index", "load_index", 2029, mode="bus", segment="motorway")
    km = read("tdm_demand", "passenger_km", year=2029, journey=("bus", "motorway")) / load
    assert vehicles(read, "total", "bus_coach", 2029) == approx(km / 143337)


def test_vans_of_the_run_follow_equation_15(read):
    growth = 1 - 0.000209 + 0.999017 * seed("gdp_growth", "gdp_growth", 2035)
    assert vehicles(read, "total", "van", 2035) == approx(vehicles(read, "total", "van", 2034) * growth)


def test_a_trucks_annual_distance_stays_plausible(read):
    # Equations 15 and 16 set trucks and their traffic apart from each other. Table 7 gives the usual distances.
    for fleet, printed in {"van": 20073, "truck_medium": 80411, "truck_heavy": 55237}.items():
        ratios = [read("vsm_fleet", "km_per_vehicle", year=year, fleet=fleet) / printed for year in range(1995, 2051)]
        assert min(ratios) > 0.7
        assert max(ratios) < 1.301


def test_aircraft_of_the_run_follow_equation_18(read):
    km = read("vsm_fleet", "vehicle_km", year=2008, fleet="aircraft_long_haul")
    assert read("vsm_fleet", "required_vehicles", year=2008, fleet="aircraft_long_haul") == approx(km / (551 * 7000))


def test_trains_of_the_run_follow_equation_19(read):
    assert vehicles(read, "new", "train_regional", 1997) == approx(865 / 5)


def test_high_speed_trains_are_bought_without_investment_to_keep_within_the_ceiling(read):
    assert seed("investment", "investment", 2040, fleet="train_high_speed") == 0
    km = read("tdm_demand", "passenger_km", year=2040, journey=("passenger_rail", "high_speed_rail")) / (750 * 0.6)
    ceiling = seed("maximum_annual_km", "maximum_annual_km", fleet="train_high_speed")
    assert vehicles(read, "total", "train_high_speed", 2040) == approx(km / ceiling)


def test_ships_of_the_run_follow_equation_21(read):
    ships = seed("demand", "given_demand_km", 1995, mode="coastal_shipping") / (23164 * 0.5) / 27457
    assert vehicles(read, "total", "ship_coastal", 2030) == approx(ships)


def test_cars_go_on_from_the_last_observed_fleet_without_a_jump(read):
    last = int(seed("fleet_rule", "fleet_given_until_year", fleet="car"))
    growth = read("vsm_ownership", "cars", year=2040) / read("vsm_ownership", "cars", year=last)
    observed = seed("given_fleet", "given_vehicles", last, fleet="car")
    assert read("vsm_fleet", "total_vehicles", year=2040, fleet="car") == approx(observed * growth)


def test_when_demand_collapses_sales_stop_and_the_surplus_runs_fewer_km(inputs):
    read = rerun(changed(inputs, "activity_index", 0.5, year=2030, journey=journeys("bus")))
    surviving = vehicles(read, "total", "bus_urban", 2029) - vehicles(read, "scrapped", "bus_urban", 2030)
    assert vehicles(read, "new", "bus_urban", 2030) == 0
    assert vehicles(read, "total", "bus_urban", 2030) == approx(surviving)
    assert read("vsm_fleet", "km_per_vehicle", year=2030, fleet="bus_urban") < 0.6 * 57052
