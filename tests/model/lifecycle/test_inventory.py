import pytest
from pytest import approx

from tests.model.cells import changed, rerun, seed, seed_rows, technologies

CAR, BATTERY_CAR = "car_medium-petrol-ice-euro4", "car_small-electricity-bev-standard2"
ROADS = ("urban", "rural", "motorway")


def grid_co2_g_per_kwh(year):
    generated = sum(
        float(row["generation_share"])
        * seed("generation_emission", "generation_g_per_kwh", generator=row["generator"], pollutant="co2")
        for row in seed_rows("generation_mix", year=year)
    )
    return generated / 0.9


def material_co2_g(material):
    return seed("material_emission", "material_g_per_kg", material=material, pollutant="co2")


def process_co2_g_per_kg(stage, year):
    gas, electricity = (
        seed("process_energy", "process_mj_per_kg", vehicle_stage=stage, fuel=fuel)
        for fuel in ("natural_gas", "electricity")
    )
    return (
        seed("process_emission", "process_g_per_kg", vehicle_stage=stage, pollutant="co2")
        + gas * seed("fuel_supply", "supply_g_per_mj", fuel="natural_gas", pollutant="co2")
        + electricity / 3.6 * grid_co2_g_per_kwh(year)
    )


def masses_kg(name):
    body, kwh = (seed("vehicle_build", column, technology=name) for column in ("body_mass_kg", "battery_kwh"))
    return body, kwh / seed("battery", "battery_kwh_per_kg")


def co2_g_per_vehicle(read, name, stage, category, year):
    vehicles = read("vsm_num_veh", "number_of_vehicles", year=year, technology=name, vehicle_category=category)
    return read("lceim_emissions", "co2_t", year=year, technology=name, stage=stage) * 1e6 / vehicles


def on_all_roads(read, table, column, name, year):
    return read(table, column, year=year, operation=[(name, road) for road in ROADS])


def test_the_grid_factor_is_the_mix_after_losses(read):
    assert read("lceim_grid", "g_per_kwh", year=2007, pollutant="co2") == approx(grid_co2_g_per_kwh(2007))


def test_the_grid_factor_of_2007_is_a_little_above_the_guides(read):
    # The guide gives 541 g per kWh delivered; life-cycle factors add mining and building.
    assert 541 < read("lceim_grid", "g_per_kwh", year=2007, pollutant="co2") < 541 * 1.15


@pytest.mark.parametrize(("name", "body"), [(CAR, "car_ice"), (BATTERY_CAR, "car_bev")])
def test_manufacture_counts_the_energy_in_materials_once(read, name, body):
    body_kg, battery_kg = masses_kg(name)
    per_kg = sum(
        float(row["material_share"]) * material_co2_g(row["material"]) for row in seed_rows("material_share", body=body)
    )
    expected = body_kg * (per_kg + process_co2_g_per_kg("manufacture", 2007))
    expected += battery_kg * material_co2_g("lithium_ion_battery")
    assert co2_g_per_vehicle(read, name, "manufacture", "new", 2007) == approx(expected, rel=5e-4)


def test_maintenance_falls_on_every_vehicle_in_use(read):
    parts = sum(
        float(row["maintenance_kg_per_kg"]) * material_co2_g(row["material"])
        for row in seed_rows("maintenance_material", vehicle_type="car")
    )
    service = masses_kg(CAR)[0] * (parts + process_co2_g_per_kg("maintenance", 2015))
    expected = service * seed("maintenance_rate", "maintenance_rate", vehicle_type="car")
    assert co2_g_per_vehicle(read, CAR, "maintenance", "total", 2015) == approx(expected)


def test_disposal_falls_on_scrapped_vehicles_with_their_batteries(read):
    expected = sum(masses_kg(BATTERY_CAR)) * process_co2_g_per_kg("disposal", 2020)
    assert co2_g_per_vehicle(read, BATTERY_CAR, "disposal", "scrapped", 2020) == approx(expected)


def test_petrol_supply_is_table_14s_540_kg_a_tonne(read):
    name = "car_medium-petrol-ice-euro2"
    tonnes = on_all_roads(read, "deem_energy", "fuel_litres", name, 2000) * 0.75 / 1000
    assert read("lceim_emissions", "co2_t", year=2000, technology=name, stage="fuel_supply") == approx(tonnes * 0.54)


