"""Finds the support points of a hull among its generators."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from .. import _bridge
from .._geometry import Generators, Point, Row, dot, in_order, negated, unit

_MANY_POINTS = 50  # Among this many points, doubles first rule out those that are clearly higher.
# That means higher by this much for each coordinate. docs/internals/polyhedra.md derives it.
_MARGIN_FOR_A_TERM = 2.0**-48


class HullSupport:
    """A hull's `points`, `rays` and `lines` in coprime integers, without repeats and zeros.

    Only the empty set has no point.
    """

    def __init__(self, given: Generators) -> None:
        self.dimension = given.dimension
        rows, linearity = list(_bridge.integer_rows(given.rows)), set(given.linearity)
        others = dict.fromkeys([row for i, row in enumerate(rows, 1) if i not in linearity])
        points = in_order([Point(row) for row in others if row[0]])
        self.points = [x.homogeneous for x in points] or [unit(given.dimension)] * bool(rows)
        self.rays = [row for row in others if not row[0] and any(row)]
        self.lines = [rows[i - 1] for i in given.linearity if any(rows[i - 1])]
        self.directions = [*self.rays, *self.lines, *map(negated, self.lines)]

    @property
    def only_point(self) -> Row | None:
        """The point that is the whole hull, if there is such a one."""
        return self.points[0] if len(self.points) == 1 and not self.directions else None

    def lowest(self, row: Row) -> Row | None:
        """Returns a direction in which the row falls, or else `lowest_point` if there is one."""
        if not self.points:
            return None
        return next(self.falling(row), None) or self.lowest_point(row)

    def falling(self, row: Row) -> Iterator[Row]:
        return (x for x in self.directions if dot(row, x) < 0)

    def lowest_point(self, row: Row) -> Row:
        """Returns the lexicographically first of the points at which the row is least."""
        best, *others = self.points if len(self.points) < _MANY_POINTS else self._low_points(row)
        least = dot(row, best)
        for point in others:
            if (value := dot(row, point)) * best[0] < least * point[0]:
                best, least = point, value
        return best

    def _low_points(self, row: Row) -> list[Row]:
        """Returns some of the points in their order, among them all at which the row is least."""
        import numpy as np

        size = sum(map(abs, row[1:])) or 1
        with np.errstate(under="ignore"):
            values = np.dot([x / size for x in row[1:]], self._in_doubles)
        is_low = values <= values.min() + len(row) * _MARGIN_FOR_A_TERM
        return [self.points[i] for i in np.flatnonzero(is_low).tolist()]

    @cached_property
    def _in_doubles(self) -> Any:
        """A column for each point. All are divided by one number, so that no entry exceeds 1."""
        import numpy as np

        bits = max(max(map(abs, x[1:])).bit_length() - x[0].bit_length() + 1 for x in self.points)
        up, down = max(-bits, 0), max(bits, 0)
        scaled = [[(x << up) / (first << down) for x in rest] for first, *rest in self.points]
        return np.ascontiguousarray(np.array(scaled).T)
