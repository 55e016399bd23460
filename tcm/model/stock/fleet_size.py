"""How far each fleet travels and how many vehicles it needs, Equations 11 to 22."""

import numpy as np

from tcm.model.arrays import Floats, ratio
from tcm.model.tables import Inputs
from tcm.model.vocabulary import FLEET_RULES


def vehicle_km(demand_km: Floats, capacity: Floats, load_factor: Floats) -> Floats:
    """Equations 11, 13, 16, 17, 20 and 22, which are one equation printed for each mode."""
    return ratio(demand_km, capacity * load_factor)


def vehicles_from_distance(fleet_km: Floats, annual_km: Floats) -> Floats:
    """Equations 12 and 14: motorcycles and buses."""
    return ratio(fleet_km, annual_km)


def vehicles_from_gdp(last_vehicles: Floats, trend: Floats, gdp_coefficient: Floats, gdp_growth: float) -> Floats:
    """Equation 15: vans and trucks. GDP growth is a fraction."""
    return last_vehicles * (1 + trend + gdp_coefficient * gdp_growth)


def vehicles_from_trips(fleet_km: Floats, annual_trips: Floats, trip_km: Floats) -> Floats:
    """Equation 18: aircraft."""
    return ratio(fleet_km, annual_trips * trip_km)


def vehicles_from_investment(surviving: Floats, investment: Floats, price: Floats) -> Floats:
    """Equation 19: trains."""
    return surviving + ratio(investment, price)


def vehicles_with_replacement(surviving: Floats, scrapped: Floats) -> Floats:
    """Equation 21: ships. Each one scrapped is replaced."""
    return surviving + scrapped


class FleetSize:
    """Applies to each fleet the rule that its data chooses."""

    def __init__(self, inputs: Inputs) -> None:
        structure = self._structure = inputs.structure
        rule = inputs.labels("fleet_rule")
        self.follows = {name: np.asarray(rule == name) for name in FLEET_RULES}
        self._own_rule = np.array([FLEET_RULES.index(name) for name in rule], dtype=np.intp), np.arange(len(rule))
        self._is_level = self.follows["ownership"] | self.follows["distance"] | self.follows["trips"]

        # Under the sales rule a fleet is on every segment of its mode, and `allocate` sets its share each year.
        on_segment = structure.by_fleet_and_segment(inputs["segment_share"]) > 0 if self.follows["sales"].any() else 0
        self._allocation = np.where(self.follows["sales"][:, None], on_segment, inputs["allocation_share"])
        self._capacity = inputs["capacity"][..., None]
        self._load_factor = inputs["load_factor"][..., None] * structure.by_fleet_and_segment(inputs["load_index"])
        self.segment_mix = self._segment_mix(inputs)

        by_trips = self.follows["trips"]
        self._annual_trips = inputs.needed("annual_trips", by_trips)
        trip_km = inputs.needed("trip_km", by_trips[:, None] & (self._allocation > 0))
        self._trip_km = (trip_km * self.segment_mix).sum(axis=-1)
        self.annual_km = np.where(by_trips, self._annual_trips * self._trip_km, inputs.needed("annual_km", ~by_trips))
        self._maximum_km = inputs.needed("maximum_annual_km", False)

        self._trend = inputs.needed("fleet_trend", self.follows["gdp"])
        self._gdp_coefficient = inputs.needed("fleet_gdp_coefficient", self.follows["gdp"])
        self._gdp_growth = inputs.needed("gdp_growth", self.follows["gdp"].any())
        self._investment = inputs.needed("investment", self.follows["investment"])
        self._price = inputs.needed("investment_per_vehicle", self.follows["investment"])

        self._is_given = (structure.years[:, None] <= inputs.optional("fleet_given_until_year")) & ~self.follows[
            "sales"
        ]
        self._given = inputs.needed("given_vehicles", self._is_given)
        self._pivot: Floats = np.ones(len(structure["fleet"]))
        self._drift: Floats = np.ones_like(self._pivot)
        self._by_sales: Floats = np.zeros_like(self._pivot)
        self._momentum = inputs["fleet_momentum"]
        self.by_rule = np.zeros(structure.shape(("year", "fleet")))
        self.required = np.zeros_like(self.by_rule)

    def _segment_mix(self, inputs: Inputs) -> Floats:
        """[year, fleet, segment]: the share of its distance that a buyer expects on each segment."""
        share = self._structure.by_fleet_and_segment(inputs["segment_share"]) * self._allocation
        # A fleet whose segments have no demand still needs a mix, to cost its technologies.
        distance = np.where(
            share.any(axis=-1, keepdims=True), vehicle_km(share, self._capacity, self._load_factor), self._allocation
        )
        return ratio(distance, distance.sum(axis=-1, keepdims=True))

    def allocate(self, year: int, share: Floats, vehicles: Floats) -> None:
        """Take, by fleet, the shares of demand and the vehicles of those under the sales rule."""
        self._allocation[year] *= np.where(self.follows["sales"], share, 1.0)[:, None]
        self._by_sales = vehicles

    def carried(self, year: int, journey_km: Floats) -> Floats:
        """Passenger-km or tonne-km [fleet, segment]."""
        return np.asarray(self._structure.by_fleet_and_segment(journey_km) * self._allocation[year])

    def traffic(self, year: int, carried_km: Floats) -> Floats:
        """Vehicle-km [fleet, segment]."""
        return vehicle_km(carried_km, self._capacity[year], self._load_factor[year])

    def step(self, year: int, fleet_km: Floats, household_cars: float, surviving: Floats, scrapped: Floats) -> Floats:
        """The vehicles that each fleet requires in the year at this position."""
        by_distance = vehicles_from_distance(fleet_km, self.annual_km[year])
        levels = {
            "ownership": np.full(len(fleet_km), household_cars),
            "distance": by_distance,
            "trips": vehicles_from_trips(fleet_km, self._annual_trips[year], self._trip_km[year]),
        }
        # The other rules move on from last year's fleet, so they start from the vehicles that the traffic needs.
        changes = {
            "gdp": vehicles_from_gdp(
                self.required[year - 1], self._trend, self._gdp_coefficient, self._gdp_growth[year]
            ),
            "investment": vehicles_from_investment(surviving, self._investment[year], self._price[year]),
            "constant": vehicles_with_replacement(surviving, scrapped),
        }
        rules = levels | (changes if year else dict.fromkeys(changes, by_distance)) | {"sales": self._by_sales}
        by_rule = self.by_rule[year] = np.array([rules[name] for name in FLEET_RULES])[self._own_rule]

        # After its given years a fleet keeps its last ratio to the rule, so that it does not jump.
        is_given = self._is_given[year]
        carried_on = self._pivot * self._drift**self._momentum
        pivot = np.where(is_given & self._is_level, ratio(self._given[year], by_rule, otherwise=1.0), carried_on)
        self._pivot, self._drift = pivot, ratio(pivot, self._pivot, otherwise=1.0) if year else self._drift
        least = vehicles_from_distance(fleet_km, self._maximum_km)
        self.required[year] = np.where(is_given, self._given[year], np.maximum(by_rule * self._pivot, least))
        return np.asarray(self.required[year])
