"""The toolkit's arithmetic, against real outputs, the papers and sums done another way."""

from dataclasses import replace

import numpy as np
import pytest

from tcm.links.curves import Curves, poles_kmh, published_factor
from tcm.links.emissions import EftMethod
from tcm.links.factors import tabulated_speeds_kmh
from tcm.links.fleet import with_euro_shares, with_size_shares
from tcm.links.vocabulary import CATEGORY_NAMES, EUROS, POLLUTANTS, ROADS, SLOPES_PCT
from tcm.model.direct.curves import RATIONAL_COEFFICIENTS
from tests.links.networks import network, one_vehicle
from tests.links.real_toolkit import nox_ratios, real_rates
from tests.support import seed_rows

ARTIC = "Articulated 34 - 40 t"
# Length, speed and the toolkit's tonnes a year: every distinct link of WSP's Table 11.
TABLE_11 = [(0.5, 20, 108.14), (2, 112, 297.48), (2.5, 60, 338.58), (0.5, 70, 66.71), (0.5, 45, 73.42)]
TABLE_11 += [(2.5, 112, 371.85), (2.5, 45, 367.08)]


def only(fleet, traffic, size, euro):
    return with_size_shares(with_euro_shares(fleet, {traffic: {euro: 1}}), {traffic: {size: 1}})


def by_hand(data, key, v):
    c = data.row("curve", *key)
    top = c["alpha"] * v * v + c["beta"] * v + c["gamma"] + c["delta"] / v
    return top / (c["epsilon"] * v * v + c["zeta"] * v + c["eta"]) * (1 - c["reduction_factor"])


def test_wsp_table_11(database, write):
    header = (
        "SourceID,Road Type,Traffic Flow,% Petrol Car,% Petrol Hybrid Car,Speed (kph),No of Hours,Link Length (km)\n"
    )
    rows = "".join(f"{at},Urban (not London),100,100,0,{kmh},1,{km}\n" for at, (km, kmh, _) in enumerate(TABLE_11))
    tonnes = database.links(write(header + rows), 2023, pollutants="CO2").frame()["kg_per_year"] / 1e3
    assert tonnes.tolist() == pytest.approx([real for *_, real in TABLE_11], rel=0.02)


@pytest.mark.parametrize(
    ("vehicle", "euros"), [("Diesel Car", (3, 4, 5, 6)), ("Rigid HGV", (3, 6)), ("Artic HGV", (3, 6))]
)
def test_real_toolkit_nox(outside_data, data, fleets, vehicle, euros):
    rates = real_rates(outside_data)
    for euro in euros:
        speeds = rates[vehicle, euro].index
        assert nox_ratios(rates, data, fleets.fleet(2018), vehicle, euro, speeds) == pytest.approx(1, rel=0.01), euro


@pytest.mark.xfail(reason="Before Euro 3 the toolkit is 1.4% above the guidebook's curves at every speed", strict=True)
def test_real_toolkit_nox_of_the_oldest_diesel_cars(outside_data, data, fleet):
    rates = real_rates(outside_data)
    ratios = np.array([nox_ratios(rates, data, fleet, "Diesel Car", euro) for euro in (0, 1, 2)])
    assert ratios == pytest.approx(1, rel=0.01)


def test_every_curve_is_finite_and_not_negative_and_has_no_spike(data):
    speeds = tabulated_speeds_kmh(data)
    curves, repaired = Curves(data, speeds), 0
    for key, curve in data.tables["curve"].items():
        values, _ = curves.factor(key[:5], *key[5:])
        assert np.isfinite(values).all() and values.min() >= 0, key
        if poles_kmh(curve):
            repaired += 1
            others = [data.row("curve", *key[:5], slope, *key[6:]) for slope in SLOPES_PCT]
            assert values.max() <= max(published_factor(each, speeds).max() for each in others if not poles_kmh(each))
    # The number that the table of coefficients flags.
    assert repaired == 23


