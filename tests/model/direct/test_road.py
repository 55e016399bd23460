import numpy as np
from pytest import approx

from tcm.model.direct.cold_start import cold_share_of_distance, cold_start_excess, cold_to_hot_ratio
from tests.model.cells import changed, rerun, seed

CAR, CURVE = "car_medium-petrol-ice-euro4", "car_medium-petrol-euro4"
IN_TOWN = {"year": 2007, "operation": (CAR, "urban")}
# Table 25, cars on urban roads: the share of distance at each midpoint.
URBAN_SPEEDS = {2.5: 0.02, 10: 0.02, 20: 0.13, 30: 0.17, 40: 0.25, 50: 0.25, 60: 0.10, 70: 0.05, 80: 0.01}
# 0.6474 - 0.02545 x 5 - (0.00974 - 0.000385 x 5) x 10, for a trip of 5 km at 10 degrees
COLD_SHARE = 0.442


def hot(curve, quantity, speed):
    def c(name):
        return seed("speed_curve", name, curve=curve, quantity=quantity, road_type="all")

    v = min(max(speed, c("min_speed_kmh")), c("max_speed_kmh"))
    above = c("alpha") * v * v + c("beta") * v + c("gamma") + c("delta") / v
    return above / (c("epsilon") * v * v + c("zeta") * v + c("eta")) * (1 - c("reduction_factor"))


def hot_in_town(curve, quantity):
    return sum(share * hot(curve, quantity, speed) for speed, share in URBAN_SPEEDS.items())


def cold_energy(cold_share=COLD_SHARE, temperature=10):
    # The guidebook's ratio for petrol is 1.47 - 0.009 t.
    return cold_share * hot(CURVE, "energy", 30) * (0.47 - 0.009 * temperature)


def test_the_cold_share_of_distance():
    # At 60 km the formula gives -0.746.
    shares = cold_share_of_distance(np.array([5, 60]), 10, [0.6474, -0.02545, -0.00974, 0.000385])
    assert shares == approx([COLD_SHARE, 0])


def test_the_cold_ratio_is_at_least_1():
    # 0.0484 x 30 + 0.0228 x 10 + 0.685, and 1.14 - 0.006 x 30 = 0.96
    assert cold_to_hot_ratio(30, 10, 0.0484, 0.0228, 0.685) == approx(2.365)
    assert cold_to_hot_ratio(30, 30, 0, -0.006, 1.14) == 1


def test_the_cold_start_excess():
    # 0.4 x 0.18 x 0.3 x (2.5 - 1)
    assert cold_start_excess(0.4, 0.18, 0.3, 2.5) == approx(0.0324)


def test_urban_nox_is_the_curve_over_table_25_plus_a_cold_start_on_the_euro_1_curve(read):
    cold = COLD_SHARE * 0.18 * hot("car_medium-petrol-euro1", "nox", 30) * (2.365 - 1)
    assert read("deem_factor", "nox_g_per_km", **IN_TOWN) == approx(hot_in_town(CURVE, "nox") + cold)


def test_table_26_already_holds_the_usual_cold_starts(read):
    share = cold_energy() / (hot_in_town(CURVE, "energy") + cold_energy())
    assert read("deem_factor", "cold_start_fuel_share", **IN_TOWN) == approx(share)
    # Table 26's 10.1 litres, at Table 14's 32.18 MJ.
    assert read("deem_factor", "fuel_mj_per_km", **IN_TOWN) == approx(3.25018)


def test_colder_and_shorter_trips_add_only_the_difference(inputs, outputs):
    colder = changed(changed(inputs, "temperature_c", 0.0), "trip_km", 2.0, fleet="car", segment="urban")
    warm = hot_in_town(CURVE, "energy")
    # The cold share is now 0.6474 - 0.02545 x 2.
    expected = 3.25018 * (warm + cold_energy(0.5965, 0)) / (warm + cold_energy())
    assert rerun(colder, "deem", outputs)("deem_factor", "fuel_mj_per_km", **IN_TOWN) == approx(expected)


def test_other_speeds_move_fuel_and_electricity_along_their_curves(inputs, outputs):
    profile = {"year": 2007, "vehicle_type": "car", "segment": "urban"}
    slow = changed(
        changed(inputs, "speed_share", 0.0, **profile), "speed_share", 1.0, speed_band="015_to_025", **profile
    )
    read = rerun(slow, "deem", outputs)
    # 3.55718 and 0.990787 MJ per km are the guidebook's curves at 20 km/h; 13.1 kWh is from Table 26.
    fuel = 3.25018 * (3.55718 + cold_energy()) / (hot_in_town(CURVE, "energy") + cold_energy())
    electricity = 0.131 * 0.990787 / hot_in_town("electric", "energy")
    battery_car = {"year": 2007, "operation": ("car_small-electricity-bev-standard2", "urban")}
    assert read("deem_factor", "fuel_mj_per_km", **IN_TOWN) == approx(fuel, rel=1e-5)
    assert read("deem_factor", "electricity_kwh_per_km", **battery_car) == approx(electricity, rel=1e-5)
