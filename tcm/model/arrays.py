"""Array types, and the few operations that every stage shares."""

from functools import cached_property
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
    if np.count_nonzero(denominator) == np.size(denominator) and isinstance(otherwise, float):
        return np.asarray(np.divide(numerator, denominator))
    defined = np.not_equal(denominator, 0)
    return np.where(defined, np.divide(numerator, np.where(defined, denominator, 1.0)), otherwise)


def in_any_year(values: NDArray[Any]) -> Mask:
    """Which cells of an array [year, ...] are ever other than zero."""
    return np.asarray(values.any(axis=0))


class Grouping:
    """Which group each member of an axis belongs to, such as the fleet of each technology."""

    def __init__(self, index: Integers, size: int) -> None:
        self.index = index
        self.size = size

    def then(self, outer: "Grouping") -> "Grouping":
        return Grouping(outer.index[self.index], outer.size)

    def spread(self, values: NDArray[Any], axis: int = -1) -> NDArray[Any]:
        """Give each member its group's value."""
        return values.take(self.index, axis)

    def sum(self, values: NDArray[Any], axis: int = -1) -> Floats:
        if values.ndim == 1:
            return np.bincount(self.index, values, self.size).astype(float, copy=False)
        return self._reduce(np.add, values, axis, 0.0)

    def sum_of_products(self, activity: Floats, per_unit: Floats) -> Floats:
        """[year, member] times [member, kind], summed to [year, group, kind] without the array between."""
        order, groups, starts = self._runs
        result = np.zeros((len(activity), self.size, per_unit.shape[-1]))
        for group, members in zip(groups, np.split(order, starts[1:]), strict=False):
            result[:, group] = activity[:, members] @ per_unit[members]
        return result

    def min(self, values: Floats, axis: int = -1) -> Floats:
        return self._reduce(np.minimum, values, axis, np.inf)

    def any(self, values: Mask, axis: int = -1) -> Mask:
        return self.sum(values.astype(float), axis) > 0

    def shares(self, weights: Floats, axis: int = -1) -> Floats:
        """Each member's share of its group's weight."""
        return ratio(weights, self.spread(self.sum(weights, axis), axis))

    @cached_property
    def _is_sorted(self) -> bool:
        return bool((np.diff(self.index) >= 0).all())

    @cached_property
    def _runs(self) -> tuple[Integers, Integers, Integers]:
        order = np.argsort(self.index, kind="stable")
        groups, starts = np.unique(self.index[order], return_index=True)
        return order, groups, starts

    def _reduce(self, operation: np.ufunc, values: NDArray[Any], axis: int, empty: float) -> Floats:
        order, groups, starts = self._runs
        shape = list(values.shape)
        shape[axis] = self.size
        result = np.full(shape, empty)
        if len(order):
            in_order = values if self._is_sorted else np.take(values, order, axis=axis)
            np.moveaxis(result, axis, 0)[groups] = np.moveaxis(operation.reduceat(in_order, starts, axis=axis), axis, 0)
        return result
