"""Answers a query on the compiled Zero tree: on threads, in shards, or on a cluster."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from .._geometry import Point, Query
from .._support import Reading, Reporter
from ..backends._batches import COUNT, Batches, Path, Range, Style
from ..backends._tasks import threads
from ..backends._zero import Search
from .advice import slow_polyhedron
from .enumeration import Enumeration, Method
from .result import Part

if TYPE_CHECKING:
    from .estimate import Estimate


class TreeEnumeration(Enumeration):
    def __init__(self, query: Query, method: Method, reporter: Reporter) -> None:
        super().__init__(query, method)
        self.is_part, self._reporter = method.shard is not None, reporter

    @cached_property
    def plan(self) -> tuple[list[Range], str]:
        """The ranges to search, and a name for the way that they were cut."""
        shard = self.method.shard
        return shard.plan(self._problem) if shard else (self.search.everything, "")

    def _batches(self, style: Style, start: Path | None, found: int) -> Batches:
        ranges = [(max(first, start or []), stop) for first, stop in self.plan[0]]
        if address := self.method.scheduler:
            from . import cluster

            return cluster.batches(address, self.search, ranges, style, self._reporter)
        return self.search.batches(style, ranges, self.method.jobs)

    def _rays(self) -> list[Point]:
        if not (section := self._recession_section()):
            return []
        section, shard = section.without_repeats(), self.method.shard
        ranges = shard.plan(section)[0] if shard else None
        return self._as_rays(Search(section).points(ranges, self.method.jobs))

    def identity(self) -> tuple[str, Part | None]:
        shard = self.method.shard
        return self.query.fingerprint, shard and Part(*shard, self.plan[1])

    @cached_property
    def _estimate(self) -> Estimate:
        from .estimate import Estimate

        return Estimate(self.search, COUNT, budget=0.1)

    def progress(self) -> Reading:
        found, place = self._reached
        if place is None:
            return found, None
        parts = self.method.shard.total if self.method.shard else 1
        return found, self._estimate.share_done(place, found * parts)

    def forewarning(self) -> str | None:
        return slow_polyhedron(self, speed=threads(self.method.jobs))
