"""Points and directions in homogeneous integer coordinates."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from .linear import Row

if TYPE_CHECKING:
    from fractions import Fraction


class Point(NamedTuple):
    """A denominator and the numerators, not always in lowest terms. A direction has 0 in front."""

    homogeneous: Row
    incidence: Row = ()  # rows from 0
    orbit_size: int = 1


def fractions(homogeneous: Row) -> "tuple[Fraction, ...]":
    from fractions import Fraction

    denominator = homogeneous[0] or 1
    return tuple([Fraction(x, denominator) for x in homogeneous[1:]])


def in_order(points: Iterable[Point]) -> list[Point]:
    """Numeric lexicographic order, decided on integers.

    Fractions over denominators below 2^k differ by more than 2^−2k, so floor(x·2^2k) keeps it.
    """
    points = list(points)
    shift = 2 * max((point.homogeneous[0] for point in points), default=0).bit_length()
    points.sort(key=lambda p: [(x << shift) // p.homogeneous[0] for x in p.homogeneous[1:]])
    return points
