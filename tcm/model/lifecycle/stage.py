"""The third stage: life cycle, impacts, external costs and revenue. What a region has no data for has no table."""

import numpy as np

from tcm.model.arrays import KG_PER_TONNE, Floats, in_any_year
from tcm.model.fuels import describe_fuels
from tcm.model.lifecycle.headlines import headlines
from tcm.model.lifecycle.impacts import external_costs, impact_indicators
from tcm.model.lifecycle.inventory import Inventory
from tcm.model.lifecycle.revenue import tax_revenue
from tcm.model.methods import methods_of
from tcm.model.tables import Inputs, Output, OutputOnDemand, Outputs
from tcm.model.vocabulary import POLLUTANTS


def run_life_cycle(inputs: Inputs, upstream: Outputs) -> Outputs:
    fuels, methods = describe_fuels(inputs), methods_of(inputs)
    inventory = Inventory(inputs, fuels, upstream)
    has_grid = np.isin(POLLUTANTS, methods.pollutants) & inputs["generation_share"].any()
    tables: dict[str, Output] = {
        "interface_lceim_grid": Output({"g_per_kwh": inventory.grid_g_per_kwh}, has_grid),
        "interface_lceim_energy": Output({"energy_mj": inventory.energy_mj}, inventory.energy_mj > 0),
        "interface_lceim_emissions": OutputOnDemand(lambda: _emissions(inventory, methods.pollutants)),
    }
    external_cost = total_revenue = None
    if methods.has_life_cycle:
        impacts, external_cost = _impacts(inputs, upstream, inventory)
        tables |= impacts
    if methods.has_costs:
        revenue = tax_revenue(inputs, fuels, upstream)
        tables["interface_lceim_tax_revenue"] = Output({"revenue": revenue}, in_any_year(revenue))
        total_revenue = revenue.sum(axis=(1, 2))
    return {**tables, "result_headline": headlines(inputs, upstream, inventory, total_revenue, external_cost)}


def _impacts(inputs: Inputs, upstream: Outputs, inventory: Inventory) -> tuple[Outputs, Floats]:
    """The tables that need the whole life cycle, and the external cost by year."""
    indicators, is_weighted = impact_indicators(inputs, inventory)
    costs = external_costs(inputs, inventory, upstream["interface_vsm_veh_km"]["vehicle_km"])
    tables = {
        "interface_lceim_material": Output(
            {"material_t": inventory.material_kg / KG_PER_TONNE}, inventory.material_kg > 0
        ),
        "interface_lceim_primary_energy": Output({"primary_mj": inventory.primary_mj}, inventory.primary_mj > 0),
        "interface_lceim_land_use": Output({"land_m2": inventory.land_m2}, inventory.land_m2 > 0),
        "interface_lceim_impact": Output({"value": indicators}, is_weighted),
        "interface_lceim_casualty": Output({"casualties": costs.casualties}),
        "interface_lceim_external_cost": Output({"direct_cost": costs.direct, "indirect_cost": costs.indirect}),
    }
    return tables, costs.total.sum(axis=1)


def _emissions(inventory: Inventory, pollutants: tuple[str, ...]) -> Output:
    tonnes = inventory.technology_emissions_t()
    columns = {f"{pollutant}_t": tonnes[..., POLLUTANTS.index(pollutant)] for pollutant in pollutants}
    return Output(columns, np.asarray(tonnes.any(axis=-1)))
