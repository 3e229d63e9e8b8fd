"""Projects a polyhedron on some of its coordinates.

The shadow of points is the hull of their shadows. For inequalities there are two methods.
`hull_method` suits a shadow with few vertices, and `elimination` one that keeps most coordinates.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from zerove_formats import numbers
from zerove_formats.errors import quoted

from ... import _rounding
from ..._geometry import Generators, Inequalities, exact, identity, negated, unit
from ..._support import InputError, about, report
from ..conversion.hull import Hull
from .elimination import Elimination
from .hull_method import HullMethod, ImageSupport

# The two methods share the time by these estimates, whose unit is about one operation on an entry.
# They decide only which method finishes first.
_CANDIDATE_WORK = 800  # Making one row by elimination, and setting up its linear program.
_PROGRAM_WORK = 2000  # Asking for one support point, without its pivots.
_HULL_WORK = 250  # One point or facet of a hull costs this, times the square of its dimension.
_LONG_BITS = 128  # Elimination lengthens the numbers, and this many bits about double its work.


def coordinates(keep: Any, dimension: int) -> list[int]:
    """Converts the option `keep` to the numbers of some different coordinates, from 1."""
    given = exact.vector(keep, "`keep`")
    if not given:
        raise InputError("`keep` must name at least one coordinate")
    for position, number in enumerate(given):
        if number.denominator != 1 or not 1 <= number <= dimension:
            shown = quoted(numbers.show(number))
            raise InputError(f"`keep` names {shown}, but takes whole numbers from 1 to {dimension}")
        if number in given[:position]:
            raise InputError(f"`keep` names coordinate {number} twice")
    return list(map(int, given))


def of_generators(given: Generators, keep: Sequence[int]) -> Generators:
    """Returns the shadows of the points, rays and lines, whose hull is the shadow of theirs."""
    rows = [tuple([row[i] for i in (0, *keep)]) for row in given.rows]
    return replace(given, rows=rows, dimension=len(keep))


def shadow(given: Inequalities | Generators, keep: Sequence[int], jobs: int | None) -> Inequalities:
    """Returns the shadow's equations and facets, just as the hull of its generators gives them."""
    if isinstance(given, Generators):
        hull = Hull(of_generators(given, keep), jobs)
        hull.refuse_rounded()
        found = hull.inequalities()
    else:
        found = of_inequalities(given, keep, jobs)
        _rounding.check_shadow(given, keep, found)
    if negated(unit(len(keep))) in found.rows[:1]:
        report.warn(about(given.name, "the polyhedron is empty"))
    return found


def of_inequalities(given: Inequalities, keep: Sequence[int], jobs: int | None) -> Inequalities:
    """Returns the shadow's equations and facets, without any check for rounding.

    Only trying shows which method is faster, so they take turns. The hull method goes on for as
    long as it has cost less than elimination is expected to cost in all. The work is counted and
    not timed, so the turns depend on the input alone. Both methods give the same rows.
    """
    axes = identity(given.dimension + 1)
    method = HullMethod(ImageSupport(given, [axes[i] for i in (0, *keep)]), jobs)
    elimination = Elimination(given, keep, jobs)
    program_work = _PROGRAM_WORK + len(axes) * (len(given.rows) + len(axes) ** 2 // 2)
    hull_work = _HULL_WORK * len(keep) ** 2
    facet_work = hull_work + program_work
    eliminating, step_work = 0, _work_of_the_next_step(elimination)
    cutting = 2 * (len(keep) + 1) * facet_work  # Even a simplex costs the hull method this much.
    rounds, hull = method.rounds(), Hull(Generators([], len(keep)), jobs)
    with report.progress(method.progress, "projecting"):
        while elimination.steps_left:
            expected = eliminating + step_work * elimination.steps_left
            spare = expected - cutting - method.queries * program_work
            if spare > 0 and hull.is_found_within(spare // facet_work):
                cutting += hull_work * (len(hull.given) + len(hull.facets))
                if not (larger := next(rounds, None)):
                    return hull.inequalities()
                hull = larger
            else:
                elimination.step()
                eliminating += step_work
                step_work = _work_of_the_next_step(elimination)
    return elimination.shadow()


def _work_of_the_next_step(elimination: Elimination) -> int:
    """Each new row gets a linear program over about as many rows as there are facets."""
    rows, width = len(elimination.rows), elimination.width
    bits = max(map(abs, chain.from_iterable(elimination.rows)), default=0).bit_length()
    work = _CANDIDATE_WORK + width * (rows + width)
    return elimination.next_size * work * (1 + bits // _LONG_BITS)
