import numpy as np
import pytest
from pytest import approx

from tcm.model.lifecycle.revenue import company_cars
from tests.model.cells import changed, rerun, seed, seed_rows, technologies

YEAR = 2020
MOTORCYCLES = technologies(vehicle_class="motorcycle")
CARS = [name for size in ("small", "medium", "large") for name in technologies(vehicle_class=f"car_{size}")]
ROADS = ("urban", "rural", "motorway")


@pytest.fixture(scope="module")
def read_taxed(inputs):
    for name, rate in {
        "carbon_tax": 100.0,
        "company_car_tax": 400.0,
        "parking_charge": 50.0,
        "purchase_tax": 0.0,
    }.items():
        inputs = changed(inputs, name, rate)
    inputs = changed(inputs, "purchase_tax", -1000.0, technology=CARS, buyer="private")
    return rerun(changed(inputs, "road_charge", 0.05, operation=[(name, "urban") for name in CARS]))


def revenue(read, mode, tax):
    return read("lceim_tax_revenue", "revenue", year=YEAR, mode=mode, tax=tax)


def vehicles(read, names, category, year=YEAR):
    return read("vsm_num_veh", "number_of_vehicles", year=year, technology=names, vehicle_category=category)


def on_roads(read, table, column, names, roads=ROADS):
    return read(table, column, year=YEAR, operation=[(name, road) for name in names for road in roads])


def test_company_cars_are_the_purchases_of_the_years_held():
    # 2.5 years: this year's, last year's and half of the year before's. Earlier years count as the first.
    assert company_cars(np.array([[10.0], [20.0], [40.0]]), 2.5).ravel() == approx([25, 35, 65])


def test_fuel_duty(read):
    litres = on_roads(read, "deem_energy", "fuel_litres", MOTORCYCLES)
    # 57.95 pence, in the prices of its year.
    duty = 0.5795 * seed("price_index", "price_index", 2025) / seed("price_index", "price_index", YEAR)
    assert revenue(read, "motorcycle", "fuel_duty") == approx(litres * duty)


def test_the_carbon_tax_falls_on_fossil_co2_only(read_taxed):
    assert on_roads(read_taxed, "deem_emissions", "co2_biogenic_t", CARS) > 0
    assert revenue(read_taxed, "car", "carbon_tax") == approx(
        100 * on_roads(read_taxed, "deem_emissions", "co2_t", CARS)
    )


def test_fuel_vat_falls_on_price_duty_and_carbon_tax(read_taxed):
    litres, kwh = (
        on_roads(read_taxed, "deem_energy", name, MOTORCYCLES) for name in ("fuel_litres", "electricity_kwh")
    )
    per_litre = seed("fuel_price", "fuel_price", YEAR, fuel="petrol") + seed(
        "fuel_duty", "fuel_duty", YEAR, fuel="petrol"
    )
    carbon_tax = 100 * on_roads(read_taxed, "deem_emissions", "co2_t", MOTORCYCLES)
    on_electricity = 0.05 * kwh * seed("fuel_price", "fuel_price", YEAR, fuel="electricity")
    assert revenue(read_taxed, "motorcycle", "fuel_vat") == approx(
        0.2 * (litres * per_litre + carbon_tax) + on_electricity
    )


def test_vehicle_vat(read):
    spent = sum(vehicles(read, name, "new") * seed("technology", "list_price", technology=name) for name in CARS)
    assert revenue(read, "car", "vehicle_vat") == approx(0.2 * spent)


def test_businesses_pay_duty_but_reclaim_vat(read):
    assert revenue(read, "truck", "fuel_duty") > 0
    assert revenue(read, "truck", "fuel_vat") == revenue(read, "truck", "vehicle_vat") == 0


def test_the_seeded_purchase_tax(read):
    expected = sum(
        vehicles(read, name, "new") * seed("purchase_tax", "purchase_tax", YEAR, technology=name, buyer="fleet")
        for name in {row["technology"] for row in seed_rows("purchase_tax")}
    )
    assert revenue(read, "car", "purchase_tax") == approx(expected)


def test_a_rebate_for_private_buyers_is_negative_revenue(read_taxed):
    private = vehicles(read_taxed, CARS, "new") * seed("buyer_share", "buyer_share", YEAR, fleet="car", buyer="private")
    assert revenue(read_taxed, "car", "purchase_tax") == approx(-1000 * private)


def test_circulation_tax(read):
    # The standard rate of 2025 is 195 pounds.
    assert revenue(read, "car", "circulation_tax") == approx(
        195 * seed("given_fleet", "given_vehicles", YEAR, fleet="car")
    )


def test_company_car_tax_is_paid_on_three_years_of_fleet_purchases(read_taxed):
    sales = vehicles(read_taxed, CARS, "new", range(YEAR - 2, YEAR + 1))
    share = seed("buyer_share", "buyer_share", YEAR, fleet="car", buyer="fleet")
    assert revenue(read_taxed, "car", "company_car_tax") == approx(400 * sales * share)


def test_a_road_charge_is_paid_on_its_own_segment(read_taxed):
    km = on_roads(read_taxed, "vsm_veh_km", "vehicle_km", CARS, ["urban"])
    assert revenue(read_taxed, "car", "road_charge") == approx(0.05 * km)


def test_parking_charge(read_taxed):
    assert revenue(read_taxed, "car", "parking_charge") == approx(
        50 * seed("given_fleet", "given_vehicles", YEAR, fleet="car")
    )
