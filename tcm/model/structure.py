"""The axes of one run's arrays, and how they nest.

A technology belongs to a vehicle class (a medium car), a class to a fleet (cars) and a fleet to a mode. A journey is
a mode on a segment (car, urban). An operation is a technology on a segment of its mode.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property
from typing import Any

import numpy as np

from tcm.model.arrays import Floats, Grouping, Integers, Labels, Mask
from tcm.model.vocabulary import ELECTRICITY, FIXED_AXES, MAXIMUM_AGE_YEARS

Row = Mapping[str, Any]

PAIRED_AXES = {"journey": ("mode", "segment"), "operation": ("technology", "segment")}


class Axis:
    """The members of one dimension, in array order, with whatever else is known of them."""

    def __init__(self, name: str, rows: Sequence[Row]) -> None:
        self.name = name
        self.keys = PAIRED_AXES.get(name, (name,))
        self.rows = rows
        self._columns: dict[str, Labels] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: str) -> Labels:
        if column not in self._columns:
            self._columns[column] = np.array([row[column] for row in self.rows], dtype=object)
        return self._columns[column]

    @cached_property
    def positions(self) -> dict[Any, int]:
        """Position by label, or by pair of labels on a paired axis."""
        labels = self[self.name] if len(self.keys) == 1 else zip(*(self[key] for key in self.keys), strict=True)
        return {label: position for position, label in enumerate(labels)}

    def locate(self, labels: Iterable[Any]) -> Integers:
        """The position of each label, or -1 for one that is not on this axis."""
        positions = self.positions
        return np.array([positions.get(label, -1) for label in labels], dtype=np.intp)

    def describe(self, position: int) -> str:
        return ", ".join(f"{key} {self[key][position]}" for key in self.keys)


class Structure:
    def __init__(
        self,
        years: Sequence[int],
        definitions: Mapping[str, Sequence[Row]],
        words: Mapping[str, Set[str]] | None = None,
    ) -> None:
        """`definitions` has the rows of each common table, cut to what this region uses.

        `words` has, by column, names that a policy may use even if only other regions have them.
        """
        self.words = words or {}
        self.years: Integers = np.array(years, dtype=np.intp)
        self._axes = {name: Axis(name, _sorted(name, rows)) for name, rows in definitions.items()}
        listed: dict[str, Iterable[Any]] = {**FIXED_AXES, "year": years, "age": range(MAXIMUM_AGE_YEARS + 1)}
        listed["sale_year"] = range(years[0] - MAXIMUM_AGE_YEARS, years[-1] + 1)
        self._axes |= {name: Axis(name, [{name: label} for label in labels]) for name, labels in listed.items()}

        self.technology_class = self._grouping("technology", "vehicle_class")
        self.technology_fuel = self._grouping("technology", "fuel")
        self.class_fleet = self._grouping("vehicle_class", "fleet")
        self.fleet_mode = self._grouping("fleet", "mode")
        self.journey_mode = self._grouping("journey", "mode")
        self.journey_segment = self._grouping("journey", "segment")
        self.mode_type = self._grouping("mode", "vehicle_type")
        self.technology_fleet = self.technology_class.then(self.class_fleet)
        self.technology_mode = self.technology_fleet.then(self.fleet_mode)

        self._axes["operation"] = Axis("operation", self._operations())
        self.operation_technology = self._grouping("operation", "technology")
        self.operation_segment = self._grouping("operation", "segment")
        self.operation_fuel = self.operation_technology.then(self.technology_fuel)
        self.operation_fleet = self.operation_technology.then(self.technology_fleet)
        self.operation_mode = self.operation_fleet.then(self.fleet_mode)
        journeys = zip(self.operation_mode.spread(self["mode"]["mode"]), self["operation"]["segment"], strict=True)
        self.operation_journey = Grouping(self["journey"].locate(journeys), len(self["journey"]))
        self.operation_type = self.operation_mode.then(self.mode_type)

    def __getitem__(self, name: str) -> Axis:
        return self._axes[name]

    def shape(self, axes: Iterable[str]) -> tuple[int, ...]:
        return tuple(len(self[name]) for name in axes)

    @cached_property
    def is_electricity(self) -> Mask:
        """By fuel."""
        return np.asarray(self["fuel"]["fuel"] == ELECTRICITY)

    @cached_property
    def is_road(self) -> Mask:
        """By segment."""
        return np.array([road_type is not None for road_type in self["segment"]["road_type"]], dtype=bool)

    @cached_property
    def technology_powertrain(self) -> Grouping:
        """The groups in which sales are reported."""
        by_drivetrain = {"bev": "battery", "phev": "plug_in_hybrid", "hev": "hybrid"}
        names = [
            by_drivetrain.get(row["drivetrain"], "diesel" if row["fuel"] == "diesel" else "other")
            for row in self["technology"].rows
        ]
        return Grouping(self["powertrain"].locate(names), len(self["powertrain"]))

    def by_operation(self, by_fleet_and_segment: Floats) -> Floats:
        return by_fleet_and_segment[..., self.operation_fleet.index, self.operation_segment.index]

    def by_fleet_and_segment(self, by_journey: Floats) -> Floats:
        """Each fleet's view of its mode's journeys; zero on other segments."""
        by_mode = np.zeros((*by_journey.shape[:-1], len(self["mode"]), len(self["segment"])))
        by_mode[..., self.journey_mode.index, self.journey_segment.index] = by_journey
        return self.fleet_mode.spread(by_mode, axis=-2)

    def _grouping(self, member: str, group: str) -> Grouping:
        return Grouping(self[group].locate(self[member][group]), len(self[group]))

    def _operations(self) -> list[Row]:
        segments = [self["journey"]["segment"][self.journey_mode.index == mode] for mode in range(len(self["mode"]))]
        return [
            {"technology": technology, "segment": segment}
            for technology, mode in zip(self["technology"]["technology"], self.technology_mode.index, strict=True)
            for segment in segments[mode]
        ]


def _sorted(name: str, rows: Sequence[Row]) -> list[Row]:
    # Sorted here, not in SQL, so that sums run in the same order whatever the database's collation.
    keys = PAIRED_AXES.get(name, (name,))
    return sorted(rows, key=lambda row: [row[key] for key in keys])
