"""Mandates, bans, shifts and standards where they meet each other or a limit, and the Roadmap's worked examples."""

import numpy as np
import pytest
from pytest import approx

from tcm import resources
from tcm.errors import InputError
from tcm.model.stock.costs import laboratory_index
from tcm.policy.package import apply_steps, steps_of
from tcm.policy.selection import rated_co2_g_per_km
from tests.model.cells import changed
from tests.model.test_properties import assert_invariants
from tests.policy.runs import Run, measure, with_package

PACKAGES = {path.stem: (path.read_text(), path.name) for path in (resources.SEED_DATA / "policies").glob("*.toml")}


def names(inputs, *parts):
    return [name for name in inputs.structure["technology"]["technology"] if all(part in name for part in parts)]


def test_a_mandate_delivers_where_the_logit_gave_none(inputs):
    unwanted = changed(inputs, "preference", 0, technology=names(inputs, "bus_coach", "-bev-"))
    assert Run(unwanted).new(2030, size="coach", drivetrain="bev") == 0
    run = Run(
        unwanted,
        measure("sales_mandate", 'vehicle_type = "bus"; size = "coach"; drivetrain = "bev"; share = { 2030 = 0.4 }'),
    )
    assert run.new(2035, size="coach", drivetrain="bev") / run.new(2035, size="coach") == approx(0.4)
    assert_invariants(run.inputs, run.outputs)


def test_two_mandates_both_hold(inputs):
    van = 'vehicle_type = "van"; drivetrain = "{}"; share = {{ 2030 = {} }}'
    run = Run(
        inputs, measure("sales_mandate", van.format("bev", 0.7)), measure("sales_mandate", van.format("phev", 0.3))
    )
    assert [run.sales_share(2030, "van", drivetrain=each) for each in ("bev", "phev")] == approx([0.7, 0.3])
    with pytest.raises(InputError, match=r"cannot be met in 2030: vehicle class van cannot also meet"):
        Run(inputs, measure("sales_mandate", van.format("bev", 0.7)), measure("sales_mandate", van.format("phev", 0.4)))


def test_a_mandate_for_fleet_buyers_leaves_private_buyers_alone(base):
    run = Run(base.inputs, measure("sales_mandate", 'buyer = "fleet"; drivetrain = "phev"; share = { 2030 = 0.9 }'))

    def share(each, buyer):
        sales = {"year": 2030, "vehicle_type": "car", "buyer": buyer}
        return each("vsm_choice", "new_vehicles", drivetrain="phev", **sales) / each(
            "vsm_choice", "new_vehicles", **sales
        )

    assert (share(run, "fleet"), share(run, "private")) == approx((0.9, share(base, "private")))


def test_a_mandate_that_a_class_cannot_meet_is_refused_unless_sizes_may_shift(inputs):
    ban = measure("sales_ban", 'size = "large"; drivetrain = "phev"; from_year = 2030')
    mandate = 'drivetrain = "phev"; share = { 2030 = 0.5, 2035 = 1.0 }'
    with pytest.raises(InputError, match=r"sales_mandate cannot be met in 203\d: vehicle class car_large has no such"):
        Run(inputs, ban, measure("sales_mandate", mandate))
    run = Run(inputs, ban, measure("sales_mandate", mandate + "; allow_size_shift = true"))
    assert (run.sales_share(2035, drivetrain="phev"), run.sales_share(2035, size="large")) == approx((1, 0), abs=1e-9)


def test_a_ban_that_leaves_nothing_names_the_class_and_year(inputs):
    with pytest.raises(InputError, match="vehicle class car_large is on sale in 2033"):
        Run(inputs, measure("sales_ban", 'size = "large"; from_year = 2033'))


def test_a_zone_that_shuts_everyone_out_is_refused(inputs):
    with pytest.raises(InputError, match="no vehicle of fleet car to take the traffic on segment urban in 2030"):
        Run(inputs, measure("low_emission_zone", "share = { 2030 = 0.1 }"))


