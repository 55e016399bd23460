import numpy as np
import pytest
from pytest import approx

from tcm.model.stock import costs
from tests.model.cells import changed, rerun, seed

CAR = "car_medium-petrol-ice-euro4"


def pump_price(fuel, year):
    return seed("fuel_price", "fuel_price", year, fuel=fuel) + seed("fuel_duty", "fuel_duty", year, fuel=fuel)


def test_equation_27_annuity():
    # 10,000 x 0.1 / (1 - 1.1^-10) and 10,000 x 0.3 / (1 - 1.3^-10); with no interest, a tenth.
    assert costs.annuity(1e4, np.array([0.1, 0.3, 0.0]), 10.0) == approx([1627.454, 3234.634, 1000])


def test_equation_27_annual_cost():
    assert costs.equivalent_annual_cost(1627.45, 500, 785.72) == approx(2913.17)


def test_equation_28_takes_consumption_per_100_km():
    # (0.40 + 0.50) x 1.175 x 7.43 / 100 x 10,000
    assert costs.annual_fuel_cost(0.4, 0.5, 0.175, 7.43, 1e4) == approx(785.7225)


@pytest.mark.parametrize(("buyer", "rate"), [("private", 0.3), ("fleet", 0.1)])
def test_a_cars_annual_cost_in_the_run(read, buyer, rate):
    # Table 24: 15,000 pounds of 2007 and 7.43 litres, not Table 26's 8.5. VAT was 17.5%.
    price = 15000 * seed("price_index", "price_index", 2025) / seed("price_index", "price_index", 2007)
    capital = price * 1.175 * rate / (1 - (1 + rate) ** -seed("ownership_cost", "economic_life_years", fleet="car"))
    upkeep = price * seed("ownership_cost", "upkeep_share", fleet="car")
    tax = seed("circulation_tax", "circulation_tax", 2007, technology=CAR)
    fuel = pump_price("petrol", 2007) * 1.175 * 0.0743 * seed("annual_km", "annual_km", 2007, fleet="car")
    cell = {"year": 2007, "technology": CAR, "buyer": buyer}
    assert read("vsm_choice", "annual_cost", **cell) == approx(capital + upkeep + tax + fuel)


def test_a_truck_buyer_reclaims_vat(read):
    name = "truck_heavy-diesel-ice-euro4"
    litres = seed("technology", "cost_consumption_per_100km", technology=name) / 100 * 55237
    cell = {"year": 2007, "technology": name, "buyer": "fleet"}
    assert read("vsm_choice", "purchase_price", **cell) == approx(seed("technology", "list_price", technology=name))
    assert read("vsm_choice", "fuel_cost", **cell) == approx(litres * pump_price("diesel", 2007))


def test_a_plug_in_hybrid_pays_for_electricity_in_town_and_petrol_elsewhere(read):
    name = "car_small-petrol-phev-euro6"
    urban = seed("segment_share", "segment_share", 2018, mode="car", segment="urban")
    # 8.2 kWh in town from Table 26, and 4.32 litres from Table 24.
    electricity = 0.082 * seed("fuel_price", "fuel_price", 2018, fuel="electricity") * 1.05
    per_km = urban * electricity + (1 - urban) * 0.0432 * pump_price("petrol", 2018) * 1.2
    expected = per_km * seed("annual_km", "annual_km", 2018, fleet="car")
    assert read("vsm_choice", "fuel_cost", year=2018, technology=name, buyer="private") == approx(expected)


def test_taxes_and_charges_reach_the_buyer_who_pays_them(inputs, read):
    taxed = changed(changed(inputs, "company_car_tax", 400.0), "parking_charge", 100.0)
    taxed = changed(taxed, "road_charge", 0.05, operation=(CAR, "urban"))
    read_taxed = rerun(changed(taxed, "purchase_tax", -2000.0, technology=CAR, buyer="private"))

    def rise(column, buyer):
        cell = {"year": 2007, "technology": CAR, "buyer": buyer}
        return read_taxed("vsm_choice", column, **cell) - read("vsm_choice", column, **cell)

    urban = seed("segment_share", "segment_share", 2007, mode="car", segment="urban")
    charge = 0.05 * urban * seed("annual_km", "annual_km", 2007, fleet="car")
    assert [rise("purchase_price", buyer) for buyer in ("private", "fleet")] == approx([-2000, 0])
    assert rise("fixed_cost", "private") == approx(100)
    assert rise("annual_cost", "fleet") == approx(400 + 100 + charge)
