"""Answers a query on the compiled Zero tree."""

from __future__ import annotations

from functools import cached_property

from .._geometry import Point, Query
from .._support import Reporter
from ..backends._batches import Range, Style
from ..backends._tasks import threads
from ..backends._zero import Search
from . import advice
from .enumeration import Enumeration
from .method import Method
from .on_tree import TreeResult


class TreeEnumeration(Enumeration, TreeResult):
    def __init__(self, query: Query, method: Method, reporter: Reporter) -> None:
        super().__init__(query, method)
        self.reporter = reporter
        selection = query.selection
        self._may_advise = not (
            selection.box or selection.feasible or selection.orbits or method.symmetry
        )

    @cached_property
    def plan(self) -> tuple[list[Range], str]:
        selection, shard = self.query.selection, self.method.shard
        if shard and not (selection.directions or selection.orbits or self.method.symmetry):
            return shard.plan(self._problem)
        return super().plan

    def _rays(self) -> list[Point]:
        if not (section := self._recession_section()):
            return []
        section, shard = section.without_repeats(), self.method.shard
        ranges = shard.plan(section)[0] if shard else None
        return self._as_rays(Search(section).points(ranges, self.method.jobs))

    def forewarning(self) -> str | None:
        return advice.slow_polyhedron(self.query, lambda: self.search, threads(self.method.jobs))

    def _advise(self, style: Style, seconds: float) -> None:
        option = "--orbits" if style.numbers else "--symmetry"
        advice.suggest_symmetry(self.query, self._problem, seconds, option, self.reporter)
