"""Checks that every point, ray and line of a claim belongs there, and that none is repeated."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from .._arrangements import RationalFormulation
from .._bridge import Certifier, PointList
from .._geometry import Row, dot, orthogonalised, rank
from .._support import report
from .claims import Claim, outside, show

_CHUNK_WORK = 1 << 24  # A thread's chunk of points needs about this many multiplications.


def move_to_our_section(claim: Claim, lines: list[Row]) -> None:
    """Moves the claim's points and rays along the lines, until they are orthogonal to those.

    If there are lines, each point stands for a whole flat. zerove names that flat by its point
    nearest to the origin, but other tools may pick any of its points.
    """
    for line in orthogonalised(lines):
        claim.vertices.project(line)
        claim.rays.project(line)


def wrong_lines(formulation: RationalFormulation, lines: list[Row], wanted: int) -> str | None:
    """Names a fault, unless there are `wanted` independent lines, each parallel to all rows."""
    for line in lines:
        if not wanted or any(dot(row, line) for row in formulation.rows):
            return f"extra line {show(line)}"
    if len(lines) != wanted or rank(lines, formulation.dimension + 1) != wanted:
        return f"missing or repeated line: there should be {wanted} independent lines"
    return None


class Soundness:
    """Checks that each point lies on `full_rank` independent rows, and is among those selected.

    The kernel's quick test proves this for nearly all such points. Those for which it cannot are
    *doubtful*, and are checked here in Python's integers.
    """

    def __init__(self, formulation: RationalFormulation, kind: str, full_rank: int) -> None:
        self._formulation, self._kind, self._rank = formulation, kind, full_rank
        self._inequalities = formulation.rows if formulation.question.feasible else []
        self._guards = formulation.guards
        self._done = 0

    def first_fault(self, points: PointList, jobs: int) -> str | None:
        if not len(points):
            return None
        pool = ThreadPoolExecutor(jobs)
        try:
            with report.progress(lambda: (self._done, self._done / len(points)), "checking"):
                doubtful = self._doubtful(points, pool)
                repeats = points.repeats()  # The pool is working meanwhile.
                for position in doubtful:
                    if cause := self._cause(points[position]):
                        return f"extra {self._kind} {show(points[position])}: {cause}"
        finally:
            pool.shutdown(wait=not sys.exception(), cancel_futures=True)  # Ctrl-C must not wait.
        return f"repeated {self._kind} {show(points[repeats[0]])}" if repeats else None

    def _doubtful(self, points: PointList, pool: ThreadPoolExecutor) -> Iterator[int]:
        """Starts the pool, and returns the positions of the points that the kernel doubts."""
        formulation, width = self._formulation, self._formulation.dimension + 1
        guards = list(dict.fromkeys(self._inequalities)) + self._guards
        certifier = Certifier(width, formulation.rows, formulation.equations, guards, self._rank)
        fitting = _CHUNK_WORK // (width * (len(formulation.rows) + 1))
        size = max(fitting, 256)
        # The kernel's check does not poll, so only a short one may run on this thread.
        run = pool.map if len(points) > fitting else map
        starts = range(0, len(points), size)

        def check(first: int) -> int | None:
            return certifier.first_doubtful(points, first, first - first % size + size)

        def positions(firsts: Iterator[int | None]) -> Iterator[int]:
            for start, position in zip(starts, firsts):
                while position is not None:
                    yield position
                    position = next(run(check, [position + 1])) if (position + 1) % size else None
                self._done = min(start + size, len(points))

        return positions(run(check, starts))

    def _cause(self, point: Row) -> str | None:
        """Says why a point does not belong, or returns None if it does."""
        formulation = self._formulation
        normals = (row[1:] for row in formulation.rows if not dot(row, point))
        if (found := rank(normals, formulation.dimension)) != self._rank:
            return f"the rows through it have rank {found}, not {self._rank}"
        if any(dot(row, point) for row in formulation.equations):
            return "it does not satisfy a linearity row"
        if any(dot(row, point) < 0 for row in self._inequalities):
            return "it violates an inequality"
        if any(dot(row, point) < 0 for row in self._guards):
            return outside(formulation.question)
        return None
