"""Runs any compiled tree: on threads, in shards, or on a cluster."""

from __future__ import annotations

import time
from abc import abstractmethod
from contextlib import closing
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from .._support import Reading, Reporter
from ..backends._batches import COUNT, Batches, Path, Range, Style
from ..backends._tasks import TreeSearch, threads
from . import advice
from .method import Method
from .result import Part, Searched

if TYPE_CHECKING:
    from .estimate import Estimate

_ADVICE_AFTER = 1.0  # seconds. A shorter run never pays for an estimate.
_ADVICE_SHARE = 0.02  # of the time so far


class TreeResult(Searched):
    method: Method
    reporter: Reporter
    _may_advise = False  # whether symmetry could be suggested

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
        began = time.monotonic()
        due = _ADVICE_AFTER if self.reporter.shows_notes and self._may_advise else inf
        with closing(batches):
            for batch in batches:
                yield batch
                # A few samples may be far too low, so it estimates again as the run goes on.
                if (spent := time.monotonic() - began) > due:
                    due = 3 * spent
                    if (seconds := self._seconds(style, spent)) > advice.WORTH_SYMMETRY:
                        due = inf
                        self._advise(style, seconds)

    def _advise(self, style: Style, seconds: float) -> None:
        """Called once, if a search without symmetry turns out to be long."""

    def _seconds(self, style: Style, spent: float) -> float:
        """A rough estimate for this run."""
        from .estimate import Estimate

        seconds = Estimate(self.search, style, _ADVICE_SHARE * spent).seconds
        return max(seconds / threads(self.method.jobs) / self._parts, spent)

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
