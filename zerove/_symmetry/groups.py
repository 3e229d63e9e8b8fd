"""Finds the group of an arrangement, and decides whether to use it.

docs/guides/symmetry.md defines the group.
"""

from math import gcd, lcm

from zerove_formats.numbers import Number

from .._bridge import Group
from .._geometry import Arrangement, Problem, Row, dot, primitive, unit, unsigned
from .._support import counted, report
from . import notes
from .automorphisms import TooCostly, automorphisms, largest_group
from .configuration import MOST_POINTS

# To try the rows at the lengths that they are written with, `_as_written` needs their common
# denominator. It gives up if that is this many bits longer than the longest single denominator,
# because symmetric rows have only a few different ones.
_MOST_EXTRA_BITS = 256


def group_to_use(arrangement: Arrangement, problem: Problem, for_orbits: bool) -> Group:
    """Finds the symmetry group, and reports its order to the user.

    A count gets the trivial group if the true one is too costly to find, or would slow it down.
    """
    try:
        group = (find_for_orbits if for_orbits else _find_visibly)(arrangement, problem)
    except TooCostly as cause:
        notes.too_costly(str(cause))
        return Group()
    if group.order == 1:
        notes.trivial()
        return group
    if not problem.is_brief and not for_orbits and not saves_time(group, problem):
        notes.too_small(group)
        return Group()
    notes.used(group)
    return group


def find_for_orbits(arrangement: Arrangement, problem: Problem) -> Group:
    """Finds the group, and refuses the input if that is too costly."""
    try:
        return _find_visibly(arrangement, problem)
    except TooCostly as cause:
        raise notes.refusal_of_orbits(str(cause)) from None


def _find_visibly(arrangement: Arrangement, problem: Problem) -> Group:
    with report.progress(phase="finding the symmetries"):
        return find(arrangement, problem)


def saves_time(group: Group, problem: Problem) -> bool:
    """Says whether the group is large enough to speed a count up.

    Testing one orbit costs about as much as finding 30 vertices, or 300 if the numbers are long.
    """
    if problem.prime:  # The plain search has no vector code for residues either.
        return group.order > 30
    longest = max((abs(x) for row in problem.hyperplanes for x in row), default=0).bit_length()
    return group.order > (30 if longest * (problem.dimension + 1) < 60 else 300)


def find(arrangement: Arrangement, problem: Problem) -> Group:
    """Finds the group of a problem that was made from this arrangement, and has no repeats.

    The group depends on the rows' lengths. It tries them in coprime integers and as they are
    written, and keeps the larger group.
    """
    if len(problem.hyperplanes) > MOST_POINTS:
        raise TooCostly(counted(len(problem.hyperplanes), "row"))
    if problem.prime:
        from .field_rows import FieldRows  # It imports python-flint.

        return FieldRows(arrangement, problem).find()
    places = [i for i, row in enumerate(problem.hyperplanes) if any(row[1:])]
    coprime = [problem.hyperplanes[i] for i in places]
    places.append(len(problem.hyperplanes))  # This place is for the hyperplane at infinity.

    def group_at(factors: Row) -> Group:
        vectors = [
            row if k == 1 else tuple([k * x for x in row]) for row, k in zip(coprime, factors)
        ]
        order, maps = automorphisms([*vectors, unit(problem.dimension)])
        return Group(order, [_on_all_rows(images, places) for images in maps], factors)

    scalings = [(1,) * len(coprime), _as_written(arrangement, problem, coprime)]
    return largest_group(group_at, dict.fromkeys(scalings))  # The two are often equal.


def _on_all_rows(images: list[int], places: list[int]) -> list[int]:
    """Extends a permutation of the rows at `places` to all rows, by fixing the others."""
    permutation = list(range(places[-1] + 1))
    for place, image in zip(places, images):
        permutation[place] = places[image]
    return permutation


def _as_written(arrangement: Arrangement, problem: Problem, coprime: list[Row]) -> Row:
    """Returns the factors that scale the coprime rows to their lengths in the input.

    If a hyperplane is written several times, its shortest row counts.
    """
    rows = arrangement.rows
    denominators = {x.denominator for row in rows for x in row}
    most = max(denominators, default=1) << _MOST_EXTRA_BITS
    scale = 1
    for denominator in denominators:
        if (scale := lcm(scale, denominator)) > most:
            return (1,) * len(coprime)
    axes = list(zip(*problem.outputs)) if problem.dimension < arrangement.dimension else None

    def charted(row: tuple[Number, ...]) -> Row:
        """Clears the common denominator, and writes the row in the problem's coordinates."""
        whole = [x.numerator * (scale // x.denominator) for x in row]
        if problem.directions:
            whole[0] = 0
        return tuple([dot(whole, axis) for axis in axes] if axes else whole)

    factors: dict[Row, int] = {}
    for row in map(charted, rows):
        key, factor = unsigned(primitive(row)), gcd(*row)
        factors[key] = min(factor, factors.get(key, factor))
    return primitive([factors.get(unsigned(row), 1) for row in coprime])
