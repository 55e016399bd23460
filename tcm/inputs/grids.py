"""Between a table's rows and the model's arrays."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcm.db.rows import Values
from tcm.db.schema.spec import Field, TableSpec
from tcm.model.arrays import Floats, Integers
from tcm.model.structure import Structure
from tcm.model.tables import Output

Columns = dict[str, Sequence[Any]]


def as_columns(table: TableSpec, rows: Sequence[Values]) -> Columns:
    columns: list[Sequence[Any]] = list(zip(*rows, strict=True)) or [()] * len(table.fields)
    return dict(zip(table.column_names, columns, strict=True))


def locate(structure: Structure, axes: Sequence[str], columns: Columns, rows: int) -> Integers:
    """[axis, row]: each row's position on each axis, or -1."""
    positions = np.empty((len(axes), rows), dtype=np.intp)
    for at, axis in enumerate(structure[name] for name in axes):
        keys = [columns[key] for key in axis.keys]
        positions[at] = axis.locate(keys[0] if len(keys) == 1 else zip(*keys, strict=True))
    return positions


def blank(field: Field, shape: tuple[int, ...]) -> NDArray[Any]:
    if field.kind == "text":
        return np.full(shape, None, dtype=object)
    return np.full(shape, np.nan if field.default is None else field.default, dtype=float)


def scatter(grid: NDArray[Any], positions: Integers, values: NDArray[Any]) -> None:
    if len(values):
        grid[tuple(positions) if len(positions) else ...] = values if len(positions) else values[0]


def interpolate(grid: Floats, years: Integers, key_years: Floats, positions: Integers, values: Floats) -> None:
    """Fill the series of `grid` [year, ...] that have rows: linear between their key years and flat beyond."""
    by_series = grid.reshape(len(grid), -1)
    series = np.ravel_multi_index(tuple(positions), grid.shape[1:]) if len(positions) else np.zeros(len(values), int)
    order = np.lexsort((key_years, series))
    present, starts = np.unique(series[order], return_index=True)
    for column, rows in zip(present, np.split(order, starts[1:]), strict=False):
        by_series[:, column] = np.interp(years, key_years[rows], values[rows])


def output_rows(structure: Structure, table: TableSpec, output: Output, scope: Sequence[str]) -> Iterator[Values]:
    """A column that the region has no data for is left out of `output`, and is blank."""
    blank_column = np.array(None)
    arrays = np.broadcast_arrays(
        *(
            output.columns.get(field.name, blank_column) if field.nullable else output[field.name]
            for field in table.values
        )
    )
    cells = np.nonzero(np.broadcast_to(True if output.rows is None else output.rows, arrays[0].shape))
    axes = [structure[name] for name in table.axes]
    keys = [axis[key][positions].tolist() for axis, positions in zip(axes, cells, strict=True) for key in axis.keys]
    return zip(*map(repeat, scope), *keys, *(array[cells].tolist() for array in arrays), strict=False)
