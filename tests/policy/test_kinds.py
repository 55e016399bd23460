"""Every kind of measure: a null one changes nothing, earlier years are untouched, and its effect is worked out.

Each case starts in 2030. Costs reach demand a year later, so in 2030 itself most effects are plain arithmetic.
"""

import numpy as np
import pytest
from pytest import approx

from tcm.policy.kinds import KINDS, example_of
from tests.policy.runs import Run, measure, with_package

CASES = {}
CAR = "car_medium-petrol-ice-euro9"
ROAD = ["motorcycle", "car", "bus", "van", "truck"]


def case(settings, null):
    """Registers the check of the kind that the function is named after."""

    def register(check):
        CASES[check.__name__] = settings, null, check
        return check

    return register


def choice(run, column, buyer="private"):
    return run("vsm_choice", column, 2030, technology=CAR, buyer=buyer)


@case("add = { 2030 = 0.40 }", "add = { 2030 = 0.0 }")
def fuel_duty(base, run):
    price, duty = (base.input(name, 2030, fuel="petrol").item() for name in ("fuel_price", "fuel_duty"))
    assert choice(run, "fuel_cost") / choice(base, "fuel_cost") == approx((price + duty + 0.40) / (price + duty))
    litres = run("deem_energy", "fuel_litres", 2030, vehicle_type="motorcycle", fuel="petrol")
    assert run.revenue(2030, "fuel_duty", vehicle_type="motorcycle") == approx(litres * (duty + 0.40))
    assert run.sales_share(2030, drivetrain="ice") < base.sales_share(2030, drivetrain="ice")
    assert run.demand(2031, vehicle_type="car") < base.demand(2031, vehicle_type="car")
    assert run.demand(2031, mode="passenger_rail") > base.demand(2031, mode="passenger_rail")


@case('fuel = "jet_fuel"; set = { 2030 = 100 }', 'fuel = "jet_fuel"; add = { 2030 = 0 }')
def carbon_tax(base, run):
    assert run.revenue(2030, "carbon_tax") == approx(100 * run.tonnes(2030, fuel="jet_fuel"))
    assert run.demand(2031, mode="international_air") < base.demand(2031, mode="international_air")


@case('drivetrain = "ice"; buyer = "private"; add = { 2030 = 2000 }', "add = { 2030 = 0 }")
def purchase_tax(base, run):
    assert choice(run, "purchase_price") - choice(base, "purchase_price") == approx(2000)
    assert choice(run, "purchase_price", "fleet") == choice(base, "purchase_price", "fleet")
    assert run.sales_share(2030, drivetrain="ice") < base.sales_share(2030, drivetrain="ice")
    assert run.revenue(2030, "purchase_tax") > base.revenue(2030, "purchase_tax")


@case("rate = { 2030 = 40 }; pivot = { 2030 = 120 }; cap = 3000", "rate = { 2030 = 0 }; pivot = { 2030 = 120 }")
def feebate(base, run):
    def fee(**where):
        return run.input("purchase_tax", 2030, **where) - base.input("purchase_tax", 2030, **where)

    # 6.55 litres per 100 km x 0.75 kg x 3.070 kg of CO2 per kg is 150.8 g/km.
    assert fee(technology=CAR) == approx(40 * (150.8 - 120), abs=2)
    assert fee(vehicle_type="car", drivetrain="bev") == approx(-3000)
    assert run.sales_share(2030, drivetrain="bev") > base.sales_share(2030, drivetrain="bev")


@case('vehicle_type = "car"; drivetrain = "ice"; add = { 2030 = 300 }', "add = { 2030 = 0 }")
def circulation_tax(base, run):
    assert choice(run, "fixed_cost") - choice(base, "fixed_cost") == approx(300)
    raised = run.revenue(2030, "circulation_tax") - base.revenue(2030, "circulation_tax")
    assert raised == approx(300 * run.vehicles(2030, vehicle_type="car", drivetrain="ice"), rel=1e-3)


