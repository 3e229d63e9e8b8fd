"""Runs any compiled tree: on threads, in shards, or on a cluster."""

from __future__ import annotations

import time
from abc import abstractmethod
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from .._support import Reading, Reporter
from ..backends._batches import COUNT, Batches, Path, Range, Style
from ..backends._tasks import TreeSearch, threads
from .method import Method
from .result import Part, Searched

if TYPE_CHECKING:
    from .estimate import Estimate

_ADVICE_AFTER = 1.0  # seconds. A shorter run never pays for an estimate.


class TreeResult(Searched):
    method: Method
    reporter: Reporter

    @cached_property
    @abstractmethod
    def search(self) -> TreeSearch: ...

    @property
    def is_part(self) -> bool:
        return self.method.shard is not None

    @cached_property
    def plan(self) -> tuple[list[Range], str]:
        """The ranges to search, and a name for the way that they were cut."""
        shard = self.method.shard
        return shard.deal(self.search) if shard else (self.search.everything, "")

    @property
    def part(self) -> Part | None:
        shard = self.method.shard
        return shard and Part(*shard, self.plan[1])

    def _batches(self, style: Style, start: Path | None, found: int) -> Batches:
        ranges = [(max(first, start or []), stop) for first, stop in self.plan[0]]
        if address := self.method.scheduler:
            from . import cluster

            batches = cluster.batches(address, self.search, ranges, style, self.reporter)
        else:
            batches = self.search.batches(style, ranges, self.method.jobs)
        due = time.monotonic() + _ADVICE_AFTER if self.reporter.shows_notes else inf
        try:
            for batch in batches:
                yield batch
                if time.monotonic() > due:
                    due = inf
                    self._advise(style)
        finally:
            batches.close()

    def _advise(self, style: Style) -> None:
        """Called once, when the search has turned out not to be short."""

    def _seconds(self, style: Style) -> float:
        """A rough estimate for this run."""
        from .estimate import Estimate

        seconds = Estimate(self.search, style, budget=0.03).seconds
        return seconds / threads(self.method.jobs) / self._parts

    @property
    def _parts(self) -> int:
        return self.method.shard.total if self.method.shard else 1

    @cached_property
    def _estimate(self) -> Estimate:
        from .estimate import Estimate

        return Estimate(self.search, COUNT, budget=0.1)

    def progress(self) -> Reading:
        shown, _ = super().progress()
        place, found, _ = self.reached
        if place is None:
            return shown, None
        self._estimate.improve()
        return shown, self._estimate.share_done(place, found * self._parts)
