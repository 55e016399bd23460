import numpy as np
from pytest import approx

from tcm.model.direct.wear import wear_speed_factor


def test_the_speed_factor_for_tyres():
    # 1.78 - 0.00974 x 60 between the two speeds
    factors = wear_speed_factor(np.array([30, 60, 100]), 40, 1.39, 90, 0.902, -0.00974, 1.78)
    assert factors == approx([1.39, 1.1956, 0.902])


def test_a_cars_wear_in_town(read):
    # Table 25 has 34% of distance below 40 km/h, and the other 66% sums to 10 + 12.5 + 6 + 3.5 + 0.8 = 32.8 km/h.
    tyre = 0.0107 * (0.34 * 1.39 + 0.66 * 1.78 - 0.00974 * 32.8)
    brake = 0.0075 * (0.34 * 1.67 + 0.66 * 2.75 - 0.027 * 32.8)
    road = 0.015
    wear = {
        "pm10": 0.6 * tyre + 0.98 * brake + 0.5 * road,
        "pm25": 0.42 * tyre + 0.39 * brake + 0.27 * road,
        "pm_over10": 0.4 * tyre + 0.02 * brake + 0.5 * road,
    }

    def factors(technology):
        return {
            size: read("deem_factor", f"{size}_g_per_km", year=2007, operation=(technology, "urban")) for size in wear
        }

    # The guidebook's exhaust PM for this car is 0.00128 g per km at any urban speed.
    with_exhaust = wear | {size: wear[size] + 0.00128 for size in ("pm10", "pm25")}
    assert factors("car_small-electricity-bev-standard2") == approx(wear)
    assert factors("car_medium-petrol-ice-euro4") == approx(with_exhaust)
