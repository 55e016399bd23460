"""The second stage: traffic times factors."""

from tcm.model.arrays import GRAMS_PER_TONNE, in_any_year
from tcm.model.direct.factors import direct_factors
from tcm.model.direct.standards import standard_factors
from tcm.model.fuels import describe_fuels
from tcm.model.methods import methods_of
from tcm.model.tables import Inputs, Output, Outputs


def run_direct(inputs: Inputs, upstream: Outputs) -> Outputs:
    structure = inputs.structure
    vehicle_km = upstream["interface_vsm_veh_km"]["vehicle_km"]
    has_traffic = vehicle_km > 0
    # A technology that nobody buys today still needs its factors: a policy may sell it tomorrow.
    needed = in_any_year(has_traffic) | in_any_year(structure.by_operation(inputs["allocation_share"]))
    fuels, methods = describe_fuels(inputs), methods_of(inputs)
    find_factors = direct_factors if methods.has_speed_curves else standard_factors
    factors = find_factors(inputs, fuels, needed, upstream["interface_vsm_running_cost"]["mean_consumption_index"])

    fuel_mj = vehicle_km * factors["fuel_mj_per_km"]
    energy = {
        "fuel_litres": vehicle_km * factors["fuel_litres_per_km"],
        "fuel_mj": fuel_mj,
        "biofuel_mj": fuel_mj * structure.operation_fuel.spread(fuels.blended(fuels.biogenic_share)),
        "electricity_kwh": vehicle_km * factors["electricity_kwh_per_km"],
    }
    tonnes_per_g_per_km = vehicle_km / GRAMS_PER_TONNE
    tonnes = {f"{name}_t": tonnes_per_g_per_km * factors[f"{name}_g_per_km"] for name in methods.direct_pollutants}
    return {
        "interface_deem_factor": Output(factors, has_traffic),
        "interface_deem_energy": Output(energy, has_traffic),
        "interface_deem_emissions": Output(tonnes, has_traffic),
    }
