"""What must hold for any inputs, tried on the guide's scenario and on shocks to it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tcm.errors import InputError
from tcm.model.chain import run_chain
from tcm.model.methods import methods_of
from tests.model.cells import changed


def assert_invariants(inputs, outputs):
    structure = inputs.structure
    for table, output in outputs.items():
        for column, values in output.columns.items():
            assert np.isfinite(values).all() and (values >= 0).all(), f"{table}.{column}"

    new, scrapped, total = np.moveaxis(outputs["interface_vsm_num_veh"]["number_of_vehicles"], -1, 0)
    np.testing.assert_allclose(total[1:], total[:-1] - scrapped[1:] + new[1:], rtol=1e-9, atol=1e-6)
    by_age = outputs["interface_vsm_stock_by_age"]
    np.testing.assert_allclose(by_age["vehicles"].sum(axis=-1), total)
    assert (
        structure.technology_fleet.sum(total) >= outputs["interface_vsm_fleet"]["required_vehicles"] * (1 - 1e-9)
    ).all()

    shares = structure.technology_class.sum(outputs["interface_vsm_choice"]["probability"], axis=1)
    np.testing.assert_allclose(shares[structure.technology_class.sum(new) > 0], 1)

    vehicle_km = outputs["interface_vsm_veh_km"]["vehicle_km"]
    np.testing.assert_allclose(structure.operation_technology.sum(vehicle_km), by_age["vehicle_km"].sum(axis=-1))
    load = (inputs["capacity"] * inputs["load_factor"])[..., None] * structure.by_fleet_and_segment(
        inputs["load_index"]
    )
    carried = structure.operation_mode.sum(vehicle_km * structure.by_operation(load))
    demand = structure.journey_mode.sum(sum(outputs["interface_tdm_demand"].columns.values()))
    motorised = ~np.isin(structure["mode"]["mode"], ["walk", "cycle"])
    np.testing.assert_allclose(carried[:, motorised], demand[:, motorised], rtol=1e-9)

    stages = outputs["interface_lceim_emissions"]
    for pollutant in methods_of(inputs).direct_pollutants:
        direct = outputs["interface_deem_emissions"][f"{pollutant}_t"].sum(axis=1)
        np.testing.assert_allclose(stages[f"{pollutant}_t"][..., 0].sum(axis=1), direct)
    # The IPCC's potentials over 100 years.
    ch4, n2o = {"tar": (23, 296), "ar6": (27.9, 273)}[inputs.labels("chosen_assessment").item()]
    life_cycle_t = (stages["co2_t"] + ch4 * stages["ch4_t"] + n2o * stages["n2o_t"]).sum(axis=(1, 2))
    gwp100 = structure["indicator"].positions["gwp100"]
    np.testing.assert_allclose(outputs["interface_lceim_impact"]["value"][..., gwp100].sum(axis=1), life_cycle_t)
    headline = structure["headline"].positions["life_cycle_ghg"]
    np.testing.assert_allclose(outputs["result_headline"]["value"][:, headline] * 1e6, life_cycle_t)


def test_the_guides_scenario(inputs, outputs):
    assert_invariants(inputs, outputs)


@settings(max_examples=12)
@given(
    seed=st.integers(0, 2**32 - 1),
    growth=st.floats(-0.08, 0.08),
    spread=st.floats(0.1, 1.0),
    forecast_from_the_start=st.booleans(),
)
def test_shocked_scenarios(inputs, seed, growth, spread, forecast_from_the_start):
    random = np.random.default_rng(seed)
    noisy = (
        "fuel_price",
        "vehicle_price_index",
        "preference_index",
        "activity_index",
        "service_life_years",
        "load_index",
    )
    shocked = inputs.replaced(
        gdp_growth=growth + random.normal(0, 0.03, inputs["gdp_growth"].shape),
        **{
            name: inputs.optional(name) * random.lognormal(0, spread / 2, inputs.optional(name).shape) for name in noisy
        },
    )
    if forecast_from_the_start:
        shocked = changed(changed(shocked, "demand_given_until_year", np.nan), "fleet_given_until_year", np.nan)
    assert_invariants(shocked, run_chain(shocked))


@pytest.mark.parametrize("mode", ["motorcycle", "bus", "passenger_rail", "international_air", "coastal_shipping"])
def test_a_mode_with_no_demand_and_no_fleet_emits_exactly_nothing(inputs, mode):
    without = changed(changed(inputs, "given_demand_km", 0, mode=mode), "investment", 0)
    outputs = run_chain(without)
    assert_invariants(without, outputs)
    of_mode = inputs.structure.technology_mode.index == inputs.structure["mode"].positions[mode]
    for tonnes in outputs["interface_lceim_emissions"].columns.values():
        assert not tonnes[:, of_mode].any()
        assert tonnes[:, ~of_mode].any()


def test_road_co2_in_2007_is_within_a_tenth_of_the_inventory_before_any_scaling(inputs, outputs):
    structure = inputs.structure
    on_road = structure.operation_segment.spread(structure.is_road)
    assert (structure.operation_mode.spread(inputs["energy_scale"])[:, on_road] == 1).all()
    tonnes = outputs["interface_deem_emissions"]["co2_t"][structure["year"].positions[2007], on_road].sum()
    assert tonnes / 1e6 == pytest.approx(119.7, rel=0.10)


def test_use_per_vehicle_stays_plausible(inputs, outputs):
    km = dict(zip(inputs.structure["fleet"]["fleet"], outputs["interface_vsm_fleet"]["km_per_vehicle"].T, strict=True))
    for fleet, (low, high) in {"car": (9e3, 17e3), "van": (15e3, 27e3), "truck_heavy": (40e3, 75e3)}.items():
        assert low < km[fleet].min() and km[fleet].max() < high, fleet


NEVER_BOUGHT = "car_medium-cng-ice-standard3"


@pytest.mark.parametrize(
    ("variable", "where", "named"),
    [
        ("rated_litres_per_100km", {"operation": (NEVER_BOUGHT, "rural")}, f"{NEVER_BOUGHT}, segment rural"),
        ("rated_kwh_per_100km", {"operation": ("van-diesel-phev-euro7", "urban")}, "van-diesel-phev-euro7"),
        ("curve", {"technology": NEVER_BOUGHT}, f"input_technology_curve has no curve for technology {NEVER_BOUGHT}"),
        ("alpha", {"curve": "van-diesel-euro5", "quantity": "nox"}, "van-diesel-hev-euro5 has no nox factor"),
        (
            "body_mass_kg",
            {"technology": NEVER_BOUGHT},
            f"input_vehicle_build has no body_mass_kg for technology {NEVER_BOUGHT}",
        ),
        ("exhaust_g_per_kg", {"vehicle_type": "ship", "quantity": "nox"}, "vehicle_type ship, fuel marine_oil"),
        ("supply_g_per_mj", {"fuel": "bioethanol"}, "input_fuel_supply has no supply_g_per_mj for fuel bioethanol"),
        ("fuel_price", {"fuel": "lpg"}, "input_fuel_price has no fuel_price for fuel lpg"),
        ("wear_g_per_km", {"vehicle_class": "van"}, "vehicle_class van, wear_process tyre"),
        ("material_g_per_kg", {"material": "glass"}, "material glass, pollutant co2"),
        ("generation_g_per_kwh", {"generator": "coal"}, "generator coal"),
        ("rated_speed_share", {"vehicle_type": "bus"}, "vehicle_type bus"),
    ],
)
def test_a_missing_factor_is_a_named_error(inputs, variable, where, named):
    with pytest.raises(InputError, match=named):
        run_chain(changed(inputs, variable, None if variable == "curve" else np.nan, **where))


def test_a_class_with_nothing_on_sale_is_a_named_error(inputs):
    vans = [name for name in inputs.structure["technology"]["technology"] if name.startswith("van-")]
    with pytest.raises(InputError, match="vehicle class van is on sale in 2040"):
        run_chain(changed(inputs, "preference_index", 0, technology=vans, year=2040))
