"""Measures on which vehicles are sold."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tcm.errors import suggestion
from tcm.model import rules
from tcm.model.arrays import MJ_PER_KWH, Floats, Mask, in_any_year, ratio
from tcm.model.fuels import describe_fuels
from tcm.model.stock.costs import laboratory_index, vehicle_costs
from tcm.model.stock.fleet_size import FleetSize
from tcm.model.stock.sales import Sales
from tcm.model.tables import Inputs
from tcm.policy.fixed_point import fixed_point
from tcm.policy.measure import (
    ROAD_VEHICLES,
    Amounts,
    ByBuyer,
    ByVehicle,
    Factors,
    Fractions,
    Year,
    along,
    refuse_first_year,
)
from tcm.policy.places import MeasureError, NothingSelected
from tcm.policy.selection import rated_co2_g_per_km, rated_engine_share

KM_PER_MILE = 1.609344
LITRES_PER_GALLON = {"mpg": 3.785411784, "mpg_uk": 4.54609}
POOL_SELECTORS = ("vehicle_type", "mode", "size", "buyer")


class _SalesShare(ByBuyer, ByVehicle):
    """Type, mode, size and buyer say whose sales count; the other selectors say what must be sold."""

    allow_size_shift: bool = Field(False, description="Let buyers change size where theirs has nothing that qualifies")

    def mandate(self, inputs: Inputs, share: Floats, adds_to_market: bool) -> Inputs:
        pool = self.select(inputs, ("technology", "buyer"), POOL_SELECTORS)
        eligible = self.select(
            inputs, ("technology",), [key for key in self.selector_names() if key not in POOL_SELECTORS]
        )
        if self.technology and not (self.vehicle_type or self.mode):
            fleet = inputs.structure.technology_fleet
            pool = pool & fleet.spread(fleet.any(eligible))[:, None]
        if not (pool & inputs.structure.technology_fleet.spread(in_any_year(inputs["buyer_share"]), axis=0)).any():
            raise NothingSelected("buyer", "the selected vehicles have no such buyers, in input_buyer_share.")
        if eligible.all():
            raise MeasureError(
                "", "it does not say what must be sold. Give a drivetrain, fuel, co2_band or technology."
            )
        return inputs.with_rules(
            rules.SalesMandate(self.label, pool, eligible, share, adds_to_market, self.allow_size_shift)
        )


class SalesMandate(_SalesShare):
    """The least share of each fleet's new vehicles that must be of the selected fuel, drivetrain or CO2 band."""

    kind = "sales_mandate"
    defaults = {"vehicle_type": ["car"]}
    example = 'vehicle_type = "van"\ndrivetrain = ["bev"]\nshare = { 2030 = 0.7, 2035 = 1.0 }'

    share: Fractions = Field(description="Least share of sales")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.mandate(inputs, along(inputs, self.share, 0), adds_to_market=False)


class ElectricSales(_SalesShare):
    """Adds points to the share of sales that the selected drivetrain would have had, up to all of them."""

    kind = "electric_sales"
    defaults = {"vehicle_type": ["car"], "drivetrain": ["bev"]}
    example = 'drivetrain = "fcev"\nadd = { 2045 = 0.05 }'

    add: Fractions = Field(description="Added to the share of sales")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.mandate(inputs, along(inputs, self.add, 0), adds_to_market=True)


class SalesBan(ByVehicle):
    """Takes the selected technologies off sale."""

    kind = "sales_ban"
    defaults = {"vehicle_type": ["car"]}
    example = 'fuel = ["petrol", "diesel"]\ndrivetrain = "ice"\nfrom_year = 2030'

    from_year: Year = Field(description="First year of the ban")
    until_year: Year | None = Field(None, description="Last year of the ban; none if not given")

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.until_year is not None and self.until_year < self.from_year:
            raise ValueError("has until_year before from_year")
        return self

    def apply(self, inputs: Inputs) -> Inputs:
        years = inputs.structure.years
        banned = (years >= self.from_year) & (years <= (self.until_year or years[-1]))
        refuse_first_year(inputs, "from_year", banned)
        return self.scaled(inputs, "preference_index", 1.0 - banned)


class Labelling(ByVehicle):
    """Information that changes buyers' preference (P of Equation 26) for the selected technologies."""

    kind = "labelling"
    defaults = {"vehicle_type": ["car"]}
    example = "co2_band = [0, 100]\npreference = { 2030 = 1.2 }"

    preference: Amounts = Field(description="Multiplies preference")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.scaled(inputs, "preference_index", along(inputs, self.preference, 1))


