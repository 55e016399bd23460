import pytest
from pytest import approx

from tcm.model.direct.factors import sulphur_dioxide_g
from tests.model.cells import changed, rerun, seed, technologies

CAR = "car_medium-petrol-ice-euro4"
RURAL = {"year": 2010, "operation": (CAR, "rural")}
# Table 26's 7.1 litres per 100 km at Table 14's 32.18 MJ per litre.
RURAL_MJ = 2.28478


def test_sulphur_dioxide_is_twice_the_sulphur():
    # 2 kg x 500 mg = 1 g of sulphur, x 64.066 / 32.065
    assert sulphur_dioxide_g(2, 500) == approx(1.998, rel=1e-5)


def test_a_cars_so2_in_the_run(read):
    name = "car_medium-petrol-ice-euro1"
    kg = seed("rated_consumption", "rated_litres_per_100km", technology=name, segment="rural") / 100 * 0.75
    grams_of_sulphur = kg * seed("sulphur", "sulphur_mg_per_kg", 1995, fuel="petrol") / 1000
    assert read("deem_factor", "so2_g_per_km", year=1995, operation=(name, "rural")) == approx(
        grams_of_sulphur * 1.998, rel=1e-5
    )


def test_a_blend_keeps_the_energy_and_splits_the_carbon(inputs, outputs):
    read = rerun(changed(inputs, "blend_share", 0.1, fuel="petrol"), "deem", outputs)
    # A litre of E10 holds 0.9 x 32.18 + 0.1 x 21.2792 = 31.08992 MJ.
    litres = RURAL_MJ / 31.08992
    km = read("vsm_veh_km", "vehicle_km", **RURAL)
    assert read("deem_factor", "fuel_mj_per_km", **RURAL) == approx(RURAL_MJ)
    assert read("deem_factor", "fuel_litres_per_km", **RURAL) == approx(litres)
    # Petrol: 750 g a litre and 69.3 x 44.3 / 1000 g of CO2 a gram. Ethanol: 794 g, and 2 x 44.009 / 46.069.
    assert read("deem_factor", "co2_g_per_km", **RURAL) == approx(litres * 0.9 * 750 * 3.06999)
    assert read("deem_factor", "co2_biogenic_g_per_km", **RURAL) == approx(litres * 0.1 * 794 * 1.9106, rel=2e-4)
    assert read("deem_energy", "biofuel_mj", **RURAL) == approx(km * litres * 2.12792)


def test_the_rated_method_gives_table_26s_co2(inputs, outputs):
    rated = changed(changed(inputs, "blend_share", 0.0), "co2_method", "rated")
    assert rerun(rated, "deem", outputs)("deem_factor", "co2_g_per_km", **RURAL) == approx(165)


def test_a_plug_in_hybrid_is_electric_in_town_and_burns_fuel_elsewhere(read):
    def factor(column, segment):
        return read("deem_factor", column, year=2018, operation=("car_small-petrol-phev-euro6", segment))

    columns = ("electricity_kwh_per_km", "fuel_mj_per_km", "nox_g_per_km")
    assert [factor(column, "urban") for column in columns] == approx([0.082, 0, 0])
    assert [factor(column, "rural") for column in columns[:2]] == approx([0, 0.047 * 32.18])


@pytest.mark.parametrize(("fuel", "co2_g_per_mj"), [("cng", 56.1), ("lpg", 63.1), ("e85", 71.3)])
def test_energy_agrees_with_table_26s_co2_where_its_litres_do_not(read, fuel, co2_g_per_mj):
    # IPCC 2006 defaults, and ethanol's chemistry for E85. The printed CNG litres would give nearly four times this.
    name = technologies(vehicle_class="car_medium", fuel=fuel)[0]
    printed = seed("rated_consumption", "rated_co2_g_per_km", technology=name, segment="rural")
    energy = read("deem_factor", "fuel_mj_per_km", year=2010, operation=(name, "rural"))
    assert energy == approx(printed / co2_g_per_mj, rel=0.05)


def test_e85_has_the_energy_of_its_parts(inputs):
    # 0.85 x 21.2792 + 0.15 x 32.18, where Table 14 prints 29.26.
    assert inputs.optional("mj_per_litre")[inputs.structure["fuel"].positions["e85"]] == approx(22.91432)


def test_nmvoc_is_voc_less_methane(read):
    name = technologies(vehicle_class="ship_coastal")[0]
    cell = {"year": 2000, "operation": (name, "coastal")}
    # The guidebook gives ships 1.75 g of NMVOC per kg; the seed holds it as 1.8 of VOC and 0.05 of methane.
    kg = read("deem_factor", "fuel_litres_per_km", **cell) * 0.83
    assert read("deem_factor", "nmvoc_g_per_km", **cell) == approx(1.75 * kg)


def test_each_scale_moves_only_its_own_quantity(inputs, outputs, read):
    scaled = changed(changed(inputs, "in_use_index", 0.9), "energy_scale", 1.2, mode="car")
    read_scaled = rerun(changed(scaled, "emission_scale", 3.0, technology=CAR, quantity="nox"), "deem", outputs)
    expected = {"fuel_mj_per_km": 1.08, "co2_g_per_km": 1.08, "nox_g_per_km": 3, "co_g_per_km": 1}
    ratios = {name: read_scaled("deem_factor", name, **RURAL) / read("deem_factor", name, **RURAL) for name in expected}
    assert ratios == approx(expected)


def test_tonnes_are_traffic_times_the_factor(read):
    # The guidebook's N2O for this car is 0.002 g per km.
    km = read("vsm_veh_km", "vehicle_km", **RURAL)
    assert read("deem_emissions", "n2o_t", **RURAL) == approx(km * 2e-9)
    assert read("deem_energy", "fuel_mj", **RURAL) == approx(km * RURAL_MJ)
