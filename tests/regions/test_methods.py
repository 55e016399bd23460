"""The methods of the Roadmap and the parc paper, against sums worked here from the publications' figures."""

from math import exp

import numpy as np
import pytest
from pytest import approx

from tcm.errors import InputError
from tcm.model.chain import run_chain
from tcm.model.vocabulary import HEADLINES, POLLUTANTS, STAGES
from tests.regions.figures import headline

DUTY = '[[measure]]\nkind = "fuel_duty"\nfuel = ["petrol", "diesel"]\nadd = { 2027 = 0.0, 2035 = 0.40 }\n'
MANDATE = (
    '[[measure]]\nkind = "sales_mandate"\nvehicle_type = "car"\ndrivetrain = ["bev", "fcev"]\nshare = { 2030 = 0.8 }\n'
)


def at(inputs, axis, name):
    return inputs.structure[axis].positions[name]


def by_fleet_and_age(regions, region, fleet, column, year):
    inputs = regions.inputs(region)
    by_technology = regions.outputs(region)["interface_vsm_stock_by_age"][column][year - 2000]
    return inputs.structure.technology_fleet.sum(by_technology, axis=0)[at(inputs, "fleet", fleet)]


@pytest.mark.parametrize(("measures", "price"), [("", 1.15), (DUTY, 1.55)])
def test_passenger_rail_pivots_on_the_roadmaps_printed_curves(regions, measures, price):
    inputs = regions.inputs("india")

    def on_curve(year, pump_price):
        people = inputs["population"][year - 2000]
        income = inputs["gdp_ppp"][year - 2000] / people
        vehicles = exp(-3.20579 * exp(-5.4e-5 * income))
        income *= 1 - vehicles + vehicles / (pump_price / 0.76)
        road_share = exp(-0.10112 * exp(-1.8e-5 * income))
        return people * 30_000 * exp(-4.55045 * exp(-7.5e-5 * income)) * (1 - road_share)

    demand = regions.outputs("india", measures)["interface_tdm_mode"]["trend_km"][
        :, at(inputs, "mode", "passenger_rail")
    ]
    assert demand[5] == approx(677.3e9)
    assert demand[40] == approx(677.3e9 * on_curve(2040, price) / on_curve(2005, 1.15))


def test_flights_grow_with_gdp_and_ships_at_their_given_rate(regions):
    inputs = regions.inputs("us")
    flights = regions.outputs("us")["interface_tdm_mode"]["trend_km"][:, at(inputs, "mode", "domestic_air")]
    assert flights[50] == approx(919.3e9 * inputs["gdp_ppp"][50] / inputs["gdp_ppp"][5])
    inputs = regions.inputs("international-shipping")
    doubling = run_chain(inputs.replaced(demand_growth=np.full((51, 1), 2**0.1 - 1)))["interface_tdm_mode"]["trend_km"]
    assert doubling[33] == approx(2 * doubling[23])


@pytest.mark.parametrize(("scenario", "share"), [("shipping-low", 0.9), ("reference", 1.1), ("shipping-high", 1.3)])
def test_shipping_meets_the_imos_range_to_which_it_is_fitted(regions, scenario, share):
    outputs = regions.outputs("international-shipping", "", scenario)
    assert headline(outputs, "international_co2", 2023) == approx(823.6, rel=1e-4)
    assert headline(outputs, "international_co2", 2050) == approx(share * 1002, rel=1e-4)


def test_a_steady_fleet_of_ships_turns_over_a_thirtieth_a_year(regions):
    inputs = regions.inputs("international-shipping")
    outputs = run_chain(inputs.replaced(given_demand_km=np.full((51, 1), 1e14), demand_growth=np.zeros((51, 1))))
    index = outputs["interface_vsm_running_cost"]["mean_consumption_index"][:, 0]
    assert index[29] == approx((15 + 5 * 0.95 + 5 * 0.85 + 5 * 0.75) / 30)


