"""Each category's factors per vehicle-km, with its sizes and Euro classes collapsed, at closely spaced speeds."""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

from tcm.links.curves import Curves
from tcm.links.data_set import DataSet
from tcm.links.fleet import Fleet
from tcm.links.vocabulary import (
    CATEGORIES,
    CURVE_QUANTITIES,
    EUROS,
    HALF_LOAD_PCT,
    HIGHEST_KMH,
    LEVEL_PCT,
    LOWEST_KMH,
    ROADS,
    SIZES,
    ZERO_EXHAUST,
    Category,
)
from tcm.model.arrays import Floats
from tcm.model.direct.wear import WEAR_SPEED_COEFFICIENTS, wear_speed_factor
from tcm.model.vocabulary import WEAR_PROCESSES

STEPS_PER_KMH = 10
# Grams, but for litres and kWh. Wear is PM10. `clamped` is above zero where a speed lies outside some curve's range.
MEASURES = (
    *("nox", "no2", "co2", "exhaust", *WEAR_PROCESSES),
    *("petrol_litres", "diesel_litres", "other_litres", "kwh", "clamped"),
)


def ageing_factor(odometer_km: float, per_km: float, intercept: float, cap_km: float) -> float:
    """The guidebook's mileage correction at urban speeds."""
    return per_km * min(odometer_km, cap_km) + intercept


def ageing_at_speed(
    urban_factor: float, road_part: float, speed_kmh: Floats, urban_kmh: float, road_kmh: float
) -> Floats:
    """The correction fades with speed, until only `road_part` of it is left."""
    return 1 + (urban_factor - 1) * np.interp(speed_kmh, (urban_kmh, road_kmh), (1.0, road_part))


def with_failures(working: Floats, failed: Floats, failed_share: float) -> Floats:
    """A failed catalyst or filter emits as an older standard does, and never less than a working one."""
    return working + failed_share * np.maximum(failed - working, 0.0)


def fuel_kg(energy_mj: Floats, mj_per_kg: float) -> Floats:
    return energy_mj / mj_per_kg


def wear_at_load_g_per_km(unladen_g_per_km: float, full_load_extra_g_per_km: float, load_pct: float) -> float:
    return unladen_g_per_km + full_load_extra_g_per_km * load_pct / 100


def tabulated_speeds_kmh(data: DataSet) -> Floats:
    """Even steps, and a point on each side of every jump, so that interpolation never smooths one."""
    jumps = [data.rule("hybrid_speed_kmh")]
    jumps += [
        data.row("wear_process", each)[f"wear_{end}_speed_kmh"] for each in WEAR_PROCESSES for end in ("low", "high")
    ]
    even = np.arange(LOWEST_KMH * STEPS_PER_KMH, HIGHEST_KMH * STEPS_PER_KMH + 1) / STEPS_PER_KMH
    speeds = np.concatenate([even, jumps, np.nextafter(jumps, -np.inf), np.nextafter(jumps, np.inf)])
    return np.unique(speeds.clip(LOWEST_KMH, HIGHEST_KMH))