def test_away_from_its_pole_a_curve_is_as_published(data, fleet):
    """The pole is at 10.1 km/h. The values are the check values beside the coefficients."""
    lorry = only(fleet, "artic_hgv", "Articulated 40 - 50 t", "euro6")
    downhill = one_vehicle(data, lorry, "artic_hgv", [20, 50, 90], gradient_pct=4, uphill_share=0, load_pct=100)
    assert downhill["nox"] == pytest.approx([2.38698, 0.586535, 0.13888], rel=1e-4)


def test_a_pole_with_no_other_slope_is_bridged(data):
    key = ("car", "petrol", "Small", "euro5", "nox", 0, 50, "all")
    # (2v - 60.001) / (v - 30) is 2 but for a spike at 30 km/h.
    spiked = data.row("curve", *key) | dict(zip(RATIONAL_COEFFICIENTS, (0, 2, -60.001, 0, 0, 1, -30, 0), strict=True))
    speeds = np.array([20, 29.9999, 30, 30.0001, 40])
    values, _ = Curves(replace(data, tables={"curve": {key: spiked}}), speeds).factor(key[:5], 0, 50, "urban")
    assert values == pytest.approx(2, rel=1e-3)


def test_the_curves_are_the_national_model_s(data):
    (national,) = (
        row
        for row in seed_rows("input_speed_curve")
        if (row["curve"], row["quantity"]) == ("truck_heavy-diesel-euro5", "nox")
    )
    ours = data.row("curve", "artic_hgv", "diesel", ARTIC, "euro5", "nox", 0, 50, "all")
    assert [ours[name] for name in RATIONAL_COEFFICIENTS] == [float(national[name]) for name in RATIONAL_COEFFICIENTS]


def test_unrounded_speeds_follow_the_curve(data, fleet):
    speeds = np.random.default_rng(1).uniform(12, 85, 200)
    ours = one_vehicle(data, only(fleet, "artic_hgv", ARTIC, "euro6"), "artic_hgv", speeds)["nox"]
    key = ("artic_hgv", "diesel", ARTIC, "euro6", "nox", 0, 50, "all")
    assert ours == pytest.approx(by_hand(data, key, speeds), rel=1e-4)


@pytest.mark.parametrize(
    ("link", "weights"),
    [
        ({"gradient_pct": 4, "uphill_share": 1}, {(4, 50): 1}),
        ({"gradient_pct": 4, "uphill_share": 0, "load_pct": 0}, {(-4, 0): 1}),
        ({"gradient_pct": 2, "load_pct": 100}, {(2, 100): 0.5, (-2, 100): 0.5}),
        ({"gradient_pct": 3.5, "uphill_share": 1}, {(2, 50): 0.25, (4, 50): 0.75}),
        ({"gradient_pct": 25, "uphill_share": 1}, {(6, 50): 1}),
        ({"load_pct": 60}, {(0, 50): 0.8, (0, 100): 0.2}),
    ],
)
def test_gradient_and_load(data, fleet, link, weights):
    fleet = only(fleet, "artic_hgv", ARTIC, "euro3")
    family = ("artic_hgv", "diesel", ARTIC, "euro3", "nox")
    expected = sum(weight * by_hand(data, (*family, *place, "all"), 25) for place, weight in weights.items())
    assert one_vehicle(data, fleet, "artic_hgv", 25, **link)["nox"] == pytest.approx(expected)
    assert (
        one_vehicle(data, fleet, "all_car", 25, **link).values == one_vehicle(data, fleet, "all_car", 25).values
    ).all()


def test_speeds_beyond_a_curve_are_clamped_and_marked(data, fleet):
    result = one_vehicle(data, only(fleet, "artic_hgv", ARTIC, "euro3"), "artic_hgv", [5, 12, 86, 86.01, 140])
    assert result["nox"][[0, 4]] == pytest.approx(result["nox"][[1, 2]])
    assert (result["clamped"] > 0).tolist() == [True, False, False, True, True]


