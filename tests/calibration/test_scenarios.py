"""The shipped scenarios."""

from dataclasses import replace

import numpy as np
import pytest

from tcm import resources
from tcm.calibration.benchmarks import benchmark_values
from tcm.calibration.history import as_inputs, with_rows
from tcm.calibration.measured import Measured, powertrain_shares
from tcm.db.connection import Store
from tcm.inputs.effective import Effective, policy_steps
from tcm.inputs.scenario import read_scenario
from tcm.model.chain import run_chain
from tests.model.cells import changed
from tests.model.test_properties import assert_invariants
from tests.policy.runs import Run

FUTURES = ("high-growth", "dear-energy", "local-living")
LAST_OBSERVED = 2025 - 1995


@pytest.fixture(scope="module")
def scenarios(seeded_file):
    with Store(seeded_file).reading() as connection:
        return {name: Effective(read_scenario(connection, name, "uk"), []) for name in ("guide-2010", *FUTURES)}


@pytest.fixture(scope="module")
def packages(seeded_file):
    with Store(seeded_file).reading() as connection:
        return {path.stem: policy_steps(connection, path.stem) for path in resources.SEED_DATA.glob("policies/*.toml")}


def car(run, values):
    return values[:, run.structure["mode"].positions["car"]]


def test_the_guide_has_its_own_technologies_co2_and_potentials(guide_inputs):
    assert len(guide_inputs.structure["technology"]) == 604
    assert (guide_inputs.labels("co2_method"), guide_inputs.labels("chosen_assessment")) == ("rated", "tar")


def test_reference_conserves_vehicles_traffic_and_emissions(inputs, outputs):
    assert_invariants(inputs, outputs)


def test_every_road_class_has_a_battery_vehicle_that_sells(run):
    technologies = run.structure["technology"]
    sold = run.vehicles("new")[2035 - 1995] > 1
    classes = set(technologies["vehicle_class"][sold & (technologies["drivetrain"] == "bev")])
    assert {
        "car_small",
        "car_medium",
        "car_large",
        "van",
        "bus_urban",
        "bus_coach",
        "truck_medium",
        "truck_heavy",
    } < classes


def test_no_jump_after_the_last_observed_year(run):
    values, structure = benchmark_values(run), run.structure
    sales = structure.technology_mode.sum(run.vehicles("new"))
    for series, limit in (
        (values["road_co2_mt"], 0.025),
        (values["road_traffic_billion_km"], 0.025),
        (car(run, sales), 0.1),
    ):
        assert abs(np.diff(np.log(series[2023 - 1995 :]))).max() < limit
    for name in ("car", "van"):
        steps = np.diff(values[f"{name}_battery_sales_share"][2023 - 1995 :])
        # A new vintage of engine wins back a little.
        assert -1.5 < steps.min() < steps.max() < 4


def test_vans_are_diesel_and_no_car_runs_on_pure_biofuel(run):
    structure, new = run.structure, run.vehicles("new")
    vans = powertrain_shares(structure, new)[2019 - 1995, structure["mode"].positions["van"]]
    assert vans[structure["powertrain"].positions["diesel"]] > 0.94
    assert (new @ (structure["technology"]["fuel"] == "biodiesel")).max() < 3000


def test_car_traffic_answers_pump_prices_slowly(inputs, run):
    step = np.where(inputs.structure.years >= 2026, 1.1, 1.0)[:, None]
    dearer = Measured(inputs.replaced(**{name: inputs.optional(name) * step for name in ("fuel_price", "fuel_duty")}))
    elasticity = np.log(car(run, dearer.traffic_km) / car(run, run.traffic_km)) / np.log(1.1)
    assert elasticity[2027 - 1995] == pytest.approx(-0.1, abs=0.03)
    assert elasticity[2036 - 1995] == pytest.approx(-0.3, abs=0.07)


def test_less_parking_in_towns_hardly_moves_ownership_outside_them(inputs, run):
    scarce = Measured(changed(inputs, "parking_index", 0.7, year=range(2030, 2051)))
    before, after = (each.outputs["interface_vsm_ownership"]["cars"][-1].sum(axis=0) for each in (run, scarce))
    assert after[0] < 0.95 * before[0]
    assert after[1] == pytest.approx(before[1], rel=0.005)


def test_the_futures_move_every_variable_of_table_1_and_leave_history_alone(scenarios, inputs, run):
    moved = set()
    for name in FUTURES:
        future = scenarios[name].inputs
        for column, variable in inputs.variables.items():
            if variable.values.dtype != object:
                is_same = np.isclose(future.optional(column), variable.values, equal_nan=True)
                assert is_same.all() or is_same[: LAST_OBSERVED + 1].all(), (name, column)
                moved |= set() if is_same.all() else {column}
        assert abs(Measured(future).traffic_km[-1].sum() / run.traffic_km[-1].sum() - 1) > 0.1
    expected = (
        "gdp_growth households fuel_price vehicle_price_index load_index generation_share activity_index speed_share"
    )
    assert moved == {*expected.split(), "cold_start_index", "in_use_index", "gdp_elasticity", "segment_share"}


@pytest.mark.parametrize("name", ["guide-2010", *FUTURES])
def test_every_package_runs_on_every_scenario(scenarios, packages, name):
    for steps in packages.values():
        assert np.isfinite(run_chain(scenarios[name].with_steps(steps))["result_headline"]["value"]).all()


def test_other_first_and_last_years(stored, packages, run):
    horizon = [row | {"first_year": 2010, "last_year": 2070} for row in stored.dicts("input_horizon")]
    shifted = Effective(with_rows(stored, {"input_horizon": horizon}), [])
    co2_mt = benchmark_values(Measured(as_inputs(shifted.scenario_rows)))["road_co2_mt"]
    assert co2_mt[:41] == pytest.approx(benchmark_values(run)["road_co2_mt"][15:], rel=0.05)
    for steps in packages.values():
        headlines = run_chain(replace(shifted, steps=steps).inputs)["result_headline"]["value"]
        assert len(headlines) == 61
        assert np.isfinite(headlines).all()


def test_fleets_are_the_licensed_ones_and_then_follow_their_traffic(inputs):
    run = Run(inputs)
    licensed = {"motorcycle": 1.37e6, "bus": 140e3, "truck": 540e3}
    assert {kind: run.vehicles(2023, vehicle_type=kind) for kind in licensed} == pytest.approx(licensed, rel=1e-5)
    assert run.vehicles(2012, vehicle_type="bus", size="mini") == pytest.approx(93e3, rel=1e-5)
    assert run.vehicles(2050, vehicle_type="truck") / 540e3 == pytest.approx(
        run.km(2050, vehicle_type="truck") / run.km(2023, vehicle_type="truck"), rel=1e-3
    )


def test_trains_ran_on_with_few_passengers_in_the_pandemic(inputs):
    run, rail = Run(inputs), {"mode": "passenger_rail"}
    assert run.demand(2020, **rail) / run.demand(2019, **rail) < 0.25
    assert run.km(2020, **rail) / run.km(2019, **rail) == pytest.approx(0.8, rel=1e-4)
