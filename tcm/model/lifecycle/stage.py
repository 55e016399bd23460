"""The third stage: life cycle, impacts, external costs and revenue."""

import numpy as np

from tcm.model.arrays import KG_PER_TONNE, in_any_year
from tcm.model.fuels import describe_fuels
from tcm.model.lifecycle.headlines import headlines
from tcm.model.lifecycle.impacts import external_costs, impact_indicators
from tcm.model.lifecycle.inventory import Inventory
from tcm.model.lifecycle.revenue import tax_revenue
from tcm.model.tables import Inputs, Output, OutputOnDemand, Outputs
from tcm.model.vocabulary import POLLUTANTS


def run_life_cycle(inputs: Inputs, upstream: Outputs) -> Outputs:
    fuels = describe_fuels(inputs)
    inventory = Inventory(inputs, fuels, upstream)
    indicators, is_weighted = impact_indicators(inputs, inventory)
    costs = external_costs(inputs, inventory, upstream["interface_vsm_veh_km"]["vehicle_km"])
    revenue = tax_revenue(inputs, fuels, upstream)
    summary = headlines(inputs, upstream, inventory, revenue.sum(axis=(1, 2)), costs.total.sum(axis=1))
    return {
        "interface_lceim_grid": Output({"g_per_kwh": inventory.grid_g_per_kwh}),
        "interface_lceim_material": Output(
            {"material_t": inventory.material_kg / KG_PER_TONNE}, inventory.material_kg > 0
        ),
        "interface_lceim_energy": Output({"energy_mj": inventory.energy_mj}, inventory.energy_mj > 0),
        "interface_lceim_emissions": OutputOnDemand(lambda: _emissions(inventory)),
        "interface_lceim_primary_energy": Output({"primary_mj": inventory.primary_mj}, inventory.primary_mj > 0),
        "interface_lceim_land_use": Output({"land_m2": inventory.land_m2}, inventory.land_m2 > 0),
        "interface_lceim_impact": Output({"value": indicators}, is_weighted),
        "interface_lceim_casualty": Output({"casualties": costs.casualties}),
        "interface_lceim_external_cost": Output({"direct_cost": costs.direct, "indirect_cost": costs.indirect}),
        "interface_lceim_tax_revenue": Output({"revenue": revenue}, in_any_year(revenue)),
        "result_headline": Output({"value": summary}),
    }


def _emissions(inventory: Inventory) -> Output:
    tonnes = inventory.technology_emissions_t()
    columns = {f"{pollutant}_t": tonnes[..., at] for at, pollutant in enumerate(POLLUTANTS)}
    return Output(columns, np.asarray(tonnes.any(axis=-1)))
