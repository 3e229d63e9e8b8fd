"""Chooses between the two engines that list regions: the splitter, and linear programs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from .._bridge import Subdivision
from .._geometry import Row

_ALWAYS_SPLIT = 4  # Up to this dimension, the splitter lists all regions, unless rows are graded.
_GRADED_BITS = 12  # In graded rows, the two terms of most 2 × 2 minors differ by this many bits.
_ROWS_LOOKED_AT = 50  # Only this many of the first rows decide whether the rows are graded.


def with_the_faster_engine(subdivision: Subdivision) -> Subdivision:
    return subdivision._replace(by_programs=_are_programs_faster(subdivision))


def _are_programs_faster(subdivision: Subdivision) -> bool:
    """Says whether linear programs would find the regions sooner than the splitter.

    The programs' time for a region grows with the number of rows. The splitter's does not, but it
    doubles with each dimension, and again among guards. It grows faster still on graded rows, whose
    corners doubles cannot hold. The engines give different points inside a region, so only the
    input may decide this.
    """
    problem = subdivision.problem
    if problem.dimension >= _ALWAYS_SPLIT and _are_graded(problem.hyperplanes):
        return len(problem.hyperplanes) <= int(4**problem.dimension)
    rows_of_equal_time = Fraction(3, 4) * 2 ** (problem.dimension + bool(problem.guards))
    return problem.dimension > _ALWAYS_SPLIT and len(problem.hyperplanes) <= rows_of_equal_time


def _are_graded(rows: Sequence[Row]) -> bool:
    """Says whether the entries differ in size by many orders, however rows and columns are scaled.

    It compares the two terms of small minors, since no scaling changes their ratio.
    """
    lengths = [[x.bit_length() for x in row] for row in rows[:_ROWS_LOOKED_AT]]
    gaps = [
        abs(a + d - b - c)
        for upper, lower in pairwise(lengths)
        for (a, c), (b, d) in pairwise(zip(upper, lower))
        if a and b and c and d
    ]
    return 2 * sum(gap >= _GRADED_BITS for gap in gaps) > len(gaps)
