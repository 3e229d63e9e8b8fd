"""The rows that one check examines, in the forms that its steps need."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, chain
from operator import lshift
from typing import Self

from zerove_formats.numbers import Number

from .._geometry import Row, integral
from . import digits
from .groups import RowGroup, RowKind, sample

_LONG_INTEGER = 10**5  # A rounded row, scaled to integers, has an entry of at least this size.


class ProbedRows:
    """The rows of some groups, one after another. Their positions count through from 0.

    The input comes first, and any row at infinity last. Indexing gives a row in integers, with its
    columns scaled so that they have about the same size. That changes no dependence, and makes a
    gap independent of the units of the axes.
    """

    def __init__(self, groups: Sequence[RowGroup], shifts: Sequence[int] | None = None) -> None:
        self.groups = groups
        self.tolerance = max(group.tolerance for group in groups)
        *self._starts, self.size = accumulate((group.size for group in groups), initial=0)
        self.equations = [
            at + i for at, group in zip(self._starts, groups) for i in group.equations
        ]
        # This list holds the position of the row at infinity, or nothing.
        self.infinity = [self.size - 1] if groups[-1].kind is RowKind.INFINITY else []
        self._shifts, self._integer_rows = shifts, dict[int, Row]()
        self._rows, self._doubles = dict[int, Row](), dict[int, list[float]]()

    @classmethod
    def if_rounded(cls, *groups: RowGroup) -> Self | None:
        """Returns None if the input has no rows, or if all numbers look exact."""
        return cls(groups) if groups[0].size and any(x.tolerance for x in groups) else None

    def locate(self, position: int) -> tuple[RowGroup, int]:
        """Returns the group that holds a row, and the row's position in that group."""
        k = bisect_right(self._starts, position) - 1
        return self.groups[k], position - self._starts[k]

    def written(self, position: int) -> Sequence[Number]:
        group, at = self.locate(position)
        return group.written(at)

    def may_be_rounded(self, position: int) -> bool:
        group, row = self.locate(position)[0], self.written(position)
        # Computed rows are in integers, which hide the digits that they came from.
        is_hidden = group.kind is RowKind.COMPUTED and max(max(row), -min(row)) >= _LONG_INTEGER
        return bool(group.tolerance) and (is_hidden or any(map(digits.looks_rounded, row)))

    def unscaled(self, position: int) -> Row:
        """Returns a row in coprime integers, with its columns as they were given."""
        if position not in self._integer_rows:
            group, at = self.locate(position)
            row = group.integers[at] if group.integers else integral(group.written(at))
            self._integer_rows[position] = row
        return self._integer_rows[position]

    @cached_property
    def width(self) -> int:
        return len(self.written(0))

    @cached_property
    def shifts(self) -> Sequence[int]:
        """For each column, the power of two that brings it to the size of the largest column."""
        if self._shifts is not None:
            return self._shifts
        rows = [self.unscaled(i) for i in sample(range(self.groups[0].size), self.width)]
        longest = [max(map(abs, row)).bit_length() for row in rows]
        return [
            min([most - x.bit_length() for x, most in zip(column, longest) if x], default=0)
            for column in zip(*rows)
        ]

    def __getitem__(self, position: int) -> Row:
        if position not in self._rows:
            self._rows[position] = tuple(map(lshift, self.unscaled(position), self.shifts))
        return self._rows[position]

    def doubles(self, position: int) -> list[float]:
        """Returns a row in doubles, with a largest entry of size 1."""
        if position not in self._doubles:
            self._doubles[position] = in_doubles(self[position])
        return self._doubles[position]

    def sample(self, positions: Sequence[int]) -> list[int]:
        """Returns the equations, then some of these positions, and then the row at infinity."""
        chosen = chain(sample(self.equations, self.width), sample(positions, self.width))
        return list(dict.fromkeys([*chosen, *self.infinity]))


def dual(shifts: Sequence[int]) -> list[int]:
    """Turns the shifts that scale the columns of forms into those for vectors, or back again."""
    return [max(shifts) - shift for shift in shifts]


def in_doubles(row: Row) -> list[float]:
    largest = max(map(abs, row)) or 1
    return [x / largest for x in row]
