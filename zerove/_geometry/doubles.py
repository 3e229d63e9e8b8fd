"""Rows that stay in the doubles of a NumPy array, until someone needs them as rationals.

A double is an exact binary fraction. Making a Fraction of each would take far longer than finding
the hull of a large cloud of points.
"""

import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Self, overload

from zerove_formats import numbers
from zerove_formats.numbers import Number

from .._support import in_default_environment

_BYTES_IN_A_DOUBLE = 8


def is_array_of_doubles(values: Any, axes: int = 2) -> bool:
    """Says whether this is a NumPy array of finite floats that doubles hold, and is not empty."""
    numpy = sys.modules.get("numpy")  # If NumPy has not been imported, there is no array.
    if not numpy or type(values) is not numpy.ndarray or values.ndim != axes or not values.size:
        return False
    fits = values.dtype.kind == "f" and values.itemsize <= _BYTES_IN_A_DOUBLE
    return bool(fits and numpy.isfinite(values).all())


class DoubleRows(Sequence[tuple[Number, ...]]):
    """Some rows of `width` doubles each, held in `data`. Indexing gives them as rationals."""

    def __init__(self, data: bytes, width: int) -> None:
        self.data, self.width = data, width

    @classmethod
    @in_default_environment
    def of(cls, array: Any, constants: Any = None, negate: bool = False) -> Self:
        """Copies an array of doubles, perhaps negated, and puts any `constants` before its rows."""
        import numpy as np

        first = int(constants is not None)
        rows = np.empty((len(array), first + array.shape[1]))
        rows[:, :first] = np.reshape(constants if first else 0, (-1, 1))
        rows[:, first:] = -array if negate else array
        return cls(rows.tobytes(), rows.shape[1])

    def __len__(self) -> int:
        return len(self.data) // (_BYTES_IN_A_DOUBLE * self.width)

    def data_of(self, start: int, stop: int) -> bytes:
        size = _BYTES_IN_A_DOUBLE * self.width
        return self.data[start * size : stop * size]

    @in_default_environment
    def _converted(self, data: bytes) -> tuple[tuple[Number, ...], ...]:
        entries = [numbers.ratio(*x.as_integer_ratio()) for x in memoryview(data).cast("d")]
        return tuple(zip(*[iter(entries)] * self.width))

    @cached_property
    def all(self) -> tuple[tuple[Number, ...], ...]:
        return self._converted(self.data)

    def __iter__(self) -> Iterator[tuple[Number, ...]]:
        return iter(self.all)

    @overload
    def __getitem__(self, at: int) -> tuple[Number, ...]: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[tuple[Number, ...]]: ...
    def __getitem__(self, at: int | slice) -> Any:
        if isinstance(at, slice):
            return self.all[at]
        at = range(len(self))[at]
        return self._converted(self.data_of(at, at + 1))[0]
