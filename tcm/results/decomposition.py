"""An exact split of a change in direct emissions.

For each kind of vehicle, emissions = activity x mode share x technology share x energy intensity x emissions per MJ.
The change in the product is shared among the five by Shapley value, which leaves no remainder and needs no logarithm,
so it holds when a technology appears or dies out.
"""

from collections import defaultdict

import numpy as np

from tcm.db.query import Table
from tcm.model.arrays import Floats, ratio
from tcm.policy.selection import attribute
from tcm.results.explanation import Slice
from tcm.results.shapley import exact_shapley

KIND_KEYS = ("mode", "vehicle_class", "fuel", "drivetrain")
EFFECTS = {
    "activity": "Total demand for passenger or freight transport, domestic or international",
    "mode": "Each mode's share of that demand",
    "technology": "The shares of sizes, fuels and drivetrains in each mode's traffic",
    "efficiency": "Energy per passenger-km or tonne-km: vehicles, driving and loads",
    "fuel_carbon": "Direct emissions per MJ",
}

Kind = tuple[str, ...]


def split_change(before: Slice, after: Slice) -> Table:
    totals = [_totals(part) for part in (before, after)]
    kinds = sorted(totals[0].keys() | totals[1].keys())
    start, end = (_factors(part, by_kind, kinds) for part, by_kind in zip((before, after), totals, strict=True))
    # A kind that one side lacks has no intensity there. It takes the other side's, so its change is all in its share.
    start, end = (np.nan_to_num(np.where(np.isnan(own), other, own)) for own, other in ((start, end), (end, start)))

    def emissions(moved: frozenset[int]) -> Floats:
        return np.asarray(np.where(np.isin(np.arange(len(EFFECTS)), list(moved)), end, start).prod(axis=1).sum())

    effects = exact_shapley(len(EFFECTS), emissions).tolist()
    first, last = (float(part.tonnes @ part.selected) for part in (before, after))
    rows = [(name, tonnes, meaning) for (name, meaning), tonnes in zip(EFFECTS.items(), effects, strict=True)]
    if not np.isclose(first + sum(effects), last, rtol=1e-9, atol=1e-9 * first):
        rows.append(("unexplained", last - first - sum(effects), "Edited rows with emissions but no traffic or energy"))
    what = f"Direct {after.pollutant}"
    return Table(
        ["effect", "tonnes", "meaning"], [("start", first, f"{what} before"), *rows, ("end", last, f"{what} after")]
    )


def _totals(part: Slice) -> dict[Kind, Floats]:
    """Vehicle-km, MJ and tonnes of each kind of vehicle in the selection."""
    labels = [np.asarray(attribute(part.effective.inputs, "operation", key))[part.selected] for key in KIND_KEYS]
    values = np.stack([part.vehicle_km, part.energy_mj, part.tonnes], axis=1)[part.selected]
    totals: dict[Kind, Floats] = defaultdict(lambda: np.zeros(3))
    for kind, row in zip(zip(*labels, strict=True), values, strict=True):
        totals[kind] += row
    return totals


def _factors(part: Slice, totals: dict[Kind, Floats], kinds: list[Kind]) -> Floats:
    """[kind, effect], with NaN for a ratio that has nothing to divide by."""
    structure = part.effective.inputs.structure
    modes = structure["mode"]
    # Within the selected segments, or less travel on them would pass for a change of technology.
    segments = part.selectors.get("segment", structure["segment"]["segment"])
    on_segments = np.isin(structure["segment"]["segment"], segments)
    demand = structure.journey_mode.sum(part.journey_km * structure.journey_segment.spread(on_segments))
    traffic = structure.operation_mode.sum(part.vehicle_km * structure.operation_segment.spread(on_segments))
    alike = (modes["service"] == modes["service"][:, None]) & (modes["scope"] == modes["scope"][:, None])
    # A mode that this side lacks has position -1, which picks the zero on the end.
    position = modes.locate(kind[0] for kind in kinds)
    activity, demand, traffic = (np.append(values, 0.0)[position] for values in (alike @ demand, demand, traffic))
    km, mj, tonnes = np.array([totals.get(kind, np.zeros(3)) for kind in kinds]).T
    intensity = ratio(traffic, demand, np.nan) * ratio(mj, km, np.nan)
    return np.stack(
        [activity, ratio(demand, activity, np.nan), ratio(km, traffic, np.nan), intensity, ratio(tonnes, mj, np.nan)],
        axis=1,
    )