def test_a_battery_cars_supply_is_its_electricity_at_the_grid_factor(read):
    kwh = on_all_roads(read, "deem_energy", "electricity_kwh", BATTERY_CAR, 2015)
    cell = {"year": 2015, "technology": BATTERY_CAR, "stage": "fuel_supply"}
    assert read("lceim_emissions", "co2_t", **cell) == approx(kwh * grid_co2_g_per_kwh(2015) / 1e6)


def test_the_biofuel_credit_is_counted_once(read):
    # The guide's well-to-wheel CO2 is all of the tailpipe's (890 g x 2.8202 / 33.11 MJ = 75.808 g per MJ)
    # plus Table 14's -55.93.
    names = technologies(vehicle_class="car_medium", fuel="biodiesel")
    mj = sum(on_all_roads(read, "deem_energy", "fuel_mj", name, 2030) for name in names)

    def g_per_mj(column, stage):
        return read("lceim_emissions", column, year=2030, technology=names, stage=stage) * 1e6 / mj

    assert g_per_mj("co2_t", "direct") == 0
    assert g_per_mj("co2_biogenic_t", "direct") == approx(75.808, abs=0.001)
    assert g_per_mj("co2_t", "fuel_supply") == approx(19.878, abs=0.001)


def test_the_supply_of_a_blend_is_mixed_by_energy(inputs, outputs):
    read = rerun(changed(inputs, "blend_share", 0.2, fuel="diesel"), "deem", outputs)
    name = "truck_heavy-diesel-ice-euro4"
    # A litre: 0.8 x 0.83 kg x 612 g + 0.2 x 33.11 MJ x 19.878 g = 406.368 + 131.632
    litres = on_all_roads(read, "deem_energy", "fuel_litres", name, 2010)
    cell = {"year": 2010, "technology": name, "stage": "fuel_supply"}
    assert read("lceim_emissions", "co2_t", **cell) == approx(litres * 538.0 / 1e6, rel=1e-5)


def test_benzene_is_a_part_of_nmvoc_and_leaves_it_whole(read):
    nmvoc = on_all_roads(read, "deem_emissions", "nmvoc_t", CAR, 2010)
    share = seed("voc_split", "voc_share", vehicle_type="car", fuel="petrol", voc_species="benzene")
    cell = {"year": 2010, "technology": CAR, "stage": "direct"}
    assert read("lceim_emissions", "benzene_t", **cell) == approx(nmvoc * share)
    assert read("lceim_emissions", "nmvoc_t", **cell) == approx(nmvoc)


def test_primary_energy_of_electricity_follows_the_mix(read):
    # Only nuclear stations use uranium.
    per_mj = seed("generation_mix", "generation_share", 2007, generator="nuclear") / 0.9
    per_mj *= seed("generation_primary_energy", "generator_primary_mj_per_mj", generator="nuclear")
    cell = {"year": 2007, "mode": "passenger_rail"}
    electricity = read("lceim_energy", "energy_mj", fuel="electricity", **cell)
    assert read("lceim_primary_energy", "primary_mj", primary_source="uranium", **cell) == approx(electricity * per_mj)


def test_a_new_motorway_is_charged_to_its_users_in_the_year_it_is_built(inputs, outputs):
    read = rerun(changed(inputs, "added_route_km", 100.0, year=2030, segment="motorway"), "lceim", outputs)
    route = {"segment": "motorway"}
    materials = sum(
        float(row["route_material_t_per_km"]) * 1000 * material_co2_g(row["material"])
        for row in seed_rows("route_material", **route)
    )
    # Site fuel is diesel: Table 14's 612 g a kg x 0.83 kg / 35.86 MJ.
    site = seed("route_energy", "route_mj_per_km", **route) * 14.16509
    site += seed("route_emission", "route_g_per_km", pollutant="co2", **route)
    assert read("lceim_emissions", "co2_t", year=2030, stage="infrastructure") == approx(100 * (materials + site) / 1e6)
    assert read("lceim_emissions", "co2_t", year=2031, stage="infrastructure") == 0

    users = [each for each in inputs.structure["operation"].positions if each[1] == "motorway"]
    vans = [each for each in users if each[0].startswith("van-")]
    van_km, all_km = (read("vsm_veh_km", "vehicle_km", year=2030, operation=each) for each in (vans, users))
    # 100 km x 75 m, of which 80% was farmland.
    farmland = read("lceim_land_use", "land_m2", year=2030, mode="van", land_conversion="cultivated_to_built")
    assert farmland == approx(6e6 * van_km / all_km)
    assert read("lceim_impact", "value", year=2030, indicator="land_use") == approx(7.5e6)
