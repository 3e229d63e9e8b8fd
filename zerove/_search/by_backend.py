"""Answers a query with a backend that runs in Python: a published algorithm, cdd or a plugin."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from .. import backends
from .._geometry import Point, Problem, Query, Row, dot, faces, primitive, unsigned
from .._support import InputError
from ..backends._adapter import solve
from ..backends._batches import Batches, Path, Style, render
from .advice import slow_polyhedron
from .enumeration import Enumeration
from .method import Method

if TYPE_CHECKING:
    from ..backends._cdd import Generators

_SPEED = 1 / 5000  # of a Python backend against one thread of the kernel, roughly


class BackendEnumeration(Enumeration):
    def __init__(self, query: Query, method: Method) -> None:
        super().__init__(query, method)
        self._backend = backends._load(str(method.algo))
        self.no_checkpoints = f"--algo {method.algo}"
        if (method.jobs or 1) > 1:
            raise InputError(
                f"-j above 1 works only with --algo zero or cut, not with {method.algo}"
            )
        method.refuse_tree_options()

    def _solve(self, problem: Problem) -> Iterable[list[Row]]:
        return solve(self._backend, problem, self.counters)

    def _batches(self, style: Style, start: Path | None, found: int) -> Batches:
        if not (problem := self.query.problem):
            return
        for section in problem.sections() if problem.directions else [problem]:
            for points in self._solve(section):
                yield render(style, self._as_points(points))

    def _as_points(self, rows: list[Row]) -> list[Point]:
        if not self.query.selection.directions:
            return self.query.with_incidence(rows)
        lines = self.query.with_incidence(unsigned(primitive((0, *row[1:]))) for row in rows)
        return [Point((1, *row[1:]), through) for row, through, _ in lines]

    def _rays(self) -> list[Point]:
        section = self._recession_section()
        return self._as_rays(chain.from_iterable(self._solve(section) if section else ()))

    def forewarning(self) -> str | None:
        return slow_polyhedron(self.query, lambda: self.search, _SPEED)


class CddPolyhedron(BackendEnumeration):
    """cdd takes a polyhedron as it is, and gives its rays too."""

    @cached_property
    def _generators(self) -> Generators:
        from ..backends._cdd import polyhedron

        return polyhedron(self.dimension, self.query.rows, self.query.equations)

    def _solve(self, problem: Problem) -> Iterable[list[Row]]:
        box = faces(self.query.selection.box or ())
        return [[v for v in self._generators.vertices if all(dot(face, v) >= 0 for face in box)]]

    def _rays(self) -> list[Point]:
        return self.query.with_incidence(
            sorted(self._generators.rays) if self.query.problem else []
        )

    def forewarning(self) -> str | None:
        return None
