"""The fleet on each road type in one year, and the ways in which a user changes it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from tcm.links.vocabulary import (
    CATEGORIES,
    CATEGORY_NAMES,
    EURO_6_STAGES,
    EURO_6_UNSTAGED,
    EUROS,
    MOST_SIZES,
    OGV1_SIZES,
    ROADS,
    SIZES,
    members,
)
from tcm.model.arrays import Floats, Mask, ratio

TAG_CLASSES = ("car", "lgv", "ogv1", "ogv2", "psv")
TAG_FUELS = ("petrol", "diesel", "electric")

Shares = Mapping[str, float]


@dataclass(frozen=True)
class Fleet:
    """Shares of distance. `spare` divides a group, such as taxis, of which the base fleet has none."""

    year: int
    base: Floats  # [road, category]
    spare: Floats  # [road, category]
    euro: Floats  # [road, category, Euro class]
    size: Floats  # [category, size]
    odometer_km: Floats  # [category, Euro class]; infinite where it is not known
    grid_g_co2e_per_kwh: float

    def split(self, traffic: str) -> Floats:
        """[road, category]: how a column of traffic divides."""
        return self.divide(members(traffic).astype(float))

    def divide(self, part: Floats) -> Floats:
        """[road, category]: shares of the traffic that is made up of this `part` of each category."""
        weights = np.broadcast_to(np.arange(len(part)) == np.argmax(part), self.base.shape).astype(float)
        for known in (self.spare * part, self.base * part):
            weights = np.where(known.any(axis=1, keepdims=True), known, weights)
        return normalised(weights)


def normalised(weights: Floats) -> Floats:
    return ratio(weights, weights.sum(axis=-1, keepdims=True))


def with_base_shares(fleet: Fleet, by_road: Mapping[str, Shares]) -> Fleet:
    """The NAEI form: each road type's whole traffic, by category or group."""
    base = fleet.base.copy()
    for road, shares in by_road.items():
        at = ROADS.index(road)
        base[at] = sum(share * fleet.split(traffic)[at] for traffic, share in shares.items())
    return replace(fleet, base=normalised(base))


def tag_fuel_parts(plug_in_electric_share: float) -> dict[str, Floats]:
    """By category, the part of its distance that TAG counts under each fuel."""
    electric = np.array([{"bev": 1.0, "phev": plug_in_electric_share}.get(each.drivetrain, 0.0) for each in CATEGORIES])
    burns = {fuel: np.array([each.fuel == fuel for each in CATEGORIES]) for fuel in ("petrol", "diesel")}
    return {fuel: mask * (1 - electric) for fuel, mask in burns.items()} | {"electric": electric}


def with_tag_shares(fleet: Fleet, by_class: Mapping[str, Shares], plug_in_electric_share: float) -> Fleet:
    """The TAG form (WSP Table 2): fuels within each class. The fleet in hand divides each fuel between its hybrids."""
    ogv1_share = float(fleet.size[CATEGORY_NAMES.index("rigid_hgv"), : len(OGV1_SIZES)].sum())
    classes_of_group = {
        "all_car": {"car": 1.0},
        "all_lgv": {"lgv": 1.0},
        "all_rigid_hgv": {"ogv1": ogv1_share, "ogv2": 1 - ogv1_share},
        "all_artic_hgv": {"ogv2": 1.0},
        "all_bus_and_coach": {"psv": 1.0},
    }
    parts, base, spare = tag_fuel_parts(plug_in_electric_share), fleet.base.copy(), fleet.spare.copy()
    for group, classes in classes_of_group.items():
        inside, split = members(group), np.zeros_like(base)
        for name, weight in classes.items():
            if name not in by_class:
                split += weight * fleet.split(group)
            for fuel, share in by_class.get(name, {}).items():
                split += weight * share * fleet.divide(parts[fuel] * inside)
        for shares in (base, spare):
            shares[:, inside] = (normalised(split) * shares[:, inside].sum(axis=1, keepdims=True))[:, inside]
    return replace(fleet, base=base, spare=spare)


def in_stages(shares: Shares, like: Floats) -> Floats:
    """[..., Euro class]. Euro 6 of no stated stage is divided as in `like`, or else is of the last stage."""
    stages = like * np.isin(EUROS, EURO_6_STAGES)
    stages = np.where(stages.any(axis=-1, keepdims=True), stages, np.isin(EUROS, EURO_6_STAGES[-1]))
    stated = np.array([shares.get(name, 0.0) for name in EUROS])
    return normalised(stated + shares.get(EURO_6_UNSTAGED, 0.0) * normalised(stages))


def with_euro_shares(fleet: Fleet, by_traffic: Mapping[str, Shares]) -> Fleet:
    euro = fleet.euro.copy()
    for inside, shares in _widest_first(by_traffic):
        euro[:, inside] = in_stages(shares, fleet.euro[:, inside])
    return replace(fleet, euro=euro)


def with_size_shares(fleet: Fleet, by_traffic: Mapping[str, Shares]) -> Fleet:
    size = fleet.size.copy()
    for inside, shares in _widest_first(by_traffic):
        for at in np.flatnonzero(inside):
            labels = SIZES[CATEGORIES[at].vehicle]
            size[at] = normalised(np.pad([shares.get(label, 0.0) for label in labels], (0, MOST_SIZES - len(labels))))
    return replace(fleet, size=size)


def _widest_first(by_traffic: Mapping[str, Shares]) -> list[tuple[Mask, Shares]]:
    """So that a category's own shares prevail over its group's."""
    return sorted(((members(name), shares) for name, shares in by_traffic.items()), key=lambda pair: -pair[0].sum())
