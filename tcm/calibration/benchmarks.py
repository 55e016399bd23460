"""The model's value of each figure that input_benchmark can hold."""

import numpy as np

from tcm.calibration.measured import Measured
from tcm.model.arrays import MJ_PER_KWH, Floats, Mask, ratio
from tcm.model.fuels import electric_share_of_distance
from tcm.model.lifecycle.impacts import co2_equivalents
from tcm.model.methods import methods_of
from tcm.model.vocabulary import POLLUTANTS

UNITS = {"kt": "kt", "mt": "Mt", "km": "billion km", "twh": "TWh", "years": "years", "share": "%"}
UNITS |= {"litres": "million litres"}


def unit_of(benchmark: str) -> str:
    return UNITS[benchmark.rpartition("_")[2]]


def benchmark_values(run: Measured) -> dict[str, Floats]:
    structure, tonnes, km = run.structure, run.tonnes, run.operation_km
    technologies, operation = structure["technology"], structure.operation_technology
    vehicle_type = structure.technology_mode.spread(structure["mode"]["vehicle_type"])
    on_road = structure.operation_segment.spread(structure.is_road)
    is_domestic = structure.operation_mode.spread(structure["mode"]["scope"] == "domestic")
    weights = dict(zip(POLLUTANTS, co2_equivalents(run.inputs), strict=True))
    pollutants = methods_of(run.inputs).direct_pollutants
    ghg_t = np.sum([tonnes[f"{name}_t"] * weights[name] for name in pollutants], axis=0)
    energy = run.outputs["interface_deem_energy"]
    energy_twh = (energy["fuel_mj"] / MJ_PER_KWH + energy["electricity_kwh"]) / 1e9

    def percent(values: Floats, part: Floats | Mask, whole: Mask) -> Floats:
        return 100 * ratio(values @ (part * whole), values @ whole)

    reported = (name for name in ("nox", "pm25", "pm10", "nmvoc") if name in pollutants)
    values = {f"road_{name}_kt": tonnes[f"{name}_t"] @ on_road / 1e3 for name in reported}
    values["road_co2_mt"] = tonnes["co2_t"] @ on_road / 1e6
    values["road_traffic_billion_km"] = km @ on_road / 1e9
    values["surface_ghg_mt"] = ghg_t @ (on_road | operation.spread(vehicle_type == "train")) / 1e6
    values["domestic_ghg_mt"] = ghg_t @ is_domestic / 1e6
    for fuel in ("petrol", "diesel"):
        burns_it = on_road & operation.spread(technologies["fuel"] == fuel)
        values[f"road_{fuel}_co2_mt"] = tonnes["co2_t"] @ burns_it / 1e6
        values[f"road_{fuel}_million_litres"] = energy["fuel_litres"] @ burns_it / 1e6
    for name in ("car", "bus", "train"):
        values[f"{name}_energy_twh"] = energy_twh @ operation.spread(vehicle_type == name)
    stock, is_car = run.vehicles("total"), vehicle_type == "car"
    fleet_cars = structure.technology_fleet.sum(stock * is_car)
    values["car_mean_age_years"] = ratio((run.mean_age_years * fleet_cars).sum(axis=1), fleet_cars.sum(axis=1))
    values["car_diesel_stock_share"] = percent(stock, technologies["fuel"] == "diesel", is_car)
    for name in ("car", "van"):
        is_type, is_battery = vehicle_type == name, technologies["drivetrain"] == "bev"
        values[f"{name}_battery_stock_share"] = percent(stock, is_battery, is_type)
        values[f"{name}_battery_sales_share"] = percent(run.vehicles("new"), is_battery, is_type)
        values[f"{name}_electric_km_share"] = percent(
            km, electric_share_of_distance(run.inputs), operation.spread(is_type)
        )
    return values
