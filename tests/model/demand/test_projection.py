import pytest
from pytest import approx

from tests.model.cells import changed, journeys, reader, rerun, seed, seed_rows

FROM_2030 = range(2030, 2051)


@pytest.fixture(scope="module")
def read(inputs, outputs):
    return reader(inputs, outputs)


@pytest.fixture(scope="module")
def dearer_cars(inputs):
    cars = [each for each in inputs.structure["operation"].positions if each[0].startswith("car_")]
    return changed(inputs, "road_charge", 0.10, year=FROM_2030, operation=cars)


@pytest.fixture(scope="module")
def read_dearer(dearer_cars):
    return rerun(dearer_cars)


def passenger_km(read, mode, year):
    return read("tdm_demand", "passenger_km", year=year, journey=journeys(mode))


def growth_before_cost(mode, year):
    gdp = 1 + seed("gdp_growth", "gdp_growth", year)
    households = seed("households", "households", year) / seed("households", "households", year - 1)
    return gdp ** seed("gdp_elasticity", "gdp_elasticity", year, mode=mode) * households ** seed(
        "household_elasticity", "household_elasticity", year, mode=mode
    )


def test_an_observed_year_is_the_given_demand_times_the_segment_share(read):
    given = seed("demand", "given_demand_km", 2007, mode="car")
    share = seed("segment_share", "segment_share", 2007, mode="car", segment="rural")
    assert read("tdm_demand", "passenger_km", year=2007, journey=("car", "rural")) == approx(given * share)


def test_freight_is_counted_in_tonne_km_only(read):
    cell = {"year": 2007, "journey": journeys("truck")}
    assert read("tdm_demand", "tonne_km", **cell) == approx(seed("demand", "given_demand_km", 2007, mode="truck"))
    assert read("tdm_demand", "passenger_km", **cell) == 0


def test_equation_01_steps_a_mode_outside_any_market_on_last_years_cost(read):
    mode = "international_air"
    last, before = (read("vsm_relative_cost", "cost_per_unit", year=year, mode=mode) for year in (2029, 2028))
    growth = growth_before_cost(mode, 2030) * (last / before) ** -0.38
    assert passenger_km(read, mode, 2030) == approx(passenger_km(read, mode, 2029) * growth, rel=1e-9)


def test_equation_01_steps_the_passenger_market_with_mode_shift(read_dearer):
    modes = [row["mode"] for row in seed_rows("common_mode", market="passenger")]
    elasticity = {"car": 0.54, "motorcycle": 0.54, "bus": 0.38, "passenger_rail": 0.24, "domestic_air": 0.38}
    cost = {mode: read_dearer("vsm_relative_cost", "relative_cost", year=2030, mode=mode) for mode in modes}
    grown = {mode: passenger_km(read_dearer, mode, 2030) * growth_before_cost(mode, 2031) for mode in modes}
    felt = cost | {"passenger_rail": cost["passenger_rail"] ** (0.24 / 0.38)}
    mean_cost = sum(grown[mode] * felt[mode] for mode in modes) / sum(grown.values())
    total = sum(grown.values()) * mean_cost**-0.38
    alone = {mode: grown[mode] * cost[mode] ** -elasticity.get(mode, 0) for mode in modes}
    expected = {mode: total * alone[mode] / sum(alone.values()) for mode in modes}
    assert {mode: passenger_km(read_dearer, mode, 2031) for mode in modes} == approx(expected, rel=1e-9)


def test_a_dearer_car_means_less_travel_in_all_and_more_by_bus_and_train(read, read_dearer):
    def change(mode):
        return passenger_km(read_dearer, mode, 2031) - passenger_km(read, mode, 2031)

    assert change("car") < 0
    assert change("bus") > 0
    assert change("passenger_rail") > 0
    assert sum(change(row["mode"]) for row in seed_rows("common_mode", market="passenger")) < 0
    assert change("international_air") == 0


def test_a_cheaper_train_does_not_add_car_travel(inputs, read):
    trains = [name for name in inputs.structure["technology"]["technology"] if name.startswith("train")]
    cheaper = rerun(changed(inputs, "vehicle_price_index", 0.5, year=range(2030, 2051), technology=trains))
    assert passenger_km(cheaper, "passenger_rail", 2031) > 1.03 * passenger_km(read, "passenger_rail", 2031)
    assert passenger_km(cheaper, "car", 2031) <= passenger_km(read, "car", 2031)


def test_a_change_of_mix_is_not_a_change_of_cost(inputs, read):
    more = rerun(changed(inputs, "activity_index", 2, year=range(2030, 2051), journey=("bus", "rural")))
    cost = {"table": "vsm_relative_cost", "year": 2030, "mode": "bus"}
    assert more(column="cost_per_unit", **cost) > 1.03 * read(column="cost_per_unit", **cost)
    assert more(column="relative_cost", **cost) == approx(read(column="relative_cost", **cost), rel=0.005)


def test_a_cost_moves_demand_only_from_the_next_year(read, read_dearer):
    assert read_dearer("vsm_relative_cost", "relative_cost", year=2030, mode="car") > 1.05
    assert passenger_km(read_dearer, "car", 2030) == passenger_km(read, "car", 2030)


def test_simulation_mode_follows_the_given_series_whatever_the_cost(dearer_cars):
    simulated = changed(dearer_cars, "demand_method", "simulation", mode="car")
    read = rerun(changed(simulated, "given_demand_km", 5e11, year=range(2035, 2051), mode="car"))
    assert passenger_km(read, "car", 2031) == approx(seed("demand", "given_demand_km", 2031, mode="car"))
    assert passenger_km(read, "car", 2040) == approx(5e11)
    assert read("tdm_mode", "is_given", year=2040, mode="bus") == 0


def test_the_activity_index_sets_a_level_and_does_not_compound(inputs, read):
    read_cut = rerun(changed(inputs, "activity_index", 0.6, year=FROM_2030, journey=journeys("cycle")))
    for year in (2030, 2050):
        assert passenger_km(read_cut, "cycle", year) == approx(0.6 * passenger_km(read, "cycle", year))


def test_figure_4_is_used_from_2010_and_held_after_2031(inputs):
    cycle = inputs["gdp_elasticity"][:, inputs.structure["mode"].positions["cycle"]]
    by_year = dict(zip(inputs.structure.years, cycle, strict=True))
    # Figure 4 prints 7.97 for 2005, 0.57 for 2010 and 0.22 for 2031.
    assert [by_year[year] for year in (2005, 2010, 2031, 2050)] == approx([0.57, 0.57, 0.22, 0.22])