@pytest.mark.parametrize(
    ("origin", "to"), [("car", "train"), ("car", "motorcycle"), ("car", "walk"), ("car", "cycle"), ("truck", "train")]
)
def test_a_shift_conserves_demand_in_every_year(inputs, origin, to):
    run = Run(inputs, measure("mode_shift", f'vehicle_type = "{origin}"; to = "{to}"; share = {{ 2030 = 0.05 }}'))
    service = "freight" if origin == "truck" else "passenger"
    for year in (2030, 2050):
        assert run.demand(year, service=service) == approx(
            run("tdm_mode", "trend_km", year, service=service), rel=1e-12
        )
        assert run("tdm_shift", "shifted_km", year, vehicle_type=to, service=service) == approx(
            0.05 * run("tdm_mode", "trend_km", year, mode=origin)
        )


def test_shifts_apply_together_and_cannot_take_more_than_all(base):
    both = [measure("mode_shift", f'to = "{to}"; share = {{ 2030 = 0.3 }}') for to in ("bus", "train")]
    assert Run(base.inputs, *both).demand(2030, mode="car") == approx(0.4 * base.demand(2030, mode="car"))
    with pytest.raises(InputError, match=r"more than all of the demand of mode car.* in 2030"):
        Run(base.inputs, *both, *both)


def test_roadmap_3c_ten_points_on_a_five_percent_blend(inputs):
    blended = with_package(
        changed(inputs, "blend_share", 0.05), measure("fuel_blend", 'fuel = "petrol"; add = { 2030 = 0.10 }')
    )
    assert blended["blend_share"][-1, inputs.structure["fuel"].positions["petrol"]] == approx(0.15)


def test_roadmap_3e_five_points_on_five_and_ten_percent(inputs):
    base_case = measure("sales_mandate", 'drivetrain = "fcev"; share = { 2045 = 0.05, 2050 = 0.10 }')
    run = Run(inputs, base_case, measure("electric_sales", 'drivetrain = "fcev"; add = { 2045 = 0.05, 2050 = 0.05 }'))
    assert [run.sales_share(year, drivetrain="fcev") for year in (2045, 2050)] == approx([0.10, 0.15])


def test_the_units_of_a_standard_agree(inputs):
    # 4 litres of petrol per 100 km, at 32.18 MJ a litre.
    by_energy = {"L/100km": 4, "km/L": 25, "MJ/km": 1.2872, "mpg": 58.803646, "mpg_uk": 70.620234}
    for targets in (by_energy, {"gCO2/km": 90, "gCO2/mi": 144.84096}):
        first, *others = (
            with_package(inputs, measure("fuel_economy_standard", f'unit = "{unit}"; target = {{ 2030 = {target} }}'))[
                "consumption_index"
            ]
            for unit, target in targets.items()
        )
        assert (first < inputs["consumption_index"]).any()
        for other in others:
            np.testing.assert_allclose(other, first, rtol=1e-6)


def test_measures_apply_in_file_order(inputs):
    add, double = measure("fuel_duty", "add = { 2030 = 0.1 }"), measure("fuel_duty", "scale = { 2030 = 2 }")
    petrol = -1, inputs.structure["fuel"].positions["petrol"]
    duty = inputs["fuel_duty"][petrol]
    assert [with_package(inputs, text)["fuel_duty"][petrol] for text in (add + double, double + add)] == approx(
        [2 * duty + 0.2, 2 * duty + 0.1]
    )


@pytest.mark.parametrize("name", sorted(PACKAGES.keys() - {"none"}))
def test_each_shipped_package_cuts_co2_and_leaves_observed_years_alone(base, name):
    run = Run(apply_steps(base.inputs, steps_of(name, PACKAGES, ["uk"]), "uk"))
    assert run.differs_from(base, range(1995, 2026)) == []
    assert run.tonnes(2045) < base.tonnes(2045)


