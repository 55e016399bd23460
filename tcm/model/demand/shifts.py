"""Demand that a policy moves from one mode to another."""

from collections.abc import Sequence

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats
from tcm.model.rules import ModeShift
from tcm.model.structure import Structure


def shifted_km(
    structure: Structure, shifts: Sequence[ModeShift], year: int, journey_km: Floats, usual_share: Floats
) -> Floats:
    """The change in each journey's demand. Every shift is a share of the demand before any of them."""
    leaving_share, arriving_km = np.zeros_like(journey_km), np.zeros_like(journey_km)
    for shift in shifts:
        share = shift.share[year] * shift.origin
        leaving_share += share
        if shift.destination is not None:
            weights = shift.destination * usual_share
            weights = weights if weights.any() else shift.destination * 1.0
            arriving_km += (share @ journey_km) * weights / weights.sum()
    if (leaving_share > 1 + 1e-9).any():
        journey = int(leaving_share.argmax())
        names = ", ".join(shift.name for shift in shifts if shift.origin[journey])
        raise InputError(
            f"Measures {names} together move more than all of the demand of "
            f"{structure['journey'].describe(journey)} in {structure.years[year]}. Lower their shares."
        )
    return np.asarray(arriving_km - np.minimum(leaving_share, 1.0) * journey_km)
