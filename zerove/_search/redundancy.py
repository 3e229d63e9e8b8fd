"""Finds the fewest rows of an H- or V-representation that describe the same polyhedron.

Both are the same question about a cone of inequalities. The rows of an H-representation cut out the
cone over the polyhedron, and those of a V-representation cut out its dual.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from .._engine import Cone, LinearProgram
from .._geometry import Arrangement, Row, independent, integral, negated, of_exact_rows, unit
from .._support import report


class Reduction(NamedTuple):
    """Which rows stay, by their numbers from 1 in ascending order."""

    kept: list[int]
    linearity: list[int]  # Those of the kept rows that are equations, or lines.

    def of(self, given: Arrangement) -> Arrangement:
        linearity = [bisect_left(self.kept, number) + 1 for number in self.linearity]
        return of_exact_rows([given.rows[i - 1] for i in self.kept], given.dimension, linearity)


def of_inequalities(given: Arrangement, jobs: int | None) -> Reduction:
    # The row 1 ≥ 0 goes first, so that each other row's position is its number.
    rows = [unit(given.dimension), *map(integral, given.rows)]
    cone = Cone(rows, given.dimension + 1, given.linearity)
    if 0 in cone.equations:
        report.warn("the polyhedron is empty, and the rows that stay prove that")
        kept = _contradiction(rows, set(given.linearity))
        return Reduction(kept, [i for i in kept if i in given.linearity])
    return _reduced(rows, cone, jobs)


def of_generators(given: Arrangement, jobs: int | None) -> Reduction:
    """Takes the rows of a V-representation, whose `linearity` names its lines."""
    # A zero row goes first, so that each other row's position is its number.
    rows = [(0,) * (given.dimension + 1), *map(integral, given.rows)]
    found = _reduced(rows, Cone(rows, given.dimension + 1, given.linearity), jobs)
    # Rays that are all zero stand for the origin, but no row at all would mean the empty set.
    return Reduction([1], []) if given.rows and not found.kept else found


def _reduced(rows: Sequence[Row], cone: Cone, jobs: int | None) -> Reduction:
    basis = independent([rows[i] for i in cone.equations], len(rows[0]))
    equations = [cone.equations[k] for k in basis]
    with report.progress(cone.progress):
        facets = [i for i in cone.facets(jobs) if i]
    return Reduction(sorted(equations + facets), equations)


def _contradiction(rows: Sequence[Row], linearity: set[int]) -> list[int]:
    """Returns rows that have no common solution, but have one if any of them is left out.

    Each round finds by bisection the shortest start of the list that contradicts the rows found so
    far. Its last row is needed.
    """
    found: list[int] = []

    def is_contradiction(last: int) -> bool:
        numbers = [*found, *range(1, last + 1)]
        chosen = [rows[i] for i in numbers] + [negated(rows[i]) for i in numbers if i in linearity]
        return LinearProgram(chosen, len(rows[0])).maximize(rows[0]) is None

    end = len(rows)
    while end := bisect_left(range(end), True, key=is_contradiction):
        found.append(end)
    return found[::-1]
