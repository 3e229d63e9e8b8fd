"""Finds a polyhedron from its support points, by the convex hull method of Lassez and Lassez.

It keeps the hull of the known points and rays. The support point for each facet of that hull either
confirms the facet, or lies beyond it. So the work grows with the size of the answer, and not with
that of whatever gives the support points.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Protocol

from ..._bridge import LinearProgram, LinearSystem
from ..._geometry import Generators, Inequalities, Row, dot, negated, primitive, unit
from ..._support import Reading, report
from ..conversion.hull import Hull


class Support(Protocol):
    """A source of support points. Points and rays are homogeneous, and in coprime integers."""

    @property
    def dimension(self) -> int: ...

    def lowest(self, row: Row) -> Row | None:
        """Returns a point at which the row is least, or a ray on which it falls.

        The empty set gives None. All answers together must be finitely many, as vertices are.
        """


class HullMethod:
    """Finds the polyhedron of a `Support`, either at once or in rounds."""

    def __init__(self, support: Support, jobs: int | None) -> None:
        self._support, self._jobs = support, jobs
        self._known: dict[Row, None] = {}  # A dict keeps the order in which they were found.
        self._confirmed: set[Row] = set()
        self.queries = 0  # How many support points have been asked for.

    def hull(self) -> Hull:
        """Returns the polyhedron, as the hull of some of its points and rays."""
        with report.progress(self.progress):
            return deque(self.rounds(), maxlen=1).pop()

    def rounds(self) -> Iterator[Hull]:
        """Yields ever larger hulls, of which the last is the polyhedron.

        Each is yielded before its facets are sought.
        """
        first = self._support.lowest(unit(self._support.dimension))
        beyond = [first] if first else []
        while True:
            self._known.update(dict.fromkeys(beyond))
            yield (hull := Hull(Generators(list(self._known), self._support.dimension), self._jobs))
            if not first:
                return
            # The facets matter only once the hull has the polyhedron's dimension.
            equations = [*hull.equations, *map(negated, hull.equations)]
            if not (beyond := self._beyond(equations) or self._beyond(hull.facets)):
                return

    def progress(self) -> Reading:
        return f"{len(self._known):,} points found, {len(self._confirmed):,} facets confirmed", None

    def _beyond(self, rows: Sequence[Row]) -> list[Row]:
        """Returns points or rays that violate some of the rows, unless all of those hold.

        The rows that do hold are confirmed, and are not tested again.
        """
        found: list[Row] = []
        for row in sorted([row for row in rows if row not in self._confirmed], key=_direction):
            # Neighbouring facets often have the same point beyond them.
            if found and dot(row, found[-1]) < 0:
                continue
            self.queries += 1
            lowest = self._support.lowest(row)
            assert lowest, "the polyhedron has a point"
            if dot(row, lowest) < 0:
                found.append(lowest)
            else:
                self._confirmed.add(row)
        return found


def _direction(row: Row) -> tuple[list[bool], list[float]]:
    """Returns a key that sorts rows with similar normals together.

    Each program starts from the last one's basis, so this order saves pivots. It changes no answer.
    """
    length = sum(map(abs, row[1:])) or 1
    return [x > 0 for x in row[1:]], [x / length for x in row[1:]]


class ImageSupport:
    """The support points of the image of some inequalities, which linear programs find.

    The `outputs` are affine forms in integers. The first is a positive constant, which is the
    denominator of the image's coordinates, and the others give their numerators.
    """

    def __init__(self, given: Inequalities, outputs: Sequence[Row]) -> None:
        self._system, self._outputs = LinearSystem(given), outputs
        self._columns = list(zip(*outputs))
        self.dimension = len(outputs) - 1

    def lowest(self, row: Row) -> Row | None:
        form = [-dot(row, column) for column in self._columns]
        best = self._system.program.maximize(form)
        if best and not best[0]:
            ray = self._rays.maximize(form)
            assert ray, "the origin is in the cube"
            best = (0, *ray[1:])
        return best and primitive([dot(output, best) for output in self._outputs])

    @cached_property
    def _rays(self) -> LinearProgram:
        """The program over the polyhedron's rays whose images lie in the cube from −1 to 1.

        Any ray beyond a facet would do. But the one on which the facet's row falls most within this
        cube lies on the boundary of the image's recession cone, so few rays are needed.
        """
        cone = [(0, *row[1:]) for row in self._system.one_sided_rows]
        cube = [(1, *side[1:]) for row in self._outputs[1:] for side in (row, negated(row))]
        return LinearProgram(cone + cube, len(self._columns))
