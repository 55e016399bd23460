import numpy as np
import pytest
from pytest import approx

from tcm.model.stock import ownership
from tests.model.cells import seed

LOCATIONS = ("urban", "non_urban")


def test_equation_03_total_cars():
    # The guide's base shares: 1000 x (0.65 + 0.17 + 0.03) + 500 x (0.78 + 0.27 + 0.04) = 850 + 545
    shares = np.array([[0.65, 0.78], [0.17, 0.27], [0.03, 0.04]])
    assert ownership.total_cars(shares, np.array([1000.0, 500.0])) == approx(1395)


def test_equation_04_first_car_saturation():
    # f2 = 0.76 / 0.8 = 0.95
    assert ownership.first_car_saturation(np.array([1.0, 0.9]), 0.95) == approx([0.95, 0.855])


def test_equation_05_urban_second_car_saturation():
    # 0.7 x 0.9 x 80 / 100
    assert ownership.urban_second_car_saturation(0.7, 0.9, 0.8) == approx(0.504)


def test_equation_06_non_urban_second_car_saturation():
    # 0.8 x 0.9 x 40 / 50
    assert ownership.non_urban_second_car_saturation(0.8, 0.9, 40.0, 50.0) == approx(0.576)


def test_equation_07_saturation_over_locations():
    # 0.7 x 0.75 + 0.8 x 0.25
    assert ownership.mean_saturation(np.array([0.7, 0.8]), np.array([300.0, 100.0])) == approx(0.725)


@pytest.mark.parametrize(("location", "printed"), [("urban", 0.3), ("non_urban", 0.4)])
def test_equation_08_third_car_saturation_stays_as_printed(read, location, printed):
    cell = {"ownership_level": "three_or_more", "location": location}
    assert read("vsm_ownership", "saturation", year=2050, **cell) == approx(printed)


def test_equation_09_elasticity():
    # f7 = 0.75; 2 x (1 + 0.5 x (0.6 / 0.75 - 1)) and 2 x (1 + 0.5 x (0.9 / 0.75 - 1))
    elasticity = ownership.ownership_elasticity(2.0, 0.5, np.array([0.6, 0.9]), np.array([10.0, 10.0]))
    assert elasticity == approx([1.8, 2.2])


def test_equation_09_constant():
    # f5 = (0.8 / 0.2 - 1) x 1.5^2
    assert ownership.ownership_constant(0.8, 0.2, 1.5, 2.0) == approx(6.75)


def test_equation_09_share():
    # 0.8 x 3^2 / (3^2 + 6.75) = 7.2 / 15.75
    assert ownership.first_or_second_car_share(0.8, 3.0, 2.0, 6.75) == approx(0.457143, rel=1e-6)


def test_equation_10_third_car_share():
    # Second cars go from 0.3 to 0.35 of a possible 0.8, so f6 = 0.45 / 0.5; 0.4 + (0.04 - 0.4) x 0.9
    assert ownership.third_car_share(0.4, 0.04, 0.45, 0.5) == approx(0.076)


def test_equation_10_stands_still_where_it_would_divide_by_zero():
    assert ownership.third_car_share(0.4, 0.04, 0.0, 0.0) == approx(0.04)


def test_the_base_year_has_the_guides_shares(read):
    shares = [
        read("vsm_ownership", "household_share", year=1995, ownership_level=level, location=location)
        for level in ("one_or_more", "two_or_more", "three_or_more")
        for location in LOCATIONS
    ]
    assert shares == approx([0.65, 0.78, 0.17, 0.27, 0.03, 0.04])


def second_car_shares(read, year):
    """Saturations and shares by location, by Equations 5 to 7 and 9."""
    e0 = seed("ownership_elasticity", "ownership_elasticity")
    g = seed("ownership_elasticity", "ownership_elasticity_spread")
    public = [("bus", "rural"), ("bus", "motorway")] + [
        ("passenger_rail", f"{s}_rail") for s in ("regional", "intercity")
    ]

    def terms(at):
        f3 = seed("household_structure", "multi_person_share", at) / seed(
            "household_structure", "multi_person_share", 1995
        )
        base_km, km = (read("tdm_demand", "passenger_km", year=each, journey=public) for each in (1995, at))
        saturation = np.array([0.7 * f3, 0.8 * f3 * base_km / km])
        urban = seed("urban_households", "urban_household_share", at)
        f7 = saturation[0] * urban + saturation[1] * (1 - urban)
        price = read("vsm_ownership", "car_price", year=at, ownership_level="two_or_more", location="urban")
        f1 = seed("household_income", "household_income", at) / price
        return saturation, f1 ** (e0 * (1 + g * (saturation / f7 - 1)))

    (base_saturation, base_pull), (saturation, pull) = terms(1995), terms(year)
    f5 = (base_saturation / [0.17, 0.27] - 1) * base_pull
    return saturation, saturation * pull / (pull + f5)


def test_second_car_shares_of_the_run(read):
    cell = {"year": 2015, "ownership_level": "two_or_more"}
    shares = [read("vsm_ownership", "household_share", location=location, **cell) for location in LOCATIONS]
    assert shares == approx(second_car_shares(read, 2015)[1])


def test_third_car_share_of_the_run(read):
    # The yearly values of f6 multiply out to this year's gap over the base year's, 0.8 - 0.27.
    saturation, share = second_car_shares(read, 2005)
    expected = 0.3 + (0.03 - 0.3) * (saturation[1] - share[1]) / 0.53
    cell = {"year": 2005, "ownership_level": "three_or_more", "location": "urban"}
    assert read("vsm_ownership", "household_share", **cell) == approx(expected)


def test_saturation_never_exceeds_every_household(read):
    # Equation 4 alone gives 1.0 x 0.84 / 0.78.
    assert read("vsm_ownership", "saturation", year=2050, ownership_level="one_or_more", location="urban") == 1


def test_the_car_price_is_last_years_weighted_by_last_years_traffic(inputs, read):
    cars = [name for name in inputs.structure["technology"].positions if name.startswith("car_")]
    km = {name: read("vsm_stock_by_age", "vehicle_km", year=2006, technology=name) for name in cars}
    spent = sum(km[name] * seed("technology", "list_price", technology=name) * 1.175 for name in cars)
    cell = {"year": 2007, "ownership_level": "one_or_more", "location": "urban"}
    assert read("vsm_ownership", "car_price", **cell) == approx(spent / sum(km.values()))


def test_after_the_given_years_income_grows_with_gdp_per_household(read):
    cell = {"ownership_level": "one_or_more", "location": "urban"}
    last, now = (read("vsm_ownership", "household_income", year=year, **cell) for year in (2039, 2040))
    households = seed("households", "households", 2040) / seed("households", "households", 2039)
    assert now / last == approx((1 + seed("gdp_growth", "gdp_growth", 2040)) / households, rel=1e-9)
