"""Measures on how much people and goods travel, by which mode, and how full."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from tcm.model import rules
from tcm.model.arrays import Mask
from tcm.model.tables import Inputs
from tcm.policy.measure import (
    Amounts,
    ByMode,
    BySegment,
    Factors,
    Fraction,
    Fractions,
    Measure,
    Savings,
    Words,
    along,
)
from tcm.policy.places import MeasureError
from tcm.policy.selection import attribute, select


class _OnJourneys(BySegment, ByMode):
    def destination(self, inputs: Inputs, origin: Mask, key: str, to: str, segments: list[str] | None) -> Mask:
        """The journeys that take the demand: those of the mode or vehicle type `to` that carry the same thing."""
        structure = inputs.structure
        service, scope = (structure.journey_mode.spread(structure["mode"][name]) for name in ("service", "scope"))
        if len(set(service[origin])) > 1:
            raise MeasureError(key, "the selection has both passengers and freight. Select one, with `mode`.")
        by = "mode" if to in structure["mode"].positions else "vehicle_type"
        try:
            journeys = select(inputs, ("journey",), {by: [to]} | ({"segment": segments} if segments else {}))
        except MeasureError as error:
            raise type(error)("to_segment" if error.key == "segment" else key, error.message) from None
        journeys = journeys & (service == service[origin][0]) & ~origin
        if by == "vehicle_type":
            journeys &= np.isin(scope, scope[origin])
        if not journeys.any():
            raise MeasureError(key, f"{to} has no other journey that carries the same {service[origin][0]} demand.")
        return np.asarray(journeys)


class Activity(_OnJourneys):
    """Demand as a multiple of what it would have been. It does not compound."""

    kind = "activity"
    example = 'vehicle_type = "bus"\nscale = { 2029 = 1.0, 2030 = 0.6 }'

    scale: Amounts = Field(description="Multiplies demand")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.scaled(inputs, "activity_index", along(inputs, self.scale, 1))


class AviationDemand(_OnJourneys):
    """Market-based measures on flying, as a fall in demand."""

    kind = "aviation_demand"
    defaults = {"vehicle_type": ["aircraft"]}
    example = 'mode = "international_air"\nreduction = { 2030 = 0.05, 2050 = 0.2 }'

    reduction: Fractions = Field(description="Share of demand removed")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.scaled(inputs, "activity_index", 1 - along(inputs, self.reduction, 0))


class TripLength(_OnJourneys):
    """Shorter trips in denser towns: less demand, and more of it run on a cold engine."""

    kind = "trip_length"
    defaults = {"vehicle_type": ["car", "motorcycle"], "segment": ["urban"]}
    example = "reduction = { 2030 = 0.02, 2050 = 0.1 }"

    reduction: Savings = Field(description="Share by which trips shorten")

    def apply(self, inputs: Inputs) -> Inputs:
        factor = 1 - along(inputs, self.reduction, 0)
        return self.scaled(self.scaled(inputs, "activity_index", factor), "trip_km", factor)


class ModeShift(_OnJourneys):
    """Moves a share of the selected passenger-km or tonne-km, one for one, to another mode."""

    kind = "mode_shift"
    defaults = {"vehicle_type": ["car"]}
    example = 'vehicle_type = "truck"\nto = "train"\nshare = { 2030 = 0.02, 2050 = 0.1 }'

    to: str = Field(description="Vehicle type or mode that takes the demand")
    to_segment: Words | None = Field(None, description="Its segments; all of them, in their usual shares, if not given")
    share: Fractions = Field(description="Share of demand moved")

    def apply(self, inputs: Inputs) -> Inputs:
        origin = self.select(inputs, ("journey",))
        destination = self.destination(inputs, origin, "to", self.to, self.to_segment)
        return inputs.with_rules(rules.ModeShift(self.label, origin, destination, along(inputs, self.share, 0)))


class TravelPlans(_OnJourneys):
    """Workplace, school and personal plans: some car travel goes by other modes, and the rest is not made."""

    kind = "travel_plans"
    defaults = {"vehicle_type": ["car"], "segment": ["urban"]}
    example = "reduction = { 2030 = 0.05 }\nto = { walk = 0.1, cycle = 0.2, bus = 0.4 }"

    reduction: Fractions = Field(description="Share of the selected demand that leaves")
    to: dict[str, Fraction] = Field({}, description="The share of what leaves that each other mode takes")

    @model_validator(mode="after")
    def _takes_no_more_than_leaves(self) -> Self:
        if sum(self.to.values()) > 1 + 1e-9:
            raise ValueError("has shares in `to` that total more than 1")
        return self

    def apply(self, inputs: Inputs) -> Inputs:
        origin, leaving = self.select(inputs, ("journey",)), along(inputs, self.reduction, 0)
        segment = np.asarray(attribute(inputs, "journey", "segment"))
        shifts = [rules.ModeShift(self.label, origin, None, leaving * max(1 - sum(self.to.values()), 0))]
        for to, share in self.to.items():
            journeys = self.destination(inputs, origin, "to", to, None)
            nearby = journeys & np.isin(segment, segment[origin])
            shifts.append(rules.ModeShift(self.label, origin, nearby if nearby.any() else journeys, leaving * share))
        return inputs.with_rules(*shifts)


class LoadFactor(_OnJourneys):
    """People or tonnes per vehicle, as a multiple of what they would have been."""

    kind = "load_factor"
    example = 'vehicle_type = "truck"\nscale = { 2030 = 1.02, 2040 = 1.1 }'

    scale: Factors = Field(description="Multiplies the load")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.scaled(inputs, "load_index", along(inputs, self.scale, 1))


class CarSharing(_OnJourneys):
    """Pooling: a share of passenger-km is made in fuller cars."""

    kind = "car_sharing"
    defaults = {"vehicle_type": ["car"]}
    example = "share = { 2030 = 0.1 }\noccupancy_ratio = 2.0"

    share: Fractions = Field(description="Share of the selected passenger-km that takes part")
    occupancy_ratio: float = Field(ge=1, description="People per vehicle in that travel, over the usual number")

    def apply(self, inputs: Inputs) -> Inputs:
        share = along(inputs, self.share, 0)
        return self.scaled(inputs, "load_index", 1 / (1 - share + share / self.occupancy_ratio))


class HighOccupancyLanes(CarSharing):
    """Lanes for shared cars: the travel on roads that have them is made in fuller cars."""

    kind = "high_occupancy_lanes"
    defaults = {"vehicle_type": ["car"], "segment": ["motorway"]}
    example = "share = { 2030 = 0.2 }\noccupancy_ratio = 1.1"


class ParkingSupply(Measure):
    """Parking space in towns, which limits second cars (Equation 5) and urban car trips."""

    kind = "parking_supply"
    example = "scale = { 2030 = 0.95, 2050 = 0.7 }"

    scale: Factors = Field(description="Multiplies the space")
    travel_elasticity: float = Field(
        0.2,
        ge=0,
        description="Of urban car travel to the space; assumed. At 0, as in the guide, fewer cars drive as far",
    )

    def apply(self, inputs: Inputs) -> Inputs:
        space = along(inputs, self.scale, 1)
        urban_cars = _OnJourneys.model_validate({"vehicle_type": "car", "segment": "urban"})
        fewer_trips = urban_cars.scaled(inputs, "activity_index", space**self.travel_elasticity)
        return self.scaled(fewer_trips, "parking_index", space)


class Infrastructure(Measure):
    """Builds new route, with its materials, emissions and land. End it with 0. Add other measures for its demand."""

    kind = "infrastructure"
    example = 'segment = "high_speed_rail"\nroute_km = { 2030 = 25, 2038 = 25, 2039 = 0 }'

    segment: Words = Field(description="Kind of route", json_schema_extra={"selector": True})
    route_km: Amounts = Field(description="Route built each year")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.change(inputs, "added_route_km", along(inputs, self.route_km, 0), np.add)


KINDS = (
    Activity,
    AviationDemand,
    TripLength,
    ModeShift,
    TravelPlans,
    LoadFactor,
    CarSharing,
    HighOccupancyLanes,
    ParkingSupply,
    Infrastructure,
)
