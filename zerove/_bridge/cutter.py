"""The cutter: the compiled double description method, which finds the corners of one cone.

The *corners* of a cone are its extreme rays. For the cone over a polyhedron, they are the
polyhedron's vertices and rays.
"""

import sys
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from .. import _kernel
from .._geometry import Point, Problem, Row, primitive, unit, unsigned
from .._support import Reading, report, sorted_in_steps
from . import styles, tasks
from .batches import Batch, Batches
from .integer_rows import IntegerRows, with_rows_after
from .styles import Numbers, Style

Incidence = tuple[tuple[int, ...], ...]

_VERTICES, _RAYS, _BOTH = range(3)  # The kinds of corners, as in kernel/polyhedra/cutter.hpp.
_FIRST_GRAIN = 256  # The first tasks write about this many corners each.
_LEXICOGRAPHIC, _DEEPEST_FIRST = range(2)  # The orders of cutting, as in the same file.
_MANY_ROWS = 16  # Rows are many if there are this many for each entry of a row.
_LOW_WIDTH = 4  # Up to this width, a cone has at most twice as many corners as it has rows.
_LONG_ENTRY = 2**32  # Rows with such entries have probably come from measurements.


def _suits_deepest_first(rows: Sequence[Row]) -> bool:
    """Says whether to cut in Quickhull's order.

    That order is far faster on many rows in general position. But on the degenerate polyhedra of
    combinatorics, which have short entries, its cells can grow exponentially on the way.
    """
    if not rows or len(rows) < _MANY_ROWS * len(rows[0]):
        return False
    if isinstance(rows, IntegerRows) and rows.doubles.exponents:  # Decimals are measurements too.
        return True
    sample = rows[:: len(rows) // _MANY_ROWS]
    long_rows = sum(max(map(abs, row)) > _LONG_ENTRY for row in sample)
    return len(rows[0]) <= _LOW_WIDTH or 2 * long_rows > len(sample)


class ConeCutter:
    """Finds the corners of the cone in which no hyperplane of `problem` is negative."""

    def __init__(
        self,
        problem: Problem,
        jobs: int | None,
        least_bits: int = 0,
        deepest_first: bool | None = None,
    ) -> None:
        self._threads, rows, doubles = tasks.threads(jobs), problem.hyperplanes, b""
        if deepest_first is None:
            deepest_first = _suits_deepest_first(rows)
        if deepest_first and isinstance(rows, IntegerRows):
            problem, doubles = problem._replace(hyperplanes=rows.after), rows.doubles.data
        order = _DEEPEST_FIRST if deepest_first else _LEXICOGRAPHIC
        self.compiled = _kernel.Cutter(problem, order, doubles, least_bits)
        self.is_cutting = self.is_finished = False

    def advance(self) -> None:
        """Cuts by all the rows that are left."""
        self.advance_within(sys.maxsize)

    def advance_within(self, most_corners: int) -> bool:
        """Cuts until there are more corners than this, and says whether it has finished first."""
        self.is_cutting = True
        self.is_finished = self.compiled.advance(self._threads, most_corners)
        self.is_cutting = False
        return self.is_finished

    def abandon(self) -> None:
        """Frees all corners. The cutter cannot be used after this."""
        self.is_cutting = self.is_finished = False
        del self.compiled

    @property
    def corner_count(self) -> int:
        return self.compiled.progress()[0]

    def progress(self) -> Reading:
        corners, share = self.compiled.progress()
        # The progress bar prints the share as a percentage, just before this text.
        return f"of the rows have cut; {corners:,} corners now", share

    def rows_at_close_corners(self, distance: float) -> list[list[int]]:
        """Finds a few pairs of corners within `distance`, and returns the rows through each."""
        return self.compiled.rows_at_close_corners(distance)

    def _batches(self, corners: _kernel.CornerList, style: Style, skipped: int = 0) -> Batches:
        ranges = [([skipped], [corners.size])]
        for batch in tasks.run(corners, ranges, style, _FIRST_GRAIN, self._threads):
            # The cutter can restart after any batch, so `end` must not be None. Its value is never
            # read, because a restart needs only the number of corners to skip.
            yield Batch(batch.data, batch.found, end=[])

    def _points(self, kind: int, incidence: bool = False) -> Iterator[Point]:
        style = styles.for_points(incidence)
        return styles.read_points(self._batches(self.compiled.list(kind), style))

    def corners(self) -> list[Row]:
        """Returns all corners of a finished cutter, in coprime integers and in sorted order."""
        return self.compiled.sorted_corners(self._threads)

    def corners_with_incidence(self) -> Iterator[Point]:
        """Yields the same corners in any order, each with the hyperplanes through it."""
        return map(Point, *self.compiled.list(_BOTH).in_integers())

    @property
    def dimension(self) -> int:
        """The dimension of the cone of a finished cutter."""
        return _kernel.cone_dimension(self.compiled)

    def f_vector(self, is_dual: bool, only_bounded: bool) -> tuple[int, ...]:
        """Counts the faces of the polyhedron under this cone or its dual, after `keep_edges`."""
        count = _kernel.FaceCount(self.compiled, is_dual, only_bounded)
        with report.progress(lambda: (count.faces_so_far(), None), unit="faces"):
            return count.f_vector(self._threads)


class PolyhedronCutter(ConeCutter):
    """Finds the vertices and rays of a polyhedron that holds no line, as the corners of its cone.

    A `problem` of None is the empty polyhedron. `batches` and `rays` need a finished cutter.
    """

    def __init__(
        self,
        problem: Problem | None,
        jobs: int | None,
        least_bits: int = 0,
        deepest_first: bool | None = None,
    ) -> None:
        if deepest_first is None:
            deepest_first = bool(problem and _suits_deepest_first(problem.hyperplanes))
        # In Quickhull's order the kernel copes with repeated and opposite rows by itself.
        if problem and not deepest_first and _has_repeats(problem.hyperplanes):
            problem = problem.without_opposites()
            problem = problem and problem.without_repeats()
        # The single inequality −1 ≥ 0 stands for the empty polyhedron.
        problem = problem or Problem.whole(0, [(-1,)], [])
        self._infinity = len(problem.hyperplanes)  # The added row 1 ≥ 0, on which the rays lie.
        rows = with_rows_after(problem.hyperplanes, [unit(problem.dimension)])
        super().__init__(problem._replace(hyperplanes=rows), jobs, least_bits, deepest_first)

    @cached_property
    def _vertices(self) -> _kernel.CornerList:
        return self.compiled.list(_VERTICES)

    def batches(self, style: Style, skipped: int = 0) -> Batches:
        """Yields the vertices in the Zero tree's order, leaving out the first `skipped`."""
        if style.numbers == Numbers.NONE:
            yield Batch(b"", self.compiled.count(_VERTICES) - skipped, end=[])
        else:
            yield from self._batches(self._vertices, style, skipped)

    @property
    def has_vertex(self) -> bool:
        return bool(self.compiled.count(_VERTICES))

    @property
    def has_ray(self) -> bool:
        return bool(self.compiled.count(_RAYS))

    def vertices_in_integers(self) -> tuple[tuple[Row, ...], Incidence]:
        """Returns the vertices in homogeneous coordinates, and the rows through each, from 0."""
        return self.compiled.list(_VERTICES).in_integers()

    def vertices_in_fractions(self) -> tuple[tuple[tuple[Fraction, ...], ...], Incidence]:
        """Returns the vertices as users get them, and the rows through each, from 1."""
        return self.compiled.list(_VERTICES).in_fractions()

    @property
    def vertex_count(self) -> int:
        return self._vertices.size

    def graph(self, with_rays: bool) -> _kernel.Graph:
        """Returns the edges, after `keep_edges`. The vertices come first, then `listed_rays`."""
        rays = [self.compiled.list(_RAYS)] if with_rays else []
        return _kernel.corner_graph([self._vertices, *rays])

    def listed_rays(self) -> list[Point]:
        return list(self._points(_RAYS))

    def rays(self, incidence: bool) -> list[Point]:
        """Returns the rays in coprime integers, sorted."""
        if not self.has_ray:
            return []
        return sorted_in_steps(
            Point(primitive(row), tuple([i for i in through if i != self._infinity]))
            for row, through, _ in self._points(_RAYS, incidence)
        )


def _has_repeats(rows: Sequence[Row]) -> bool:
    return len(set(map(unsigned, rows))) < len(rows)
