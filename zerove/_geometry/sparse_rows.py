"""Rows of integers that are mostly zero, such as those of a convolution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import mul
from typing import TYPE_CHECKING

from .lazy import LazyRows
from .linear import Row

if TYPE_CHECKING:
    import numpy as np


class SparseRows(LazyRows[Row]):
    """A matrix in compressed sparse row form. Reading a row gives all its `width` entries.

    Row i has the entries values[starts[i]:starts[i + 1]], in the columns at the same places of
    `columns`, which must ascend. The values are 64-bit integers, or Python's own.
    """

    def __init__(
        self, width: int, starts: np.ndarray, columns: np.ndarray, values: np.ndarray
    ) -> None:
        import numpy as np

        self.width, self.starts, self.columns, self.values = width, starts, columns, values
        # The kernel relies on these conditions.
        assert starts[0] == 0 and starts[-1] == len(columns) == len(values)
        assert values.dtype.kind in "iO" and ((columns >= 0) & (columns < width)).all()
        rows = np.repeat(np.arange(len(self), dtype=np.int64), np.diff(starts))
        assert (np.diff(rows * width + columns) > 0).all()

    def __len__(self) -> int:
        return len(self.starts) - 1

    def _row(self, position: int) -> Row:
        row, own = [0] * self.width, slice(*self.starts[position : position + 2])
        for column, value in zip(self.columns[own].tolist(), self.values[own].tolist()):
            row[column] = value
        return tuple(row)

    def stored(self) -> Iterator[tuple[list[int], list[int]]]:
        """Yields each row as its columns and its values."""
        for start, end in pairwise(self.starts.tolist()):
            yield self.columns[start:end].tolist(), self.values[start:end].tolist()

    def times(self, vector: Sequence[int]) -> list[int]:
        entry = vector.__getitem__
        return [sum(map(mul, values, map(entry, columns))) for columns, values in self.stored()]
