"""Measures on fuels and electricity."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from tcm.model.arrays import ratio
from tcm.model.fuels import describe_fuels
from tcm.model.tables import Inputs
from tcm.policy.measure import Adjustment, ByFuel, Fractions, Measure, Path, Words, along
from tcm.policy.places import MeasureError, NothingSelected
from tcm.policy.selection import select_named


class FuelBlend(Adjustment, ByFuel):
    """A fuel obligation: the share of biofuel by volume. The price moves with the blend."""

    kind = "fuel_blend"
    target = "blend_share"
    defaults = {"fuel": ["petrol", "diesel"]}
    example = 'fuel = "petrol"\nadd = { 2030 = 0.1 }'

    def apply(self, inputs: Inputs) -> Inputs:
        selected = self.select(inputs, ("fuel",))
        unpaired = inputs.structure["fuel"]["fuel"][
            selected & np.equal(inputs.labels("blend_fuel", False), np.array(None))
        ]
        if len(unpaired):
            raise NothingSelected(
                "fuel", f"nothing is blended into {', '.join(unpaired)}. Add a row to input_blend_fuel."
            )
        blended, price = super().apply(inputs), inputs.optional("fuel_price")
        additive = inputs.choice("blend_fuel", "fuel", selected)
        added = blended["blend_share"] - inputs["blend_share"]
        additive_price = additive.spread(inputs.needed("fuel_price", additive.any(selected & ~np.isnan(price[0]))))
        # The price is that of the blend as sold, so the whole gap lies in the part that is still fossil.
        premium = ratio(additive_price - price, 1 - inputs["blend_share"])
        return blended.replaced(fuel_price=price + np.where(added != 0, added * premium, 0.0))


class BiofuelAccounting(Measure):
    """How a biofuel is counted: its well-to-tank CO2, and whether its tailpipe CO2 is zero-rated."""

    kind = "biofuel_accounting"
    example = 'fuel = "biodiesel"\nwell_to_tank = { 2030 = 70 }'

    fuel: Words = Field(description="Biofuels", json_schema_extra={"selector": True})
    well_to_tank: Path | None = Field(
        None, description="g CO2e per MJ, land-use change included, with no credit for uptake"
    )
    zero_rated: Fractions | None = Field(None, description="Share of its tailpipe CO2 that is reported as biogenic")

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.well_to_tank is None and self.zero_rated is None:
            raise ValueError("needs well_to_tank, zero_rated or both")
        return self

    def apply(self, inputs: Inputs) -> Inputs:
        fuels, selected = describe_fuels(inputs), self.select(inputs, ("fuel",))
        fossil = inputs.structure["fuel"]["fuel"][selected & ~(inputs.optional("biogenic_share") > 0)]
        if len(fossil):
            raise MeasureError(
                "fuel", f"{', '.join(fossil)} is not a biofuel. Select what is blended in, such as biodiesel."
            )
        if self.zero_rated is not None:
            inputs = self.change(inputs, "zero_rated_share", along(inputs, self.zero_rated, np.nan), lambda _, new: new)
        if self.well_to_tank is not None:
            # Written in the same terms as the stored factor, from which the model takes any credit back out.
            credit = inputs["credits_uptake"] * fuels.co2_g_per_mj * fuels.biogenic_share
            co2 = along(inputs, self.well_to_tank, np.nan)[:, None] - credit
            where = (selected & ~np.isnan(co2))[..., None] & (inputs.structure["pollutant"]["pollutant"] == "co2")
            inputs = inputs.replaced(
                supply_g_per_mj=np.where(where, co2[..., None], inputs.optional("supply_g_per_mj"))
            )
        return inputs


class FuelSulphur(Adjustment, ByFuel):
    """Sulphur in fuel, in mg per kg. It changes SO2 alone."""

    kind = "fuel_sulphur"
    target = "sulphur_mg_per_kg"
    defaults = {"fuel": ["diesel"]}
    example = 'fuel = "marine_oil"\nset = { 2030 = 1000 }'


class GenerationMix(Measure):
    """The share of one way of generating electricity. The others make room in proportion, or as `replaces` says."""

    kind = "generation_mix"
    example = 'generator = "wind"\nshare = { 2030 = 0.5, 2040 = 0.7 }'

    generator: str = Field(description="Generator whose share is set")
    share: Fractions = Field(description="Its share of generation")
    replaces: Words | None = Field(None, description="Generators that give way; all others if not given")

    def apply(self, inputs: Inputs) -> Inputs:
        chosen = select_named(inputs, "generator", "generator", [self.generator])
        others = ~chosen & (select_named(inputs, "replaces", "generator", self.replaces) if self.replaces else True)
        mix = inputs["generation_share"]
        if not mix.any():
            raise NothingSelected("generator", "the region has no electricity.")
        gain = np.nan_to_num(along(inputs, self.share, np.nan) - mix @ chosen)
        room = mix @ others
        stuck = (gain > room + 1e-9) | ((gain < 0) & (room == 0))
        if stuck.any():
            year = inputs.structure.years[stuck.argmax()]
            raise MeasureError("share", f"the other generators cannot make up the difference in {year}.")
        changed = mix + gain[:, None] * (chosen - others * ratio(mix, room[:, None]))
        return inputs.replaced(generation_share=np.clip(changed, 0, 1))


class GridDecarbonisation(Measure):
    """Cuts every pollutant per kWh by the same share."""

    kind = "grid_decarbonisation"
    example = "reduction = { 2030 = 0.3, 2040 = 0.8 }"

    reduction: Fractions = Field(description="Share of emissions removed")

    def apply(self, inputs: Inputs) -> Inputs:
        return self.scaled(inputs, "grid_emission_index", 1 - along(inputs, self.reduction, 0))


KINDS = (FuelBlend, BiofuelAccounting, FuelSulphur, GenerationMix, GridDecarbonisation)
