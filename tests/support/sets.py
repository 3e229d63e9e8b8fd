"""Small polyhedra in both descriptions, with what pycddlib says of them."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from support.by_cdd import generators_by_cdd, inequalities_by_cdd
from support.strategies import SMALL
from zerove import Arrangement, Polyhedron, polyhedron

NUMBERS = SMALL | SMALL | st.sampled_from([Fraction(1, 2), Fraction(-2, 3)])


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def negated(vector):
    return [-x for x in vector]


class ByCdd(NamedTuple):
    """A set as the hull of points and rays. Each line stands as two rays."""

    d: int
    points: list
    rays: list

    @classmethod
    def of_rows(cls, d, rows, linearity=()):
        points, rays, lines = generators_by_cdd(d, [list(row) for row in rows], linearity)
        return cls(d, points, [*rays, *lines, *map(negated, lines)] if points else [])

    @property
    def vectors(self):
        rays = [[0, *ray] for ray in self.rays] if self.points else []
        return [[1, *point] for point in self.points] + rays

    @property
    def sides(self):
        """Inequalities, among which each equation stands as two."""
        if not self.points:
            return [[-1] + [0] * self.d]
        rows, equations = inequalities_by_cdd(self.points, self.rays, [])
        return [*rows, *equations, *map(negated, equations)]

    def lies_in(self, other):
        return all(dot(row, x) >= 0 for row in other.sides for x in self.vectors)

    def is_the_set(self, other):
        return self.lies_in(other) and other.lies_in(self)


def vectors(d, most, least=0):
    return st.lists(st.lists(NUMBERS, min_size=d, max_size=d), min_size=least, max_size=most)


@st.composite
def sets(draw, d):
    """A Polyhedron and its ByCdd. It is often empty, flat or unbounded, and has redundant rows."""
    if draw(st.booleans()):
        points = draw(vectors(d, 6, 1) | vectors(d, 2))
        is_bounded = draw(st.booleans())
        rays, lines = draw(vectors(d, 0 if is_bounded else 3)), draw(vectors(d, 1 - is_bounded))
        hull = Polyhedron.from_points(points or np.empty((0, d)), rays, lines)
        origin = [[0] * d] if rays or lines else []
        known = ByCdd(d, points or origin, rays + lines + list(map(negated, lines)))
        if draw(st.booleans()):
            return hull, known
        rows, linearity = known.sides + known.sides[:1], []
    else:
        rows = draw(vectors(d + 1, 6))
        linearity = draw(st.sets(st.integers(1, len(rows)), max_size=2)) if rows else []
    given = polyhedron(Arrangement(rows, linearity=linearity, dimension=d))
    return given, ByCdd.of_rows(d, rows, linearity)
