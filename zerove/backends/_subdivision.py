"""The compiled cutter that keeps both sides: regions of arrangements and of networks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from .._geometry import Point, Problem, Row
from ._batches import Batch, for_python, parse
from ._tasks import TreeSearch

VERTICES, REGIONS, _CORNERS = range(3)  # as in kernel/cells/subdivision.hpp
_LEAST_GRAIN = 500


class Layer(NamedTuple):
    """As in kernel/cells/layers.hpp."""

    rows: Sequence[Row]
    scale: int
    slopes: Sequence[int]
    slope_scale: int

    @classmethod
    def last(cls, rows: Sequence[Row]) -> Self:
        return cls(rows, 1, [0] * len(rows), 1)


class Subdivision(NamedTuple):
    """The first layer's rows are in the problem's coordinates, and its hyperplanes are not used.

    `is_pointed` says that no region holds a line.
    """

    problem: Problem
    layers: list[Layer]
    is_pointed: bool

    def search(self, what: int, only_bounded: bool = False, least_bits: int = 0) -> TreeSearch:
        listing = what, only_bounded, self.is_pointed
        search = TreeSearch("subdivision_tree", self.problem, self.layers, *listing, least_bits)
        search.most_grain, search.measure = _LEAST_GRAIN, "size" if only_bounded else "results"
        return search

    def polytopes(self, incidence: bool = False) -> Iterator[list[Point]]:
        """The vertices of each region, in the regions' order. There must be guards."""
        search = self.search(_CORNERS)
        for batch in search.batches(for_python(incidence), search.everything, None):
            for text in bytes(batch.data).split(b"\n\n")[:-1]:
                yield list(parse([Batch(text, 0)]))
