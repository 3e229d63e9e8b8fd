"""Finds lengths of the rows at which some symmetries take each row exactly to its image.

On each direct summand, a symmetry's linear map is known only up to a factor. The right factors are
those that keep the product of the lengths within each summand.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from .._geometry import Images
from .coordinates import BasisCoordinates


def squared_lengths(
    coordinates: BasisCoordinates, generators: Sequence[Images]
) -> list[Fraction] | None:
    """Returns the square of each vector's scale, or None if these cannot all be rational.

    No two vectors may be parallel. Up to a factor for each summand, the result depends only on the
    group.
    """
    summands = coordinates.summands
    size = sum(map(len, summands))
    summand_of = {i: k for k, summand in enumerate(summands) for i in summand}
    moves = [[*(abs(i) - 1 for i in each), *range(len(each), size)] for each in generators]
    # A generator takes vector i to stretches[i] times its image.
    stretches = [
        [1 / Fraction(x) ** 2 for x in coordinates.factors(each) or ()] for each in generators
    ]

    volumes: dict[int, Fraction] = {}  # The product of the squares in each summand.
    for start in range(len(summands)):
        if start in volumes:
            continue
        volumes[start], orbit = Fraction(1), [start]
        for k in orbit:
            for move, stretch in zip(moves, stretches):
                to = summand_of[move[summands[k][0]]]
                volume = volumes[k] * prod(stretch[i] for i in summands[k])
                if to not in volumes:
                    volumes[to] = volume
                    orbit.append(to)
                if not (factor := _root(volumes[to] / volume, len(summands[k]))):
                    return None
                for i in summands[k]:
                    stretch[i] *= factor

    squares: dict[int, Fraction] = {}
    for start in summand_of:  # All orbits that share a summand start in the same one.
        if start in squares:
            continue
        squares[start], orbit = Fraction(1), [start]
        for i in orbit:
            for move, stretch in zip(moves, stretches):
                if move[i] not in squares:
                    squares[move[i]] = squares[i] * stretch[i]
                    orbit.append(move[i])
    return [squares[i] for i in range(size)]


def _root(x: Fraction, degree: int) -> Fraction | None:
    """Returns the root of a positive number if it is rational."""
    root = Fraction(_whole_root(x.numerator, degree), _whole_root(x.denominator, degree))
    return root if root**degree == x else None


def _whole_root(x: int, degree: int) -> int:
    """Rounds the root down, by finding its bits from the highest."""
    root = 0
    for bit in reversed(range(x.bit_length() // degree + 1)):
        if (root | 1 << bit) ** degree <= x:
            root |= 1 << bit
    return root
