"""Finds the inequalities of a convex hull. They are the corners of the dual cone."""

import sys
from collections.abc import Sequence
from functools import cached_property
from threading import Lock

from ... import _rounding
from ..._bridge import (
    ConeCutter,
    IntegerRows,
    Sought,
    TreeSearch,
    integer_rows,
    lex_search,
    with_rows_after,
)
from ..._geometry import (
    Generators,
    Inequalities,
    Problem,
    Row,
    common_lines,
    negated,
    null_space,
    unit,
    unsigned,
)
from ..._support import report


class Hull:
    """The convex hull of some points, rays and lines. Its facets are found on first use."""

    def __init__(self, generators: Generators, jobs: int | None) -> None:
        self._generators, self._dimension, self._jobs = generators, generators.dimension, jobs
        self.given = rows = integer_rows(generators.rows)
        self._lines = [rows[i - 1] for i in generators.linearity]
        # For each row of the cutter, the positions of its copies. Rows of doubles are many, and
        # would be slow to compare here, so their repeats are left to the cutter.
        self._copies: list[list[int]] | None = None
        if not isinstance(rows, IntegerRows):
            copies: dict[Row, list[int]] = {}
            for position, row in enumerate(rows):
                copies.setdefault(row, []).append(position)
            rows, self._copies = list(copies), list(copies.values())
        if not any(row[0] for row in rows):
            rows = with_rows_after(rows, [unit(self._dimension)])
        self._rows = rows
        equations = null_space(rows, self._dimension + 1) if self.given else []
        self.equations = sorted(map(unsigned, equations))
        self._cutting = Lock()  # Threads that share a polyhedron also share its cutter.

    def _dual(self, rows: Sequence[Row], more: list[Row]) -> Problem:
        dual = Problem.whole(self._dimension, rows, more)
        # Adding an equation to an inequality does not change its facet. To get one inequality for
        # each facet, keep only those whose normal is orthogonal to the equations' normals.
        if constraints := self._lines + [(0, *row[1:]) for row in self.equations]:
            dual = dual.in_chart(null_space(constraints, self._dimension + 1))
        return dual

    @cached_property
    def unfinished_cutter(self) -> ConeCutter:
        return ConeCutter(self._dual(self._rows, []), self._jobs)

    @cached_property
    def lex_search(self) -> TreeSearch:
        """The reverse search for the facets, or for the one row that stands in for them."""
        if not self.given:
            outputs: list[Row] = [(x,) for x in negated(unit(self._dimension))]
            return lex_search(Problem(0, [], [(1,)], outputs), Sought.CORNERS)
        rows = list(self.given)
        origin = [] if any(row[0] for row in rows) else [unit(self._dimension)]
        # The row 1 ≥ 0 is no facet, but stands in for those of the whole space. It is not among the
        # corners of a full-dimensional polytope, whose search is faster without a test for it.
        takes_all = self.has_no_row or (all(row[0] for row in rows) and not self.equations)
        return lex_search(self._dual(rows, origin), Sought.CORNERS if takes_all else Sought.FACETS)

    @cached_property
    def has_no_row(self) -> bool:
        """Whether the hull is empty or is the whole space, so that a constant row stands for it."""
        d = self._dimension
        directions = [row for row in self.given if not row[0]] + [*map(negated, self._lines)]
        if len(directions) <= d or common_lines(directions, d):
            return not self.given
        # The hull is the whole space if no normal has a product ≥ 0 with every direction.
        return not lex_search(Problem.whole(d, directions, []), Sought.RAYS).tree.has_root

    @cached_property
    def _cutter(self) -> ConeCutter:
        cutter = self.unfinished_cutter
        with self._cutting, report.progress(cutter.progress):
            if not cutter.is_finished:
                cutter.advance()
        return cutter

    def cutter_with_edges(self) -> ConeCutter:
        """Finds the facets and which of them are adjacent. Nothing may have sought them before."""
        self.unfinished_cutter.compiled.keep_edges()
        return self._cutter

    def is_found_within(self, most_facets: int) -> bool:
        """Seeks the facets, but pauses and returns False if a hull on the way has more."""
        if not self.given:
            return True
        cutter, most = self.unfinished_cutter, min(most_facets, sys.maxsize)
        with self._cutting:
            is_finished = most > 0 and (cutter.is_finished or cutter.advance_within(most))
        return is_finished and cutter.corner_count <= most

    @cached_property
    def facets(self) -> list[Row]:
        """One row for each facet, in coprime integers and in sorted order.

        The hull of nothing has the one row −1 ≥ 0.
        """
        if not self.given:
            return [negated(unit(self._dimension))]
        return [row for row in self._cutter.corners() if any(row[1:])]

    @cached_property
    def incidence(self) -> dict[Row, list[int]]:
        """For each facet, the positions of the given rows on it."""
        copies = self._copies or [[i] for i in range(len(self.given))]
        # The origin has no position if it was added.
        return {
            row: sorted([i for k in through if k < len(copies) for i in copies[k]])
            for row, through, _ in (self._cutter.corners_with_incidence() if self.given else ())
            if any(row[1:])
        }

    def refuse_rounded(self, incidence: bool = False) -> None:
        """Finds the facets, and refuses a near miss that decides them or their `incidence`."""
        if self.given:
            _rounding.check_facets(self._generators, self._cutter, self._positions, incidence)

    def refuse_rounded_without_facets(self, incidence: bool) -> None:
        """Refuses such a near miss for reverse search, without holding many facets."""
        if self.given and not self._generators.origin.is_exact:
            cutter = ConeCutter(self._dual(self._rows, []), self._jobs)
            _rounding.check_facets(self._generators, cutter, self._positions, incidence)

    @property
    def _positions(self) -> Sequence[int]:
        """For each row of the cutter, the position of a given row."""
        return [x[0] for x in self._copies] if self._copies else range(len(self.given))

    def inequalities(self) -> Inequalities:
        """Returns the equations, and then the facets."""
        linearity = range(1, len(self.equations) + 1)
        return Inequalities.of_rows(self.equations + self.facets, self._dimension, linearity)
