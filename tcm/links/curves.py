"""The guidebook's speed curves, evaluated once at a fixed set of speeds and made safe to use."""

import math

import numpy as np

from tcm.links.data_set import DataSet, Key, Row
from tcm.links.vocabulary import ANY_SIZE, EUROS, HALF_LOAD_PCT, LEVEL_PCT, SLOPES_PCT
from tcm.model.arrays import Floats, Mask
from tcm.model.direct.curves import RATIONAL_COEFFICIENTS, rational_factor

# Curves are keyed by vehicle, engine, size, Euro class, quantity, slope, load and road type.
_FAMILY_KEYS = 5
POLE_MARGIN_KMH = 5


def published_factor(curve: Row, speed_kmh: Floats) -> Floats:
    """The curve as printed, held level outside its range of speeds."""
    within_kmh = np.clip(speed_kmh, curve["min_speed_kmh"], curve["max_speed_kmh"])
    return rational_factor(within_kmh, [curve[name] for name in RATIONAL_COEFFICIENTS])


def poles_kmh(curve: Row) -> list[float]:
    """The speeds within the curve's range at which its denominator is zero."""
    epsilon, zeta, eta = curve["epsilon"], curve["zeta"], curve["eta"]
    if (discriminant := zeta**2 - 4 * epsilon * eta) < 0:
        return []
    # This form of the roots keeps its precision when epsilon is tiny or zero.
    half = -(zeta + math.copysign(math.sqrt(discriminant), zeta)) / 2
    roots = [top / bottom for top, bottom in ((half, epsilon), (eta, half)) if bottom]
    return [root for root in roots if root > 0 and curve["min_speed_kmh"] <= root <= curve["max_speed_kmh"]]


class Curves:
    def __init__(self, data: DataSet, speed_kmh: Floats) -> None:
        self._data, self._speed_kmh = data, speed_kmh
        # A family needs the curve that stands in for any slope or load that it lacks.
        self._families = {
            key[:_FAMILY_KEYS] for key in data.tables["curve"] if key[_FAMILY_KEYS:-1] == (LEVEL_PCT, HALF_LOAD_PCT)
        }
        self._evaluated: dict[int, tuple[Floats, Mask]] = {}

    def family(self, vehicle: str, engine: str, size: str, euro: str, quantity: str) -> Key:
        """A Euro class with no curve takes that of the latest class before it or, failing that, the first after."""
        at = EUROS.index(euro)
        for standard in (*EUROS[at::-1], *EUROS[at + 1 :]):
            for label in (size, ANY_SIZE):
                if (family := (vehicle, engine, label, standard, quantity)) in self._families:
                    return family
        raise self._data.missing("curve", (vehicle, engine, size, euro, quantity))

    def factor(self, family: Key, slope_pct: int, load_pct: int, road_type: str) -> tuple[Floats, Mask]:
        """By speed: the factor, never negative, and whether the speed lies outside the curve's range."""
        curve = self._curve(family, slope_pct, load_pct, road_type)
        if id(curve) not in self._evaluated:
            outside = (self._speed_kmh < curve["min_speed_kmh"]) | (self._speed_kmh > curve["max_speed_kmh"])
            values = (
                self._without_poles(family, slope_pct, load_pct, road_type) if poles_kmh(curve) else self._at(curve)
            )
            self._evaluated[id(curve)] = values, outside
        return self._evaluated[id(curve)]

    def _at(self, curve: Row) -> Floats:
        return np.maximum(published_factor(curve, self._speed_kmh), 0.0)

    def _curve(self, family: Key, slope_pct: int, load_pct: int, road_type: str) -> Row:
        for slope, load in ((slope_pct, load_pct), (LEVEL_PCT, HALF_LOAD_PCT)):
            for road in (road_type, "all"):
                if curve := self._data.get("curve", *family, slope, load, road):
                    return curve
        raise self._data.missing("curve", (*family, slope_pct, load_pct, road_type))

    def _without_poles(self, family: Key, slope_pct: int, load_pct: int, road_type: str) -> Floats:
        """Near a pole, the curve fades into the line between the nearest sound slopes. It never tops their peak."""
        by_slope = {slope: self._curve(family, slope, load_pct, road_type) for slope in SLOPES_PCT}
        sound = {slope: self._at(each) for slope, each in by_slope.items() if not poles_kmh(each)}
        curve = by_slope[slope_pct]
        within_kmh = np.clip(self._speed_kmh, curve["min_speed_kmh"], curve["max_speed_kmh"])
        distance_kmh = np.abs(within_kmh[:, None] - poles_kmh(curve)).min(axis=1)
        published = np.nan_to_num(self._at(curve), posinf=0.0)
        if not sound:
            # With no other slope to go by, a straight line crosses each pole.
            is_clear = distance_kmh >= min(POLE_MARGIN_KMH, distance_kmh.max())
            return np.asarray(np.interp(self._speed_kmh, self._speed_kmh[is_clear], published[is_clear]))
        others = np.array(list(sound.values()))
        between = [np.interp(slope_pct, list(sound), unit) for unit in np.eye(len(sound))] @ others
        # Squared, it falls faster than the pole rises.
        weight = np.minimum(distance_kmh / POLE_MARGIN_KMH, 1) ** 2
        return np.asarray(np.minimum(weight * published + (1 - weight) * between, others.max()))
