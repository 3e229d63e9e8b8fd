"""What a search finds: points and directions in homogeneous coordinates, regions and flats."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .._support import sorted_in_steps
from .linear import Row


class Point(NamedTuple):
    """A point or a direction, with the rows through it and its orbit's size if those are wanted."""

    # A denominator and then the numerators, not always in lowest terms. A direction starts with 0.
    homogeneous: Row
    incidence: Row = ()  # The rows through it, numbered from 0.
    orbit_size: int = 1


class Region(NamedTuple):
    """One region of an arrangement, as `regions` gives it.

    Attributes
    ----------
    signs : tuple of int
        For each row, the sign of b + a·y in the region. It is 1 or -1, or 0 for a row that is zero
        on the whole region, such as an equation of the linearity.
    bounded : bool
        Whether the whole region is bounded. The sides of `box` and `within` do not bound it. But
        if `within` is flat, the region is only the part in its affine hull.
    point : tuple of Fraction
        A point strictly inside the region, and inside the box and the polyhedron if they are given.

    Examples
    --------
    >>> import zerove
    >>> next(zerove.regions(zerove.Arrangement([[0, 1], [1, -1]]), bounded=True))
    Region(signs=(1, 1), bounded=True, point=(Fraction(1, 2),))
    """

    signs: tuple[int, ...]
    bounded: bool
    point: tuple[Fraction, ...]


class Flat(NamedTuple):
    """An intersection of hyperplanes that is not empty, as `flats` gives it.

    One flat lies within another exactly if it has all the other's rows.

    Attributes
    ----------
    rank : int
        Its codimension in the whole space, or in the flat of the linearity.
    rows : tuple of int
        All rows that are zero on it, numbered from 1, in ascending order.
    mobius : int
        The value of the Möbius function. That is 1 for the flat of rank 0. For any other flat, its
        own value and those of all flats that contain it add up to 0.

    Examples
    --------
    >>> import zerove
    >>> next(zerove.flats(zerove.Arrangement([[0, 1, 0], [0, 0, 1], [0, 1, 1]]), rank=2))
    Flat(rank=2, rows=(1, 2, 3), mobius=2)
    """

    rank: int
    rows: tuple[int, ...]
    mobius: int


def fractions(homogeneous: Row) -> tuple[Fraction, ...]:
    """Returns the coordinates of a point or a direction."""
    denominator = homogeneous[0] or 1
    return tuple([Fraction(x, denominator) for x in homogeneous[1:]])


def in_order(points: Iterable[Point]) -> list[Point]:
    """Sorts points in numeric lexicographic order, without making Fractions.

    Two different fractions with denominators below 2^k differ by more than 2^−2k. So the integers
    floor(x·2^2k) are in the same order as the fractions x.
    """
    points = list(points)
    shift = 2 * max((point.homogeneous[0] for point in points), default=0).bit_length()

    def key(point: Point) -> Row:
        denominator, *numerators = point.homogeneous
        return tuple([(x << shift) // denominator for x in numerators])

    return sorted_in_steps(points, key)
