"""Fleets built from their sales, as in Merven et al. (2018). Their vehicles set the traffic, not the other way round.

After the last year of given sales, demand leads again: a mode buys what carries it, in the shares of the given sales.
"""

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, Mask, ratio
from tcm.model.tables import Inputs
from tcm.model.vocabulary import MAXIMUM_AGE_YEARS


def vehicles_from_sales(past_sales: Floats, scrappage: Floats) -> Floats:
    """The paper's Equation 2. Both are [age, fleet]."""
    return past_sales * np.cumprod(1 - scrappage, axis=0)


def modes_led_by_sales(inputs: Inputs) -> Mask:
    return inputs.structure.fleet_mode.any(np.asarray(inputs.labels("fleet_rule") == "sales"))


class Parc:
    def __init__(self, inputs: Inputs, scrappage: Floats, mileage_weight: Floats) -> None:
        """`scrappage` and `mileage_weight` are [year, age, fleet]."""
        structure = self._structure = inputs.structure
        self.follows = np.asarray(inputs.labels("fleet_rule") == "sales")
        mixed = structure["mode"]["mode"][modes_led_by_sales(inputs) & structure.fleet_mode.any(~self.follows)]
        if len(mixed):
            raise InputError(f"input_fleet_rule: all the fleets of mode {mixed[0]} must have the sales rule, or none.")
        sales = _sales_by_year(inputs, self.follows)
        self._sales = sales[MAXIMUM_AGE_YEARS:]
        self._is_given = structure.years[:, None] <= inputs.needed("fleet_given_until_year", self.follows)
        km = inputs.needed("annual_km", self.follows)[:, None] * ratio(mileage_weight, mileage_weight[:, :1])
        self._carries = km * (inputs["capacity"] * inputs["load_factor"] * self.follows)[:, None]
        self._load_index = inputs["load_index"]

        vehicles = np.zeros_like(scrappage)
        vehicles[0] = vehicles_from_sales(sales[MAXIMUM_AGE_YEARS::-1][: scrappage.shape[1]], scrappage[0])
        for year in range(1, len(vehicles)):
            vehicles[year] = np.vstack([self._sales[year], vehicles[year - 1, :-1] * (1 - scrappage[year, 1:])])
        self.first_vehicles = vehicles[0]
        self.demand_km = structure.fleet_mode.sum((vehicles * self._carries).sum(axis=1))

    def vehicles(self, year: int, journey_km: Floats, survivors: Floats) -> Floats:
        """[age, fleet]: the survivors, with this year's sales at age 0."""
        mode, carries, sales = self._structure.fleet_mode, self._carries[year], self._sales[year]
        wanted = self._structure.journey_mode.sum(journey_km / self._load_index[year])
        lacking = np.maximum(wanted - mode.sum((survivors * carries).sum(axis=0)), 0.0)
        scale = mode.spread(ratio(lacking, mode.sum(sales * carries[0])))
        return np.vstack([sales * np.where(self._is_given[year], 1.0, scale), survivors[1:]])

    def allocation(self, year: int, vehicles: Floats) -> Floats:
        """Each fleet's share of its mode's demand: what its vehicles carry at their usual mileage and load."""
        return self._structure.fleet_mode.shares((vehicles * self._carries[year]).sum(axis=0))


def _sales_by_year(inputs: Inputs, follows: Mask) -> Floats:
    """[sale year, fleet]: none before the first row, linear between rows, and flat after the last."""
    given = inputs.optional("given_new_vehicles")
    if len(lacking := inputs.structure["fleet"]["fleet"][follows & np.isnan(given).all(axis=0)]):
        raise InputError([f"input_given_sales has no row for fleet {name}. Add its sales." for name in lacking])
    sales, steps = np.zeros_like(given), np.arange(len(given))
    for fleet in np.flatnonzero(follows):
        if (known := ~np.isnan(given[:, fleet])).any():
            sales[:, fleet] = np.interp(steps, steps[known], given[known, fleet], left=0.0)
    return sales
