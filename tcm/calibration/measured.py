"""The model's results in the form in which statistics are published. The year is the first axis."""

import numpy as np

from tcm.model.arrays import GRAMS_PER_TONNE, Floats, Grouping, ratio
from tcm.model.demand_and_stock import run_demand_and_stock
from tcm.model.direct.stage import run_direct
from tcm.model.stock.scrappage import mean_age_years
from tcm.model.structure import Structure
from tcm.model.tables import Inputs, Outputs
from tcm.model.vocabulary import VEHICLE_CATEGORIES


class Measured:
    """A run as far as direct emissions."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.structure = inputs, inputs.structure
        upstream = run_demand_and_stock(inputs, {})
        self.outputs: Outputs = {**upstream, **run_direct(inputs, upstream)}
        self.operation_km = self.outputs["interface_vsm_veh_km"]["vehicle_km"]
        self.tonnes = self.outputs["interface_deem_emissions"]

    def vehicles(self, category: str) -> Floats:
        """By technology."""
        return self.outputs["interface_vsm_num_veh"]["number_of_vehicles"][..., VEHICLE_CATEGORIES.index(category)]

    @property
    def traffic_km(self) -> Floats:
        """By mode."""
        return self.structure.operation_mode.sum(self.operation_km)

    @property
    def mean_age_years(self) -> Floats:
        """By fleet."""
        by_age = self.outputs["interface_vsm_stock_by_age"]["vehicles"]
        return mean_age_years(self.structure.technology_fleet.sum(by_age, axis=1))

    @property
    def reported_co2_t(self) -> Floats:
        """By mode, with that of any other mode that the inventory reports with it."""
        co2_t = self.structure.operation_mode.sum(self.tonnes["co2_t"])
        return reporting_mode(self.inputs).sum(co2_t)

    @property
    def exhaust_t(self) -> Floats:
        """By mode and quantity; zero for energy."""
        tonnes = {name: self.tonnes[f"{name}_t"] for name in ("nox", "co", "ch4", "n2o")}
        tonnes["voc"] = self.tonnes["nmvoc_t"] + tonnes["ch4"]
        tonnes["pm"] = (
            self.outputs["interface_deem_factor"]["exhaust_pm_g_per_km"] * self.operation_km / GRAMS_PER_TONNE
        )
        by_quantity = [tonnes.get(name, 0 * self.operation_km) for name in self.structure["quantity"]["quantity"]]
        return self.structure.operation_mode.sum(np.stack(by_quantity, axis=-1), axis=1)


def reporting_mode(inputs: Inputs) -> Grouping:
    """The mode under which the inventory reports each mode's CO2."""
    modes = inputs.structure["mode"]
    index = np.arange(len(modes))
    for mode, covered in enumerate(inputs.labels("also_covers", where=False).T):
        index[[modes.positions[name] for name in set(covered) if name in modes.positions]] = mode
    return Grouping(index, len(modes))


def powertrain_shares(structure: Structure, vehicles: Floats) -> Floats:
    """[year, mode, powertrain] from [year, technology]."""
    modes, powertrains = structure.shape(("mode", "powertrain"))
    cell = structure.technology_mode.index * powertrains + structure.technology_powertrain.index
    totals = Grouping(cell, modes * powertrains).sum(vehicles).reshape(-1, modes, powertrains)
    return ratio(totals, totals.sum(axis=-1, keepdims=True))


def through_the_years(at_observations: Floats) -> Floats:
    """Fill the gaps in a factor as a run does: linear between its years, flat beyond, and 1 if it has none."""
    filled = np.ones(at_observations.shape).reshape(len(at_observations), -1)
    steps = np.arange(len(filled))
    for column, series in enumerate(at_observations.reshape(filled.shape).T):
        if (known := ~np.isnan(series)).any():
            filled[:, column] = np.interp(steps, steps[known], series[known])
    return filled.reshape(at_observations.shape)
