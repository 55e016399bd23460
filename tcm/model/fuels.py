"""Fuels as sold: a base fuel with a share of biofuel blended in. Arrays are [year, fuel]."""

from dataclasses import dataclass

import numpy as np

from tcm.model.arrays import Floats, Grouping, in_any_year, ratio
from tcm.model.tables import Inputs


def energy_share_of_blend(volume_share: Floats, base_mj_per_litre: Floats, additive_mj_per_litre: Floats) -> Floats:
    additive_mj = volume_share * additive_mj_per_litre
    return ratio(additive_mj, additive_mj + (1 - volume_share) * base_mj_per_litre)


@dataclass(frozen=True)
class Fuels:
    """Properties of each unblended fuel [fuel], and the means to mix them."""

    mj_per_litre: Floats
    kg_per_litre: Floats
    co2_g_per_mj: Floats
    biogenic_share: Floats
    exempt_share: Floats  # [year, fuel]: the carbon that is reported as biogenic
    additive: Grouping
    additive_energy_share: Floats

    def blended(self, per_mj: Floats) -> Floats:
        """A quantity per MJ of each unblended fuel, [fuel] or [..., year, fuel], per MJ of the blend."""
        return np.asarray(per_mj + self.additive_energy_share * (self.additive.spread(per_mj) - per_mj))

    @property
    def litres_per_mj(self) -> Floats:
        return self.blended(ratio(1.0, self.mj_per_litre))

    @property
    def kg_per_mj(self) -> Floats:
        return self.blended(ratio(self.kg_per_litre, self.mj_per_litre))

    @property
    def fossil_co2_g_per_mj(self) -> Floats:
        return self.blended(self.co2_g_per_mj * (1 - self.exempt_share))

    @property
    def biogenic_co2_g_per_mj(self) -> Floats:
        return self.blended(self.co2_g_per_mj * self.exempt_share)


def describe_fuels(inputs: Inputs) -> Fuels:
    structure = inputs.structure
    volume_share = inputs["blend_share"]
    is_blended = in_any_year(volume_share)
    additive = inputs.choice("blend_fuel", "fuel", where=is_blended)
    in_vehicles = structure.technology_fuel.any(np.ones(len(structure["technology"]), dtype=bool))
    burnt = (in_vehicles | additive.any(is_blended)) & ~structure.is_electricity
    mj_per_litre = inputs.needed("mj_per_litre", burnt)
    kg_per_litre = inputs.needed("kg_per_litre", burnt)
    return Fuels(
        mj_per_litre=mj_per_litre,
        kg_per_litre=kg_per_litre,
        co2_g_per_mj=ratio(1e3 * inputs.needed("co2_kg_per_kg", burnt) * kg_per_litre, mj_per_litre),
        biogenic_share=inputs.needed("biogenic_share", burnt),
        exempt_share=inputs.needed("biogenic_share", burnt) * inputs["zero_rated_share"],
        additive=additive,
        additive_energy_share=energy_share_of_blend(volume_share, mj_per_litre, additive.spread(mj_per_litre)),
    )


def electric_share_of_distance(inputs: Inputs) -> Floats:
    """By operation. A technology whose only fuel is electricity runs on nothing else."""
    structure = inputs.structure
    return np.where(structure.operation_fuel.spread(structure.is_electricity), 1.0, inputs["electric_share"])