@case('drivetrain = "ice"; add = { 2030 = 1000 }', "add = { 2030 = 0 }")
def company_car_tax(base, run):
    assert choice(run, "fixed_cost", "fleet") - choice(base, "fixed_cost", "fleet") == approx(1000)
    assert choice(run, "probability") == choice(base, "probability")
    assert choice(run, "probability", "fleet") < choice(base, "probability", "fleet")
    held = sum(
        run("vsm_choice", "new_vehicles", y, vehicle_type="car", drivetrain="ice", buyer="fleet")
        for y in (2028, 2029, 2030)
    )
    assert run.revenue(2030, "company_car_tax") - base.revenue(2030, "company_car_tax") == approx(1000 * held)


@case('vehicle_type = "car"; segment = "urban"; co2_band = [130, 999]; add = { 2030 = 0.05 }', "add = { 2030 = 0 }")
def road_charge(base, run):
    charged = run.km(2030, vehicle_type="car", segment="urban", co2_band=[130, 999])
    assert 0 < charged < run.km(2030, vehicle_type="car", segment="urban")
    assert run.revenue(2030, "road_charge") == approx(0.05 * charged)
    assert run.demand(2031, vehicle_type="car") < base.demand(2031, vehicle_type="car")


@case("add = { 2030 = 200 }", "add = { 2030 = 0 }")
def parking_charge(base, run):
    assert run.revenue(2030, "parking_charge") == approx(200 * run.vehicles(2030, vehicle_type="car"))
    assert run.demand(2031, vehicle_type="car") < base.demand(2031, vehicle_type="car")


@case(
    "minimum_age = 10; take_up = { 2030 = 0.2, 2031 = 0.0 }; incentive = { 2030 = 2000 }",
    "minimum_age = 10; take_up = { 2030 = 0.0 }; incentive = { 2030 = 2000 }",
)
def scrappage_scheme(base, run):
    structure = base.inputs.structure
    is_car = structure.technology_fleet.spread(structure["fleet"]["fleet"] == "car")
    old = base.outputs["interface_vsm_stock_by_age"]["vehicles"][structure["year"].positions[2030], is_car, 10:].sum()
    assert run.new(2030, vehicle_type="car") - base.new(2030, vehicle_type="car") == approx(0.2 * old)
    assert run.revenue(2030, "scrappage_incentive") == approx(-2000 * 0.2 * old)
    assert run.tonnes(2030, stage="manufacture") > 1.1 * base.tonnes(2030, stage="manufacture")
    assert run.tonnes(2030, "nox") < base.tonnes(2030, "nox")
    assert run.tonnes(2034, stage="manufacture") < base.tonnes(2034, stage="manufacture")
    assert run.vehicles(2031, vehicle_type="car") > base.vehicles(2031, vehicle_type="car")


@case(
    'vehicle_type = "van"; drivetrain = "bev"; share = { 2030 = 0.7, 2035 = 1.0 }',
    'drivetrain = "bev"; share = { 2030 = 0.0 }',
)
def sales_mandate(base, run):
    assert [run.sales_share(year, "van", drivetrain="bev") for year in (2030, 2032, 2035, 2050)] == approx(
        [0.7, 0.82, 1, 1]
    )
    assert run.tonnes(2045, vehicle_type="van") < 0.5 * base.tonnes(2045, vehicle_type="van")


@case('drivetrain = "fcev"; add = { 2030 = 0.05 }', "add = { 2030 = 0.0 }")
def electric_sales(base, run):
    assert run.sales_share(2030, drivetrain="fcev") == approx(base.sales_share(2030, drivetrain="fcev") + 0.05)


@case('drivetrain = "ice"; from_year = 2030; until_year = 2031', 'drivetrain = "ice"; from_year = 2100')
def sales_ban(base, run):
    assert (
        run.new(2030, vehicle_type="car", drivetrain="ice") == 0 < run.new(2032, vehicle_type="car", drivetrain="ice")
    )
    assert run.new(2030, vehicle_type="car") == approx(base.new(2030, vehicle_type="car"))


