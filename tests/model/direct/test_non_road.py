from pytest import approx

from tcm.model.direct.non_road import fuel_by_phase
from tests.model.cells import changed, rerun, seed, technologies

FLIGHT = {"year": 2010, "operation": ("aircraft_short_haul-jet_fuel-ice-standard2", "short_haul")}


def landing_fuel():
    """In km of cruising. The guide puts 30 km of each flight near airports."""
    return 30 * seed("landing_take_off", "landing_take_off_fuel_ratio", vehicle_type="aircraft")


def test_fuel_by_phase():
    # 470 / 500, and 30 / 500 x 5
    assert fuel_by_phase(500, 30, 5) == approx((0.94, 0.3))


def test_a_trip_shorter_than_landing_and_take_off_has_no_cruise():
    assert fuel_by_phase(20, 30, 5) == approx((0, 5))


def test_a_domestic_flight_of_the_run(read):
    # Table 8's trip is 500 km; Table 24 gives 449.85 litres per 100 km, and Table 14 0.8 kg per litre.
    share = landing_fuel() / (470 + landing_fuel())
    cruise, landing = (
        seed(
            "non_road_exhaust", "exhaust_g_per_kg", vehicle_type="aircraft", fuel="jet_fuel", phase=phase, quantity="co"
        )
        for phase in ("cruise", "landing_take_off")
    )
    assert read("deem_factor", "landing_take_off_fuel_share", **FLIGHT) == approx(share)
    assert read("deem_factor", "fuel_litres_per_km", **FLIGHT) == approx(4.4985)
    assert read("deem_factor", "co_g_per_km", **FLIGHT) == approx(
        4.4985 * 0.8 * (share * landing + (1 - share) * cruise)
    )


def test_a_shorter_flight_burns_more_per_km(inputs, outputs):
    read = rerun(changed(inputs, "trip_km", 250.0, fleet="aircraft_short_haul"), "deem", outputs)
    expected = 4.4985 * ((220 + landing_fuel()) / 250) / ((470 + landing_fuel()) / 500)
    assert read("deem_factor", "fuel_litres_per_km", **FLIGHT) == approx(expected)


def test_a_ships_exhaust_follows_its_scaled_fuel(read):
    name = technologies(vehicle_class="ship_coastal")[0]
    litres = seed("rated_consumption", "rated_litres_per_100km", technology=name) / 100
    kg = litres * 0.83 * seed("energy_scale", "energy_scale", 2000, mode="coastal_shipping")
    assert read("deem_factor", "nox_g_per_km", year=2000, operation=(name, "coastal")) == approx(kg * 72.2)
