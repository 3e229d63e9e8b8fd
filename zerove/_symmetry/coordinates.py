"""Writes some vectors in a basis of their own, to find the linear maps that permute them.

The vectors fall into *summands*, which are the smallest sets whose spans are independent. A map
that permutes the vectors' lines can be scaled on each summand separately.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import Any

from .._support import cancellation

_Sparse = dict[int, Any]  # One coordinate of all vectors, by their positions. It has no zeros.


class Scalars:
    """Does the arithmetic on the vectors' entries, apart from products and differences.

    This class is for integers, and another kind of numbers overrides its methods.
    """

    def simplified(self, entries: _Sparse) -> _Sparse:
        """Drops the zeros. It may also divide all entries by any one number."""
        common = gcd(*entries.values())
        return {j: x // common for j, x in entries.items() if x}

    def quotient(self, a: Any, b: Any) -> Any:
        return Fraction(a, b) if a % b else a // b

    def sign(self, a: Any) -> int:
        return 1 if a > 0 else -1


class BasisCoordinates:
    """The coordinates of the `rows`, followed by those of the `fixed` vectors, which never move."""

    def __init__(
        self, rows: Sequence[Sequence[Any]], fixed: Sequence[Sequence[Any]], scalars: Scalars
    ) -> None:
        self._n, self._vectors, self._scalars = len(rows), [*rows, *fixed], scalars

    def factors(self, images: Sequence[int]) -> list[Any] | None:
        """Returns a factor for each vector v, so that its image is factor·M(v) for one linear M.

        Returns None if there is no such M. In each summand the factor is 1 for a fixed vector, or
        else for the first row.
        """
        scalars, own = self._scalars, self._axes
        sources: list[list[tuple[int, int]]] = [[] for _ in self._vectors]
        for i, image in enumerate([*images, *range(self._n + 1, len(self._vectors) + 1)]):
            sources[abs(image) - 1].append((i, image))
        mapped = self._reduced(
            {i: x if image > 0 else -x for j, x in axis.items() for i, image in sources[j]}
            for axis in own
        )
        if [axis.keys() for axis in mapped] != [axis.keys() for axis in own]:
            return None

        # Each entry's ratio must be a factor of its axis times a factor of its vector.
        factors: dict[int, Any] = {}
        for summand in self._ties:
            for k, j in summand:
                ratios = {i: scalars.quotient(mapped[k][i], x) for i, x in own[k].items()}
                one = scalars.quotient(ratios[j], ratios[j])
                of_the_axis = scalars.quotient(ratios[j], factors.setdefault(j, one))
                for i, ratio in ratios.items():
                    factor = scalars.quotient(ratio, of_the_axis)
                    if factors.setdefault(i, factor) != factor:
                        return None
        return [factors.get(i, 0) for i in range(len(sources))]  # A row that is zero has 0.

    @cached_property
    def _axes(self) -> list[_Sparse]:
        return self._reduced(dict(enumerate(axis)) for axis in zip(*self._vectors))

    def _reduced(self, axes: Iterable[_Sparse]) -> list[_Sparse]:
        """Changes to the basis of the first independent vectors, by Gauss–Jordan elimination.

        The result is unique, but for one factor of each axis.
        """
        simplified = self._scalars.simplified

        def without(axis: _Sparse, pivot: _Sparse, j: int) -> _Sparse:
            if j not in axis:
                return axis
            p, c = pivot[j], axis[j]
            entries = {i: x * p for i, x in axis.items()}
            for i, y in pivot.items():
                entries[i] = entries.get(i, 0) - y * c
            return simplified(entries)

        done: dict[int, _Sparse] = {}  # Each axis, by the first vector that is not zero on it.
        for axis in map(simplified, axes):
            cancellation.check()
            for j in done.keys() & axis.keys():
                axis = without(axis, done[j], j)
            if axis:
                first = min(axis)
                done = {j: without(other, axis, first) for j, other in done.items()}
                done[first] = axis
        return [done[j] for j in sorted(done)]

    @cached_property
    def _ties(self) -> list[list[tuple[int, int]]]:
        """Lists the axes of each direct summand, each with a vector that ties it to an earlier one.

        A summand's first axis has its first vector instead, or a fixed one if there is any.
        """
        axes_of: dict[int, list[int]] = {}
        for k, axis in enumerate(self._axes):
            for j in axis:
                axes_of.setdefault(j, []).append(k)
        summands, seen = [], set()
        for start in sorted(axes_of, key=lambda j: (j < self._n, j)):
            summand, queue = [], [start]
            for j in queue:
                for k in axes_of.pop(j, ()):
                    if k not in seen:
                        seen.add(k)
                        summand.append((k, j))
                        queue += self._axes[k]
            if summand:
                summands.append(summand)
        return summands

    @cached_property
    def summands(self) -> list[list[int]]:
        """The positions of the vectors in each direct summand."""
        axes = self._axes
        return [sorted({j for k, _ in summand for j in axes[k]}) for summand in self._ties]

    @cached_property
    def frame(self) -> list[int]:
        """A basis, and vectors that tie it together. Their images determine those of all rows."""
        ties = [j for summand in self._ties for _, j in summand]
        return sorted({*map(min, self._axes), *ties})
