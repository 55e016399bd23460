"""Taxes, charges and rebates. Money is in the region's currency and price year."""

import numpy as np
from pydantic import Field

from tcm.model import rules
from tcm.model.fuels import describe_fuels
from tcm.model.tables import Inputs
from tcm.policy.measure import (
    ROAD_VEHICLES,
    Adjustment,
    Amounts,
    ByBuyer,
    ByFuel,
    BySegment,
    ByVehicle,
    Fractions,
    along,
    refuse_first_year,
)
from tcm.policy.places import NothingSelected
from tcm.policy.selection import rated_co2_g_per_km


class FuelDuty(Adjustment, ByFuel):
    """Fuel tax by volume, in money per litre (per kWh for electricity)."""

    kind = target = "fuel_duty"
    defaults = {"fuel": ["petrol", "diesel"]}
    example = 'fuel = ["petrol", "diesel"]\nadd = { 2027 = 0.0, 2035 = 0.40 }'


class CarbonTax(Adjustment, ByFuel):
    """Fuel tax by carbon, in money per tonne of fossil CO2 from burning the fuel."""

    kind = target = "carbon_tax"
    example = 'fuel = "jet_fuel"\nset = { 2030 = 100 }'

    def apply(self, inputs: Inputs) -> Inputs:
        if not (describe_fuels(inputs).co2_g_per_mj * self.select(inputs, ("fuel",))).any():
            raise NothingSelected("fuel", "the selection matches nothing that gives off CO2 in use. Use fuel_duty.")
        return super().apply(inputs)


class PurchaseTax(Adjustment, ByBuyer, ByVehicle):
    """Tax on a new vehicle, in money. A negative one is a grant."""

    kind = target = "purchase_tax"
    defaults = {"vehicle_type": ["car"]}
    example = 'drivetrain = "bev"\nbuyer = "private"\nadd = { 2030 = -3000 }'


class Feebate(ByBuyer, ByVehicle):
    """A purchase fee for each g/km of rated CO2 above a pivot, and a rebate for each below it."""

    kind = "feebate"
    defaults = {"vehicle_type": ["car"]}
    example = "rate = { 2030 = 40 }\npivot = { 2030 = 120, 2040 = 60 }\ncap = 5000"

    rate: Amounts = Field(description="Money per g/km")
    pivot: Amounts = Field(description="The g/km that pays nothing")
    cap: float | None = Field(None, ge=0, description="Largest fee or rebate")

    def apply(self, inputs: Inputs) -> Inputs:
        excess = np.nan_to_num(rated_co2_g_per_km(inputs) - along(inputs, self.pivot, np.nan)[:, None])
        cap = np.inf if self.cap is None else self.cap
        fee = np.clip(excess * along(inputs, self.rate, 0)[:, None], -cap, cap)
        selected = self.select(inputs, ("technology", "buyer"))
        return inputs.replaced(purchase_tax=inputs["purchase_tax"] + fee[..., None] * selected)


class CirculationTax(Adjustment, ByVehicle):
    """The annual tax on every vehicle in use, in money a year."""

    kind = target = "circulation_tax"
    defaults = {"vehicle_type": ROAD_VEHICLES}
    example = 'vehicle_type = "car"\nco2_band = [150, 999]\nadd = { 2030 = 300 }'


class CompanyCarTax(Adjustment, ByVehicle):
    """Tax on the vehicles of fleet buyers, in money a year."""

    kind = target = "company_car_tax"
    defaults = {"vehicle_type": ["car"]}
    example = "co2_band = [100, 999]\nadd = { 2030 = 1000 }"


class RoadCharge(Adjustment, BySegment, ByVehicle):
    """A charge in money per vehicle-km. Use several, by CO2 band or segment, to graduate it."""

    kind = target = "road_charge"
    defaults = {"vehicle_type": ROAD_VEHICLES}
    example = 'vehicle_type = "car"\nsegment = "urban"\nadd = { 2030 = 0.05 }'


class ParkingCharge(Adjustment, ByVehicle):
    """Parking charges, in money per vehicle a year."""

    kind = target = "parking_charge"
    defaults = {"vehicle_type": ["car"]}
    example = "add = { 2030 = 200 }"


class ScrappageScheme(ByVehicle):
    """Pays owners to scrap old vehicles, which are then replaced. End it with a take-up of 0."""

    kind = "scrappage_scheme"
    defaults = {"vehicle_type": ["car"]}
    example = "minimum_age = 10\ntake_up = { 2030 = 0.1, 2031 = 0.1, 2032 = 0.0 }\nincentive = { 2030 = 2000 }"

    minimum_age: int = Field(ge=1, description="Youngest age that qualifies, in years")
    take_up: Fractions = Field(description="Share of qualifying vehicles scrapped each year, beyond the usual")
    incentive: Amounts = Field(description="Money for each")

    def apply(self, inputs: Inputs) -> Inputs:
        paths = along(inputs, self.take_up, 0), along(inputs, self.incentive, 0)
        refuse_first_year(inputs, "take_up", paths[0])
        eligible = self.select(inputs, ("technology",))
        return inputs.with_rules(rules.ScrappageScheme(self.label, eligible, self.minimum_age, *paths))


KINDS = (
    FuelDuty,
    CarbonTax,
    PurchaseTax,
    Feebate,
    CirculationTax,
    CompanyCarTax,
    RoadCharge,
    ParkingCharge,
    ScrappageScheme,
)