class EmissionStandard(ByVehicle):
    """Brings a vintage forward, with its consumption and price, and withdraws the earlier ones in its favour."""

    kind = "emission_standard"
    defaults = {"vehicle_type": ROAD_VEHICLES}
    example = 'vehicle_type = "truck"\nvintage = "euro9"\nfrom_year = 2028'

    vintage: str = Field(description="The standard, as in common_technology")
    from_year: Year = Field(description="Year from which it is sold")

    def apply(self, inputs: Inputs) -> Inputs:
        technologies, selected = inputs.structure["technology"], self.select(inputs, ("technology",))
        arrivals = np.flatnonzero(selected & (technologies["vintage"] == self.vintage))
        if not len(arrivals):
            hint = suggestion(self.vintage, set(technologies["vintage"][selected]))
            raise MeasureError("vintage", f"no selected technology has the vintage '{self.vintage}'. {hint}")
        names = ("first_sale_year", "final_sale_year", "entry_year", "maturity_year")
        first, final, entry, maturity = (inputs.optional(name).copy() for name in names)
        for new in arrivals[first[arrivals] > self.from_year]:
            same_line = np.all(
                [technologies[key] == technologies[key][new] for key in ("vehicle_class", "fuel", "drivetrain")], axis=0
            )
            earlier = same_line & (first < first[new])
            final[earlier] = np.maximum(np.fmin(final[earlier], self.from_year), first[earlier])
            # An S-curve that began before the new date is the whole drivetrain's, and stays where it is.
            lead_years = np.clip(entry[new] - self.from_year, 0, first[new] - self.from_year)
            entry[new], maturity[new], first[new] = entry[new] - lead_years, maturity[new] - lead_years, self.from_year
        return inputs.replaced(**dict(zip(names, (first, final, entry, maturity), strict=True)))


class FuelEconomyStandard(ByVehicle):
    """A limit on the sales-weighted rated consumption of each fleet's selected new vehicles, met by improving them."""

    kind = "fuel_economy_standard"
    defaults = {"vehicle_type": ["car"], "drivetrain": ["ice", "hev"]}
    applies_last = True
    example = 'unit = "gCO2/km"\ntarget = { 2030 = 95, 2040 = 75 }'

    unit: Literal["MJ/km", "L/100km", "km/L", "mpg", "mpg_uk", "gCO2/km", "gCO2/mi"] = Field(
        description="Litres and gallons are of petrol, by energy; mpg is in US gallons"
    )
    target: Factors = Field(description="The limit")
    price_response: float = Field(0, ge=0, description="Percent added to the price for each percent saved")

    def apply(self, inputs: Inputs) -> Inputs:
        fleet, selected = inputs.structure.technology_fleet, self.select(inputs, ("technology",))
        rated, limit = self._rated_and_limit(inputs)
        fuels, size = describe_fuels(inputs), FleetSize(inputs)
        # A battery car counts towards a mean of CO2, but gains nothing from using less.
        improves = selected & (rated > 0)

        # Thriftier vehicles change what people buy, and so the mean that has to meet the limit.
        def needed(factor: Floats) -> Floats:
            improved = self._improved(inputs, improves, fleet.spread(factor))
            sales = Sales(improved, vehicle_costs(improved, fuels, size.annual_km, size.segment_mix)).fleet_share
            weights = fleet.shares(sales.sum(axis=-1) * selected)
            unimproved_mean = fleet.sum(weights * rated * laboratory_index(inputs))
            return np.asarray(np.fmin(ratio(limit[:, None], unimproved_mean, otherwise=1.0), 1.0))

        factor = fixed_point(needed, inputs.structure.shape(("year", "fleet")))
        if factor is None:
            raise MeasureError("target", "buyers' choices do not settle under this standard. Lower price_response.")
        return self._improved(inputs, improves, fleet.spread(factor))

    def _improved(self, inputs: Inputs, selected: Mask, factor: Floats) -> Inputs:
        factor = np.where(selected, factor, 1.0)
        return inputs.replaced(
            consumption_index=inputs["consumption_index"] * factor,
            vehicle_price_index=inputs["vehicle_price_index"] * (1 + self.price_response * (1 - factor)),
        )

    def _rated_and_limit(self, inputs: Inputs) -> tuple[Floats, Floats]:
        """Each technology's figure and each year's limit, both in g of CO2 or both in MJ per km."""
        target = along(inputs, self.target, np.nan)
        if self.unit.startswith("gCO2"):
            return rated_co2_g_per_km(inputs), target / (KM_PER_MILE if self.unit == "gCO2/mi" else 1)
        structure, mj_per_litre = inputs.structure, describe_fuels(inputs).mj_per_litre
        is_electric = structure.technology_fuel.spread(structure.is_electricity)
        mj_per_unit = np.where(
            is_electric, MJ_PER_KWH, structure.technology_fuel.spread(mj_per_litre) * rated_engine_share(inputs)
        )
        rated = inputs["cost_consumption_per_100km"] * inputs["litre_correction"] / 100 * mj_per_unit
        if self.unit == "MJ/km":
            return rated, target
        if self.unit in LITRES_PER_GALLON:
            litres_per_km = LITRES_PER_GALLON[self.unit] / (target * KM_PER_MILE)
        else:
            litres_per_km = target / 100 if self.unit == "L/100km" else 1 / target
        return rated, litres_per_km * mj_per_litre[structure["fuel"].positions["petrol"]]


KINDS = (SalesMandate, ElectricSales, SalesBan, Labelling, FuelEconomyStandard, EmissionStandard)