def test_cars_survive_as_in_table_12_and_are_driven_less_with_age(regions):
    vehicles, km = (by_fleet_and_age(regions, "us", "ldv", column, 2000) for column in ("vehicles", "vehicle_km"))
    assert vehicles[4] == approx(vehicles[0])
    assert vehicles[14] / vehicles[0] == approx(exp(-((10 / 16) ** 1.9)))
    assert vehicles[40] > 0 and not vehicles[41:].any()
    assert km[10] / vehicles[10] / (km[0] / vehicles[0]) == approx(0.951**10)
    assert vehicles.sum() == approx(4058.55e9 / 18_250)


def test_each_standard_is_sold_from_its_year_and_has_the_roadmaps_factor(regions):
    inputs, outputs = regions.inputs("india"), regions.outputs("india")
    new = outputs["interface_vsm_num_veh"]["number_of_vehicles"][..., 0]
    euro3, euro6 = (new[:, at(inputs, "technology", f"ldv-petrol-ice-euro{number}")] for number in (3, 6))
    assert np.flatnonzero(euro3).tolist() == list(range(10, 20)) and np.flatnonzero(euro6)[0] == 20
    operation = at(inputs, "operation", ("ldv-petrol-ice-uncontrolled", "urban"))
    assert outputs["interface_deem_factor"]["ch4_g_per_km"][0, operation] == approx(0.0995)


def test_cars_use_the_published_energy_in_2005_and_new_ones_more_than_on_the_test_cycle(regions):
    inputs, outputs = regions.inputs("us"), regions.outputs("us")
    cars = inputs.structure.operation_fleet.index == at(inputs, "fleet", "ldv")
    mj, km = outputs["interface_deem_energy"]["fuel_mj"][5], outputs["interface_vsm_veh_km"]["vehicle_km"][5]
    assert mj @ cars / (km @ cars) == approx(3.56, rel=1e-3)
    petrol = at(inputs, "technology", "ldv-petrol-ice-euro6")
    trend = inputs["engine_trend"][17, at(inputs, "fleet", "ldv")]
    assert inputs["cost_consumption_per_100km"][petrol] * trend == approx(8.6, rel=1e-3)
    on_cycle = run_chain(inputs.replaced(in_use_ratio=np.ones_like(inputs["in_use_ratio"])))
    assert mj @ cars == approx(1.15 * on_cycle["interface_deem_energy"]["fuel_mj"][5] @ cars)


def test_the_grid_follows_from_mix_efficiency_controls_and_losses(regions):
    inputs, grid = regions.inputs("us"), regions.outputs("us")["interface_lceim_grid"]["g_per_kwh"]
    coal, gas = (inputs["generation_share"][0, at(inputs, "generator", name)] for name in ("coal", "gas"))
    for year, left in ((2000, 1.0), (2030, 0.15)):
        so2 = (coal * 0.820 * left / 0.37 + gas * 0.000244 / 0.49) * 3.6 / 0.92
        assert grid[year - 2000, POLLUTANTS.index("so2")] == approx(so2)
    assert grid[25, POLLUTANTS.index("co2")] == approx(384.4 / 0.92, rel=1e-5)


def test_what_a_region_lacks_is_absent_and_the_nine_pollutants_are_in_both_stages(regions, outputs):
    india = regions.outputs("india")
    assert not {"interface_vsm_choice", "interface_lceim_tax_revenue", "interface_lceim_external_cost"} & india.keys()
    absent = {name for name, has in zip(HEADLINES, india["result_headline"].rows, strict=True) if not has}
    assert {name.removeprefix("cumulative_") for name in absent} == {"life_cycle_ghg", "tax_revenue", "external_costs"}
    emissions = india["interface_lceim_emissions"].columns
    for name in ("co2", "ch4", "n2o", "nox", "pm10", "pm25", "co", "black_carbon", "so2"):
        by_stage = dict(zip(STAGES, emissions[f"{name}_t"][30].sum(axis=0), strict=True))
        assert {stage for stage, tonnes in by_stage.items() if tonnes} == {"direct", "fuel_supply"}
    assert "nmvoc_t" not in emissions and "black_carbon_t" not in outputs["interface_lceim_emissions"].columns


