"""Which group a query uses. docs/symmetry.md says why it is that one."""

from __future__ import annotations

from math import comb, gcd, lcm
from typing import TYPE_CHECKING

from .._geometry import Problem, Query, Row, dot, primitive, unit, unsigned
from .._support import InputError, Reporter, counted
from ..backends._zero import Group
from .automorphisms import TooCostly, automorphisms

if TYPE_CHECKING:
    from zerove_formats.numbers import Number

__all__ = ["TooCostly", "find", "group_to_use", "saves_time"]

_MOST_ROWS = 60_000  # the kernel numbers them in 16 bits
_SHORT_SEARCH = 10**5  # vertices. Either search then takes milliseconds.
_MOST_EXTRA_BITS = 256  # of a common denominator. Symmetric rows have few different ones.


def group_to_use(query: Query, problem: Problem, option: str, reporter: Reporter) -> Group:
    """The trivial group, where no other can be had or a count is sooner done without."""
    for name in ("box", "feasible"):
        if getattr(query.selection, name):
            raise InputError(f"{option} does not work with --{name}")
    try:
        with reporter.progress(phase="finding the symmetries"):
            group = find(query, problem)
    except TooCostly as cause:
        reporter.note(f"note: the symmetries are too costly to find ({cause}); none is used")
        return Group()
    if group.order == 1:
        reporter.note("note: the symmetry group is trivial (order 1), so this is the plain search")
        return group
    found = f"the symmetry group has order {group.order:,}"
    is_long = comb(len(problem.hyperplanes), problem.dimension) > _SHORT_SEARCH
    if is_long and not query.selection.orbits and not saves_time(group, problem):
        reporter.note(f"note: {found}, too small to save time, so this is the plain search")
        return Group()
    reporter.note(found)
    return group


def saves_time(group: Group, problem: Problem) -> bool:
    """An orbit costs about as much as 30 plain vertices, and ten times that in long numbers."""
    longest = max((abs(x) for row in problem.hyperplanes for x in row), default=0).bit_length()
    return group.order > (30 if longest * (problem.dimension + 1) < 60 else 300)


def find(query: Query, problem: Problem) -> Group:
    """`problem` is the query's, without repeats, and with its rows in any order."""
    if len(problem.hyperplanes) > _MOST_ROWS:
        raise TooCostly(counted(len(problem.hyperplanes), "row"))
    places = [i for i, row in enumerate(problem.hyperplanes) if any(row[1:])]
    coprime = [problem.hyperplanes[i] for i in places]
    places.append(len(problem.hyperplanes))  # for infinity

    best, failure = Group(), None
    for factors in dict.fromkeys([(1,) * len(coprime), _as_written(query, problem, coprime)]):
        vectors = [
            row if k == 1 else tuple([k * x for x in row]) for row, k in zip(coprime, factors)
        ]
        try:
            order, maps = automorphisms([*vectors, unit(problem.dimension)])
        except TooCostly as error:
            failure = error
            continue
        if order > best.order:
            best = Group(order, [_on_all_rows(images, places) for images in maps], factors)
    if failure and best.order == 1:
        raise failure
    return best


def _on_all_rows(images: list[int], places: list[int]) -> list[int]:
    permutation = list(range(places[-1] + 1))
    for place, image in zip(places, images):
        permutation[place] = places[image]
    return permutation


def _as_written(query: Query, problem: Problem, coprime: list[Row]) -> Row:
    """How many times its coprime form each row is in the input. Of several, the shortest counts."""
    rows, ones = query.arrangement.rows, (1,) * len(coprime)
    denominators = {x.denominator for row in rows for x in row}
    scale, most = 1, max(denominators, default=1) << _MOST_EXTRA_BITS
    for denominator in denominators:
        if (scale := lcm(scale, denominator)) > most:
            return ones
    axes = list(zip(*problem.outputs)) if problem.dimension < query.dimension else None

    def charted(row: tuple[Number, ...]) -> Row:
        whole = [x.numerator * (scale // x.denominator) for x in row]
        whole[0] *= not problem.directions
        return tuple([dot(whole, axis) for axis in axes] if axes else whole)

    factors: dict[Row, int] = {}
    for row in map(charted, rows):
        key, factor = unsigned(primitive(row)), gcd(*row)
        factors[key] = min(factor, factors.get(key, factor))
    return primitive([factors.get(unsigned(row), 1) for row in coprime])
