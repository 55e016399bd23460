"""A table of links as TAG sees it, and the EFT method's result in TAG's vehicles and fuels."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from tcm.links.appraisal.consumption import KG, KM, UNITS, USE_SHAPE
from tcm.links.appraisal.vocabulary import ANY_FUEL, ELECTRIC, FUELS, VEHICLES, Stream
from tcm.links.emissions import EftMethod, Lookup
from tcm.links.factors import MEASURES
from tcm.links.fleet import Fleet
from tcm.links.network import Network
from tcm.links.vocabulary import CATEGORIES, OGV1_SIZES, ROADS, members
from tcm.model.arrays import Floats

GRAMS_PER_KG = 1e3
# TAG has no taxis or motorcycles.
_VEHICLE_OF_BODY = {"lgv": "lgv", "artic_hgv": "ogv2", "bus": "psv", "coach": "psv", "tfl_bus": "psv"}

# By column of traffic, road, slope and load: vehicle-km at each of the EFT method's tabulated speeds.
SpeedProfile = Mapping[tuple[str, int, int, int], Floats]


def vehicle_shares(traffic: str, category: int, fleet: Fleet) -> dict[str, float]:
    """Rigid lorries are OGV1 up to 26 tonnes and OGV2 above, unless the file has said which they are."""
    if CATEGORIES[category].body != "rigid_hgv":
        return {_VEHICLE_OF_BODY.get(CATEGORIES[category].body, "car"): 1.0}
    light = 1.0 if traffic == "all_ogv1" else min(float(fleet.size[category, : len(OGV1_SIZES)].sum()), 1.0)
    return {"ogv1": light, "ogv2": 1 - light}


def tag_fuel(category: int) -> str:
    each = CATEGORIES[category]
    return "electric" if each.fuel is None else "diesel" if each.is_heavy or each.engine == "diesel" else "petrol"


def by_stream(network: Network, fleet: Fleet, scale: Floats) -> dict[Stream, Floats]:
    """Each link's vehicles times `scale`. The fleet divides a group such as HDVs by vehicle, but not by fuel."""
    streams: dict[Stream, Floats] = {}
    for traffic, vehicles in network.vehicles.items():
        inside, split = np.flatnonzero(members(traffic)).tolist(), fleet.split(traffic)
        fuels = {tag_fuel(at) for at in inside}
        fuel = fuels.pop() if len(fuels) == 1 else ANY_FUEL
        by_road: dict[str, Floats] = defaultdict(lambda: np.zeros(len(ROADS)))
        for at in inside:
            for vehicle, share in vehicle_shares(traffic, at, fleet).items():
                by_road[vehicle] += share * split[:, at]
        for vehicle in (each for each, shares in by_road.items() if shares.any()):
            streams[vehicle, fuel] = (
                streams.get((vehicle, fuel), 0.0) + vehicles * scale * by_road[vehicle][network.road]
            )
    return streams


def speed_profile(network: Network, scale: Floats, speed_kmh: Floats) -> SpeedProfile:
    """Collapses the links, so that the fleets of many years can be applied at little cost."""
    lookup, profile = Lookup(network, speed_kmh), dict[Any, Any]()
    for traffic, vehicles in network.vehicles.items():
        for place, links, weight in lookup.of(traffic):
            km, below, fraction = (vehicles * scale)[links] * weight, lookup.below[links], lookup.fraction[links]
            if km.any():
                lower = np.bincount(below, km * (1 - fraction), len(speed_kmh))
                profile[traffic, *place] = lower + np.bincount(below + 1, km * fraction, len(speed_kmh))
    return profile


class EftUse:
    """The EFT method with one year's fleet."""

    def __init__(self, method: EftMethod) -> None:
        self._method = method
        self._per_km = cache(self._table)

    def of(self, profile: SpeedProfile) -> Floats:
        """[vehicle, fuel, quantity]."""
        use, fleet = np.zeros(USE_SHAPE), self._method.fleet
        for (traffic, road, slope_pct, load_pct), km in profile.items():
            split = fleet.split(traffic)[road]
            for at in np.flatnonzero(split).tolist():
                by_fuel = split[at] * np.tensordot(km, self._per_km(at, road, slope_pct, load_pct), axes=1)
                for vehicle, share in vehicle_shares(traffic, at, fleet).items():
                    use[VEHICLES.index(vehicle)] += share * by_fuel
        return use

    def _table(self, at: int, road: int, slope_pct: int, load_pct: int) -> Floats:
        """[speed, fuel, quantity]. A plug-in hybrid's distance is shared between its two fuels."""
        method = self._method
        measures = dict(zip(MEASURES, method.factors.of_category(at, road, slope_pct, load_pct).T, strict=True))
        kwh = measures["kwh"]
        table = np.zeros((len(kwh), *USE_SHAPE[1:]))
        fuel = FUELS.index(tag_fuel(at))
        if fuel != ELECTRIC and kwh.any():
            table[:, ELECTRIC, KM] = kwh / method.data.row("electricity", CATEGORIES[at].vehicle)["kwh_per_km"]
        table[:, fuel, KM] = 1 - table[:, ELECTRIC, KM]
        table[:, fuel, UNITS] = sum(values for name, values in measures.items() if name.endswith("_litres"))
        table[:, fuel, KG] = measures["co2"] / GRAMS_PER_KG
        table[:, ELECTRIC, UNITS] = kwh
        table[:, ELECTRIC, KG] = kwh * method.fleet.grid_g_co2e_per_kwh / GRAMS_PER_KG
        return table
