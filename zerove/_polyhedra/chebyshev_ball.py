"""Finds the largest ball within a polyhedron, by one linear program."""

from fractions import Fraction
from math import isqrt

from .._bridge import LinearProgram
from .._geometry import Row, dot, fractions, identity
from .._support import InputError
from .polyhedron import Polyhedron

_PLACES = 64  # The length of a normal is rounded up to this many binary places.


def of(polyhedron: Polyhedron) -> tuple[tuple[Fraction, ...], Fraction]:
    """Returns the centre and the radius."""
    if polyhedron.is_empty:
        raise InputError("the polyhedron is empty, so it holds no ball")
    # One more coordinate is the radius over 2^_PLACES. Each row must leave room for the ball.
    rows = [(*row, -_scaled_length(row[1:])) for row in polyhedron._system.one_sided_rows]
    width = polyhedron.dimension + 2
    radius = identity(width)[-1]
    best = LinearProgram([radius, *rows], width).maximize(radius)
    assert best, "any point of the polyhedron is a ball of radius 0"
    # Reading `is_bounded` refuses sides that diverge only by rounding.
    if not best[0] and not polyhedron.is_bounded:
        raise InputError("the polyhedron holds balls of any size, so none is the largest")
    if not best[-1] and (inside := polyhedron.interior_point):
        return inside, Fraction(0)
    return fractions(best[:-1]), Fraction(best[-1] << _PLACES, best[0])


def _scaled_length(normal: Row) -> int:
    """Returns the length times 2^_PLACES, rounded up."""
    square = dot(normal, normal) << 2 * _PLACES
    return isqrt(square - 1) + 1 if square else 0
