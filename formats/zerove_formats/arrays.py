"""Turns NumPy's arrays into rows of exact numbers."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import floats, limits, npy, numbers
from .errors import ArrayError, FormatError
from .limits import Orientation
from .text import Source

Rows = list[list[Any]]  # An entry is a Number, or a float that stands for its exact value.


def check_declared(orientation: Orientation, shape: npy.Shape, dtype: np.dtype[Any]) -> None:
    """Refuses an array that can be neither a table nor a vector within the limits."""
    if dtype.kind not in "biuf":
        raise ArrayError(f"the array must hold integers or floats, not {dtype.name}")
    if len(shape) > 2 or min(shape, default=1) < 0:
        raise ArrayError(f"the array has shape {shape}, and so is no table; reshape it")
    rows, columns = (*shape, 1, 1)[:2]
    # A single row or column may be the vector b, which can be longer than a row of A. If it turns
    # out to be a table, `rows_of` checks its shape.
    is_vector = 1 in (rows, columns)
    excess = limits.excess(rows * columns, 1) if is_vector else orientation.excess(rows, columns)
    if excess:
        raise ArrayError(excess)


def rows_of(array: NDArray[Any], orientation: Orientation, as_decimals: bool) -> Rows:
    """Returns the rows. A float means its binary value, or else the decimal that it prints as."""
    if array.ndim != 2 or not array.size:
        raise ArrayError(f"the array has shape {array.shape}; give it rows and columns")
    if excess := orientation.excess(*array.shape):
        raise ArrayError(excess)
    if not (finite := np.isfinite(array)).all():
        i, j = np.unravel_index(finite.argmin(), array.shape)
        raise ArrayError(f"entry [{i}, {j}] is {array[i, j]}: numbers must be finite")
    rows = array.T if orientation.is_transposed else array
    if as_decimals and array.dtype.kind == "f":
        return floats.decimals(rows)
    if array.dtype.kind != "b" and array.itemsize <= 8:  # Python's ints and floats hold these.
        return [row.tolist() for row in rows]  # Ctrl-C would have to wait for one call on all.
    return [[numbers.ratio(*x.as_integer_ratio()) for x in row.tolist()] for row in rows]


def table(source: Source, orientation: Orientation, as_written: bool) -> Rows:
    """Returns the rows of an .npy, or its columns if the orientation is transposed.

    If all its floats print as short decimals, they mean those, unless `as_written` is set.
    """
    try:
        array = npy.read_array(source.read, partial(check_declared, orientation))
        return rows_of(array, orientation, not as_written and floats.are_short(array))
    except ArrayError as error:
        raise FormatError(f"{source.name}: {error}") from None