def test_adopted_meets_the_zev_mandate_and_leaves_other_regions_alone(inputs):
    steps = steps_of("adopted", PACKAGES, ["uk"])
    assert apply_steps(inputs, steps, "elsewhere") is inputs
    run = Run(apply_steps(inputs, steps, "uk"))
    shares = [
        run.sales_share(year, kind, drivetrain=["bev", "fcev"]) for kind in ("car", "van") for year in (2030, 2035)
    ]
    assert shares == approx([0.8, 1, 0.7, 1])
    assert all(run.new(year, vehicle_type=["car", "van"], drivetrain="ice") == 0 for year in range(2035, 2051))


def test_the_examples_use_most_kinds():
    from tcm.policy.kinds import KINDS

    assert len({step.measure.kind for name in PACKAGES for step in steps_of(name, PACKAGES, ["uk"])}) > 0.8 * len(KINDS)


@pytest.mark.parametrize("order", [1, -1])
def test_one_zone_does_not_hand_traffic_to_what_another_shuts_out(base, order):
    zones = [
        measure("low_emission_zone", 'fuel = "diesel"; share = { 2030 = 0.5 }'),
        measure("low_emission_zone", 'fuel = "petrol"; share = { 2030 = 0.2 }'),
    ]
    run, town = Run(base.inputs, *zones[::order]), {"vehicle_type": "car", "segment": "urban"}
    diesel, petrol = (base.km(2030, fuel=fuel, **town) for fuel in ("diesel", "petrol"))
    total = base.km(2030, **town)
    # Petrol cars take their part of the diesel traffic only in the 30% of town that is still open to them.
    assert [run.km(2030, fuel="diesel", **town), run.km(2030, fuel="petrol", **town), run.km(2030, **town)] == approx(
        [0.5 * diesel, 0.8 * petrol + 0.3 * diesel * petrol / (total - diesel), total]
    )
    assert_invariants(run.inputs, run.outputs)


def test_a_zone_does_not_make_cars_dearer_to_own(base):
    run = Run(base.inputs, measure("low_emission_zone", 'drivetrain = "ice"; share = { 2030 = 1.0 }'))
    # Only the little travel that cheaper driving takes from buses and trains is left to move ownership.
    assert run.vehicles(2031, vehicle_type="car") == approx(base.vehicles(2031, vehicle_type="car"), rel=1e-3)


def test_a_mandate_for_a_named_technology_binds_its_own_fleet(base):
    name = "car_medium-electricity-bev-standard1"
    run = Run(base.inputs, measure("sales_mandate", f'technology = "{name}"; share = {{ 2030 = 0.3 }}'))
    assert run.sales_share(2030, technology=name) == approx(0.3)
    assert run.new(2030, vehicle_type="van", drivetrain="bev") == base.new(2030, vehicle_type="van", drivetrain="bev")


@pytest.mark.parametrize(
    ("kind", "settings", "message"),
    [
        ("congestion", 'vehicle_type = "train"; speed = { 2030 = 0.5 }', "nothing that has a speed_share"),
        ("input", 'input = "population"; scale = { 2030 = 1.1 }', "nothing that has a population"),
        ("input", 'input = "fleet_trend"; vehicle_type = "ship"; add = 0.01', "nothing that has a fleet_trend"),
        ("carbon_tax", 'fuel = "electricity"; set = { 2030 = 100 }', "nothing that gives off CO2"),
        ("electric_sales", 'vehicle_type = "truck"; buyer = "private"; add = { 2030 = 0.5 }', "no such buyers"),
    ],
)
def test_a_selection_with_nothing_to_act_on_is_refused(inputs, kind, settings, message):
    with pytest.raises(InputError, match=message):
        with_package(inputs, measure(kind, settings))