@case(f'technology = "{CAR}"; preference = {{ 2030 = 2.0 }}', "preference = { 2030 = 1.0 }")
def labelling(base, run):
    before = choice(base, "probability")
    assert choice(run, "probability") == approx(2 * before / (1 + before))


@case('unit = "L/100km"; target = { 2030 = 3.5 }; price_response = 0.5', 'unit = "L/100km"; target = { 2030 = 50 }')
def fuel_economy_standard(base, run):
    # Each fuel's MJ per litre over petrol's 32.18, from Table 14.
    names = run.inputs.structure["technology"]["technology"]
    chosen = [name for name in names if name.startswith("car_") and ("-ice-" in name or "-hev-" in name)]
    at = run.inputs.structure["technology"].locate(chosen)
    sales = run.outputs["interface_vsm_num_veh"]["number_of_vehicles"][
        run.inputs.structure["year"].positions[2030], at, 0
    ]
    mj_per_litre = run.inputs.structure.technology_fuel.spread(run.inputs.optional("mj_per_litre"))[at]
    litres = (run.inputs["cost_consumption_per_100km"] * run.inputs["litre_correction"])[at] * mj_per_litre / 32.18
    assert np.average(litres * run.input("consumption_index", 2030, technology=chosen), weights=sales) == approx(3.5)
    saved = 1 - (
        run.input("consumption_index", 2030, technology=CAR) / base.input("consumption_index", 2030, technology=CAR)
    )
    dearer = run.input("vehicle_price_index", 2030, technology=CAR) / base.input(
        "vehicle_price_index", 2030, technology=CAR
    )
    assert dearer == approx(1 + 0.5 * saved) and saved > 0
    assert run.fuel(2040, vehicle_type="car") < base.fuel(2040, vehicle_type="car")


@case('vehicle_type = "truck"; vintage = "euro11"; from_year = 2030', 'vintage = "euro9"; from_year = 2045')
def emission_standard(base, run):
    diesel = {"vehicle_type": "truck", "fuel": "diesel", "drivetrain": "ice"}
    assert base.new(2030, vintage="euro11", **diesel) == 0
    assert run.new(2030, vintage="euro11", **diesel) == approx(run.new(2030, **diesel))
    assert run.new(2030, **diesel) > 0 and run.fuel(2030, **diesel) / run.km(2030, **diesel) < base.fuel(
        2030, **diesel
    ) / base.km(2030, **diesel)


@case('vehicle_type = "bus"; scale = { 2029 = 1.0, 2030 = 0.6 }', "scale = { 2030 = 1.0 }")
def activity(base, run):
    assert run.demand(2030, vehicle_type="bus") == approx(0.6 * base.demand(2030, vehicle_type="bus"))
    assert run.demand(2050, vehicle_type="bus") == approx(0.6 * base.demand(2050, vehicle_type="bus"), rel=0.01)


@case("reduction = { 2030 = 0.1 }", "reduction = { 2030 = 0.0 }")
def aviation_demand(base, run):
    assert run.km(2030, vehicle_type="aircraft") == approx(0.9 * base.km(2030, vehicle_type="aircraft"))


@case("reduction = { 2030 = 0.2 }", "reduction = { 2030 = 0.0 }")
def trip_length(base, run):
    town = {"vehicle_type": "car", "segment": "urban"}
    assert run.km(2030, **town) == approx(0.8 * base.km(2030, **town))
    assert 0.8 < run.fuel(2030, **town) / base.fuel(2030, **town) < 0.82


