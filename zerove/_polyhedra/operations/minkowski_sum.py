"""The Minkowski sum P + Q, by whichever method suits the sizes of P and Q."""

import sys
from collections import defaultdict
from itertools import product
from math import prod
from typing import NamedTuple

from ... import _rounding
from ..._bridge import integer_rows
from ..._geometry import Generators, Inequalities, Row, negated, primitive
from ..._support import report
from .. import projection
from ..conversion.hull import Hull
from ..extreme_points import ExtremePoints
from ..hull_support import HullSupport
from ..lazy_descriptions import LazyDescriptions
from ..projection.hull_method import HullMethod
from . import affine_maps

# Inequalities are turned into vertices if these are at most so many, or so many for each row.
_FEW_VERTICES, _VERTICES_FOR_A_ROW = 200, 10
# All pairs of points are added if a summand has at most so many, and the pairs are at most so many.
_FEW_POINTS, _FEW_PAIRS = 100, 200_000
_FACETS_FOR_A_PAIR = 4  # If a hull has more facets than this, linear programs sift its points.


class Sum(NamedTuple):
    """The sum's description, and the other forms of it that have turned up on the way."""

    description: Inequalities | Generators
    extreme_points: ExtremePoints | None = None
    facets: Inequalities | None = None


def of(first: LazyDescriptions, second: LazyDescriptions) -> Sum:
    sources = _rounding.Sources([first._checked_operand(), second._checked_operand()])
    found = _unchecked(first, second)
    sources.check(found.description)
    return found


def _unchecked(first: LazyDescriptions, second: LazyDescriptions) -> Sum:
    both_ways = (first, second), (second, first)
    for one, other in both_ways:
        if isinstance(one._description, Generators) and (point := one._hull_support.only_point):
            return Sum(affine_maps.translated(other._description, point))
    left, right = [one._generators_within(_most_vertices(one, other)) for one, other in both_ways]
    if left and right:
        return _of_hulls(left, right, first._run.jobs)
    return Sum(_by_projection(first, second))


def _most_vertices(one: LazyDescriptions, other: LazyDescriptions) -> int:
    """Returns how many vertices of `one` are worth finding.

    A projection needs no vertices, but it needs the facets of `other`. If that is a hull with more
    generators than a simplex, those may be very many, so any number of vertices is accepted.
    """
    given = other._description
    if isinstance(given, Generators) and len(given.rows) > given.dimension + 1:
        return sys.maxsize
    return max(_FEW_VERTICES, _VERTICES_FOR_A_ROW * len(one._description.rows))


def _by_projection(first: LazyDescriptions, second: LazyDescriptions) -> Inequalities:
    """Projects the pairs (z, y) with z − y in P and y in Q on z."""
    left, right = first._unchecked_inequalities, second._unchecked_inequalities
    dimension, zeros = left.dimension, (0,) * left.dimension
    rows = [(*row, *negated(row[1:])) for row in integer_rows(left.rows)]
    linearity = [*left.linearity, *[len(rows) + i for i in right.linearity]]
    rows += [(row[0], *zeros, *row[1:]) for row in integer_rows(right.rows)]
    lifted = Inequalities.of_rows(rows, 2 * dimension, linearity)
    return projection.of_inequalities(lifted, range(1, dimension + 1), first._run.jobs)


def _of_hulls(left: HullSupport, right: HullSupport, jobs: int | None) -> Sum:
    dimension, sizes = left.dimension, (len(left.points), len(right.points))
    most_facets, hull = _FACETS_FOR_A_PAIR * prod(sizes), None
    if min(sizes) > _FEW_POINTS or prod(sizes) > _FEW_PAIRS:
        hull = _by_the_hull_method(_SumSupport(left, right), most_facets, jobs)
    candidates = Generators(hull.given, dimension) if hull else _all_sums(left, right)
    if len(candidates.rows) > 1 and not left.directions and not right.directions:
        hull = hull or Hull(candidates, jobs)
        if hull.is_found_within(most_facets):
            found = ExtremePoints(_vertices_of(hull), [], [])
            return Sum(found.generators(dimension), found, hull.inequalities())
    found = ExtremePoints.of(candidates, jobs)
    return Sum(found.generators(dimension), found)


def _added(p: Row, q: Row) -> Row:
    a, b = p[0], q[0]
    return primitive([a * b, *[x * b + y * a for x, y in zip(p[1:], q[1:])]])


def _all_sums(left: HullSupport, right: HullSupport) -> Generators:
    """Returns the different sums of two points, and all directions."""
    points = dict.fromkeys([_added(p, q) for p, q in product(left.points, right.points)])
    if not points:
        return Generators([], left.dimension)
    lines = left.lines + right.lines
    linearity = tuple(range(1, len(lines) + 1))
    return Generators([*lines, *points, *left.rays, *right.rays], left.dimension, linearity)


def _vertices_of(polytope: Hull) -> list[Row]:
    """Returns each point whose facets share no other. There must be two or more, all different."""
    facets_through = defaultdict(list)
    for on_a_facet in map(set, polytope.incidence.values()):
        for position in on_a_facet:
            facets_through[position].append(on_a_facet)
    alone = [i for i, facets in facets_through.items() if len(set.intersection(*facets)) == 1]
    return [polytope.given[i] for i in sorted(alone)]


class _SumSupport:
    """A support point of a sum is the sum of two support points. Neither summand may be empty."""

    def __init__(self, left: HullSupport, right: HullSupport) -> None:
        self._summands, self.dimension = (left, right), left.dimension

    def lowest(self, row: Row) -> Row:
        for summand in self._summands:
            if ray := next(summand.falling(row), None):
                return ray
        return _added(*[summand.lowest_point(row) for summand in self._summands])


def _by_the_hull_method(support: _SumSupport, most_facets: int, jobs: int | None) -> Hull | None:
    """Returns the sum, unless a hull on the way has more facets than this."""
    method = HullMethod(support, jobs)
    with report.progress(method.progress):
        for hull in method.rounds():
            if not hull.is_found_within(most_facets):
                return None
    return hull
