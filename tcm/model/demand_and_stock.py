"""The first stage. Demand and stock step together, since costs in one year move demand in the next."""

import numpy as np

from tcm.model.arrays import Floats
from tcm.model.demand.projection import DemandProjection
from tcm.model.stock.projection import StockProjection
from tcm.model.tables import Inputs, Outputs


def run_demand_and_stock(inputs: Inputs, upstream: Outputs) -> Outputs:
    demand = DemandProjection(inputs)
    stock = StockProjection(inputs, demand.gdp_ratio, demand.household_ratio)
    if stock.parc:
        demand.take_from_fleets(stock.parc.demand_km)
    cost_ratio: Floats = np.ones(len(inputs.structure["mode"]))
    for year in range(len(inputs.structure.years)):
        cost_ratio = stock.step(year, demand.step(year, cost_ratio))
    return {**demand.outputs(), **stock.outputs()}