@case('to = "bus"; share = { 2030 = 0.03 }', 'to = "bus"; share = { 2030 = 0.0 }')
def mode_shift(base, run):
    # The Roadmap's example in 3.g.
    moved = 0.03 * base.demand(2030, vehicle_type="car")
    assert base.demand(2030, vehicle_type="car") - run.demand(2030, vehicle_type="car") == approx(moved)
    assert run.demand(2030, vehicle_type="bus") - base.demand(2030, vehicle_type="bus") == approx(moved)
    assert run.demand(2030, service="passenger") == approx(base.demand(2030, service="passenger"), rel=1e-12)


@case("reduction = { 2030 = 0.1 }; to = { cycle = 0.2, bus = 0.5 }", "reduction = { 2030 = 0.0 }; to = { bus = 1.0 }")
def travel_plans(base, run):
    leaving = 0.1 * base.demand(2030, vehicle_type="car", segment="urban")
    gains = [
        run.demand(2030, vehicle_type=each, segment="urban") - base.demand(2030, vehicle_type=each, segment="urban")
        for each in ("car", "cycle", "bus")
    ]
    assert gains == approx([-leaving, 0.2 * leaving, 0.5 * leaving])


@case('vehicle_type = "truck"; scale = { 2030 = 1.25 }', "scale = { 2030 = 1.0 }")
def load_factor(base, run):
    assert run.km(2030, vehicle_type="truck") == approx(0.8 * base.km(2030, vehicle_type="truck"))


@case("share = { 2030 = 0.2 }; occupancy_ratio = 2.0", "share = { 2030 = 0.0 }; occupancy_ratio = 2.0")
def car_sharing(base, run):
    # A fifth of the travel needs half the cars.
    assert run.km(2030, vehicle_type="car") == approx(0.9 * base.km(2030, vehicle_type="car"))


@case("share = { 2030 = 0.5 }; occupancy_ratio = 1.25", "share = { 2030 = 0.5 }; occupancy_ratio = 1.0")
def high_occupancy_lanes(base, run):
    ratios = [
        run.km(2030, vehicle_type="car", segment=each) / base.km(2030, vehicle_type="car", segment=each)
        for each in ("motorway", "urban")
    ]
    assert ratios == approx([0.9, 1])


@case("scale = { 2030 = 0.8 }", "scale = { 2030 = 1.0 }")
def parking_supply(base, run):
    second = {"ownership_level": "two_or_more", "location": "urban"}
    assert run("vsm_ownership", "saturation", 2030, **second) == approx(
        0.8 * base("vsm_ownership", "saturation", 2030, **second)
    )
    assert run.vehicles(2035, vehicle_type="car") < base.vehicles(2035, vehicle_type="car")
    urban = {"vehicle_type": "car", "segment": "urban"}
    assert run.km(2030, **urban) == approx(0.8**0.2 * base.km(2030, **urban))
    assert run.tonnes(2040, stage="direct") < base.tonnes(2040, stage="direct")


@case('segment = "motorway"; route_km = { 2030 = 10, 2031 = 0 }', 'segment = "motorway"; route_km = { 2030 = 0 }')
def infrastructure(base, run):
    # 75 m wide.
    assert run("lceim_land_use", "land_m2", 2030) == approx(10_000 * 75)
    assert run.tonnes(2030, stage="infrastructure") > 0 == run.tonnes(2031, stage="infrastructure")


@case("saving = { 2030 = 0.005 }; per_year = true", "saving = { 2030 = 0.0 }; per_year = true")
def eco_driving(base, run):
    def per_km(each):
        return each("deem_factor", "fuel_mj_per_km", 2033, technology=CAR, segment="rural")

    assert per_km(run) == approx(per_km(base) * 0.995**4)


@case('vehicle_type = "truck"; saving = { 2030 = 0.03 }', "saving = { 2030 = 0.0 }")
def tyres(base, run):
    assert run.tonnes(2030, vehicle_type="truck") == approx(0.97 * base.tonnes(2030, vehicle_type="truck"), rel=1e-3)


