import pytest
from pytest import approx

from tests.model.cells import changed, rerun, seed, technologies

VANS = technologies(vehicle_class="van")
ROADS = ("urban", "rural", "motorway")
INDIRECT = ["fuel_supply", "manufacture", "maintenance", "disposal", "infrastructure"]
PRICED = ("nox", "so2", "pm25", "nmvoc")
YEAR = 2020
CELL = {"year": YEAR, "mode": "van"}


def tonnes(read, pollutant, **stage):
    return read("lceim_emissions", f"{pollutant}_t", year=YEAR, technology=VANS, **stage)


def co2e(read, methane, nitrous_oxide, **stage):
    weights = {"co2": 1, "ch4": methane, "n2o": nitrous_oxide}
    return sum(weight * tonnes(read, pollutant, **stage) for pollutant, weight in weights.items())


def on_road(read, table, column, road):
    return read(table, column, year=YEAR, operation=[(name, road) for name in VANS])


@pytest.mark.parametrize(("assessment", "methane", "nitrous_oxide"), [("tar", 23, 296), ("ar4", 25, 298)])
def test_warming_weighs_every_stage_by_the_chosen_assessment(inputs, outputs, assessment, methane, nitrous_oxide):
    read = rerun(changed(inputs, "chosen_assessment", assessment), "lceim", outputs)
    expected = co2e(read, methane, nitrous_oxide)
    assert read("lceim_impact", "value", indicator="gwp100", **CELL) == approx(expected, rel=1e-9)


def test_warming_over_20_years(read):
    assert read("lceim_impact", "value", indicator="gwp20", **CELL) == approx(co2e(read, 81.2, 273), rel=1e-9)


def test_acidification(read):
    expected = 1.2 * tonnes(read, "so2") + 0.5 * tonnes(read, "nox")
    assert read("lceim_impact", "value", indicator="acidification", **CELL) == approx(expected)


def test_abiotic_depletion_is_fossil_primary_energy_in_tj(read):
    fossil = ["lignite", "hard_coal", "natural_gas", "crude_oil"]
    mj = read("lceim_primary_energy", "primary_mj", primary_source=fossil, **CELL)
    assert read("lceim_impact", "value", indicator="abiotic_depletion", **CELL) == approx(mj / 1e6)


@pytest.mark.parametrize(("column", "stage"), [("direct_cost", "direct"), ("indirect_cost", INDIRECT)])
def test_the_climate_cost_is_co2e_at_the_carbon_value(read, column, stage):
    expected = co2e(read, 27.9, 273, stage=stage) * seed("carbon_value", "carbon_value", YEAR)
    assert read("lceim_external_cost", column, category="climate", **CELL) == approx(expected)


def test_direct_air_pollution_costs_more_where_more_people_live(read):
    expected = 0
    for road in ROADS:
        density = seed("population_density", "people_per_km2", segment=road)
        density /= seed("mean_population_density", "mean_people_per_km2")
        for pollutant in PRICED:
            local = seed("local_damage", "local_damage_share", pollutant=pollutant)
            per_tonne = seed("direct_damage", "direct_damage_per_t", YEAR, pollutant=pollutant)
            expected += (
                on_road(read, "deem_emissions", f"{pollutant}_t", road) * per_tonne * (1 + local * (density - 1))
            )
    assert read("lceim_external_cost", "direct_cost", category="air_pollution", **CELL) == approx(expected)


def test_indirect_air_pollution(read):
    expected = sum(
        tonnes(read, name, stage=INDIRECT) * seed("indirect_damage", "indirect_damage_per_t", YEAR, pollutant=name)
        for name in PRICED
    )
    assert read("lceim_external_cost", "indirect_cost", category="air_pollution", **CELL) == approx(expected)


def test_accidents(read):
    billion_km = seed("demand", "given_demand_km", YEAR, mode="van") / (1.6 * 0.11) / 1e9
    cases = {
        severity: billion_km * seed("casualty_rate", "casualties_per_billion_km", YEAR, mode="van", severity=severity)
        for severity in ("accident", "fatal", "serious", "slight")
    }
    expected = sum(cases[each] * seed("casualty_value", "casualty_value", YEAR, severity=each) for each in cases)
    assert read("lceim_casualty", "casualties", severity="fatal", **CELL) == approx(cases["fatal"])
    assert read("lceim_external_cost", "direct_cost", category="accidents", **CELL) == approx(expected)


def test_noise(read):
    expected = sum(
        on_road(read, "vsm_veh_km", "vehicle_km", road)
        * seed("noise_cost", "noise_cost_per_km", mode="van", segment=road)
        for road in ROADS
    )
    assert read("lceim_external_cost", "direct_cost", category="noise", **CELL) == approx(expected)


def test_the_headline_is_the_sum_of_every_category_in_billions(inputs, outputs, read):
    total = sum(read("lceim_external_cost", column, year=YEAR) for column in ("direct_cost", "indirect_cost"))
    position = inputs.structure["year"].positions[YEAR], inputs.structure["headline"].positions["external_costs"]
    assert outputs["result_headline"]["value"][position] == approx(total / 1e9)
