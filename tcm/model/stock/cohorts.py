"""The vehicles of each technology and year of sale. Few of those pairs ever hold a vehicle, so they are a list."""

import numpy as np

from tcm.model.arrays import Floats, Grouping, Integers, Mask
from tcm.model.tables import Output


class Cohorts:
    """Oldest first, so that those in use in any year lie together. Arrays by cohort cover the ones now in use."""

    def __init__(self, first_vehicles: Floats, is_sold: Mask, technology_fleet: Grouping) -> None:
        """The first year's vehicles are [age, technology]; `is_sold` is [year, technology]."""
        self._ages, self._technologies = first_vehicles.shape
        self._fleets = technology_fleet.size
        vintage, self._technology = np.nonzero(np.vstack([first_vehicles[::-1] > 0, is_sold[1:]]))
        self._sale_year = vintage - (self._ages - 1)
        self._fleet = technology_fleet.index[self._technology]
        self._starts = np.searchsorted(vintage, np.arange(self._ages + len(is_sold)))
        self._history: list[tuple[Integers, Integers, Floats, Floats]] = []
        self._move_to(0)
        self.vehicles: Floats = first_vehicles[self.age, self.technology.index]

    def _move_to(self, year: int) -> None:
        self._year, self.in_use = year, slice(self._starts[year], self._starts[year + self._ages])
        self.age = year - self._sale_year[self.in_use]
        self.technology = Grouping(self._technology[self.in_use], self._technologies)
        self.fleet = Grouping(self._fleet[self.in_use], self._fleets)
        self._age_and_fleet = self.age * self._fleets + self.fleet.index

    def grow_older(self) -> None:
        """The new year's cohorts begin empty. The oldest, which had all been scrapped, drop out."""
        last = self.in_use
        self._move_to(self._year + 1)
        kept, new = self.vehicles[self.in_use.start - last.start :], np.zeros(self.in_use.stop - last.stop)
        self.vehicles = np.concatenate([kept, new])

    def add_sales(self, by_technology: Floats) -> None:
        newest = self.age == 0
        self.vehicles[newest] = by_technology[self.technology.index[newest]]

    def spread(self, by_age_and_fleet: Floats) -> Floats:
        return np.asarray(by_age_and_fleet.take(self._age_and_fleet))

    def sum(self, by_cohort: Floats) -> Floats:
        """[age, fleet]."""
        return Grouping(self._age_and_fleet, self._ages * self._fleets).sum(by_cohort).reshape(self._ages, -1)

    def when_new(self, by_year_and_technology: Floats) -> Floats:
        """For every cohort, to be cut to those `in_use`. Any older than the run take the first year's value."""
        return np.asarray(by_year_and_technology[np.maximum(self._sale_year, 0), self._technology])

    def record(self, vehicle_km: Floats) -> None:
        self._history.append((self.age, self.technology.index, self.vehicles, vehicle_km))

    def output(self) -> Output:
        """[year, technology, age]."""
        vehicles, vehicle_km = np.zeros((2, len(self._history), self._technologies, self._ages))
        for year, (age, technology, *values) in enumerate(self._history):
            vehicles[year, technology, age], vehicle_km[year, technology, age] = values
        return Output({"vehicles": vehicles, "vehicle_km": vehicle_km}, vehicles > 0)
