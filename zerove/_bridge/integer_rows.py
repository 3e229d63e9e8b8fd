"""Rows of doubles as rows of coprime integers, which the kernel makes only when they are read."""

from collections.abc import Iterator, Sequence

from zerove_formats.numbers import Number

from .. import _kernel
from .._geometry import CloudRows, DoubleRows, LazyRows, Row, integral, primitive
from .packed_rows import PackedRows

_FIRST_CHUNK, _LARGEST_CHUNK = 16, 4096  # Iteration converts this many rows at a time.


class IntegerRows(LazyRows[Row]):
    """The rows of `doubles` in coprime integers, followed by the rows `after`."""

    def __init__(self, doubles: DoubleRows, after: Sequence[Row] = ()) -> None:
        self.doubles, self.after = doubles, list(after)
        self._count = len(doubles)

    def __len__(self) -> int:
        return self._count + len(self.after)

    def _converted(self, start: int, stop: int) -> list[Row]:
        return _kernel.integer_rows(self.doubles.data_of(start, stop), self.doubles.width)

    def __iter__(self) -> Iterator[Row]:
        start, size = 0, _FIRST_CHUNK  # Many loops end after a few rows.
        while start < self._count:
            yield from self._converted(start, start + size)
            start, size = start + size, min(2 * size, _LARGEST_CHUNK)
        yield from self.after

    def _row(self, position: int) -> Row:
        if position < self._count:
            return self._converted(position, position + 1)[0]
        return self.after[position - self._count]


def integer_rows(rows: Sequence[Sequence[Number]]) -> Sequence[Row]:
    """Scales each row to coprime integers. Rows in doubles stay so, until they are read."""
    if isinstance(rows, (list, tuple)):  # This is far quicker to test than the classes below.
        return list(map(integral, rows))
    if isinstance(rows, DoubleRows):
        return IntegerRows(rows)
    if isinstance(rows, CloudRows):
        return IntegerRows(rows.points, list(map(integral, rows.directions)))
    if isinstance(rows, PackedRows):
        return [primitive(rows.points[i]) for i in range(len(rows))]
    return list(map(integral, rows))


def with_rows_after(rows: Sequence[Row], more: Sequence[Row]) -> Sequence[Row]:
    """Joins two lists of rows. If the first is in doubles, it stays so."""
    if isinstance(rows, IntegerRows):
        return IntegerRows(rows.doubles, [*rows.after, *more])
    return [*rows, *more]
