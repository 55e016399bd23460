"""Array types, and the few operations that every stage shares."""

from functools import cached_property, reduce
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.intp]
Mask = NDArray[np.bool_]
Labels = NDArray[Any]

MJ_PER_KWH = 3.6
GRAMS_PER_TONNE = 1e6
KG_PER_TONNE = 1e3


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike = 0.0) -> Floats:
    """numerator / denominator, and `otherwise` where the denominator is zero."""
    defined = np.not_equal(denominator, 0.0)
    if isinstance(otherwise, float) and np.count_nonzero(defined) == defined.size:
        return np.asarray(np.divide(numerator, denominator))
    return np.where(defined, np.divide(numerator, np.where(defined, denominator, 1.0)), otherwise)


def sum_last_axis(values: Floats) -> Floats:
    """Several times quicker than `sum` where that axis is short, as that of buyers is."""
    return np.asarray(reduce(np.add, np.moveaxis(values, -1, 0)))


def in_any_year(values: NDArray[Any]) -> Mask:
    """Which cells of an array [year, ...] are ever other than zero."""
    return np.asarray(values.any(axis=0))


class Grouping:
    """Which group each member of an axis belongs to, such as the fleet of each technology."""

    def __init__(self, index: Integers, size: int) -> None:
        self.index = index
        self.size = size
        self._known_cells: dict[tuple[tuple[int, ...], int], tuple[Integers, tuple[int, ...]]] = {}

    def then(self, outer: "Grouping") -> "Grouping":
        return Grouping(outer.index[self.index], outer.size)

    def spread(self, values: NDArray[Any], axis: int = -1) -> NDArray[Any]:
        """Give each member its group's value."""
        return values.take(self.index, axis)

    def sum(self, values: NDArray[Any], axis: int = -1) -> Floats:
        if values.ndim == 1:
            return np.bincount(self.index, values, self.size).astype(float, copy=False)
        cells, shape = self._cells(values.shape, axis % values.ndim)
        return np.bincount(cells, values.ravel(), prod(shape)).astype(float, copy=False).reshape(shape)

    def sum_of_products(self, activity: Floats, per_unit: Floats) -> Floats:
        """[year, member] times [member, kind], summed to [year, group, kind] without the array between."""
        result = np.zeros((len(activity), self.size, per_unit.shape[-1]))
        for group, members in self._members:
            result[:, group] = activity[:, members] @ per_unit[members]
        return result

    def min(self, values: Floats, axis: int = -1) -> Floats:
        cells, shape = self._cells(values.shape, axis % values.ndim)
        least = np.full(prod(shape), np.inf)
        np.minimum.at(least, cells, values.ravel())
        return least.reshape(shape)

    def any(self, values: Mask, axis: int = -1) -> Mask:
        return self.sum(values.astype(float), axis) > 0

    def shares(self, weights: Floats, axis: int = -1) -> Floats:
        """Each member's share of its group's weight."""
        return ratio(weights, self.spread(self.sum(weights, axis), axis))

    @cached_property
    def _members(self) -> list[tuple[int, Integers | slice]]:
        """Of each group that has any. A slice, where they lie together, spares a copy."""
        found = [(group, np.flatnonzero(self.index == group)) for group in np.unique(self.index).tolist()]
        return [(group, slice(at[0], at[-1] + 1) if at[-1] - at[0] < len(at) else at) for group, at in found]

    def _cells(self, shape: tuple[int, ...], axis: int) -> tuple[Integers, tuple[int, ...]]:
        """Where each cell of an array falls in the flattened result, and the result's shape."""
        if (shape, axis) not in self._known_cells:
            grouped = (*shape[:axis], self.size, *shape[axis + 1 :])
            cells = self.spread(np.arange(prod(grouped)).reshape(grouped), axis)
            self._known_cells[shape, axis] = cells.ravel(), grouped
        return self._known_cells[shape, axis]