@case("saving = { 2030 = 0.1 }", "saving = { 2030 = 0.0 }")
def in_use_efficiency(base, run):
    # The Roadmap's equation in 3.k, whose urban share of traffic stands for the urban share of fuel.
    vehicles = {"technology": "car_medium-petrol-ice-euro8"}
    urban_share = base.fuel(2030, segment="urban", **vehicles) / base.fuel(2030, **vehicles)
    # Diesel cars run further, so the few sales that the saving moves change this technology's traffic a little.
    assert run.fuel(2030, **vehicles) == approx(base.fuel(2030, **vehicles) * (1 - 0.1 * urban_share), rel=1e-4)
    assert (
        run.input("in_use_index", 2030, drivetrain="bev") == base.input("in_use_index", 2030, drivetrain="bev")
    ).all()


@case('vehicle_type = "ship"; annual_saving = { 2030 = 0.02 }', "annual_saving = { 2030 = 0.0 }")
def efficiency(base, run):
    def per_km(each):
        return each("deem_factor", "fuel_mj_per_km", 2034, technology="ship_coastal-marine_oil-ice-standard2")

    assert per_km(run) == approx(per_km(base) * 0.98**5)


@case(
    'vehicle_type = "car"; limit_kmh = 110; compliance = { 2030 = 0.5 }', "limit_kmh = 110; compliance = { 2030 = 0.0 }"
)
def speed_limit(base, run):
    # Table 25 has 22% at 110 km/h and 54% faster, of which half slows.
    motorway = {"vehicle_type": "car", "segment": "motorway"}
    assert run.input("speed_share", 2030, speed_band="105_to_115", **motorway) == approx(0.22 + 0.27)
    assert run.fuel(2030, **motorway) < 0.99 * base.fuel(2030, **motorway)


@case('segment = "urban"; speed = { 2030 = 0.8 }', "speed = { 2030 = 1.0 }")
def congestion(base, run):
    # Table 25's urban mean for cars is 40.75 km/h. The slowest band, 2% at 2.5 km/h, cannot slow.
    speeds = run.inputs.structure["speed_band"]["speed_kmh"]
    assert run.input("speed_share", 2030, vehicle_type="car", segment="urban") @ speeds == approx(
        0.8 * 40.75 + 0.2 * 0.05
    )
    assert run.fuel(2030, segment="urban") > 1.03 * base.fuel(2030, segment="urban")


@case('fuel = "diesel"; share = { 2030 = 0.3 }', 'fuel = "diesel"; share = { 2030 = 0.0 }')
def low_emission_zone(base, run):
    town = {"vehicle_type": "car", "segment": "urban"}
    assert run.km(2030, fuel="diesel", **town) == approx(0.7 * base.km(2030, fuel="diesel", **town))
    assert run.km(2030, **town) == approx(base.km(2030, **town))
    assert run.km(2030, fuel="diesel", segment="rural") == approx(base.km(2030, fuel="diesel", segment="rural"))
    assert run.tonnes(2030, "nox") < base.tonnes(2030, "nox")


@case("share = { 2030 = 0.5 }", "share = { 2030 = 0.0 }")
def rail_electrification(base, run):
    assert run.tonnes(2030, vehicle_type="train") == approx(0.5 * base.tonnes(2030, vehicle_type="train"))
    assert run.km(2030, vehicle_type="train") == approx(base.km(2030, vehicle_type="train"))


@case('fuel = "diesel"; set = { 2030 = 0.3 }', "add = { 2030 = 0.0 }")
def fuel_blend(base, run):
    # 0.3 litres at 33.11 MJ in a litre whose rest has 35.86.
    truck = {"vehicle_type": "truck", "fuel": "diesel"}
    assert run("deem_energy", "biofuel_mj", 2030, **truck) / run.fuel(2030, **truck) == approx(9.933 / (9.933 + 25.102))
    assert run.tonnes(2030, **truck) < 0.8 * base.tonnes(2030, **truck)
    assert run.input("fuel_price", 2030, fuel="diesel") > base.input("fuel_price", 2030, fuel="diesel")