def test_ageing_failures_and_fuel_scaling(data, fleet):
    fleet = replace(only(fleet, "petrol_car", "Medium", "euro3"), odometer_km=np.full(fleet.odometer_km.shape, 1e5))
    speeds, urban = np.array([15, 41, 70]), 0.932 + 3.986e-6 * 1e5
    new, failed = (
        by_hand(data, ("car", "petrol", "Medium", euro, "nox", 0, 50, "all"), speeds) for euro in ("euro3", "pre_euro")
    )
    expected = 0.95 * (0.98 * new * [urban, (urban + 1) / 2, 1] + 0.02 * failed)
    assert one_vehicle(data, fleet, "petrol_car", speeds)["nox"] == pytest.approx(expected)


def test_hybrids_differ_at_50_and_not_above(data, fleet):
    fleet = only(fleet, "all_petrol_car", "Medium", "euro6")
    plain, hybrid, plug_in = (
        one_vehicle(data, fleet, f"petrol_{kind}car", [50, 50.0001]) for kind in ("", "hybrid_", "plugin_hybrid_")
    )
    assert hybrid["co2"] / plain["co2"] == pytest.approx([0.75, 1])
    assert plug_in["co2"] / plain["co2"] == pytest.approx([0.75 * 0.68, 1])
    assert plug_in["kwh"] == pytest.approx([0.32 * 0.220656352, 0], rel=1e-6)


def test_wear_and_an_electric_car(data, fleet):
    car = one_vehicle(data, fleet, "electric_car", [30, 60, 120])
    tyre = 0.0107 * 0.6 * np.array([1.39, 1.78 - 0.00974 * 60, 0.902])
    brake = 0.0075 * 0.98 * np.array([1.67, 2.75 - 0.027 * 60, 0.185])
    assert car["pm10"] == pytest.approx(tyre + brake + 0.0075)
    assert car["pm25"] == pytest.approx(0.7 * tyre + 0.4 * brake + 0.54 * 0.0075)
    assert not (car["nox"].any() or car["co2"].any() or car["exhaust"].any())
    truck = one_vehicle(data, only(fleet, "artic_hgv", ARTIC, "euro6"), "artic_hgv", 30, load_pct=100)
    assert truck["tyre"] == pytest.approx(0.0107 * 5 / 2 * (1.41 + 1.38) * 0.6 * 1.39)


def test_litres_and_no2_follow_from_the_published_ratios(data, fleet):
    car = one_vehicle(data, fleet, "petrol_car", 60)
    # WSP Table 12.
    assert car["co2"] / car["petrol_litres"] == pytest.approx(2211, rel=1e-3)
    assert car["no2"] / car["nox"] == pytest.approx(0.03)


def test_a_mixed_link_is_the_sum_of_its_parts_and_no_flow_is_zero(data, fleet):
    method, link = EftMethod(data, fleet), {"speed_kmh": [7.3, 49.99, 101.7], "gradient_pct": 3.3, "load_pct": 80}
    vehicles = {"all_ldv": 900, "all_hdv": 70, "all_taxi": 20, "biogas_coach": 10}
    mixed = method.emissions(network(vehicles, **link)).values
    assert sum(method.emissions(network({k: n}, **link)).values for k, n in vehicles.items()) == pytest.approx(mixed)
    assert sum(part.values for _, part in method.by_category(network(vehicles, **link))) == pytest.approx(mixed)
    assert not method.emissions(network(dict.fromkeys(vehicles, 0), **link)).values.any()


@pytest.mark.parametrize("year", [2018, 2050])
def test_all_41_categories_have_factors_on_every_road(data, fleets, year):
    assert len(set(CATEGORY_NAMES)) == 41
    fleet = fleets.fleet(year)
    assert fleet.base.sum(axis=1) == pytest.approx(1) and fleet.euro.sum(axis=2) == pytest.approx(1)
    assert fleet.size.sum(axis=1) == pytest.approx(1)
    method = EftMethod(data, fleet)
    for road in ROADS:
        for name, part in method.by_category(network(dict.fromkeys(CATEGORY_NAMES, 1), [5, 140], road)):
            is_electric = fleet.euro[ROADS.index(road), CATEGORY_NAMES.index(name), EUROS.index("electric")] == 1
            assert [(part[each] > 0).all() for each in POLLUTANTS] == [not is_electric, True, True, not is_electric]