def test_battery_cars_count_towards_a_co2_standard_but_do_not_improve(base):
    settings = (
        'unit = "gCO2/km"; drivetrain = ["ice", "hev", "phev", "bev"]; target = { 2030 = 50 }; price_response = 0.5'
    )
    run, battery = (
        Run(base.inputs, measure("fuel_economy_standard", settings)),
        {"vehicle_type": "car", "drivetrain": "bev"},
    )
    for name in ("consumption_index", "vehicle_price_index"):
        assert (run.input(name, 2030, **battery) == base.input(name, 2030, **battery)).all()
    year, structure = 2030 - 1995, run.inputs.structure
    sales = run.outputs["interface_vsm_num_veh"]["number_of_vehicles"][year, :, 0]
    is_car = structure.technology_fleet.spread(structure["fleet"]["fleet"] == "car")
    is_counted = is_car & (structure["technology"]["drivetrain"] != "fcev")
    g_per_km = rated_co2_g_per_km(run.inputs) * laboratory_index(run.inputs)[year]
    assert np.average(g_per_km, weights=sales * is_counted) == approx(50)


def test_an_early_vintage_does_not_hurry_its_drivetrain(base):
    run = Run(base.inputs, measure("emission_standard", 'vintage = "euro12"; from_year = 2026'))
    early, usual = (
        each("vsm_choice", "current_preference", 2026, technology=f"car_medium-petrol-hev-{vintage}", buyer="fleet")
        / each.inputs["preference"][each.inputs.structure["technology"].positions[f"car_medium-petrol-hev-{vintage}"]]
        for each, vintage in ((run, "euro12"), (base, "euro8"))
    )
    assert early == approx(usual)


def test_a_blend_costs_what_its_parts_do_however_it_is_reached(inputs):
    # A tenth at 1.50 in a blend at 0.60 leaves the rest at 0.50, so half of each costs 1.00.
    priced = changed(changed(inputs, "fuel_price", 0.6, fuel="petrol"), "fuel_price", 1.5, fuel="bioethanol")
    priced, step = changed(priced, "blend_share", 0.1, fuel="petrol"), 'fuel = "petrol"; add = {{ 2030 = {} }}'
    for text in (measure("fuel_blend", step.format(0.4)), measure("fuel_blend", step.format(0.2)) * 2):
        assert with_package(priced, text).optional("fuel_price")[
            -1, inputs.structure["fuel"].positions["petrol"]
        ] == approx(1)


def test_a_mandate_holds_in_the_first_year_and_leaves_older_vehicles_alone(base):
    mandate = 'size = "medium"; fuel = "diesel"; share = { 1995 = 0.9, 1996 = 0.0 }'
    run, medium = Run(base.inputs, measure("sales_mandate", mandate)), {"vehicle_type": "car", "size": "medium"}
    assert run.new(1995, fuel="diesel", **medium) == approx(0.9 * base.new(1995, **medium))
    older = [each.vehicles(1995, fuel="diesel") - each.new(1995, fuel="diesel") for each in (run, base)]
    assert older[0] == approx(older[1])
    assert_invariants(run.inputs, run.outputs)


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("sales_ban", 'fuel = "diesel"; from_year = 1995'),
        ("scrappage_scheme", "minimum_age = 10; take_up = { 1990 = 0.1 }; incentive = { 1990 = 0 }"),
    ],
)
def test_the_starting_fleet_cannot_be_banned_or_scrapped(inputs, kind, settings):
    with pytest.raises(InputError, match="can begin in 1996 at the earliest"):
        with_package(inputs, measure(kind, settings))


def test_relief_beyond_the_whole_cost_of_a_car_is_refused(inputs):
    with pytest.raises(InputError, match=r"car_.* cost less than nothing a year in 2030"):
        Run(inputs, measure("company_car_tax", 'drivetrain = "bev"; add = { 2030 = -10000 }'))


def test_a_region_of_less_detail_can_pass_over_a_shift_to_a_journey_that_it_lacks(inputs):
    shift, passed = measure("mode_shift", 'to = "walk"; to_segment = "high_speed_rail"; share = { 2030 = 0.1 }'), {}
    steps = steps_of("test", {"test": (shift, "test.toml")}, ["uk"])
    assert apply_steps(inputs, steps, "uk", passed) is inputs and list(passed) == ["mode_shift"]