@case(
    'fuel = "biodiesel"; well_to_tank = { 2030 = 70 }; zero_rated = { 2030 = 0.0 }',
    'fuel = "biodiesel"; zero_rated = { 2030 = 1.0 }',
)
def biofuel_accounting(base, run):
    truck = {"vehicle_type": "truck", "fuel": "diesel"}
    assert run.tonnes(2030, **truck) == approx(base.tonnes(2030, **truck) + base.tonnes(2030, "co2_biogenic", **truck))
    bio_mj = run("deem_energy", "biofuel_mj", 2030, **truck)
    fossil_g_per_mj = base.input("supply_g_per_mj", 2030, fuel="diesel", pollutant="co2").item()
    assert run.tonnes(2030, stage="fuel_supply", **truck) * 1e6 == approx(
        70 * bio_mj + fossil_g_per_mj * (run.fuel(2030, **truck) - bio_mj)
    )


@case('fuel = "marine_oil"; scale = { 2030 = 0.25 }', "scale = { 2030 = 1.0 }")
def fuel_sulphur(base, run):
    assert run.tonnes(2030, "so2", fuel="marine_oil") == approx(0.25 * base.tonnes(2030, "so2", fuel="marine_oil"))


@case('generator = "nuclear"; share = { 2030 = 1.0 }', 'generator = "nuclear"; share = { 2100 = 1.0 }')
def generation_mix(base, run):
    # The IPCC's 12 g/kWh, after grid losses.
    delivered = 12 / (1 - base.input("grid_loss_share", 2030).item()) * base.input("grid_emission_index", 2030).item()
    assert run("lceim_grid", "g_per_kwh", 2030, pollutant="co2") == approx(delivered)
    assert run.tonnes(2030, stage="fuel_supply", fuel="electricity") < base.tonnes(
        2030, stage="fuel_supply", fuel="electricity"
    )


@case("reduction = { 2030 = 0.4 }", "reduction = { 2030 = 0.0 }")
def grid_decarbonisation(base, run):
    for pollutant in ("co2", "nox"):
        supply = {"pollutant": pollutant, "stage": "fuel_supply", "fuel": "electricity"}
        assert run.tonnes(2030, **supply) == approx(0.6 * base.tonnes(2030, **supply))


@case(
    'input = "emission_scale"; vehicle_type = "ship"; where = { quantity = "nox" }; scale = { 2030 = 0.5 }',
    'input = "cost_sensitivity"; scale = 1',
)
def input(base, run):
    assert run.tonnes(2030, "nox", vehicle_type="ship") == approx(0.5 * base.tonnes(2030, "nox", vehicle_type="ship"))
    assert run.tonnes(2030, "nox", vehicle_type=ROAD) == approx(base.tonnes(2030, "nox", vehicle_type=ROAD))


@pytest.mark.parametrize("kind", KINDS)
def test_a_null_measure_changes_nothing(base, kind):
    assert Run(base.inputs, measure(kind, CASES[kind][1])).differs_from(base, range(1995, 2051)) == []


@pytest.mark.parametrize("kind", KINDS)
def test_the_effect_is_as_worked_and_leaves_earlier_years_alone(base, kind):
    settings, _, check = CASES[kind]
    run = Run(base.inputs, measure(kind, settings))
    earlier = run.differs_from(base, range(1995, 2030))
    assert earlier == []
    check(base, run)


@pytest.mark.parametrize("kind", KINDS.values())
def test_the_listed_example_is_valid_and_does_something(inputs, kind):
    changed = with_package(inputs, example_of(kind))
    values = (
        (each.values, inputs.variables[name].values)
        for name, each in changed.variables.items()
        if each.values.dtype == float
    )
    assert changed.rules or any(not np.allclose(after, before, equal_nan=True) for after, before in values)
