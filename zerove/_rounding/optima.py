"""The checks for the answer of a linear program.

A small change of the numbers usually changes the best value only a little. So these checks refuse
only a near miss that decides whether there is a best value.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import log2
from operator import lshift

from zerove_formats.objectives import Objective

from .._geometry import Generators, Inequalities, Row, dot
from . import chance, cones, digits, groups, misses
from .extent import check_emptiness
from .operations import Operand
from .refusal import refusal, refusal_to_optimize
from .rows import ProbedRows, dual


def check_point(polyhedron: Inequalities, point: Row) -> None:
    """Refuses inequalities that have this point only because they are not quite parallel."""
    if rows := ProbedRows.if_rounded(groups.of(polyhedron)):
        denominator, *sizes = [x.bit_length() - shift for x, shift in zip(point, rows.shifts)]
        if max(sizes) - denominator > _half_the_bits(rows):
            check_emptiness(polyhedron, is_empty=False)


def check_bound(polyhedron: Inequalities, multiples: Mapping[int, Row]) -> None:
    """Refuses inequalities that bound an objective only because they are not quite parallel.

    `multiples` has, by position, the multiples of the rows whose sum proves the bound. In such a
    proof their normals almost cancel.
    """
    rows = ProbedRows.if_rounded(groups.of_normals(groups.of(polyhedron)))
    if not rows or not multiples:
        return
    normals = [row[1:] for row in multiples.values()]
    before = max(abs(x) for normal in normals for x in normal)
    after = max(abs(sum(column)) for column in zip(*normals))
    if before.bit_length() - after.bit_length() > _half_the_bits(rows):
        miss = misses.hidden_rank(rows, list(multiples))
        if miss and not chance.explains(rows, miss):
            raise refusal(rows, miss)


def _half_the_bits(rows: ProbedRows) -> float:
    """A near miss makes numbers grow by all the bits that are trusted. Half of that is suspect."""
    return -log2(rows.tolerance) / 2


def check_ascent(
    polyhedron: Operand, objective: Objective, form: Row, rays: Sequence[Row] = ()
) -> None:
    """Refuses an unbounded program if its objective is almost level on every ray that improves it.

    `form` is the objective in integers, as it is maximised. A hull must come with those `rays`.
    """
    given, tolerance = polyhedron.given, polyhedron.tolerance
    own = groups.of(given)
    if not objective.origin.is_exact:
        tolerance = max(tolerance, digits.tolerance_of([objective.form[1:]], objective.origin))
    if not tolerance or not own.size:
        return
    if isinstance(given, Generators):
        shifts = ProbedRows([own]).shifts
        form = tuple(map(lshift, form, dual(shifts)))
        rays = [tuple(map(lshift, ray, shifts)) for ray in rays]
    else:
        rows = ProbedRows(groups.of_the_recession_cone(own, given.dimension))
        form = tuple(map(lshift, form, rows.shifts))
        best = cones.cone_in_the_cube(rows, range(rows.size), rows.equations).maximize((0, *form))
        assert best, "the origin is in the cone"
        rays = [best[1:]]
    size = sum(map(abs, form[1:]))
    gap = max(Fraction(dot(form, ray), size * max(map(abs, ray))) for ray in rays)
    if gap <= tolerance:
        raise refusal_to_optimize(float(gap))