@pytest.mark.parametrize("region", ["china", "south-africa"])
def test_one_policy_file_works_on_either_method(regions, region):
    inputs, base = regions.inputs(region), regions.outputs(region)
    new = regions.outputs(region, MANDATE)["interface_vsm_num_veh"]["number_of_vehicles"][35, :, 0]
    is_car = inputs.structure.technology_mode.index == at(inputs, "mode", "car")
    assert new @ (is_car & (inputs.structure["technology"]["drivetrain"] == "bev")) / (new @ is_car) == approx(
        0.8, abs=1e-3
    )
    taxed = regions.outputs(region, DUTY)
    assert headline(taxed, "road_vehicle_km", 2027) == approx(headline(base, "road_vehicle_km", 2027))
    assert headline(taxed, "road_vehicle_km", 2040) < 0.99 * headline(base, "road_vehicle_km", 2040)


def test_a_measure_with_nothing_to_select_is_passed_over_but_a_misspelt_one_is_refused(regions):
    base, mandated = (regions.outputs("international-shipping", each) for each in ("", MANDATE))
    assert headline(mandated, "international_co2", 2040) == headline(base, "international_co2", 2040)
    with pytest.raises(InputError, match="there is no drivetrain 'fcv'"):
        regions.inputs("us", MANDATE.replace("fcev", "fcv"))


def test_a_parc_is_its_surviving_sales_and_later_buys_what_carries_its_demand(regions):
    inputs, outputs = regions.inputs("south-africa"), regions.outputs("south-africa")
    vehicles, km = (
        by_fleet_and_age(regions, "south-africa", "za_bus_diesel", name, 2014) for name in ("vehicles", "vehicle_km")
    )
    assert vehicles[33] == approx(3116 * exp(-((33 / 30) ** 3.5))) and not vehicles[34:].any()
    assert km[4] == approx(1486 * exp(-((4 / 30) ** 3.5)) * 40_000 * 0.951**4)
    vehicles, km = (
        by_fleet_and_age(regions, "south-africa", "za_hcv6_diesel", name, 2045) for name in ("vehicles", "vehicle_km")
    )
    assert km[3] / vehicles[3] == approx(111_100 * 0.918**3)
    new = inputs.structure.technology_fleet.sum(outputs["interface_vsm_num_veh"]["number_of_vehicles"][45, :, 0])
    ratio = new[at(inputs, "fleet", "za_car_petrol")] / new[at(inputs, "fleet", "za_suv_diesel")]
    assert ratio == approx(240_319 / 47_013, rel=1e-4)


@pytest.mark.parametrize(
    ("region", "name", "message"),
    [
        ("us", "standard_nox_g_per_km", "input_exhaust_per_km has no standard_nox_g_per_km for technology bus"),
        ("us", "sales_share", "input_sales_share has no sales_share for vehicle_class bus"),
        ("us", "population", "input_economy has no population"),
        ("us", "plant_efficiency", "input_plant_efficiency has no plant_efficiency for generator coal"),
        ("south-africa", "given_new_vehicles", "input_given_sales has no row for fleet za_bus_diesel"),
    ],
)
def test_a_gap_is_an_error_and_is_not_filled(regions, name, region, message):
    inputs = regions.inputs(region)
    with pytest.raises(InputError, match=message):
        run_chain(inputs.replaced(**{name: np.full_like(inputs.optional(name), np.nan)}))


def test_a_share_with_no_technology_on_sale_is_an_error(regions):
    inputs = regions.inputs("us")
    first = inputs["first_sale_year"].copy()
    first[at(inputs, "technology", "ldv-electricity-bev-standard")] = 2030
    with pytest.raises(InputError, match="powertrain battery of vehicle_class ldv in 2011"):
        run_chain(inputs.replaced(first_sale_year=first))
