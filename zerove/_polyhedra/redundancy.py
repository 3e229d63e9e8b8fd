"""Finds the fewest rows of an H- or V-representation that describe the same polyhedron.

Both are the same question about a cone of inequalities. The rows of an H-representation cut out the
cone over the polyhedron, and those of a V-representation cut out its dual.
"""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from typing import NamedTuple

from .. import _rounding
from .._bridge import Cone, LinearProgram, integer_rows
from .._geometry import Generators, Inequalities, Row, independent, negated
from .._support import about, report


class KeptRows(NamedTuple):
    """Which rows stay, by their numbers from 1 in ascending order."""

    numbers: list[int]
    linearity: list[int]  # Those of the kept rows that are equations, or lines.


def needed_rows(
    given: Inequalities | Generators, jobs: int | None, tested: Collection[int] | None = None
) -> KeptRows:
    """Returns the rows that are needed. If only the rows `tested` may go, all others stay too."""
    # Of two rows that say the same, the first stays. So those that must stay anyway go first.
    order = list(range(1, len(given.rows) + 1))
    untested = set() if tested is None else set(order).difference(tested)
    order = [0, *sorted(order, key=lambda number: number not in untested)]
    # One more row goes before them. Among inequalities it is 1 ≥ 0, and otherwise it is zero.
    is_a_hull = isinstance(given, Generators)
    rows = [(int(not is_a_hull),) + (0,) * given.dimension, *integer_rows(given.rows)]
    rows, equations = [rows[number] for number in order], set(given.linearity)
    linearity = {position for position, number in enumerate(order) if number in equations}

    cone = Cone(rows, given.dimension + 1, linearity)
    is_empty = not is_a_hull and 0 in cone.equations
    if is_empty:
        contradiction = _contradiction(rows, linearity)
        found = KeptRows(contradiction, [i for i in contradiction if i in linearity])
    else:
        found = of_a_cone(rows, cone, jobs)
    found = KeptRows(*[sorted(order[position] for position in each) for each in found])
    _rounding.check_needed_rows(given, *found)
    if is_empty:
        report.warn(about(given.name, "the polyhedron is empty, and the rows that stay prove it"))
    # Rays that are all zero stand for the origin, but no row at all would mean the empty set.
    numbers = sorted({*found.numbers, *untested}) or order[1 : 1 + is_a_hull]
    return KeptRows(numbers, sorted({*found.linearity, *(equations & untested)}))


def of_a_cone(rows: Sequence[Row], cone: Cone, jobs: int | None) -> KeptRows:
    """Returns the positions of the needed equations and facets. Row 0 is never one of them."""
    basis = independent([rows[i] for i in cone.equations], len(rows[0]))
    equations = [cone.equations[k] for k in basis]
    with report.progress(cone.progress):
        facets = [i for i in cone.facets(jobs) if i]
    return KeptRows(sorted(equations + facets), equations)


def _contradiction(rows: Sequence[Row], linearity: set[int]) -> list[int]:
    """Returns rows that have no common solution, but have one if any of them is left out.

    Each round finds by bisection the shortest prefix of the rows that has no solution together with
    those found so far. The last row of that prefix belongs to the result.
    """
    found: list[int] = []

    def is_contradiction(last: int) -> bool:
        numbers = [*found, *range(1, last + 1)]
        chosen = [rows[i] for i in numbers] + [negated(rows[i]) for i in numbers if i in linearity]
        return LinearProgram(chosen, len(rows[0])).maximize(rows[0]) is None

    end = len(rows)
    with report.progress(lambda: (len(found), None), "finding the contradiction", "rows"):
        while end := bisect_left(range(end), True, key=is_contradiction):
            found.append(end)
    return found[::-1]