class Factors:
    def __init__(self, data: DataSet, fleet: Fleet) -> None:
        self.data, self.fleet = data, fleet
        self.speed_kmh = tabulated_speeds_kmh(data)
        self._curves = Curves(data, self.speed_kmh)
        self._family = cache(self._curves.family)
        self._in_year = cache(data.in_year)
        self._is_slow = self.speed_kmh <= data.rule("hybrid_speed_kmh")

    def of_mix(self, shares: Floats, road: int, slope_pct: int, load_pct: int) -> Floats:
        """[speed, measure] for traffic with these shares by category."""
        mixed = np.zeros((len(self.speed_kmh), len(MEASURES)))
        for at in np.flatnonzero(shares):
            mixed += shares[at] * self.of_category(int(at), road, slope_pct, load_pct)
        return mixed

    def of_category(self, at: int, road: int, slope_pct: int = LEVEL_PCT, load_pct: int = HALF_LOAD_PCT) -> Floats:
        """[speed, measure]. Slope and load affect heavy vehicles only."""
        category, data = CATEGORIES[at], self.data
        if not category.is_heavy:
            slope_pct, load_pct = LEVEL_PCT, HALF_LOAD_PCT
        sizes = [pair for pair in zip(SIZES[category.vehicle], self.fleet.size[at], strict=False) if pair[1]]
        if not sizes:
            raise data.missing("size_share", (category.name,))
        measures = self._wear(category, sizes, load_pct)
        plug_in_share = self._is_slow * (category.drivetrain == "phev") * data.rule("plug_in_electric_share")
        unpowered_share = self.fleet.euro[road, at, EUROS.index(ZERO_EXHAUST)] if category.fuel else 1.0
        electric_share = unpowered_share + (1 - unpowered_share) * plug_in_share
        if electric_share.any():
            measures["kwh"] = electric_share * data.row("electricity", category.vehicle)["kwh_per_km"]
        if category.fuel:
            exhaust, measures["clamped"] = self._exhaust(at, sizes, road, slope_pct, load_pct)
            energy_mj, nox_g, pm_g = (
                exhaust[quantity] * (1 - plug_in_share) * self._scale(category, quantity)
                for quantity in CURVE_QUANTITIES
            )
            fuel = data.row("fuel", category.fuel)
            efficiency = self._in_year("efficiency", "energy_scale", self.fleet.year)
            burnt_kg = fuel_kg(energy_mj * efficiency, fuel["mj_per_kg"])
            no2_share = self._in_year("no2", "no2_share", self.fleet.year, category.vehicle, category.engine)
            litres = f"{category.fuel}_litres" if f"{category.fuel}_litres" in MEASURES else "other_litres"
            measures |= {"nox": nox_g, "no2": nox_g * no2_share, "exhaust": pm_g}
            measures |= {"co2": 1e3 * burnt_kg * fuel["co2_kg_per_kg"], litres: burnt_kg * fuel["litres_per_kg"]}
        return np.stack([measures.get(name, np.zeros_like(self.speed_kmh)) for name in MEASURES], axis=1)

    def _scale(self, category: Category, quantity: str) -> Floats | float:
        row = self.data.get("scale", category.name, quantity)
        return np.where(self._is_slow, float(row["low_speed_scale"]), float(row["scale"])) if row else 1.0

    def _wear(self, category: Category, sizes: Sequence[tuple[str, float]], load_pct: int) -> dict[str, Floats]:
        pm10 = {}
        for name in WEAR_PROCESSES:
            process = self.data.row("wear_process", name)
            rows = [(self.data.row("wear", category.vehicle, size, name), share) for size, share in sizes]
            particles = sum(
                share * wear_at_load_g_per_km(row["unladen_g_per_km"], row["full_load_extra_g_per_km"], load_pct)
                for row, share in rows
            )
            by_speed = wear_speed_factor(self.speed_kmh, *(process[column] for column in WEAR_SPEED_COEFFICIENTS))
            pm10[name] = particles * process["wear_pm10_share"] * by_speed
        return pm10

    def _exhaust(
        self, at: int, sizes: Sequence[tuple[str, float]], road: int, slope_pct: int, load_pct: int
    ) -> tuple[dict[str, Floats], Floats]:
        """The engine's mean over sizes and Euro classes, and the speeds at which any of its curves is clamped."""
        category, data = CATEGORIES[at], self.data
        place = slope_pct, load_pct, data.row("road", ROADS[road])["national_road"]
        engine = category.vehicle, category.engine
        euros = [pair for pair in zip(EUROS, self.fleet.euro[road, at], strict=True) if pair[1]]
        totals = {quantity: np.zeros_like(self.speed_kmh) for quantity in CURVE_QUANTITIES}
        clamped = np.zeros(len(self.speed_kmh), dtype=bool)
        for (size, size_share), (euro, euro_share), quantity in product(sizes, euros, CURVE_QUANTITIES):
            if euro == ZERO_EXHAUST:
                continue
            factor, outside = self._curves.factor(self._family(*engine, size, euro, quantity), *place)
            if ageing := data.get("ageing", *engine, size, euro, quantity):
                odometer_km = self.fleet.odometer_km[at, EUROS.index(euro)]
                urban = ageing_factor(odometer_km, ageing["per_km"], ageing["intercept"], ageing["cap_km"])
                speeds = data.rule("ageing_urban_speed_kmh"), data.rule("ageing_road_speed_kmh")
                factor = factor * ageing_at_speed(urban, ageing["road_part"], self.speed_kmh, *speeds)
            # Licensed taxis are inspected too often for failures to last (EFT guide, Note 4).
            if category.body != "taxi" and (failure := data.get("failure", *engine, euro, quantity)):
                failed, _ = self._curves.factor(self._family(*engine, size, failure["emits_as"], quantity), *place)
                factor = with_failures(factor, failed, failure["failed_share"])
            fuel_scale = data.get("fuel_scale", *engine, euro, quantity)
            totals[quantity] += size_share * euro_share * (fuel_scale["scale"] if fuel_scale else 1.0) * factor
            clamped |= outside
        return totals, clamped.astype(float)
