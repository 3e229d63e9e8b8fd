"""The engine for any compiled tree. It runs on threads or on Dask, whole or as one shard."""

from .._bridge import Batches, Position, Style, TreeSearch
from .._support import Reading
from .estimate import ProgressEstimate
from .options import RunOptions
from .shards import Plan


class TreeEngine:
    """Runs the search of a compiled tree. `part` identifies its shard, if it is one.

    A shard searches the ranges of its `plan`. By default, the kernel deals those out.
    """

    def __init__(self, search: TreeSearch, run: RunOptions, plan: Plan | None = None) -> None:
        self.search, self._run = search, run
        self._plan = plan or (run.shard.plan(search) if run.shard else None)
        self.part = self._plan.part if self._plan else None
        self._estimate = ProgressEstimate(search)

    def batches(self, style: Style, since: Position) -> Batches:
        whole = self._plan.ranges if self._plan else self.search.everything
        ranges = [(max(start, since.place or []), stop) for start, stop in whole]
        if self._run.scheduler:
            from . import cluster  # It imports Dask.

            return cluster.batches(self._run.scheduler, self.search, ranges, style)
        return self.search.batches(style, ranges, self._run.jobs)

    def progress(self, reached: Position) -> Reading:
        if reached.place is None:
            return reached.found, None
        # The estimate is of the whole tree, so assume that every other shard has found as many.
        shards = self.part.total if self.part else 1
        return reached.found, self._estimate.share_done(reached.place, reached.found * shards)
