"""Eliminates coordinates from inequalities, by the method of Fourier and Motzkin.

The redundant rows are removed after each step. So the work grows with the facets of the shadows on
the way, however many vertices those have.
"""

from collections import Counter
from collections.abc import Sequence
from functools import reduce

from ..._bridge import Cone, integer_rows
from ..._geometry import Inequalities, Row, dot, negated, null_space, primitive, unit, unsigned
from ..._support import report


class Elimination:
    """A shadow of some inequalities, which loses its other coordinates `step` by `step`.

    Its columns are the constant, the coordinates `keep`, and then those that have yet to go.
    """

    def __init__(self, given: Inequalities, keep: Sequence[int], jobs: int | None) -> None:
        self._kept, self._jobs = len(keep), jobs
        order = [0, *keep, *sorted(set(range(1, given.dimension + 1)).difference(keep))]
        self.width = len(order)
        self.rows = [tuple([row[j] for j in order]) for row in integer_rows(given.rows)]
        self._equations = [self.rows[i - 1] for i in given.linearity]
        self._is_reduced = False

    @property
    def steps_left(self) -> int:
        return self.width - 1 - self._kept + (not self._is_reduced)

    @property
    def next_size(self) -> int:
        """How many rows the next step tests for redundancy."""
        if self._solvable():
            return 0
        if not self._is_reduced:
            return len(self.rows)
        return min(map(self._size_without, self._columns_left), default=0)

    def step(self) -> None:
        """Eliminates one coordinate, except for one early step that removes the redundant rows."""
        if solvable := self._solvable():
            self._substitute(*solvable)
        elif not self._is_reduced:
            self._keep_the_facets()
        else:
            self._combine(min(self._columns_left, key=self._size_without))

    def shadow(self) -> Inequalities:
        """After the last step, returns the very rows that `Hull.inequalities` would."""
        if unit(self._kept) in self._equations:
            return Inequalities.of_rows([negated(unit(self._kept))], self._kept)
        span = null_space(self._equations, self.width)
        equations = sorted(map(unsigned, null_space(span, self.width)))
        orthogonal: list[Row] = []
        for row in equations:
            orthogonal.append(reduce(_with_orthogonal_normal, orthogonal, row))
        facets = sorted([reduce(_with_orthogonal_normal, orthogonal, row) for row in self.rows])
        return Inequalities.of_rows(equations + facets, self._kept, range(1, len(equations) + 1))

    @property
    def _columns_left(self) -> range:
        return range(self._kept + 1, self.width)

    def _solvable(self) -> tuple[Row, int] | None:
        """Returns an equation, and a column that has yet to go and is not zero in it."""
        return next(((x, j) for x in self._equations for j in self._columns_left if x[j]), None)

    def _size_without(self, column: int) -> int:
        signs = Counter([(row[column] > 0) - (row[column] < 0) for row in self.rows])
        return signs[0] + signs[1] * signs[-1]

    def _substitute(self, equation: Row, column: int) -> None:
        """This only changes the coordinates of the polyhedron, so no row becomes redundant."""
        self._equations.remove(equation)
        pivot = equation if equation[column] > 0 else negated(equation)
        self._equations = [_cancelled(row, pivot, column) for row in self._equations]
        self.rows = [_cancelled(row, pivot, column) for row in self.rows]
        self.width -= 1

    def _combine(self, column: int) -> None:
        """Replaces the bounds on a coordinate by the demand that each lower is below each upper."""
        lower = [row for row in self.rows if row[column] > 0]
        upper = [row for row in self.rows if row[column] < 0]
        self._equations = [_without(row, column) for row in self._equations]
        self.rows = [_without(row, column) for row in self.rows if not row[column]]
        self.width -= 1
        if lower and upper:
            self.rows += [_cancelled(row, pivot, column) for pivot in lower for row in upper]
            self._keep_the_facets()

    def _keep_the_facets(self) -> None:
        rows = [*self._equations, unit(self.width - 1), *self.rows]
        infinity = len(self._equations)
        cone = Cone(rows, self.width, range(infinity))
        self._is_reduced = True
        if infinity in cone.equations:  # The polyhedron is empty, so no coordinate matters.
            self.width, self._equations, self.rows = self._kept + 1, [unit(self._kept)], []
            return
        self._equations = null_space(cone.span, self.width)
        with report.progress(cone.progress):
            self.rows = [rows[i] for i in cone.facets(self._jobs) if i != infinity]


def _without(row: Row, column: int) -> Row:
    return row[:column] + row[column + 1 :]


def _cancelled(row: Row, pivot: Row, column: int) -> Row:
    """Adds a multiple of `pivot`, which is positive in the column, and drops that column."""
    p, c = pivot[column], row[column]
    if not c:
        return _without(row, column)
    return _without(primitive([x * p - y * c for x, y in zip(row, pivot)]), column)


def _with_orthogonal_normal(row: Row, equation: Row) -> Row:
    """Adds the multiple of an equation that makes the two normals orthogonal."""
    length, along = dot(equation[1:], equation[1:]), dot(equation[1:], row[1:])
    return primitive([x * length - y * along for x, y in zip(row, equation)])
