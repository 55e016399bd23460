"""Against statistics that the project does not hold, and so cannot have been fitted to."""

import csv

import pytest

from tcm.model.arrays import MJ_PER_KWH


def table(outside_data, name):
    with (outside_data / "uk" / f"{name}.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def series(outside_data, file, name):
    rows = table(outside_data, file)
    return {int(row["year"]): float(row["value"]) for row in rows if row["series"] == name and int(row["year"]) >= 1995}


def of_type(run, vehicle_type):
    return run.structure.operation_mode.spread(run.structure["mode"]["vehicle_type"] == vehicle_type)


@pytest.mark.parametrize(
    ("name", "vehicle_type"),
    [
        ("cars", "car"),
        ("lgv", "van"),
        ("hgv", "truck"),
        ("buses", "bus"),
        ("motorcycles", "motorcycle"),
        ("rail", "train"),
        ("air", "aircraft"),
    ],
)
def test_energy_by_mode_in_2018(outside_data, run, name, vehicle_type):
    energy = run.outputs["interface_deem_energy"]
    # The published rows leave biofuel out.
    kwh = (energy["fuel_mj"] - energy["biofuel_mj"]) / MJ_PER_KWH + energy["electricity_kwh"]
    published = series(outside_data, "energy_by_mode_2018", f"energy_{name}")[2018]
    assert kwh[2018 - 1995] @ of_type(run, vehicle_type) / 1e9 == pytest.approx(published, rel=0.2)


def test_car_emissions_in_an_older_inventory(outside_data, run):
    published = series(outside_data, "dft_env0201_ghg_by_mode", "ghg_car")
    modelled = run.tonnes["co2_t"] @ of_type(run, "car") / 1e6
    assert list(modelled[: len(published)]) == pytest.approx(list(published.values()), rel=0.05)


def test_car_traffic_summed_over_regions(outside_data, run):
    published = series(outside_data, "dft_traffic_by_vehicle_type", "vkm_car")
    in_gb = run.operation_km @ of_type(run, "car") / 1e9 / 1.022
    assert list(in_gb[: len(published)]) == pytest.approx(list(published.values()), rel=0.01)


def test_households(outside_data, inputs):
    published = series(outside_data, "ons_households", "households")
    assert [inputs["households"][year - 1995] / 1e3 for year in published] == pytest.approx(
        list(published.values()), rel=0.02
    )


def test_battery_share_of_sales_as_the_trade_counts_it(outside_data, run):
    technologies = run.structure["technology"]
    is_car = run.structure.technology_mode.spread(run.structure["mode"]["mode"] == "car")
    rows = table(outside_data, "smmt_new_cars_by_fuel")
    assert len(rows) == 7
    for row in rows:
        sold = run.vehicles("new")[int(row.pop("year")) - 1995] * is_car
        published = float(row["Battery electric"]) / sum(map(float, row.values()))
        assert sold @ (technologies["drivetrain"] == "bev") / sold.sum() == pytest.approx(published, abs=0.01)
