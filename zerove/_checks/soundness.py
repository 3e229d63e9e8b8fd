"""Checks that all of a claim belongs, and that nothing is repeated."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from .._geometry import Query, Row, dot, faces, primitive, rank
from .._kernel import Certifier, PointList
from .._support import Reporter
from .claims import Claim, show

_CHUNK_WORK = 1 << 24  # products, if every row had to be tried on every point


def move_to_our_section(claim: Claim, lines: list[Row]) -> None:
    """Other tools pick other points on the same flats. Ours are orthogonal to the lines."""
    while lines:
        line, *rest = lines
        claim.vertices.project(line)
        claim.rays.project(line)
        length = dot(line, line)
        lines = [primitive([x * length - y * dot(line, v) for x, y in zip(v, line)]) for v in rest]


def wrong_lines(query: Query, lines: list[Row], wanted: int) -> str | None:
    for line in lines:
        if not wanted or any(dot(row, line) for row in query.rows):
            return f"extra line {show(line)}"
    if len(lines) != wanted or rank(lines, query.dimension + 1) != wanted:
        return f"missing or repeated line: there should be {wanted} independent lines"
    return None


class Soundness:
    """Of points on `full_rank` independent rows. The kernel passes nearly all that are sound, and
    plain arithmetic here judges the rest."""

    def __init__(self, query: Query, kind: str, full_rank: int) -> None:
        self._query, self._kind, self._rank = query, kind, full_rank
        self._inequalities = query.rows * query.selection.feasible
        self._faces = faces(query.selection.box or ())
        self._done = 0

    def first_fault(self, points: PointList, jobs: int, reporter: Reporter) -> str | None:
        if not len(points):
            return None
        pool = ThreadPoolExecutor(jobs)
        try:
            with reporter.progress(lambda: (self._done, self._done / len(points)), "checking"):
                doubtful = self._doubtful(points, pool)
                repeats = points.repeats()  # while the pool works
                for position in doubtful:
                    if cause := self._cause(points[position]):
                        return f"extra {self._kind} {show(points[position])}: {cause}"
        finally:
            pool.shutdown(cancel_futures=True)
        return f"repeated {self._kind} {show(points[repeats[0]])}" if repeats else None

    def _doubtful(self, points: PointList, pool: ThreadPoolExecutor) -> Iterator[int]:
        query, width = self._query, self._query.dimension + 1
        guards = list(dict.fromkeys(self._inequalities)) + self._faces
        certifier = Certifier(width, query.rows, query.equations, guards, self._rank)
        size = max(_CHUNK_WORK // (width * (len(query.rows) + 1)), 256)
        starts = range(0, len(points), size)

        def check(start: int) -> int | None:
            return certifier.first_doubtful(points, start, start + size)

        def positions(firsts: Iterator[int | None]) -> Iterator[int]:
            for start, position in zip(starts, firsts):
                while position is not None:
                    yield position
                    position = certifier.first_doubtful(points, position + 1, start + size)
                self._done = min(start + size, len(points))

        return positions(pool.map(check, starts) if starts[1:] else map(check, starts))

    def _cause(self, point: Row) -> str | None:
        query = self._query
        normals = (row[1:] for row in query.rows if not dot(row, point))
        if (found := rank(normals, query.dimension)) != self._rank:
            return f"its rows have rank {found}, not {self._rank}"
        if any(dot(row, point) for row in query.equations):
            return "it is off a linearity row"
        if any(dot(row, point) < 0 for row in self._inequalities):
            return "it violates an inequality"
        if any(dot(face, point) < 0 for face in self._faces):
            return "it is outside the box"
        return None
