"""Fits e0 and g of Equation 9, for which the guide prints no values."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from tcm.db import migrate
from tcm.db.connection import Store
from tcm.inputs.consistency import checked
from tcm.inputs.load import load_files
from tcm.inputs.resolve import resolve
from tcm.inputs.scenario import read_scenario
from tcm.model.arrays import Floats
from tcm.model.demand.projection import DemandProjection
from tcm.model.demand_and_stock import run_demand_and_stock
from tcm.model.stock.ownership import Ownership
from tools.seed.collector import OGL, REGION, SCENARIO, Seed

# The pandemic moved income and public transport in ways that say nothing about ownership.
LAST_FITTED_YEAR = 2019


def add_ownership_fit(seed: Seed) -> None:
    citation = (
        "Least squares on DfT's licensed cars, 1995-2019, repeated by `python -m tools.seed`. "
        "The data barely constrain g, which ends at its bound of 1"
    )
    source = seed.source("ownership-fit", "calibrated", citation, OGL)
    seed.add("ownership_elasticity", 1.0, 0.0, source)
    with tempfile.TemporaryDirectory() as folder:
        seed.write(Path(folder))
        with Store(Path(folder) / "fit.db").writing() as connection:
            migrate.upgrade(connection)
            load_files(connection, [Path(folder)], replace=False)
            inputs = checked(resolve(read_scenario(connection, SCENARIO, REGION)))

    # The fleet is given in these years, so prices and demand do not depend on the parameters being fitted.
    outputs, drivers = run_demand_and_stock(inputs, {}), DemandProjection(inputs)
    journey_km, prices = (
        outputs["interface_tdm_demand"]["passenger_km"],
        outputs["interface_vsm_ownership"]["car_price"],
    )
    observed = inputs.optional("given_vehicles")[:, inputs.structure["fleet"].positions["car"]]
    years = np.flatnonzero(inputs.structure.years <= LAST_FITTED_YEAR).tolist()

    def errors(parameters: Floats) -> list[float]:
        trial = inputs.replaced(
            ownership_elasticity=np.array(parameters[0]), ownership_elasticity_spread=np.array(parameters[1])
        )
        ownership = Ownership(trial, drivers.gdp_ratio, drivers.household_ratio)
        return [ownership.step(year, journey_km[year], prices[year].item()) / observed[year] - 1 for year in years]

    fit = least_squares(errors, [1.0, 0.0], bounds=([0, -1], [10, 1]))
    seed.rows["input_ownership_elasticity"].clear()
    seed.add("ownership_elasticity", *(round(float(value), 2) for value in fit.x), source)
