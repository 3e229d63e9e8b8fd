"""`cut`: the double description method, compiled. It finds one polyhedron, and no arrangement."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from math import inf

from .. import _kernel
from .._geometry import Point, Problem, Row, negated, primitive, unit
from .._support import Reading
from . import _tasks
from ._batches import NONE, Batch, Batches, Style, for_python, parse

_VERTICES, _RAYS, _BOTH = range(3)  # as in kernel/cells/cutter.hpp
_FIRST_GRAIN = 256


class Cone:
    """The corners of the cone where no hyperplane of `problem` is negative."""

    is_cutting = is_finished = False

    def __init__(self, problem: Problem, jobs: int | None, least_bits: int = 0) -> None:
        self._threads = _tasks.threads(jobs)
        self.cutter = _kernel.Cutter(problem, least_bits)

    def advance(self, pause_after: float = inf, give_up_after: float = inf) -> bool:
        """Cuts for about so many seconds, and says whether it has finished."""
        self.is_cutting = True
        self.is_finished = self.cutter.advance(self._threads, pause_after, give_up_after)
        self.is_cutting = False
        return self.is_finished

    def progress(self) -> Reading:
        corners, share = self.cutter.progress()
        return f"of the rows have cut; {corners:,} corners now", share

    def _batches(self, corners: _kernel.CornerList, style: Style, skipped: int = 0) -> Batches:
        ranges = [([skipped], [corners.size])]
        for batch in _tasks.run(corners, ranges, style, _FIRST_GRAIN, self._threads):
            yield Batch(batch.data, batch.vertices, [])  # it is no place of the Zero tree

    def _points(self, kind: int, incidence: bool = False) -> Iterator[Point]:
        return parse(self._batches(self.cutter.list(kind), for_python(incidence)))

    def corners(self) -> list[Row]:
        self.advance()
        return [primitive(point.homogeneous) for point in self._points(_BOTH)]


class Polyhedron(Cone):
    """The cone over a polyhedron without lines. Its results are ready once it has finished."""

    def __init__(self, problem: Problem | None, jobs: int | None, least_bits: int = 0) -> None:
        while problem and (equations := _opposite_pairs(problem.hyperplanes)):
            problem = problem.within(equations)
        problem = (problem or Problem.whole(0, [(-1,)], [])).without_repeats()
        self._infinity = len(problem.hyperplanes)  # the row 1 ≥ 0, on which the rays lie
        rows = [*problem.hyperplanes, unit(problem.dimension)]
        super().__init__(problem._replace(hyperplanes=rows), jobs, least_bits)

    @cached_property
    def _vertices(self) -> _kernel.CornerList:
        return self.cutter.list(_VERTICES)

    def batches(self, style: Style, skipped: int = 0) -> Batches:
        """The vertices in the Zero tree's order, without the first few."""
        if style.numbers == NONE:
            yield Batch(b"", self.cutter.count(_VERTICES) - skipped, [])
        else:
            yield from self._batches(self._vertices, style, skipped)

    def rays(self, incidence: bool) -> list[Point]:
        """Sorted, in coprime integers."""
        if not self.cutter.count(_RAYS):
            return []
        return sorted(
            Point(primitive(row), tuple([i for i in through if i != self._infinity]))
            for row, through, _ in self._points(_RAYS, incidence)
        )


def _opposite_pairs(rows: list[Row]) -> list[Row]:
    """Equations that are written as two inequalities. Cutting would find them only late."""
    known = set(rows)
    return [row for row in sorted(known.intersection(map(negated, known))) if row > negated(row)]
