"""Road factors: speed curves over speed profiles, plus cold starts. Arrays are [year, operation] at the end."""

from dataclasses import dataclass

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, Integers, Mask, ratio
from tcm.model.direct.cold_start import (
    COLD_SHARE_COEFFICIENTS,
    cold_share_of_distance,
    cold_start_excess,
    cold_to_hot_ratio,
)
from tcm.model.direct.curves import curve_values
from tcm.model.tables import Inputs
from tcm.model.vocabulary import QUANTITIES, ROAD_TYPES


@dataclass(frozen=True)
class RoadFactors:
    """Consumption over its rated value, and exhaust [quantity, ...] per km with the engine on. Off road: 1 and 0."""

    fuel_ratio: Floats
    electricity_ratio: Floats
    cold_start_fuel_share: Floats
    exhaust_g_per_km: Floats


def mean_over_speeds(factor_by_band: Floats, distance_share: Floats) -> Floats:
    """[operation, quantity, band] over [year, operation, band], to [quantity, year, operation]."""
    return np.asarray((factor_by_band @ distance_share.transpose(1, 2, 0)).transpose(1, 2, 0))


def road_factors(inputs: Inputs, burns_fuel: Mask, draws_electricity: Mask) -> RoadFactors:
    """The masks say which road operations need each kind of factor.

    Rated consumption holds at the rated speeds with the rated cold starts. The curves give only the change from there.
    """
    structure = inputs.structure
    inputs, by_year = inputs.in_years_of_change("speed_share", "trip_km", "temperature_c", "cold_start_index")
    speed_kmh = structure["speed_band"]["speed_kmh"].astype(float)
    values = curve_values(inputs, np.append(speed_kmh, inputs["cold_start_speed_kmh"]))
    engine_curve, engine = _curves(inputs, "curve", values[..., :-1], burns_fuel, len(QUANTITIES))
    _, motor = _curves(inputs, "electric_curve", values[..., :-1], draws_electricity, 1)

    profile = structure.operation_type.index, structure.operation_segment.index
    has_profile = np.zeros(structure.shape(("vehicle_type", "segment")))
    np.add.at(has_profile, profile, burns_fuel | draws_electricity)
    rated_speeds = inputs.needed("rated_speed_share", has_profile[..., None] > 0)[None, *profile]
    speeds = inputs.needed("speed_share", False)[:, *profile]

    cold = _ColdStarts(inputs, values[:, :, ROAD_TYPES.index("urban"), -1], engine_curve, burns_fuel)
    rated_excess = cold.excess("rated_trip_km", inputs["rated_temperature_c"][None])
    excess = cold.excess("trip_km", inputs["temperature_c"]) * inputs["cold_start_index"][:, None]
    rated, actual = mean_over_speeds(engine, rated_speeds) + rated_excess, mean_over_speeds(engine, speeds) + excess
    electricity_ratio = ratio(mean_over_speeds(motor, speeds), mean_over_speeds(motor, rated_speeds), otherwise=1.0)
    return RoadFactors(
        fuel_ratio=by_year(ratio(actual[0], rated[0], otherwise=1.0)),
        electricity_ratio=by_year(electricity_ratio[0]),
        cold_start_fuel_share=by_year(ratio(excess[0], actual[0])),
        exhaust_g_per_km=by_year(actual[1:]),
    )


def _curves(inputs: Inputs, column: str, values: Floats, needed: Mask, quantities: int) -> tuple[Integers, Floats]:
    """Each operation's curve, and its values [operation, quantity, band] for the first so many quantities."""
    structure = inputs.structure
    technology = structure.operation_technology
    curve = technology.then(inputs.choice(column, "curve", where=technology.any(needed))).index
    road_type = structure.operation_segment.spread(structure["road_type"].locate(structure["segment"]["road_type"]))
    chosen = np.where(needed[:, None, None], values[curve, :quantities, road_type], 0.0)
    gaps = {
        (structure["operation"]["technology"][operation], structure["curve"]["curve"][curve[operation]], quantity)
        for operation, quantity in np.argwhere(np.isnan(chosen[..., 0]))
    }
    if gaps:
        raise InputError(
            [
                f"Technology {name} has no {QUANTITIES[quantity]} factor: its curve {curve_name} needs a row in "
                "input_speed_curve or input_speed_polynomial for every road type."
                for name, curve_name, quantity in sorted(gaps)
            ]
        )
    return curve, chosen


class _ColdStarts:
    def __init__(self, inputs: Inputs, hot_by_curve: Floats, curve: Integers, burns_fuel: Mask) -> None:
        self._inputs, self._curve = inputs, curve
        # Later petrol engines are published against the Euro 1 curve, not their own.
        named = inputs.labels("cold_reference_curve", where=False)
        reference = inputs.structure["curve"].locate(named.ravel()).reshape(named.shape)
        hot = np.where(reference >= 0, hot_by_curve[reference, np.arange(len(QUANTITIES))], 0.0)
        inputs.refuse_missing("cold_reference_curve", np.isnan(hot))
        self._hot = hot[curve].T[:, None, :] * burns_fuel
        self._starts_cold = self._hot.any(axis=(0, 1))

    def excess(self, trip_column: str, temperature_c: Floats) -> Floats:
        """[quantity, year, operation]."""
        inputs, structure = self._inputs, self._inputs.structure

        def coefficient(name: str) -> Floats:
            return np.asarray(inputs.needed(name, False)[self._curve].T[:, None, :])

        needs_trip = np.zeros(structure.shape(("fleet", "segment")))
        np.add.at(needs_trip, (structure.operation_fleet.index, structure.operation_segment.index), self._starts_cold)
        trip_km = structure.by_operation(inputs.needed(trip_column, needs_trip > 0))
        temperature_c = temperature_c[:, None]
        return cold_start_excess(
            cold_share_of_distance(trip_km, temperature_c, [inputs[name] for name in COLD_SHARE_COEFFICIENTS]),
            coefficient("warm_up_constant") + coefficient("warm_up_per_km") * trip_km,
            self._hot,
            cold_to_hot_ratio(
                inputs["cold_start_speed_kmh"],
                temperature_c,
                *map(coefficient, ("cold_ratio_per_kmh", "cold_ratio_per_degree", "cold_ratio_constant")),
            ),
        )
