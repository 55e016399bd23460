"""Measures on how and where vehicles are driven."""

from collections.abc import Callable

import numpy as np
from pydantic import Field

from tcm.model import rules
from tcm.model.arrays import Floats
from tcm.model.tables import Inputs
from tcm.policy.measure import (
    ROAD_SEGMENTS,
    ROAD_VEHICLES,
    BySegment,
    ByVehicle,
    Factors,
    Fractions,
    Savings,
    Words,
    along,
    selector,
)
from tcm.policy.selection import refuse_ungiven


class _InUse(BySegment, ByVehicle):
    saving: Savings = Field(description="Share of consumption saved")
    per_year: bool = Field(False, description="Whether each year's saving comes on top of the last")

    def apply(self, inputs: Inputs) -> Inputs:
        factor = 1 - along(inputs, self.saving, 0)
        return self.scaled(inputs, "in_use_index", np.cumprod(factor) if self.per_year else factor)


class EcoDriving(_InUse):
    """Gentler driving, which saves fuel and electricity once or more each year (guide Figure 25)."""

    kind = "eco_driving"
    defaults = {"vehicle_type": ROAD_VEHICLES}
    example = 'vehicle_type = ["car", "bus"]\nsaving = { 2030 = 0.005, 2039 = 0.005, 2040 = 0.0 }\nper_year = true'


class Tyres(_InUse):
    """Tyres that roll more easily, and pressure monitors, as a saving over all the selected vehicles in use."""

    kind = "tyres"
    defaults = {"vehicle_type": ROAD_VEHICLES}
    example = "saving = { 2030 = 0.0, 2035 = 0.03 }"


class InUseEfficiency(_InUse):
    """Smoother town traffic, which saves fuel in vehicles with engines. A negative saving is a loss."""

    kind = "in_use_efficiency"
    defaults = {"vehicle_type": ROAD_VEHICLES, "segment": ["urban"], "drivetrain": ["ice", "hev"]}
    example = "saving = { 2030 = 0.1 }"


class Efficiency(ByVehicle):
    """A yearly fall in the consumption of trains, aircraft or ships, which compounds."""

    kind = "efficiency"
    defaults = {"vehicle_type": ["train", "aircraft", "ship"]}
    example = 'vehicle_type = "aircraft"\nannual_saving = { 2030 = 0.01 }'

    annual_saving: Savings = Field(description="Share of consumption saved each year, on top of the last")
    new_only: bool = Field(False, description="Whether it applies to new vehicles, and not to the whole fleet")

    def apply(self, inputs: Inputs) -> Inputs:
        factor = np.cumprod(1 - along(inputs, self.annual_saving, 0))
        return self.scaled(inputs, "consumption_index" if self.new_only else "in_use_index", factor)


class _Speeds(BySegment):
    vehicle_type: Words | None = selector("Vehicle types")

    def moved(self, inputs: Inputs, new_speed_kmh: Callable[[Floats], Floats], share: Floats) -> Inputs:
        """Move `share` [year] of the distance in each band to a new speed [year, band], split between two bands."""
        speed_kmh = inputs.structure["speed_band"]["speed_kmh"].astype(float)
        order = np.argsort(speed_kmh)
        landing = np.stack(
            [np.interp(new_speed_kmh(speed_kmh), speed_kmh[order], order == band) for band in range(len(order))],
            axis=-1,
        )
        before = inputs.optional("speed_share")
        after = before + share[:, None, None, None] * (before @ landing[:, None] - before)
        selected = self.select(inputs, ("vehicle_type", "segment"))[..., None]
        refuse_ungiven(inputs, "speed_share", selected)
        return inputs.replaced(speed_share=np.where(selected, np.clip(after, 0, 1), before))


class SpeedLimit(_Speeds):
    """A limit, or its enforcement: a share of the distance driven faster is driven at it (guide Figure 20)."""

    kind = "speed_limit"
    defaults = {"vehicle_type": ROAD_VEHICLES, "segment": ["motorway"]}
    example = 'vehicle_type = "car"\nlimit_kmh = 113\ncompliance = { 2030 = 0.9 }'

    limit_kmh: float = Field(ge=5, description="The limit")
    compliance: Fractions = Field(description="Share of the faster distance that slows")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.moved(
            inputs, lambda speed: np.minimum(speed, self.limit_kmh)[None], along(inputs, self.compliance, 0)
        )


class Congestion(_Speeds):
    """Slows or speeds all traffic. It changes consumption and emissions; the model puts no value on time."""

    kind = "congestion"
    defaults = {"vehicle_type": ROAD_VEHICLES, "segment": ROAD_SEGMENTS}
    example = 'segment = "urban"\nspeed = { 2030 = 0.95, 2050 = 0.8 }'

    speed: Factors = Field(description="Multiplies every speed")

    def apply(self, inputs: Inputs) -> Inputs:
        factor = along(inputs, self.speed, 1)
        return self.moved(inputs, lambda speed: np.outer(factor, speed), (factor != 1) * 1.0)


class _Exclusion(BySegment, ByVehicle):
    share: Fractions = Field(description="Share of the selected traffic that passes to the rest of its fleet")

    def apply(self, inputs: Inputs) -> Inputs:
        excluded = self.select(inputs, ("operation",))
        return inputs.with_rules(rules.TrafficBan(self.label, excluded, along(inputs, self.share, 0)))


class LowEmissionZone(_Exclusion):
    """Shuts the selected vehicles out of a share of town traffic, which cleaner ones of the same fleet then drive."""

    kind = "low_emission_zone"
    defaults = {"vehicle_type": ["car"], "segment": ["urban"]}
    example = 'fuel = "diesel"\nintroduced_before = 2020\nshare = { 2028 = 0.3 }'


class RailElectrification(_Exclusion):
    """Hands a share of diesel train-km to the electric trains of the same fleet."""

    kind = "rail_electrification"
    defaults = {"vehicle_type": ["train"], "drivetrain": ["ice"]}
    example = 'mode = "passenger_rail"\nshare = { 2030 = 0.1, 2050 = 0.9 }'


KINDS = (EcoDriving, Tyres, InUseEfficiency, Efficiency, SpeedLimit, Congestion, LowEmissionZone, RailElectrification)
