"""Traffic by technology and age, Equations 30 and 31."""

from collections.abc import Sequence

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, Grouping, ratio
from tcm.model.rules import TrafficBan
from tcm.model.structure import Structure


def traffic_pro_rata(fleet_km: Floats, vehicles: Floats, fleet_vehicles: Floats) -> Floats:
    """Equation 30."""
    return vehicles * ratio(fleet_km, fleet_vehicles)


def mileage_weight(age_years: Floats, annual_decline: Floats, service_life_years: Floats) -> Floats:
    """The age factor of Equation 31. It weights the vehicles in Equation 30, which keeps the fleet's total."""
    return np.maximum(1 + annual_decline * (service_life_years / 2 - age_years), 0.0)


def decayed_mileage(age_years: Floats, annual_decay: Floats) -> Floats:
    """Distance a year over that of a new vehicle, falling by the same fraction each year."""
    return np.asarray((1 - annual_decay) ** age_years)


def after_bans(structure: Structure, bans: Sequence[TrafficBan], year: int, operation_km: Floats) -> Floats:
    """Each fleet's traffic on each segment is unchanged; only who drives it is.

    A smaller zone lies within a larger, so what one shuts out never passes to vehicles that another shuts out there.
    """
    segments = len(structure["segment"])
    peers = Grouping(
        structure.operation_fleet.index * segments + structure.operation_segment.index,
        len(structure["fleet"]) * segments,
    )
    bans = sorted(bans, key=lambda ban: -ban.share[year])
    excluded, moved_km = np.zeros(len(operation_km), dtype=bool), operation_km
    for ban, inner_share in zip(bans, [*(ban.share[year] for ban in bans[1:]), 0.0], strict=True):
        excluded = excluded | ban.excluded
        takers = peers.shares(operation_km * ~excluded)
        stranded = np.flatnonzero((peers.sum(operation_km * excluded) > 0) & (peers.sum(takers) == 0))
        if len(stranded):
            fleet, segment = divmod(int(stranded[0]), segments)
            raise InputError(
                f"Measure {ban.name} leaves no vehicle of {structure['fleet'].describe(fleet)} to take the traffic on "
                f"{structure['segment'].describe(segment)} in {structure.years[year]}. "
                "Change the selection or start later."
            )
        leaving_km = operation_km * excluded * (ban.share[year] - inner_share)
        moved_km = moved_km + takers * peers.spread(peers.sum(leaving_km))
    # From the largest share and not ring by ring, so that a full ban leaves exactly nothing.
    return np.asarray(moved_km - operation_km * np.max([ban.excluded * ban.share[year] for ban in bans], axis=0))
