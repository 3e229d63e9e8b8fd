"""Finds the inequalities of a convex hull. They are the corners of the dual cone."""

import sys
from functools import cached_property
from threading import Lock

from .. import _rounding
from .._bridge import ConeCutter, IntegerRows, integer_rows, with_rows_after
from .._geometry import Generators, Inequalities, Problem, Row, negated, null_space, unit, unsigned
from .._support import report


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

    @cached_property
    def _unfinished_cutter(self) -> ConeCutter:
        dual = Problem.whole(self._dimension, self._rows, [])
        # Adding an equation to an inequality does not change its facet. To get one inequality for
        # each facet, keep only those whose normal is orthogonal to the equations' normals.
        if constraints := self._lines + [(0, *row[1:]) for row in self.equations]:
            dual = dual.in_chart(null_space(constraints, self._dimension + 1))
        return ConeCutter(dual, self._jobs)

    @cached_property
    def _cutter(self) -> ConeCutter:
        cutter = self._unfinished_cutter
        with self._cutting, report.progress(cutter.progress):
            if not cutter.is_finished:
                cutter.advance()
        return cutter

    def cutter_with_edges(self) -> ConeCutter:
        """Finds the facets and which of them are adjacent. Nothing may have sought them before."""
        self._unfinished_cutter.compiled.keep_edges()
        return self._cutter

    def is_found_within(self, most_facets: int) -> bool:
        """Seeks the facets, but pauses and returns False if a hull on the way has more."""
        if not self.given:
            return True
        cutter, most = self._unfinished_cutter, min(most_facets, sys.maxsize)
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
            positions = [x[0] for x in self._copies] if self._copies else range(len(self.given))
            _rounding.check_facets(self._generators, self._cutter, positions, incidence)

    def inequalities(self) -> Inequalities:
        """Returns the equations, and then the facets."""
        linearity = range(1, len(self.equations) + 1)
        return Inequalities.of_rows(self.equations + self.facets, self._dimension, linearity)
