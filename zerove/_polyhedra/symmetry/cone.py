"""The cone that a polyhedron's needed rows generate.

Its facets are the polyhedron's vertices and rays if the rows are inequalities, and its facets if
the rows are points and rays.
"""

from functools import cached_property

from ..._bridge import Cone, integer_rows
from ..._geometry import Generators, Inequalities, Row, dot, null_space, primitive, unit
from ..._support import report


class RowCone:
    """Holds the needed rows as `points`, in a chart in which they span the space.

    The given rows are numbered from 1. Row 0 is 1 ≥ 0 among inequalities, and is always kept, so
    that a symmetry can be held to it. In a hull without a point, row 0 is the origin.
    """

    def __init__(self, given: Inequalities | Generators, jobs: int | None) -> None:
        self.given, self.is_a_hull = given, isinstance(given, Generators)
        rows, width = list(integer_rows(given.rows)), given.dimension + 1
        has_a_point = self.is_a_hull and any(row[0] for row in rows)
        self.rows = rows = [(0,) * width if has_a_point else unit(given.dimension), *rows]
        cone = Cone(rows, width, given.linearity)
        self.equations = cone.equations  # These are the rows that are equations, or lines.
        is_empty = len(rows) == 1 if self.is_a_hull else 0 in cone.equations
        with report.progress(cone.progress):
            needed = [] if is_empty else {*cone.facets(jobs), *([] if self.is_a_hull else [0])}

        # The plain search, too, gives vertices orthogonal to the lines, and normals orthogonal to
        # those of the equations.
        section = [(0, *row[1:]) for row in null_space(rows, width)]
        self._chart = null_space([rows[i] for i in cone.equations] + section, width)
        # In lexicographic order, the hulls on the way to a face's facets stay small.
        in_order = sorted((primitive(self.charted(i)), i) for i in needed)
        self.points = [point for point, _ in in_order]
        self.numbers = [number for _, number in in_order]  # The first row for each point.

    def charted(self, number: int) -> Row:
        """Returns a row in the coordinates of the chart, in which equations and lines are zero."""
        row = self.rows[number]
        return row if len(self._chart) == len(row) else tuple([dot(row, x) for x in self._chart])

    @cached_property
    def positions(self) -> list[int | None]:
        """For each row, the position of its point. An equation or a redundant row has none."""
        places = {point: position for position, point in enumerate(self.points)}
        return [places.get(primitive(self.charted(i))) for i in range(len(self.rows))]

    def corner(self, normal: Row) -> Row:
        """Turns the normal of a facet of this cone into a vertex, a ray or a facet."""
        if len(self._chart) == len(self.rows[0]):
            return normal
        return primitive([dot(normal, entries) for entries in zip(*self._chart)])

    def rows_through(self, corner: Row) -> Row:
        """Returns the positions from 0 of the given rows that are zero at a corner."""
        return tuple([i for i, row in enumerate(self.rows[1:]) if not dot(row, corner)])
