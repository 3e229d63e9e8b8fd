"""The checks for operations on polyhedra, and for comparing them.

A result is in integers, which hide the rounding of the numbers that it came from. So it *inherits*
their tolerance. A near miss between two operands, such as a square and the same square turned by 90
degrees in doubles, is then refused at whichever step of a chain it first appears.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from operator import lshift
from typing import NamedTuple

from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

from .._bridge import LinearProgram
from .._geometry import Generators, Inequalities, Row, dot, negated
from . import chance, cones, digits, groups, misses
from .groups import RowGroup, RowKind
from .polyhedra import GROWTH_IN_A_RESULT, check_loose_cone, check_vertices
from .refusal import refusal, refusal_to_compare, refusal_to_map
from .rows import ProbedRows, dual

Description = Inequalities | Generators

# A converging iteration makes facets and sets that are truly close. They would be taken for near
# misses at the tolerance of six digits, so that of a result counts as at most this.
_MOST_FOR_A_RESULT = 1e-7


class Operand:
    """A polyhedron's description, and what the probe has found out about it so far."""

    def __init__(self, given: Description, inherited: float) -> None:
        self.given, self._is_checked = given, False
        self._inherited = min(inherited, _MOST_FOR_A_RESULT)

    @cached_property
    def _group(self) -> RowGroup:
        return groups.of(self.given)

    @property
    def tolerance(self) -> float:
        return max(self._group.tolerance, self._inherited)

    @cached_property
    def shifts(self) -> Sequence[int]:
        """The shifts that make the columns of the polyhedron's inequalities alike in size."""
        if not self._group.size:
            return [0] * (self.given.dimension + 1)
        shifts = ProbedRows([self._group]).shifts
        return dual(shifts) if isinstance(self.given, Generators) else shifts

    def check(self) -> None:
        """Refuses the user's own numbers if a near miss decides the polyhedron's faces.

        A result was checked when it was made. The check of a hull does not need its facets.
        """
        if self._group.tolerance and not self._is_checked:
            if isinstance(self.given, Inequalities):
                check_vertices(self.given)
            else:
                _check_cone(ProbedRows([self._group]))
            self._is_checked = True


def _check_cone(rows: ProbedRows) -> None:
    if suspect := chance.on_random_lines(rows, range(rows.size)):
        # No single corner shows that a hull is almost flat, or that rows almost hold a line.
        if miss := misses.hidden_rank(rows, range(rows.size)):
            raise refusal(rows, miss)
        check_loose_cone(rows, suspect)


def checked_map(rows: Sequence[Sequence[Number]], origin: Origin) -> float:
    """Returns the tolerance of the rows (t_i, M_i). Refuses them if it decides the rank of M."""
    tolerance = 0 if origin.is_exact else digits.tolerance_of(rows, origin)
    group = RowGroup(RowKind.NORMALS, len(rows), lambda i: rows[i][1:], tolerance)
    if probed := ProbedRows.if_rounded(group):
        miss = misses.hidden_rank(probed, range(probed.size))
        if miss and not chance.explains(probed, miss):
            raise refusal_to_map(miss.gap)
    return tolerance


class Sources(NamedTuple):
    """The polyhedra from which a result is computed. For a map, `of_the_map` is its tolerance."""

    operands: Sequence[Operand]
    of_the_map: float | None = None

    def check(self, result: Description) -> None:
        """Refuses the result if it has a near miss, unless an operand was taken as written."""
        origins = [x.given.origin for x in self.operands]
        tolerance = max(self.of_the_map or 0, *[x.tolerance for x in self.operands])
        if not tolerance or Origin.AS_WRITTEN in origins or not len(result.rows):
            return
        if Origin.EXACT in origins:
            tolerance = min(tolerance, _MOST_FOR_A_RESULT)
        is_a_hull = isinstance(result, Generators)
        group = groups.of(result)._replace(
            kind=RowKind.COMPUTED,
            tolerance=GROWTH_IN_A_RESULT * tolerance,
            noun=f"some {'vertices' if is_a_hull else 'facets'} of the result",
        )
        # The operands show the units of the axes, since a column of the result may be only noise.
        shifts = None
        if self.of_the_map is None:
            shifts = list(map(min, *[x.shifts for x in self.operands]))
            shifts = dual(shifts) if is_a_hull else shifts
        infinity = [] if is_a_hull else [groups.infinity(result.dimension)]
        _check_cone(ProbedRows([group, *infinity], shifts))


class Violation(NamedTuple):
    """A row that holds on `outer`, and a point or ray of `inner` on which it is negative."""

    inner: Operand
    outer: Operand
    row: Row
    vector: Row


def check_violations(violations: Iterator[Violation], is_equality: bool) -> None:
    """Refuses to say that two polyhedra differ, if all these violations are within the tolerance.

    There must be at least one.
    """
    first = next(violations)
    if not (tolerance := max(first.inner.tolerance, first.outer.tolerance)):
        return
    widest, measures = Fraction(0), dict[Operand, Callable[[Row, Row], Fraction]]()
    for inner, outer, row, vector in chain([first], violations):
        if inner not in measures:
            measures[inner] = _measure(inner.given, outer.shifts)
        if (widest := max(widest, measures[inner](row, vector))) > tolerance:
            return
    raise refusal_to_compare(float(widest), is_equality)


def _measure(inner: Description, shifts: Sequence[int]) -> Callable[[Row, Row], Fraction]:
    """Returns a function that says by what share of its size a row fails on the polyhedron."""
    cone: LinearProgram | None = None
    if isinstance(inner, Inequalities):
        rows = ProbedRows([groups.of(inner), groups.infinity(inner.dimension)], shifts)
        cone = cones.cone_in_the_cube(rows, range(rows.size), rows.equations)

    def gap(row: Row, vector: Row) -> Fraction:
        if not any(row[1:]):  # No rounding has made the row −1 ≥ 0.
            return Fraction(1)
        row, vector = tuple(map(lshift, row, shifts)), tuple(map(lshift, vector, dual(shifts)))
        if cone:  # A ray on which the row barely falls may hide a point where it clearly fails.
            lowest = cone.maximize((0, *negated(row)))
            assert lowest, "the origin is in the cone"
            vector = lowest[1:]
        return Fraction(-dot(row, vector), sum(map(abs, row)) * max(map(abs, vector)))

    return gap
